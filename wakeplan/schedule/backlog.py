"""The work that is left."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Backlog:
    """Arrays are (run, turbine) or (run,): the replications of a season advance side by side."""

    hours_left: Floats
    shift_hours: float
    #: Turbine-shifts in the whole campaign.
    shifts_required: int

    @classmethod
    def at_start(cls, hours: Floats, shift_hours: float, runs: int = 1) -> "Backlog":
        return cls(
            np.tile(hours, (runs, 1)), shift_hours, int(shifts_for(hours, shift_hours).sum())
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

    def critical(self, per_day: int) -> Bools:
        """Turbines that would make the campaign a day longer if they were left out today."""
        return self.unfinished & (self.shifts_left == self.days_needed(per_day)[:, None])

    def hours_on(self, turbines: Bools) -> Floats:
        """What a shift gives each of `turbines`: never more than it still needs."""
        return np.minimum(self.hours_left, self.shift_hours) * turbines

    def after(self, hours: Floats) -> "Backlog":
        return Backlog(np.round(self.hours_left - hours, 9), self.shift_hours, self.shifts_required)


def shifts_for(hours: Floats, shift_hours: float) -> Ints:
    return np.ceil(hours / shift_hours - 1e-6).astype(int)
