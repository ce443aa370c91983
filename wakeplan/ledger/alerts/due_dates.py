"""Alerts on due dates that have been missed, will be missed or are at risk."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wakeplan.ledger.alerts.alert import Alert, is_too_low, percent_down
from wakeplan.ledger.jobs_table import JobOutcome, due_as_listed
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, NO_DAY, minute_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.notes import counted
from wakeplan.site.calendar import date_in_words


class PlannedJob(NamedTuple):
    """A job that is open before a plan, and what the plan makes of it."""

    before: OpenJob
    outcome: JobOutcome
    #: The job's due day, or the end of its `within_days` once the plan has begun it.
    deadline: int
    #: Today's chance that the job is done in time; None if the planner does not estimate one.
    chance: float | None = None
    #: Why the fleet can never serve the job; empty if it can.
    obstacle: str = ""


class DaysNeeded(NamedTuple):
    """The working days that a job still needs after a plan, and those left before its deadline."""

    alone: int
    with_other_due_work: int
    available: int


def due_alerts(
    jobs: Iterable[PlannedJob],
    days_needed: Callable[[Job], DaysNeeded],
    turbines: Sequence[str],
    first_minute: int,
    last_day: int,
    asked: float,
) -> Iterator[Alert]:
    """The alerts on due dates for a plan that runs from `first_minute` to `last_day`.

    `asked` is the required chance of meeting a due date. This also sets `finish_by` and
    `timeliness` in the outcome of each job that has a due date.
    """
    first_day, in_doubt = first_minute // DAY, dict[tuple[str, str], float]()
    for order, outcome, due_day, chance, obstacle in jobs:
        job, turbine, subject = order.job, turbines[order.job.turbine], order.job.label(turbines)
        if obstacle and not job.keeps_season:  # the study's own work is named among the warnings
            yield Alert("cannot-meet", turbine, f"{subject} can never be served: {obstacle}.")
        if due_day == NO_DAY:
            continue
        # An order's own due time holds, unless its `within_days` end sooner.
        is_timed = job.due_time is not None and due_day == order.due
        due_minute = minute_number(job.due_time) if job.due_time and is_timed else None
        outcome.finish_by = due_as_listed(job) if is_timed else np.datetime64(due_day, "D")
        due = date_in_words(outcome.finish_by)
        is_overdue = due_day < first_day if due_minute is None else due_minute <= first_minute
        done_on, done_at = outcome.finished_on, outcome.last_work_ends
        if is_overdue:
            outcome.timeliness = "overdue"
            left = f"has {outcome.hours_left_before:.3g} hours of work left"
            yield Alert("overdue", turbine, f"{subject} was due on {due}, and {left}.")
        elif job.is_on_hold:
            outcome.timeliness = "cannot-meet" if due_day <= last_day else "on-hold"
            if due_day <= last_day:
                yield Alert("cannot-meet", turbine, f"{subject} is due on {due}, but is on hold.")
        elif done_on and (done_on > due_day if due_minute is None else done_at > due_minute):
            outcome.timeliness = "planned-late"
            done = np.datetime64(done_at, "m") if is_timed else np.datetime64(done_on, "D")
            message = (
                f"{subject} is due on {due}, but the plan finishes it on {date_in_words(done)}."
            )
            yield Alert("cannot-meet", turbine, message)
        elif not (done_on or obstacle) and (short := _shortfall(days_needed(job))):
            outcome.timeliness = "cannot-meet"
            message = f"{subject} can't be done by {due}: {short}."
            if job.late_cost_per_day is not None:
                outcome.timeliness = "planned-late"
                message = (
                    f"{subject} is due on {due}, but the plan lets it run late and pays its "
                    "late_cost_per_day."
                )
            yield Alert("cannot-meet", turbine, message)
        else:
            if done_on or obstacle:
                outcome.timeliness = "met" if done_on else "cannot-meet"
            else:
                is_at_risk = chance is not None and is_too_low(chance, asked)
                outcome.timeliness = "at-risk" if is_at_risk else "likely"
            if job.due is not None and chance is not None and outcome.last_visit != first_day:
                in_doubt[job.name, due] = min(chance, in_doubt.get((job.name, due), 1))
    for (work, due), chance in in_doubt.items():
        if is_too_low(chance, asked):
            yield Alert(
                "behind",
                work,
                f"The chance that {work} is done by {due} is {percent_down(chance)}, under the "
                f"{100 * asked:g}% asked for.",
            )


def _shortfall(days: DaysNeeded) -> str:
    """Why a job would be late even if every day after the plan were calm; empty if it would not."""
    if (needed := max(days.alone, days.with_other_due_work)) <= days.available:
        return ""
    who = "it and the other work due by then need" if needed > days.alone else "it needs"
    return (
        f"when the plan ends, {who} {counted(needed, 'more working day')}, with "
        f"{days.available or 'none'} left before the deadline"
    )
