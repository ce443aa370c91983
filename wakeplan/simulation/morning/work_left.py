"""The work that a plan leaves: why each job waits, and the days that it still needs."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from wakeplan.ledger.alerts.due_dates import DaysNeeded
from wakeplan.ledger.jobs_table import JobOutcome, why_no_visit, why_not_yet
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, NO_DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.reasons import hindrance
from wakeplan.planner.shift_access import ShiftAccess

if TYPE_CHECKING:  # Numba is slow to import
    from wakeplan.planner.alternatives import Alternatives


def record_waits(
    outcomes: Mapping[Job, JobOutcome],
    planner: DayPlanner,
    left: Iterable[OpenJob],
    accesses: list[ShiftAccess],
    alternatives: "Alternatives | None",
) -> None:
    """Record in `outcomes` why each job is left open, and why any of them got no visit.

    If `alternatives` are given, each visited job also gets the cost of putting it off.
    """
    if alternatives:
        _record_costs_of_waiting(outcomes, alternatives)
    for order in (each for each in left if not each.job.is_on_hold):
        outcome = outcomes[order.job]
        in_season = [each for each in accesses if planner.may_work_on(each.today, order)]
        last_visit = -NO_DAY if outcome.last_visit is None else outcome.last_visit
        later = [each for each in in_season if each.today.day > last_visit]
        is_in_reach = any(each.is_open(order) for each in later)
        causes = () if is_in_reach else (hindrance(each, order) for each in reversed(later))
        if cause := next(filter(None, causes), ""):
            outcome.why_left = f"It {cause}."
        if outcome.first_visit:
            continue
        opened = [each for each in in_season if order.opens < each.today.midnight + DAY]
        if cause := planner.logistics.missing_resource(order.job):
            outcome.why_not_visited = f"It can never be served: {cause}."
        elif outcome.why_left:
            outcome.why_not_visited = outcome.why_left
        elif in_season and not opened:
            outcome.why_not_visited = why_not_yet(order.opens)
        else:
            days = sorted({each.today.day for each in opened if each.boats_for(order)})
            outcome.why_not_visited = why_no_visit(
                len(opened), len(days), planner.logistics.strategy.go
            )
            if alternatives and days:
                outcome.why_not_visited = (
                    f"It waits: {alternatives.why_waiting([order.job], days)[1]}."
                )


def _record_costs_of_waiting(
    outcomes: Mapping[Job, JobOutcome], alternatives: "Alternatives"
) -> None:
    for job in alternatives.plan.days:
        if not (outcome := outcomes[job]).why_that_day:  # else an earlier season has its next visit
            outcome.cost_of_waiting = max(alternatives.if_put_off(job).extra.total, 0)
            why = alternatives.why_on_its_day(job)
            outcome.why_that_day = f"The next visit's day is chosen because {why}."


def days_needed(
    logistics: Logistics, left: dict[Job, OpenJob], last_planned: int, job: Job
) -> DaysNeeded:
    """The working days that a job needs after `last_planned`, and those left until it is due."""

    def first_day(order: OpenJob) -> int:
        return max(last_planned + 1, order.opens // DAY)

    def days_alone(order: OpenJob) -> int:
        return -(-order.minutes_left // logistics.most_work_a_day(order.job))

    order = left[job]
    first = first_day(order)
    dates = np.arange(first, min(order.deadline + 1, first + 1000)).astype("datetime64[D]")
    # Work that will be late whatever is done need not go before this job.
    rivals = (
        each
        for each in left.values()
        if each.deadline <= order.deadline and not each.job.is_on_hold
        if first_day(each) + days_alone(each) - 1 <= each.deadline
    )
    return DaysNeeded(
        days_alone(order),
        logistics.good_days_for(rivals),
        int(logistics.is_open(dates)[logistics.resources_for(job).vessel_shifts].any(axis=0).sum()),
    )
