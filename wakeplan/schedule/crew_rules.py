"""How many technicians sail, and how many turbines they end up serving."""

from collections.abc import Callable

import numpy as np

from wakeplan.access.risk import chance_enough_fit, expected_share_served
from wakeplan.access.trip import Trip, cost_loss_ratio, loss_if_failed, smallest_crew
from wakeplan.arrays import Floats, Ints
from wakeplan.schedule.rules import Setting
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.strategy import Strategy

#: From the chance of success by [day, crew], the ratio by crew and the least crew: each day's crew.
CrewRule = Callable[[Floats, Floats, int], Ints]


def least_crew(p_success: Floats, ratio: Floats, least: int) -> Ints:
    return np.full(len(p_success), least)


CREW_RULES: dict[str, CrewRule] = {
    "ignore": least_crew,
    "fixed": least_crew,
    "cost-loss": smallest_crew,
}


class Crewing:
    """One vessel's crews through one season, and what becomes of them."""

    def __init__(
        self, setting: Setting, strategy: Strategy, season: Season, trip: Trip, berth: int
    ) -> None:
        """`berth` tells the vessels of one strategy apart, so that each has its own luck."""
        campaign, days = setting.campaign, len(season.dates)
        self.team = trip.crew.technicians_per_turbine
        self.is_certain = strategy.crew == "ignore"
        #: At [day, turbines], the technicians who sail for so many turbines; 0 cancels the day.
        self.technicians = np.tile(self.team * np.arange(strategy.set_size + 1), (days, 1))
        self.p_transfer, self.p_seasick = np.ones(days), np.zeros(days)
        if self.is_certain:
            return
        self.p_transfer, self.p_seasick = trip.chances(
            setting.weather, season.dates, campaign.shift_start_h, campaign.shift_end_h
        )
        self._enough_fit = chance_enough_fit(trip.vessel.seats, self.p_seasick)
        cost = trip.cost(np.arange(trip.vessel.seats + 1), campaign.shift_hours)
        ratio = cost_loss_ratio(cost, loss_if_failed(cost))
        for turbines in range(1, strategy.set_size + 1):
            crew = CREW_RULES[strategy.crew](self.p_success(turbines), ratio, self.team * turbines)
            self.technicians[:, turbines] = crew
        # Drawn by day and replication alone, so that every strategy meets the same luck.
        random = np.random.default_rng([setting.seed, season.year, berth])
        self._luck = random.random((setting.runs(strategy), days, 2))

    def p_success(self, turbines: int) -> Floats:
        """At [day, crew], the share of a set of this size that a trip can expect to serve."""
        return self.p_transfer[:, None] * expected_share_served(
            self._enough_fit, turbines, self.team
        )

    def served(self, day: Day, turbines: Ints, technicians: Ints) -> Ints:
        """For each run, how many of its `turbines` get a fit team."""
        if self.is_certain:
            return turbines
        transfer_luck, health_luck = self._luck[:, day.number].T
        fit = (health_luck[:, None] < self._enough_fit[day.number, technicians, 1:]).sum(axis=1)
        return np.minimum(turbines, fit // self.team) * (
            transfer_luck < self.p_transfer[day.number]
        )
