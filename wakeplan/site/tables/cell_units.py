"""Units that a table gives row by row: in the cell, as in 60% or 7:30, or in a column of units."""

import datetime
import re
from dataclasses import replace

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.site.tables.table import Column, Table
from wakeplan.site.tables.units import find_unit, is_a_unit, usual_unit

_HOURS_AND_MINUTES = re.compile(r"(\d+)\s*[:h]\s*([0-5]\d)(?::([0-5]\d)|\s*min)?", re.IGNORECASE)
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,]+)\s*(%|[A-Za-z]+)\.?")


def split_off_units(column: Column, dimension: str, is_in_hours: bool) -> tuple[Column, Floats]:
    """Split a column's cells into bare numbers and the size of each cell's unit (NaN for none).

    7:30 is read as hours and minutes only if the column `is_in_hours`, since in a column of minutes
    it could as well be minutes and seconds.
    """
    sizes = np.full(len(column.cells), np.nan)
    if column.cells.dtype.kind in "iuf":
        return column, sizes
    cells = column.cells.astype(object)
    for row, (cell, text) in enumerate(zip(column.cells, column.texts(), strict=True)):
        if is_in_hours and isinstance(cell, datetime.timedelta):
            cells[row], sizes[row] = cell / datetime.timedelta(hours=1), 1
        elif is_in_hours and (clock := _HOURS_AND_MINUTES.fullmatch(text)):
            hours, minutes, seconds = (int(each or 0) for each in clock.groups())
            cells[row], sizes[row] = hours + minutes / 60 + seconds / 3600, 1
        elif (found := _NUMBER_AND_UNIT.fullmatch(text)) and (
            unit := find_unit(dimension, found[2])
        ):
            cells[row], sizes[row] = found[1], unit.size
    return replace(column, cells=cells), sizes


def holds_units(column: Column) -> bool:
    """Tell a column of units of measure from one whose "unit" is a turbine or a department."""
    return any(is_a_unit(text) for text in set(column.texts()) if text)


def sizes_of_units(table: Table, units: Column, dimension: str) -> Floats:
    """The size of each row's unit, from a column of units; NaN where its cell is blank."""
    sizes = np.full(len(table), np.nan)
    for row, text in enumerate(units.texts()):
        if unit := find_unit(dimension, text):
            sizes[row] = unit.size
        elif text:
            usual = usual_unit(dimension).name
            raise InputError(
                f'{table.place(row)}: the unit "{text}" in column "{units.header}" can\'t be '
                f"turned into {usual}. Give this row in {usual}"
            )
    return sizes
