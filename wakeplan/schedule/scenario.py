"""A study made ready for its strategies."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wakeplan.access.season import Season, days_of
from wakeplan.access.trip import Trip
from wakeplan.costs.hire import HireSettings
from wakeplan.costs.losses import LossModel
from wakeplan.memo import Memo
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.outlook import Member, Outlook
from wakeplan.schedule.strategy import Objective
from wakeplan.site.farm import Farm
from wakeplan.wakes.ranking import SetPicker
from wakeplan.work.campaign import Campaign


@dataclass(frozen=True, eq=False)
class Scenario:
    """What all strategies share. A command hands its parts on; no policy ever gets it whole."""

    #: In the recorded weather.
    losses: LossModel
    ranking: Callable[[int], SetPicker]
    campaign: Campaign
    #: By the vessel's name.
    trips: dict[str, Trip]
    hire: HireSettings
    years: list[int]
    objective: Objective
    currency: str
    seed: int
    replications: int
    _seasons: Memo[tuple[str, ...], dict[int, Season]] = field(default_factory=Memo, init=False)

    @property
    def farm(self) -> Farm:
        return self.losses.engine.model.farm

    def seasons(self, fleet: Fleet) -> dict[int, Season]:
        """Each year as it really was."""
        campaign, weather = self.campaign, self.losses.weather
        return self._seasons.get(
            fleet.strategy.vessel,
            lambda: {
                year: days_of(campaign.season_days(year), weather, campaign, fleet.trips)
                for year in self.years
            },
        )

    def true_outlook(self, fleet: Fleet, year: int) -> Outlook:
        season = self.seasons(fleet)[year]
        return Outlook(fleet, season, [Member(season, self.losses)])
