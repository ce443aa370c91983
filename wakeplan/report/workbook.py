"""Tables as an Excel workbook: real dates and numbers, and text that stays text."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from wakeplan.report.layout import Page
from wakeplan.report.overview import add_overview
from wakeplan.results.base import Findings

EXCEL_ROWS = 1_048_575
#: Visits and stops beyond this would take longer to write than to work out.
MOST_TIMED_ROWS = 20_000
EXCEL_EPOCH = np.datetime64("1899-12-30")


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
        for name, table in (tables | {"notes": about}).items():
            _add_sheet(book, name, table[:EXCEL_ROWS])
    path.write_bytes(content.getbuffer())


def _add_sheet(book: Any, name: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF2F6"})
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    for at, (label, column) in enumerate(table.items()):
        present = np.flatnonzero(column.notna())
        write, values, pattern, width = _how_to_write(sheet, column.iloc[present])
        style = book.add_format({"num_format": pattern}) if pattern else None
        sheet.set_column(at, at, min(max(len(str(label)) + 3, width), 100), style)
        sheet.write_string(0, at, str(label), header)
        for row, value in zip((present + 1).tolist(), values, strict=True):
            write(row, at, value, style)


def _how_to_write(sheet: Any, column: pd.Series) -> tuple[Any, list[Any], str, int]:
    """The sheet's method, the values for it, their number format and the column's width."""
    if column.dtype.kind == "M":
        days = (column.to_numpy() - EXCEL_EPOCH) / np.timedelta64(1, "D")
        return (
            sheet.write_number,
            days.tolist(),
            "yyyy-mm-dd hh:mm" if (days % 1).any() else "yyyy-mm-dd",
            17,
        )
    if column.dtype.kind == "b":
        return sheet.write_boolean, column.tolist(), "", 8
    if column.dtype.kind in "iuf":
        pattern = (
            "" if column.dtype.kind != "f" else "#,##0.0" if column.abs().max() >= 100 else "0.000"
        )
        return sheet.write_number, column.round(6).tolist(), pattern, 13
    texts = [str(each) for each in column.tolist()]
    return sheet.write_string, texts, "", max(map(len, texts), default=0) + 2
