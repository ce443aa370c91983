"""A season, worked day by day."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.schedule.backlog import Backlog, first_of
from wakeplan.schedule.fleet import Fleet, Sailing
from wakeplan.schedule.rules import GO_RULES, SET_RULES
from wakeplan.schedule.rules.due import urgent_turbines
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy


class Shift(NamedTuple):
    day: Day
    sailing: Sailing
    #: (run, turbine) hours worked.
    hours: Floats


def work_season(
    setting: Setting, strategy: Strategy, season: Season, fleet: Fleet, backlog: Backlog
) -> Iterator[Shift]:
    turbines_to_stop = GO_RULES[strategy.go](setting, strategy, season)
    urgent = urgent_turbines(setting, strategy, season)
    choose_set = SET_RULES[strategy.set_rule](setting, strategy, season)

    for day in season.workable_days():
        if backlog.is_done:
            return
        count = turbines_to_stop(day, backlog, urgent(day, backlog))
        if not count.any():
            continue
        sailing = fleet.sail(day, count)
        turbines = choose_set(day, backlog, sailing.planned.sum(axis=0))
        hours = backlog.hours_on(_neediest(turbines, sailing.served.sum(axis=0), backlog))
        backlog = backlog.after(hours)
        yield Shift(day, sailing, hours)


def _neediest(turbines: Bools, teams: Ints, backlog: Backlog) -> Bools:
    """Where there are fewer fit teams than turbines, they go to those with most work left."""
    if (teams == turbines.sum(axis=1)).all():
        return turbines
    return first_of(np.where(turbines, -backlog.hours_left, np.inf), teams)
