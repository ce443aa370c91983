"""One year's season, day by day, as a strategy's vessels meet it or expect to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wakeplan.access.trip import Trip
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
    dates: Dates, weather: Weather, campaign: Campaign, trips: list[Trip], set_size: int
) -> Season:
    """`dates` are a season's days, or any others that follow each other."""
    spans = [campaign.hours_at_sea(trip.transit_hours) for trip in trips]
    shortest = min(spans, key=lambda span: span[1] - span[0])
    needed = weather.hour_indices(dates, *shortest)
    fields = (weather.wind_direction_deg, weather.wind_speed_10m, weather.wind_speed_hub)
    has_data = np.isfinite(
        sum(at_hours(field, needed).sum(axis=1) for field in (*fields, weather.wave_height_m))
    )
    within = [
        days_within(weather, trip.vessel, dates, *span)
        for trip, span in zip(trips, spans, strict=True)
    ]
    # The hours before the window count towards the representative wind if they are known.
    hours = weather.hour_indices(dates, campaign.window_h[0] - LEAD_HOURS, campaign.window_h[1])
    direction, speed_10m, speed_hub = (
        np.where(has_data[:, None], at_hours(field, hours), np.nan) for field in fields
    )
    return Season(
        weather,
        set_size,
        dates,
        has_data,
        campaign.is_open(dates),
        has_data & np.array(within),
        representative_direction(direction),
        representative_speed(speed_10m),
        representative_speed(speed_hub),
    )


def summed_up(runs: list[Season]) -> Season:
    """A forecast as one season. A vessel can sail on a day if it can in more than half the runs."""

    def median(by_run: list[Floats]) -> Floats:
        """Of the runs that have data; of two in the middle, the lower."""
        middle = np.maximum(np.isfinite(by_run).sum(axis=0) - 1, 0) // 2
        return np.sort(by_run, axis=0)[middle, np.arange(len(middle))]

    return replace(
        runs[0],
        can_sail=np.mean([run.can_sail for run in runs], axis=0) > 0.5,
        has_data=np.mean([run.has_data for run in runs], axis=0) > 0.5,
        direction_deg=representative_direction(np.transpose([run.direction_deg for run in runs])),
        wind_speed_10m=median([run.wind_speed_10m for run in runs]),
        wind_speed_hub=median([run.wind_speed_hub for run in runs]),
        ahead=tuple(runs),
    )
