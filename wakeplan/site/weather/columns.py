"""Which column holds what, in which unit and at which height."""

import re
from dataclasses import dataclass, replace

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import counted, warn
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.table import Column, Table, quoted
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.sheet import chosen_headers, same_header
from wakeplan.site.weather.units import DIMENSION_OF, TOWARDS, UNITS, find_unit
from wakeplan.site.weather.vocabulary import (
    WIND,
    Meaning,
    Member,
    height_in,
    meaning_of,
    models_in,
    split_member,
)

#: The range that a value can lie in, in SI units and degrees.
POSSIBLE: dict[str, tuple[float, float]] = {
    "speed": (0, 90),
    "angle": (-180, 360.5),
    "length": (0, 30),
    "duration": (0, 40),
}
#: What loggers write for "missing". Each counts only where it can't be a true value.
MISSING_CODES = (
    99,
    99.9,
    99.99,
    999,
    999.9,
    999.99,
    9999,
    9999.9,
    99999,
    32767,
    32768,
    9.9692099683e36,
)
#: A mean above this over a month, or over a year, is another unit; then the likeliest ones.
HIGHEST_MEAN = {"wind_speed": (17, 13, "km/h (or knots)"), "wave_height": (6.5, 4.2, "ft (or cm)")}
COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"

_NOT_A_UNIT = re.compile(
    r"[-\u2013\s]*|undefined|mean|avg|average|from|true|hs|tp|tz|hm0|hub.*|\d.*|at .*|@.*", re.I
)


@dataclass(frozen=True, eq=False)
class Measured:
    """A column that is understood."""

    column: Column
    quantity: str
    height_m: float | None
    member: Member
    name_unit: str | None
    at_hub: bool


def understand_columns(table: Table, settings: WeatherSettings) -> list[Measured]:
    """The weather columns. Those that the study names replace any others of their kind."""
    chosen = {q: h for q, h in chosen_headers(settings.columns).items() if q in DIMENSION_OF}
    picked = {
        q: columns
        for q, header in chosen.items()
        if (columns := named_columns(table, header, settings.section))
    }
    replaced = {*picked, "wind_speed"} if "wind_u" in picked else set(picked)
    models = models_in(table.headers)

    found = []
    for quantity, columns in picked.items():
        for column in columns:
            name, member = split_member(column.header, models)
            meaning = meaning_of(name) or Meaning(quantity, height_in(column.header))
            found.append(_measured(column, replace(meaning, quantity=quantity), member))
    taken = {each.column for each in found}
    for column in table.columns:
        name, member = split_member(column.header, models)
        known = meaning_of(name)
        if known and known.quantity not in replaced and column not in taken:
            found.append(_measured(column, known, member))
    return found


def named_columns(table: Table, header: str, section: str) -> list[Column]:
    """The column that the study names, with its members; those of one model, if it names that."""
    models, named = models_in(table.headers), named_column(table, header, section)
    name, chosen = split_member(header, models)
    found = [named] if named else []
    for column in [] if chosen.number else table.columns:
        its_name, member = split_member(column.header, models)
        is_alike = not named or height_in(column.header) == height_in(named.header)
        is_member = member not in (Member(), chosen) and chosen.model in ("", member.model)
        if its_name == name and is_member and is_alike:
            found.append(column)
    return found


def named_column(table: Table, header: str, section: str) -> Column | None:
    exact = [column for column in table.columns if column.header == header]
    alike = exact or [column for column in table.columns if same_header(column.header, header)]
    if len(alike) > 1:
        raise InputError(
            f'{table.source}: "{header}" in {section}.columns fits '
            f"{quoted(column.header for column in alike)}. Give one header in full, or rename one"
        )
    return alike[0] if alike else None


def refuse_unknown_names(tables: list[Table], settings: WeatherSettings) -> None:
    """A column that the study names must be in at least one of the files."""
    for quantity, header in chosen_headers(settings.columns).items():
        if not any(named_columns(table, header, settings.section) for table in tables):
            hint = nearest_hint(header, [each for table in tables for each in table.headers])
            raise InputError(
                f'{tables[0].source}: no column "{header}", which '
                f"{settings.section}.columns.{quantity} names. {hint}"
            )


