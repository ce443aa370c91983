"""Numbers as people write them: decimal commas, thousands marks, words for "missing"."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.site.tables.table import Column, Table

MISSING = {
    "",
    "-",
    "--",
    "---",
    "\u2013",
    "\u2014",
    "na",
    "n/a",
    "n/e",
    "#n/a",
    "nan",
    "null",
    "none",
    "mm",
}

_DECORATION = re.compile(r"[\s'\u2019$€£°]|\b(usd|eur|gbp)\b")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_DECIMAL = {
    ".": re.compile(r"[-+]?(\d+|[1-9]\d{0,2}(,\d{3})+|(?=\.\d))(\.\d*)?(e[-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+|(?=,\d))(,\d*)?(e[-+]?\d+)?"),
}


def numbers_of(
    table: Table, column: Column, *, large: bool = False, words: Mapping[str, float] | None = None
) -> Floats:
    """The column's values, NaN where it has none.

    `large` says that they may reach thousands, so that 1.234 could mean either of two numbers.
    """
    if column.cells.dtype.kind in "iuf":
        return _finite(table, column, column.cells.astype(float))
    if column.cells.dtype.kind == "O" and not large:
        try:
            values = np.where(column.cells == "", "nan", column.cells).astype(float)
        except (TypeError, ValueError, OverflowError):
            pass
        else:
            return _finite(table, column, values)

    codes, distinct = pd.factorize(column.cells.astype(object), use_na_sentinel=False)
    decimal = _decimal_mark(table) if large else None
    values = np.empty(len(distinct))
    for index, cell in enumerate(distinct):
        text = _bare(cell)
        try:
            if words and text in words:
                values[index] = words[text]
            else:
                values[index] = cell if isinstance(cell, float) else _number(text, large, decimal)
        except ValueError as fault:
            row = int((codes == index).argmax())
            raise InputError(
                f'{table.place(row)}: "{str(cell)[:40]}" in column "{column.header}" {fault}'
            ) from None
    return _finite(table, column, values[codes])


def is_blank(column: Column) -> bool:
    """Whether every cell of the column is blank, or a word for "missing"."""
    return all(_bare(cell) in MISSING for cell in column.cells)


def required_numbers(table: Table, column: Column, *, large: bool = False) -> Floats:
    values = numbers_of(table, column, large=large)
    if np.isnan(values).any():
        place = table.place(np.isnan(values).argmax())
        raise InputError(f'{place}: column "{column.header}" has no value. Fill it in')
    return values


def _bare(cell: object) -> str:
    text = _DECORATION.sub("", str(cell).lower()).replace("\u2212", "-")
    return text[2:-1] if text.startswith('="') else text


def _number(text: str, large: bool, decimal: str | None) -> float:
    if text in MISSING:
        return np.nan
    if either := _EITHER_WAY.fullmatch(text):
        mark = decimal if large else either[1]
        if mark is None:
            raise ValueError("could be decimals or thousands. Write it without a thousands mark")
    else:
        mark = next((mark for mark, form in _WITH_DECIMAL.items() if form.fullmatch(text)), None)
    if mark is None or not text.strip("+-"):
        raise ValueError("is not a number. Correct it, or leave it blank if it is missing")
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))


def _decimal_mark(table: Table) -> str | None:
    """The decimal mark that the table's numbers show; None if they leave it in doubt."""
    shown = set()
    for column in table.columns:
        for text in map(_bare, filter(lambda cell: isinstance(cell, str), column.cells[:2000])):
            fits = [mark for mark, form in _WITH_DECIMAL.items() if form.fullmatch(text)]
            shown.update(fits if len(fits) == 1 else [])
    if not shown and table.separator == ",":
        return "."
    return shown.pop() if len(shown) == 1 else None


def _finite(table: Table, column: Column, values: Floats) -> Floats:
    if np.isinf(values).any():
        place = table.place(np.isinf(values).argmax())
        raise InputError(f'{place}: column "{column.header}" is infinite. Correct it')
    return values
