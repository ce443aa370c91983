"""A strategy's vessels, and what sending them costs."""

from dataclasses import dataclass

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.arrays import Floats
from wakeplan.costs.rates import trip_cost
from wakeplan.schedule.strategy import Strategy
from wakeplan.work.campaign import Campaign


@dataclass(frozen=True, eq=False)
class Fleet:
    strategy: Strategy
    #: One per berth.
    trips: tuple[Trip, ...]
    campaign: Campaign
    #: In the farm.
    turbines: int
    #: Whether the strategy's objective is cost. If not, it counts MWh and trips are free.
    in_money: bool
    #: Whether its sets follow the day's losses. Then the set size is a ceiling.
    sets_vary: bool

    @property
    def team(self) -> int:
        """The technicians that one turbine takes."""
        return self.trips[0].crew.technicians_per_turbine

    def trip_costs(self) -> Floats:
        """In the strategy's objective, what it costs to send vessels for 0, 1, 2, ... turbines."""
        size = self.strategy.set_size
        counts, costs = np.arange(self.strategy.capacity + 1), np.zeros(self.strategy.capacity + 1)
        for berth, trip in enumerate(self.trips if self.in_money else []):
            served = np.clip(counts - berth * size, 0, size)
            costs += (served > 0) * trip_cost(trip, served * self.team, self.campaign.shift_hours)
        return costs
