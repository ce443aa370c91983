"""What a run read, assumed or found doubtful, gathered so that every output can say so."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from wakeplan.errors import InputError

Result = TypeVar("Result")
log = logging.getLogger("wakeplan")
#: Characters that a terminal would act on: control characters, and those that reorder text.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


@dataclass
class Notes:
    assumptions: list[str] = field(default_factory=list)
    #: The assumptions that are also shown on the terminal.
    mentioned: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files_read: list[Path] = field(default_factory=list)
    #: The credits that the data's licences ask for, each with its link.
    credits: dict[str, str] = field(default_factory=dict)
    is_quiet: bool = False

    def pass_on(self) -> None:
        """Add these notes to those of the current run."""
        for text in self.assumptions:
            (mention if text in self.mentioned else assume)(text)
        for text in self.warnings:
            warn(text)
        for path in self.files_read:
            note_file(path)
        for text, link in self.credits.items():
            credit(text, link)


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


def run_with_notes(task: Callable[..., Result], *arguments: object) -> tuple[Result, Notes]:
    """Run `task(*arguments)`, and return its result and its notes without showing the notes."""
    notes = Notes(is_quiet=True)
    token = _current.set(notes)
    try:
        return task(*arguments), notes
    except InputError as refusal:  # a warning may hold its cause
        doubts = f". Also: {notes.warnings[-1]}" if notes.warnings else ""
        refusal.args = (f"{refusal}{doubts}",)
        raise
    finally:
        _current.reset(token)


def assume(text: str) -> None:
    """Note an assumption, for run.json and the report."""
    notes = _current.get() or Notes()
    if text not in notes.assumptions:
        notes.assumptions.append(text)


def mention(text: str) -> None:
    """Note an assumption, and show it on the terminal too."""
    notes = _current.get() or Notes()
    assume(text)
    if text not in notes.mentioned:
        notes.mentioned.append(text)
        if not notes.is_quiet:
            log.info(printable(text))


def warn(text: str) -> None:
    notes = _current.get() or Notes()
    if text not in notes.warnings:
        notes.warnings.append(text)
        if not notes.is_quiet:
            log.warning(printable(text))


def credit(text: str, link: str) -> None:
    """Note whose data were used, for the terminal and for every page that shows them."""
    (_current.get() or Notes()).credits[text] = link
    mention(f"{text}: {link}")


def has_warned(text: str) -> bool:
    return text in (_current.get() or Notes()).warnings


def note_file(path: Path) -> None:
    (_current.get() or Notes()).files_read.append(path.absolute())


def printable(text: str) -> str:
    """`text` with its control characters spelled out, since users' names may hold them."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def some_of(items: Sequence[str], most: int = 10, between: str = ", ") -> str:
    """The first items of a list, and how many more there are: T1, T2 and 8 more."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return between.join(items[:most]) + more


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 day" or "1,200 days"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def cost_with_unit(cost: float, currency: str | None) -> str:
    """A cost as text with its unit: the currency, or MWh if `currency` is None."""
    return f"{cost:,.0f} {currency}" if currency else f"{cost:,.1f} MWh"
