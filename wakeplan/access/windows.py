"""The one window finder: when the weather stays inside a vessel's limits."""

from typing import Protocol

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats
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
