"""Known weather, prices and layouts, written with units, zones and headers drawn at random.

Each writer gives the file's text and the marks in it that a message may name in place of using.
"""

import numpy as np
import pandas as pd
from pyproj import CRS, Geod, Transformer

SPEEDS = {"m/s": 1, "m s-1": 1, "km/h": 1 / 3.6, "knots": 1852 / 3600, "kt": 1852 / 3600}
SPEEDS |= {"mph": 0.44704, "0.1 m/s": 0.1, "cm/s": 0.01, "ft/s": 0.3048}
LENGTHS = {"m": 1, "metres": 1, "cm": 0.01, "ft": 0.3048, "feet": 0.3048, "0.1 m": 0.1, "dm": 0.1}
PRICES = {"EUR/MWh": 1, "€/MWh": 1, "EUR/kWh": 1000, "ct/kWh": 10, "k€/MWh": 1000, "€ per MWh": 1}
#: Those that wakeplan does not know, and so must name.
ODD_SPEEDS, ODD_LENGTHS, ODD_PRICES = {"furlongs/h": 0.056}, {"fathoms": 1.83}, {"mills": 0.001}
#: As a file writes each, and the zone that it is.
ZONES = {
    "UTC": "UTC", "GMT": "UTC", "UTC+2": "Etc/GMT-2", "UTC-05:00": "Etc/GMT+5",
    "CET/CEST": "Europe/Brussels", "Europe/Lisbon": "Europe/Lisbon", "EET": "Europe/Athens",
    "America/New_York": "America/New_York", "EST": "Etc/GMT+5", "JST": "Asia/Tokyo",
    "IST": "Europe/Dublin",
}  # fmt: skip
#: Two days from each: in winter, in summer, and over each change of the clocks in Europe.
STARTS = ("2021-01-15", "2021-06-15", "2021-03-27", "2021-10-30")


class Writer:
    def __init__(self, random):
        self.random, self.titles, self.columns, self.units, self.marks = random, [], {}, {}, []
        self.has_units_row = random.random() < 0.25

    def pick(self, options):
        return self.random.choice(list(options))

    def add(self, name, values, mark="", topic=""):
        """With `mark` in the header, in a row under it, or in the lines above."""
        styles = ["({})", "[{}]", "legend", "title" if topic else "({})"]
        styles += ["_"] if mark.replace("/", "").isalpha() and mark not in self.marks else []
        style = self.pick(styles)
        if mark and self.has_units_row:
            self.units[name] = mark
        elif mark and style == "legend":
            self.titles.append(self.pick(["# {}: in {}", "{} = values in {}"]).format(name, mark))
        elif mark and style == "title":
            self.titles.append(
                self.pick(["{} in {}", "# {} ({})", "{} unit: {}"]).format(topic, mark)
            )
        elif mark:
            name += f"_{mark.replace('/', '_')}" if style == "_" else " " + style.format(mark)
        self.columns[name] = values
        return name

    def unit(self, known, odd):
        name = self.pick(odd if self.random.random() < 0.05 else known)
        self.marks += [name] * (name in odd)
        return name, (known | odd)[name]

    def text(self):
        separator, decimal = self.pick([",.", ";,", "\t.", ";."])
        frame = pd.DataFrame(self.columns)
        if self.random.random() < 0.5:
            frame = frame[self.random.sample(list(frame), len(frame.columns))]
        header, *rows = frame.to_csv(sep=separator, decimal=decimal, index=False).splitlines()
        units = [separator.join(self.units.get(name, "") for name in frame)] * bool(self.units)
        return "\n".join([*self.titles, header, *units, *rows]) + "\n"

    def zoned(self, utc):
        written = self.pick(ZONES)
        self.marks += [written] * (written in ("IST", "EET", "EST"))
        return written, utc.tz_localize("UTC").tz_convert(ZONES[written])


