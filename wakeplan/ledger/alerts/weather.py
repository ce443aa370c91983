"""Alerts on the forecast: trips that the weather may well spoil, and members that end early."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.windows import Limits, limit_passed
from wakeplan.arrays import Bools, Dates
from wakeplan.ledger.alerts.alert import Alert, percent
from wakeplan.ledger.fleet import Fleet
from wakeplan.site.calendar import date_in_words

#: Returns the chance that the weather stays inside the given limits between two times.
ChanceWithin = Callable[[Limits, pd.Timestamp, pd.Timestamp], float]
#: A trip with less than this chance of staying inside its vessel's limits is marginal.
SAFE_CHANCE = 0.8
#: A trip is also marginal if it returns less than this long before the forecast passes a limit.
SAFE_MARGIN = pd.Timedelta(hours=2)
ON_STANDBY = (
    "{vessel} is on standby. The later days assume that it sails, so plan again if it does not."
)


def marginal_alerts(
    trips: pd.DataFrame,
    chance_within: ChanceWithin,
    conditions: pd.DataFrame,
    fleet: Fleet,
    now: int,
) -> Iterator[Alert]:
    """An alert for each day with a trip that is on standby or at risk from the weather.

    `now` is the minute at which the plan begins.
    """
    begins = pd.Timestamp(np.datetime64(now, "m"))
    conditions = conditions[conditions["time"] >= begins.floor("h")]
    for date, own in trips.groupby("date"):
        doubts = [
            doubt
            for trip in own.itertuples()
            for doubt in (
                _doubt_of(trip, chance_within, fleet),
                ON_STANDBY.format(vessel=trip.vessel)
                if trip.standby
                else _closing_in(trip, conditions, fleet.trips[trip.berth].vessel),
            )
            if doubt
        ]
        when = " before sailing" if own["departs"].min() >= begins else ""
        if doubts:
            yield Alert(
                "marginal",
                f"{date:%Y-%m-%d}",
                f"{date_in_words(date)} is marginal. {' '.join(dict.fromkeys(doubts))} "
                f"Check the latest forecast{when}.",
            )


def ended_member_alerts(dates: Dates, has_data: Bools) -> Iterator[Alert]:
    """An alert for each day on which fewer forecast members have data than the day before.

    `has_data` is (member, day).
    """
    counts = has_data.sum(axis=0)
    before = np.append(len(has_data), counts[:-1])
    for date, count in zip(dates[counts < before], counts[counts < before], strict=True):
        if count:
            yield Alert(
                "members-end",
                str(date),
                f"From {date_in_words(date)} only {count} of the forecast's {len(has_data)} "
                "members have data, and the days are judged by those alone.",
            )


def _doubt_of(trip: Any, chance_within: ChanceWithin, fleet: Fleet) -> str:
    """A sentence on the trip's chance of staying inside its limits; empty if that is high enough.

    A routed trip is judged on its own hours, and a fixed day on its whole weather window.
    """
    start, end = trip.departs, trip.returns
    if fleet.strategy.day == "fixed":
        at_sea = fleet.campaign.hours_at_sea(fleet.trips[trip.berth].transit_hours)
        start, end = (trip.date + pd.Timedelta(minutes=round(60 * each)) for each in at_sea)
    chance = chance_within(fleet.trips[trip.berth].vessel, start, end)
    if chance >= SAFE_CHANCE:
        return ""
    return (
        f"The chance that the weather stays inside the limits of {trip.vessel} from "
        f"{start:%H:%M} to {end:%H:%M} is {percent(chance)}."
    )


def _closing_in(trip: Any, conditions: pd.DataFrame, vessel: Limits) -> str:
    """A sentence on the first hour beyond the limits, during the trip or soon after; or empty."""
    hours = trip.departs.floor("h"), trip.returns + SAFE_MARGIN
    soon = conditions[conditions["time"].between(*hours, "left")]
    for hour in soon.itertuples():
        if passed := limit_passed(vessel, hour.wave_height, hour.wind_speed_10m, "its limit"):
            is_back = "is back at" if trip.returns <= hour.time else "can't be back before"
            back = f"{trip.vessel} {is_back} {trip.returns:%H:%M}"
            return f"{back}, and the weather closes in at {hour.time:%H:%M}. {passed}"
    return ""
