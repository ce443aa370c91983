"""The weather of one simulated life, made of whole years of the record."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np

from wakeplan.access.motions import MotionLimits, within_motion_limits
from wakeplan.access.period import peak_periods
from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import Windows, is_within
from wakeplan.arrays import Bools, Ints
from wakeplan.costs.losses import LossModel
from wakeplan.costs.rates import YEAR_H
from wakeplan.lifecycle.settings import NO_LIMIT, Step
from wakeplan.site.calendar import hours_of
from wakeplan.site.weather.record import Weather, at_hours


@dataclass(frozen=True, eq=False)
class Site:
    """What all lives of a study share."""

    losses: LossModel
    years: list[int]
    distance_km: float
    _calm_enough: dict[str, Bools] = field(default_factory=dict, init=False)
    _climates: dict[Hashable, "Climate"] = field(default_factory=dict, init=False)

    def __getstate__(self) -> dict[str, object]:
        """Climates are quicker to make again than to send to another process."""
        return self.__dict__ | {"_climates": {}}

    @property
    def weather(self) -> Weather:
        return self.losses.weather

    def calm_enough(self, hull: MotionLimits) -> Bools:
        key, waves = hull.model_dump_json(), self.weather.wave_height_m
        if key not in self._calm_enough:
            self._calm_enough[key] = within_motion_limits(
                hull, waves, peak_periods(self.weather.peak_period_s, waves)
            )
        return self._calm_enough[key]

    def climate(self, length: int, resample: bool, seed: int, replication: int) -> "Climate":
        key = (length, resample, seed, replication)
        if key not in self._climates:
            drawn = np.random.default_rng([seed, replication]).choice(self.years, length)
            starts = np.array(
                [
                    f"{year}-01-01"
                    for year in (drawn if resample else np.resize(self.years, length))
                ],
                "datetime64[D]",
            )
            if len(self._climates) >= 64:  # enough for a search's common random numbers
                self._climates.clear()
            self._climates[key] = Climate(
                self, self.weather.hour_indices(starts, 0, YEAR_H).ravel().astype(np.int32)
            )
        return self._climates.get(key) or self.climate(*key)


@dataclass(frozen=True, eq=False)
class Climate:
    site: Site
    #: For each hour of the life, its place in the record.
    hours: Ints
    _windows: dict[Hashable, Windows] = field(default_factory=dict, init=False)

    def for_work(self, vessel: Vessel, shift: tuple[str, str]) -> Windows:
        """When its teams can work: inside its limits and, unless it never rests, its shift."""

        def is_possible() -> Bools:
            opens, closes = map(hours_of, shift)
            on_shift = (np.arange(len(self.hours)) - opens) % 24 + 1 <= (
                (closes - opens) % 24 or 24
            )
            return self._within(vessel) & (on_shift | vessel.round_the_clock)

        return self._kept(
            ("work", vessel.max_wave_height, vessel.max_wind_speed, vessel.round_the_clock, shift),
            is_possible,
        )

    def for_lifting(self, vessel: Vessel) -> Windows:
        """On its legs a vessel feels no waves, and only the wind at the hub limits it."""
        limit = vessel.max_lift_wind_speed
        return self._kept(
            ("lift", limit), lambda: at_hours(self.site.weather.wind_speed_hub, self.hours) < limit
        )

    def for_step(self, step: Step, hulls: list[MotionLimits]) -> Windows:
        def is_possible() -> Bools:
            is_sheltered = step.max_wave_height == step.max_wind_speed == NO_LIMIT
            within = np.ones(len(self.hours), bool) if is_sheltered else self._within(step)
            return np.logical_and.reduce(
                [
                    within,
                    *(at_hours(self.site.calm_enough(hull), self.hours) == 1 for hull in hulls),
                ]
            )

        return self._kept(
            ("step", step.max_wave_height, step.max_wind_speed, step.motions), is_possible
        )

    def _within(self, limits: Vessel | Step) -> Bools:
        weather = self.site.weather
        return (
            at_hours(is_within(limits, weather.wave_height_m, weather.wind_speed_10m), self.hours)
            == 1
        )

    def _kept(self, key: Hashable, is_possible: Callable[[], Bools]) -> Windows:
        if key not in self._windows:
            self._windows[key] = Windows(is_possible())
        return self._windows[key]
