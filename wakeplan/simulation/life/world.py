"""The site engine's world for a farm's life: its clock, its open jobs and its log.

The clock is SimPy's, in hours from the life's start. Events at the same time happen in the order in
which they were scheduled.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from typing import Any, Protocol

import simpy

from wakeplan.access.vessel import Vessel
from wakeplan.ledger.life_log import NO_TURBINE, Row
from wakeplan.model.event import Event, JobEventKind, VesselEventKind
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import Plan
from wakeplan.model.voyage import Voyage
from wakeplan.planner.greedy import BoatOutlook
from wakeplan.simulation.life.climate import Climate
from wakeplan.simulation.life.settings import LifetimeSettings

Process = Generator[simpy.Event, Any, None]


class Question(simpy.Event):
    """The event that a boat waits for while the planner decides. Its value is a voyage, or None."""

    def answer(self, voyage: Voyage | None) -> None:
        """Resume the boat before any other event, so that asking does not reorder events."""
        self._ok, self._value = True, voyage
        self.callbacks.pop()(self)


class WorkListener(Protocol):
    """The farm's parts, which are told how the work on them goes."""

    def work_begins(self, job: Job, hours: float) -> None: ...
    def work_done(self, job: Job) -> None: ...
    def end_cycle_if_done(self) -> None: ...


class LifeWorld:
    """What the boats, the replacements and the parts of one life share."""

    listener: WorkListener

    def __init__(
        self, settings: LifetimeSettings, vessels: dict[str, Vessel], climate: Climate
    ) -> None:
        self.settings, self.vessels, self.climate = settings, vessels, climate
        self.clock, self.now, self.end_h = simpy.Environment(), 0.0, len(climate.hours)
        #: The log's entries and the outages, as plain tuples (for speed) with the fields of
        #: `LifeEntry` and of `Outage`.
        self.rows: list[Row] = []
        self.outages: list[Row] = []
        #: The type of each boat, by the boat's name.
        self.vessel_types: dict[str, str] = {}
        #: The open jobs, by their `Job.vessels`. A major replacement's job names no vessel.
        self.jobs: dict[tuple[str, ...], dict[Job, OpenJob]] = defaultdict(dict)
        self.free_staff = {name: each.count for name, each in settings.staff.items()}
        #: Three tallies by type of boat: the boats on duty, their teams that have a job, and the
        #: events that wake the idle boats.
        self.on_duty, self.teams_out = Counter[str](), dict.fromkeys(vessels, 0)
        self.idle: dict[str, list[simpy.Event]] = {}
        self._events: list[Event] = []
        #: The outlook of the boat that is waiting for a plan. No other boat runs until it has an
        #: answer.
        self._outlooks: list[BoatOutlook] = []
        self._question = Question(self.clock)

    def decision_times(self) -> Iterator[int]:
        """Run the clock to the life's end, and pause whenever a boat asks for a plan."""
        peek, step, end_h, asking = self.clock.peek, self.clock.step, self.end_h, self._outlooks
        while (now := peek()) < end_h:
            self.now = now
            step()
            while asking:
                yield int(60 * now)
        self.now = end_h

    def events_until(self, now: int) -> list[Event]:
        events, self._events = self._events, []
        return events

    def forecast_at(self, now: int) -> BoatOutlook:
        return self._outlooks.pop()

    def follow(self, plan: Plan) -> None:
        self._question.answer(plan.voyages[0] if plan.voyages else None)

    def ask(self, outlook: BoatOutlook) -> Question:
        """The event that a free boat waits for, to learn its next voyage."""
        self._outlooks.append(outlook)
        return self._question

    def report_job(self, kind: JobEventKind, job: OpenJob) -> None:
        """Note how a job now stands, and tell the planner before its next decision."""
        if kind == "closed":
            del self.jobs[job.job.vessels][job.job]
        else:
            self.jobs[job.job.vessels][job.job] = job
        self._events.append(Event(int(60 * self.now), kind, job))

    def report_voyage(self, kind: VesselEventKind, voyage: Voyage) -> None:
        self._events.append(Event(int(60 * self.now), kind, None, 0, voyage))

    def wake(self, *boat_types: str) -> None:
        """Make the idle boats of these types look for work again."""
        for name in boat_types:
            if idle := self.idle[name]:
                for each in idle:
                    each.succeed()
                idle.clear()

    def log(
        self, start_h: float, end_h: float, event: str, vessel: str = "", turbine: int = NO_TURBINE,
        detail: str = "", category: str = "", cost: float = 0.0, work: str = "", step: int = 0,
    ) -> None:  # fmt: skip
        """Add a `LifeEntry` to the log, cut off at the life's end."""
        end_h = end_h if end_h < self.end_h else self.end_h
        self.rows.append(
            (start_h, end_h, event, vessel, turbine, detail, category, cost, work, step)
        )

    def spend(
        self, hours: float, event: str, vessel: str = "", turbine: int = NO_TURBINE,
        detail: str = "", category: str = "", cost: float = 0.0, work: str = "", step: int = 0,
    ) -> simpy.Timeout:  # fmt: skip
        """Log an activity that takes the next `hours`, and return the event of its end."""
        if hours > 0:
            now = self.now
            self.log(now, now + hours, event, vessel, turbine, detail, category, cost, work, step)
        return simpy.Timeout(self.clock, hours if hours < self.end_h else self.end_h)

    def until(self, time_h: float) -> simpy.Timeout:
        return simpy.Timeout(self.clock, min(max(time_h - self.now, 0), self.end_h))

    def wait_for(self, event: simpy.Event, *entry: Any, **more: Any) -> Process:
        """Wait for `event`, and log the wait. The entry is cut off if the life ends first."""
        at, start_h = len(self.rows), self.now
        self.log(start_h, math.inf, *entry, **more)
        yield event
        self.rows[at] = (start_h, self.now, *self.rows[at][2:])
