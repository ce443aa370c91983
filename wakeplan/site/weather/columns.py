"""Working out which weather quantity each column holds.

The study overrules what a file says about a column, and that overrules the column's short name.
"""

import re
from dataclasses import dataclass, replace

from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import warn
from wakeplan.site.tables.marks import unit_ending
from wakeplan.site.tables.table import Column, Table, header_key, named_column, quoted
from wakeplan.site.tables.units import find_unit, is_a_unit
from wakeplan.site.weather.heights import height_of
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.sheet import Sheet, models_of
from wakeplan.site.weather.vocabulary import (
    ANY_DIRECTION,
    DIMENSION_OF,
    NOT_WAVES,
    NOT_WIND,
    WIND,
    Meaning,
    Member,
    flagged_by,
    height_in,
    is_wave_direction,
    meaning_of,
    models_in,
    split_member,
)

#: The ways in which a column's meaning can be known, the surest first.
NAMED, AGREED, STANDARD_NAME, GUESSED, DESCRIBED = range(5)


@dataclass(frozen=True, eq=False)
class Measured:
    """A column whose weather quantity is known."""

    column: Column
    quantity: str
    height_m: float | None
    member: Member
    at_hub: bool
    known_by: int
    #: The key of the column's header, without the ensemble member.
    name: str
    is_second_choice: bool


def understand_columns(sheet: Sheet, settings: WeatherSettings) -> tuple[list[Measured], list[str]]:
    """Find a sheet's weather columns, and say why others that look like weather are left out."""
    table, models = sheet.table, models_of(sheet, settings.columns)
    found = [
        _named(sheet, column, quantity, models, settings.section)
        for quantity, header in settings.chosen_headers.items()
        if quantity in DIMENSION_OF and settings.reads(quantity)
        for column in named_columns(table, header, settings.section)
    ]
    replaced = {each.quantity for each in found}
    replaced |= {"wind_speed", "wind_direction"} if "wind_u" in replaced else set()
    taken = {wave_direction_column(table, settings), *(each.column for each in found)}
    left_out = list(sheet.left_out)
    for column in (c for c in table.columns if c not in taken and flagged_by(c.header) is None):
        name, member = split_member(column.header, models)
        meaning, known_by = _meaning(sheet, column, name, member.model)
        if meaning is None or meaning.quantity in replaced or not settings.reads(meaning.quantity):
            continue
        if known_by >= GUESSED and (other := _something_else(sheet, column, meaning.quantity)):
            left_out.append(f'"{column.header}" is {other}')
            continue
        if known_by == GUESSED and column.standard_name:
            warn(
                f'{table.source}: column "{column.header}" is read as the '
                f"{_in_words(meaning.quantity)} by its name; its standard name "
                f"{column.standard_name} is not known. Check that the column holds this quantity"
            )
        found.append(_measured(table, column, meaning, name, member, known_by))
    return _without_doubtful(found, sheet, settings.section), left_out


def wave_direction_column(table: Table, settings: WeatherSettings) -> Column | None:
    """The column of the waves' direction: as the study names it, or else as the file does."""
    header = settings.columns.wave_direction
    if header and (found := named_columns(table, header, settings.section)):
        return found[0]
    others = set(settings.chosen_headers.values())
    free = [each for each in table.columns if each.header not in others]
    said = [each for each in free if is_wave_direction(each.standard_name)]
    said += (
        each
        for each in free
        if is_wave_direction(each.header) and not meaning_of(each.standard_name)
    )
    return next(iter(said), None)


def named_columns(table: Table, header: str, section: str) -> list[Column]:
    """The column that the study names, together with the columns of its ensemble members.

    If `header` names a weather model, only that model's members are included.
    """
    if at_each_height := [each for each in table.columns if each.variable == header]:
        return at_each_height
    models, named = models_in(table.headers), named_column(table, header, f"{section}.columns")
    name, chosen = split_member(header, models)
    found = [named] if named else []
    for column in [] if chosen.number else table.columns:
        its_name, member = split_member(column.header, models)
        is_alike = not named or height_in(column.header) == height_in(named.header)
        is_member = member not in (Member(), chosen) and chosen.model in ("", member.model)
        if its_name == name and is_member and is_alike:
            found.append(column)
    return found


def refuse_unknown_names(sheets: list[Sheet], settings: WeatherSettings) -> None:
    """Raise an InputError if a column that the study names is in none of the weather files."""
    tables = [sheet.table for sheet in sheets]
    for quantity, header in settings.chosen_headers.items():
        if any(named_columns(table, header, settings.section) for table in tables):
            continue
        key, source = f"{settings.section}.columns.{quantity}", tables[0].source
        faults = [each for sheet in sheets for each in sheet.left_out if f'"{header}"' in each]
        headers = [each for table in tables for each in table.headers]
        if faults or header in headers:
            fault = faults[0] if faults else f'"{header}" is not a time series'
            raise InputError(f"{source}: {fault}. Name another in {key}")
        raise InputError(
            f'{source}: no column "{header}", which {key} names. {nearest_hint(header, headers)}'
        )