def only_one(candidates: list[Measured], table: Table, section: str) -> Measured:
    if len(candidates) > 1:
        quantity = candidates[0].quantity
        key = "peak_period" if quantity.endswith("period") else quantity
        raise InputError(
            f"{table.source}: columns {quoted(each.column.header for each in candidates)} could "
            f"each be the {quantity.replace('_', ' ')}. Name one in {section}.columns.{key}"
        )
    return candidates[0]


def values_of(measured: Measured, table: Table, settings: WeatherSettings) -> tuple[Floats, str]:
    """The column in SI units, NaN where missing, and the unit that it was read in."""
    dimension = DIMENSION_OF[measured.quantity]
    compass = {point: 22.5 * at for at, point in enumerate(COMPASS.split())}
    written = numbers_of(table, measured.column, words=compass if dimension == "angle" else None)
    unit, is_stated = _unit_of(measured, table, settings)
    values = written * UNITS[dimension][unit][0]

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
            f'{table.source}: column "{measured.column.header}" holds the code '
            f"{written[coded][0]:g} in {counted(coded.sum(), 'row')}; read as missing"
        )
    if not is_stated:
        _refuse_other_unit(measured, values, table.source, settings.section)
    if (impossible & ~coded).any():
        row = (impossible & ~coded).argmax()
        raise InputError(
            f'{table.place(row)}: {written[row]:g} {unit} in column "{measured.column.header}" '
            f"is not a possible {measured.quantity.replace('_', ' ')}. Correct it, leave it blank, "
            f"or set {settings.section}.units.{_unit_key(measured)}"
        )
    return values + 180 * (unit == TOWARDS), unit


def _measured(column: Column, meaning: Meaning, member: Member) -> Measured:
    height = meaning.height_m or next(filter(None, map(height_in, column.remarks)), None)
    height = height if meaning.quantity in WIND else None
    return Measured(column, meaning.quantity, height, member, meaning.unit, meaning.at_hub)


def _unit_key(measured: Measured) -> str:
    by_dimension = {"speed": "wind_speed", "duration": "peak_period"}
    return by_dimension.get(DIMENSION_OF[measured.quantity], measured.quantity)


def _unit_of(measured: Measured, table: Table, settings: WeatherSettings) -> tuple[str, bool]:
    """The unit, and whether the file or the study states it."""
    dimension, key, header = (
        DIMENSION_OF[measured.quantity],
        _unit_key(measured),
        measured.column.header,
    )
    remarks = [
        part.strip() for remark in measured.column.remarks for part in re.split(r",| at |@", remark)
    ]
    in_file = {unit for remark in remarks if (unit := find_unit(dimension, remark))}
    in_file |= {measured.name_unit} if measured.name_unit else set()
    in_study: str | None = getattr(settings.units, key)
    if in_study:
        if in_file - {in_study}:
            warn(
                f'{table.source}: column "{header}" says {min(in_file - {in_study})}, but is read '
                f"in {in_study} because of {settings.section}.units.{key}"
            )
        return in_study, True
    unknown = [remark for remark in remarks if not _NOT_A_UNIT.fullmatch(remark)]
    if len(in_file) > 1 or (unknown and not in_file):
        raise InputError(
            f'{table.source}: column "{header}" is marked {quoted(sorted(in_file) or unknown)}, '
            f"which is no one unit that wakeplan knows. Set {settings.section}.units.{key} to one "
            f"of: {', '.join(UNITS[dimension])}"
        )
    return (in_file.pop(), True) if in_file else (next(iter(UNITS[dimension])), False)


def _refuse_other_unit(measured: Measured, values: Floats, source: str, section: str) -> None:
    known = values[~np.isnan(values)]
    if len(known) < 24 * 28:  # a short record can be one storm
        return
    start, key = f'{source}: column "{measured.column.header}"', _unit_key(measured)
    in_month, in_year, likely = HIGHEST_MEAN.get(measured.quantity, (np.inf, np.inf, ""))
    highest = in_year if len(known) >= 24 * 360 else in_month
    if known.mean() > highest and known.std() > 0.1 * known.mean():
        raise InputError(
            f"{start} averages {known.mean():.0f}, too high for "
            f"{next(iter(UNITS[DIMENSION_OF[key]]))}. If it is in {likely}, set "
            f"{section}.units.{key}: {likely.split()[0]}"
        )
    if key == "wind_direction" and np.abs(known).max() < 6.3 and np.ptp(known) > 3:
        raise InputError(
            f"{start} never passes {known.max():.2f}, which looks like radians. Set "
            f"{section}.units.wind_direction: radians (or degrees)"
        )
