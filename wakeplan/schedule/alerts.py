"""What a planner must see before the plan itself."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wakeplan.access.vessel import Vessel
from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.notes import counted
from wakeplan.schedule.backlog import NEVER, Backlog, shifts_for
from wakeplan.schedule.season import Season

#: From the most pressing.
KINDS = ("overdue", "cannot-meet", "behind", "over-seats", "no-forecast")


class Alert(NamedTuple):
    kind: str
    subject: str
    message: str


def due_date_alerts(
    names: tuple[str, ...],
    backlog: Backlog,
    planned_hours: Floats,
    season: Season,
    first_day: int,
    per_day: int,
) -> Iterator[Alert]:
    """Due dates that have passed, or that not even calms after the forecast would meet.

    `planned_hours` is (day of the season, turbine), and `first_day` is the forecast's.
    """
    days = np.arange(len(season.dates))
    is_unplanned = season.is_open & ~season.has_data & (days >= first_day)
    in_time = (planned_hours * (days[:, None] <= backlog.due_day)).sum(axis=0)
    hours_left = backlog.after(in_time).hours_left[0]
    shifts_left = shifts_for(hours_left, backlog.shift_hours) * (backlog.due_day >= first_day)
    for turbine in np.flatnonzero((backlog.due_day < NEVER) & (hours_left > 0)):
        name, due_day = names[turbine], backlog.due_day[turbine]
        due = f"{season.dates[due_day].item():%d %B %Y}".lstrip("0")
        if due_day < first_day:
            hours = backlog.hours_left[0, turbine]
            yield Alert("overdue", name, f"{name} was due on {due}, and has {hours:g} hours left.")
            continue
        days_left = int(is_unplanned[: due_day + 1].sum())
        with_others = -(-shifts_left[backlog.due_day <= due_day].sum() // per_day)
        if (needed := int(max(shifts_left[turbine], with_others))) > days_left:
            others = ", with the other work due by then," * int(needed > shifts_left[turbine])
            yield Alert(
                "cannot-meet",
                name,
                f"{name} can't be done by {due}: after the planned trips it{others} needs "
                f"{counted(needed, 'more working day')}, with {days_left or 'none'} to be had.",
            )


def behind_alert(year: int, p_finish: float, asked: float, shifts_left: int) -> Alert:
    return Alert(
        "behind",
        f"season {year}",
        f"The plan leaves {counted(shifts_left, 'turbine-shift')} of {year}. The chance of "
        f"finishing is {p_finish:.0%}, under the {100 * asked:g}% asked for. Add vessels or days.",
    )


def seat_alerts(
    vessels: list[tuple[str, Vessel]], dates: Dates, technicians: Ints
) -> Iterator[Alert]:
    """`technicians` is (day, vessel)."""
    for (name, vessel), aboard in zip(vessels, technicians.T, strict=True):
        if (is_over := aboard > vessel.seats).any():
            yield Alert(
                "over-seats",
                name,
                f"{name} has {vessel.seats} seats, and is to take up to {aboard.max()} technicians "
                f"on {', '.join(map(str, dates[is_over]))}. Lower set_size, or correct its seats.",
            )


def no_forecast_alert(date: np.datetime64, hours: str) -> Alert:
    return Alert(
        "no-forecast",
        str(date),
        f"{date} is not planned, since the forecast lacks wind or waves for some of {hours}. Give "
        "a forecast that covers them, with rows at most 6 hours apart; weather.max_gap_hours "
        "bridges gaps.",
    )
