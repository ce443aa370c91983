"""The weather of one simulated life, made of whole years of the record."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from wakeplan.access.motions import MotionLimits, within_motion_limits
from wakeplan.access.period import peak_periods
from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import Windows, is_within
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.ledger.life_log import YEAR_DATES, month_edges_h
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.rates import YEAR_H
from wakeplan.ledger.solved import SolvedHours
from wakeplan.memo import Memo
from wakeplan.parallel import KeptByWorkers
from wakeplan.simulation.life.settings import ReplacementStep
from wakeplan.site.calendar import has_year, hours_of, is_in_any
from wakeplan.site.shifts import Shift
from wakeplan.site.weather.coverage import stand_in_hours
from wakeplan.site.weather.record import Weather

#: How many climates are cached: enough for a search to reuse the same lives for every policy.
CLIMATES_KEPT = 20

Span = tuple[str, str]


@dataclass(frozen=True, eq=False)
class Site(KeptByWorkers):
    """What all lives of a study share."""

    losses: LossModel
    years: list[int]
    distance_km: float
    #: The direction that the waves come from in each hour, in degrees; NaN where it is unknown.
    wave_direction_deg: Floats | None = None
    #: The shifts of `site.shifts`. If there are any, a life's own boats work them in place of
    #: `lifetime.shift`.
    shifts: tuple[Shift, ...] = ()
    _calm_enough: Memo[str, Bools] = field(default_factory=Memo, init=False)
    _climates: Memo[Hashable, "Climate"] = field(
        default_factory=lambda: Memo(CLIMATES_KEPT), init=False
    )

    def __getstate__(self) -> dict[str, object]:
        """Pickle the site without its climates, which are quicker to remake than to send."""
        return self.__dict__ | {"_climates": Memo(CLIMATES_KEPT)}

    @property
    def weather(self) -> Weather:
        return self.losses.weather

    @cached_property
    def own_hours(self) -> Ints:
        """The index in the weather record of each hour of each year, with shape (year, hour)."""
        starts = np.array([f"{year}-01-01" for year in self.years], "datetime64[D]")
        return self.weather.hour_indices(starts, 0, YEAR_H).astype(np.int32)

    @cached_property
    def hours(self) -> Ints:
        """`own_hours`, with a stand-in hour in place of each hour that has no data."""
        return stand_in_hours(self.weather, self.own_hours)

    def solve_every_hour(self) -> None:
        """Cache the farm's power in every hour, once, before the lives are shared among workers."""
        self.losses.production.running_mw(self.hours.ravel())

    def calm_enough(self, hull: MotionLimits) -> Bools:
        def is_calm() -> Bools:
            waves = self.weather.wave_height_m
            periods = peak_periods(self.weather.peak_period_s, waves, self.weather.kind)
            return within_motion_limits(hull, waves, periods, self.wave_direction_deg)

        return self._calm_enough.get(hull.model_dump_json(), is_calm)

    def climate(
        self, length: int, resample: bool, seed: int = 0, replication: int = 0
    ) -> "Climate":
        drawn = np.random.default_rng([seed, replication]).choice(len(self.years), length)
        order = drawn if resample else np.arange(length) % len(self.years)
        return self._climates.get(
            order.tobytes(),
            lambda: Climate(self, [self.years[at] for at in order], self.hours[order].ravel()),
        )


@dataclass(frozen=True, eq=False)
class Climate:
    site: Site
    #: The year of the weather record that each year of the life uses, and the index in the record
    #: of each of the life's hours.
    years: list[int]
    hours: Ints
    #: Wake solutions cached for this climate, since other policies meet many of the same outages.
    solved: SolvedHours = field(default_factory=SolvedHours, init=False)
    _windows: Memo[Hashable, Windows] = field(default_factory=Memo, init=False)

    @cached_property
    def possible_mwh(self) -> Floats:
        """The MWh that the farm would make in each month of the life with all turbines running."""
        running_mw = self.site.losses.production.running_mw(self.hours)
        return np.add.reduceat(running_mw, month_edges_h(len(self.years))[:-1].astype(int))

    def on_days(self, season: Span | None, but: tuple[Span, ...] = ()) -> Windows:
        """The days of the life that are in `season` and in none of the spans `but`.

        A life has no calendar years, so a span in `but` that names a year is ignored.
        """
        is_out = is_in_any(YEAR_DATES, tuple(each for each in but if not has_year(each)))
        is_in = is_in_any(YEAR_DATES, (season,)) if season else True
        return Windows.where(np.tile(is_in & ~is_out, len(self.years)), step_h=24)

    def for_work(self, vessel: Vessel, shift: Span, season: Span | None) -> Windows:
        """The windows in which a vessel's teams can work.

        They lie within its weather limits, its dates and, unless it works round the clock, its
        shift.
        """

        def find() -> Windows:
            weather = self.site.weather
            windows = self._where(is_within(vessel, weather.wave_height_m, weather.wind_speed_10m))
            opens, closes = map(hours_of, shift)
            if shifts := self.site.shifts:
                worked = sorted(shifts[at][1:] for at in vessel.shifts_worked(shifts))
                times = np.arange(-24, len(self.hours), 24)[:, None, None] + np.divide(worked, 60)
                windows = windows.within(Windows(*times.reshape(-1, 2).T))
            elif (length_h := (closes - opens) % 24) and not vessel.round_the_clock:
                starts = np.arange(opens - 24, len(self.hours), 24)
                windows = windows.within(Windows(starts, starts + length_h))
            if (season or vessel.unavailable) and not vessel.jack_hours:  # or it could not get down
                windows = windows.within(self.on_days(season, vessel.unavailable))
            return windows

        limits = (vessel.max_wave_height, vessel.max_wind_speed, vessel.jack_hours)
        calendar = (vessel.round_the_clock, vessel.shifts, shift, season, vessel.unavailable)
        return self._windows.get((*limits, *calendar), find)

    def for_lifting(self, vessel: Vessel) -> Windows:
        """The windows for lifting. A jacked-up vessel feels no waves, so only hub wind counts."""
        limit, wind = vessel.max_lift_wind_speed, self.site.weather.wind_speed_hub
        return self._windows.get(limit, lambda: self._where(wind < limit))

    def for_step(self, step: ReplacementStep, hulls: dict[str, MotionLimits]) -> Windows:
        most_waves = np.inf if step.motions_replace_waves else step.max_wave_height

        def find() -> Windows:
            weather = self.site.weather
            within = (weather.wave_height_m < most_waves) & (
                weather.wind_speed_10m < step.max_wind_speed
            )
            for name in step.motions:
                within &= self.site.calm_enough(hulls[name])
            return self._where(within)

        return self._windows.get((most_waves, step.max_wind_speed, step.motions), find)

    def _where(self, in_record: Bools) -> Windows:
        return Windows.where(in_record[self.hours])
