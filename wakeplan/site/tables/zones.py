"""Time zones, as studies and files name them."""

import re
import zoneinfo
from datetime import timedelta, timezone, tzinfo
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.errors import nearest_hint


class Region(NamedTuple):
    zone: str
    winter_hours: int
    #: What the region's clock is called in winter, in summer, and all year.
    winter: str
    summer: str = ""
    all_year: str = ""


REGIONS = (
    Region("Europe/Brussels", 1, "CET", "CEST"),
    Region("Europe/Berlin", 1, "MEZ", "MESZ"),
    Region("Europe/Athens", 2, "EET", "EEST"),
    Region("Europe/Lisbon", 0, "WET", "WEST"),
    Region("Europe/London", 0, "GMT", "BST"),
    Region("America/New_York", -5, "EST", "EDT", "ET EPT"),
    Region("America/Los_Angeles", -8, "PST", "PDT", "PT PPT"),
    Region("Australia/Sydney", 10, "AEST", "AEDT"),
    Region("Asia/Tokyo", 9, "JST"),
    Region("Asia/Seoul", 9, "KST"),
)
#: Names of winter time that markets also use for the clock that changes to summer time.
LOOSELY_USED = ("CET", "EET", "WET")
#: Abbreviations that stand for several zones, or for none in particular.
AMBIGUOUS = ("CST", "CDT", "CPT", "IST", "AST", "MST", "LST", "LDT")

_REGION_OF = {
    name: each
    for each in REGIONS
    for name in f"{each.winter} {each.summer} {each.all_year}".split()
}
_SHORT = "|".join([*_REGION_OF, *AMBIGUOUS, "UT", "ZULU"])
_OFFSET = re.compile(r"(?:utc|gmt|z)?\s*(?:([-+]?)(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)
_FROM_UTC = r"(?i:utc|gmt)(?:\s*[-+\u2212]\s*\d\d?(?::?\d\d)?)?"
_AREA = "Africa|America|Asia|Atlantic|Australia|Europe|Pacific"
_PLACE = rf"(?:{_AREA}|Etc|US)(?:/[-+\w]+)+"
#: The ways to write a zone, the surest first: CET/CEST (UTC+1/+2) is not UTC+1.
_FORMS = (_PLACE, rf"(?:{_SHORT}) ?/ ?(?:{_SHORT})", _FROM_UTC, _SHORT)
ZONE = "|".join(_FORMS)


def zone_of(name: str) -> tzinfo:
    """The zone of a name such as Europe/Oslo, UTC or UTC-5."""
    offset = _OFFSET.fullmatch(name.replace("\u2212", "-"))
    if name and offset and int(offset[2] or 0) <= 14 and int(offset[3] or 0) < 60:
        ahead = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "-" else ahead)
    known = _known_zones()
    if (key := name.lower().replace(" ", "_")) in known:
        return zoneinfo.ZoneInfo(known[key])
    hint = nearest_hint(name, known.values())
    remedy = hint if hint.startswith("Did") else "Give a name like Europe/Oslo, or UTC, or UTC-5"
    raise ValueError(f'"{name}" is not a time zone. {remedy}')


def zone_in(text: str, any_case: bool = False) -> str | None:
    """Find a time zone's name in `text`.

    Abbreviations count only in capitals, unless `any_case`.
    """
    for form in _FORMS:
        if found := _pattern(form, any_case).search(_spelled_out(text)):
            return found[0] if form == _PLACE else re.sub(r"\s", "", found[0]).upper()
    return None


@lru_cache(maxsize=4096)
def without_zone(header: str) -> str:
    return _pattern(ZONE, any_case=True).sub(" ", _spelled_out(header))


def meant_zone(written: str, clock: Dates) -> tuple[str | None, str | None]:
    """The zone that a file means by `written`, as a name that `zone_of` accepts, or None.

    The second result is another zone that fits the times in `clock` as well, if there is one.
    """
    names = written.split("/")
    if written in ("UT", "ZULU"):
        return "UTC", None
    if written == "GMT" or names[0] not in _REGION_OF:
        try:
            zone_of(written)
        except ValueError:
            return None, None
        return None if written in AMBIGUOUS else written, None
    region = _REGION_OF[names[0]]
    if len(names) > 1 or written in region.all_year.split():
        return region.zone, None
    hours = region.winter_hours + (written == region.summer)
    fixed, index = f"UTC{hours:+d}", pd.DatetimeIndex(np.unique(clock))
    zoned = index.tz_localize(region.zone, np.ones(len(index), bool), nonexistent="NaT")
    ahead = np.asarray((index - zoned.tz_convert(None)) / pd.Timedelta(hours=1))
    if np.isnan(ahead).any() or (ahead == hours).all():  # it has an hour that summer time skips
        return fixed, None
    if ((np.diff(ahead) > 0) & (np.diff(index) <= np.timedelta64(2, "h"))).any():
        return region.zone, None
    is_loose = written in (*LOOSELY_USED, region.summer)
    return (region.zone, fixed) if is_loose else (fixed, region.zone)


def to_utc(clock: Dates, zone: tzinfo) -> Dates:
    """Convert clock times in `zone` to UTC.

    An hour that comes twice is summer time when it first appears, and a skipped hour gives NaT.
    """
    index = pd.DatetimeIndex(clock)
    newest_first = len(clock) > 1 and clock[0] > clock[-1]
    is_summer = ~index.duplicated(keep="last" if newest_first else "first")
    zoned = index.tz_localize(zone, ambiguous=is_summer, nonexistent="NaT")
    return zoned.tz_convert(None).to_numpy("datetime64[s]")


def local_clock(utc: Dates, zone: tzinfo) -> Dates:
    zoned = pd.DatetimeIndex(utc).tz_localize("UTC").tz_convert(zone)
    return zoned.tz_localize(None).to_numpy("datetime64[s]")


@cache
def _known_zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in sorted(zoneinfo.available_timezones())}


def _pattern(form: str, any_case: bool) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{form})(?![^\W\d_])", re.IGNORECASE * any_case)


def _spelled_out(text: str) -> str:
    """Restore a zone's usual spelling in headers like timeUTC, time_Europe_Oslo, time_CET_CEST."""
    text = re.sub(rf"(?<=_)({_AREA}|(?:{_SHORT})(?=_(?:{_SHORT})$))_", r"\1/", text, flags=re.I)
    return re.sub(r"(?<=[a-z])(?=UTC|GMT|CET)", " ", text)
