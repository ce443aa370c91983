"""Which turbines to stop, by their place or by the ranking."""

from typing import ClassVar

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.schedule.outlook import Day
from wakeplan.schedule.policies.briefing import Briefing
from wakeplan.schedule.policies.rules import Needs, SetRule
from wakeplan.site.farm import Farm
from wakeplan.work.backlog import Backlog, first_of


class Sequential(SetRule):
    description = "in sequence"

    def __init__(self, briefing: Briefing) -> None:
        super().__init__(briefing)
        self.places = places_in_sequence(briefing.farm)

    def choose(self, day: Day, backlog: Backlog, count: Ints) -> Bools:
        return next_in_sequence(self.places, backlog, self.capacity, count)


class Optimized(SetRule):
    """The first ranked set for the day's representative direction."""

    needs = Needs.RANKINGS
    description = "the best set for the wind"
    takes_last: ClassVar[bool] = False

    def choose(self, day: Day, backlog: Backlog, count: Ints) -> Bools:
        turbines, required = backlog.choice(self.capacity, count)
        has_choice = turbines.sum(axis=1) > count
        for size in set(count[has_choice].tolist()):
            rows = has_choice & (count == size)
            turbines[rows] = self.briefing.ranking(size).pick(
                day.direction_deg, turbines[rows], required[rows], self.takes_last
            )
        return turbines


class Worst(Optimized):
    takes_last = True
    description = "the worst set for the wind"


def places_in_sequence(farm: Farm) -> Ints:
    """Each turbine's turn: south to north, then west to east."""
    return np.argsort(np.lexsort((farm.x_m, farm.y_m.round())))


def next_in_sequence(places: Ints, backlog: Backlog, per_day: int, count: Ints) -> Bools:
    return first_of(backlog.priority(per_day) * len(places) + places, count)
