"""The forecast that a plan is made from, and how far it is to be trusted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.costs.losses import LossModel
from wakeplan.schedule.forecasts.ahead import Ahead, Step, step_of
from wakeplan.schedule.forecasts.errors import widened
from wakeplan.schedule.forecasts.settings import ForecastError
from wakeplan.schedule.operations.briefing import History
from wakeplan.schedule.operations.days import upper_median
from wakeplan.schedule.plan.horizon import days_covered
from wakeplan.site.weather.coverage import hours_with_data

#: The conditions' band holds so much of the members.
BAND = {"low": 0.1, "high": 0.9}
CONDITIONS = {
    "wind_speed_10m": "wind_speed_10m",
    "wave_height": "wave_height_m",
    "wind_speed_hub": "wind_speed_hub",
}


@dataclass(frozen=True, eq=False)
class Forecast:
    members: list[LossModel]
    error: ForecastError
    #: On the site's clock, if its files say.
    issued: np.datetime64 | None

    @cached_property
    def covered(self) -> Dates:
        return days_covered([each.weather for each in self.members])

    @cached_property
    def hours(self) -> tuple[np.datetime64, np.datetime64]:
        """From the start of its first hour with data to the end of its last."""
        times = np.concatenate(
            [each.weather.times[hours_with_data(each.weather)] for each in self.members]
        )
        return times.min(), times.max() + 1

    @property
    def is_widened(self) -> bool:
        return len(self.members) == 1 and not self.error.is_exact

    def leads(self, dates: Dates) -> Ints:
        first = self.covered[0] - self.error.first_lead
        issued = first if self.issued is None else self.issued.astype("datetime64[D]")
        return (dates - issued).astype(int).clip(0)

    def ahead(self, season: Dates) -> Ahead:
        """Enough steps to reach its last day from any day before."""
        steps = max(int((self.covered[-1] - min(self.covered[0], season[0])).astype(int)), 0) + 1
        return Ahead([self._step(season)] * min(steps, len(season)))

    def chances_of_work(self, history: History) -> tuple[Floats, Floats]:
        """By day covered: that some vessel has time for work, whether or not the day is open.

        The first is the share of the members, and the second allows for a single run's error.
        """
        dates = self.covered

        def share(days: Dates, members: list[LossModel]) -> Floats:
            each = (history.days(days, [own], keeps_calendar=False).is_workable for own in members)
            return np.mean([own.any(axis=0) for own in each], axis=0)

        as_given = share(dates, self.members)
        if not self.is_widened:
            return as_given, as_given
        scenario, (members, doubt) = history.scenario, self._step(dates)
        back = (np.array(scenario.years) - dates[0].item().year) * 365.25
        past = [share(dates + round(days), [scenario.losses]) for days in back]
        usual = (np.sum(past, axis=0) + 1) / (len(past) + 2)  # a few years make nothing certain
        has_data = history.days(dates, self.members).has_data.any(axis=1)
        chance = (1 - doubt) * share(dates, members) + doubt * usual
        return as_given, np.where((self.leads(dates) > 0) & has_data, chance, as_given)

    def conditions(self) -> pd.DataFrame:
        """Hour by hour: what more than half the members stay under, and the band of the members."""
        first, last = self.covered[[0, -1]]
        runs = spread = [each.weather.between(first, last) for each in self.members]
        if self.is_widened:
            spread = widened(
                runs[0], self.error, self.error.growth(self.leads(self.covered)).repeat(24)
            )
        columns: dict[str, np.ndarray] = {"time": runs[0].times}
        for name, field in CONDITIONS.items():
            columns[name] = upper_median(np.array([getattr(each, field) for each in runs]))
            members = pd.DataFrame([getattr(each, field) for each in spread])
            columns |= {
                f"{name}_{end}": members.quantile(share).to_numpy() for end, share in BAND.items()
            }
        return pd.DataFrame(columns)

    def _step(self, dates: Dates) -> Step:
        runs = [each.weather for each in self.members]
        return step_of(self.members[0], runs, dates, self.leads(dates), self.error)
