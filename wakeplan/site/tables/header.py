"""Finding the header among title lines, and the data among blank, units and summary rows."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.notes import warn
from wakeplan.site.tables.table import Column, Table, Wanted

#: The header is sought among this many rows.
HEAD_ROWS = 200

_SUMMARY = re.compile(
    r"(grand |sub)?total|sum|summe|mean|average|min|max|end( of .*)?", re.IGNORECASE
)
_UNIT_OR_BLANK = re.compile(r"[^\d]*|[^\d]+(-1|\^?2|/m3)[)\]]?")


def find_header(rows: Sequence[Sequence[str]], wanted: Wanted) -> tuple[int, int]:
    """The row with the most wanted headers, and how many; the fullest row if none has any."""
    scores = [sum(map(wanted, set(row))) for row in rows]
    if max(scores, default=0) == 0:
        return int(np.argmax([sum(map(bool, row)) for row in rows] or [0])), 0
    last = len(scores) - 1 - scores[::-1].index(max(scores))
    # A title can score as the header below it does; a header can be repeated further down.
    return list(rows).index(rows[last]), max(scores)


def data_rows(table: Table) -> Table:
    """`table` without the rows that hold no data, and with its units row taken up."""
    if not table.columns or not len(table):
        return table
    filled = sum(_filled(column).astype(int) for column in table.columns)
    repeats = np.logical_and.reduce([c.cells == c.header for c in table.columns])
    table = table.rows((np.asarray(filled) > 0) & ~repeats)
    if len(table.columns) < 2:
        return table
    first, end = 0, len(table)
    while first < min(end, 3) and all(
        _UNIT_OR_BLANK.fullmatch(cell) for cell in _row(table, first)
    ):
        first += 1
    if first == end:  # no row has a digit, so they are faulty data and not units
        return table
    while end > max(first + 1, len(table) - 10) and _is_footer(_row(table, end - 1)):
        end -= 1
        warn(
            f'{table.place(end)}: "{" ".join(_row(table, end)).strip()[:60]}" is not data; skipped'
        )
    units = _row(table, 0) if first else [""] * len(table.columns)
    columns = [replace(c, stated_unit=unit) for c, unit in zip(table.columns, units, strict=True)]
    return replace(table, columns=columns).rows(np.arange(first, end))


def _filled(column: Column) -> Bools:
    return ~np.isnan(column.cells) if column.cells.dtype.kind == "f" else column.cells != ""


def _row(table: Table, row: int) -> list[str]:
    return [column.texts()[0] for column in table.rows(np.array([row])).columns]


def _is_footer(cells: list[str]) -> bool:
    texts = [cell for cell in cells if cell]
    if not texts or _SUMMARY.fullmatch(texts[0].rstrip(":")):
        return True
    is_prose = len(texts[0].split()) > 2 or ": " in texts[0]
    return len(texts) <= 2 < len(cells) and not texts[0][0].isdigit() and is_prose
