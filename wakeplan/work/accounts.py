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

#: The start time given to an existing fault when the order list does not say when it began.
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
    #: Whether the job's latest work is known only from an earlier plan, and not from the log.
    is_last_work_planned: bool = False

    @property
    def minutes_of_estimate_left(self) -> int:
        """The job's estimated minutes less those logged; below 0 if more were logged."""
        return whole_minutes(self.job.hours) - round(60 * self.hours_logged)

    @property
    def minutes_left(self) -> int:
        """The minutes of work left, by the order's `remaining_hours` or else by the log."""
        if self.marked_done is not None:
            return 0
        if self.listed and (remaining := self.listed.remaining_hours) is not None:
            if self.listed.hours_left_as_planned is not None:
                return round(60 * self.listed.hours_left_as_planned)
            return whole_minutes(remaining) if remaining else 0
        return max(self.minutes_of_estimate_left, 0)

    @property
    def is_closed(self) -> bool:
        """Whether the job is marked done or has no hours left.

        An order with a status stays open when its hours are used up, until it is marked done.
        """
        has_status = self.listed is not None and self.listed.status.state is not None
        return self.marked_done is not None or not (self.minutes_left or has_status)

    @property
    def has_overrun(self) -> bool:
        """Whether the order list calls the order open, though its hours are used up."""
        is_open = self.listed is not None and self.listed.status.state == "open"
        is_used_up = self.minutes_of_estimate_left <= 0 or not self.minutes_left
        return is_open and is_used_up and not self.is_closed

    @property
    def is_length_unknown(self) -> bool:
        """Whether the job is open, though its estimate or `remaining_hours` leave it no time."""
        return not (self.minutes_left or self.is_closed)

    def book(self, day: int, hours: float, is_done: bool, end_h: float) -> None:
        """Add one row of the work log to this job: `hours` of work on `day`.

        The work ended `end_h` hours after midnight. If that is NaN, the end of the day is taken.
        """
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
    """An empty account for each routine job of the planned `seasons`, and for each order.

    The previous season's jobs with due dates come first, since they may be overdue. They are
    included only if the log has rows from that season. Once the next season has begun, some of
    those rows must be routine work, since other rows may be there only for their orders.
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
