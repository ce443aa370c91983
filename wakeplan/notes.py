"""What a run read, assumed or found doubtful, gathered so that every output can say so."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

log = logging.getLogger("wakeplan")


@dataclass
class Notes:
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files_read: list[Path] = field(default_factory=list)


_current: ContextVar[Notes | None] = ContextVar("notes", default=None)


@contextmanager
def taking_notes() -> Iterator[Notes]:
    """Gather the notes of the block. Inside another such block, add to its notes."""
    notes = _current.get() or Notes()
    token = _current.set(notes)
    try:
        yield notes
    finally:
        _current.reset(token)


def assume(text: str) -> None:
    notes = _current.get() or Notes()
    if text not in notes.assumptions:
        notes.assumptions.append(text)


def warn(text: str) -> None:
    notes = _current.get() or Notes()
    if text not in notes.warnings:
        notes.warnings.append(text)
        log.warning(text)


def note_file(path: Path) -> None:
    (_current.get() or Notes()).files_read.append(path.absolute())


def counted(count: int, noun: str) -> str:
    """As in 1 day, or 1,200 days."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
