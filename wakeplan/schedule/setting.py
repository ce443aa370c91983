"""What a rule is given when a season starts, and what it answers each day."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.losses import Meter
from wakeplan.schedule.prices import Prices
from wakeplan.schedule.season import Day, Season, days_of
from wakeplan.schedule.strategy import Strategy
from wakeplan.site.farm import Farm
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import SetPicker

Kept = TypeVar("Kept")

#: For each run, how many turbines to stop today, given how many are due; 0 is to wait.
GoRule = Callable[[Day, Backlog, Ints], Ints]
#: For each run, which turbines to stop, given how many.
SetRule = Callable[[Day, Backlog, Ints], Bools]


@dataclass(frozen=True, eq=False)
class Setting:
    """What all strategies of a study share."""

    engine: Engine
    ranking: Callable[[int], SetPicker]
    weather: Weather
    campaign: Campaign
    #: By the vessel's name.
    trip_by: dict[str, Trip]
    prices: Prices
    currency: str
    objective: str
    years: list[int]
    seed: int
    replications: int
    _kept: dict[tuple[Hashable, ...], Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def farm(self) -> Farm:
        return self.engine.model.farm

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets the seasons and the losses measured so far, and learns the rest itself."""
        shared = {
            key: kept
            for key, kept in list(self._kept.items())
            if key[0] in ("season", "meter", "measured")
        }
        return vars(self) | {"_kept": shared}

    def once(self, key: tuple[Hashable, ...], make: Callable[[], Kept]) -> Kept:
        """What `make` gives, kept for the next rule or strategy that asks by the same key."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def trips(self, strategy: Strategy) -> list[Trip]:
        return [self.trip_by[name] for name in strategy.vessel]

    def runs(self, strategy: Strategy) -> int:
        """Only chance makes one replication differ from the next."""
        return 1 if strategy.crew == "ignore" else self.replications

    def minimises_cost(self, strategy: Strategy) -> bool:
        return (strategy.objective or self.objective) == "cost"

    def trip_costs(self, strategy: Strategy) -> Floats:
        """In the strategy's objective, what it costs to send vessels for 0, 1, 2, ... turbines."""
        counts, costs = np.arange(strategy.capacity + 1), np.zeros(strategy.capacity + 1)
        for berth, trip in enumerate(self.trips(strategy) if self.minimises_cost(strategy) else []):
            served = np.clip(counts - berth * strategy.set_size, 0, strategy.set_size)
            costs += (served > 0) * trip.cost(
                served * trip.crew.technicians_per_turbine, self.campaign.shift_hours
            )
        return costs

    def meter(self, weather: Weather) -> Meter:
        return self.once(
            ("meter", weather), lambda: Meter(self.engine, weather, self.campaign, self.prices)
        )

    def days(self, strategy: Strategy, dates: Dates, weather: Weather) -> Season:
        return days_of(dates, weather, self.campaign, self.trips(strategy), strategy.set_size)

    def season(self, strategy: Strategy, year: int) -> Season:
        """As it really was."""
        key = ("season", strategy.vessel, strategy.set_size, year)
        return self.once(
            key, lambda: self.days(strategy, self.campaign.season_days(year), self.weather)
        )

    def other_seasons(self, strategy: Strategy, year: int | None) -> list[Season]:
        """All that a rule may learn from, if it is to be judged on `year`."""
        return [self.season(strategy, other) for other in self.years if other != year]
