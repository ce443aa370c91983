"""What the farm makes in one weather record with every turbine running."""

import calendar
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats, Ints, distinct_indices
from wakeplan.notes import assume, counted
from wakeplan.progress import track
from wakeplan.site.export_limit import ExportLimit
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.store import Store

HOURS_AT_ONCE, YEAR_H = 96_000, 8760


class Production:
    """The farm's hourly power with every turbine running. Each hour is solved on first use."""

    def __init__(
        self,
        engine: Engine,
        weather: Weather,
        limit: ExportLimit | None = None,
        store: Store | None = None,
    ) -> None:
        self.engine, self.weather, self.limit = engine, weather, limit
        self.store = store or Store()
        #: The export limit in each hour of the record, in MW.
        self.limit_mw = limit.during(weather) if limit else np.broadcast_to(np.inf, len(weather))
        self.has_wind = ~np.isnan(weather.wind_direction_deg + weather.wind_speed_hub)
        self._running_mw = np.full(len(weather), np.nan)
        self._is_unsolved = self.has_wind.copy()

    def wind(self, hours: Ints) -> tuple[Floats, Floats]:
        """The wind direction (degrees) and hub wind speed (m/s) in these hours of the record."""
        return self.weather.wind_direction_deg[hours], self.weather.wind_speed_hub[hours]

    def exported(self, power_mw: Floats, hours: Ints) -> Floats:
        """The part of `power_mw` that the export limit of each hour lets through, in MW."""
        if not self.limit:
            return power_mw
        return np.minimum(power_mw, self.limit_mw[hours.clip(0, len(self.weather) - 1)])

    def running_mw(self, hours: Ints) -> Floats:
        """The exported power in MW in these hours of the record, with every turbine running.

        Hours with no wind data, and hours beyond the record's ends, give NaN.
        """
        return self.exported(self.unlimited_mw(hours), hours)

    def unlimited_mw(self, hours: Ints) -> Floats:
        """Farm power in MW in these hours with every turbine running, before the export limit."""
        solve_together([self], [hours])
        inside = hours.clip(0, len(self.weather) - 1)
        return np.where(inside == hours, self._running_mw[inside], np.nan)

    def short_of_running_mw(self, power_mw: Floats, hours: Ints) -> Floats:
        """The export that is lost in these hours, in MW, if the farm makes only `power_mw`."""
        return self.running_mw(hours) - self.exported(power_mw, hours)

    def _unsolved_of(self, hours: Ints) -> Ints:
        inside = hours.clip(0, len(self.weather) - 1)
        return distinct_indices(inside[self._is_unsolved[inside]])

    @cached_property
    def without_wakes_mw(self) -> Floats:
        """Farm power in MW in every hour of the record, with no wakes and no export limit."""
        return self.engine.model.power_without_wakes_mw(self.weather.wind_speed_hub)

    def by_year(self, years: list[int]) -> pd.DataFrame:
        """Each year's energy in MWh, with and without wakes."""
        year_of = self.weather.times.astype("datetime64[Y]").astype(int) + 1970
        hours = np.flatnonzero(self.has_wind & np.isin(year_of, years))
        parts = np.split(hours, range(HOURS_AT_ONCE, len(hours), HOURS_AT_ONCE))
        with_wakes = [self.running_mw(part) for part in track(parts, "Annual energy", len(parts))]
        power_mw = pd.DataFrame(
            {
                "aep_mwh": np.concatenate(with_wakes),
                "aep_no_wakes_mwh": self.exported(self.without_wakes_mw[hours], hours),
            }
        )
        lengths = np.array([8784 if calendar.isleap(year) else 8760 for year in years])
        if missing := lengths.sum() - len(hours):
            assume(
                f"In the AEP, {counted(missing, 'hour')} without wind data count as their year's "
                "mean."
            )
        return power_mw.groupby(year_of[hours]).mean().mul(lengths, axis=0)


def solve_together(productions: Sequence[Production], hours: Sequence[Ints]) -> None:
    """Solve the unsolved `hours` of several productions in one call of their shared engine.

    No lock is needed: two threads that both solve an hour write the same power, and each marks
    the hour as solved only after that.
    """
    new = [each._unsolved_of(own) for each, own in zip(productions, hours, strict=True)]
    if not any(map(len, new)):
        return
    wind = np.hstack([each.wind(own) for each, own in zip(productions, new, strict=True)])
    engine, store = (
        productions[0].engine,
        productions[0].store if len(new[0]) >= YEAR_H else Store(),
    )
    power_mw = store.get(lambda: wind, lambda: engine.power_mw(wind[0], wind[1]))
    by_production = np.split(power_mw, np.cumsum(list(map(len, new)))[:-1])
    for each, own, own_mw in zip(productions, new, by_production, strict=True):
        each._running_mw[own] = own_mw
        each._is_unsolved[own] = False
