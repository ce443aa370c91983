"""Files that a user uploads, and typed rows, as the readers get them."""

import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from threading import Lock
from typing import NamedTuple, TypeVar

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import Notes, printable, run_with_notes

Read = TypeVar("Read")
#: The most characters of a typed cell, and of the name of a file.
LONGEST_CELL = 200
#: The libraries that read NetCDF and GRIB must not run in two threads at once.
_READING = Lock()


class UploadedFile(NamedTuple):
    #: As the user's computer gave it. It is only ever shown, and never part of a path.
    name: str
    content: bytes

    @property
    def shown_name(self) -> str:
        return printable(re.split(r"[/\\]", self.name)[-1][-LONGEST_CELL:]) or "the file"


def read_uploads(
    read: Callable[[list[Path]], Read], files: Sequence[UploadedFile]
) -> tuple[Read, list[str]]:
    """What `read` makes of the files, and its remarks. Its messages get the files' own names."""
    if not any(each.name or each.content for each in files):
        raise InputError("No file was given. Choose one")
    with _READING, tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"upload-{number}.data" for number in range(len(files))]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(file.content)

        def renamed(text: str) -> str:
            for path, file in zip(paths, files, strict=True):
                text = text.replace(str(path), file.shown_name)
            return text

        return _with_remarks(lambda: read(paths), renamed)


def read_typed(
    read: Callable[[pd.DataFrame], Read], rows: Sequence[Mapping[str, str]]
) -> tuple[Read, list[str]]:
    """What `read` makes of rows that were typed in, and its remarks, which name no table or row."""
    frame = pd.DataFrame(list(rows), dtype=object).fillna("")
    return _with_remarks(
        lambda: read(frame),
        lambda text: re.sub(r"^the \w+(, row \d+)?[:,] | \(the \w+, row \d+\)", "", text),
    )


def typed_cell(column: str, typed: object) -> str:
    """A cell from a form or from JSON as one line of text, as a table would hold it."""
    if isinstance(typed, bool):
        return "yes" if typed else "no"
    if not isinstance(typed, str | int | float | None):
        raise InputError(f"{column}: a list or an object was given. Give text or a number")
    text = " ".join(("" if typed is None else str(typed)).split())
    if len(text) > LONGEST_CELL:
        raise InputError(
            f"{column}: {len(text):,} characters is past the limit of {LONGEST_CELL}. Shorten it"
        )
    if printable(text) != text or re.search("[\ud800-\udfff]", text):
        raise InputError(f"{column}: it holds a character that can't be shown. Type it again")
    return text


def _with_remarks(
    read: Callable[[], Read], reworded: Callable[[str], str]
) -> tuple[Read, list[str]]:
    notes: Notes
    try:
        found, notes = run_with_notes(read)
    except InputError as refusal:
        raise InputError(reworded(str(refusal))) from None
    return found, [reworded(each) for each in (*notes.warnings, *notes.mentioned)]
