"""What to ask Open-Meteo for, by the name of the file that each reply is saved as."""

import calendar
import re
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from wakeplan.errors import InputError
from wakeplan.fetching.service import WeatherQuery
from wakeplan.site.tables.zones import zone_of

FORECAST_DAYS = 10
FIRST_YEAR = 1940
#: The number of members in ECMWF's atmospheric ensemble, including its control run.
ENSEMBLE_MEMBERS = 51
WIND = ("wind_speed_10m", "wind_speed_100m", "wind_direction_100m")
WAVES = ("wave_height", "wave_period", "wave_direction")
#: Asks for m/s and a grid cell at sea. Open-Meteo's defaults are km/h and the nearest land cell.
_WIND_AT_SEA = {"wind_speed_unit": "ms", "cell_selection": "sea"}


def forecast_queries(
    latitude: float, longitude: float, timezone: str | None, needs_visibility: bool
) -> dict[str, WeatherQuery]:
    """The requests for ECMWF's wind ensemble and single wave run, from the site's last midnight."""
    shared = _position(latitude, longitude) | {
        "forecast_days": FORECAST_DAYS,
        "timezone": _service_zone(timezone),
    }
    return {
        "forecast-wind.json": WeatherQuery(
            "ensemble-api",
            "/v1/ensemble",
            (*WIND, "visibility") if needs_visibility else WIND,
            shared | _WIND_AT_SEA | {"models": "ecmwf_ifs025_ensemble"},
            FORECAST_DAYS,
            ENSEMBLE_MEMBERS,
        ),
        "forecast-waves.json": WeatherQuery(
            "marine-api", "/v1/marine", WAVES, shared | {"models": "ecmwf_wam025"}, FORECAST_DAYS
        ),
    }


def history_queries(latitude: float, longitude: float, years: range) -> dict[str, WeatherQuery]:
    """The requests for ERA5's wind and waves in UTC, a year each, so that a download can resume."""
    queries = {}
    for year in years:
        dates = {"start_date": f"{year}-01-01", "end_date": f"{year}-12-31"}
        shared, days = _position(latitude, longitude) | dates, 365 + calendar.isleap(year)
        queries[f"history-{year}-waves.json"] = WeatherQuery(
            "marine-api", "/v1/marine", WAVES, shared | {"models": "era5_ocean"}, days
        )
        queries[f"history-{year}-wind.json"] = WeatherQuery(
            "archive-api", "/v1/archive", WIND, shared | _WIND_AT_SEA | {"models": "era5"}, days
        )
    return queries


def years_of(written: str | int) -> range:
    """The whole past years that "1995-2024", or a single year, stands for."""
    last_whole = datetime.now(UTC).year - 1
    found = re.fullmatch(r"\s*(\d{4})(?:\s*(?:[-:\u2013]|to)\s*(\d{4}))?\s*", str(written))
    first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
    if not FIRST_YEAR <= first <= last <= last_whole:
        raise InputError(
            f'years: "{written}" is no span of whole past years. Give the first and the last, '
            f"from {FIRST_YEAR} to {last_whole}, as in {last_whole - 29}-{last_whole}"
        )
    return range(first, last + 1)


def _position(latitude: float, longitude: float) -> dict[str, Any]:
    """A request's position, with the longitude moved into Open-Meteo's range of -180 to 180."""
    return {"latitude": round(latitude, 4), "longitude": round((longitude + 180) % 360 - 180, 4)}


def _service_zone(timezone: str | None) -> str:
    """The site's zone by a name of the tz database; GMT if it has no such name."""
    zone = zone_of(timezone or "UTC")
    if isinstance(zone, ZoneInfo):
        return zone.key
    hours = (zone.utcoffset(None) or timedelta()) / timedelta(hours=1)
    # The database names the offsets of whole hours from -12 on, with the opposite sign.
    return f"Etc/GMT{-hours:+.0f}" if hours and hours.is_integer() and hours >= -12 else "GMT"
