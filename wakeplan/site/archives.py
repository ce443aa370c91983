"""Zip and gzip files, unpacked in memory within a size limit."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath

from wakeplan.errors import InputError
from wakeplan.files import MB

ZIP = b"PK\x03\x04"
GZIP = b"\x1f\x8b"
MAX_MEMBERS = 1000
#: What the standard library raises on a damaged or encrypted archive.
ARCHIVE_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)
#: The endings of files that come with the data in an archive, but are not data themselves.
_NOT_DATA = (".md", ".pdf", ".png", ".jpg", ".html", ".xml")


def is_workbook(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())


def unpacked(data: bytes, source: str, limit_bytes: int) -> list[tuple[str, bytes]]:
    """Unpack `data` into the name and the bytes of each data file that it holds.

    A workbook, or a file that is not an archive, comes back as the only entry.
    """
    try:
        if data.startswith(GZIP):
            content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit_bytes + 1)
            _refuse_past_limit(source, len(content), 1, limit_bytes)
            files = [(source, content)]
        elif data.startswith(ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = archive.infolist()
                size = sum(member.file_size for member in members)
                _refuse_past_limit(source, size, len(members), limit_bytes)
                if is_workbook(data):
                    return [(source, data)]
                names = sorted(filter(_is_data, archive.namelist()))
                files = [(f"{source}/{name}", archive.read(name)) for name in names]
        else:
            return [(source, data)]
    except InputError:
        raise
    except ARCHIVE_DAMAGE as error:
        raise InputError(
            f"{source}: the archive can't be read ({error}). Download it again"
        ) from None
    if not files or any(content.startswith((ZIP, GZIP)) for _, content in files):
        raise InputError(f"{source}: the archive holds no plain data file. Unpack it and name one")
    return files


def _is_data(name: str) -> bool:
    path = PurePosixPath(name.lower())
    beside_data = path.name.startswith((".", "readme", "licen")) or path.suffix in _NOT_DATA
    return not (name.endswith("/") or beside_data or "__macosx" in path.parts)


def _refuse_past_limit(source: str, size: int, members: int, limit_bytes: int) -> None:
    if size > limit_bytes or members > MAX_MEMBERS:
        raise InputError(
            f"{source}: unpacked, this is past the limit of {limit_bytes / MB:,.0f} MB in "
            f"{MAX_MEMBERS:,} files. Unpack it and name the files that are needed"
        )
