"""The campaign engine's loop: one morning after another, for a campaign and for a task list."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.vessel_day import VesselDay
from wakeplan.model.job import Job

#: A decision's reason, or a function that writes it on demand. A hindcast reads few of its reasons.
Reason = str | Callable[[], str]


@dataclass(frozen=True, eq=False)
class Decision:
    """The vessels that are to sail, which may be none, and the reason that the policy gives."""

    vessel_days: tuple[VesselDay, ...]
    why: Reason

    @property
    def reason(self) -> str:
        return self.why if isinstance(self.why, str) else self.why()


class CampaignState(NamedTuple):
    """How a campaign or a task list stands in the morning."""

    backlog: Backlog
    #: When the last vessel is back in port, in hours from the first day's midnight.
    back_in_port_h: float = 0

    def with_jobs(self, jobs: Sequence[Job]) -> "CampaignState":
        return self._replace(backlog=self.backlog.with_jobs(jobs)) if jobs else self

    def after(self, day: int, sailed: Sequence[VesselDay]) -> "CampaignState":
        backlog, back_h = self
        for each in sailed:
            backlog = backlog.after(each.hours)
            back_h = max(back_h, 24 * day + each.returns_h)
        return CampaignState(backlog, back_h) if sailed else self


class Morning(Protocol):
    """What is known of a day when it is decided."""

    @property
    def number(self) -> int:
        """The day's number, as `arrivals` count days."""


KnownDay = TypeVar("KnownDay", bound=Morning)
Decided = TypeVar("Decided", bound=Decision)


@dataclass(eq=False, slots=True)
class LogEntry(Generic[KnownDay, Decided]):
    day: KnownDay
    decision: Decided
    #: The decision's trips as they turned out.
    sailed: tuple[VesselDay, ...]
    #: The campaign's state that evening.
    state: CampaignState


def as_planned(day: int, decision: Decision, state: CampaignState) -> tuple[VesselDay, ...]:
    """The work that each vessel does on a day when no trip can fail: just what was decided."""
    return decision.vessel_days


def day_by_day(
    mornings: Iterable[KnownDay],
    arrivals: Mapping[int, Sequence[Job]],
    state: CampaignState,
    decide: Callable[[KnownDay, CampaignState], Decided],
    carry_out: Callable[[int, Decided, CampaignState], tuple[VesselDay, ...]] = as_planned,
) -> Iterator[LogEntry[KnownDay, Decided]]:
    """Decide and carry out each day in turn, and yield its log entry.

    Only `carry_out` may know the true weather.
    """
    for day in mornings:
        state = state.with_jobs(arrivals.get(day.number, ()))  # take in the new orders
        decision = decide(day, state)  # read the forecast, and say who sails where
        sailed = carry_out(day.number, decision, state)  # the sea has its say
        state = state.after(day.number, sailed)  # book the hours that were done
        yield LogEntry(day, decision, sailed, state)
