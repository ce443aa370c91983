"""A run of days with the weather, recorded or forecast, that a fleet meets on each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.access.windows import days_within
from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.model.campaign import Campaign
from wakeplan.site.calendar import year_of
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.site.weather.representative import (
    LEAD_HOURS,
    representative_direction,
    representative_speed,
)


@dataclass(frozen=True, eq=False)
class Season:
    """A run of days, with one entry per day in each array. Winds are the day's representative."""

    weather: Weather
    dates: Dates
    has_data: Bools
    #: Whether work is allowed on the day: it is neither a day off nor a blackout date.
    is_open: Bools
    #: Whether the weather is inside each vessel's limits, as (berth, day).
    can_sail: Bools
    direction_deg: Floats
    wind_speed_10m: Floats
    wind_speed_hub: Floats

    @property
    def year(self) -> int:
        return year_of(self.dates[0])

    @cached_property
    def is_reachable(self) -> Bools:
        """Whether the weather lets some vessel sail on each day, even if it is a day off."""
        return self.can_sail.sum(axis=0) > 0

    @cached_property
    def is_workable(self) -> Bools:
        return self.is_reachable & self.is_open


def days_of(dates: Dates, weather: Weather, campaign: Campaign, trips: Sequence[Trip]) -> Season:
    """Build the `Season` of `dates`, which may be any consecutive days."""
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
        dates,
        has_data,
        campaign.is_open(dates),
        has_data & np.array(within),
        representative_direction(direction),
        representative_speed(speed_10m),
        representative_speed(speed_hub),
    )


def lower_median(by_member: list[Floats]) -> Floats:
    """Each day's median over the members that have data, taking the lower of two middle values."""
    middle = np.maximum(np.isfinite(by_member).sum(axis=0) - 1, 0) // 2
    return np.sort(by_member, axis=0)[middle, np.arange(len(middle))]


def consensus_of(members: Sequence[Season]) -> Season:
    """Merge the members of an ensemble forecast into one season.

    A vessel can sail if it can in more than half of the members that have data for the day.
    """
    with_data = np.sum([each.has_data for each in members], axis=0)
    return replace(
        members[0],
        can_sail=np.sum([each.can_sail for each in members], axis=0) > with_data / 2,
        has_data=with_data > 0,
        direction_deg=representative_direction(
            np.transpose([each.direction_deg for each in members])
        ),
        wind_speed_10m=lower_median([each.wind_speed_10m for each in members]),
        wind_speed_hub=lower_median([each.wind_speed_hub for each in members]),
    )
