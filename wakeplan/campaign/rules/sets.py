"""Set rules that choose the turbines to stop by their position, or by the ranking of sets."""

from typing import ClassVar

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.campaign.backlog import Backlog, first_of
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.interface import Needs, SetRule
from wakeplan.site.farm import Farm


class Sequential(SetRule):
    description = "in turn from south to north"

    def __init__(self, context: CampaignContext) -> None:
        super().__init__(context)
        self.places = places_in_sequence(context.farm)

    def choose(self, day: CampaignDay, backlog: Backlog, count: Ints) -> Bools:
        return next_in_sequence(self.places, backlog, self.capacity, count)


class Optimized(SetRule):
    """Stops the best-ranked set of turbines for the day's representative wind direction."""

    needs = Needs.RANKINGS
    description = "the set that loses least in that day's wind direction"
    takes_last: ClassVar[bool] = False

    def choose(self, day: CampaignDay, backlog: Backlog, count: Ints) -> Bools:
        turbines, required = backlog.choice(self.capacity, count)
        has_choice = turbines.sum(axis=1) > count
        for size in set(count[has_choice].tolist()):
            rows = has_choice & (count == size)
            turbines[rows] = self.context.ranking(size).pick(
                day.direction_deg[rows], turbines[rows], required[rows], self.takes_last
            )
        return turbines


class Worst(Optimized):
    takes_last = True
    description = "the set that loses most in that day's wind direction"


def places_in_sequence(farm: Farm) -> Ints:
    """Each turbine's place in the service order: south to north, then west to east.

    Shape: (turbine,).
    """
    return np.argsort(np.lexsort((farm.x_m, farm.y_m.round())))


def next_in_sequence(places: Ints, backlog: Backlog, per_day: int, count: Ints) -> Bools:
    return first_of(backlog.priority(per_day) * len(places) + places, count)
