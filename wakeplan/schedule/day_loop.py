"""A planner's mornings, one after another. The hindcast, the plan and dispatch all run this."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from wakeplan.access.vessel_day import VesselDay
from wakeplan.work.backlog import Backlog
from wakeplan.work.job import Job

#: A sentence, or the means to write it: a hindcast decides far more often than anyone asks why.
Reason = str | Callable[[], str]


@dataclass(frozen=True, eq=False)
class Decision:
    """The vessels that are to sail, which may be none, and the reason that the policy gives."""

    vessel_days: tuple[VesselDay, ...]
    why: Reason

    @property
    def reason(self) -> str:
        return self.why if isinstance(self.why, str) else self.why()


class State(NamedTuple):
    """How things stand in the morning."""

    backlog: Backlog
    #: When the last vessel is back in port, in hours from the first day's midnight.
    back_in_port_h: float = 0

    def with_jobs(self, jobs: Sequence[Job]) -> "State":
        return self._replace(backlog=self.backlog.with_jobs(jobs)) if jobs else self

    def after(self, day: int, sailed: Sequence[VesselDay]) -> "State":
        backlog, back_h = self
        for each in sailed:
            backlog, back_h = (
                backlog.after(each.visits.hours),
                max(back_h, 24 * day + each.returns_h),
            )
        return State(backlog, back_h) if sailed else self


class Morning(Protocol):
    """What is known of a day when it is decided."""

    @property
    def number(self) -> int:
        """Counted from 0."""


Day = TypeVar("Day", bound=Morning)
Decided = TypeVar("Decided", bound=Decision)
#: What becomes of a decision at sea. Nothing else in the loop may know the true weather.
CarryOut = Callable[[int, Decision, State], tuple[VesselDay, ...]]


class LogEntry(NamedTuple, Generic[Day, Decided]):
    day: Day
    decision: Decided
    sailed: tuple[VesselDay, ...]
    #: How things stand that evening.
    state: State


def as_planned(day: int, decision: Decision, state: State) -> tuple[VesselDay, ...]:
    """Every trip succeeds."""
    return decision.vessel_days


def day_by_day(
    mornings: Iterable[Day],
    arrivals: Mapping[int, Sequence[Job]],
    state: State,
    decide: Callable[[Day, State], Decided],
    carry_out: CarryOut = as_planned,
) -> Iterator[LogEntry[Day, Decided]]:
    for day in mornings:
        state = state.with_jobs(arrivals.get(day.number, ()))  # take in the new orders
        decision = decide(day, state)  # read the forecast, and say who sails where
        sailed = carry_out(day.number, decision, state)  # the sea has its say
        state = state.after(day.number, sailed)  # book the hours that were done
        yield LogEntry(day, decision, sailed, state)
