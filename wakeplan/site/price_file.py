"""A price file, as markets publish it or as `time,price`."""

import re
from pathlib import Path
from typing import ClassVar

import numpy as np
from pydantic import field_validator, model_validator

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.settings import KeyFault
from wakeplan.site.price_periods import hourly_prices
from wakeplan.site.series_file import periods_of, read_series
from wakeplan.site.tables.headings import Heading
from wakeplan.site.tables.marks import (
    Marks,
    marks_of,
    units_in,
    warn_of_overruled_unit,
    warn_of_unknown,
)
from wakeplan.site.tables.money import warn_of_other_currency
from wakeplan.site.tables.numbers import is_blank, numbers_of
from wakeplan.site.tables.table import (
    Column,
    Table,
    header_key,
    named,
    named_column,
    quoted,
)
from wakeplan.site.tables.units import Unit, find_unit, usual_unit
from wakeplan.site.weather.hourly import Hourly
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings, TimeColumnNames
from wakeplan.site.weather.time_columns import is_time_header

#: If all of a file's prices are below this, they are more likely per kWh than per MWh.
LEAST_USUAL_PRICE = 2
_PRICE_WORD = re.compile(r"price(?!.?(area|zone|type))|preis|prijs|prix|\b(lb?mp)\b", re.IGNORECASE)
_IS_UNIT = named("currency", "unit")
HEADINGS = {"price": Heading("price", "price")}


class PriceColumns(TimeColumnNames):
    price: str | None = None


class PriceSettings(SeriesSettings):
    """The `prices` section of a study: how to read the price file."""

    key: ClassVar[str] = "prices"
    headings = HEADINGS

    columns: PriceColumns = PriceColumns()
    unit: str | None = None

    @field_validator("unit")
    @classmethod
    def _known(cls, unit: str) -> str:
        if find_unit("price", unit) is None:
            raise ValueError(f'unknown unit "{unit}". Write it as EUR/MWh, USD/kWh or ct/kWh')
        return unit

    @model_validator(mode="after")
    def _has_one_unit(self) -> "PriceSettings":
        if self.unit and self.units.get("price"):
            raise KeyFault(
                "prices.units.price also sets the unit of the prices. Remove one of them", "unit"
            )
        return self


def read_prices(path: Path, settings: PriceSettings, site: SiteSettings, currency: str) -> Hourly:
    """Read a price file as hourly prices per MWh, on the site's clock."""
    table = read_series(path, settings, lambda each: _likelihood(each) > 0 or _IS_UNIT(each))
    column = named_column(table, settings.columns.price, "prices.columns") or _price_column(table)
    written = numbers_of(table, column)
    if np.isnan(written).all():
        raise InputError(
            f"{path}: there are no prices under the header. Check that the file is whole"
        )
    if has_blanks := bool((blank := np.isnan(written)).any()):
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
    return hourly_prices(instants, rows, written[rows] * unit.size, table.source, has_blanks)


def _likelihood(header: str) -> int:
    """Score from 0 to 4 how likely a header is to be that of the price column.

    A header that is just "price" scores most, then one with a word for price, and then one with
    only a unit of price.
    """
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
    found = [each for each in found if not is_blank(each)] or found
    best = max((_likelihood(each.header) for each in found), default=0)
    found = [each for each in found if _likelihood(each.header) == best]
    found = found or _lone_column(table)
    if len(found) != 1:
        fault = (
            f"columns {quoted(each.header for each in found[:20])} could each be the price"
            if found
            else f'no column is called "price", among {table.listed_headers}'
        )
        raise InputError(f"{table.source}: {fault}. Name one in prices.columns.price")
    return found[0]


def _lone_column(table: Table) -> list[Column]:
    """The price column of a file that has just one column beside its times, with no real name.

    pandas saves a series with no name under the header 0. Gives no column for any other file.
    """
    others = table.any_columns(lambda header: not is_time_header(header))
    if len(others) != 1 or re.search(r"[^\W\d]", others[0].header.lower().replace("value", "")):
        return []
    assume(
        f'{table.source}: its only column beside the time, "{others[0].header}", is read as the '
        "price."
    )
    return others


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
    if unit := find_unit("price", settings.unit) if settings.unit else settings.unit_of("price"):
        others = [each.name for each in stated if each.size in sizes - {unit.size}]
        key = "prices.unit" if settings.unit else "prices.units.price"
        warn_of_overruled_unit(table, column, others, unit, key)
        return unit
    if len(sizes) > 1 or len(currencies) > 1 or None in beside or marks.foreign:
        said = sorted({*(unit.name for unit in stated), *in_cells, *marks.foreign})
        raise InputError(
            f'{table.source}: column "{column.header}" is marked {quoted(said[:5])}, which is not '
            "a single unit of price. Give prices in one unit, and set prices.unit, as in EUR/MWh"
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
