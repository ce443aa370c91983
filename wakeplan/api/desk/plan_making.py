"""Making one of the desk's plans, by running `wakeplan.plan` on files written from its records."""

import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any, NamedTuple

from wakeplan.api.desk.clock import time_as_text
from wakeplan.api.desk.order_cells import order_worked_on
from wakeplan.api.desk.plan_document import document_of
from wakeplan.api.desk.plan_files import STUDY_FILE, write_plan_files
from wakeplan.api.desk.plans import earlier_and_own_rows
from wakeplan.api.desk.worker_process import ProgressListener, telling_of_progress
from wakeplan.api.inputs import Inputs
from wakeplan.api.plan import plan
from wakeplan.notes import run_with_notes, warn
from wakeplan.report.plan_parts import next_sailing_in_words
from wakeplan.results.schedule import PlanFindings
from wakeplan.store.database import Database
from wakeplan.store.records import Record, Value
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study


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
    order_keys: list[int | None]


def make_plan(task: PlanTask, tell: ProgressListener) -> FinishedPlan:
    """Make a plan in this process, whose working folder is changed meanwhile."""
    tell("Reading the weather, and learning from its years")
    # Messages then name the files as an export does, and not by a temporary folder.
    with telling_of_progress(tell), tempfile.TemporaryDirectory() as folder, chdir(folder):
        made = run_with_notes(_plan_in_working_folder, task)[0]
    with Database(task.database).reading(task.event) as records:
        order_keys = _order_keys(made, records.unclosed_orders())
    return FinishedPlan(document_of(made), next_sailing_in_words(made, made.plan), order_keys)


def _order_keys(made: PlanFindings, orders: list[Record]) -> list[int | None]:
    """The key of each visit's order, which still identifies the order after it is renamed.

    If several orders on a turbine share a name, the oldest one already raised is visited first.
    """
    waiting = sorted(orders, key=lambda each: each.value.get("since", ""))
    keys = []
    for visit in earlier_and_own_rows(made, "visits"):
        order = order_worked_on(waiting, visit.work, visit.turbine, time_as_text(visit.pick_up))
        keys.append(order.key if order else None)
        if order and visit.status:
            waiting.remove(order)
    return keys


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
