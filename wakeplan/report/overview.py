"""A workbook's first sheet: the report's answer, its main tables with their units, and a chart."""

import math
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from wakeplan.report.layout import Section

NAME = "overview"
#: The widths, in characters, of a column of words, a column of figures and a line of a sentence.
WORDS_WIDTH, FIGURES_WIDTH, LINE_WIDTH = 24, 17, 130
SENTENCE_COLUMNS = 8


def add_overview(book: Any, title: str, answer: list[str], sections: Sequence[Section]) -> None:
    sheet = book.add_worksheet(NAME)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, WORDS_WIDTH)
    sheet.set_column(1, 30, FIGURES_WIDTH)
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 16}))
    row = 1
    for at, sentence in enumerate(answer):
        row = _add_sentence(book, sheet, row, sentence, is_bold=at == 0)
    for section in sections:
        sheet.write_string(
            row + 1, 0, section.title, book.add_format({"bold": True, "font_size": 13})
        )
        row = _add_table(book, sheet, _add_sentence(book, sheet, row + 2, section.text), section)


def _add_sentence(book: Any, sheet: Any, row: int, text: str, is_bold: bool = False) -> int:
    style = book.add_format({"text_wrap": True, "valign": "top", "bold": is_bold})
    sheet.merge_range(row, 0, row, SENTENCE_COLUMNS - 1, "", style)
    sheet.write_string(row, 0, text, style)
    sheet.set_row(row, 15 * math.ceil(len(text) / LINE_WIDTH) + 4)
    return row + 1


def _add_table(book: Any, sheet: Any, top: int, section: Section) -> int:
    """Write a section's table, with any chart below it. Returns the next free row."""
    grid = section.grid
    assert grid is not None
    columns = grid.columns
    for at, (key, (header, pattern)) in enumerate(columns.items()):
        side: dict[str, Any] = (
            {"align": "right"} if pattern else {"align": "left", "indent": int(at > 0)}
        )
        heading = book.add_format(
            {"bold": True, "bottom": 1, "bg_color": "#EEF2F6", "text_wrap": True} | side
        )
        sheet.write_string(top, at, header, heading)
        style = book.add_format({"num_format": _number_format(pattern)} | side)
        for row, value in enumerate(grid.frame[key].tolist(), top + 1):
            if not pattern:
                sheet.write_string(row, at, str(value), style)
            elif pd.notna(value):
                sheet.write_number(row, at, value, style)
    sheet.set_row(top, 46)
    last = top + len(grid.frame)
    if not grid.chart:
        return last + 1
    figures, header = list(columns).index(grid.chart), columns[grid.chart][0]
    labels = next(at for at, (_, pattern) in enumerate(columns.values()) if pattern)
    chart, height = book.add_chart({"type": "bar"}), min(6 + len(grid.frame), 40)
    chart.add_series(
        {
            "name": [NAME, top, figures],
            "categories": [NAME, top + 1, 0, last, labels - 1],
            "values": [NAME, top + 1, figures, last, figures],
            "fill": {"color": "#0072B2"},
            "gap": 60,
        }
    )
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_x_axis(
        {"name": header, "num_format": "#,##0", "min": min(grid.frame[grid.chart].min(), 0)}
    )
    chart.set_y_axis({"reverse": True})
    chart.set_size({"width": 800, "height": 20 * height})
    sheet.insert_chart(last + 2, 0, chart)
    return last + 2 + height


def _number_format(pattern: str) -> str:
    """Excel's form of a pattern such as {:,.1f}, {:.0%} or {:.1f}%."""
    found = re.fullmatch(r"\{:z?,?\.(\d)([f%])\}(%?)", pattern)
    if not found:
        return "General"
    decimals = "." * (found[1] != "0") + "0" * int(found[1])
    return f"#,##0{decimals}" + "%" * (found[2] == "%") + '"%"' * bool(found[3])
