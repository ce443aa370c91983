"""A report as one self-contained page. The modules in `pages` say what goes in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

if TYPE_CHECKING:
    from wakeplan.report.results import Result

#: A longer table is cut, and says so.
MOST_ROWS = 200


@dataclass(frozen=True)
class Grid:
    """A table for the page. Each column is a header and, for figures, a format."""

    frame: pd.DataFrame
    columns: Mapping[str, tuple[str, str]]
    #: The CSV file that holds it whole.
    name: str = ""
    highlight: str | None = None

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
    #: Draws on the axes that it is given.
    plot: Any = None
    grid: Grid | None = None
    #: The name of a control in report.js, and its data.
    widget: str = ""
    data: dict[str, Any] = field(default_factory=dict)
    is_wide: bool = False


def write_page(layout: Any, result: "Result", path: Path) -> None:
    from wakeplan.report.plots.style import as_svg

    page = _templates().get_template("report.html")
    text = page.render(
        run=result.run,
        alerts=_alerts(result),
        answer=layout.answer(result),
        sections=layout.sections(result),
        as_svg=as_svg,
        most_rows=MOST_ROWS,
    )
    path.write_text(text, encoding="utf-8")


def notebook_view(answer: list[str], result: "Result") -> str:
    name, table = next(iter(result.tables.items()))
    shown = table.to_html(
        max_rows=30, max_cols=9, index=False, border=0, na_rep="-", float_format="{:,.2f}".format
    )
    return (
        _templates()
        .get_template("notebook.html")
        .render(
            run=result.run,
            alerts=_alerts(result),
            answer=answer,
            name=name,
            table=shown,
            tables=result.tables,
        )
    )


def _alerts(result: "Result") -> list[dict[str, str]]:
    return result.tables.get("alerts", pd.DataFrame()).to_dict("records")


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("wakeplan.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )


def _cell(value: Any, pattern: str) -> str:
    if pd.isna(value):
        return "\u2013"
    return (
        f"{value:%Y-%m-%d}" if isinstance(value, pd.Timestamp) else (pattern or "{}").format(value)
    )
