"""Due dates, which overrule a go rule that would wait too long."""

from collections.abc import Callable

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule.backlog import NEVER, Backlog
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy


def urgent_turbines(
    setting: Setting, strategy: Strategy, season: Season
) -> Callable[[Day, Backlog], Ints]:
    """For each run, how many turbines waiting would have made late in another year.

    As far as a forecast goes, it stands in for the other years.
    """
    if not setting.campaign.due_dates:
        return lambda day, backlog: np.zeros(len(backlog.hours_left), int)
    others = [
        np.resize(other.is_reachable, len(season.dates))
        for other in setting.other_seasons(strategy, season.year)
    ]
    reachable = np.array(others or [~season.is_open])
    if season.ahead:
        reachable = np.where(season.has_data, season.is_reachable, reachable)
    workable_so_far = np.cumsum(reachable & season.is_open, axis=1, dtype=np.int64)

    def urgent(day: Day, backlog: Backlog) -> Ints:
        count = np.zeros(len(backlog.hours_left), int)
        for due_day in np.unique(backlog.due_day[backlog.due_day < NEVER]):
            shifts = backlog.shifts_left * (backlog.due_day <= due_day)
            days_needed = np.maximum(
                shifts.max(axis=1), -(-shifts.sum(axis=1) // strategy.set_size)
            )
            days_sure = (workable_so_far[:, due_day] - workable_so_far[:, day.number]).min()
            is_urgent = days_needed >= days_sure  # with one day to spare
            count = np.maximum(
                count, is_urgent * np.minimum((shifts > 0).sum(axis=1), day.capacity)
            )
        return count

    return urgent
