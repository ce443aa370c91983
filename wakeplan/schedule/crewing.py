"""How many technicians sail, and how many turbines they end up serving."""

from collections.abc import Callable

import numpy as np

from wakeplan.access.risk import chance_enough_fit, expected_share_served
from wakeplan.access.trip import Trip, cost_loss_ratio, loss_if_failed, smallest_crew
from wakeplan.arrays import Floats, Ints
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy

#: From the chance of success by [day, crew], the ratio by crew and the least crew: each day's crew.
CrewRule = Callable[[Floats, Floats, int], Ints]


def least_crew(p_success: Floats, ratio: Floats, least: int) -> Ints:
    return np.full(len(p_success), least)


CREW_RULES: dict[str, CrewRule] = {"fixed": least_crew, "cost-loss": smallest_crew}


class Crewing:
    """One vessel's crews and their chances, through one season."""

    def __init__(self, setting: Setting, strategy: Strategy, season: Season, trip: Trip) -> None:
        campaign, days = setting.campaign, len(season.dates)
        most = min(strategy.set_size, len(setting.farm))
        self.team = trip.crew.technicians_per_turbine
        #: At [day, turbines]: the technicians who sail for so many turbines, where 0 cancels the
        #: day, and the share of those turbines that they can expect to serve.
        self.technicians = np.tile(self.team * np.arange(most + 1), (days, 1))
        self.p_success = np.ones(self.technicians.shape)
        self.p_transfer, self.p_seasick = np.ones(days), np.zeros(days)
        if strategy.crew == "ignore":
            return
        shift = (season.dates, campaign.shift_start_h, campaign.shift_end_h)
        chances = np.ma.masked_invalid(
            [trip.chances(run.weather, *shift) for run in season.ahead or [season]]
        )
        self.p_transfer, self.p_seasick = chances.mean(axis=0).filled(0)
        self._enough_fit = chance_enough_fit(trip.vessel.seats, self.p_seasick)
        cost = trip.cost(np.arange(trip.vessel.seats + 1), campaign.shift_hours)
        ratio = cost_loss_ratio(cost, loss_if_failed(cost))
        for turbines in range(1, most + 1):
            by_crew = self.p_transfer[:, None] * expected_share_served(
                self._enough_fit, turbines, self.team
            )
            crew = CREW_RULES[strategy.crew](by_crew, ratio, self.team * turbines)
            self.technicians[:, turbines], self.p_success[:, turbines] = (
                crew,
                by_crew[np.arange(days), crew],
            )

    def served(self, day: Day, turbines: Ints, technicians: Ints, luck: Floats) -> Ints:
        """For each run, how many of its `turbines` get a fit team. `luck` is two uniform draws."""
        fit = (luck[:, 1:] < self._enough_fit[day.number, technicians, 1:]).sum(axis=1)
        return np.minimum(turbines, fit // self.team) * (luck[:, 0] < self.p_transfer[day.number])


def crewings_of(setting: Setting, strategy: Strategy, season: Season) -> list[Crewing]:
    return [Crewing(setting, strategy, season, trip) for trip in setting.trips(strategy)]


def expected_reach(setting: Setting, strategy: Strategy, season: Season) -> Floats:
    """(berth, day): the share of a full set that the best, second best, ... vessel can serve."""
    shares = [crewing.p_success[:, -1] for crewing in crewings_of(setting, strategy, season)]
    return np.sort(np.where(season.can_sail, shares, 0.0), axis=0)[::-1]
