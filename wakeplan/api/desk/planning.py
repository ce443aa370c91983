"""Keeping the desk's plan up to date: when a new one is due, and how its making is going."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from threading import Lock
from typing import NamedTuple

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.plan_making import FinishedPlan, PlanTask
from wakeplan.api.desk.plans import ISSUED, issued_plan
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.worker_process import ProgressListener
from wakeplan.store.records import PLAN_INPUTS, Record, Records

PlanMaker = Callable[[PlanTask, ProgressListener], FinishedPlan]


class PlanBasis(NamedTuple):
    """The inputs whose change makes a plan out of date."""

    last_input_event: int
    issued_plan: int | None
    study_fingerprint: str
    strategy: str
    date: str

    @classmethod
    def now(cls, records: Records, site: DeskSite, now: str) -> "PlanBasis":
        changed, issued = records.last_change_in(*PLAN_INPUTS), records.setting(ISSUED)
        return cls(changed, issued, site.fingerprint, site.strategy.name, now[:10])

    def is_met_by(self, plan: Record) -> bool:
        """Whether the stored `plan` is up to date with these inputs."""
        made = plan.value
        return (
            made["event"] >= self.last_input_event
            and self.issued_plan in (plan.key, made["previous"])
            and (made["fingerprint"], made["strategy"]) == (self.study_fingerprint, self.strategy)
            and made["now"] >= self.date
        )


class PlanningStatus(NamedTuple):
    #: The progress, in words, of the plan being made or about to be; empty if there is none.
    progress: str
    #: Why the last plan could not be made; empty if it was, or no new one is needed any more.
    failure: str


class Planning:
    """Makes a new draft whenever the newest plan is out of date, or someone asks for one."""

    def __init__(self, desk: Desk, make_plan: PlanMaker) -> None:
        self._desk, self._make_plan, self._lock = desk, make_plan, Lock()
        self._asked: list[Future[int]] = []
        #: The start time and latest step of the plan being made; None if there is none.
        self._under_way: tuple[float, str] | None = None
        self._failed: tuple[PlanBasis, str] | None = None

    def ask(self) -> "Future[int]":
        """Have a plan made from now. The future gives its number, or the reason why it failed."""
        answer: Future[int] = Future()
        answer.set_running_or_notify_cancel()  # so that an asker who leaves can't cancel it
        with self._lock:
            self._asked.append(answer)
        return answer

    def status(self, records: Records, site: DeskSite, now: str) -> PlanningStatus:
        basis, failed, under_way = PlanBasis.now(records, site, now), self._failed, self._under_way
        progress = "Waiting to start" if self._asked or self._is_due(basis, records) else ""
        if under_way:
            progress = f"{under_way[1]} ({time.monotonic() - under_way[0]:.0f} s)"
        return PlanningStatus(progress, failed[1] if failed and failed[0] == basis else "")

    def plan_if_due(self, now: str | None = None) -> None:
        site, now = self._desk.site(), now or self._desk.now()
        with self._lock, self._desk.reading() as records:
            basis, event = PlanBasis.now(records, site, now), records.last_event()
            if not (self._asked or self._is_due(basis, records)):
                return
            # When the clock is put back in autumn, the issued plan may be from a later time.
            now = max(now, issued.value["now"]) if (issued := issued_plan(records)) else now
            began = time.monotonic()
            self._under_way = began, "Starting"
            askers, self._asked = self._asked, []

        def tell(step: str) -> None:
            self._under_way = began, step

        try:
            number = self._make_and_store(site.require_readable(), basis, event, now, tell)
        except Exception as error:
            refusal = as_input_error(error)
            self._failed, self._under_way = (basis, str(refusal)), None
            for each in askers:
                each.set_exception(refusal)
        else:
            self._failed = self._under_way = None
            for each in askers:
                each.set_result(number)

    def _is_due(self, basis: PlanBasis, records: Records) -> bool:
        """Whether a new plan is needed. A failed one is not retried until something changes."""
        newest, failed = records.latest("plans"), self._failed
        return not (newest and basis.is_met_by(newest)) and not (failed and failed[0] == basis)

    def _make_and_store(
        self, site: DeskSite, basis: PlanBasis, event: int, now: str, tell: ProgressListener
    ) -> int:
        cache, cores = site.inputs.cache_folder.absolute(), site.inputs.cores
        task = PlanTask(
            self._desk.database.path, event, now, site.study, site.strategy, cache, cores
        )
        made = self._make_plan(task, tell)
        with self._desk.writing() as records:
            number = records.next_key("plans")
            value = {
                "document": records.keep_file(made.document),
                "event": event,
                "now": now,
                "previous": basis.issued_plan,
                "fingerprint": basis.study_fingerprint,
                "strategy": basis.strategy,
                "headline": made.headline,
                "order_keys": made.order_keys,
            }
            summary = f"Plan {number} was drafted, from {now} on."
            records.append(summary, {("plans", number): value}, can_be_undone=False)
        return number