def weather_file(random):
    """Its text, its marks, and the truth: hourly in UTC, with the wind at 10 m."""
    writer, numbers = Writer(random), np.random.default_rng(random.getrandbits(32))
    utc = pd.date_range(writer.pick(STARTS), periods=48, freq="h")
    truth = pd.DataFrame(
        {
            "wind_speed_10m": numbers.uniform(4, 11, 48),
            "wind_direction": numbers.uniform(5, 355, 48),
            "wave_height": numbers.uniform(0.6, 2, 48),
            "peak_period": numbers.uniform(5, 10, 48),
        },
        utc,
    )
    zone, times = writer.zoned(utc)
    spelled = times.strftime(writer.pick(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%d-%b-%Y %H:%M:%S"]))
    writer.add(writer.pick(["time", "Timestamp", "Date/Time"]), spelled, zone, "Times")

    height_m, level = writer.pick([(10, "10 m"), (4.1, "4.1 m"), (80, "80m"), (30.48, "100 ft")])
    speed = truth.wind_speed_10m.to_numpy() * np.log(height_m / 0.0002) / np.log(10 / 0.0002)
    name, place = writer.pick(["wind_speed", "WS", "Wind Speed", "Spd"]), writer.pick(range(4))
    if place == 0:
        writer.titles.append(
            writer.pick(["Anemometer height: {}", "Wind measured at {}"]).format(level)
        )
    else:
        name += ["_{}", " at {}", " ({})"][place - 1].format(level)
    unit, size = writer.unit(SPEEDS, ODD_SPEEDS)
    writer.add(name, speed / size, unit, "Wind speeds")

    mark, turn, size = writer.pick(
        [("deg", 0, 1), ("radians", 0, 180 / np.pi), ("degrees towards", 180, 1), ("", 0, 1)]
    )
    direction = (truth.wind_direction.to_numpy() + turn) % 360 / size
    writer.add(writer.pick(["wind_direction", "WDIR", "Dir"]), direction, mark, "Wind directions")
    unit, size = writer.unit(LENGTHS, ODD_LENGTHS)
    name = writer.pick(["Hs", "wave_height", "Significant wave height"])
    writer.add(name, truth.wave_height.to_numpy() / size, unit, "Wave heights")
    name, ratio = writer.pick(
        [("Tp", 1), ("Tz", 1.286), ("Wave period (Tz)", 1.286), ("Te", 1.107)]
    )
    unit, size = writer.pick([("s", 1), ("0.1 s", 0.1), ("", 1)])
    writer.add(name, truth.peak_period.to_numpy() / ratio / size, unit, "Periods")
    return writer.text(), writer.marks, truth


def price_file(random):
    """Its text, its marks, and the hourly prices per MWh in UTC."""
    writer, numbers = Writer(random), np.random.default_rng(random.getrandbits(32))
    zone, (first, _) = writer.zoned(pd.DatetimeIndex([writer.pick(STARTS)] * 2))
    days = pd.date_range(first.date(), periods=4, tz=first.tz)
    steps = writer.pick([(60, 60, 60), (15, 15, 15), (60, 60, 15), (30, 30, 30), (60, 15, 15)])
    parts = [
        pd.date_range(days[at], days[at + 1], freq=f"{step}min") for at, step in enumerate(steps)
    ]
    starts, ends = (
        parts[0][keep].append([each[keep] for each in parts[1:]])
        for keep in (slice(-1), slice(1, None))
    )
    prices = numbers.uniform(-20, 150, len(starts)).round(2)
    truth = pd.Series(prices, starts.tz_convert(None)).resample("h").mean()
    whole, style = writer.pick(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M"]), writer.pick(range(6))
    if style == 0:
        writer.add("time", starts.strftime(whole), zone, "Times")
    elif style == 1:
        writer.add("MTU", starts.strftime(whole) + " - " + ends.strftime(whole), zone, "Times")
    elif style == 2:
        writer.add("Start", starts.strftime(whole), zone, "Times")
        writer.add("End", ends.strftime(whole))
    elif style == 3:
        writer.add("Interval end", ends.strftime(whole), zone, "Times")
    else:
        writer.add("Date", starts.strftime(whole[:8]))
        counted = np.concatenate([np.arange(1, len(each)) for each in parts])
        spans = starts.strftime("%H:%M") + writer.pick(["-", " - "]) + ends.strftime("%H:%M")
        name = "Hour" if steps == (60, 60, 60) or style == 5 else "Period"
        writer.add(name, counted if style == 4 else spans, zone, "Times")
    unit, size = writer.unit(PRICES, ODD_PRICES)
    writer.add(
        writer.pick(["price", "Day-ahead Price", "Spot price"]), prices / size, unit, "Prices"
    )
    return writer.text(), writer.marks, truth


def layout_file(random):
    """Its text, its marks, and the true metres and bearing from its first turbine to the others."""
    writer, numbers = Writer(random), np.random.default_rng(random.getrandbits(32))
    places = [(54, 6.5, 32632), (53.8, -3.4, 27700), (41.1, -71.5, 32619), (-38.6, 147, 32755)]
    north, east, code = writer.pick([*places, (40.2, -73.6, 2263), (-33, -72.2, 3857)])
    bearings, metres = (
        numbers.uniform(5, 90, 3) + 120 * np.arange(3),
        numbers.uniform(1500, 4000, 3),
    )
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(
        [east] * 4, [north] * 4, [0, *bearings], [0, *metres]
    )
    writer.add(writer.pick(["name", "Turbine ID", "WTG name"]), ["A", "B", "C", "D"])
    if random.random() < 0.6:
        style = writer.pick(["signed", "header", "letter", "minutes", "seconds"])
        for name, values, sides in (("Latitude", latitude, "NS"), ("Longitude", longitude, "EW")):
            _add_degrees(writer, name, np.array(values), sides[int(values[0] < 0)], style)
    else:
        way = Transformer.from_crs(4326, code, always_xy=True)
        unit, size = writer.pick([("", None), ("m", 1), ("km", 1000), ("ft", 0.3048)])
        factor = CRS(code).axis_info[0].unit_conversion_factor / size if size else 1
        names = writer.pick([("x", "y"), ("Easting", "Northing")])
        for name, values in zip(names, way.transform(longitude, latitude), strict=True):
            writer.add(name, np.array(values) * factor, unit, "Coordinates")
        zone = f"UTM zone {code % 100}{'NS'[code > 32700]}" if code > 32600 else f"EPSG:{code}"
        if random.random() < 0.3:
            writer.add("EPSG", [code] * 4)
        else:
            writer.titles.append(writer.pick([f"# CRS: EPSG:{code}", f"Projection: {zone}"]))
    return writer.text(), writer.marks, (metres, bearings)


def _add_degrees(writer, name, values, side, style):
    sizes = np.abs(values)
    word = {"N": "north", "S": "south", "E": "east", "W": "west"}[side]
    if style == "header":
        writer.add(name, sizes, writer.pick([f"°{side}", f"degrees {word}", f"deg {side}"]))
        return
    cells = {
        "signed": values,
        "letter": [
            writer.pick(["{0} {1}", "{1}{0}", "{0}°{1}"]).format(each, side) for each in sizes
        ],
        "minutes": [f"{each // 1:03.0f}° {each % 1 * 60:.5f}' {side}" for each in sizes],
        "seconds": [
            f"{each // 1:.0f}°{each * 60 // 1 % 60:.0f}\u2032{each * 3600 % 60:.3f}\u2033{side}"
            for each in sizes
        ],
    }
    writer.add(name, cells[style])
