"""The jobs that are known, and the work that is left of them."""

from collections.abc import Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.model.campaign import PLAIN_YEAR, Campaign, shifts_for
from wakeplan.model.job import Job
from wakeplan.site.farm import Farm

#: The due day of a job that has none: later than any season's end.
NEVER = 1000


class Backlog:
    """Shapes are (case, job) or (case,): seasons and their replications advance side by side.

    It is never changed; `after` gives the next.
    """

    def __init__(
        self,
        jobs: tuple[Job, ...],
        hours_left: Floats,
        due_day: Ints,
        first_day: np.datetime64,
        shift_hours: float,
    ) -> None:
        self.jobs, self.hours_left = jobs, hours_left
        #: (job,): the day by which each is due, counted from `first_day`.
        self.due_day, self.first_day = due_day, first_day
        #: The most that a job advances in a day.
        self.shift_hours = shift_hours
        self.shifts_left: Ints = shifts_for(hours_left, shift_hours)
        self.total_left: Ints = self.shifts_left.sum(axis=1)
        self.unfinished: Bools = self.shifts_left > 0
        self.unfinished_count: Ints = self.unfinished.sum(axis=1)
        #: In every case.
        self.is_done = not np.count_nonzero(self.total_left)

    @classmethod
    def empty(cls, first_day: np.datetime64, shift_hours: float) -> "Backlog":
        return cls((), np.empty((1, 0)), np.empty(0, int), first_day, shift_hours)

    @classmethod
    def of(cls, campaign: Campaign, farm: Farm, year: int = PLAIN_YEAR, team: int = 1) -> "Backlog":
        """The work at the start of that year's season."""
        empty = cls.empty(campaign.season_days(year)[0], campaign.shift_hours)
        return empty.with_jobs(campaign.jobs(farm, year, team))

    def with_jobs(self, jobs: Sequence[Job]) -> "Backlog":
        hours = np.tile([float(job.hours) for job in jobs], (len(self.hours_left), 1))
        due = [NEVER if job.due is None else (job.due - self.first_day).astype(int) for job in jobs]
        return Backlog(
            (*self.jobs, *jobs),
            np.hstack([self.hours_left, hours]),
            np.append(self.due_day, np.array(due, int)),
            self.first_day,
            self.shift_hours,
        )

    def replicated(self, times: int) -> "Backlog":
        return self._with_hours(np.tile(self.hours_left, (times, 1)))

    def after(self, hours: Floats) -> "Backlog":
        """With so many hours done on each job."""
        left = np.maximum(np.rint(1e9 * (self.hours_left - hours)) / 1e9, 0)  # no rounding dust
        return self._with_hours(left)

    def _with_hours(self, left: Floats) -> "Backlog":
        return Backlog(self.jobs, left, self.due_day, self.first_day, self.shift_hours)

    @property
    def shifts_required(self) -> int:
        """Turbine-shifts in all its jobs, done or not."""
        return int(shifts_for(np.array([job.hours for job in self.jobs]), self.shift_hours).sum())

    def days_needed(self, per_day: int) -> Ints:
        """The fewest working days that can finish it, with `per_day` jobs served on each."""
        return np.maximum(self.shifts_left.max(axis=1), -(-self.total_left // per_day))

    def priority(self, per_day: int) -> Floats:
        """Lower goes first, and infinite never: the soonest due, then the critical, then the rest.

        A critical job would make the campaign a day longer if it were left out today.
        """
        is_critical = self.shifts_left == self.days_needed(per_day)[:, None]
        return np.where(self.unfinished, 2.0 * self.due_day - is_critical, np.inf)

    def choice(self, per_day: int, count: Ints) -> tuple[Bools, Bools]:
        """For a set of `count`: the jobs that may be in it, and those that must."""
        priority = self.priority(per_day)
        last_in = np.sort(priority, axis=1)[np.arange(len(count)), count - 1]
        last_in = np.where(count > 0, last_in, -np.inf)[:, None]
        return priority <= last_in, priority < last_in

    def work_left(self, per_day: int) -> int:
        """`work_left_after` no more work, in the first case."""
        return int(self.work_left_after(np.zeros(1, int), per_day)[0, 0])

    def work_left_after(self, counts: Ints, per_day: int) -> Ints:
        """(case, count) turbine-shifts left after serving so many of the neediest jobs.

        A job takes one shift a day, so one that is far behind counts as that many days' work.
        """
        longest = self.shifts_left.max(axis=1, keepdims=True)
        longest = longest - (counts >= (self.shifts_left == longest).sum(axis=1, keepdims=True))
        return np.maximum(self.total_left[:, None] - counts, (longest - 1) * per_day + 1).clip(0)

    def hours_on(self, chosen: Bools, cases: Ints | slice = slice(None)) -> Floats:
        """What a shift gives each of the `chosen` jobs: never more than it still needs."""
        return np.minimum(self.hours_left[cases], self.shift_hours) * chosen


def first_of(turn: Floats, count: Ints) -> Bools:
    """For each case, the `count` jobs whose turn comes first."""
    return turn.argsort(axis=1, kind="stable").argsort(axis=1) < count[:, None]
