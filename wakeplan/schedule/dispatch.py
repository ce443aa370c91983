"""A task list, worked off at one task a day under a policy (Kontos 2025)."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from wakeplan.access.trip import Trip
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.schedule.attempt import Attempt, Outlook, consider, outlook_for
from wakeplan.schedule.dates import TimeOfDay
from wakeplan.schedule.prices import Prices
from wakeplan.settings import Settings, as_list
from wakeplan.site.tasks import Task
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine

POLICIES = ("fixed", "cost-loss")
#: Of a long queue, so many tasks from its head are considered on one day.
TASKS_CONSIDERED = 20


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
    weather: Weather
    prices: Prices
    #: Called only if a task keeps its turbine stopped.
    engine: Callable[[], Engine]
    _outlooks: dict[float, Outlook] = field(default_factory=dict, init=False)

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
        coming = deque(sorted(tasks, key=self.day_of))
        due: list[Task] = []
        decisions = []
        for day in range(self.day_of(coming[0]), len(self.weather) // 24):
            while coming and self.day_of(coming[0]) <= day:
                due.append(coming.popleft())
            for task in islice(due, TASKS_CONSIDERED):
                waiting_cost = partial(self._waiting_cost, task, day)
                attempt = consider(
                    policy,
                    self.trip,
                    self._outlook(task),
                    day,
                    task.hours,
                    task.spares_cost,
                    waiting_cost,
                )
                decisions.append(Decision(task, day, attempt))
                if attempt.decision == "go":
                    due.remove(task)
                    break
        return decisions

    def standstill_loss(self, tasks: list[Task], done_on: dict[Task, int]) -> tuple[float, float]:
        """The MWh and the revenue lost by stopped turbines, each until its task's work ends."""
        halted = [task for task in tasks if task.stopped]
        if not halted:
            return 0.0, 0.0
        stopped = np.zeros((len(self.weather), len(self.engine().model.farm)), dtype=bool)
        for task in halted:
            end = self._work_ends(task, done_on[task]) if task in done_on else len(self.weather)
            stopped[24 * self.day_of(task) : end, task.turbine] = True
        hours = np.flatnonzero(stopped.any(axis=1))
        lost_mwh, revenue = self._lost(hours, stopped[hours])
        return float(lost_mwh.sum()), float(revenue.sum())

    def _outlook(self, task: Task) -> Outlook:
        if task.hours not in self._outlooks:
            self._outlooks[task.hours] = outlook_for(
                task.hours, self.trip, self.weather, self.departure_h
            )
        return self._outlooks[task.hours]

    def _work_ends(self, task: Task, day: int) -> int:
        end_h = 24 * day + self.departure_h + self.trip.transit_hours + task.hours
        return min(int(np.ceil(end_h)), len(self.weather))

    def _waiting_cost(self, task: Task, day: int) -> float:
        """The revenue lost if today fails and the turbine waits for the next workable day."""
        if not task.stopped:
            return 0.0
        later = self._outlook(task).workable[day + 1 :]
        retry = day + 1 + int(later.argmax() if later.any() else len(later))
        hours = np.arange(self._work_ends(task, day), self._work_ends(task, retry))
        stopped = np.zeros((len(hours), len(self.engine().model.farm)), dtype=bool)
        stopped[:, task.turbine] = True
        return max(float(self._lost(hours, stopped)[1].sum()), 0.0)

    def _lost(self, hours: Ints, stopped: Bools) -> tuple[Floats, Floats]:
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
        lost_mwh = engine.power_mw(*wind) - engine.power_mw(*wind, stopped[known])
        return lost_mwh, lost_mwh * self.prices.during(self.weather, hours[known])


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
