"""What the headers of weather files mean."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from wakeplan.site.tables.marks import unit_ending
from wakeplan.site.tables.table import header_key, named
from wakeplan.site.tables.units import find_unit

#: Each quantity's names, without spaces, heights and units.
NAMES = {
    "wind_speed": "windspeed wspd ws wind windspd speed windvelocity ff si w spd vwind",
    "wind_direction": "winddirection winddir wdir wd dd d windfromdirection dwi windtodirection",
    "wind_u": "u uwind windu uwnd eastwardwind ucomponentofwind uwindcomponent",
    "wind_v": "v windv vwnd northwardwind vcomponentofwind vwindcomponent",
    "wave_height": "waveheight hs swh wvht hm0 vhm0 hsig significantwaveheight sigwaveheight waves "
    "seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell "
    "significantheightofcombinedwindwavesandswellsurface htsgw htsgwsfc htsgwsurface",
    "peak_period": "peakperiod tp pp1d dpd vtpk peakwaveperiod wavepeakperiod dominantwaveperiod "
    "dominantperiod seasurfacewaveperiodatvariancespectraldensitymaximum",
    # GRIB calls PERPW the "primary wave mean period", but WAVEWATCH III, and so GFS-Wave, stores
    # one over the peak frequency there. The endings are those of OPeNDAP, wgrib2 and THREDDS.
    "primary_wave_period": "perpw perpwsfc perpwsurface primarywaveperiod primarywaveperiodsurface",
    "energy_period": "mwp te energyperiod vtm10 "
    "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment",
    "mean_period": "waveperiod meanperiod meanwaveperiod tm tm01 period seasurfacewavemeanperiod "
    "seasurfacewavemeanperiodfromvariancespectraldensityfirstfrequencymoment",
    "zero_crossing_period": "tz tm02 vtm02 apd zeroupcrossingperiod zerocrossingperiod "
    "seasurfacewavezeroupcrossingperiod "
    "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment",
    "visibility": "visibility vis vsby vissfc vissurface visibilitysurface visibilityinair",
}
#: Names that count only where a file has none of those above for the same quantity and height.
SECOND_CHOICES = {
    "wind_speed": "windspeedsurface windspeedheightaboveground",
    "wind_direction": "direction dir winddirectionfromwhichblowingsurface",
    "wind_u": "ugrd ucomponentofwindheightaboveground xwind grideastwardwind xwindv xwsp",
    "wind_v": "vgrd vcomponentofwindheightaboveground ywind gridnorthwardwind ywindv ywsp",
    "wave_height": "seasurfacewaveheight significantheightofwindandswellwaves",
    "peak_period": "rtpeak tpsmoo",
    "zero_crossing_period": "mp2",
}
WIND = ("wind_speed", "wind_direction", "wind_u", "wind_v")
DIMENSION_OF = dict.fromkeys(NAMES, "period") | {
    "wind_speed": "speed",
    "wind_u": "speed",
    "wind_v": "speed",
    "wind_direction": "angle",
    "wave_height": "length",
    "visibility": "distance",
}
#: The key under `units` for each dimension.
UNIT_KEY = {
    "speed": "wind_speed",
    "angle": "wind_direction",
    "length": "wave_height",
    "period": "peak_period",
    "distance": "visibility",
}
_IS_WAVE_DIRECTION = named(
    "wave_direction", "wave_dir", "mean_wave_direction", "mwd", "vmdr", "thq", "dirpw",
    "sea_surface_wave_from_direction", "sea_surface_wave_to_direction",
)  # fmt: skip
#: Headers that do not say whether a direction is the wind's or the waves'.
ANY_DIRECTION = ("dir", "direction", "mean_direction", "mean_dir")
#: Words that show a column to be something else than its short name suggests.
_NEITHER = r"precip\w*|rain\w*|temperature|std|deviation|uncertainty|swell"
NOT_WIND = re.compile(
    rf"\b({_NEITHER}|max(imum)?|minimum|^min$|gusts?|stress|drift|(?<!by )waves?(?! model)|"
    r"sea (water|ice)|currents?|\d* ?hpa)\b",
    re.IGNORECASE,
)
NOT_WAVES = re.compile(
    rf"\b({_NEITHER}|wind (sea|waves?)|h?max|maximum (individual|wave|height))\b", re.IGNORECASE
)
#: Numbers in a header that are pressure levels, as in u850. No mast or model gives wind at these
#: heights in metres without saying so.
PRESSURE_LEVELS_HPA = (1000, 975, 950, 925, 900, 875, 850, 800, 700, 600, 500)
#: Letters that mean wind only beside a height: W10, D100, si10.
_NEED_HEIGHT = {"w", "d", "si"}
_QUANTITY_OF = {
    name: quantity
    for quantity, names in (*NAMES.items(), *SECOND_CHOICES.items())
    for name in names.split()
}

TIME_NAMES = (
    "time",
    "valid_time",
    "datetime",
    "timestamp",
    "date_and_time",
    "local_time",
    "time_local",
    "mtu",
    "zeitstempel",
)
#: The headers of a period's start and end. Either serves as the time if a file has no other.
START_NAMES = (
    "start", "start_time", "start_date", "interval_start", "period_start", "delivery_start", "from",
    "hour_beginning", "datum_von", "anfang",
)  # fmt: skip
END_NAMES = (
    "end", "end_time", "end_date", "interval_end", "period_end", "delivery_end", "to", "until",
    "hour_ending", "he", "datum_bis", "ende",
)  # fmt: skip
#: The headers of a column that numbers a day's periods.
PERIOD_NAMES = ("period", "settlement_period", "hours")
ZONE_NAMES = ("timezone", "tz_name")
DATE_NAMES = ("date", "datum", "day", "yyyymmdd", "delivery_date", "settlement_date")
CLOCK_NAMES = ("time", "time_of_day", "hour", "hh", "hr")
#: The headers of year, month, day, hour and minute. NDBC tells month from minute only by the case
#: of MM.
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
#: A height with its unit, and perhaps the side of the mast that its boom is on.
HEIGHT = (
    r"(?<![\d.])(\d{1,3}(?:\.\d+)?)[ _-]?(m|met(?:re|er)s?|ft|feet)"
    r"(?:(?<=\dm)(?:[nsew]{1,2}|[ab]))?(?![a-z/]| s\W*-1)"
)
PLACE_NAMES = ("latitude", "lat", "longitude", "lon")

_HEIGHT = re.compile(
    r"(?:(?<=_)|^|(?<=[a-z]))(\d+(?:\.\d+)?)_?(?:(m|metres?|meters?|ft)(?:_?(?:[nsew]{1,2}|[ab]))?)?(?=_|$)"
)
_AVERAGING = re.compile(r"(^|_)\d+_?(hour|h|min|minute)_(mean|average|avg)(?=_)")
_FILLER = {"at", "in", "mean", "avg", "average", "hourly", "asl", "amsl", "msl", "agl"}
_MEMBER = re.compile(r"(.+?)_member_?(\d+)(?:_(.+))?")
_FLAG_WORDS = {"flag", "flags", "qc", "qf", "quality"}


class Member(NamedTuple):
    """A run of an ensemble, as in wind_speed_10m_member03_icon_eps. The control is number 0."""

    model: str = ""
    number: int = 0


@dataclass(frozen=True)
class Meaning:
    quantity: str
    height_m: float | None = None
    at_hub: bool = False
    is_second_choice: bool = False


def split_member(header: str, models: Iterable[str] = ()) -> tuple[str, Member]:
    """Split a header into its key without the ensemble member, and that member.

    The header of a control run has only its model's name, and no number.
    """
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
        known, height = _known_name_and_height(name)
        if (quantity := _QUANTITY_OF.get(known)) is None:
            continue
        unit = find_unit(DIMENSION_OF[quantity], "".join(words[len(words) - unit_words :]))
        is_heading = quantity == "wind_direction" and words[-1] in ("to", "towards")
        if unit or not unit_words or (is_heading and unit_words == 1):
            return Meaning(
                quantity, height, at_hub, known in SECOND_CHOICES.get(quantity, "").split()
            )
    return None


def is_wave_direction(header: str) -> bool:
    return _IS_WAVE_DIRECTION(unit_ending(header, "angle")[0])


def height_in(text: str) -> float | None:
    """The height in metres that `text` gives with a unit, as in "100 m" or "at 90m"; else None."""
    found = re.search(HEIGHT, text.lower())
    return _metres(found[1], found[2]) if found and float(found[1]) >= 1 else None


def flagged_by(header: str) -> str | None:
    """The name, as one word, of the column whose quality flags are under `header`.

    Returns a blank if the flags are for whole rows, and None if `header` is not that of a flag.
    """
    words = header_key(header).split("_")
    if not _FLAG_WORDS & set(words):
        return None
    return "".join(word for word in words if word not in (*_FLAG_WORDS, "data", "code", "control"))


def _known_name_and_height(name: str) -> tuple[str, float | None]:
    """Split a header into a known name of a quantity and a height in metres.

    The name is blank if it is not known.
    """

    def spelled(text: str) -> str:
        words = text.split("_")
        whole = "".join(words)
        return whole if whole in _QUANTITY_OF else "".join(w for w in words if w not in _FILLER)

    if spelled(name) in _QUANTITY_OF.keys() - _NEED_HEIGHT:
        return spelled(name), None
    height = _HEIGHT.search(name)
    bare = spelled(_HEIGHT.sub("", name, count=1))
    if not height or _QUANTITY_OF.get(bare) not in WIND or not 2 <= float(height[1]) <= 1000:
        return "", None
    if not height[2] and float(height[1]) in PRESSURE_LEVELS_HPA[:-1]:
        return "", None
    return bare, _metres(height[1], height[2] or "m")


def _metres(number: str, unit: str) -> float:
    return round(float(number) * (0.3048 if unit[0] == "f" else 1), 3)
