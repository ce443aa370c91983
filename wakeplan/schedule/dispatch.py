"""A task list, worked off by one vessel at one task a day under a policy (Kontos 2025)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from wakeplan.access.trip import Trip
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.schedule.attempt import Attempt, Outlook, consider, outlook_for
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.dates import TimeOfDay
from wakeplan.schedule.prices import Prices
from wakeplan.settings import Settings, as_list
from wakeplan.site.tasks import Task
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine

POLICIES = ("fixed", "cost-loss")
#: Of a long queue, so many tasks from its head have their day of waiting written down.
WAITS_LISTED = 20


class DispatchSettings(Settings):
    vessel: str = "ctv"
    departure: TimeOfDay = "08:00"
    sensitivity_pct: Annotated[
        tuple[Annotated[float, Field(gt=-100, lt=100)], ...],
        BeforeValidator(as_list),
        Field(max_length=20),
    ] = (-20, 20)


class Decision(NamedTuple):
    task: Task
    day: int
    attempt: Attempt


@dataclass(frozen=True, eq=False)
class Dispatcher:
    trip: Trip
    departure_h: float
    campaign: Campaign
    weather: Weather
    prices: Prices
    #: Called only if a task keeps its turbine stopped.
    engine: Callable[[], Engine]
    _outlooks: dict[float, Outlook] = field(default_factory=dict, init=False)

    @cached_property
    def is_open(self) -> Bools:
        return self.campaign.is_open(self.weather.days)

    def day_of(self, task: Task) -> int:
        day = int((task.date - self.weather.first_day).astype(int))
        if not 0 <= day < len(self.weather) // 24:
            first, last = self.weather.days[[0, -1]]
            raise InputError(
                f'{task.place}: task "{task.name}" is dated {task.date}, outside the weather '
                "record "
                f"({first} to {last}). Correct the date, or add weather for it"
            )
        return day

    def work_off(self, tasks: list[Task], policy: str) -> list[Decision]:
        """Each day, the oldest task that passes is attempted."""
        tasks = sorted(tasks, key=self.day_of)
        first_day = np.array([self.day_of(task) for task in tasks])
        lengths, length_of = np.unique([task.hours for task in tasks], return_inverse=True)
        workable = np.array([self._outlook(hours).workable for hours in lengths.tolist()])
        is_left, back_on = np.ones(len(tasks), bool), 0
        decisions: list[Decision] = []
        for day in range(first_day[0], len(self.is_open)):
            queue = np.flatnonzero(is_left & (first_day <= day))
            head, rest = queue[:WAITS_LISTED], queue[WAITS_LISTED:]
            if day < back_on or not self.is_open[day]:
                why = (
                    "The vessel is still at sea."
                    if day < back_on
                    else "It is a day off or a blackout date."
                )
                decisions += [Decision(tasks[at], day, Attempt("wait", why)) for at in head]
                continue
            #: By length of work, the least cost of spares that did not pass today.
            refused: dict[float, float] = {}
            for place, at in enumerate([*head, *rest[workable[length_of[rest], day]]]):
                task, is_listed = tasks[at], place < WAITS_LISTED
                # Dearer spares only raise the cost-loss ratio.
                if not (
                    is_listed
                    or task.stopped
                    or task.spares_cost < refused.get(task.hours, math.inf)
                ):
                    continue
                attempt = self._consider(task, day, policy)
                if is_listed or attempt.decision == "go":
                    decisions.append(Decision(task, day, attempt))
                if attempt.decision == "go":
                    is_left[at], back_on = False, day + self._days_away(task)
                    break
                refused[task.hours] = min(task.spares_cost, refused.get(task.hours, math.inf))
        return decisions

    def standstill_loss(self, tasks: list[Task], trips: list[Decision]) -> tuple[float, float]:
        """The MWh and the revenue that stopped turbines are expected to lose.

        Each stands still until its work ends or, by the chance that the trip fails, its repeat's.
        """
        halted = [task for task in tasks if task.stopped]
        if not halted:
            return 0.0, 0.0
        trip_for = {trip.task: trip for trip in trips}
        p_running = np.ones((len(self.weather), len(self.engine().model.farm)))
        for task in halted:
            end = len(self.weather)
            if trip := trip_for.get(task):
                end = self._work_ends(task, trip.day)
                p_running[end : self._repeat_ends(task, trip.day), task.turbine] *= (
                    trip.attempt.p_success
                )
            p_running[24 * self.day_of(task) : end, task.turbine] = 0
        hours = np.flatnonzero((p_running < 1).any(axis=1))
        rows, stopped, chance = _outcomes(1 - p_running[hours])
        lost_mwh, revenue = self._lost(hours[rows], stopped, chance)
        return float(lost_mwh.sum()), float(revenue.sum())

    def _consider(self, task: Task, day: int, policy: str) -> Attempt:
        waiting_cost = partial(self._waiting_cost, task, day)
        outlook = self._outlook(task.hours)
        return consider(policy, self.trip, outlook, day, task.hours, task.spares_cost, waiting_cost)

    def _outlook(self, hours: float) -> Outlook:
        if hours not in self._outlooks:
            self._outlooks[hours] = outlook_for(hours, self.trip, self.weather, self.departure_h)
        return self._outlooks[hours]

    def _days_away(self, task: Task) -> int:
        """Until the first departure that the vessel is back for."""
        return math.ceil((task.hours + 2 * self.trip.transit_hours) / 24 - 1e-9)

    def _work_ends(self, task: Task, day: int) -> int:
        end_h = 24 * day + self.departure_h + self.trip.transit_hours + task.hours
        return min(int(np.ceil(end_h)), len(self.weather))

    def _repeat_ends(self, task: Task, day: int) -> int:
        """When the work ends if the trip of `day` fails, and the next possible day's does not."""
        back_on = day + self._days_away(task)
        later = (self._outlook(task.hours).workable & self.is_open)[back_on:]
        return self._work_ends(task, back_on + int(later.argmax() if later.any() else len(later)))

    def _waiting_cost(self, task: Task, day: int) -> float:
        """The revenue lost if today fails and the turbine waits for the repeat."""
        if not task.stopped:
            return 0.0
        hours = np.arange(self._work_ends(task, day), self._repeat_ends(task, day))
        stopped = np.zeros((len(hours), len(self.engine().model.farm)), dtype=bool)
        stopped[:, task.turbine] = True
        return max(float(self._lost(hours, stopped, np.ones(len(hours)))[1].sum()), 0.0)

    def _lost(self, hours: Ints, stopped: Bools, chance: Floats) -> tuple[Floats, Floats]:
        direction, speed = (
            self.weather.wind_direction_deg[hours],
            self.weather.wind_speed_hub[hours],
        )
        known = ~np.isnan(direction + speed)
        if not known.all():
            warn(
                "A turbine stands still through hours with no wind data, so its lost energy is "
                "understated"
            )
        wind, engine = (direction[known], speed[known]), self.engine()
        lost_mwh = (engine.power_mw(*wind) - engine.power_mw(*wind, stopped[known])) * chance[known]
        return lost_mwh, lost_mwh * self.prices.during(self.weather, hours[known])


