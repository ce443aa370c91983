"""Tables of what a job is expected to cost until it is done, if its shifts are chosen well.

These tables are for jobs that are scheduled one by one: faults, orders, and jobs that keep a
turbine off. Shifts are numbered in time order. Each lasts from the previous shift's close to its
own.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wakeplan.arrays import Floats

if TYPE_CHECKING:  # Numba is slow to import
    from wakeplan.learning.job_recursion import JobTerms

#: A table divides a job's work into steps of `STEP_MINUTES`, but into no more than `MOST_STEPS`.
STEP_MINUTES, MOST_STEPS = 30, 32


class ShiftSamples(NamedTuple):
    """Samples of the weather and losses that a job may meet in each of a run of shifts."""

    #: (shift, sample, column), with the columns of `job_recursion`.
    columns: Floats
    #: (shift, was workable, sample): each sample's chance, by whether the last shift was workable.
    weights: Floats
    #: (shift,): the cost of a trip for this job alone, in the objective's unit.
    trip_costs: Floats
    #: (shift, 2): whether a job that is still open before that shift has just missed its due date,
    #: and the days of lateness that it has just added.
    lateness: Floats

    def between(self, first: int, stop: int) -> "ShiftSamples":
        return ShiftSamples(*(each[first:stop] for each in self))

    def mean(self, values: Floats) -> Floats:
        """Average `values` over each shift's samples of past weather.

        `values` is (shift, sample). The samples are weighted as if it were unknown whether the
        shift before was workable. Shape: (shift,).
        """
        return (self.weights.mean(axis=1) * values).sum(axis=1)


@dataclass(frozen=True, eq=False)
class JobTable:
    """One job's expected lost energy, trip costs and lateness, by shift and by work left."""

    job: "JobTerms"
    samples: ShiftSamples
    #: (shift, was workable, work left, measure): the job's prospect before that shift. The work
    #: left runs in even steps from almost none to all, and its last index is the job not yet begun.
    values: Floats

    @classmethod
    def solve(cls, job: "JobTerms", samples: ShiftSamples, team_day: float) -> "JobTable":
        """Solve the table. Work left at its end is costed at `team_day` minutes a shift."""
        from wakeplan.learning.job_recursion import ENERGY, LOSS_IN_ALL, MEAN_RATE, TRIPS

        steps = min(math.ceil(job.minutes / STEP_MINUTES), MOST_STEPS)
        left = job.minutes * np.minimum(np.arange(steps + 2) / steps, 1)
        columns, last = samples.columns, np.zeros((2, steps + 2, 4))
        visits = np.maximum(np.ceil(left / team_day), 1)
        last[..., ENERGY] = job.lost_working * left * columns[..., MEAN_RATE].max(axis=1).mean()
        last[..., ENERGY] += job.lost_between * visits * columns[..., LOSS_IN_ALL].mean()
        last[..., TRIPS] = visits * samples.trip_costs.max()
        return cls._before(last, job, samples)

    def without_first(self, shifts: int) -> "JobTable":
        return JobTable(
            self.job, self.samples.between(shifts, len(self.values)), self.values[shifts:]
        )

    def with_forecast(self, forecast: ShiftSamples) -> "JobTable":
        """A table of only the forecast's shifts, solved back from this table's row after them."""
        return self._before(self.values[len(forecast.columns)], self.job, forecast)

    @classmethod
    def _before(cls, last: Floats, job: "JobTerms", samples: ShiftSamples) -> "JobTable":
        from wakeplan.learning.job_recursion import fill_job_prospects

        values = np.empty((len(samples.columns) + 1, *last.shape))
        values[-1] = last
        fill_job_prospects(values, job, *map(np.ascontiguousarray, samples))
        return cls(job, samples, values)
