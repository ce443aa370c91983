"""What a report is made of. The modules in `pages` say what goes in each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import pandas as pd

#: The most rows that a page shows of one table. A longer table is cut, with a note.
MOST_ROWS = 200
#: The format of a figure with no decimals.
WHOLE = "{:z,.0f}"


@dataclass(frozen=True)
class Grid:
    """A table for the page. Each column is a header and, for figures, a format."""

    frame: pd.DataFrame
    columns: Mapping[str, tuple[str, str]]
    #: The name of the CSV file that holds the whole table.
    name: str = ""
    highlight: str | None = None
    #: The column that a workbook's overview draws as a chart.
    chart: str | None = None

    @property
    def rows(self) -> list[list[tuple[str, str, bool]]]:
        """Each cell's column, text, and whether it is a figure."""
        return [
            [
                (key, _cell(row[key], pattern), bool(pattern))
                for key, (_, pattern) in self.columns.items()
            ]
            for row in self.frame[:MOST_ROWS].to_dict("records")
        ]


@dataclass(frozen=True)
class Section:
    title: str
    text: str = ""
    #: A function that draws the section's plot on the axes that it is given.
    plot: Any = None
    grid: Grid | None = None
    #: The name of a control in report.js. `data` makes the data for that control.
    widget: str = ""
    data: Callable[[], dict[str, Any]] = dict
    #: A vessel's day sheet, which prints on a page of its own.
    sheet: Any = None
    #: A plan's drawings: a `FarmMap`, and `Chart`s of its weather.
    map: Any = None
    charts: Sequence[Any] = ()
    is_wide: bool = False
    #: Whether the section's table is also shown on the workbook's first sheet.
    in_overview: bool = False


class Page(Protocol):
    def answer(self, result: Any) -> list[str]:
        """The sentences that open the report."""

    def sections(self, result: Any) -> Iterator[Section]: ...


def _cell(value: Any, pattern: str) -> str:
    if pd.isna(value):
        return "\u2013"
    return (
        f"{value:%Y-%m-%d}" if isinstance(value, pd.Timestamp) else (pattern or "{}").format(value)
    )
