"""What a strategy expects its stops to cost: in MWh, or in money if its objective is cost."""

from functools import cached_property

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.schedule.season import Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy


class Costs:
    """In one season. With an ensemble, a day's mean over the runs in which it can be worked."""

    def __init__(self, setting: Setting, strategy: Strategy, season: Season) -> None:
        self.setting, self.season = setting, season
        self.runs = season.ahead or (season,)
        self.in_money = setting.minimises_cost(strategy)
        self._run_count = np.maximum(np.sum([run.is_reachable for run in self.runs], axis=0), 1)

    @cached_property
    def alone(self) -> Floats:
        """(day, turbine): of stopping that turbine alone for a shift. 0 on days out of reach."""
        total = np.zeros((len(self.season.dates), len(self.setting.farm)))
        for run in self.runs:
            loss = self.setting.meter(run.weather).of_each_alone(run.dates[run.is_reachable])
            total[run.is_reachable] += loss[self.in_money]
        return total / self._run_count[:, None]

    def of(self, days: Ints, hours: Floats, in_money: bool | None = None) -> Floats:
        """Of shifts on these days of the season, given as (shift, turbine) hours."""
        total = np.zeros(len(days))
        for run in self.runs:
            rows = run.is_reachable[days]
            loss = self.setting.meter(run.weather).of_shifts(run.dates[days[rows]], hours[rows])
            total[rows] += loss[self.in_money if in_money is None else in_money]
        return total / self._run_count[days]


def costs_in(setting: Setting, strategy: Strategy, season: Season) -> Costs:
    key = ("costs", season, setting.minimises_cost(strategy))
    return setting.once(key, lambda: Costs(setting, strategy, season))


def measure_the_record(setting: Setting, strategy: Strategy) -> None:
    """Single-turbine losses for all years in one go, which fills the engine's lanes and cores."""

    def measure() -> None:
        dates = [
            season.dates[season.is_reachable] for season in setting.other_seasons(strategy, None)
        ]
        setting.meter(setting.weather).of_each_alone(np.concatenate(dates))

    setting.once(("measured", strategy.vessel), measure)
