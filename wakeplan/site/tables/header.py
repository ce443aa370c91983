"""Finding the header among title lines, and the data among blank, units and summary rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.tables.legend import with_legends
from wakeplan.site.tables.table import UNNAMED, Column, Table, Wanted
from wakeplan.site.tables.zones import without_zone

#: The header is sought among this many rows.
HEAD_ROWS = 200

_SUMMARY = re.compile(
    r"(grand |sub)?total|sum|summe|mean|average|min|max|end( of .*)?", re.IGNORECASE
)
_UNIT_OR_BLANK = re.compile(r"[^\d]*|[^\d]+(-1|\^?2|/m3)[)\]]?|[(\[]?(0[.,]0*1|1/10+) ?[^\d]+")
_STARTS_WITH_DATE = re.compile(r'"?\d{1,4}[-/.]\d\d?[-/.]\d{2,4}')


@dataclass(frozen=True)
class ColumnsOfWords:
    """The wanted columns of a table of words, such as a roster, whose rows need hold no number.

    No row of such a table is taken for a row of units or of sums.
    """

    wanted: Wanted

    def __call__(self, header: str) -> bool:
        return self.wanted(header)


def find_header(rows: Sequence[Sequence[str]], wanted: Wanted) -> tuple[int, int]:
    """Find the header: the index of the row with the most wanted headers, and their number.

    If no row has any, the row with the most filled cells is taken.
    """
    scores = [sum(map(wanted, set(row))) for row in rows]
    if max(scores, default=0) == 0:
        for at, (row, below) in enumerate(pairwise(rows)):
            if any(row) and wanted(with_index_named(list(row), below[:1])[0]):
                return at, 1
        return int(np.argmax([sum(map(bool, row)) for row in rows] or [0])), 0
    last = len(scores) - 1 - scores[::-1].index(max(scores))
    # A title can score as the header below it does; a header can be repeated further down.
    return list(rows).index(rows[last]), max(scores)


def with_index_named(headers: list[str], first_cells: Sequence[object]) -> list[str]:
    """Name a first column of dates that has no header, which is how pandas saves an index."""
    has_dates = any(_STARTS_WITH_DATE.match(str(cell)) for cell in first_cells)
    return [UNNAMED, *headers[1:]] if headers[:1] == [""] and has_dates else headers


def data_rows(table: Table, wanted: Wanted) -> Table:
    """Drop a table's rows that hold no data, and move its row of units into its columns."""
    if not table.columns and table.headers and _STARTS_WITH_DATE.match(table.headers[0]):
        raise InputError(
            f"{table.source}: no header that wakeplan knows stands above its rows, such as "
            f"{table.listed_headers}. Add a first line that names each column"
        )
    table = with_legends(table)
    if not table.columns or not len(table):
        return table
    filled = sum(_filled(column).astype(int) for column in table.columns)
    repeats = np.logical_and.reduce([c.cells == c.header for c in table.columns])
    table = table.rows((np.asarray(filled) > 0) & ~repeats)
    if len(table.columns) < 2 or isinstance(wanted, ColumnsOfWords):
        return table
    first, end = 0, len(table)
    while first < min(end, 3) and all(
        _UNIT_OR_BLANK.fullmatch(without_zone(cell)) for cell in _row(table, first)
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
    # Loggers add a row that says how each value was found: Avg, Max, Std.
    more = zip(*(_row(table, row) for row in range(1, first)), [""] * len(units), strict=True)
    columns = [
        replace(column, stated_unit=unit, legend="; ".join(filter(None, [column.legend, *words])))
        for column, unit, words in zip(table.columns, units, more, strict=True)
    ]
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
