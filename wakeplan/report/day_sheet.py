"""What a skipper is handed: one trip, with its calls, its people, its route and its weather."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.report.calls import (
    ShownCall,
    calls_of,
    people_aboard,
    places_of,
    time_on,
    trip_label,
    visits_of,
)
from wakeplan.report.farm_map import FarmMap, trip_map
from wakeplan.report.weather_charts import Chart, band_in_words, trip_charts
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.calendar import day_in_words
from wakeplan.site.positions import degrees_at

#: The lines of alerts that fit on a printed sheet.
MOST_ALERTS = 4


class DaySheet(NamedTuple):
    title: str
    #: The site, and when the plan was made.
    source: str
    #: How the trip begins and ends, each in words with its time; and the latest safe pick-up.
    departs: tuple[str, str]
    returns: tuple[str, str]
    latest_pick_up: str
    is_standby: bool
    #: On a trip that is not routed, all teams work the same hours, and land in any order.
    is_routed: bool
    technicians: int
    teams: int
    km: float
    #: The chance that the crew can step across; None if the strategy takes that as certain.
    p_transfer: float | None
    calls: list[ShownCall]
    #: The position of each turbine that the trip calls at, in words.
    positions: dict[str, str]
    #: Each person aboard: their name, their skills, and the teams that they join in turn.
    manifest: list[tuple[str, str, str]]
    map: FarmMap
    charts: list[Chart]
    band: str
    #: The alerts on its day's weather, and on its turbines and jobs.
    alerts: list[str]
    #: Whose weather data it shows, each with a link.
    credits: dict[str, str]


def sheets_of(result: PlanFindings, now: pd.Timestamp | None = None) -> Iterator[DaySheet]:
    """A day sheet for each of the `next_trips`, seen from `now` or else from the plan's start."""
    trips = next_trips(result.trips, now or pd.Timestamp(result.run.get("now") or 0))
    return filter(None, (sheet_of(result, trip) for trip in trips.itertuples()))


def next_trips(trips: pd.DataFrame, now: pd.Timestamp) -> pd.DataFrame:
    """The rows of trips.csv for the next sailing day from `now` on, and any trip still at sea."""
    trips = trips[(trips["date"] >= now.normalize()) | (trips["returns"] > now)]
    last_date = max(trips["date"].min(), now.normalize()) if len(trips) else now
    return trips[trips["date"] <= last_date]


def sheet_of(result: PlanFindings, trip: Any) -> DaySheet | None:
    """The day sheet for a row of trips.csv; None for a trip that lands no team."""
    if not (calls := calls_of(result, trip)):
        return None
    made = f"{result.study.name}. Plan made {result.run['forecast']['planned']}"
    return DaySheet(
        f"{trip_label(result, trip)}, {day_in_words(trip.date)} {trip.date.year}",
        made + f", from {result.run.get('now')} on" * bool(result.run.get("now")) + ".",
        (
            f"Starts at {trip.starts_at}" if trip.starts_at else "Departs",
            time_on(trip, trip.departs),
        ),
        (
            f"Ends at {trip.ends_at}" if trip.ends_at else "Back in port",
            time_on(trip, trip.returns),
        ),
        time_on(trip, trip.latest_pick_up),
        trip.standby,
        result.strategy.is_routed,
        trip.technicians,
        len({call.team for call in calls}),
        trip.distance_km,
        trip.p_transfer if result.strategy.has_crew_risk else None,
        calls,
        _positions(result, calls),
        _manifest(result, trip, calls),
        trip_map(result, trip, calls),
        list(trip_charts(result, trip)),
        band_in_words(result),
        _alerts_of(result, trip),
        result.run["credits"],
    )


def _alerts_of(result: PlanFindings, trip: Any) -> list[str]:
    """The alerts on a trip's weather, on its stopped turbines, and on the jobs that it works on."""
    visits, alerts = visits_of(result, trip), result.alerts
    is_its_day = (alerts["kind"] == "marginal") & (alerts["subject"] == f"{trip.date:%Y-%m-%d}")
    is_stopped = (alerts["kind"] == "stopped") & alerts["subject"].isin({v.turbine for v in visits})
    # An alert on a job opens with the job's label.
    is_its_job = alerts["message"].str.startswith(
        tuple(f"{v.work} on {v.turbine} " for v in visits)
    )
    messages = [*alerts["message"][is_its_day], *alerts["message"][is_stopped | is_its_job]]
    if len(messages) <= MOST_ALERTS:
        return messages
    more = len(messages) - MOST_ALERTS + 1
    return [*messages[: MOST_ALERTS - 1], f"The plan has {more} more alerts on this trip."]


def _positions(result: PlanFindings, calls: list[ShownCall]) -> dict[str, str]:
    """Each place's position, in degrees and minutes if those are known, and else in metres."""
    places, centre = places_of(result.run["farm"]), result.run["farm"].get("centre")

    def on_chart(degrees: float, digits: int, sides: str) -> str:
        whole, minutes = divmod(round(abs(degrees) * 60_000), 60_000)
        return f"{whole:0{digits}}\u00b0{minutes / 1000:06.3f}\u2032{sides[int(degrees < 0)]}"

    def in_words(x_m: float, y_m: float) -> str:
        if not centre:
            return f"x {x_m:,.0f}, y {y_m:,.0f}"
        latitude, longitude = map(float, degrees_at(centre, np.array(x_m), np.array(y_m)))
        return f"{on_chart(latitude, 2, 'NS')} {on_chart(longitude, 3, 'EW')}"

    return {call.turbine: in_words(*places[call.turbine]) for call in calls}


def _manifest(
    result: PlanFindings, trip: Any, calls: list[ShownCall]
) -> list[tuple[str, str, str]]:
    rows = []
    for name in people_aboard(result, trip):
        landings = [call for call in calls if call.is_drop_off and name in call.people]
        teams = [str(landings[0].team)] if landings else ["spare"]
        teams += (f"to {b.team} at {b.time}" for a, b in pairwise(landings) if a.team != b.team)
        rows.append((name, " ".join(result.run["skills"].get(name, ())), ", ".join(teams)))
    return sorted(rows, key=lambda row: row[2])
