"""The `Alert` record, shared wording, and the alerts on progress, seats and missing forecasts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wakeplan.ledger.fleet import Fleet
from wakeplan.notes import counted
from wakeplan.site.calendar import clock_of
from wakeplan.strategies.strategy import CHANCE_TOLERANCE

#: The kinds of alert, most urgent first.
KINDS = (
    "stopped", "pin-not-met", "log-disagrees", "overran", "unknown-status", "overdue",
    "cannot-meet", "behind", "marginal", "over-seats", "no-forecast", "members-end",
)  # fmt: skip


class Alert(NamedTuple):
    kind: str
    subject: str
    message: str


def percent(chance: float) -> str:
    """A chance as a percentage, which is never rounded up to certainty."""
    return "over 99%" if 0.995 <= chance < 1 else f"{chance:.0%}"


def percent_down(chance: float) -> str:
    """A chance rounded down, so that one that is too low never reads as high enough."""
    return f"{math.floor(100 * chance + 1e-9)}%"


def is_too_low(chance: float, asked: float) -> bool:
    return chance < asked - CHANCE_TOLERANCE


def behind_alerts(year: int, p_finish: float, asked: float, shifts_left: int) -> Iterator[Alert]:
    """An alert if the chance of finishing the season is below the chance `asked` for."""
    if is_too_low(p_finish, asked):
        yield Alert(
            "behind",
            f"season {year}",
            f"After this plan, the {year} season still has {counted(shifts_left, 'turbine-shift')} "
            f"of routine work left. The chance of finishing is {percent_down(p_finish)}, under the "
            f"{100 * asked:g}% asked for. Add vessels or days.",
        )


def seat_alerts(fleet: Fleet, trips: np.ndarray) -> Iterator[Alert]:
    """An alert for each vessel that has more technicians than seats on any of the `trips`."""
    for berth, (name, trip) in enumerate(zip(fleet.strategy.vessel, fleet.trips, strict=True)):
        full = trips[(trips["berth"] == berth) & (trips["technicians"] > trip.vessel.seats)]
        over = {str(np.datetime64(int(each["day"]), "D")): each["technicians"] for each in full}
        if over:
            yield Alert(
                "over-seats",
                name,
                f"{name} has {trip.vessel.seats} seats, but the plan puts up to "
                f"{max(over.values())} technicians aboard on {', '.join(over)}. Lower set_size, or "
                "correct the vessel's seats.",
            )


def no_forecast_alert(date: np.datetime64, fleet: Fleet) -> Alert:
    transit = min(trip.transit_hours for trip in fleet.trips) * (fleet.strategy.day == "fixed")
    at_sea = fleet.campaign.hours_at_sea(transit)
    hours = " to ".join(map(clock_of, at_sea))
    return Alert(
        "no-forecast",
        str(date),
        f"{date} is not planned, since the forecast lacks wind or waves for some hours from "
        f"{hours}. Give a forecast that covers those hours, with rows at most 6 hours apart. To "
        "bridge gaps in it, set weather.max_gap_hours.",
    )
