"""Making the desk's plans in a process of their own, so that its pages stay quick meanwhile."""

import multiprocessing
import signal
import tempfile
from collections.abc import Callable
from contextlib import chdir, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NamedTuple

from wakeplan import progress
from wakeplan.api.desk.plan_document import document_of
from wakeplan.api.desk.plan_files import STUDY_FILE, write_plan_files
from wakeplan.api.inputs import Inputs
from wakeplan.api.plan import plan
from wakeplan.errors import InputError
from wakeplan.garbage import collect_garbage_seldom
from wakeplan.notes import log, run_with_notes, warn
from wakeplan.report.plan_parts import next_sailing_in_words
from wakeplan.results.schedule import PlanFindings
from wakeplan.store.database import Database
from wakeplan.store.records import Value
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study

#: Is told, in words, how far a plan has come.
ProgressListener = Callable[[str], None]


class PlanTask(NamedTuple):
    """A plan to make: from the records just after one `event`, and from the time `now` on."""

    database: Path
    event: int
    now: str
    study: Study
    strategy: Strategy
    cache: Path
    cores: int


class FinishedPlan(NamedTuple):
    document: bytes
    headline: str


def make_plan(task: PlanTask, tell: ProgressListener) -> FinishedPlan:
    """Make a plan in this process, whose working folder is changed meanwhile."""

    def tell_step(label: str, done: int, total: int | None) -> None:
        tell(f"{label}: {done:,}" + ("" if total is None else f" of {total:,}"))

    token = progress.listener.set(tell_step)
    try:
        tell("Reading the weather, and learning from its years")
        # Messages then name the files as an export does, and not by a temporary folder.
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            made = run_with_notes(_plan_in_working_folder, task)[0]
    finally:
        progress.listener.reset(token)
    return FinishedPlan(document_of(made), next_sailing_in_words(made, made.plan))


def _plan_in_working_folder(task: PlanTask) -> PlanFindings:
    places = Inputs(task.study).farm.places.names
    with Database(task.database).reading(task.event) as records:
        files = write_plan_files(Path(), records, task.now, task.study, task.strategy, places)
        forecast = records.newest("forecasts", 1)[0].value
    for text in files.warnings:
        warn(text)
    options: dict[str, Any] = files.options
    made = plan(STUDY_FILE, files.forecast, **options, cache=task.cache, jobs=task.cores)
    _put_in_the_desks_terms(made.run, forecast, task.now)
    return made


def _put_in_the_desks_terms(run: dict[str, Any], forecast: Value, now: str) -> None:
    """Give a plan's record the desk's times and names, in place of those of temporary files."""
    run["forecast"] |= {"planned": now, "saved": forecast["added"]}
    for source, file in zip(run["forecast"]["sources"], forecast["files"], strict=False):
        source["name"] = file["name"]
    run["study_files"] = [
        path for path in run["study_files"] if path != str(Path.cwd() / STUDY_FILE)
    ]
    run["inputs"] = {
        path: digest
        for path, digest in run["inputs"].items()
        if not Path(path).is_relative_to(Path.cwd())
    }


class PlanProcess:
    """A process that makes plans one at a time, and keeps the weather that it read between them."""

    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def make_plan(self, task: PlanTask, tell: ProgressListener) -> FinishedPlan:
        if self._running is None or not self._running[0].is_alive():
            tell("Starting the planner")
            context = multiprocessing.get_context("spawn")
            own_end, its_end = context.Pipe()
            process = context.Process(target=_make_plans, args=[its_end], daemon=True)
            process.start()
            its_end.close()
            self._running = process, own_end
        pipe = self._running[1]
        try:
            pipe.send(task)
            while isinstance(answer := pipe.recv(), str):
                tell(answer)
        except (EOFError, OSError):
            self.stop()
            raise InputError(
                "The planner's process was ended from outside, as when memory runs out. Plan again"
            ) from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def stop(self) -> None:
        if running := self._running:
            running[0].kill()
            running[0].join()


def _make_plans(pipe: Connection) -> None:
    """Answer each task with words on its progress, and then with a plan or an error.

    The pipe closes when the desk ends, even by a kill, and that ends this process too.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the desk's to handle
    collect_garbage_seldom()
    with suppress(EOFError, ConnectionError):
        while True:
            task = pipe.recv()
            try:
                pipe.send(make_plan(task, pipe.send))
            except ConnectionError:
                raise
            except Exception as error:
                pipe.send(as_input_error(error))


def as_input_error(error: Exception) -> InputError:
    """Any failure of the desk's background work, as a message for its pages."""
    if isinstance(error, InputError):
        return InputError(str(error))
    if isinstance(error, OSError):
        return InputError(f"{error.strerror or error}. Check the disk's free space")
    log.error("wakeplan failed in the background", exc_info=error)
    return InputError(
        f"wakeplan itself failed ({type(error).__name__}: {error}). Please report this, with a "
        "copy of the desk's database"
    )
