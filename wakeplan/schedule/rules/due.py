"""Due dates, which overrule a go rule that would wait too long."""

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule.backlog import NEVER, Backlog
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import GoRule, Setting
from wakeplan.schedule.strategy import Strategy


def minding_due_dates(go: GoRule, setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    """Sail for turbines that are due, once waiting would have made them late in another year."""
    if not setting.campaign.due_dates or strategy.go == "foresight":
        return go
    others = [
        np.resize(other.is_reachable, len(season.dates))
        for other in setting.other_seasons(strategy, season.year)
    ]
    workable_so_far = np.cumsum(
        np.array(others or [~season.is_open]) & season.is_open, axis=1, dtype=np.int64
    )

    def turbines_to_stop(day: Day, backlog: Backlog) -> Ints:
        count = go(day, backlog)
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

    return turbines_to_stop
