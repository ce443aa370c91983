"""A campaign's known jobs, and the hours left on each."""

from collections.abc import Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.model.campaign import PLAIN_YEAR, Campaign, shifts_for
from wakeplan.model.job import Job
from wakeplan.site.farm import Farm

#: The due day of a job that has none: later than any season's end.
NEVER = 1000


class Backlog:
    """The work left on each job, in several cases that advance side by side.

    A case is one replication of one season, and arrays are (case, job) or (case,). A backlog is
    never changed; `after` returns a new one.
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
        #: The most hours of work that a job gets in a day.
        self.shift_hours = shift_hours
        self.shifts_left: Ints = shifts_for(hours_left, shift_hours)
        self.total_left: Ints = self.shifts_left.sum(axis=1)
        self.unfinished: Bools = self.shifts_left > 0
        self.unfinished_count: Ints = self.unfinished.sum(axis=1)
        #: Whether all the work is done in every case.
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
        """A new backlog, with the (case, job) `hours` of work done."""
        left = np.maximum(np.rint(1e9 * (self.hours_left - hours)) / 1e9, 0)  # no rounding dust
        return self._with_hours(left)

    def _with_hours(self, left: Floats) -> "Backlog":
        return Backlog(self.jobs, left, self.due_day, self.first_day, self.shift_hours)

    @property
    def shifts_required(self) -> int:
        """The total turbine-shifts of all the jobs, done or not."""
        return int(shifts_for(np.array([job.hours for job in self.jobs]), self.shift_hours).sum())

    def days_needed(self, per_day: int) -> Ints:
        """The fewest working days that can finish the work, at `per_day` jobs a day.

        Shape: (case,).
        """
        return np.maximum(self.shifts_left.max(axis=1), -(-self.total_left // per_day))

    def priority(self, per_day: int) -> Floats:
        """Each job's priority, lowest first; infinite for a finished job. Shape: (case, job).

        The soonest due come first, and among those the critical ones. A critical job would make the
        campaign a day longer if it were left out today.
        """
        is_critical = self.shifts_left == self.days_needed(per_day)[:, None]
        return np.where(self.unfinished, 2.0 * self.due_day - is_critical, np.inf)

    def choice(self, per_day: int, count: Ints) -> tuple[Bools, Bools]:
        """Two (case, job) masks: the jobs that may be in a set of `count`, and those that must."""
        priority = self.priority(per_day)
        last_in = np.sort(priority, axis=1)[np.arange(len(count)), count - 1]
        last_in = np.where(count > 0, last_in, -np.inf)[:, None]
        return priority <= last_in, priority < last_in

    def work_left(self, per_day: int) -> int:
        """The turbine-shifts left now in the first case, as `work_left_after` counts them."""
        return int(self.work_left_after(np.zeros(1, int), per_day)[0, 0])

    def work_left_after(self, counts: Ints, per_day: int) -> Ints:
        """Turbine-shifts left after serving the `counts` jobs with most work left.

        A job takes one shift a day, so one that is far behind counts as that many days' work.
        Shape: (case, count).
        """
        longest = self.shifts_left.max(axis=1, keepdims=True)
        longest = longest - (counts >= (self.shifts_left == longest).sum(axis=1, keepdims=True))
        return np.maximum(self.total_left[:, None] - counts, (longest - 1) * per_day + 1).clip(0)

    def hours_on(self, chosen: Bools, cases: Ints | slice = slice(None)) -> Floats:
        """The hours that a shift gives each `chosen` job, at most those it needs.

        Shape: (case, job).
        """
        return np.minimum(self.hours_left[cases], self.shift_hours) * chosen


def first_of(turn: Floats, count: Ints) -> Bools:
    """A mask of the `count` jobs with the lowest `turn` in each case. Shape: (case, job)."""
    return turn.argsort(axis=1, kind="stable").argsort(axis=1) < count[:, None]