def _outcomes(p_stopped: Floats) -> tuple[Ints, Bools, Floats]:
    """Each set of stopped turbines that a row of (hour, turbine) chances allows, and its chance."""
    rows, chance = np.arange(len(p_stopped)), np.ones(len(p_stopped))
    for turbine in np.flatnonzero((p_stopped % 1 > 0).any(axis=0)):
        split = np.flatnonzero(p_stopped[:, turbine] % 1 > 0)
        p, stops = p_stopped[split, turbine], p_stopped[split]
        stops[:, turbine], p_stopped[split, turbine] = 1, 0
        chance = np.append(chance, chance[split] * p)
        chance[split] *= 1 - p
        rows, p_stopped = np.append(rows, rows[split]), np.vstack([p_stopped, stops])
    return rows, p_stopped > 0, chance


def harsher(weather: Weather, change_pct: float) -> Weather:
    """Waves and wind up by `change_pct`, and recorded wave periods down by as much."""
    up, down = 1 + change_pct / 100, 1 - change_pct / 100
    return replace(
        weather,
        wave_height_m=np.round(weather.wave_height_m * up, 9),
        wind_speed_10m=np.round(weather.wind_speed_10m * up, 9),
        wind_speed_hub=weather.wind_speed_hub * up,
        peak_period_s=np.round(weather.peak_period_s * down, 9),
    )
