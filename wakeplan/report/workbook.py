"""Tables as an Excel workbook: real dates and numbers, and text that stays text."""

import io
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from wakeplan.report.layout import Page
from wakeplan.report.overview import add_overview
from wakeplan.report.sheet_rows import with_rows
from wakeplan.results.base import Findings

EXCEL_ROWS = 1_048_575
#: A longer table of visits or stops is left out: writing it would take longer than computing it.
MOST_TIMED_ROWS = 20_000


def write_workbook(page: Page, result: Findings, path: Path) -> None:
    tables, run = result.tables, result.run
    notes = [(kind[:-1], text) for kind in ("warnings", "assumptions") for text in run[kind]]
    is_timed = ("visits", "stops", *["schedule"] * ("work" in tables))
    for name in (name for name in is_timed if len(tables.get(name, ())) > MOST_TIMED_ROWS):
        notes.append(("left out", f"{name} has {len(tables.pop(name)):,} rows; see {name}.csv"))
    notes += [
        ("cut short", f"{name} has more rows than Excel holds; see {name}.csv")
        for name, table in tables.items()
        if len(table) > EXCEL_ROWS
    ]
    about = pd.DataFrame([("study", run["study"]["name"]), *notes], columns=["kind", "note"])
    # Built in memory, so that a full disk fails in one place and with its own error.
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"nan_inf_to_errors": True, "in_memory": True}) as book:
        if sections := [each for each in page.sections(result) if each.in_overview]:
            add_overview(book, run["study"]["name"], page.answer(result), sections)
        shown = {name: table[:EXCEL_ROWS] for name, table in (tables | {"notes": about}).items()}
        bodies = {_add_sheet(book, name, table): table for name, table in shown.items()}
    path.write_bytes(with_rows(content, bodies))


def _add_sheet(book: Any, name: str, table: pd.DataFrame) -> int:
    """Add a table's sheet with its header and formats but no data. Returns its number, from 1."""
    sheet = book.add_worksheet(name)
    header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF2F6"})
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    for at, (label, column) in enumerate(table.items()):
        pattern, width = _format_of(column)
        style = book.add_format({"num_format": pattern}) if pattern else None
        sheet.set_column(at, at, min(max(len(str(label)) + 3, width), 100), style)
        sheet.write_string(0, at, str(label), header)
    return len(book.worksheets())


def _format_of(column: pd.Series) -> tuple[str, int]:
    """A column's Excel number format, and its width in characters."""
    if column.dtype.kind == "M":
        has_times = (column.dropna() != column.dropna().dt.normalize()).any()
        return "yyyy-mm-dd hh:mm" if has_times else "yyyy-mm-dd", 17
    if column.dtype.kind == "f":
        return "#,##0.0" if column.abs().max() >= 100 else "0.000", 13
    if column.dtype.kind in "biu":
        return "", 8 if column.dtype.kind == "b" else 13
    return "", max((len(str(each)) for each in column.dropna().unique()), default=0) + 2
