"""What a rule is given when a season starts, and what it answers each day."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wakeplan.access.trip import Trip
from wakeplan.arrays import Bools, Ints
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.season import Day, Season, days_of
from wakeplan.schedule.strategy import Strategy
from wakeplan.site.farm import Farm
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import Ranking


@dataclass(frozen=True, eq=False)
class Setting:
    """What all strategies of a study share."""

    engine: Engine
    ranking: Callable[[int], Ranking]
    weather: Weather
    campaign: Campaign
    #: By the vessel's name.
    trip_by: dict[str, Trip]
    years: list[int]
    seed: int
    replications: int
    _seasons: dict[object, Season] = field(default_factory=dict, init=False, repr=False)

    @property
    def farm(self) -> Farm:
        return self.engine.model.farm

    def trips(self, strategy: Strategy) -> list[Trip]:
        return [self.trip_by[name] for name in strategy.vessel]

    def runs(self, strategy: Strategy) -> int:
        """Only chance makes one replication differ from the next."""
        return 1 if strategy.crew == "ignore" else self.replications

    def season(self, strategy: Strategy, year: int) -> Season:
        key = (strategy.vessel, strategy.set_size, year)
        if key not in self._seasons:
            vessels = [trip.vessel for trip in self.trips(strategy)]
            self._seasons[key] = days_of(
                self.campaign.season_days(year),
                self.weather,
                self.campaign,
                vessels,
                strategy.set_size,
            )
        return self._seasons[key]

    def backlog(self, runs: int = 1) -> Backlog:
        return self.campaign.backlog(self.farm, runs)


#: For each run, how many turbines to stop today; 0 is to wait.
GoRule = Callable[[Day, Backlog], Ints]
#: For each run, which turbines to stop, given how many.
SetRule = Callable[[Day, Backlog, Ints], Bools]

MakeGoRule = Callable[[Setting, Strategy, Season], GoRule]
MakeSetRule = Callable[[Setting, Strategy, Season], SetRule]
