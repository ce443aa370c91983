"""What the headers of weather files mean."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from wakeplan.site.tables.table import header_key
from wakeplan.site.weather.units import DIMENSION_OF, find_unit

#: Each quantity's names, without spaces, heights and units.
NAMES = {
    "wind_speed": "windspeed wspd ws wind windspd speed windvelocity ff si w spd vwind",
    "wind_direction": "winddirection winddir wdir wd dd d direction dir windfromdirection dwi",
    "wind_u": "u uwind windu uwnd eastwardwind ucomponentofwind uwindcomponent",
    "wind_v": "v windv vwnd northwardwind vcomponentofwind vwindcomponent",
    "wave_height": "waveheight hs swh wvht hm0 vhm0 hsig significantwaveheight sigwaveheight waves "
    "seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell",
    "peak_period": "peakperiod tp pp1d dpd vtpk peakwaveperiod wavepeakperiod dominantwaveperiod",
    "energy_period": "mwp te energyperiod vtm10",
    "mean_period": "waveperiod meanperiod meanwaveperiod tm tm01 period",
    "zero_crossing_period": "tz tm02 vtm02 apd zeroupcrossingperiod zerocrossingperiod",
}
WIND = ("wind_speed", "wind_direction", "wind_u", "wind_v")
#: Letters that mean wind only beside a height: W10, D100, si10.
_NEED_HEIGHT = {"w", "d", "si"}
_QUANTITY_OF = {name: quantity for quantity, names in NAMES.items() for name in names.split()}

TIME_NAMES = (
    "time",
    "valid_time",
    "datetime",
    "timestamp",
    "date_and_time",
    "local_time",
    "time_local",
)
DATE_NAMES = ("date", "datum", "day")
CLOCK_NAMES = ("time", "time_of_day", "hour", "hh", "hr")
#: Year, month, day, hour and minute. NDBC tells month from minute only by the case of MM.
PART_NAMES = (
    ("year", "yyyy", "yy", "yr"),
    ("month", "mo", "m", "mm"),
    ("day", "dy", "d", "dd"),
    ("hour", "hh", "hr", "h"),
    ("minute", "min", "mn"),
)
MEMBER_NAMES = ("member", "ensemble_member", "ensemble", "realization", "realisation", "number")
ISSUE_NAMES = (
    "issue_time", "issued", "issued_at", "issue", "init_time", "run_time", "reference_time",
    "forecast_reference_time",
)  # fmt: skip
PLACE_NAMES = ("latitude", "lat", "longitude", "lon")

_HEIGHT = re.compile(r"(?:(?<=_)|^|(?<=[a-z]))(\d+(?:\.\d+)?)_?(?:m|metres?|meters?)?(?=_|$)")
_AVERAGING = re.compile(r"(^|_)\d+_?(hour|h|min|minute)_(mean|average|avg)(?=_)")
_FILLER = {"at", "in", "mean", "avg", "average", "hourly", "asl", "amsl", "msl", "agl"}
_MEMBER = re.compile(r"(.+?)_member_?(\d+)(?:_(.+))?")
_ZONE = re.compile(
    r"(?<![a-z])(?:utc|gmt)(?:\s*[-+\u2212]\s*\d\d?(?::?\d\d)?)?(?![a-z])", re.IGNORECASE
)


class Member(NamedTuple):
    """A run of an ensemble, as in wind_speed_10m_member03_icon_eps. The control is number 0."""

    model: str = ""
    number: int = 0


@dataclass(frozen=True)
class Meaning:
    quantity: str
    height_m: float | None = None
    #: A unit that ends the name, as in wind_speed_kn.
    unit: str | None = None
    at_hub: bool = False


def split_member(header: str, models: Iterable[str] = ()) -> tuple[str, Member]:
    """The header's key without its member, and that member. A control has only its model's name."""
    key = header_key(header)
    if marked := _MEMBER.fullmatch(key):
        name, number, ending = marked.groups("")
        if ending and meaning_of(f"{name}_{ending}"):  # a height or a unit, and not a model
            return f"{name}_{ending}", Member("", int(number))
        return name, Member(ending, int(number))
    model = max((each for each in models if key.endswith(f"_{each}")), key=len, default="")
    return key.removesuffix(f"_{model}"), Member(model)


def models_in(headers: Iterable[str]) -> frozenset[str]:
    return frozenset(split_member(header)[1].model for header in headers) - {""}


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    words = _AVERAGING.sub("", split_member(header)[0]).split("_")
    at_hub = "hub" in words
    words = [word for word in words if word not in (("hub", "height") if at_hub else ())]
    for unit_words in range(min(len(words), 4)):
        name = "_".join(words[: len(words) - unit_words])
        quantity, height = _quantity_and_height(name)
        if quantity is None:
            continue
        unit = find_unit(DIMENSION_OF[quantity], "".join(words[len(words) - unit_words :]))
        if unit or not unit_words:
            return Meaning(quantity, height, unit, at_hub)
    return None


def height_in(text: str) -> float | None:
    """A height that is written with its unit: "100 m", "at 90m"."""
    found = re.search(r"(?<![\d.])(\d{1,3}(?:\.\d+)?)[ _]?m(?![a-z/])", text.lower())
    return float(found[1]) if found and float(found[1]) >= 1 else None


def zone_in(text: str) -> str | None:
    """A zone that is written as UTC or as an offset from it."""
    found = _ZONE.search(text)
    return re.sub(r"\s", "", found[0]).upper() if found else None


def without_zone(header: str) -> str:
    return _ZONE.sub(" ", header)


def _quantity_and_height(name: str) -> tuple[str | None, float | None]:
    def spelled(text: str) -> str:
        words = text.split("_")
        whole = "".join(words)
        return whole if whole in _QUANTITY_OF else "".join(w for w in words if w not in _FILLER)

    if spelled(name) in _QUANTITY_OF.keys() - _NEED_HEIGHT:
        return _QUANTITY_OF[spelled(name)], None
    height = _HEIGHT.search(name)
    quantity = _QUANTITY_OF.get(spelled(_HEIGHT.sub("", name, count=1)))
    if height and quantity in WIND and 2 <= float(height[1]) <= 1000:
        return quantity, float(height[1])
    return None, None
