"""The one window finder: when the weather stays inside a vessel's limits."""

import bisect
import math
from typing import Protocol

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.site.weather.quality import runs_of
from wakeplan.site.weather.record import Weather, at_hours


class Limits(Protocol):
    @property
    def max_wave_height(self) -> float: ...
    @property
    def max_wind_speed(self) -> float: ...


def is_within(limits: Limits, wave_height_m: Floats, wind_speed_10m: Floats) -> Bools:
    """Strictly inside both limits. An hour with no data is not."""
    return (wave_height_m < limits.max_wave_height) & (wind_speed_10m < limits.max_wind_speed)


def days_within(
    weather: Weather, limits: Limits, days: Dates, start_h: float, end_h: float
) -> Bools:
    """Whether each of `days` stays within the limits between these hours after its midnight."""
    hours = weather.hour_indices(days, start_h, end_h)
    waves, wind = at_hours(weather.wave_height_m, hours), at_hours(weather.wind_speed_10m, hours)
    return np.all(is_within(limits, waves, wind), axis=1)


class Windows:
    """The spells of an hourly series in which work is possible. Times are hours from its start."""

    def __init__(self, is_possible: Bools) -> None:
        self._starts, self._lengths = runs_of(is_possible)
        self.longest_h = int(self._lengths.max(initial=0))
        self._long_enough: dict[int, tuple[list[int], list[int]]] = {}

    def first(self, after_h: float, hours: float) -> tuple[float, float]:
        """The earliest start that has `hours` clear ahead, and that spell's end; or infinity."""
        whole = math.ceil(hours - 1e-9)
        if whole not in self._long_enough:
            fits = self._lengths >= whole
            self._long_enough[whole] = (
                self._starts[fits].tolist(),
                (self._starts + self._lengths)[fits].tolist(),
            )
        starts, ends = self._long_enough[whole]
        at = bisect.bisect_left(ends, after_h + max(hours - 1e-9, 1e-9))
        return (max(starts[at], after_h), ends[at]) if at < len(ends) else (math.inf, math.inf)
