"""Recognising files that are not tables, and telling the user how to convert each format."""

import re

from wakeplan.errors import InputError

#: How many of a file's first characters are used to recognise its format.
HEAD_LENGTH = 2000

_SAVE = "Open it in a spreadsheet program, and save it as .xlsx or CSV"
_EXPORT = "Export its table as CSV from the program that wrote it"
_ONLY_WEATHER = "It is read only as weather. Give this table as CSV or .xlsx"
_ONLY_LAYOUT = "It is read only as farm.layout. Give this table as CSV or .xlsx"
_UNPACK = "Unpack it, and name the file inside; zip and gzip need no unpacking"
_TO_POINTS = "Export its turbines as GeoJSON or GeoPackage, with QGIS or ogr2ogr"
#: How each format starts, what it is, and the remedy. The first that fits counts.
_FORMATS = (
    (r"\s*<\?xml.*urn:schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML file", _SAVE),
    (r"(?i)\s*(<[?!][^>]*>\s*)*<(html|head|body|table|meta|style)\b", "an HTML page", _SAVE),
    (r"MIME-Version:", "an HTML page in an archive (MHTML)", _SAVE),
    (r"\s*<.*MarketDocument", "ENTSO-E's XML", "Download the prices as CSV, or use entsoe-py"),
    (r"\s*<.*(opengis\.net/gml|<gpx\b)", "a GML or GPX map", _TO_POINTS),
    (r"\s*<(\?xml|[\w:]+ xmlns)", "XML", _EXPORT),
    (r'\s*(\[\s*)?\{\s*"', "JSON", "Save its records as CSV, as with pandas.json_normalize"),
    (r"%PDF", "a PDF document", _EXPORT),
    (r"CDF[\x01\x02\x05]|\x89HDF", "NetCDF or HDF5", _ONLY_WEATHER),
    (r"GRIB...[\x01\x02]", "GRIB", _ONLY_WEATHER),
    (r"BUFR...[\x02-\x04]", "BUFR", "Convert it to CSV, as with pdbufr"),
    (r"\0\0\x27\x0a", "a shapefile", _ONLY_LAYOUT),
    (r"SQLite format 3.{53}GP", "a GeoPackage", _ONLY_LAYOUT),
    (r"SQLite format 3", "an SQLite database", "Export its table as CSV, as with sqlite3 -csv"),
    (r"\x03.[\x01-\x0c][\x01-\x1f]", "a dBASE table", "Name the .shp beside it, or save it as CSV"),
    (r"AC10\d\d\0|\s*(999\n.*?\n)?\s*0\nSECTION", "a CAD drawing (DWG or DXF)", _TO_POINTS),
    (r"MATLAB \d", "a MATLAB file", "Save its table as CSV, with writetable"),
    (r"DHI_DFS", "a MIKE data file (dfs)", "Convert it to CSV or NetCDF, as with mikeio"),
    (r"ARROW1", "an Arrow (Feather) file", "Save it as Parquet or CSV"),
    (r"\x80[\x02-\x05]", "a Python pickle", "Save its table as Parquet or CSV"),
    (r"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*", "an image", "Give the data as a table"),
    (r"BZh\d1AY", "compressed with bzip2", _UNPACK),
    (
        r"\xfd7zXZ|7z\xbc\xaf|Rar!|\(\xb5/\xfd|.{257}ustar",
        "an xz, 7z, RAR, zstd or tar archive",
        _UNPACK,
    ),
)


def refuse_other_format(head: str, source: str) -> None:
    """Refuse a file that is in a known format other than a table, naming the format and a remedy.

    `head` is the file's first text, or its first bytes decoded as Latin-1.
    """
    for start, what, remedy in _FORMATS:
        if re.match(start, head, re.DOTALL):
            raise InputError(f"{source}: this is {what}. {remedy}")
