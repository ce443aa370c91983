"""Whether to attempt one task on one day, and with what crew (Kontos 2025)."""

from collections.abc import Callable
from dataclasses import dataclass
from math import nan

import numpy as np

from wakeplan.access.risk import chance_enough_fit
from wakeplan.access.trip import Trip, cost_loss_ratio, expected_cost, loss_if_failed, smallest_crew
from wakeplan.access.windows import days_within
from wakeplan.arrays import Bools, Floats
from wakeplan.site.weather.record import Weather, at_hours


@dataclass(frozen=True, eq=False)
class Outlook:
    """For work of one length, each day of the record."""

    has_data: Bools
    workable: Bools
    p_transfer: Floats
    p_seasick: Floats


@dataclass(frozen=True)
class Attempt:
    """On a day of waiting, the chances are those of the crew that came nearest to passing."""

    decision: str
    reason: str
    technicians: int = 0
    p_transfer: float = nan
    p_seasick: float = nan
    p_success: float = nan
    cost_loss_ratio: float = nan
    cost: float = nan
    loss_if_failed: float = nan
    expected_cost: float = nan


def outlook_for(hours: float, trip: Trip, weather: Weather, departure_h: float) -> Outlook:
    """The vessel must be inside its limits from leaving port until it is back."""
    arrival_h = departure_h + trip.transit_hours
    back_h = arrival_h + hours + trip.transit_hours
    away = weather.hour_indices(weather.days, departure_h, back_h)
    both = at_hours(weather.wave_height_m, away) + at_hours(weather.wind_speed_10m, away)
    has_data = np.isfinite(both.sum(axis=1))
    workable = days_within(weather, trip.vessel, weather.days, departure_h, back_h)
    return Outlook(
        has_data, workable, *trip.chances(weather, weather.days, arrival_h, arrival_h + hours)
    )


def consider(
    policy: str,
    trip: Trip,
    outlook: Outlook,
    day: int,
    hours: float,
    spares_cost: float,
    waiting_cost: Callable[[], float],
) -> Attempt:
    if not outlook.has_data[day]:
        return Attempt("wait", "No weather data for some hours of the trip.")
    if not outlook.workable[day]:
        return Attempt("wait", "Waves or wind are beyond the vessel's limits.")

    team, seats = trip.crew.technicians_per_turbine, trip.vessel.seats
    p_transfer, p_seasick = outlook.p_transfer[day], outlook.p_seasick[day]
    p_success = p_transfer * chance_enough_fit(seats, p_seasick)[:, team]
    trip_cost = trip.cost(np.arange(seats + 1), hours)
    cost, loss = trip_cost + spares_cost, loss_if_failed(trip_cost, spares_cost, waiting_cost())
    ratio = cost_loss_ratio(cost, loss)

    sent = team if policy == "fixed" else int(smallest_crew(p_success, ratio, team))
    shown = sent or team + int((p_success - ratio)[team:].argmax())
    odds = f"a {p_success[shown]:.0%} chance of success"
    if policy == "fixed":
        reason = f"Inside the vessel's limits, so the fixed crew of {sent} sails, with {odds}."
    elif sent:
        fewer = f"; {sent - 1} would have {p_success[sent - 1]:.0%}" if sent > team else ""
        reason = (
            f"A crew of {sent} has {odds}, above the cost-loss ratio of {ratio[sent]:.0%}{fewer}."
        )
    else:
        reason = (
            f"No crew of up to {seats} passes: the best has {odds} against a cost-loss ratio of "
            f"{ratio[shown]:.0%}."
        )
    figures = (p_success, ratio, cost, loss, expected_cost(p_success, cost, loss))
    return Attempt(
        "go" if sent else "wait",
        reason,
        sent,
        p_transfer,
        p_seasick,
        *(each[shown] for each in figures),
    )
