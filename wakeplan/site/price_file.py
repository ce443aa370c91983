"""A price file, as markets publish it or as `time,price`."""

import re
from pathlib import Path
from typing import ClassVar

import numpy as np
from pydantic import field_validator

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.series_file import periods_of, read_series
from wakeplan.site.tables.marks import Marks, marks_of, units_in, warn_of_unknown
from wakeplan.site.tables.money import warn_of_other_currency
from wakeplan.site.tables.numbers import MISSING, numbers_of
from wakeplan.site.tables.table import (
    MAX_ROWS,
    Column,
    Table,
    header_key,
    named,
    named_column,
    quoted,
)
from wakeplan.site.tables.units import Unit, find_unit, usual_unit
from wakeplan.site.weather.clock import Instants
from wakeplan.site.weather.hourly import HOUR_S, Hourly, steady_spans_s, to_hourly, usual_step_s
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings, TimeColumnNames

#: A file whose prices stay under this is more likely per kWh.
LEAST_USUAL_PRICE = 2
_PRICE_WORD = re.compile(r"price(?!.?(area|zone|type))|preis|prijs|prix|\b(lb?mp)\b", re.IGNORECASE)
_IS_UNIT = named("currency", "unit")


class PriceColumns(TimeColumnNames):
    price: str | None = None


class PriceSettings(SeriesSettings):
    """The `prices` section of a study: how to read the price file."""

    key: ClassVar[str] = "prices"

    columns: PriceColumns = PriceColumns()
    unit: str | None = None

    @field_validator("unit")
    @classmethod
    def _known(cls, unit: str) -> str:
        if find_unit("price", unit) is None:
            raise ValueError(f'unknown unit "{unit}". Write it as EUR/MWh, USD/kWh or ct/kWh')
        return unit


def read_prices(path: Path, settings: PriceSettings, site: SiteSettings, currency: str) -> Hourly:
    """Prices per MWh, on the site's clock."""
    table = read_series(path, settings, lambda each: _likelihood(each) > 0 or _IS_UNIT(each))
    column = named_column(table, settings.columns.price, settings.section) or _price_column(table)
    written = numbers_of(table, column)
    if np.isnan(written).all():
        raise InputError(
            f"{path}: there are no prices under the header. Check that the file is whole"
        )
    if (blank := np.isnan(written)).any():
        assume(
            f"{table.place(blank.argmax())}: {counted(blank.sum(), 'row')} with no price left out."
        )
    unit = _unit_of(table, column, written, settings)
    warn_of_other_currency(table.source, unit.currency, currency)
    used = [column, *(each for each in table.columns if _IS_UNIT(each.header))]
    instants = periods_of(table, used, ~np.isnan(written), settings, site)
    rows = ordered_rows(table, instants.times, written, settings)
    if not len(rows):
        raise InputError(f"{path}: no price is at an hour that exists. Check prices.timezone")
    times, values = _hour_by_hour(instants, rows, written[rows] * unit.size, table.source)
    step_s = min(usual_step_s(times), HOUR_S)
    hourly = to_hourly(times, values, instants.site_zone, step_s, max_gap_hours=1, on_circle=False)
    if (np.diff(times).astype(int) < HOUR_S).any():
        assume(f"{table.source}: prices for parts of an hour are averaged.")
    if hourly.filled:
        assume(f"{table.source}: {counted(hourly.filled, 'missing hour')} filled by interpolation.")
    return hourly


def _likelihood(header: str) -> int:
    """That it is the price's: by its whole name, a word of it, or its unit alone."""
    if header_key(header) == "price":
        return 4
    if "price" in header_key(header).split("_"):
        return 3
    if _PRICE_WORD.search(header.replace("_", " ")):
        return 2
    return int(
        any(unit.currency and "wh" in text.lower() for unit, text in units_in(header, "price"))
    )


