"""The site's workable days and the swing of its wind, by calendar month."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from wakeplan.access.analysis import SWING_CLASSES, alpha_factor, derated, direction_swing
from wakeplan.access.season import days_of
from wakeplan.access.trip import Trip
from wakeplan.arrays import Dates
from wakeplan.model.campaign import Campaign
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.site.weather.representative import LEAD_HOURS

#: By column name, the least and the most swing of the wind direction in that class, in degrees.
SWING_COLUMNS = {f"swing_{low}_{high}_pct": (low, high) for low, high in pairwise(SWING_CLASSES)}
DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def workable_by_month(
    weather: Weather, campaign: Campaign, trips: dict[str, Trip], alpha: float | None = None
) -> pd.DataFrame:
    """Each vessel's mean number of workable days in each calendar month.

    The number is the month's length times the workable share of its days with data.
    """
    tables = []
    for name, trip in trips.items():
        factor = alpha or alpha_factor(trip.vessel.max_wave_height, campaign.shift_hours)
        cautious = replace(trip, vessel=derated(trip.vessel, factor))
        days = days_of(weather.days, weather, campaign, [trip, cautious])
        shares = pd.DataFrame(
            days.can_sail.T[days.has_data], columns=["workable_days", "workable_days_alpha"]
        )
        by_month = shares.groupby(_months(days.dates[days.has_data])).mean()
        by_month = (
            by_month.mul(DAYS_IN_MONTH[by_month.index - 1], axis=0)
            .rename_axis("month")
            .reset_index()
        )
        tables.append(by_month.assign(vessel=name, alpha=factor))
    return pd.concat(tables, ignore_index=True)[
        ["vessel", "month", "workable_days", "alpha", "workable_days_alpha"]
    ]


def swing_by_month(weather: Weather, campaign: Campaign, trip: Trip) -> pd.DataFrame:
    """By month, the percentage of workable days in each class of swing in wind direction."""
    days = days_of(weather.days, weather, campaign, [trip])
    dates, (opens, closes) = days.dates[days.is_reachable], campaign.window_h
    swing = direction_swing(
        at_hours(
            weather.wind_direction_deg, weather.hour_indices(dates, opens - LEAD_HOURS, closes)
        )
    )
    classes = np.searchsorted(SWING_CLASSES[1:-1], swing, side="right")
    shares = {name: 100.0 * (classes == at) for at, name in enumerate(SWING_COLUMNS)}
    return pd.DataFrame(shares).groupby(_months(dates)).mean().rename_axis("month").reset_index()


def _months(dates: Dates) -> np.ndarray:
    return dates.astype("datetime64[M]").astype(int) % 12 + 1
