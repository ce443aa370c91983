"""What every part of a simulated life shares: the clock, the weather and the log."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import simpy

from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import Windows
from wakeplan.lifecycle.climate import Climate
from wakeplan.lifecycle.network import NO_TURBINE
from wakeplan.lifecycle.settings import LifetimeSettings
from wakeplan.lifecycle.staff import Staff
from wakeplan.work.job import Job

Process = Generator[simpy.Event, Any, Any]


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
    #: The name of the job that it is for.
    work: str = ""
    #: Of a replacement, counted from 1. The event log shows it in `detail`.
    step: int = 0


class Outage(NamedTuple):
    """A turbine that stands still or is derated, and the name of the job that it is so for."""

    turbine: int
    start_h: float
    end_h: float
    power_left: float
    work: str
    is_replacement: bool = False


@dataclass(eq=False, slots=True)
class Order:
    """A job that has been ordered, and how far it has come."""

    job: Job
    #: One of `ACTIONS`; and the type of vessel that does it, or None for a major replacement.
    action: str
    vessel: str | None
    #: The type of its technicians, if their number is limited.
    staff: str | None
    #: Lower goes first.
    turn: tuple[float, ...]
    hours_left: float
    #: Called as a spell of so many hours' work begins, and when the last has ended.
    when_working: Callable[["Order", float], None]
    when_done: Callable[["Order"], None]
    is_taken: bool = False

    @property
    def is_half_done(self) -> bool:
        """Whether its turbine waits for the rest."""
        return self.hours_left < self.job.hours and self.job.stops == "until-done"


@dataclass(eq=False)
class World:
    settings: LifetimeSettings
    vessels: dict[str, Vessel]
    climate: Climate
    clock: simpy.Environment = field(default_factory=simpy.Environment)
    events: list[Event] = field(default_factory=list)
    outages: list[Outage] = field(default_factory=list)
    #: By the name of each vessel.
    vessel_types: dict[str, str] = field(default_factory=dict)
    #: Why some work can never be done.
    hopeless: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.end_h = len(self.climate.hours)
        self.staff = Staff(self.settings.staff)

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

    def until(self, time_h: float) -> simpy.Event:
        return self.clock.timeout(min(max(time_h - self.now, 0), self.end_h))

    def wait_for(self, news: simpy.Event, *fields: Any, **more: Any) -> Process:
        """Log a span whose end is not yet known. If the life ends first, so does the span."""
        entry = len(self.events)
        self.log(self.now, math.inf, *fields, **more)
        yield news
        self.events[entry] = Event(self.events[entry].start_h, self.now, *fields, **more)

    def window(self, windows: Windows, hours: float, vessel: str, turbine: int) -> Process:
        """Wait for a window of `hours`. With none to come, wait the life out."""
        start, _ = windows.first(self.now, hours)
        if start > self.now:
            yield self.spend(min(start - self.now, self.end_h), "waiting", vessel, turbine)


def frame_of(kind: type[Event] | type[Outage], rows: Sequence[tuple[Any, ...]]) -> pd.DataFrame:
    columns = zip(*rows, strict=True) if rows else [()] * len(kind._fields)
    types = (object if each is str else each for each in kind.__annotations__.values())
    arrays = [np.array(values, each) for values, each in zip(columns, types, strict=True)]
    return pd.DataFrame(dict(zip(kind._fields, arrays, strict=True)))