def _price_column(table: Table) -> Column:
    found = [each for each in table.columns if _likelihood(each.header)]
    found = [
        each for each in found if not MISSING.issuperset(map(str.lower, each.texts()))
    ] or found
    best = max((_likelihood(each.header) for each in found), default=0)
    found = [each for each in found if _likelihood(each.header) == best]
    if len(found) != 1:
        fault = (
            f"columns {quoted(each.header for each in found[:20])} could each be the price"
            if found
            else f'no column is called "price", among {table.listed_headers}'
        )
        raise InputError(f"{table.source}: {fault}. Name one in prices.columns.price")
    return found[0]


def _unit_of(table: Table, column: Column, written: Floats, settings: PriceSettings) -> Unit:
    name = re.sub(r"(?<=[a-z])(?=[A-Z]{3}|[kM]Wh)", " ", column.header)
    marks = marks_of(table, column, "price", "price|preis", "day.ahead|spot", name)
    in_cells = {
        text for each in table.columns if _IS_UNIT(each.header) for text in each.texts()
    } - {""}
    beside = [find_unit("price", text) for text in sorted(in_cells)]
    stated = [*marks.units, *filter(None, beside)]
    currencies = sorted({unit.currency for unit in stated} - {""})
    # A currency alone says nothing against a unit that is given in full.
    sizes = {unit.size for unit in stated if "wh" in unit.name.lower() or unit.size != 1}
    if settings.unit and (unit := find_unit("price", settings.unit)):
        if sizes - {unit.size}:
            warn(
                f'{table.source}: column "{column.header}" says {stated[0].name}, but is read in '
                f"{unit.name} because of prices.unit"
            )
        return unit
    if len(sizes) > 1 or len(currencies) > 1 or None in beside or marks.foreign:
        said = sorted({*(unit.name for unit in stated), *in_cells, *marks.foreign})
        raise InputError(
            f'{table.source}: column "{column.header}" is marked {quoted(said[:5])}, which is no '
            "one unit of price. Give prices in one unit, and set prices.unit, as in EUR/MWh"
        )
    unit = Unit(
        next((each.name for each in stated if each.size in sizes), usual_unit("price").name),
        min(sizes, default=1),
        "".join(currencies),
    )
    warn_of_unknown(
        table, column, Marks([], marks.unknown), unit, "If that is wrong, set prices.unit"
    )
    is_low = 0 < np.nanmax(np.abs(written)) < LEAST_USUAL_PRICE
    if not sizes and (is_low or "kwh" in f"{column.header} {column.stated_unit}".lower()):
        warn(
            f'{table.source}: column "{column.header}" is read per MWh, but looks like prices per '
            f"kWh. If so, set prices.unit: {unit.currency or 'per '}{'/' * bool(unit.currency)}kWh"
        )
    return unit


def _hour_by_hour(
    instants: Instants, rows: Ints, values: Floats, source: str
) -> tuple[Dates, Floats]:
    """A price for a block of hours, or for a day, holds in each of them."""
    seconds = instants.times[rows].astype(int)
    if instants.lengths is not None:
        lengths_s = instants.lengths[rows].astype(int)
    else:
        usual_s = usual_step_s(instants.times[rows])
        steady_s = np.pad(steady_spans_s(seconds), (0, 1), "edge" if len(rows) > 1 else "constant")
        lengths_s = np.where(steady_s > 0, steady_s, usual_s * (usual_s <= 24 * HOUR_S))
    hours = np.maximum(
        np.minimum(lengths_s, np.append(np.diff(seconds), lengths_s[-1])) // HOUR_S, 1
    )
    if hours.sum() > MAX_ROWS:
        raise InputError(f"{source}: its periods pass {MAX_ROWS:,} hours. Check their dates")
    if hours.max() > 1:
        assume(f"{source}: a price holds for up to {hours.max():,} hours.")
    into_period = np.arange(hours.sum()) - np.repeat(hours.cumsum() - hours, hours)
    times = np.repeat(seconds, hours) + into_period * HOUR_S
    return times.astype("datetime64[s]"), np.repeat(values, hours)
