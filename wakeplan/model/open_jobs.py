"""The work that is open at a site: each job, and what is left of it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, NO_DAY, day_number, minute_number, whole_minutes

#: How many faults of one kind on one turbine a day looks at: more than a team could repair.
MOST_OF_A_KIND = 8
_TURN = attrgetter("turn")


class OpenJob(NamedTuple):
    """A job, and how far it has come. Days and minutes are counted from 1970."""

    job: Job
    minutes_left: int
    #: The minute from which the job may be worked on (never, if it is on hold), and its due day.
    opens: int
    due: int
    #: The day of the job's first visit; None if work has not begun.
    started: int | None = None
    #: The last three fields are only for a *queued* job, which is work on a component in a life:
    #: its place in the queue, lowest first; its unrounded hours left; and whether it has a team.
    turn: tuple[float, ...] = ()
    exact_hours: float = 0.0
    has_team: bool = False

    @classmethod
    def queued(
        cls, job: Job, turn: tuple[float, ...], hours_left: float, has_team: bool = False
    ) -> "OpenJob":
        return cls(job, whole_minutes(hours_left), 0, NO_DAY, None, turn, hours_left, has_team)

    @classmethod
    def of(cls, job: Job) -> "OpenJob":
        opens = LONG_AGO if job.not_before is None else minute_number(job.not_before)
        if job.is_fault and job.since is not None:
            opens = max(opens, minute_number(job.since))
        if job.lead_minutes and not job.diagnosis_minutes and job.raised_at is not None:
            opens = max(opens, minute_number(job.raised_at) + job.lead_minutes)
        due = NO_DAY if job.due is None else day_number(job.due)
        return cls(job, whole_minutes(job.hours), DAY * NO_DAY if job.is_on_hold else opens, due)

    @property
    def since(self) -> int:
        """The minute at which a fault came."""
        came = self.job.raised_at
        return LONG_AGO if came is None else minute_number(came)

    @property
    def step_minutes(self) -> int:
        """The minutes left of the job's diagnosis or, once that is done, of its repair."""
        if not self.job.diagnosis_minutes:
            return self.minutes_left
        repair = whole_minutes(self.job.hours) - self.job.diagnosis_minutes
        return self.minutes_left - repair * (self.minutes_left > repair)

    @property
    def awaits_diagnosis(self) -> bool:
        return self.step_minutes < self.minutes_left

    @property
    def most_teams(self) -> int:
        """How many teams may work on the job's present step at once."""
        return self.job.max_teams if self.job.may_split and not self.awaits_diagnosis else 1

    @property
    def hours_left(self) -> float:
        """`minutes_left` in hours, without the rounding up of a job that is not begun."""
        return min(self.minutes_left / 60, self.job.hours)

    @property
    def power_left(self) -> float:
        """The share of its power that the turbine keeps while no team is working on this job."""
        if self.started is not None and self.job.stops == "until-done":
            return 0.0
        return 1.0 if self.job.power_left is None else self.job.power_left

    @property
    def needs_a_team(self) -> bool:
        """Whether the job needs a team: it is neither on hold nor cleared from shore."""
        return not self.job.is_on_hold and self.job.cleared_at is None

    @property
    def deadline(self) -> int:
        """The job's due day, or the end of its `within_days` if that is sooner."""
        if self.started is None or self.job.within_days is None:
            return self.due
        return min(self.due, self.started + self.job.within_days)


@dataclass(eq=False, slots=True)
class OpenJobs:
    """The open jobs of a `SiteState`, which changes only its own copy of them."""

    #: The open jobs that are not faults: routine work and orders.
    routine: dict[Job, OpenJob] = field(default_factory=dict)
    #: The open faults by turbine and name, oldest first. A day looks only at the first few of each.
    faults: dict[tuple[int, str], tuple[OpenJob, ...]] = field(default_factory=dict)
    #: The queued jobs by their `Job.vessels`, sorted by `turn`. In a tie, the older comes first.
    queues: dict[tuple[str, ...], list[OpenJob]] = field(default_factory=dict)

    @classmethod
    def of(cls, jobs: Iterable[OpenJob]) -> "OpenJobs":
        made = cls()
        for each in jobs:
            made.add(each)
        return made

    def __iter__(self) -> Iterator[OpenJob]:
        yield from self.routine.values()
        for queue in (*self.faults.values(), *self.queues.values()):
            yield from queue

    def oldest_faults(self) -> Iterator[OpenJob]:
        return (each for queue in self.faults.values() for each in queue[:MOST_OF_A_KIND])

    def stopping_or_derating(self) -> dict[int, list[OpenJob]]:
        """The jobs that stop or derate each turbine, by turbine index."""
        by_turbine: dict[int, list[OpenJob]] = {}
        for each in (*self.oldest_faults(), *self.routine.values()):
            if each.power_left < 1:
                by_turbine.setdefault(each.job.turbine, []).append(each)
        return by_turbine

    def find(self, job: Job) -> OpenJob | None:
        """What is left of the job, if it is open."""
        if not job.is_fault:
            return self.routine.get(job)
        of_its_kind = self.faults.get((job.turbine, job.name), ())
        return next((each for each in of_its_kind if each.job is job), None)

    def copy(self) -> "OpenJobs":
        return OpenJobs(dict(self.routine), dict(self.faults), dict(self.queues))

    def requeue(self, new: OpenJob, is_open: bool = True) -> None:
        """Insert or replace a queued job at its turn, or remove it if `is_open` is false."""
        self.queues[new.job.vessels] = queue = [*self.queues.get(new.job.vessels, ())]
        at = bisect_left(queue, new.turn, key=_TURN)
        while at < len(queue) and queue[at].job is not new.job and queue[at].turn == new.turn:
            at += 1
        is_known = at < len(queue) and queue[at].job is new.job
        queue[at : at + is_known] = (new,) if is_open else ()

    def add(self, new: OpenJob) -> None:
        if new.job.is_fault:
            key = new.job.turbine, new.job.name
            self.faults[key] = (*self.faults.get(key, ()), new)
        else:
            self.routine[new.job] = new

    def remove(self, job: Job) -> None:
        self.book_work(job, DAY * NO_DAY, 0, 0)

    def book_work(self, job: Job, minutes: int, day: int, ends: int) -> None:
        """Subtract `minutes` of work done on `day`, and close the job if none are left.

        `ends` is the minute at which that work ends.
        """
        if not job.is_fault:
            if left := _after_work(self.routine[job], minutes, day, ends):
                self.routine[job] = left[0]
            else:
                del self.routine[job]
            return
        queue = self.faults.pop(key := (job.turbine, job.name))
        at = next(at for at, each in enumerate(queue) if each.job is job)
        left = _after_work(queue[at], minutes, day, ends)
        if queue := (*queue[:at], *left, *queue[at + 1 :]):
            self.faults[key] = queue


def _after_work(before: OpenJob, minutes: int, day: int, ends: int) -> tuple[OpenJob, ...]:
    """A tuple that holds the job after `minutes` of work; empty if that finishes it."""
    job, left, opens, due, started = before[:5]
    if left <= minutes:
        return ()
    if minutes >= before.step_minutes:  # the diagnosis is done, and the part is ordered
        opens = ends + job.lead_minutes
    return (OpenJob(job, left - minutes, opens, due, day if started is None else started),)
