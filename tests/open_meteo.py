"""A local stand-in for Open-Meteo, built from its documented parameters, replies and limits."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

#: By path: each model with its number of runs, and the variables.
WIND = {"wind_speed_10m", "wind_speed_100m", "wind_direction_100m", "visibility"}
WAVES = {"wave_height", "wave_direction", "wave_period", "wave_peak_period"}
OFFERED = {
    "/v1/ensemble": ({"ecmwf_ifs025_ensemble": 51}, WIND),
    "/v1/archive": ({"era5": 1}, WIND),
    "/v1/marine": ({"ecmwf_wam025": 1, "era5_ocean": 1}, WAVES),
}
PARAMETERS = {
    "latitude", "longitude", "hourly", "models", "forecast_days", "start_date", "end_date",
    "timezone", "wind_speed_unit", "cell_selection", "apikey",
}  # fmt: skip
#: The weather of every hour, in the service's units. Member n has 1% more wind for each n.
STEADY = {
    "wind_speed_10m": (6.0, "m/s"),
    "wind_speed_100m": (7.5, "m/s"),
    "wind_direction_100m": (250, "\u00b0"),
    "visibility": (None, "undefined"),
    "wave_height": (0.8, "m"),
    "wave_direction": (200, "\u00b0"),
    "wave_period": (6.0, "s"),
}
MINUTELY = "Minutely API request limit exceeded. Please try again in one minute."
DAILY = "Daily API request limit exceeded. Please try again tomorrow."


def refusal(status, reason, **headers):
    return status, json.dumps({"error": True, "reason": reason}), headers


class FakeTime:
    """Stands in for the `time` module, so that waits take none."""

    def __init__(self):
        self.waits = []

    def sleep(self, seconds):
        self.waits.append(seconds)

    def monotonic(self):
        return sum(self.waits)


class Service:
    """`script` has, by the number of a request from 0, what to answer in place of the weather."""

    def __init__(self, today="2027-06-14"):
        self.today, self.time, self.script = today, FakeTime(), {}
        self.requests, self.statuses, self.counted = [], [], []
        self.has_data_until, self.is_on_land = None, False

    def answer(self, path, asked):
        self.requests.append((path, asked))
        status, body, headers = self.script.get(len(self.requests) - 1) or self.weather(path, asked)
        self.statuses.append(status)
        return status, body, headers

    def weather(self, path, asked):
        models, offered = OFFERED[path]
        variables = asked["hourly"].split(",")
        if (
            unknown := {*asked} - PARAMETERS
            | {*variables} - offered
            | {asked["models"]} - {*models}
        ):
            return refusal(400, f"Cannot initialize from invalid String value {unknown}")
        if not -180 <= float(asked["longitude"]) <= 180:
            return refusal(400, "Longitude must be in range of -180 to 180\u00b0.")
        first = pd.Timestamp(asked.get("start_date", self.today))
        days = (
            int(asked.get("forecast_days", 0)) or (pd.Timestamp(asked["end_date"]) - first).days + 1
        )
        runs, now = models[asked["models"]], self.time.monotonic()
        series = len(variables) * runs / 10
        self.counted.append((now, max(1, series, series * days / 14)))
        if sum(calls for at, calls in self.counted if at > now - 60) > 600:
            return refusal(429, MINUTELY)

        times = pd.date_range(first, periods=24 * days, freq="h")
        is_null = times > pd.Timestamp(self.has_data_until or times[-1])
        hourly, units = {"time": np.datetime_as_string(times, "m").tolist()}, {"time": "iso8601"}
        for variable in variables:
            for run in range(runs):
                name, (value, unit) = variable + f"_member{run:02}" * (run > 0), STEADY[variable]
                if unit == "m/s":
                    in_ms = asked.get("wind_speed_unit") == "ms"
                    value, unit = round(value * (1 + run / 100), 3), unit if in_ms else "km/h"
                    value *= 1 if in_ms else 3.6
                value = None if self.is_on_land and variable in WAVES else value
                hourly[name], units[name] = np.where(is_null, None, value).tolist(), unit
        zone = asked.get("timezone", "GMT")
        reply = {
            "latitude": float(asked["latitude"]),
            "longitude": float(asked["longitude"]),
            "utc_offset_seconds": int(first.tz_localize(zone).utcoffset().total_seconds()),
            "timezone": zone,
            "hourly_units": units,
            "hourly": hourly,
        }
        return 200, json.dumps(reply), {}


@contextmanager
def running(service):
    """Serve `service` on the loopback address, and give that address."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            status, body, headers = service.answer(address.path, dict(parse_qsl(address.query)))
            if status is None:  # the connection is dropped
                return
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name.replace("_", "-"), value)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
