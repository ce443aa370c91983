"""Due dates, which overrule a go rule that would wait too long."""

from dataclasses import replace

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule.policies.briefing import Briefing
from wakeplan.work.backlog import NEVER, Backlog


class DueDates:
    """Judged by the other years. As far as a forecast goes, it stands in for them."""

    def __init__(self, briefing: Briefing) -> None:
        due_day, days = briefing.backlog.due_day, len(briefing.dates)
        self.days, self.set_size = (
            np.unique(due_day[due_day < NEVER]).tolist(),
            min(briefing.strategy.set_size, briefing.fleet.capacity),
        )
        if not self.days:
            return
        years = [np.resize(year.season.is_reachable, days) for year in briefing.history]
        reachable = np.array(years or [np.zeros(days, bool)])
        if ahead := briefing.ahead:
            reachable = np.where(ahead.season.has_data, ahead.season.is_reachable, reachable)
        #: (year, day)
        self.workable_so_far = np.cumsum(reachable & briefing.is_open, axis=1, dtype=np.int64)

    def urgent(self, day: int, backlog: Backlog) -> Ints:
        """(replication,): how many turbines waiting would have made late in some year."""
        count = np.zeros(len(backlog.hours_left), int)
        for due_day in self.days:
            shifts = backlog.shifts_left * (backlog.due_day <= due_day)
            days_needed = np.maximum(shifts.max(axis=1), -(-shifts.sum(axis=1) // self.set_size))
            days_sure = (self.workable_so_far[:, due_day] - self.workable_so_far[:, day]).min()
            is_urgent = days_needed >= days_sure  # with one day to spare
            count = np.maximum(count, is_urgent * (shifts > 0).sum(axis=1))
        return count


def latest_start(briefing: Briefing) -> int:
    """The first day on which some work can wait no longer, by the other years alone."""
    due_dates, days = DueDates(replace(briefing, ahead=None)), len(briefing.dates)
    urgent = (day for day in range(days) if due_dates.urgent(day, briefing.backlog)[0])
    return next(urgent, days - 1) if due_dates.days else days - 1
