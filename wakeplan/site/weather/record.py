"""The hourly weather record, which holds history, forecasts and drawn weather alike."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Dates, Floats, Ints

HOUR = np.timedelta64(1, "h")
WeatherKind = Literal["history", "drawn", "forecast"]


@dataclass(frozen=True, eq=False)
class Weather:
    """Hourly samples in local time, from one midnight to another. NaN where there is no data.

    The sample at 09:00 stands for the hour from 09:00 to 10:00.
    """

    first_day: np.datetime64
    wind_speed_10m: Floats
    wind_speed_hub: Floats
    wind_direction_deg: Floats
    wave_height_m: Floats
    peak_period_s: Floats
    #: The visibility; None unless a vessel has a limit on it and the weather states it.
    visibility_m: Floats | None = None
    #: Whether this is history, drawn weather or a forecast, for messages.
    kind: WeatherKind | None = field(default=None, kw_only=True)

    def __len__(self) -> int:
        return len(self.wind_speed_10m)

    @property
    def days(self) -> Dates:
        return self.first_day + np.arange(len(self) // 24)

    @property
    def times(self) -> Dates:
        return self.first_day + np.arange(len(self)) * HOUR

    @property
    def series(self) -> dict[str, Floats]:
        """The record's hourly series, by name."""
        return {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}

    def table(self) -> pd.DataFrame:
        columns = {
            "time": self.times,
            "wind_speed_10m": self.wind_speed_10m,
            "wind_speed_hub": self.wind_speed_hub,
            "wind_direction": self.wind_direction_deg,
            "wave_height": self.wave_height_m,
            "peak_period": self.peak_period_s,
        }
        return pd.DataFrame(columns)

    def between(self, first: np.datetime64, last: np.datetime64) -> "Weather":
        """The weather from day `first` to day `last`, inclusive; NaN where the record has none."""
        hours = self.hour_indices(np.arange(first, last + 1), 0, 24).ravel()
        series = {name: at_hours(each, hours) for name, each in self.series.items()}
        return Weather(first, **series, kind=self.kind)

    def hours_until(self, days: Dates) -> Ints:
        """The hours from the record's start to the midnight that begins each of `days`."""
        return (days - self.first_day).astype("timedelta64[h]").astype(int)

    def hour_indices(self, days: Dates, start_h: float, end_h: float) -> Ints:
        """The indices, shaped (day, hour), of the samples that overlap a span of each of `days`.

        `start_h` and `end_h` are in hours after midnight.
        """
        return self.hours_until(days)[:, None] + np.arange(math.floor(start_h), math.ceil(end_h))


def at_hours(values: Floats | Bools, indices: Ints) -> Floats:
    """`values[indices]`, and NaN beyond either end of the record."""
    inside = (indices >= 0) & (indices < len(values))
    return np.where(inside, values.take(indices, mode="clip"), np.nan)
