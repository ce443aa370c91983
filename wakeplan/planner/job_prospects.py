"""What a fault, an order or a begun job is expected to cost if it is left after a shift."""

import math
from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.learning.job_recursion import (
    DAYS_LATE,
    ENERGY,
    LOSS_IN_ALL,
    MINUTES,
    NOT_BEGUN,
    P_MISS,
    JobTerms,
    LatePrice,
)
from wakeplan.learning.job_table import JobTable, ShiftSamples
from wakeplan.memo import Memo
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, day_number
from wakeplan.model.plan import Pin
from wakeplan.planner.history import SeasonContext
from wakeplan.planner.job_samples import JobSampler
from wakeplan.planner.trip_prices import trip_cost

#: The days that a job's table runs past its due date. The second number is used instead for work
#: that keeps to the season, and past the planned dates for a job with no future due date.
DAYS_PAST_DUE, DAYS_OF_PATIENCE = 15, 60
#: The due minute given to every overdue job, so that such jobs can share their tables.
OVERDUE = LONG_AGO
#: The most tables in each cache. A search meets the same jobs in the same shifts many times.
MOST_TABLES = 500
#: The share of a trip's cost that a job bears when its later days are chosen. It is assumed to
#: share each trip with one other job.
TRIP_SHARE = 0.5


class JobCase(NamedTuple):
    """One step of a job, such as its diagnosis or repair, with all that its table depends on."""

    job: Job
    minutes: int
    #: The share of a turbine's power that is lost until this step is done, counting the jobs that
    #: wait for it.
    power_lost: float
    #: The minute from 1970 by which the step is due, if any; and the price of lateness.
    due: int | None
    late: LatePrice
    keeps_season: bool
    #: The pins that keep teams from the job, or keep vessels in port.
    pins: tuple[Pin, ...]


class LearnedCase(NamedTuple):
    """A `JobCase` with its solved table, whose first row is the shift numbered `first_shift`."""

    case: JobCase
    #: (vessel-shift, day): whether the calendar and the pins let that vessel serve the case.
    is_open: Bools
    first_shift: int
    table: JobTable

    def from_shift(self, shift: int) -> JobTable:
        return self.table.without_first(shift - self.first_shift)


