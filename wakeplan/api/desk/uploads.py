"""Files that a user uploads, as the readers get them."""

import re
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from threading import Lock
from typing import NamedTuple, TypeVar

from wakeplan.errors import InputError
from wakeplan.notes import printable, run_with_notes

Read = TypeVar("Read")
#: The most characters of a file's name that are shown.
LONGEST_NAME = 200
#: Held while reading, since the NetCDF and GRIB libraries must not run in two threads at once.
_READING = Lock()


class UploadedFile(NamedTuple):
    #: The file's name on the user's computer. It is only shown, and never used in a path.
    name: str
    content: bytes

    @property
    def shown_name(self) -> str:
        return printable(re.split(r"[/\\]", self.name)[-1][-LONGEST_NAME:]) or "the file"


def read_uploads(
    read: Callable[[list[Path]], Read], files: Sequence[UploadedFile]
) -> tuple[Read, list[str]]:
    """Run the reader `read` on uploaded files, and return its result and its remarks.

    Messages name the files as the user did, and not by their temporary paths.
    """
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

        return read_with_remarks(lambda: read(paths), renamed)


def read_with_remarks(
    read: Callable[[], Read], reworded: Callable[[str], str]
) -> tuple[Read, list[str]]:
    """Run `read`, and return its result and its warnings and notes.

    `reworded` is applied to each of those, and to the message of any `InputError`.
    """
    try:
        found, notes = run_with_notes(read)
    except InputError as refusal:
        raise InputError(reworded(str(refusal))) from None
    return found, [reworded(each) for each in (*notes.warnings, *notes.mentioned)]
