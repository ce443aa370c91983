"""What a planner decides, and what the human planner may force on it."""

import math
from typing import Literal, NamedTuple

from wakeplan.model.job import Job
from wakeplan.model.voyage import Stay, Voyage

PinKind = Literal["must", "not", "in-port", "away"]


class Pin(NamedTuple):
    """Something that the human planner has forced or forbidden, between two minutes."""

    kind: PinKind
    #: The name of a turbine, an order, a vessel or a technician, as the site spells it.
    subject: str
    start: int
    end: int
    #: The turbine's index for a pin on a turbine, and the berths for an `in-port` pin. Other pins
    #: are matched by the name in `subject`.
    turbine: int | None = None
    berths: tuple[int, ...] = ()
    #: The job whose visit will meet a `must` pin.
    job: Job | None = None

    @property
    def key(self) -> tuple[str, str, int]:
        """The pin's identity, which is kept when a plan moves its start or gives it a job."""
        return self.kind, self.subject, self.end

    def is_about(self, job: Job) -> bool:
        """Whether this pin is a `must` or a `not` on that order, or on the order's turbine."""
        is_named = job.name == self.subject if self.turbine is None else job.turbine == self.turbine
        return is_named and self.kind in ("must", "not")

    def overlaps(self, start: float, end: float) -> bool:
        return start < self.end and self.start < end

    def falls_in(self, stay: Stay) -> bool:
        """Whether a team's stay is on this pin's turbine or order, and within the pin's times."""
        is_in_time = self.overlaps(stay.drop_off, stay.pick_up)
        is_its_turbine = self.job is None or self.job.turbine == stay.turbine
        return is_in_time and is_its_turbine and any(self.is_about(o.job) for o, _ in stay.work)


class Steering(NamedTuple):
    """The jobs that a search over plans bars from certain days, or wants visited on them.

    Each entry is a (job, day) pair. A wanted job is visited on that day if it can be.
    """

    barred: frozenset[tuple[Job, int]] = frozenset()
    wanted: frozenset[tuple[Job, int]] = frozenset()
    #: Whether the route search is thorough, and the last day on which it is.
    routes_thoroughly: bool = False
    last_thorough_day: float = math.inf

    def on(self, day: int) -> "Steering":
        """The jobs that are barred or wanted on `day`, and whether its route search is thorough."""
        barred, wanted = (frozenset(each for each in own if each[1] == day) for own in self[:2])
        return Steering(barred, wanted, self.routes_thoroughly and day <= self.last_thorough_day)


NO_STEERING = Steering()


class ExpectedCost(NamedTuple):
    """A plan's expected cost by part: in money, or in MWh under `objective: energy`."""

    lost_revenue: float = 0
    #: The cost of the trips, beyond hire that is paid whether or not vessels sail.
    trips: float = 0
    #: The expected extra cost of visits that the sea may spoil.
    weather_risk: float = 0
    #: The learned cost of the work that is open after the forecast, with its trips.
    work_left: float = 0
    lateness: float = 0

    @property
    def total(self) -> float:
        return sum(self)

    def minus(self, other: "ExpectedCost") -> "ExpectedCost":
        return ExpectedCost(*(own - others for own, others in zip(self, other, strict=True)))


#: How a sentence names each part of an `ExpectedCost`.
PARTS_IN_WORDS = (
    "lost energy",
    "trips",
    "the risk that the sea spoils a visit",
    "later work",
    "lateness",
)


class Plan(NamedTuple):
    """A planner's answer. With no voyages, every vessel waits or goes on as it was."""

    #: The voyages to begin, and the new course of those that are under way.
    voyages: tuple[Voyage, ...] = ()
    #: The sentences that explain the plan, if the planner was asked for them.
    reasons: tuple[str, ...] = ()
    #: The minute at which to plan again even without news, such as when a vessel is back in port.
    review_at: int | None = None
