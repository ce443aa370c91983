"""Samples of the coming shifts' weather for a job, from other years or from the forecast."""

import math
from collections.abc import Hashable
from functools import cached_property

import numpy as np

from wakeplan.access.windows import allows_work
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.learning.job_recursion import (
    BEST_RATE,
    IS_WORKABLE,
    LOSS_BEFORE,
    LOSS_IN_ALL,
    MEAN_RATE,
    MINUTES,
    SUCCESS,
)
from wakeplan.model.job import Job
from wakeplan.planner.groups import share_of_daylight
from wakeplan.planner.history import PastSeason, SeasonContext
from wakeplan.planner.logistics import Logistics

#: The most days of other years that are sampled for one date. The nearest in the calendar are used.
MOST_SAMPLES = 90


class JobSampler:
    """Samples of each shift on the context's `all_dates`. Shapes begin with (shift, sample)."""

    def __init__(self, context: SeasonContext, pool_days: int) -> None:
        """Learn from the days within `pool_days` of each date, as far as `MOST_SAMPLES` allows."""
        self.context, self.logistics = context, context.logistics
        self.shifts_a_day = len(self.logistics.by_shift)
        self.past_dates, self.past = context.whole_years()
        known = np.flatnonzero(self.past.has_data)
        known = known[_day_of_year(self.past_dates[known]).argsort(kind="stable")]
        in_order = _day_of_year(self.past_dates[known])
        count = min(math.ceil(len(known) / 366) * (2 * pool_days + 1), MOST_SAMPLES, len(known))
        day = _day_of_year(context.all_dates)
        middle = in_order.searchsorted(day) + in_order.searchsorted(day, "right")
        #: (day, sample): the past days that stand for each date.
        self.pool = known.take((middle[:, None] - count) // 2 + np.arange(count), mode="wrap")
        self._past_columns: dict[Hashable, tuple[Floats, Floats]] = {}
        self._forecast_columns: dict[Hashable, list[tuple[Floats, Floats]]] = {}

    def learned(self, job: Job, days: slice, is_open: Bools) -> tuple[Floats, Floats]:
        """Samples of the shifts of `days` from other years, as columns and weights.

        The shapes are (shift, sample, column) and (shift, was workable, sample). `is_open` is
        (vessel-shift, day).
        """
        if (key := _needs(job)) not in self._past_columns:
            self._past_columns[key] = _shift_columns(
                self.logistics, job, self.past_dates, self.past
            )
        columns, minutes = self._past_columns[key]
        pool = self.pool[days]
        was_workable = np.roll(columns[..., IS_WORKABLE], 1)[pool].swapaxes(1, 2)
        weights = np.stack([1 - was_workable, was_workable], axis=2)
        weights += weights.sum(axis=3, keepdims=True) == 0
        weights /= weights.sum(axis=3, keepdims=True)
        own = self._when_open(columns[pool], minutes[pool], is_open[:, days])
        return own, weights.reshape(len(own), 2, -1)

    def forecast(self, job: Job, today: int, is_open: Bools) -> tuple[Floats, Floats]:
        """Samples of the shifts from `today` to the forecast's end, as columns and weights.

        The weights are (shift, member). Where they sum to less than 1, the rest of the weight goes
        to the other years' samples.
        """
        if (key := _needs(job)) not in self._forecast_columns:
            self._forecast_columns[key] = [
                _shift_columns(self.logistics, job, self.context.forecast_dates, members)
                for members in self._forecasts[0]
            ]
        _, step_of_lead, weights = self._forecasts
        days = np.arange(today, min(today + len(step_of_lead), weights.shape[1]))
        steps, by_step = step_of_lead[: len(days)], self._forecast_columns[key]
        columns, minutes = (
            np.array([by_step[step][at][:, day] for step, day in zip(steps, days, strict=True)])
            for at in range(2)
        )
        own = self._when_open(columns, minutes, is_open[:, days])
        return own, weights[steps, days].repeat(self.shifts_a_day, axis=0)

    def has_forecast(self, today: int) -> bool:
        return len(self._forecasts[1]) > 0 and today < len(self.context.forecast_dates)

    @cached_property
    def _forecasts(self) -> tuple[list[PastSeason], Ints, Floats]:
        """The members of each distinct forecast step, the step for each lead day, and the weights.

        The weights are by (step, day, member). A later shift of today takes tomorrow's step.
        """
        steps = self.context.forecast(self.context.forecast_dates)
        distinct = {id(members): (members, doubt) for members, doubt in steps}
        most = max((len(members) for members, _ in steps), default=0)
        stacked, weights = [], []
        for members, doubt in distinct.values():
            padded = [members[at % len(members)] for at in range(most)]
            stacked.append(PastSeason(*map(np.array, zip(*padded, strict=True))))
            known = stacked[-1].has_data.T & (np.arange(most) < len(members))
            weights.append(known * ((1 - doubt) / np.maximum(known.sum(axis=1), 1))[:, None])
        by_lead = [list(distinct).index(id(members)) for members, _ in [*steps[:1], *steps]]
        return stacked, np.array(by_lead, int), np.array(weights)

    def _when_open(self, columns: Floats, minutes: Floats, is_open: Bools) -> Floats:
        """Reshape (day, sample, shift, column) samples to (shift, sample, column).

        The minutes on the turbine then count only the vessels that may sail, as `is_open` says.
        """
        columns[..., MINUTES] = _most_by_shift(self.logistics, minutes * is_open.T[:, None])
        return columns.swapaxes(1, 2).reshape(-1, columns.shape[1], columns.shape[3])


def _needs(job: Job) -> Hashable:
    """A cache key that holds everything about a job that its sampled shifts depend on."""
    return job.requirements, min(math.ceil(job.hours), 24)


def _day_of_year(dates: Dates) -> Ints:
    return (dates - dates.astype("datetime64[Y]")).astype(int)


def _most_by_shift(logistics: Logistics, values: Floats) -> Floats:
    """The largest of each shift's values, which are given by vessel-shift on the last axis."""
    firsts = [logistics.vessel_shifts.index(own[0]) for own in logistics.by_shift.values()]
    return np.maximum.reduceat(values, firsts, axis=-1)


def _shift_columns(
    logistics: Logistics, job: Job, dates: Dates, days: PastSeason
) -> tuple[Floats, Floats]:
    """A job's (day, shift, column) samples, and its (day, vessel-shift) minutes on the turbine.

    The `days` may have a first axis of members, and both results then have it too.
    """
    is_able = np.isin(
        range(len(logistics.vessel_shifts)), logistics.resources_for(job).vessel_shifts
    )
    on_site = days.on_site * is_able[:, None] * allows_work(job, days.hub_wind)[..., None, :]
    if job.needs_daylight:
        one_year = np.datetime64("2000-01-01") + np.arange(366)
        on_site = on_site * share_of_daylight(logistics, one_year)[_day_of_year(dates), None]
    minutes = on_site.sum(axis=-1)
    on_site = _most_by_shift(logistics, on_site.swapaxes(-1, -2)).swapaxes(-1, -2)
    rate = np.broadcast_to(days.loss[..., None, :] / 60, on_site.shape)
    cheapest_first = rate.argsort(axis=-1) if logistics.is_routed else np.indices(rate.shape)[-1]
    sorted_minutes = np.take_along_axis(on_site, cheapest_first, -1)
    before = sorted_minutes.cumsum(axis=-1) - sorted_minutes
    chosen = np.clip(60 * math.ceil(job.hours) - before, 0, sorted_minutes)

    # Hours count from the close of the day before, as `loss_all_day` has them.
    closes = np.array([-(-own[0].closes // 60) for own in logistics.by_shift.values()])
    origin = logistics.last_hour - 24
    edges = np.maximum.accumulate(np.append(0, closes - origin).clip(0, 24))
    edges[-1] = 24
    so_far = np.zeros((*days.loss_all_day.shape[:-1], 25))
    so_far[..., 1:] = days.loss_all_day.cumsum(axis=-1)
    landing = ((on_site > 0).argmax(axis=-1) + logistics.hours.start - origin).clip(edges[:-1], 24)
    most_minutes = _most_by_shift(logistics, minutes)
    columns = {
        IS_WORKABLE: most_minutes >= min(*logistics.least_stays, 60 * job.hours),
        MINUTES: most_minutes,
        SUCCESS: _most_by_shift(logistics, days.success * (minutes > 0)),
        LOSS_BEFORE: np.take_along_axis(so_far, landing, -1) - so_far[..., edges[:-1]],
        LOSS_IN_ALL: np.diff(so_far[..., edges]),
        MEAN_RATE: _weighted_mean(rate, on_site),
        BEST_RATE: _weighted_mean(np.take_along_axis(rate, cheapest_first, -1), chosen),
    }
    return np.stack([columns[at] for at in sorted(columns)], axis=-1, dtype=float), minutes


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    return (values * weights).sum(axis=-1) / np.maximum(weights.sum(axis=-1), 1e-9)
