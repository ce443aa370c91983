"""A table whose cells know where they came from."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wakeplan.arrays import Ints
from wakeplan.errors import InputError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
#: What pandas calls a first column that has no header.
UNNAMED = "Unnamed: 0"

#: A test of whether a reader has any use for the column with a given header.
Wanted = Callable[[str], bool]

#: Terminal colour codes, control characters and zero-width spaces.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f\u200b]")
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """A header in lower case, without its brackets and with `_` between words."""
    words = unicodedata.normalize("NFKC", without_brackets(header)).casefold()
    return "_".join(re.findall(r"[^\W_]+(?:\.\d+)?", words))


def without_brackets(header: str) -> str:
    return _BRACKETED.sub(" ", header[:200])


def same_header(header: str, chosen: str) -> bool:
    return header.casefold() == chosen.casefold() or header_key(header) == header_key(chosen) != ""


def any_header(header: str) -> bool:
    """Accept every header, for a reader that wants all of a table's columns."""
    return True


def named(*names: str) -> Wanted:
    """Make a test of whether a header spells one of `names`, in any case and spacing."""
    spellings = {name.replace("_", "") for name in names}
    return lambda header: header_key(header).replace("_", "") in spellings


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    cells: NDArray[Any]
    #: The column's unit, as a row of units or the file's metadata states it.
    stated_unit: str = ""
    #: The column's description, from the lines above the table or the attributes; and its CF name.
    legend: str = ""
    standard_name: str = ""
    #: The NetCDF or GRIB variable that the column comes from, and its coordinate's height.
    variable: str = ""
    height_m: float | None = None
    #: The true bearing of the y axis of a wind component's grid; NaN if that is not known.
    grid_north_deg: float = 0

    @property
    def remarks(self) -> list[str]:
        """The texts that may give the column's unit, height or zone.

        They are its stated unit and whatever its header has in brackets.
        """
        unit = [without_brackets(self.stated_unit), *_BRACKETED.findall(self.stated_unit)]
        return [text.strip() for text in (*unit, *_BRACKETED.findall(self.header)) if text.strip()]

    def texts(self) -> list[str]:
        return [_as_text(cell) for cell in self.cells]


@dataclass(frozen=True, eq=False)
class Table:
    source: str
    #: The wanted columns.
    columns: list[Column]
    headers: list[str]
    #: Each row's number in the file.
    lines: Ints
    line_word: str = "line"
    title_lines: list[str] = field(default_factory=list)
    separator: str = ""
    #: The clauses of the title lines that are not about one named column.
    clauses: list[str] = field(default_factory=list)
    #: A function that reads the file again for other columns, which are seldom needed.
    with_columns: "Callable[[Wanted], Table] | None" = None
    #: The headers of the columns by which the study's `where` picked the rows.
    picked_by: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int | np.integer[Any]) -> str:
        """Where a row is, for messages: the file, and the number of its line or row."""
        return f"{self.source}, {self.line_word} {self.lines[row]}"

    def find(self, *names: str) -> Column | None:
        """The column with the first of `names` that the table has."""
        for name in names:
            found = [column for column in self.columns if named(name)(column.header)]
            if len(found) > 1:
                raise InputError(
                    f'{self.source}: {len(found)} columns are called "{found[0].header}". Keep one'
                )
            if found:
                return found[0]
        return None

    def require(self, *names: str) -> Column:
        column = self.find(*names)
        if column is None:
            raise InputError(
                f'{self.source}: no column "{names[0]}" among {self.listed_headers}. Add it, or '
                "rename the one that holds it"
            )
        return column

    def rows(self, keep: NDArray[Any]) -> "Table":
        columns = [replace(column, cells=column.cells[keep]) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[keep])

    def any_columns(self, wanted: Wanted) -> list[Column]:
        """Read the `wanted` columns in this table's rows, even those that its reader skipped."""
        if self.with_columns is None:
            return [column for column in self.columns if wanted(column.header)]
        whole = self.with_columns(wanted)
        return whole.rows(whole.lines.searchsorted(self.lines)).columns

    def headers_beside(self, used: Iterable[Column | None]) -> list[str]:
        """The headers of the file's unused columns: neither `used`, nor read for a `where`."""
        names = {name for each in used if each for name in (each.header, each.variable)}
        names.update(["", *self.picked_by])
        return [header for header in dict.fromkeys(self.headers) if header not in names]

    @cached_property
    def listed_headers(self) -> str:
        return quoted(header[:40] for header in self.headers[:20] if header) or "none"


def table_from(with_columns: Callable[[Wanted], Table], wanted: Wanted) -> Table:
    """Read a table's `wanted` columns, keeping `with_columns` to read the others on demand."""
    return replace(with_columns(wanted), with_columns=cache(with_columns))


def named_column(table: Table, header: str | None, key: str) -> Column | None:
    """The column whose header the study gives under `key`, if the table has it."""
    exact = [column for column in table.columns if column.header == header]
    alike = exact or [c for c in table.columns if header and same_header(c.header, header)]
    if len(alike) > 1:
        raise InputError(
            f'{table.source}: "{header}" in {key} fits '
            f"{quoted(column.header for column in alike)}. Give one header in full, or rename one"
        )
    return alike[0] if alike else None


def quoted(texts: Iterable[str]) -> str:
    return ", ".join(f'"{text}"' for text in texts)


def frame_table(frame: pd.DataFrame, source: str, wanted: Wanted) -> Table:
    """A DataFrame as a table. An index of times, or one with a name, counts as a column."""
    refuse_too_large(source, *frame.shape)
    series = [(str(name), frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        is_time = isinstance(values, pd.DatetimeIndex)
        header = "time" if is_time and not wanted(str(name)) else name
        if header is not None and header not in frame.columns:
            series.insert(0, (str(header), values.to_series()))
    units = frame.attrs.get("units", {})

    def with_columns(wanted: Wanted) -> Table:
        columns = [
            Column(header, cells_of(values), str(units.get(header, "")))
            for header, values in series
            if wanted(header)
        ]
        headers = [header for header, _ in series]
        return Table(source, columns, headers, np.arange(1, len(frame) + 1), "row")

    return table_from(with_columns, wanted)


def refuse_too_large(source: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise InputError(
            f"{source}: {rows:,} rows by {columns:,} columns is past the limit of {MAX_ROWS:,} by "
            f"{MAX_COLUMNS:,}. Split the file, or remove what is not needed"
        )


def cells_of(values: pd.Series) -> NDArray[Any]:
    if values.dtype.kind in "iuf":
        return values.to_numpy(dtype=float, na_value=np.nan)
    if values.dtype.kind == "M" and values.dt.tz is None:
        return values.to_numpy(dtype="datetime64[us]")
    return values.astype(object).where(values.notna(), "").to_numpy()


def _as_text(cell: Any) -> str:
    if isinstance(cell, float):  # a spreadsheet holds turbine 7 as 7.0
        return "" if np.isnan(cell) else f"{cell:.15g}"
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", str(cell))).strip()
    if text.startswith('="') and text.endswith('"'):  # how exports keep leading zeros
        return text[2:-1]
    return text[1:] if re.match(r"'[-=+@\d]", text) else text
