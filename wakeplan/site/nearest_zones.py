"""Guessing a site's time zone from its position, for its user to confirm."""

import re
from importlib.resources import files

import numpy as np
from pyproj import Geod

#: The latitude and longitude of a zone's city in the tz database's table: +5222+00454, then the
#: zone's name. Seconds, where they are given, are left out.
_ZONE_ROW = re.compile(
    r"^\w\w\t([-+]\d\d)(\d\d)\d*([-+]\d{3})(\d\d)\d*\t(\S+)", re.MULTILINE | re.ASCII
)


def nearest_zones(latitude: float, longitude: float, count: int) -> list[str]:
    """The time zones whose chief cities lie nearest to a position, from the nearest on.

    A map of zones would not do: at sea it gives the nautical zone, and a crew keeps its port's.
    """
    rows = _ZONE_ROW.findall((files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8"))
    latitudes, longitudes = ([_degrees(*row[at : at + 2]) for row in rows] for at in (0, 2))
    site = [longitude] * len(rows), [latitude] * len(rows)
    *_, distances_m = Geod(ellps="WGS84").inv(*site, longitudes, latitudes)
    return [rows[at][-1] for at in np.argsort(distances_m)[:count]]


def _degrees(whole: str, minutes: str) -> float:
    return int(whole) + int(whole[0] + minutes) / 60
