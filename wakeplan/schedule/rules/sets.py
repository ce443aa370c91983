"""Which turbines to stop, by their place or by the ranking."""

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.schedule.backlog import Backlog, first_of
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import SetRule, Setting
from wakeplan.schedule.strategy import Strategy


def sequential(setting: Setting, strategy: Strategy, season: Season) -> SetRule:
    """South to north, then west to east."""
    farm = setting.farm
    place = np.argsort(np.lexsort((farm.x_m, farm.y_m.round())))

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        return first_of(backlog.priority(strategy.capacity) * len(farm) + place, count)

    return choose


def ranked(setting: Setting, strategy: Strategy, season: Season, last: bool) -> SetRule:
    """The first, or the last, ranked set for the day's representative direction."""

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        turbines, required = backlog.choice(strategy.capacity, count)
        has_choice = turbines.sum(axis=1) > count
        for size in set(count[has_choice].tolist()):
            runs = has_choice & (count == size)
            turbines[runs] = setting.ranking(size).pick(
                day.direction_deg, turbines[runs], required[runs], last
            )
        return turbines

    return choose