class JobProspects:
    """Solves and caches a year's job tables. Shifts are numbered from the start of `all_dates`."""

    def __init__(self, context: SeasonContext, pool_days: int) -> None:
        self.context, self.logistics = context, context.logistics
        self.sampler, self.first_day = (
            JobSampler(context, pool_days),
            day_number(context.all_dates[0]),
        )
        self.shifts_a_day, dates = self.sampler.shifts_a_day, context.all_dates
        midnights = DAY * dates.astype(int)[:, None]
        own = [each[0] for each in self.logistics.by_shift.values()]
        #: By shift, the minutes at which it closes, and at which a team can first be on a turbine.
        self.closes = (midnights + [each.closes for each in own]).ravel()
        self.landings = (
            midnights + [self.logistics.first_landing(each, 0) for each in own]
        ).ravel()
        self._is_manned, self._is_open = (
            self.logistics.is_manned(dates),
            self.logistics.is_open(dates),
        )
        self._in_season = np.isin(dates, context.dates)
        #: The cached tables, least recently used first.
        self._tables: dict[Hashable, LearnedCase] = {}
        self._forecast_tables: Memo[Hashable, JobTable | None] = Memo(MOST_TABLES)

    def shift_after(self, day: int, shift: int) -> int:
        """The number of the shift that follows `shift` on `day`."""
        place = list(self.logistics.by_shift).index(shift)
        return (day - self.first_day) * self.shifts_a_day + place + 1

    def first_landing(self, day: int, shift: int) -> int:
        """The minute at which a team can first be on a turbine in that shift."""
        return int(self.landings[self.shift_after(day, shift) - 1])

    def prospect(
        self, case: JobCase, shift: int, was_workable: bool, opens: int, days_queued: int
    ) -> Floats:
        """A job's expected cost and lateness from the start of `shift`, for any work left.

        Work can begin at the minute `opens`, once the job has queued for `days_queued` workable
        days. Shape: (work left, measure).
        """
        table, forecast = self._tables_of(case, shift)
        first = max(shift, int(self.closes.searchsorted(opens + 60)))  # with an hour left to work
        if first == shift and not days_queued:
            return (forecast or table).values[0, int(was_workable)]
        loss, p_can_work = _mean_loss_and_chance(table.samples)
        if forecast:
            known = slice(len(forecast.samples.columns))
            loss[known], p_can_work[known] = _mean_loss_and_chance(forecast.samples)
        queued = p_can_work.cumsum().searchsorted(self.shifts_a_day * days_queued - 0.5)
        wait = min(max(first - shift, int(queued) + (days_queued > 0)), len(loss))
        values = (
            (forecast if forecast and wait < len(forecast.values) else table)
            .values[wait]
            .mean(axis=0)
        )
        values[:NOT_BEGUN, ENERGY] += table.job.lost_between * loss[:wait].sum()
        values[NOT_BEGUN, ENERGY] += table.job.lost_before * loss[:wait].sum()
        values[:, [P_MISS, DAYS_LATE]] += table.samples.lateness[:wait].sum(axis=0)
        return values

    def _tables_of(self, case: JobCase, shift: int) -> tuple[JobTable, JobTable | None]:
        """The case's tables from `shift` on: one from other years, and one from the forecast."""
        job = case.job
        if case.due is not None and self._last_shift_before(case.due) + 1 < shift:
            case = case._replace(due=OVERDUE)
        needs = job.requirements, job.stops, job.setup_minutes, job.may_split, job.max_teams
        key = *needs, job.is_fault, math.ceil(job.hours), *case[1:]  # all of the case but its job
        learned = self._tables.pop(key, None)
        if learned is None or shift < learned.first_shift:
            learned = self._learn(case, (shift - 1) // self.shifts_a_day if shift else 0)
        self._tables[key] = learned
        if len(self._tables) > MOST_TABLES:
            del self._tables[next(iter(self._tables))]
        forecast = self._forecast_tables.get((key, shift), partial(self._forecast, learned, shift))
        return learned.from_shift(shift), forecast

    def _learn(self, case: JobCase, first_day: int) -> LearnedCase:
        """Solve the case's table, from index `first_day` of `all_dates` on."""
        job, logistics = case.job, self.logistics
        stop = len(self.context.forecast_dates) + DAYS_OF_PATIENCE
        if case.due is not None and case.due != OVERDUE:
            stop = case.due // DAY - self.first_day
            stop += DAYS_OF_PATIENCE if case.keeps_season else DAYS_PAST_DUE
        days = slice(first_day, min(max(stop, first_day + 2), len(self.context.all_dates)))
        is_open, first_shift = self._open_days(case), first_day * self.shifts_a_day
        columns, weights = self.sampler.learned(job, days, is_open)
        trip_costs = np.where(
            self._in_season[days],
            trip_cost(logistics, job, ("season", "year")),
            trip_cost(logistics, job, ("year",)),
        )
        samples = ShiftSamples(
            self._cut_at_due_time(columns, case, first_shift),
            weights,
            trip_costs.repeat(self.shifts_a_day),
            self._lateness(case.due, first_shift + len(columns))[first_shift:],
        )
        stops = job.stops != "never"
        terms = JobTerms(
            minutes=float(case.minutes),
            setup_minutes=float(job.setup_minutes),
            least_minutes=float(min(logistics.least_stays) if job.may_split else case.minutes),
            teams=float(job.max_teams if job.may_split else 1),
            lost_before=case.power_lost,
            lost_between=max(case.power_lost, 1.0 * (job.stops == "until-done")),
            lost_working=max(case.power_lost, 1.0 * stops),
            trip_share=TRIP_SHARE,
            late=case.late,
        )
        return LearnedCase(
            case, is_open, first_shift, JobTable.solve(terms, samples, logistics.team_day(job))
        )

    def _forecast(self, learned_case: LearnedCase, shift: int) -> JobTable | None:
        """The case's table as the forecast has it from `shift` on; None past the forecast's end."""
        case, is_open, *_ = learned_case
        table = learned_case.from_shift(shift)
        today = max(shift - 1, 0) // self.shifts_a_day
        if not self.sampler.has_forecast(today):
            return None
        past_shifts = shift - today * self.shifts_a_day
        columns, weights = (
            each[past_shifts:][: len(table.samples.columns)]
            for each in self.sampler.forecast(case.job, today, is_open)
        )
        if not len(columns):
            return None
        learned = table.samples.between(0, len(columns))
        doubt = (1 - weights.sum(axis=1)).round(9)[:, None, None]
        both = learned._replace(
            columns=np.hstack([self._cut_at_due_time(columns, case, shift), learned.columns]),
            weights=np.dstack([weights[:, None].repeat(2, axis=1), doubt * learned.weights]),
        )
        return table.with_forecast(both)

    def _open_days(self, case: JobCase) -> Bools:
        """The days on which the calendar and the pins let each vessel serve the job of `case`.

        Shape: (vessel-shift, day).
        """
        is_called_out = case.job.is_fault and self.logistics.workload.has_call_outs
        is_open = self._is_manned if is_called_out else self._is_open
        is_open = is_open & (self._in_season | (not case.keeps_season))
        midnights = DAY * self.context.all_dates.astype(int)
        for pin in case.pins:
            for own, (berth, _, opens, closes) in zip(
                is_open, self.logistics.vessel_shifts, strict=True
            ):
                if pin.kind == "not" or berth in pin.berths:
                    pinned = np.minimum(pin.end - midnights, closes)
                    pinned -= np.maximum(pin.start - midnights, opens)
                    own &= 2 * pinned < closes - opens
        return is_open

    def _last_shift_before(self, due: int) -> int:
        return int(self.landings.searchsorted(due)) - 1

    def _lateness(self, due: int | None, shifts: int) -> Floats:
        lateness = np.zeros((shifts, 2))
        if due is not None:
            first_late = self._last_shift_before(due) + 1
            lateness[first_late:, 1] = 1 / self.shifts_a_day
            lateness[first_late : first_late + 1] = first_late > 0, 1
        return lateness

    def _cut_at_due_time(self, columns: Floats, case: JobCase, first: int) -> Floats:
        """End the work at the due time in the last shift before it. `columns` start at `first`."""
        if case.due is not None and 0 <= (at := self._last_shift_before(case.due) - first) < len(
            columns
        ):
            in_time = case.due - self.landings[first + at]
            columns[at, :, MINUTES] = np.minimum(columns[at, :, MINUTES], in_time)
        return columns


def _mean_loss_and_chance(samples: ShiftSamples) -> tuple[Floats, Floats]:
    """The mean loss of a stopped turbine and the chance that a team can work, each (shift,)."""
    columns = samples.columns
    return samples.mean(columns[..., LOSS_IN_ALL]), samples.mean(1.0 * (columns[..., MINUTES] > 0))


def pins_on(job: Job, pins: Sequence[Pin]) -> tuple[Pin, ...]:
    """The pins that keep teams from the job, or that keep a vessel in port."""
    return tuple(p for p in pins if p.kind == "in-port" or (p.kind == "not" and p.is_about(job)))
