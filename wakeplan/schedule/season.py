"""One year's season, day by day, as a strategy's vessels meet it or expect to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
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

    weather: Weather
    set_size: int
    dates: Dates
    has_data: Bools
    #: Neither a day off nor blacked out.
    is_open: Bools
    #: (vessel, day): the weather is inside the vessel's limits.
    can_sail: Bools
    direction_deg: Floats
    wind_speed_10m: Floats
    wind_speed_hub: Floats
    #: The runs of a forecast that is known for several days ahead, which this season sums up.
    ahead: tuple["Season", ...] = ()

    @property
    def year(self) -> int:
        return int(str(self.dates[0])[:4])

    @cached_property
    def is_reachable(self) -> Bools:
        return self.can_sail.sum(axis=0) > 0

    @cached_property
    def capacity(self) -> Ints:
        """The turbines that can be served."""
        return self.set_size * self.can_sail.sum(axis=0) * self.is_open

    @cached_property
    def workable(self) -> Bools:
        return self.capacity > 0

    def workable_days(self) -> Iterator[Day]:
        numbers = np.flatnonzero(self.workable)
        columns = (self.direction_deg, self.wind_speed_10m, self.capacity)
        return map(Day, numbers.tolist(), *(column[numbers].tolist() for column in columns))


def days_of(
    dates: Dates, weather: Weather, campaign: Campaign, vessels: list[Vessel], set_size: int
) -> Season:
    """`dates` are a season's days, or any others that follow each other."""
    opens, closes = campaign.window_h
    hours = weather.hour_indices(dates, opens - LEAD_HOURS, closes)
    direction, speed_10m = (
        at_hours(weather.wind_direction_deg, hours),
        at_hours(weather.wind_speed_10m, hours),
    )
    speed_hub, waves = (
        at_hours(weather.wind_speed_hub, hours),
        at_hours(weather.wave_height_m, hours),
    )
    has_data = np.isfinite((direction + speed_10m + speed_hub + waves).sum(axis=1))
    within = np.array([days_within(weather, vessel, dates, opens, closes) for vessel in vessels])
    return Season(
        weather,
        set_size,
        dates,
        has_data,
        campaign.is_open(dates),
        has_data & within,
        representative_direction(direction),
        representative_speed(speed_10m),
        representative_speed(speed_hub),
    )


def summed_up(runs: list[Season]) -> Season:
    """A forecast as one season. A vessel can sail on a day if it can in more than half the runs."""
    can_sail = np.mean([run.can_sail for run in runs], axis=0) > 0.5
    speeds = np.sort([run.wind_speed_10m for run in runs], axis=0)
    has_data = np.mean([run.has_data for run in runs], axis=0) > 0.5
    median_speed = speeds[(len(runs) - 1) // 2]
    return replace(
        runs[0],
        can_sail=can_sail,
        has_data=has_data,
        wind_speed_10m=median_speed,
        ahead=tuple(runs),
    )
