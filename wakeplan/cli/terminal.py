"""Progress, warnings and errors, all on stderr."""

import functools
import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress

import typer

from wakeplan import progress
from wakeplan.errors import EngineMismatchError, InputError
from wakeplan.notes import log, printable


@contextmanager
def telling_of_system_faults() -> Iterator[None]:
    """End the command without a traceback on a system error, such as a full disk or closed pipe."""
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            with suppress(OSError):
                place = f"{error.filename}: " if error.filename else ""
                told = f"Error: {place}{error.strerror or error}. Check the disk's free space"
                print(printable(told), file=sys.stderr, flush=True)
        for descriptor in (1, 2):  # or Python would fail again as it flushes them on leaving
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        sys.exit(1)


def as_command(function: Callable[..., None]) -> Callable[..., None]:
    """Wrap `function` to show its progress and notes, and to print errors without a traceback."""

    @functools.wraps(function)
    def command(**options: object) -> None:
        try:
            with _showing_notes(), _showing_progress():
                function(**options)
        except (InputError, EngineMismatchError) as error:
            typer.echo(printable(f"Error: {error}"), err=True)
            raise typer.Exit(2 if isinstance(error, InputError) else 1) from None
        except BrokenExecutor:
            typer.echo(
                "Error: A worker process was ended from outside, as when memory runs out. "
                "Give fewer --jobs",
                err=True,
            )
            raise typer.Exit(2) from None
        except KeyboardInterrupt:
            typer.echo(
                "Interrupted. Any wind directions that were already ranked are kept for the next "
                "run.",
                err=True,
            )
            raise typer.Exit(130) from None

    return command


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        label = "Warning" if record.levelno >= logging.WARNING else "Note"
        print(printable(f"{label}: {record.getMessage()}"), file=sys.stderr)


@contextmanager
def _showing_notes() -> Iterator[None]:
    handler, level = _Notices(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def _showing_progress() -> Iterator[None]:
    display = _Bars() if sys.stderr.isatty() else _Lines()

    def show(label: str, done: int, total: int | None) -> None:
        if total is not None:  # a step of unknown length has no bar, and no end to take it down at
            display(label, done, total)

    token = progress.listener.set(show)
    try:
        yield
    finally:
        progress.listener.reset(token)
        display.close()


class _Bars:
    """Shows progress on a terminal, with a bar for each step that is under way."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, TaskID

        self.bars = Progress(console=Console(stderr=True), transient=True)
        self.tasks: dict[str, TaskID] = {}

    def __call__(self, label: str, done: int, total: int) -> None:
        from rich.markup import escape

        if label not in self.tasks:
            self.bars.start()
            self.tasks[label] = self.bars.add_task(escape(printable(label)), total=total)
        self.bars.update(self.tasks[label], completed=done)
        if done == total:
            self.bars.remove_task(self.tasks.pop(label))
        if not self.tasks:
            self.close()

    def close(self) -> None:
        self.bars.stop()


class _Lines:
    """Shows progress in a log file: a line when a step starts, and one now and then after that."""

    SECONDS_BETWEEN = 10

    def __init__(self) -> None:
        self.started: set[str] = set()
        self.last_line = time.monotonic()

    def __call__(self, label: str, done: int, total: int) -> None:
        if label not in self.started or time.monotonic() > self.last_line + self.SECONDS_BETWEEN:
            self.started.add(label)
            self.last_line = time.monotonic()
            line = f"{label}: {done} of {total}" if done else f"{label} ..."
            typer.echo(printable(line), err=True)

    def close(self) -> None:
        sys.stderr.flush()
