"""jobs.csv: every job and every listed order, with what becomes of it and why."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from wakeplan.ledger.ledger import Ledger
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY
from wakeplan.model.people import skills_in_words
from wakeplan.notes import counted
from wakeplan.site.calendar import date_in_words
from wakeplan.work.accounts import BEFORE_ANY_PLAN, Account
from wakeplan.work.kinds import Workload
from wakeplan.work.listed_orders import ClosedOrder

JOB_COLUMNS = [
    "turbine", "work", "is_order", "technicians", "hours", "hours_left_before", "hours_left",
    "not_before", "due", "finished_on", "power_left", "since", "lost_so_far_mwh",
    "lost_to_come_mwh", "status", "reason", "needs", "diagnosis_hours", "lead_days", "max_teams",
    "setup_minutes", "split", "daylight", "after", "cleared_at", "remaining_hours",
    "planned_on", "vessel", "on_time", "cost_of_waiting", "stops",
    "berth", "finish_by", "timeliness",
]  # fmt: skip
#: How a job stands against its due date under a plan. results/columns.yaml defines each word.
Timeliness = Literal[
    "overdue", "cannot-meet", "planned-late", "at-risk", "on-hold", "likely", "met"
]


@dataclass
class JobOutcome:
    """What a plan does with one job. Days are counted from 1970."""

    hours_left_before: float
    hours_left: float
    first_visit: int | None = None
    finished_on: int | None = None
    #: The day of the job's last visit, and the minute at which that visit's work ends.
    last_visit: int | None = None
    last_work_ends: int = 0
    #: A sentence that says why the job gets no visit, if it gets none.
    why_not_visited: str = ""
    #: A sentence that says which of the job's own rules holds up its later visits, if any does.
    why_left: str = ""
    #: The share of its power that the turbine keeps as the plan begins, and since when.
    power_left: float = 1.0
    since: np.datetime64 | None = None
    lost_so_far_mwh: float = np.nan
    lost_to_come_mwh: float = np.nan
    #: When a fault that needs no visit is cleared from shore.
    cleared_at: np.datetime64 | None = None
    #: The vessel of the job's first visit, by name and by its position in the fleet.
    vessel: str = ""
    berth: int | None = None
    #: The job's due date, or the end of its `within_days` if sooner, and how it stands against it.
    finish_by: np.datetime64 | None = None
    timeliness: Timeliness | None = None
    #: The expected cost of postponing the first visit, and a sentence on why its day was chosen.
    cost_of_waiting: float = np.nan
    why_that_day: str = ""


def book_visits(outcomes: Mapping[Job, JobOutcome], ledger: Ledger) -> None:
    """Enter a plan's visits in the outcomes of their jobs."""
    book, vessels = ledger.book, ledger.fleet.strategy.vessel
    for at in np.flatnonzero(book.cleared_at < np.inf):
        outcome = outcomes[job := book.jobs[at].job]
        outcome.cleared_at, outcome.last_work_ends = job.cleared_at, int(book.cleared_at[at])
        outcome.hours_left, outcome.finished_on = 0.0, outcome.last_work_ends // DAY
    visits = np.sort(book.visits[["ends", "job", "day", "berth", "finishes_job"]], order="ends")
    for ends, at, day, berth, finishes in visits.tolist():
        outcome = outcomes[book.jobs[at].job]
        if outcome.berth is None:
            outcome.vessel, outcome.berth = vessels[berth], berth
        outcome.first_visit, outcome.last_visit = outcome.first_visit or day, day
        outcome.finished_on, outcome.last_work_ends = day if finishes else None, round(ends)
        outcome.hours_left = round(book.hours_left[0, at], 12)


def jobs_table(
    outcomes: Mapping[Account, JobOutcome], closed: Sequence[ClosedOrder], workload: Workload
) -> pd.DataFrame:
    """The rows of jobs.csv: routine work, then orders, then orders that are listed as closed."""
    accounts = sorted(outcomes, key=lambda each: each.listed is not None)
    rows = [_row(each, outcomes[each], workload) for each in accounts]
    rows += (_closed_row(each, workload.team) for each in closed)
    times = dict.fromkeys(
        ["not_before", "due", "finished_on", "since", "cleared_at", "planned_on", "finish_by"],
        "datetime64[s]",
    )
    with_blanks = {"on_time": "boolean", "berth": "Int64"}
    return pd.DataFrame(rows, columns=JOB_COLUMNS).astype(times | with_blanks)


def why_no_visit(days_allowed: int, days_in_reach: int, go_rule: str) -> str:
    """A sentence that says why a job gets no visit in the plan.

    The job may be worked on during `days_allowed` of the forecast's days, and a vessel could serve
    it on `days_in_reach` of those.
    """
    if not days_allowed:
        return "The job's season, or the start of routine work in it, is after the forecast ends."
    if not days_in_reach:
        return (
            "No vessel can serve it on any day of the forecast, because of the weather or "
            "a gap in its data, the calendar, or the job's own limits."
        )
    return (
        f"A vessel could serve it on {counted(days_in_reach, 'day')}, but the teams go to other "
        f"work, or the rule ({go_rule}) leaves it for later. Each day's reason says which."
    )


