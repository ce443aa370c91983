"""Text files in the encodings that people save them in."""

from pathlib import Path

from charset_normalizer import from_bytes

from wakeplan.errors import InputError
from wakeplan.files import require_file
from wakeplan.site.other_formats import HEAD_LENGTH, refuse_other_format

#: The encodings to detect. Windows-1252 is not among them: the library would prefer it for some
#: valid UTF-8, and it refuses the five bytes that Windows leaves unassigned.
UNICODE = ["utf_8", "utf_16", "utf_32"]
#: UTF-16 without a byte order mark. A few bytes of any text also read well in these encodings, so
#: they are tried only if the data has a zero byte.
WITHOUT_MARK = ["utf_16_le", "utf_16_be"]


def read_text(path: Path, limit_bytes: int) -> str:
    require_file(path, limit_bytes)
    return decode(path.read_bytes(), str(path))


def decode(data: bytes, source: str) -> str:
    """Decode `data` as Unicode, or else as Windows-1252, with each line ending in a line feed."""
    encodings = UNICODE + WITHOUT_MARK if b"\0" in data else UNICODE
    match = from_bytes(data, steps=1, chunk_size=64, threshold=0.01, cp_isolation=encodings).best()
    text = str(match) if match else data.decode("cp1252", errors="replace")
    if "\0" in text:
        refuse_other_format(data[:HEAD_LENGTH].decode("latin-1"), source)
        raise InputError(f"{source}: this is not a text file, or it is damaged. Save it again")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").rstrip("\x1a")
