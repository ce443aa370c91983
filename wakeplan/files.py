"""Reading within a size limit, and writing whole or not at all."""

import errno
import hashlib
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from wakeplan.errors import InputError
from wakeplan.notes import note_file

MB = 1_000_000


def require_file(path: Path, limit_bytes: int) -> None:
    """Refuse `path` unless it is a readable file, not empty and no larger than `limit_bytes`.

    Every reader passes through here, so this is also where a run's inputs are noted.
    """
    try:
        if not path.exists():
            raise InputError(f"{path}: no such file. Check the name and the folder")
        if not path.is_file():
            raise InputError(f"{path}: this is not a file. Give the name of a file")
        size = path.stat().st_size
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the name and its permissions") from None
    if size == 0:
        raise InputError(f"{path}: the file is empty. Save or download it again")
    if size > limit_bytes:
        raise InputError(
            f"{path}: {size / MB:,.0f} MB is past the limit of {limit_bytes / MB:,.0f} MB for "
            "this kind of file. Check that it is the right one, or cut it down"
        )
    note_file(path)


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextmanager
def writable(place: Path, remedy: str) -> Iterator[None]:
    """Turn a failure to write at `place` into a message with `remedy`."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "Free some space, or choose a place on another disk"
        raise InputError(f"{place}: can't write here ({error.strerror}). {remedy}") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write to, which replaces `path` only if the block succeeds."""
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.draft")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
