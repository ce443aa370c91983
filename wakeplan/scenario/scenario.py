"""The `Scenario`: a study's inputs, loaded and ready for any of its strategies to run on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from wakeplan.access.roster import Roster
from wakeplan.access.season import Season
from wakeplan.access.trip import Trip
from wakeplan.arrays import Dates
from wakeplan.forecasts.ahead import Forecasts
from wakeplan.forecasts.made_up import MadeUpForecasts
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.hire import HireSettings
from wakeplan.ledger.losses import LossModel
from wakeplan.memo import Memo
from wakeplan.model.campaign import Campaign
from wakeplan.scenario.engines import scheduling_engine
from wakeplan.site.farm import Farm
from wakeplan.site.port import Port
from wakeplan.strategies.strategy import Objective, Strategy
from wakeplan.wakes.ranking import SetPicker
from wakeplan.work.kinds import Workload


@dataclass(frozen=True, eq=False)
class Scenario:
    """The farm, weather, work and vessels that all of a study's strategies share.

    A command passes on only the parts that are needed. No policy gets the whole scenario.
    """

    #: The farm's losses in the recorded weather.
    losses: LossModel
    guide: LossGuide
    ranking: Callable[[int], SetPicker]
    workload: Workload
    port: Port
    #: Each vessel's trip, by the vessel's name.
    trips: dict[str, Trip]
    hire: HireSettings
    #: The years of the weather record, which rules learn from; and the years that a hindcast runs.
    years: list[int]
    years_judged: list[int]
    objective: Objective
    currency: str
    seed: int
    replications: int
    #: The forecasts of each strategy that has any, by the strategy's name.
    forecasts: dict[str, Forecasts]
    roster: Roster | None = None
    _seasons: Memo[tuple[str, ...], dict[int, Season]] = field(default_factory=Memo, init=False)

    @property
    def farm(self) -> Farm:
        return self.losses.engine.model.farm

    @property
    def campaign(self) -> Campaign:
        return self.workload.as_campaign or self.workload.campaign

    def is_campaign(self, strategy: Strategy) -> bool:
        return scheduling_engine(strategy, self.workload, self.trips) == "campaign"

    def replications_of(self, strategy: Strategy) -> int:
        """The number of random runs of a strategy: 1 if it has no crew risk and no faults."""
        return self.replications if strategy.has_crew_risk or self.workload.has_faults else 1

    def seasons(self, fleet: Fleet) -> dict[int, Season]:
        """Each year's season for this fleet, in the recorded weather."""
        campaign, weather = self.campaign, self.losses.weather
        return self._seasons.get(
            fleet.strategy.vessel,
            lambda: {year: fleet.days(campaign.season_days(year), weather) for year in self.years},
        )

    def as_met(self, strategy: Strategy, dates: Dates) -> LossModel:
        """The losses on past `dates`, in the weather that the strategy should learn from.

        This is the recorded weather, unless a wrong forecast costs the strategy a trip. Wind and
        waves are then the worse of the record and a simulated forecast, since a vessel works only
        when both allow it.
        """
        errors = strategy.errors
        if not strategy.has_forecast or not errors.costs_trip or errors.is_exact:
            return self.losses
        forecasts = MadeUpForecasts(self.losses.weather, errors, self.seed)
        (seen,) = forecasts.members(0, dates)
        truth = self.losses.weather.between(*seen.days[[0, -1]])
        worse = {
            name: np.maximum(getattr(seen, name), getattr(truth, name))
            for name in ("wave_height_m", "wind_speed_10m")
        }
        return self.losses.in_weather(replace(seen, **worse))
