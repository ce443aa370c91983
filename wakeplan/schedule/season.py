"""One year's season, day by day, as a strategy's vessels meet it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import days_within
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.representative import (
    LEAD_HOURS,
    representative_direction,
    representative_speed,
)
from wakeplan.site.weather.record import Weather, at_hours


class Day(NamedTuple):
    """A workable day, with its representative wind."""

    number: int  # from 0, the season's first day
    direction_deg: float
    wind_speed_10m: float
    capacity: int  # turbines that the vessels which can sail today can serve


@dataclass(frozen=True, eq=False)
class Season:
    """One entry per day."""

    dates: Dates
    has_data: Bools
    #: (vessel, day)
    can_sail: Bools
    #: The turbines that can be served.
    capacity: Ints
    direction_deg: Floats
    wind_speed_10m: Floats
    wind_speed_hub: Floats

    @property
    def year(self) -> int:
        return int(str(self.dates[0])[:4])

    @property
    def workable(self) -> Bools:
        return self.capacity > 0

    def workable_days(self) -> Iterator[Day]:
        numbers = np.flatnonzero(self.workable)
        columns = (
            numbers,
            self.direction_deg[numbers],
            self.wind_speed_10m[numbers],
            self.capacity[numbers],
        )
        return map(Day, *(column.tolist() for column in columns))


def days_of(
    dates: Dates, weather: Weather, campaign: Campaign, vessels: list[Vessel], set_size: int
) -> Season:
    """`dates` are a season's days, or any others that follow each other."""
    opens, closes = campaign.window_h
    hours = weather.hour_indices(dates, opens - LEAD_HOURS, closes)
    direction, speed_10m, speed_hub, waves = (
        at_hours(values, hours)
        for values in (
            weather.wind_direction_deg,
            weather.wind_speed_10m,
            weather.wind_speed_hub,
            weather.wave_height_m,
        )
    )
    has_data = np.isfinite((direction + speed_10m + speed_hub + waves).sum(axis=1))
    can_sail = has_data & np.array(
        [days_within(weather, each, dates, opens, closes) for each in vessels]
    )
    return Season(
        dates,
        has_data,
        can_sail,
        set_size * can_sail.sum(axis=0),
        representative_direction(direction),
        representative_speed(speed_10m),
        representative_speed(speed_hub),
    )
