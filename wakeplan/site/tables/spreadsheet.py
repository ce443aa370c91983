"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from wakeplan.errors import InputError, nearest_hint
from wakeplan.site.archives import ARCHIVE_DAMAGE
from wakeplan.site.tables.header import HEAD_ROWS, data_rows, find_header, with_index_named
from wakeplan.site.tables.table import Column, Table, Wanted, quoted, refuse_too_large, table_from

MAX_CELLS = 30_000_000


def workbook_table(
    data: bytes, source: str, wanted: Wanted, sheet: str | None, section: str
) -> Table:
    """The table on `sheet`, or else on the one sheet that has the most wanted headers.

    `section` is the part of the study that can name a sheet, if any can.
    """
    try:
        _refuse_huge_sheets(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if sheet is not None and sheet not in book.sheet_names:
            raise InputError(
                f'{source}: no sheet "{sheet}". {nearest_hint(sheet, book.sheet_names)}'
            )
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in ([sheet] if sheet else book.sheet_names)
        }
    except InputError:
        raise
    except (CalamineError, *ARCHIVE_DAMAGE) as error:
        raise InputError(
            f"{source}: this workbook can't be read ({error}). Save it again, without a password"
        ) from None

    heads = {
        name: [[str(cell).strip() for cell in row] for row in rows[:HEAD_ROWS]] or [[]]
        for name, rows in sheets.items()
    }
    found = {name: find_header(head, wanted) for name, head in heads.items()}
    best = max((score for _, score in found.values()), default=0)
    name, *rivals = [name for name, (_, score) in found.items() if score == best]
    if rivals and best:
        raise InputError(
            f"{source}: sheets {quoted([name, *rivals])} each hold such a table. Keep one"
            + (f", or name it in {section}.sheet" if section else "")
        )
    at, _ = found[name]
    headers, body = heads[name][at], sheets[name][at + 1 :]
    headers = with_index_named(headers, [row[0] for row in body[:4]])
    refuse_too_large(source, len(body), len(headers))
    titles = [",".join(row) for row in heads[name][:at]]

    def with_columns(wanted: Wanted) -> Table:
        columns = [
            Column(header, np.array([row[place] for row in body], dtype=object))
            for place, header in enumerate(headers)
            if wanted(header)
        ]
        return Table(source, columns, headers, np.arange(len(body)) + at + 2, "row", titles)

    return data_rows(table_from(with_columns, wanted), wanted)


def _refuse_huge_sheets(data: bytes, source: str) -> None:
    """Raise an `InputError` if a workbook has a sheet whose used area is over `MAX_CELLS` cells.

    One stray cell in a far corner would have every cell before it held in memory.
    """
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            with archive.open(name) as part:
                extent = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', part.read(2000))
            if extent:
                columns = sum((code - 64) * 26**at for at, code in enumerate(extent[1][::-1]))
                if columns * int(extent[2]) > MAX_CELLS:
                    raise InputError(
                        f"{source}: a sheet reaches cell {(extent[1] + extent[2]).decode()}, past "
                        f"the limit of {MAX_CELLS:,} cells. Delete the unused rows and columns"
                    )
