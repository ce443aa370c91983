"""A strategy's vessels through one season."""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule.crewing import crewings_of
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy


class Sailing(NamedTuple):
    """One day's trips. Each array is (vessel, run), and 0 where the vessel stays in port."""

    planned: Ints
    technicians: Ints
    served: Ints


class Fleet:
    """Crews are sized by the season as it is `seen`, and fare by the `truth`.

    With no truth, as in a plan, every trip is taken to succeed.
    """

    def __init__(
        self, setting: Setting, strategy: Strategy, seen: Season, truth: Season | None
    ) -> None:
        self.set_size, self.can_sail = strategy.set_size, seen.can_sail
        self.crewings = crewings_of(setting, strategy, seen)
        self.at_sea = (
            self.crewings
            if truth in (seen, None)
            else crewings_of(setting, strategy, truth or seen)
        )
        # Drawn by vessel, replication and day alone, so that every strategy meets the same luck.
        self._luck = [
            np.random.default_rng([setting.seed, seen.year, berth]).random(
                (setting.replications, len(seen.dates), 2)
            )
            for berth in range(len(self.crewings))
            if truth and strategy.crew != "ignore"
        ]

    def sail(self, day: Day, turbines: Ints) -> Sailing:
        """Send vessels, in their order, for so many turbines in each run."""
        sailing = Sailing(*np.zeros((3, len(self.crewings), len(turbines)), dtype=int))
        for vessel, crewing in enumerate(self.crewings):
            if not self.can_sail[vessel, day.number]:
                continue
            share = np.minimum(turbines, self.set_size)
            technicians = sailing.technicians[vessel] = crewing.technicians[day.number, share]
            planned = sailing.planned[vessel] = sailing.served[vessel] = share * (technicians > 0)
            if self._luck:
                luck = self._luck[vessel][:, day.number]
                sailing.served[vessel] = self.at_sea[vessel].served(day, planned, technicians, luck)
            turbines = turbines - planned
        return sailing
