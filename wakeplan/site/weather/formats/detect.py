"""Choosing the reader by a file's content."""

import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.files import MB, require_file
from wakeplan.site.archives import unpacked
from wakeplan.site.tables.delimited import text_table
from wakeplan.site.tables.read import BINARY_TABLES, table_of
from wakeplan.site.tables.table import frame_table
from wakeplan.site.text import decode
from wakeplan.site.weather.formats import (
    any_table,
    grib,
    json_replies,
    ndbc,
    netcdf,
    nora,
    open_meteo,
)
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import meaning_of

#: The size limits. GRIB's is higher, as it is read one field at a time and other formats whole.
MAX_BYTES, MAX_GRIB_BYTES = 500 * MB, 20_000 * MB
#: The readers of text formats. Each has `recognises(head)` and `sheets(text, source, request)`.
TEXT_FORMATS = (json_replies, open_meteo, ndbc, nora)
#: A header and its CF standard name, as metocean-api writes them above the table.
_LEGEND = re.compile(r"^#\s*(\w+);(\w+);", re.MULTILINE)


def sheets_of(given: Any, request: Request) -> list[Sheet]:
    """The sheets of a path, a DataFrame or an xarray Dataset."""
    if isinstance(given, pd.DataFrame):
        return [any_table.sheet_of(frame_table(given, "the DataFrame", request.wanted), request)]
    if "xarray" in sys.modules and isinstance(given, sys.modules["xarray"].Dataset):
        return netcdf.dataset_sheets(given, "the Dataset", request)
    if not isinstance(given, Path):
        raise InputError(
            f"weather is a {type(given).__name__}. Give a DataFrame or an xarray Dataset"
        )
    require_weather_file(given)
    if _is_grib(given):
        return grib.sheets(given, str(given), request)
    files = unpacked(given.read_bytes(), str(given), MAX_BYTES)
    return [sheet for source, data in files for sheet in _file_sheets(data, source, request)]


def require_weather_file(path: Path) -> None:
    """Refuse a path that is not a readable file, or is past the size limit of its format."""
    require_file(path, MAX_GRIB_BYTES)
    if not _is_grib(path):
        require_file(path, MAX_BYTES)


def _is_grib(path: Path) -> bool:
    with path.open("rb") as stream:
        return bool(grib.SIGNATURE.match(stream.read(200)))


def _file_sheets(data: bytes, source: str, request: Request) -> list[Sheet]:
    if data.startswith(netcdf.SIGNATURES):
        return netcdf.file_sheets(data, source, request)
    if grib.SIGNATURE.match(data):  # from an archive, and cfgrib reads only files
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "unpacked.grib").write_bytes(data)
            return grib.sheets(path, source, request)
    if data.startswith(BINARY_TABLES):
        table = table_of(data, source, request.wanted, request.settings)
        return [any_table.sheet_of(table, request)]
    text = decode(data, source)
    legends = _LEGEND.findall(text[:20_000])
    request = replace(request, described=frozenset(h for h, name in legends if meaning_of(name)))
    for reader in TEXT_FORMATS:
        if reader.recognises(text[:4000]):
            return reader.sheets(text, source, request)
    return [any_table.sheet_of(text_table(text, source, request.wanted), request)]
