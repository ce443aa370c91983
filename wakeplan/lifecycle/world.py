"""What every part of a simulated life shares: the clock, the weather and the log."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import simpy

from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import Windows
from wakeplan.lifecycle.climate import Climate
from wakeplan.lifecycle.settings import LifetimeSettings
from wakeplan.work.job import Job

Process = Generator[simpy.Event, Any, Any]
NO_TURBINE = -1


class Event(NamedTuple):
    """Every hour and every cost of a life is in one of these."""

    start_h: float
    end_h: float
    event: str
    vessel: str = ""
    turbine: int = NO_TURBINE
    detail: str = ""
    category: str = ""
    cost: float = 0.0
    #: Of a replacement, counted from 1. The event log shows it in `detail`.
    step: int = 0


@dataclass(eq=False, slots=True)
class Order:
    """A job that has been ordered, and how far it has come."""

    job: Job
    #: One of `ACTIONS`; and the type of vessel that does it, or None for a major replacement.
    action: str
    vessel: str | None
    #: Lower goes first.
    turn: tuple[float, ...]
    hours_left: float
    when_done: Callable[["Order"], None]
    is_taken: bool = False


@dataclass(eq=False)
class World:
    settings: LifetimeSettings
    vessels: dict[str, Vessel]
    climate: Climate
    clock: simpy.Environment = field(default_factory=simpy.Environment)
    events: list[Event] = field(default_factory=list)
    #: By the name of each vessel.
    vessel_types: dict[str, str] = field(default_factory=dict)
    #: Why some work can never be done.
    hopeless: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.end_h = len(self.climate.hours)

    @property
    def now(self) -> float:
        return self.clock.now

    def log(self, start_h: float, end_h: float, *fields: Any, **more: Any) -> None:
        self.events.append(Event(start_h, min(end_h, self.end_h), *fields, **more))

    def spend(self, hours: float, *fields: Any, **more: Any) -> simpy.Event:
        """Log what fills the coming hours, and give the timeout to wait on."""
        if hours > 0:
            self.log(self.now, self.now + hours, *fields, **more)
        return self.clock.timeout(min(hours, self.end_h))

    def window(
        self,
        windows: Windows,
        hours: float,
        vessel: str,
        turbine: int = NO_TURBINE,
        detail: str = "",
    ) -> Process:
        """Wait for a window of `hours`, and give its end. With none to come, wait the life out."""
        start, end = windows.first(self.now, hours)
        if start > self.now:
            yield self.spend(
                start - self.now if start < math.inf else self.end_h,
                "waiting",
                vessel,
                turbine,
                detail,
            )
        return end
