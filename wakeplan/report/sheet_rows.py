"""A workbook's rows of data, written into its sheets as XML (ECMA-376, 18.3).

XlsxWriter makes the rest of the workbook. It needs a call for each cell, so it would write the rows
eight times slower.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_rowcol_to_cell

EXCEL_EPOCH = np.datetime64("1899-12-30")
LONGEST_TEXT = 32_767
ROWS_AT_ONCE = 20_000
_COLUMN_STYLE = re.compile(r'<col min="(\d+)" max="(\d+)"[^>]*? style="(\d+)"')
#: The characters to encode: those that XML can't hold, and an underscore that Excel would take for
#: the start of a code such as _x000B_.
_CODED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def with_rows(workbook: io.BytesIO, tables: dict[int, pd.DataFrame]) -> bytes:
    """The workbook's bytes with each table's rows added. `tables` are keyed by sheet number."""
    by_file = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}
    content = io.BytesIO()
    with (
        zipfile.ZipFile(workbook) as empty,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as full,
    ):
        for name in empty.namelist():
            with full.open(name, "w") as file:
                text = empty.read(name).decode()
                for part in _filled(text, by_file[name]) if name in by_file else [text]:
                    file.write(part.encode())
    return content.getvalue()


def _filled(sheet: str, table: pd.DataFrame) -> Iterator[str]:
    corner = xl_rowcol_to_cell(len(table), len(table.columns) - 1)
    sheet = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', sheet, count=1)
    head, end, tail = sheet.partition("</sheetData>")
    styles = {
        column: f' s="{style}"'
        for first, last, style in _COLUMN_STYLE.findall(head)
        for column in range(int(first) - 1, int(last))
    }
    yield head
    for start in range(0, len(table), ROWS_AT_ONCE):
        rows = table[start : start + ROWS_AT_ONCE]
        starts = [f'<row r="{number}">' for number in range(start + 2, start + 2 + len(rows))]
        cells = [_cells(column, styles.get(at, "")) for at, (_, column) in enumerate(rows.items())]
        ends = np.full(len(rows), "</row>", object)
        yield "".join(np.column_stack([np.array(starts, object), *cells, ends]).ravel().tolist())
    yield end + tail


def _cells(column: pd.Series, style: str) -> np.ndarray:
    kind = column.dtype.kind
    if kind == "M":
        column = pd.Series((column.to_numpy() - EXCEL_EPOCH) / np.timedelta64(1, "D"))
    codes, distinct = pd.factorize(column.round(6) if kind == "f" else column)
    if kind == "b":
        cells = [f'<c t="b"><v>{int(each)}</v></c>' for each in distinct]
    elif kind in "Miuf":
        cells = [f"<c{style}><v>{each}</v></c>" for each in distinct.tolist()]
        for at in np.flatnonzero(np.isinf(distinct.to_numpy(float))):
            cells[at] = '<c t="e"><v>#DIV/0!</v></c>'
    else:
        cells = [_text_cell(str(each)) for each in distinct]
    return np.array([*cells, "<c/>"], object)[codes]


def _text_cell(text: str) -> str:
    coded = _CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text[:LONGEST_TEXT]))
    spaces = ' xml:space="preserve"' * (text != text.strip())
    return f'<c t="inlineStr"><is><t{spaces}>{coded}</t></is></c>' if text else "<c/>"