def why_not_yet(opens: int) -> str:
    """A sentence for a job that can't start until the minute `opens`, after the forecast ends."""
    return f"It can't start before {date_in_words(np.datetime64(opens, 'm'))}."


def _row(account: Account, outcome: JobOutcome, workload: Workload) -> dict[str, Any]:
    job, (status, reason) = account.job, _status(account, outcome)
    first_visit, finished_on, listed = outcome.first_visit, outcome.finished_on, account.listed
    return {
        "turbine": workload.farm.places.names[job.turbine],
        "work": job.name,
        "is_order": account.listed is not None,
        "technicians": job.technicians,
        "hours": job.hours,
        "hours_left_before": outcome.hours_left_before,
        "hours_left": outcome.hours_left,
        "not_before": job.not_before,
        "due": due_as_listed(job),
        "finished_on": None if finished_on is None else np.datetime64(finished_on, "D"),
        "power_left": outcome.power_left,
        "since": None if outcome.since == BEFORE_ANY_PLAN else outcome.since,
        "lost_so_far_mwh": outcome.lost_so_far_mwh,
        "lost_to_come_mwh": outcome.lost_to_come_mwh,
        "status": status,
        "reason": f"{reason} {outcome.why_that_day}".strip(),
        "needs": skills_in_words(job.skills),
        "diagnosis_hours": job.diagnosis_minutes / 60,
        "lead_days": job.lead_minutes / DAY,
        "max_teams": job.max_teams,
        "setup_minutes": job.setup_minutes,
        "split": job.may_split,
        "stops": job.stops,
        "daylight": job.needs_daylight,
        "after": job.after or "",
        "cleared_at": listed.cleared_at if listed and account.is_closed else outcome.cleared_at,
        "remaining_hours": np.nan
        if listed is None or listed.remaining_hours is None
        else listed.remaining_hours,
        "planned_on": None if first_visit is None else np.datetime64(first_visit, "D"),
        "vessel": outcome.vessel,
        "on_time": outcome.timeliness and outcome.timeliness in ("likely", "met"),
        "cost_of_waiting": outcome.cost_of_waiting,
        "berth": outcome.berth,
        "finish_by": outcome.finish_by,
        "timeliness": outcome.timeliness or "",
    }


def due_as_listed(job: Job) -> np.datetime64 | None:
    """The due time, or the date alone for a job that is due by the end of a day."""
    if job.due_time is None:
        return job.due
    day = job.due_time.astype("datetime64[D]")
    return day - 1 if day == job.due_time else job.due_time


def _closed_row(order: ClosedOrder, team: int) -> dict[str, Any]:
    return {
        "turbine": order.turbine,
        "work": order.name,
        "is_order": True,
        "technicians": team,
        "hours": order.hours,
        "hours_left_before": 0.0,
        "hours_left": 0.0,
        "power_left": 1.0,
        "status": "closed",
        "reason": f'Its status in the order list is "{order.status.written}".',
        **dict.fromkeys(["needs", "after", "vessel", "timeliness"], ""),
        **{"diagnosis_hours": 0.0, "lead_days": 0.0, "max_teams": 1, "setup_minutes": 0},
        **{"split": True, "daylight": False},
    }


def _status(account: Account, outcome: JobOutcome) -> tuple[str, str]:
    """The job's status and the reason for it."""
    if account.is_closed:
        return "closed", why_closed(account)
    if account.listed and account.job.is_on_hold:
        return "on-hold", f'Its status is "{account.listed.status.written}", so it gets no team.'
    if outcome.cleared_at is not None:
        return (
            "planned",
            f"It is cleared from shore by {outcome.cleared_at.item():%Y-%m-%d %H:%M}.",
        )
    if outcome.first_visit is None:
        return "waiting", outcome.why_not_visited
    first = date_in_words(np.datetime64(outcome.first_visit, "D"))
    if account.is_length_unknown:
        return (
            "planned",
            f"It has used up its hours but is still open, and gets a short visit on {first}.",
        )
    if outcome.finished_on is None:
        return "planned", str.strip(
            f"Its next visit is on {first}, and the forecast ends with {outcome.hours_left:.3g} "
            f"of its hours left. {outcome.why_left}"
        )
    if outcome.finished_on == outcome.first_visit:
        return "planned", f"A visit on {first} finishes it."
    last = date_in_words(np.datetime64(outcome.finished_on, "D"))
    return "planned", f"Its next visit is on {first}, and a visit on {last} finishes it."


def why_closed(account: Account) -> str:
    """A sentence that says why a job counts as closed, though the order list does not close it."""
    if account.is_last_work_planned and account.last_logged is not None:
        day = date_in_words(np.datetime64(account.last_logged, "D"))
        return f"The earlier plan finished it on {day}."
    if account.marked_done is not None:
        return f"The log marks it done on {date_in_words(np.datetime64(account.marked_done, 'D'))}."
    if account.last_logged is None or account.minutes_of_estimate_left > 0:
        return "Its remaining_hours are 0."
    last = date_in_words(np.datetime64(account.last_logged, "D"))
    return f"All {account.job.hours:g} of its hours are in the log, the last of them on {last}."
