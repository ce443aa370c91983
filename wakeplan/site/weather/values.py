"""A weather column's values in SI units, by all that the file and the study say of its unit."""

import re

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import counted, warn
from wakeplan.site.tables.marks import clauses_on, marks_of, warn_of_overruled_unit, warn_of_unknown
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.table import Table, quoted
from wakeplan.site.tables.units import UNITS, Unit, find_unit, usual_unit
from wakeplan.site.weather.columns import Measured
from wakeplan.site.weather.sense import check_unit, without_spikes, without_tiny_periods
from wakeplan.site.weather.settings import TOWARDS, WeatherSettings
from wakeplan.site.weather.vocabulary import DIMENSION_OF, HEIGHT, UNIT_KEY

#: The range that a value can lie in, in SI units and degrees.
POSSIBLE: dict[str, tuple[float, float]] = {
    "speed": (0, 90),
    "angle": (-180, 360.5),
    "length": (0, 30),
    "period": (0, 40),
    "distance": (0, 1e6),
}
#: What loggers write for "missing". A code counts only where it can't be a true value.
MISSING_CODES = (
    99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32767, 32768, 9.9692099683e36
)  # fmt: skip
COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
#: The patterns that find the lines above a table that give each dimension's unit.
TOPIC = {
    "speed": "wind|speed|velocit|anemo",
    "angle": "^(?!.*(wave|swell)).*(direction|vane)",
    "length": r"^(?!.*(wind(?! ?(sea|wave))|anemo|sensor|mast|hub)).*(wave|\bhs\b|\bhm0\b)",
    "period": "period",
    "distance": "visib",
}

_HARMLESS = r"hub(.height)?|\b(asl|amsl|msl|agl|lat|above( mean)?( sea)?( level| ground)?|wind)\b"
_WAVE_NAMES = (
    r"\b(hs|hm0|tp|tz|te|tm0?[12]?|peak|dominant|energy|zero.?(up.?)?crossing|significant|waves?)\b"
)
#: What a remark may say beside the unit.
_KNOWN = {
    "speed": rf"(?<![-/^*.,\d]){HEIGHT}|{_HARMLESS}",
    "angle": rf"{HEIGHT}|{_HARMLESS}|\b(from|true|north|clockwise|meteorological|"
    r"coming|blowing|going|to(wards)?|oceanographic|convention|0.360|compass)\b",
    "length": _WAVE_NAMES,
    "period": _WAVE_NAMES,
    "distance": r"\b(horizontal|surface)\b",
}
_BLOWS_TO = re.compile(
    r"towards?\b|(blow(s|ing)|going|heading|degrees?|deg) to\b(?! true| north)|wind to direction|"
    r"oceanographic|^to$",
    re.IGNORECASE,
)
_BLOWS_FROM = re.compile(r"\bfrom\b(?! (true )?north)|meteorological", re.IGNORECASE)
_OTHER_COMPASS = re.compile(
    r"magnetic|(counter|anti).?clockwise|from east|mathemat|cartesian", re.I
)


def values_of(measured: Measured, table: Table, settings: WeatherSettings) -> tuple[Floats, str]:
    """The column in SI units, NaN where missing, and the unit that it was read in."""
    dimension, column = DIMENSION_OF[measured.quantity], measured.column
    key = f"{settings.section}.units.{UNIT_KEY[dimension]}"
    unit, is_stated = _unit_of(measured, table, settings)
    compass = {point: 22.5 * at / unit.size for at, point in enumerate(COMPASS.split())}
    written = numbers_of(table, column, words=compass if dimension == "angle" else None)
    values = written * unit.size

    least, most = POSSIBLE[dimension]
    if measured.quantity in ("wind_u", "wind_v"):
        least = -most
    impossible = (values < least) | (values > most)
    suspect = impossible | (written < -98)
    coded = suspect.copy()
    coded[suspect] = np.isclose(np.abs(written[suspect, None]), MISSING_CODES).any(axis=1)
    if dimension == "angle":  # -99 is a direction only among others below zero
        coded &= impossible | ~((written < 0) & ~coded).any()
    if coded.any():
        values[coded] = np.nan
        warn(
            f'{table.source}: column "{column.header}" holds the code '
            f"{written[coded][0]:g} in {counted(coded.sum(), 'row')}; read as missing"
        )
    if dimension == "period":
        values = without_tiny_periods(values, table, column)
    values = without_spikes(values, table, measured)
    if not is_stated:
        check_unit(measured, values, table.source, key)
    if (wrong := impossible & ~np.isnan(values)).any():
        row = wrong.argmax()
        raise InputError(
            f'{table.place(row)}: {written[row]:g} {unit.name} in column "{column.header}" '
            f"is not a possible {measured.quantity.replace('_', ' ')}. Correct it, leave it blank, "
            f"or set {key}"
        )
    if dimension == "angle" and _blows_towards(measured, table, settings):
        return values + 180, f"{unit.name}-towards"
    return values, unit.name


def _unit_of(measured: Measured, table: Table, settings: WeatherSettings) -> tuple[Unit, bool]:
    """A weather column's unit, and whether the file or the study states it."""
    dimension, column = DIMENSION_OF[measured.quantity], measured.column
    key, usual = f"{settings.section}.units.{UNIT_KEY[dimension]}", usual_unit(dimension)
    marks = marks_of(table, column, dimension, TOPIC[dimension], _KNOWN[dimension], measured.name)
    if given := getattr(settings.units, UNIT_KEY[dimension]):
        unit = find_unit(dimension, given) or usual
        others = [each.name for each in marks.units if each.size != unit.size]
        warn_of_overruled_unit(table, column, others, unit, key)
        return unit, True
    scales = [each for each in marks.unknown if re.search(r"[x*/\u00d7] ?10|0 ?[x*\u00d7]", each)]
    words = [each for each in marks.unknown if not re.match(r"\d|at |@", each)]
    if len(marks.units) > 1 or scales or (words and not marks.units):
        said = marks.unknown or [each.name for each in marks.units]
        raise InputError(
            f'{table.source}: column "{column.header}" is marked {quoted(said)}, which is not a '
            f"single unit that wakeplan knows. Set {key} to one of: "
            f"{', '.join(UNITS[dimension])}; or with a scale, as in 0.1 {usual.name}"
        )
    unit = next(iter(marks.units), usual)
    warn_of_unknown(
        table, column, marks, unit, "Check that the mark does not change what the values mean"
    )
    return unit, bool(marks.units)


def _blows_towards(measured: Measured, table: Table, settings: WeatherSettings) -> bool:
    """Whether a column gives the direction that the wind blows to, instead of where it is from."""
    column, key = measured.column, f"{settings.section}.units.wind_direction"
    own = [
        *column.remarks,
        *(each.replace("_", " ") for each in (column.standard_name, measured.name)),
    ]
    own += [column.legend, *re.findall(r"_(to)$", measured.name)]
    above = clauses_on(table, f"{TOPIC['angle']}|convention")
    if odd := [each[:60] for each in (*own, *above) if _OTHER_COMPASS.search(each)]:
        warn(
            f'{table.source}: column "{column.header}" is read clockwise from true north, though '
            f"the file says {quoted(odd[:1])}. If that is wrong, convert the column"
        )
    telling = own if any(_BLOWS_FROM.search(each) for each in own) else own + above
    says_to = any(_BLOWS_TO.search(each) for each in telling)
    if settings.units.wind_direction is None:
        return says_to
    if says_to and settings.units.wind_direction != TOWARDS:
        warn(f'{table.source}: column "{column.header}" says {TOWARDS}, but {key} overrules it')
    return settings.units.wind_direction == TOWARDS