def only_one(candidates: list[Measured], sheet: Sheet, section: str) -> Measured:
    """Choose the surest of the columns that hold one quantity, or raise an InputError on a tie."""
    surest = [each for each in candidates if each.known_by == min(c.known_by for c in candidates)]
    surest = [each for each in surest if not each.is_second_choice] or surest
    by_header = {each.column.header: each for each in surest}
    preferred = [by_header[each] for each in sheet.publisher.preferred if each in by_header]
    if len(surest) > 1 and not preferred:
        quantity = surest[0].quantity
        has_key = quantity == "peak_period" or not quantity.endswith("period")
        raise InputError(
            f"{sheet.table.source}: columns {quoted(each.column.header for each in surest)} could "
            f"each be the {_in_words(quantity)}. "
            + (f"Name one in {section}.columns.{quantity}" if has_key else "Keep one")
        )
    return (preferred or surest)[0]


def _meaning(sheet: Sheet, column: Column, name: str, model: str) -> tuple[Meaning | None, int]:
    guess = meaning_of(name) or meaning_of(column.variable)
    if (implied := sheet.publisher.meaning_in(model, name)) in DIMENSION_OF:
        guess = Meaning(str(implied))
    if column.standard_name and (said := meaning_of(column.standard_name)):
        if guess and guess.quantity == said.quantity:
            return guess, AGREED
        if guess and (guess.quantity, said.quantity) == ("primary_wave_period", "mean_period"):
            return guess, AGREED  # ERDDAP derives that standard name from GRIB's misleading label
        return Meaning(said.quantity, height_in(column.header)), STANDARD_NAME
    described = meaning_of(re.split(r";|\. ", column.legend)[0])
    if guess is None:
        return described, DESCRIBED
    if guess.quantity == "mean_period" and not implied:  # which "wave period" alone stands for
        marks = [f"{mark}{ending}" for mark in column.remarks for ending in ("", " period")]
        kinds = filter(None, [*map(meaning_of, marks), described])
        return next((each for each in kinds if each.quantity.endswith("period")), guess), GUESSED
    return guess, GUESSED


def _something_else(sheet: Sheet, column: Column, quantity: str) -> str | None:
    """What the file says that the column is, if that is not `quantity`."""
    implied = sheet.publisher.means.get(header_key(column.header))
    if implied and implied not in DIMENSION_OF:
        return f"{sheet.publisher.name}'s {implied}"
    other = NOT_WIND if quantity in WIND else NOT_WAVES
    for text in (column.standard_name, column.legend.split(". ")[0], *column.remarks):
        is_whole_sea = quantity not in WIND and re.search(
            "combined|total (sea|wave)|and swell", text, re.I
        )
        if other.search(text.replace("_", " ")) and not is_whole_sea:
            return f'marked "{text[:60]}"'
    units = [mark for mark in column.remarks if is_a_unit(mark)]
    dimension = DIMENSION_OF[quantity]
    if dimension != "speed" and units and not any(find_unit(dimension, each) for each in units):
        return f"in {units[0]}" if units[0].lower() not in ("hz", "rad/s") else None
    return None


def _named(
    sheet: Sheet, column: Column, quantity: str, models: frozenset[str], section: str
) -> Measured:
    name, member = split_member(column.header, models)
    meaning, known_by = _meaning(sheet, column, name, member.model)
    other = _something_else(sheet, column, quantity)
    is_told = known_by < GUESSED or quantity == "peak_period"
    depends_on_unnamed_model = not member.model and sheet.publisher.models_that_redefine(name)
    may_be_peak_period = depends_on_unnamed_model or (
        meaning and meaning.quantity == "primary_wave_period"
    )
    is_plausible = quantity == "peak_period" and may_be_peak_period
    if meaning and meaning.quantity != quantity and is_told and not is_plausible:
        other = other or f"the {_in_words(meaning.quantity)}, by what the file calls it"
    if other:
        warn(
            f'{sheet.table.source}: column "{column.header}" is {other}, but is read as the '
            f"{_in_words(quantity)} because of {section}.columns.{quantity}"
        )
    bare = unit_ending(name, DIMENSION_OF[quantity])[0]
    meaning = meaning or Meaning(quantity, height_in(bare), at_hub="hub" in name.split("_"))
    return _measured(sheet.table, column, replace(meaning, quantity=quantity), name, member, NAMED)


def _measured(
    table: Table, column: Column, meaning: Meaning, name: str, member: Member, known_by: int
) -> Measured:
    is_wind = meaning.quantity in WIND
    height = height_of(table, column, meaning.height_m) if is_wind else None
    at_hub = meaning.at_hub or bool(
        re.search(r"\bhub\b", " ".join([*column.remarks, column.legend]), re.I)
    )
    return Measured(
        column,
        meaning.quantity,
        height,
        member,
        at_hub and is_wind,
        known_by,
        name,
        meaning.is_second_choice,
    )


def _without_doubtful(found: list[Measured], sheet: Sheet, section: str) -> list[Measured]:
    """Drop a column called just "direction" if the file has waves but no wind speed.

    In such a file it is as likely to be the waves' direction as the wind's.
    """
    quantities = {each.quantity for each in found}
    if "wave_height" not in quantities or "wind_speed" in quantities:
        return found
    doubtful = [each for each in found if each.known_by == GUESSED and each.name in ANY_DIRECTION]
    doubtful = [
        each
        for each in doubtful
        if not re.search("wind", each.column.legend + str(each.column.remarks), re.I)
    ]
    for each in doubtful:
        warn(
            f'{sheet.table.source}: column "{each.column.header}" may be the direction of the '
            "waves, and is not used. If it is the wind's, name it in "
            f"{section}.columns.wind_direction"
        )
    return [each for each in found if each not in doubtful]


def _in_words(quantity: str) -> str:
    return quantity.replace("_", " ")
