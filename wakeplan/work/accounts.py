"""Each job that a plan must account for, and what the order list and the log have left of it.

Days and minutes are counted from 1970.
"""

import math
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, NO_DAY, day_number, whole_minutes
from wakeplan.notes import mention
from wakeplan.site.calendar import year_of
from wakeplan.site.tables.table import quoted
from wakeplan.work.kinds import Workload
from wakeplan.work.listed_orders import ListedOrder, OrderList
from wakeplan.work.work_log import WorkLog

#: Stands for the time of a fault that is there already, where the list does not say since when.
BEFORE_ANY_PLAN = np.datetime64("1700-01-01", "m")


@dataclass(eq=False)
class Account:
    """A routine job or an order, with the hours that the log has booked on it."""

    job: Job
    #: An order's row of the order list. Routine work has a season instead, named by its year.
    listed: ListedOrder | None = None
    season: int | None = None
    #: The days on which logged work can count for a routine job.
    counts_on: range = range(NO_DAY)
    hours_logged: float = 0
    #: The days of the first and the last row that count for the job, and of the one marked done.
    started: int | None = None
    last_logged: int | None = None
    marked_done: int | None = None
    #: The minute at which the logged hours completed the job's diagnosis, if it needs one.
    diagnosed_at: int | None = None
    #: Whether the last work on it is known only from an earlier plan.
    is_last_work_planned: bool = False

    @property
    def minutes_of_estimate_left(self) -> int:
        """The job's hours less those in the log; below 0 if the log has more."""
        return whole_minutes(self.job.hours) - round(60 * self.hours_logged)

    @property
    def minutes_left(self) -> int:
        """What is left by the log, or by the order's `remaining_hours`, which overrule it."""
        if self.marked_done is not None:
            return 0
        if self.listed and (remaining := self.listed.remaining_hours) is not None:
            if self.listed.hours_left_as_planned is not None:
                return round(60 * self.listed.hours_left_as_planned)
            return whole_minutes(remaining) if remaining else 0
        return max(self.minutes_of_estimate_left, 0)

    @property
    def is_closed(self) -> bool:
        """An order with a status stays open when its hours are used up, until it is marked done."""
        has_status = self.listed is not None and self.listed.status.state is not None
        return self.marked_done is not None or not (self.minutes_left or has_status)

    @property
    def has_overrun(self) -> bool:
        """Whether the order list calls it open, though its hours are used up."""
        is_open = self.listed is not None and self.listed.status.state == "open"
        is_used_up = self.minutes_of_estimate_left <= 0 or not self.minutes_left
        return is_open and is_used_up and not self.is_closed

    @property
    def is_length_unknown(self) -> bool:
        """Whether it is open, and neither its estimate nor `remaining_hours` say what is left."""
        return not (self.minutes_left or self.is_closed)

    def book(self, day: int, hours: float, is_done: bool, end_h: float) -> None:
        """Book work that ended `end_h` after that day's midnight. If that is NaN, with the day."""
        self.hours_logged += hours
        if self.diagnosed_at is None and 0 < self.job.diagnosis_minutes <= round(
            60 * self.hours_logged
        ):
            self.diagnosed_at = DAY * day + (DAY if math.isnan(end_h) else round(60 * end_h))
        self.last_logged = day
        if hours and self.started is None:
            self.started = day
        if is_done and self.marked_done is None:
            self.marked_done = day


def open_accounts(
    workload: Workload, orders: OrderList, seasons: list[Dates], covered: Dates, log: WorkLog
) -> list[Account]:
    """The jobs of the `seasons` that are planned, and the orders, with nothing booked yet.

    Before them come the last season's jobs that have due dates, since those may be overdue. Only
    a log with rows from that season can show that and, once the next has begun, only one with
    rows of routine work: the others may be there just for the sake of their orders.
    """
    year = year_of(seasons[0][0])
    before_last, last = (workload.campaign.season_days(year - back)[-1] for back in (2, 1))
    dated = [job for job in workload.routine(year - 1) if job.due is not None]
    is_between_seasons = covered[0] < seasons[0][0]
    routine = {"", *(job.name.casefold() for job in workload.routine(year))}
    names = log.work[(log.dates > before_last) & (log.dates <= last)]
    if not any(is_between_seasons or name.casefold() in routine for name in names):
        if dated and is_between_seasons:
            mention(
                f"The log has no row from the season of {year - 1}, so that season's "
                f"{quoted(dict.fromkeys(job.name for job in dated))} is not taken as overdue."
            )
        dated = []
    since_then = range(day_number(before_last) + 1, NO_DAY)
    accounts = [Account(job, season=year - 1, counts_on=since_then) for job in dated]
    # Work between two seasons is of the nearer: late for the last, or early for the next.
    halfway = (day_number(last) + day_number(seasons[0][0])) // 2 + 1
    edges = [halfway, *(day_number(dates[0]) for dates in seasons[1:]), NO_DAY]
    for at in range(len(seasons)):
        accounts += (
            Account(job, season=year + at, counts_on=range(edges[at], edges[at + 1]))
            for job in workload.routine(year + at)
        )
    return [*accounts, *(Account(each.job, each) for each in orders.unclosed)]
