"""Reviewing the desk's own history: `wakeplan.review` on its orders and its closed days.

A review can always be made again, so only the last one is kept, and only while the desk runs.
"""

from collections.abc import Callable
from pathlib import Path
from threading import Lock
from typing import NamedTuple

import pandas as pd

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.known_work import LOG_COLUMNS
from wakeplan.api.desk.order_cells import ORDER_COLUMNS
from wakeplan.api.desk.plan_files import keys_for_the_desks_tables
from wakeplan.api.desk.tables import frame_of
from wakeplan.api.desk.worker_process import ProgressListener, telling_of_progress
from wakeplan.api.results import ReviewResult
from wakeplan.api.review import review
from wakeplan.errors import InputError
from wakeplan.notes import run_with_notes
from wakeplan.store.database import Database
from wakeplan.store.records import Records
from wakeplan.study.model import Study


class ReviewTask(NamedTuple):
    database: Path
    study: Study
    strategy: str
    cache: Path
    #: The dates as they were typed; a blank stands for the first or the last closed day.
    start: str
    end: str


ReviewMaker = Callable[[ReviewTask, ProgressListener], ReviewResult]


def make_review(task: ReviewTask, tell: ProgressListener) -> ReviewResult:
    with Database(task.database).reading() as records:
        orders, log = _history(records)
    if not len(log):
        raise InputError("No day with work has been closed yet, so there is nothing to review")
    tell("Reading the weather, and learning from its years")

    def reviewed() -> ReviewResult:
        return review(
            keys_for_the_desks_tables(task.study),
            orders=orders,
            done=log,
            start=task.start or None,
            end=task.end or log["date"].max(),  # work of later days is not in the log yet
            strategy=task.strategy,
            cache=task.cache,
        )

    with telling_of_progress(tell):
        return run_with_notes(reviewed)[0]


def _history(records: Records) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every order, and the log with each order under its present name."""
    orders, entered = records.every("orders"), records.first_set_at("orders")
    rows = (
        value if value.keys() & {"since", "not_before"} else value | {"not_before": entered[key]}
        for key, _, value in orders
    )
    of_order = {
        key: {"work": value["order"]} | ({} if value["status"] == "closed" else {"status": ""})
        for key, _, value in orders
    }
    logged = (row for day in records.every("log") for row in day.value["rows"])
    log = frame_of((row | of_order.get(row.get("order_key"), {}) for row in logged), LOG_COLUMNS)
    return frame_of(rows, [each for each in ORDER_COLUMNS if each != "remaining_hours"]), log


class Reviewing:
    """Makes a review when someone asks for one, and keeps the last."""

    def __init__(self, desk: Desk, make_review: ReviewMaker) -> None:
        self._desk, self._make_review, self._lock = desk, make_review, Lock()
        self._asked: ReviewTask | None = None
        #: How far the review that was asked for has come; empty if none is being made.
        self.progress = ""
        #: The last review that was made, and the reason if the latest request failed.
        self.result: ReviewResult | None = None
        self.failure = ""

    def ask(self, start: str, end: str) -> None:
        site = self._desk.site().require_readable()
        cache = site.inputs.cache_folder.absolute()
        with self._lock:
            if self.progress:
                raise InputError("A review is being made already. Wait for it to finish")
            self.progress, self.failure = "Waiting to start", ""
            self._asked = ReviewTask(
                self._desk.database.path,
                site.study,
                site.strategy.name,
                cache,
                start.strip(),
                end.strip(),
            )

    def review_if_asked(self) -> None:
        with self._lock:
            task, self._asked = self._asked, None
        if task is None:
            return
        try:
            self.result = self._make_review(task, lambda step: setattr(self, "progress", step))
        except Exception as error:
            self.failure = str(as_input_error(error))
        finally:
            self.progress = ""
