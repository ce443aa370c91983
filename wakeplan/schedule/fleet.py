"""A strategy's vessels through one season."""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule.crew_rules import Crewing
from wakeplan.schedule.rules import Setting
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.strategy import Strategy


class Sailing(NamedTuple):
    """One day's trips. Each array is (vessel, run), and 0 where the vessel stays in port."""

    planned: Ints
    technicians: Ints
    served: Ints


class Fleet:
    def __init__(self, setting: Setting, strategy: Strategy, season: Season) -> None:
        self.set_size = strategy.set_size
        self.can_sail = season.can_sail
        self.crewings = [
            Crewing(setting, strategy, season, trip, berth)
            for berth, trip in enumerate(setting.trips(strategy))
        ]

    def sail(self, day: Day, turbines: Ints) -> Sailing:
        """Send vessels, in their order, for so many turbines in each run."""
        sailing = Sailing(*np.zeros((3, len(self.crewings), len(turbines)), dtype=int))
        for vessel, crewing in enumerate(self.crewings):
            if self.can_sail[vessel, day.number]:
                share = np.minimum(turbines, self.set_size)
                technicians = sailing.technicians[vessel] = crewing.technicians[day.number, share]
                planned = sailing.planned[vessel] = share * (technicians > 0)
                sailing.served[vessel] = crewing.served(day, planned, technicians)
                turbines = turbines - planned
        return sailing
