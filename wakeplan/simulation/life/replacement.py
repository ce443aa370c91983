"""A major replacement on a floating turbine, step by step (Dighe et al. 2024).

Each replacement charters its own vessels, and waits for another only where `lifetime.resources`
limits their number.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import simpy
from simpy.resources.resource import Request

from wakeplan.access.motions import MotionLimits
from wakeplan.access.trip import sailing_hours
from wakeplan.access.windows import Windows
from wakeplan.ledger.rates import charter_cost
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.simulation.life.climate import Climate
from wakeplan.simulation.life.settings import Replacement, ReplacementStep
from wakeplan.simulation.life.world import LifeWorld, Process


class Stage(NamedTuple):
    """One step of a replacement, with its length in hours and its weather windows."""

    at: int
    step: ReplacementStep
    hours: float
    windows: Windows


#: A run of stages that must all fit in one weather window. Most legs have one stage.
Leg = list[Stage]


def legs_of(
    steps: tuple[ReplacementStep, ...],
    repair_h: float,
    climate: Climate,
    hulls: dict[str, MotionLimits],
) -> list[Leg]:
    legs: list[Leg] = []
    for at, step in enumerate(steps):
        voyage_h = (
            sailing_hours(climate.site.distance_km, step.speed_knots) if step.speed_knots else 0
        )
        hours = step.hours + voyage_h + step.repair_factor * repair_h
        if not step.same_window:
            legs.append([])
        legs[-1].append(Stage(at, step, hours, climate.for_step(step, hulls)))
    return legs


def spells_of(stage: Stage, after_h: float) -> Iterator[tuple[float, float]]:
    """Yield the start hour and the length in hours of each spell of work on the stage.

    The start is infinite if no weather window is left.
    """
    left, least = stage.hours, stage.step.min_window_hours or math.inf
    while left > 1e-9:
        start_h, end_h = stage.windows.first(after_h, min(left, least))
        hours = left if start_h == math.inf else min(left, end_h - start_h)
        yield start_h, hours
        after_h, left = start_h + hours, left - hours


def start_of(leg: Leg, after_h: float) -> float:
    """The first hour from `after_h` at which the leg's stages can all run with no wait."""
    while len(leg) > 1 and after_h < math.inf:
        reached_h = after_h
        for stage in leg:
            opens_h = stage.windows.first(reached_h, stage.hours)[0] if stage.hours else reached_h
            if opens_h > reached_h + 1e-9:
                after_h += opens_h - reached_h
                break
            reached_h += stage.hours
        else:
            break
    return after_h


class SharedResource(simpy.Resource):
    """A SimPy resource that grants all the requests it can at once, so ties keep their order."""

    def _do_put(self, event: Request) -> bool:  # type: ignore[override]
        super()._do_put(event)
        return event.triggered  # SimPy goes on to the next request only if this is true


class Yard:
    """Carries out the replacements of a life by one method."""

    def __init__(self, world: LifeWorld, method: Replacement) -> None:
        self.world, self.method = world, method
        steps, limits = method.steps, world.settings.resources
        self._last_step = {
            name: at for at, step in enumerate(steps) for name in (*step.vessels, *step.resources)
        }
        self._queues = {name: SharedResource(world.clock, n) for name, n in limits.items()}
        marked = [at for at, step in enumerate(steps) if step.turbine == "restarts"]
        self._restarts_after = max(marked, default=len(steps) - 1)

    def obstacle(self, job: Job) -> str | None:
        """Why the weather never allows this replacement, or None if it does."""
        for leg in self._legs(job):
            for _, step, hours, windows in leg:
                if windows.longest_h < (needed := min(hours, step.min_window_hours or hours)):
                    return (
                        f'"{step.name}" of {self.method.name} needs a window of {needed:.3g} '
                        f"hours, and its longest is {windows.longest_h:g}"
                    )
            if start_of(leg, 0) == math.inf:
                return (
                    f'the steps from "{leg[0].step.name}" of {self.method.name} fit in no '
                    "weather window"
                )
        return None

    def replace(self, opened: OpenJob, turbine_stops: Callable[[], None]) -> Process:
        """Carry out one replacement.

        A vessel is paid for throughout each step that names it, waiting included.
        """
        world, job, steps = self.world, opened.job, self.method.steps
        held: dict[str, Request] = {}
        if not any(step.turbine == "stops" for step in steps):
            turbine_stops()
        for leg in self._legs(job):
            yield from self._queue_for(leg, held, job)
            first_steps = steps if leg[0].at == 0 else ()
            for name in dict.fromkeys(name for step in first_steps for name in step.vessels):
                cost = world.vessels[name].mobilisation_cost
                fields = ("mobilising", name, job.turbine, job.name, "replacement", cost, job.name)
                world.log(world.now, world.now, *fields)
            if (start_h := start_of(leg, world.now)) > world.now:
                yield self._spend(start_h - world.now, "step waiting", leg[0], job)
            for stage in leg:
                for start_h, hours in spells_of(stage, world.now):
                    yield self._spend(max(start_h - world.now, 0), "step waiting", stage, job)
                    yield self._spend(hours, "step", stage, job)
                if stage.step.turbine == "stops":
                    turbine_stops()
                if stage.at == self._restarts_after:
                    world.report_job("closed", opened)
                    world.listener.work_done(job)
                for name in [name for name in held if self._last_step[name] == stage.at]:
                    self._queues[name].release(held.pop(name))

    def _legs(self, job: Job) -> list[Leg]:
        world = self.world
        return legs_of(self.method.steps, job.hours, world.climate, world.settings.motions)

    def _queue_for(self, leg: Leg, held: dict[str, Request], job: Job) -> Process:
        """Wait for the scarce vessels and resources of a leg, and hold each until its last step.

        All replacements take them in the same order, so no two can block each other for good.
        """
        world = self.world
        for name in (name for each in leg for name in (*each.step.vessels, *each.step.resources)):
            if name in self._queues and name not in held:
                held[name] = given = self._queues[name].request()
                if given.triggered:
                    continue
                since_h = world.now
                yield from world.wait_for(given, "queue", "", job.turbine, name, work=job.name)
                if leg[0].at:  # by then its vessels and people are on hire
                    before = self.method.steps[leg[0].at - 1].vessels
                    on_hire = [each for each in leg[0].step.vessels if each in before]
                    cost = self._day_rate(on_hire, job) * (world.now - since_h) / 24
                    fields = ("standby", "", job.turbine, name, "replacement", cost, job.name)
                    world.log(since_h, world.now, *fields)

    def _day_rate(self, vessels: list[str], job: Job) -> float:
        people = job.technicians * self.method.technician_day_rate
        return people + sum(charter_cost(self.world.vessels[name], 1) for name in vessels)

    def _spend(self, hours: float, event: str, stage: Stage, job: Job) -> simpy.Timeout:
        world, number = self.world, stage.at + 1
        cost = (
            self._day_rate(list(stage.step.vessels), job) * min(hours, world.end_h - world.now) / 24
        )
        detail = f"{number}. {stage.step.name}"
        return world.spend(
            hours, event, "", job.turbine, detail, "replacement", cost, job.name, number
        )
