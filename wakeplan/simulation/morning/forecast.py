"""The forecast that a plan is made from, and how far it is to be trusted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wakeplan.access.windows import Limits, is_within
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.forecasts.ahead import Ahead, ForecastStep, step_of
from wakeplan.forecasts.errors import CHANCE_WIDTH, WIDTH, single_run_days
from wakeplan.ledger.losses import LossModel
from wakeplan.planner.forecast_days import ForecastDays, less_visibility, upper_median
from wakeplan.planner.history import SiteHistory
from wakeplan.simulation.doubts import doubted
from wakeplan.simulation.morning.horizon import days_covered, hours_covered
from wakeplan.site.weather.coverage import hours_with_data
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.strategies.forecast_error import ForecastError

#: The quantiles of the members that bound the band in conditions.csv.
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
    #: When the forecast was issued, on the site's clock; None if its files do not say.
    issued: np.datetime64 | None
    #: The first day that is planned, if that is not the first with data.
    first_day: np.datetime64 | None = None

    @cached_property
    def days_with_data(self) -> Dates:
        return days_covered([each.weather for each in self.members])

    @cached_property
    def covered(self) -> Dates:
        """The days that are planned."""
        days = self.days_with_data
        return days if self.first_day is None else np.arange(self.first_day, days[-1] + 1)

    @cached_property
    def hours(self) -> tuple[np.datetime64, np.datetime64]:
        """The start of the forecast's first hour with data, and the end of its last."""
        return hours_covered([each.weather for each in self.members])

    @cached_property
    def runs(self) -> list[Weather]:
        """Each member's weather, on the days covered."""
        return [each.weather.between(*self.covered[[0, -1]]) for each in self.members]

    @cached_property
    def widened_quantities(self) -> list[str]:
        """The quantities ("wind", "waves") that get forecast errors added.

        These are the ones that have only a single run on some day.
        """
        by_day = zip(("wind", "waves"), single_run_days(self.runs), strict=True)
        return [name for name, is_single in by_day if is_single.any() and not self.error.is_exact]

    @property
    def is_widened(self) -> bool:
        return bool(self.widened_quantities)

    def leads(self, dates: Dates) -> Ints:
        first = self.days_with_data[0] - self.error.first_lead
        issued = first if self.issued is None else self.issued.astype("datetime64[D]")
        return (dates - issued).astype(int).clip(0)

    def ahead(self, season: Dates) -> Ahead:
        """The forecast as a rule looks ahead at it, with enough steps to reach its last day."""
        steps = max(int((self.covered[-1] - min(self.covered[0], season[0])).astype(int)), 0) + 1
        step = step_of(self.members[0], self.runs, season, self.leads(season), self.error)
        return Ahead([step] * min(steps, len(season)))

    def days(self, history: SiteHistory, dates: Dates, begins: int) -> ForecastDays:
        """Access, losses and their uncertainty on `dates`, for a plan from minute `begins` on."""
        days = history.days(dates, self.members)
        return doubted(days, history, self.error, self.leads(dates), begins)

    def members_with_data(self, hours: tuple[float, float]) -> Bools:
        """Whether each member has as much data within `hours` as any other, shape (member, day)."""
        known = _hours_known(self.runs, self.covered, hours)
        return (known == known.max(axis=0)) & (known > 0)

    def chances_of_work(self, history: SiteHistory) -> tuple[Floats, Floats]:
        """Two estimates of each day's chance that some vessel has time to work, ignoring days off.

        Both have shape (day,). The first is the share of the members with data that allow work. The
        second also allows for the error of a single run, even on the first day.
        """
        dates, scenario = self.covered, history.scenario

        def share(days: Dates, members: list[LossModel]) -> Floats:
            known = _hours_known([own.weather for own in members], days, scenario.campaign.window_h)
            counts = known == known.max(axis=0)
            each = (history.days(days, [own], keeps_calendar=False).is_workable for own in members)
            return np.mean([own.any(axis=0) for own in each], axis=0, where=counts)

        as_given = share(dates, self.members)
        if not self.is_widened:
            return as_given, as_given
        members, doubt = self._possible
        back = (np.array(scenario.years) - dates[0].item().year) * 365.25
        past = [share(dates + round(days), [scenario.losses]) for days in back]
        usual = (np.sum(past, axis=0) + 1) / (len(past) + 2)  # a few years make nothing certain
        doubt = doubt * history.days(dates, self.members).has_data.any(axis=1)
        return as_given, (1 - doubt) * share(dates, members) + doubt * usual

    def chance_within(self, limits: Limits, start: pd.Timestamp, end: pd.Timestamp) -> float:
        """The chance that every hour from `start` to `end` is inside a vessel's limits.

        A member counts for the hours in which it has data.
        """
        times = self.runs[0].times
        hours = (times >= start.floor("h")) & (times < end)
        runs = [each.weather for each in self._possible.members]
        waves = np.array([each.wave_height_m[hours] for each in runs])
        wind = np.array([each.wind_speed_10m[hours] for each in runs])
        is_known = np.isfinite(waves + wind)
        stays_inside = (is_within(limits, waves, wind) | ~is_known).all(axis=1)
        return float(stays_inside[is_known.any(axis=1)].mean()) if is_known.any() else 0.0

    def conditions(self) -> pd.DataFrame:
        """The hourly conditions: the members' upper median, and the 10% to 90% band around it."""
        columns: dict[str, np.ndarray] = {"time": self.runs[0].times}
        spread = [each.weather for each in self._step(WIDTH).members]
        for name, field in CONDITIONS.items():
            columns[name] = upper_median(np.array([getattr(each, field) for each in self.runs]))
            members = pd.DataFrame([getattr(each, field) for each in spread])
            columns |= {
                f"{name}_{end}": members.quantile(share).to_numpy() for end, share in BAND.items()
            }
        if any(each.visibility_m is not None for each in self.runs):
            columns["visibility_m"] = -upper_median(np.array(list(map(less_visibility, self.runs))))
        columns["wind_direction"] = _mean_direction_deg(self.runs)
        return pd.DataFrame(columns)

    @cached_property
    def _possible(self) -> ForecastStep:
        """The possible weathers of the days covered, with enough members to estimate chances."""
        return self._step(CHANCE_WIDTH)

    def _step(self, width: int) -> ForecastStep:
        leads = self.leads(self.covered)
        return step_of(self.members[0], self.runs, self.covered, leads, self.error, width)


def _mean_direction_deg(runs: list[Weather]) -> Floats:
    """The hourly direction that the wind comes from, as a circular mean of the runs with data."""
    angles = np.radians([each.wind_direction_deg for each in runs])
    mean_deg = np.degrees(np.angle(np.nansum(np.exp(1j * angles), axis=0))).round(6) % 360
    return np.where(np.isnan(angles).all(axis=0), np.nan, mean_deg)


def _hours_known(runs: list[Weather], days: Dates, hours: tuple[float, float]) -> Ints:
    """The number of hours with data within `hours` after each midnight, with shape (run, day)."""
    each = (at_hours(hours_with_data(run), run.hour_indices(days, *hours)) == 1 for run in runs)
    return np.array([own.sum(axis=1) for own in each])
