"""A plan's forecast against its vessels' limits, in the coordinates of assets/parts.html."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.report.calls import visits_of
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.shifts import Shift

CHART_WIDTH, CHART_HEIGHT = 330, 84
HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
#: The title of the chart of each column of conditions.csv.
TITLES = {
    "wave_height": "Waves, m",
    "wind_speed_10m": "Wind at 10 m, m/s",
    "wind_speed_hub": "Wind at the hub, m/s",
}
MOST_TIME_LABELS = 8


class Chart(NamedTuple):
    title: str
    #: The forecast's line as SVG points. `band` is the outline of the band around it.
    line: str
    band: str
    #: The height and label of each weather limit. `levels` has the same for the vertical axis.
    limits: list[tuple[float, str]]
    levels: list[tuple[float, str]]
    #: The position and label of each tick on the time axis.
    times: list[tuple[float, str]]
    #: The positions on the time axis at which each trip starts and ends.
    at_sea: list[tuple[float, float]]
    #: Where each day begins, in a chart of several days.
    midnights: list[float]


def trip_charts(result: PlanFindings, trip: Any) -> Iterator[Chart]:
    """The weather of one trip's shift, against the limits of its vessel and its jobs."""
    study, vessel = result.study, result.study.vessels[trip.vessel]
    shift = Shift.between("", *study.site.shifts.get(trip.shift, study.campaign.window))
    opens, closes = (trip.date + minutes / 60 * HOUR for minutes in (shift.opens, shift.closes))
    first = min(opens, trip.departs).floor("h") - HOUR
    last = max(closes, trip.returns).ceil("h") + HOUR
    step = math.ceil((last - first) / HOUR / MOST_TIME_LABELS) * HOUR
    labels = {time: f"{time:%H}" for time in pd.date_range(first + HOUR, last - HOUR, freq=step)}
    limits = {"wave_height": vessel.max_wave_height, "wind_speed_10m": vessel.max_wind_speed}
    jobs = {visit.work for visit in visits_of(result, trip)}
    if at_hub := [k.max_hub_wind for k in study.work if k.max_hub_wind and k.name in jobs]:
        limits["wind_speed_hub"] = min(at_hub)
    for column, limit in limits.items():
        yield _chart(result, column, (first, last), {limit: "limit"}, labels, [trip])


def coming_days_charts(result: PlanFindings) -> Iterator[Chart]:
    """The weather of all the days of a plan, against each vessel's limits, with every trip."""
    dates, vessels = result.plan["date"], result.study.vessels
    labelled = dates[:: math.ceil(len(dates) / MOST_TIME_LABELS)]
    labels = {date + DAY / 2: f"{date:%a} {date.day}" for date in labelled}
    span, trips = (dates.min(), dates.max() + DAY), list(result.trips.itertuples())
    for column, key in (("wave_height", "max_wave_height"), ("wind_speed_10m", "max_wind_speed")):
        names_at: dict[float, list[str]] = {}
        for name in dict.fromkeys(result.strategy.vessel):
            names_at.setdefault(getattr(vessels[name], key), []).append(name)
        limits = {limit: f"limit of {', '.join(names)[:40]}" for limit, names in names_at.items()}
        chart = _chart(result, column, span, limits, labels, trips)
        yield chart._replace(midnights=[_along(span, date) for date in dates[1:]])


def band_in_words(result: PlanFindings) -> str:
    """The sentence that says what the band of a chart is; empty if the forecast has none."""
    if result.run["forecast"]["is_widened"]:
        return "The band holds eight in ten of the errors to be expected in the forecast."
    return (
        "The band holds eight in ten of the forecast's members." if result.run["runs"] > 1 else ""
    )


def _along(span: tuple[pd.Timestamp, pd.Timestamp], time: pd.Timestamp) -> float:
    return round(CHART_WIDTH * (time - span[0]) / (span[1] - span[0]), 1)


def _chart(
    result: PlanFindings,
    column: str,
    span: tuple[pd.Timestamp, pd.Timestamp],
    limits: Mapping[float, str],
    labels: Mapping[pd.Timestamp, str],
    trips: list[Any],
) -> Chart:
    """Chart one column of conditions.csv over the `span`. `limits` maps each limit to its label."""
    hours = (result.conditions["time"].to_numpy() - span[0].to_numpy()) / HOUR.to_numpy()
    values = np.array([result.conditions[column + end] for end in ("", "_low", "_high")])
    is_shown = (
        (hours >= 0) & (hours < (length := (span[1] - span[0]) / HOUR)) & ~np.isnan(values[0])
    )
    top = 1.15 * max([*limits, *values[2, is_shown].tolist()])
    step = min((each for each in (0.5, 1, 2, 5, 10, 50) if top / each <= 4), default=100)

    def height(value: Any) -> Any:
        return np.round(CHART_HEIGHT * (1 - value / top), 1).tolist()

    # A sample stands for the hour that it starts, so it is drawn at both ends of that hour.
    places = (CHART_WIDTH / length * (hours[is_shown, None] + [0, 1])).ravel().round(1).tolist()
    line, low, high = (
        [f"{x},{y}" for x, y in zip(places, heights, strict=True)]
        for heights in height(values[:, is_shown].repeat(2, axis=1))
    )
    return Chart(
        TITLES[column],
        " ".join(line),
        " ".join([*high, *reversed(low)]),
        [(height(limit), f"{whose}: {limit:g}") for limit, whose in limits.items()],
        [(height(level), f"{level:g}") for level in np.arange(0, top, step)],
        [(_along(span, time), label) for time, label in labels.items()],
        [(_along(span, trip.departs), _along(span, trip.returns)) for trip in trips],
        midnights=[],
    )
