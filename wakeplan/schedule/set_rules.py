"""Which turbines to stop. No rule takes a finished turbine, or leaves out a critical one."""

from functools import partial

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.rules import MakeSetRule, SetRule, Setting
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.strategy import Strategy


def sequential(setting: Setting, strategy: Strategy, season: Season) -> SetRule:
    """South to north, then west to east."""
    farm = setting.farm
    place = np.argsort(np.lexsort((farm.x_m, farm.y_m.round())))

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        turn = place - len(farm) * backlog.critical(strategy.capacity)
        return first_of(np.where(backlog.unfinished, turn, np.inf), count)

    return choose


def ranked(setting: Setting, strategy: Strategy, season: Season, last: bool) -> SetRule:
    """The first, or the last, ranked set for the day's representative direction."""

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        required = required_today(backlog, strategy, count)
        turbines = backlog.unfinished & (count > 0)[:, None]
        has_choice = (count > 0) & (count < backlog.unfinished_count)
        for size in set(count[has_choice].tolist()):
            runs = has_choice & (count == size)
            ranking = setting.ranking(size)
            turbines[runs] = ranking.pick(day.direction_deg, turbines[runs], required[runs], last)
        return turbines

    return choose


def required_today(backlog: Backlog, strategy: Strategy, count: Ints) -> Bools:
    """The critical turbines, as far as a set of `count` has room for them."""
    critical = backlog.critical(strategy.capacity)
    return critical & (critical.cumsum(axis=1) <= count[:, None])


def first_of(turn: Floats, count: Ints) -> Bools:
    """For each run, the `count` turbines whose turn comes first."""
    return np.argsort(np.argsort(turn, axis=1, kind="stable"), axis=1) < count[:, None]


SET_RULES: dict[str, MakeSetRule] = {
    "sequential": sequential,
    "optimized": partial(ranked, last=False),
    "worst": partial(ranked, last=True),
}
