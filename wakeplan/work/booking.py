"""Booking the log on the jobs: which job each row counts for, by its name and by its time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.campaign import shifts_for
from wakeplan.model.minutes import DAY, day_number, minute_number
from wakeplan.names import known_name
from wakeplan.notes import assume, counted, mention, some_of, warn
from wakeplan.site.calendar import year_of
from wakeplan.site.tables.table import quoted
from wakeplan.work.accounts import Account
from wakeplan.work.kinds import Workload
from wakeplan.work.listed_orders import ClosedOrder
from wakeplan.work.order_keys import order_number
from wakeplan.work.work_log import WorkLog

#: The most jobs or names that one note lists.
MOST_NAMED = 20


class LoggedWork(NamedTuple):
    """What one row of the log says of one turbine."""

    #: The day of the work, counted from 1970.
    day: int
    turbine: int
    name: str
    hours: float
    is_done: bool
    #: When the work ended, in hours after the day's midnight; NaN if the row does not say.
    end_h: float
    place: str
    #: Whether the work comes from an earlier plan, and not from the log.
    is_planned: bool = False

    @classmethod
    def of_row(cls, log: WorkLog, row: int) -> list["LoggedWork"]:
        day, name, is_done = day_number(log.dates[row]), str(log.work[row]), bool(log.is_done[row])
        return [
            cls(day, turbine, name, hours, is_done, float(log.ends_h[row]), log.places[row])
            for turbine in np.flatnonzero(log.turbines[row]).tolist()
            if (hours := float(log.hours[row, turbine])) or is_done
        ]


class LogBooking:
    """Books the rows of a work log on the jobs' accounts. `season` is the first planned season.

    With `counts_all_as_service`, hours logged under any name count for the turbine's one job. That
    suits a study that names no kinds of work.
    """

    def __init__(
        self,
        accounts: Sequence[Account],
        workload: Workload,
        season: Dates,
        closed: Sequence[ClosedOrder],
        counts_all_as_service: bool,
    ) -> None:
        self.accounts, self.workload, self.farm = accounts, workload, workload.farm.places
        self.counts_all_as_service = counts_all_as_service
        self.year, self.season_starts = year_of(season[0]), day_number(season[0])
        self.last_season_ends = day_number(workload.campaign.season_days(self.year - 1)[-1])
        self.kind_names = [kind.name for kind in workload.kinds] or ["service"]
        self.on_turbine: dict[int, list[Account]] = defaultdict(list)
        for account in accounts:
            self.on_turbine[account.job.turbine].append(account)
        self._hours_of_closed_rows: dict[tuple[str, str], float] = defaultdict(float)
        for name, turbine, hours, status, _ in closed:
            if status.is_done and hours > 0 and not known_name(name, self.kind_names):
                self._hours_of_closed_rows[name, turbine] += hours
        #: All the work that has been booked, oldest first.
        self.work: list[LoggedWork] = []
        #: Work whose name matches no job on its turbine.
        self.unmatched: list[LoggedWork] = []
        #: Work that would have closed a fault's order, but was done before the fault began.
        self.too_early: dict[Account, LoggedWork] = {}
        # Orders named as a kind of work, for which rows of that name are in doubt.
        self._orders_without_time: dict[Account, None] = {}
        self._orders_with_same_day_rows: dict[Account, None] = {}

    def book(self, log: WorkLog, planned: Sequence[LoggedWork] = ()) -> None:
        """Book the log's rows and the `planned` work, and report any that count for no job.

        Work is booked oldest first. Where work ends at the same time, rows marked done come first.
        """
        of_earlier_seasons = set()
        self.work = [work for row in range(len(log.dates)) for work in LoggedWork.of_row(log, row)]
        self.work += planned
        self.work.sort(key=lambda each: (each.day, np.nan_to_num(each.end_h), not each.is_done))
        for work in self.work:
            named = self._named_by(work)
            own = [account for account in named if self._counts_for(work, account)]
            if not (named or work.is_planned):
                self.unmatched.append(work)
            if not own and work.day <= self.last_season_ends:
                of_earlier_seasons.add(work.place)
            elif not own and any(each.season for each in named):
                mention(
                    "The log has routine work from just after the last season. It is taken as "
                    f"late work of {self.year - 1}, and does not count for {self.year}."
                )
            if work.is_planned and any(a.listed and a.listed.has_new_remaining_hours for a in own):
                work = work._replace(is_done=False)  # the list knows better than the plan
            self._book_on(own, self._less_closed_rows(work, own))
            for account in own:
                account.is_last_work_planned = work.is_planned
        if of_earlier_seasons:
            rows = counted(len(of_earlier_seasons), "row")
            assume(f"{rows} of the log, from earlier seasons, matched no job in this plan.")
        self._note_unmatched(log.has_orders)
        self._warn_of_doubtful_rows()
        self._warn_of_spare_hours(log.is_plan)
        self._name_orders_closed_by_hours()

    def open_accounts_of(self, work: LoggedWork) -> list[Account]:
        """The open jobs that work in progress may belong to, oldest first."""
        named = (each for each in self._named_by(work) if not each.is_closed)
        return [each for each in named if each.listed or work.day in each.counts_on]

    def _less_closed_rows(self, work: LoggedWork, accounts: list[Account]) -> LoggedWork:
        """The work, less the hours that belong to its order's finished operations."""
        key = next(((each.job.name, self.farm.names[work.turbine]) for each in accounts), None)
        if key is None or (hours := self._hours_of_closed_rows.get(key, 0)) < 1e-6:
            return work
        self._hours_of_closed_rows[key] -= work.hours
        return work._replace(hours=0 if work.is_done else max(work.hours - hours, 0), is_done=False)

    def _book_on(self, accounts: list[Account], work: LoggedWork) -> None:
        """Book work on the jobs with its name. A done mark closes the oldest open one."""
        overdue = [each for each in accounts if each.season == self.year - 1 and not each.is_closed]
        if overdue and work.day >= self.season_starts:
            # Within the season, hours on the last season's job count for this season's too.
            overdue[0].book(work.day, work.hours, work.is_done, work.end_h)
            accounts = [each for each in accounts if each is not overdue[0]]
            work = work._replace(is_done=False)
        takers = [each for each in accounts if not each.is_closed] or accounts[-1:]
        _share_among(takers, work)

    def _named_by(self, work: LoggedWork) -> list[Account]:
        """The accounts that the work names on its turbine.

        A row that names no work belongs to the turbine's one routine job, or else its one order.
        """
        accounts = self.on_turbine[work.turbine]
        if work.name:
            names = {each.job.name for each in accounts}
            numbers = {order_number(each): each for each in sorted(names)}
            name = known_name(work.name, names) or numbers.get(order_number(work.name))
            return [each for each in accounts if each.job.name == name]
        routine = [each for each in accounts if not each.listed]
        jobs = [each.job.name for each in routine or accounts if each.season in (self.year, None)]
        if len(jobs) > 1 and work.day > self.last_season_ends:
            raise InputError(
                f"{work.place}: {self.farm.names[work.turbine]} has the jobs {quoted(jobs[:10])}, "
                "and the row names none. Add a column work"
            )
        return (routine or accounts) if len(jobs) == 1 else []

    def _counts_for(self, work: LoggedWork, account: Account) -> bool:
        """Whether work that names the account's job was done at a time that fits that job."""
        job, raised = account.job, account.job.raised_at
        if not account.listed:
            return work.day in account.counts_on
        if not work.name:
            if work.day <= self.last_season_ends:
                return raised is not None and day_number(raised) <= work.day
            return not job.is_fault or raised is None or day_number(raised) <= work.day
        is_a_kind = known_name(job.name, self.kind_names) is not None
        namesakes = sum(each.job.name == job.name for each in self.on_turbine[job.turbine])
        if not is_a_kind and (namesakes == 1 or raised is None):  # the name tells which job it is
            if self._would_mend_before_the_fault(work, account):
                self.too_early[account] = work
                return False
            return True
        if raised is None:
            self._orders_without_time[account] = None
            return False
        is_later = self.ends_after(work, raised)
        if not is_later and np.isnan(work.end_h) and day_number(raised) == work.day:
            self._orders_with_same_day_rows[account] = None
        return is_later

    def _would_mend_before_the_fault(self, work: LoggedWork, account: Account) -> bool:
        """Whether the work would close an order whose turbine stopped only after it."""
        since = account.job.since
        if since is None or not account.job.is_fault or self.ends_after(work, since):
            return False
        booked = copy(account)
        booked.book(work.day, work.hours, work.is_done, work.end_h)
        return booked.is_closed and not account.is_closed

    def ends_after(self, work: LoggedWork, time: np.datetime64) -> bool:
        """Whether the work ended after `time`.

        If its row gives no end, its hours must fit between `time` and the close of the window.
        """
        opens_h, closes_h = self.workload.campaign.window_h
        time_h = (minute_number(time) - DAY * work.day) / 60
        if np.isnan(work.end_h):
            return time_h <= max(opens_h, closes_h - work.hours)
        is_past_midnight = closes_h > 24 and work.end_h < opens_h
        return time_h < work.end_h + 24 * is_past_midnight

    def _note_unmatched(self, has_orders: bool) -> None:
        """Report recent logged work that matches no job.

        A likely typing mistake gets a warning. Work on closed orders or repaired faults is normal
        in a log, and only gets a note.
        """
        recent = [work for work in self.unmatched if work.day > self.last_season_ends]
        names = sorted({work.name for work in recent})
        if self.counts_all_as_service and any(names):
            warn(
                f"The log's hours on {quoted(names[:MOST_NAMED])} match no job in the study, and "
                "count as service"
            )
            for work in recent:
                own = [each for each in self.on_turbine[work.turbine] if work.day in each.counts_on]
                _share_among(own[-1:], work._replace(is_done=False))
            return
        faults = [kind.name for kind in self.workload.kinds if kind.is_fault]
        routine = sorted({each.job.name for each in self.accounts if not each.listed})
        closed = []
        for name in names:
            hint = nearest_hint(name, routine) if routine else ""
            is_routine = not name or known_name(name, routine)
            is_slip = is_routine or hint.startswith("Did") or not has_orders
            if is_slip and not known_name(name, faults):
                warn(
                    f'The log has hours of "{name}" on turbines with no such job, so they are not '
                    f"counted. {'Check the turbines' if is_routine else hint}"
                )
            else:
                closed.append(name)
        if closed:
            listed = some_of([f'"{name}"' for name in closed], MOST_NAMED)
            mention(f"The log's hours on {listed} match no open job, and are not counted.")

    def _warn_of_doubtful_rows(self) -> None:
        if orders := self._orders_without_time:
            warn(
                f"The log has work with the same name as the order {self._listed(orders)}. That "
                "work is not counted for the order: the order has no since or not_before, so the "
                "work may belong to an earlier one. Give the order a time or a name of its own"
            )
        if orders := self._orders_with_same_day_rows:
            warn(
                f"The log has work with the same name as the order {self._listed(orders)}, on the "
                "day that it was raised. That work is not counted for the order, because its hours "
                "do not fit into the rest of that day. If it should count, give the row an "
                "end time"
            )

    def _warn_of_spare_hours(self, is_plan: bool) -> None:
        """Warn of jobs that were closed by their logged hours, and got more than they need."""
        shift_hours, over = self.workload.campaign.shift_hours, []
        for account in self.accounts:
            needed = account.job.hours
            if is_plan:  # its rows give a day's longest stop, and not a turbine's short last shift
                needed = shift_hours * int(shifts_for(np.array(needed), shift_hours))
            is_reported = account.marked_done is not None or not account.is_closed
            is_last_seasons = account.season == self.year - 1
            if account.hours_logged > needed + 1 / 60 and not (is_reported or is_last_seasons):
                over.append(account)
        if over:
            warn(f"The log gives more hours than these jobs need: {self._listed(over)}")

    def _name_orders_closed_by_hours(self) -> None:
        orders = (each for each in self.accounts if each.listed and each.marked_done is None)
        if closed := [each for each in orders if each.is_closed]:
            warn(
                "These orders are taken as closed, since they have no hours left: "
                f"{self._listed(closed, len(closed))}. Give the status open to any that is not "
                "finished"
            )

    def _listed(self, accounts: Collection[Account], most: int = MOST_NAMED) -> str:
        return some_of([each.job.label(self.farm.names) for each in accounts], most)


def _share_among(takers: list[Account], work: LoggedWork) -> None:
    """Book the work's hours on the oldest of the `takers`, and pass any surplus to the next.

    A row that is marked done belongs to one job, however many hours it took.
    """
    if work.is_done or len(takers) < 2:
        for account in takers[:1] if work.hours or work.is_done else []:
            account.book(work.day, work.hours, work.is_done, work.end_h)
        return
    *older, newest = takers
    hours = work.hours
    for account in older:
        if taken := min(hours, max(account.minutes_of_estimate_left, 0) / 60):
            account.book(work.day, taken, False, work.end_h)
            hours -= taken
    if hours > 1e-6:
        newest.book(work.day, hours, False, work.end_h)
