"""A strategy's vessels and crew, and what its rules count for sending them or keeping them."""

from dataclasses import dataclass

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.arrays import Dates, Floats
from wakeplan.costs.hire import Hire, HireSettings
from wakeplan.costs.rates import trip_cost
from wakeplan.schedule.strategy import Strategy
from wakeplan.work.campaign import Campaign


@dataclass(frozen=True, eq=False)
class Fleet:
    strategy: Strategy
    #: One per berth.
    trips: tuple[Trip, ...]
    hire: Hire
    campaign: Campaign
    #: In the farm.
    turbines: int
    #: Whether the strategy's objective is cost. If not, it counts MWh, and all else is free.
    in_money: bool
    #: Whether its sets follow the day's losses. Then the set size is a ceiling.
    sets_vary: bool

    @property
    def team(self) -> int:
        """The technicians that one turbine takes."""
        return self.hire.crew.technicians_per_turbine

    @property
    def capacity(self) -> int:
        """The most turbines that a day can serve."""
        return self.strategy.capacity(self.hire.crew)

    def trip_costs(self) -> Floats:
        """What it adds to send vessels for 0, 1, 2, ... turbines, beyond what is paid anyway."""
        size, counts = self.strategy.set_size, np.arange(self.capacity + 1)
        if not self.in_money:
            return np.zeros(len(counts))
        served = np.clip(counts - size * np.arange(len(self.trips))[:, None], 0, size)
        costs = sum(
            (own > 0) * trip_cost(trip, own * self.team, self.campaign.shift_hours)
            for trip, own in zip(self.trips, served, strict=True)
        )
        # Rounded, so that a rate which is paid anyway leaves no trace to break a tie.
        return np.round(costs - self.hire.paid_anyway(1 * (served > 0), counts * self.team), 6)

    def waiting_costs(self, dates: Dates) -> Floats:
        """What each date costs, from the start on, if the work is not yet done that morning."""
        return self.hire.day_in_port("campaign", dates) * float(self.in_money)


def hire_of(
    strategy: Strategy, trips: tuple[Trip, ...], terms: HireSettings, campaign: Campaign
) -> Hire:
    crew, vessels = trips[0].crew, tuple(trip.vessel for trip in trips)
    payroll = crew.technicians or strategy.capacity(crew) * crew.technicians_per_turbine
    own_terms = tuple(terms.term_of(each) for each in vessels)
    return Hire(campaign, vessels, own_terms, crew, terms.crew, payroll)
