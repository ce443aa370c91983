"""Any table file, told by its content."""

import io
import os
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.files import MB, require_file
from wakeplan.site.archives import ZIP, unpacked
from wakeplan.site.tables.delimited import text_table
from wakeplan.site.tables.table import Table, Wanted, frame_table, refuse_too_large
from wakeplan.site.text import decode

PARQUET = b"PAR1"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
BINARY_TABLES = (PARQUET, OLD_EXCEL, ZIP)
#: Layouts, curves, task lists and logs.
SMALL_TABLE_BYTES = 20 * MB


TableSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame


def read_any(source: TableSource, wanted: Wanted, name: str) -> Table:
    """A file, or a DataFrame that messages call by `name`."""
    if isinstance(source, pd.DataFrame):
        return frame_table(source, name, wanted)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{name}: a {type(source).__name__} was given. Give a path or a DataFrame")
    return read_table(Path(source), wanted)


def read_table(path: Path, wanted: Wanted) -> Table:
    return table_of(*read_one_file(path), wanted)


def read_one_file(path: Path, limit_bytes: int = SMALL_TABLE_BYTES) -> tuple[bytes, str]:
    """Its bytes, unpacked if need be, and its name for messages."""
    require_file(path, limit_bytes)
    (source, data), *others = unpacked(path.read_bytes(), str(path), limit_bytes)
    if others:
        raise InputError(f"{path}: this archive holds several files. Unpack it and name one")
    return data, source


def table_of(
    data: bytes, source: str, wanted: Wanted, sheet: str | None = None, section: str | None = None
) -> Table:
    if data.startswith(PARQUET):
        return frame_table(_parquet_frame(data, source), source, wanted)
    if data.startswith((OLD_EXCEL, ZIP)):
        from wakeplan.site.tables.spreadsheet import workbook_table

        return workbook_table(data, source, wanted, sheet, section)
    return text_table(decode(data, source), source, wanted)


def _parquet_frame(data: bytes, source: str) -> pd.DataFrame:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            f"{source}: reading Parquet needs pyarrow. Run: pip install pyarrow"
        ) from None
    try:
        file = ParquetFile(io.BytesIO(data))
        refuse_too_large(source, file.metadata.num_rows, file.metadata.num_columns)
        return file.read().to_pandas()
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(
            f"{source}: this Parquet file is damaged ({error}). Save it again"
        ) from None
