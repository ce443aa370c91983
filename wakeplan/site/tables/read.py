"""Reading any table file, whose format is recognised by its content."""

import io
import os
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from wakeplan.errors import InputError, missing_extra
from wakeplan.files import MB, require_file
from wakeplan.notes import mention
from wakeplan.site.archives import ZIP, unpacked
from wakeplan.site.tables.delimited import text_table
from wakeplan.site.tables.settings import NO_KEYS, TableSettings
from wakeplan.site.tables.table import Table, Wanted, frame_table, refuse_too_large
from wakeplan.site.tables.where import kept_rows
from wakeplan.site.text import decode

PARQUET = b"PAR1"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
BINARY_TABLES = (PARQUET, OLD_EXCEL, ZIP)
#: The size limit for layouts, curves, task lists and logs.
SMALL_TABLE_BYTES = 20 * MB


TableSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame


def read_any(source: TableSource, wanted: Wanted, name: str, settings: TableSettings) -> Table:
    """Read a table from a file or a DataFrame. Messages call a DataFrame by `name`."""
    if isinstance(source, pd.DataFrame):
        return kept_rows(frame_table(source, name, wanted), settings)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{name}: a {type(source).__name__} was given. Give a path or a DataFrame")
    return read_table(Path(source), wanted, settings)


def read_table(
    path: Path,
    wanted: Wanted,
    settings: TableSettings = NO_KEYS,
    limit_bytes: int = SMALL_TABLE_BYTES,
) -> Table:
    """The table in a file, with the rows that the study keeps."""
    return kept_rows(table_of(*read_one_file(path, limit_bytes), wanted, settings), settings)


def read_one_file(path: Path, limit_bytes: int = SMALL_TABLE_BYTES) -> tuple[bytes, str]:
    """Read a file's bytes, unpacked if it is an archive, and give its name for messages."""
    require_file(path, limit_bytes)
    return only_file(unpacked(path.read_bytes(), str(path), limit_bytes), path)


def only_file(files: list[tuple[str, bytes]], path: Path) -> tuple[bytes, str]:
    """The bytes and the name of the one file that was unpacked from `path`."""
    (source, data), *others = files
    if others:
        raise InputError(f"{path}: this archive holds several files. Unpack it and name one")
    return data, source


def table_of(data: bytes, source: str, wanted: Wanted, settings: TableSettings) -> Table:
    """The table in a file's bytes, with all its rows."""
    if data.startswith((OLD_EXCEL, ZIP)):
        from wakeplan.site.tables.spreadsheet import workbook_table

        return workbook_table(data, source, wanted, settings.sheet, settings.section)
    if settings.sheet:
        mention(f"{source} is not a workbook, so {settings.section}.sheet is not used.")
    if data.startswith(PARQUET):
        return frame_table(_parquet_frame(data, source), source, wanted)
    return text_table(decode(data, source), source, wanted)


def _parquet_frame(data: bytes, source: str) -> pd.DataFrame:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise missing_extra(source, "Parquet", "parquet", "pyarrow") from None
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
