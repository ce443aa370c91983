"""A strategy's vessels and crew, and the costs of sailing and waiting that its rules weigh."""

from dataclasses import dataclass, replace

import numpy as np

from wakeplan.access.season import Season, days_of
from wakeplan.access.trip import Trip
from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.ledger.hire import Hire
from wakeplan.ledger.rates import fixed_trip_cost
from wakeplan.model.campaign import Campaign
from wakeplan.notes import cost_with_unit
from wakeplan.site.weather.record import Weather
from wakeplan.strategies.strategy import Strategy


@dataclass(frozen=True, eq=False)
class Fleet:
    strategy: Strategy
    #: Each vessel's trip to the farm, by berth (the vessel's index in the fleet).
    trips: tuple[Trip, ...]
    hire: Hire
    campaign: Campaign
    #: The number of turbines in the farm.
    turbines: int
    #: Whether the strategy's objective is cost. If not, only lost MWh count, and trips are free.
    in_money: bool
    #: Whether sets are chosen by the day's losses. If so, a set may be smaller than `set_size`.
    sets_vary: bool
    currency: str

    def amount(self, cost: float) -> str:
        """A cost as text for a decision's reason: in money or MWh, by the strategy's objective."""
        return cost_with_unit(cost, self.currency if self.in_money else None)

    @property
    def team(self) -> int:
        """The number of technicians that one turbine needs."""
        return self.hire.crew.technicians_per_turbine

    @property
    def capacity(self) -> int:
        """The most turbines that the fleet can serve in a day."""
        return self.strategy.capacity(self.hire.crew)

    def is_available(self, dates: Dates) -> Bools:
        """Whether each vessel is available on each date. With routes, part of the day is enough.

        Shape: (berth, day).
        """
        if self.strategy.is_routed:
            return ~np.array([trip.vessel.is_kept_in_port(dates) for trip in self.trips])
        at_sea = self.campaign.hours_at_sea
        return np.array([t.vessel.is_available(dates, at_sea(t.transit_hours)) for t in self.trips])

    def is_open(self, dates: Dates) -> Bools:
        """Whether the calendar allows a trip on each date, whatever the weather.

        A date needs an available vessel, and must be neither a day off nor a blackout date. Shape:
        (day,).
        """
        return self.campaign.is_open(dates) & self.is_available(dates).any(axis=0)

    def days(self, dates: Dates, weather: Weather) -> Season:
        """The fleet's access to the farm on `dates` in this weather.

        A day with no vessel available is marked closed but keeps its `can_sail`, so that rules can
        still learn from its weather.
        """
        season = days_of(dates, weather, self.campaign, self.trips)
        available = self.is_available(dates)
        can_sail = season.can_sail & (available | ~available.any(axis=0))
        return replace(season, is_open=self.is_open(dates), can_sail=can_sail)

    def trip_costs(self) -> Floats:
        """The extra cost of sending vessels for 0, 1, 2, ... turbines, beyond hire paid anyway."""
        size, counts = self.strategy.set_size, np.arange(self.capacity + 1)
        if not self.in_money:
            return np.zeros(len(counts))
        served = np.clip(counts - size * np.arange(len(self.trips))[:, None], 0, size)
        costs = sum(
            (own > 0) * fixed_trip_cost(trip, own * self.team, self.campaign.shift_hours)
            for trip, own in zip(self.trips, served, strict=True)
        )
        # Rounded, so that a rate which is paid anyway leaves no trace to break a tie.
        return np.round(costs - self.hire.paid_anyway(1 * (served > 0), counts * self.team), 6)

    def waiting_costs(self, dates: Dates) -> Floats:
        """The hire cost of each date on which a started campaign is still unfinished.

        Shape: (day,).
        """
        return self.hire.day_in_port("campaign", dates) * float(self.in_money)
