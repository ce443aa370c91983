"""The work that is left."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints

NEVER = 1000


@dataclass(frozen=True, eq=False)
class Backlog:
    """Arrays are (run, turbine) or (run,): the replications of a season advance side by side."""

    hours_left: Floats
    shift_hours: float
    #: Turbine-shifts in the whole campaign.
    shifts_required: int
    #: The day of the season by which each turbine is due.
    due_day: Ints

    @classmethod
    def at_start(cls, hours: Floats, shift_hours: float, due_day: Ints, runs: int) -> "Backlog":
        return cls(
            np.tile(hours, (runs, 1)),
            shift_hours,
            int(shifts_for(hours, shift_hours).sum()),
            due_day,
        )

    @cached_property
    def shifts_left(self) -> Ints:
        return shifts_for(self.hours_left, self.shift_hours)

    @cached_property
    def total_left(self) -> Ints:
        return self.shifts_left.sum(axis=1)

    @cached_property
    def unfinished(self) -> Bools:
        return self.shifts_left > 0

    @cached_property
    def unfinished_count(self) -> Ints:
        return self.unfinished.sum(axis=1)

    @cached_property
    def share_done(self) -> Floats:
        return (self.shifts_required - self.total_left) / max(self.shifts_required, 1)

    @cached_property
    def is_done(self) -> bool:
        return not self.total_left.any()

    def days_needed(self, per_day: int) -> Ints:
        """The fewest working days that can finish it, with `per_day` turbines served on each."""
        return np.maximum(self.shifts_left.max(axis=1), -(-self.total_left // per_day))

    def priority(self, per_day: int) -> Floats:
        """Lower goes first, and infinite never: the soonest due, then the critical, then the rest.

        A critical turbine would make the campaign a day longer if it were left out today.
        """
        is_critical = self.shifts_left == self.days_needed(per_day)[:, None]
        return np.where(self.unfinished, 2.0 * self.due_day - is_critical, np.inf)

    def choice(self, per_day: int, count: Ints) -> tuple[Bools, Bools]:
        """For a set of `count`: the turbines that may be in it, and those that must."""
        priority = self.priority(per_day)
        last_in = np.sort(priority, axis=1)[np.arange(len(count)), count - 1]
        last_in = np.where(count > 0, last_in, -np.inf)[:, None]
        return priority <= last_in, priority < last_in

    def work_left_after(self, counts: Ints, per_day: int) -> Ints:
        """(run, count) turbine-shifts left after serving so many of the neediest turbines.

        A turbine takes one shift a day, so one that is far behind counts as that many days' work.
        """
        longest = self.shifts_left.max(axis=1, keepdims=True)
        longest = longest - (counts >= (self.shifts_left == longest).sum(axis=1, keepdims=True))
        return np.maximum(self.total_left[:, None] - counts, (longest - 1) * per_day + 1).clip(0)

    def hours_on(self, turbines: Bools, runs: Ints | slice = slice(None)) -> Floats:
        """What a shift gives each of `turbines`: never more than it still needs."""
        return np.minimum(self.hours_left[runs], self.shift_hours) * turbines

    def after(self, hours: Floats) -> "Backlog":
        return replace(self, hours_left=np.round(self.hours_left - hours, 9).clip(0))


def first_of(turn: Floats, count: Ints) -> Bools:
    """For each run, the `count` turbines whose turn comes first."""
    return np.argsort(np.argsort(turn, axis=1, kind="stable"), axis=1) < count[:, None]


def shifts_for(hours: Floats, shift_hours: float) -> Ints:
    return np.ceil(hours / shift_hours - 1e-6).astype(int)
