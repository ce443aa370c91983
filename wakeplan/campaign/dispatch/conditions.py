"""The weather record's days as `dispatch` sees them: access and losses for one vessel's trips."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wakeplan.access.trip import Trip
from wakeplan.access.windows import days_within
from wakeplan.arrays import Bools, Floats
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.stops import Stop
from wakeplan.memo import Memo
from wakeplan.model.campaign import Campaign
from wakeplan.model.job import Job
from wakeplan.notes import warn
from wakeplan.site.weather.record import Weather, at_hours


class Access(NamedTuple):
    """Whether and how well a job of one length can be reached, by day of the weather record."""

    has_data: Bools
    #: Whether waves and wind stay inside the vessel's limits, from leaving port until it is back.
    is_within: Bools
    p_transfer: Floats
    p_seasick: Floats


@dataclass(frozen=True, eq=False)
class Conditions:
    """One vessel's access to the farm. Days and hours count from the record's first midnight."""

    trip: Trip
    departure_h: float
    campaign: Campaign
    weather: Weather
    #: Builds the loss model for a weather record. Called only if a job keeps its turbine stopped.
    losses_in: Callable[[Weather], LossModel]
    _access: Memo[float, Access] = field(default_factory=Memo, init=False)

    @cached_property
    def is_open(self) -> Bools:
        days = self.weather.days
        return self.campaign.is_open(days) & self.trip.vessel.is_available(days)

    @cached_property
    def losses(self) -> LossModel:
        return self.losses_in(self.weather)

    def mornings(self, first: int) -> Iterator["TaskDay"]:
        for number, is_open in enumerate(self.is_open[first:].tolist(), first):
            yield TaskDay(self, number, is_open)

    def access(self, hours: float) -> Access:
        return self._access.get(hours, lambda: self._access_for(hours))

    def first_day(self, job: Job) -> int:
        assert job.not_before is not None
        return int((job.not_before - self.weather.first_day).astype(int))

    def work_ends(self, job: Job, day: int) -> int:
        """The hour, rounded up, at which `job` ends if done on `day`; at most the record's end."""
        end_h = 24 * day + self.departure_h + self.trip.transit_hours + job.hours
        return min(math.ceil(end_h), len(self.weather))

    def repeat_ends(self, job: Job, day: int) -> int:
        """The hour at which `job` ends if it fails on `day` and is done the next possible day."""
        back_on = day + math.ceil((job.hours + 2 * self.trip.transit_hours) / 24 - 1e-9)
        later = (self.access(job.hours).is_within & self.is_open)[back_on:]
        return self.work_ends(job, back_on + int(later.argmax() if later.any() else len(later)))

    def loss_of(self, rows: list[tuple[int, int, int, float]]) -> tuple[float, float]:
        """The expected lost MWh and revenue of stops, given as (turbine, start, end, chance)."""
        turbine, start_h, end_h, chance = np.array(rows, float).T
        stops = Stop(turbine.astype(int), start_h, end_h, np.zeros(len(rows), int), chance)
        if self.losses.lacks_wind(stops):
            warn(
                "A turbine stands still through hours with no wind data, so its lost energy is "
                "understated"
            )
        loss = self.losses.of_stops(stops, 1)
        return float(loss.mwh[0]), float(loss.revenue[0])

    def _access_for(self, hours: float) -> Access:
        weather, days = self.weather, self.weather.days
        arrival_h = self.departure_h + self.trip.transit_hours
        back_h = arrival_h + hours + self.trip.transit_hours
        away = weather.hour_indices(days, self.departure_h, back_h)
        both = at_hours(weather.wave_height_m, away) + at_hours(weather.wind_speed_10m, away)
        return Access(
            np.isfinite(both.sum(axis=1)),
            days_within(weather, self.trip.vessel, days, self.departure_h, back_h),
            *self.trip.chances(weather, days, arrival_h, arrival_h + hours),
        )


@dataclass(eq=False, slots=True)
class TaskDay:
    """What the dispatch policy knows on the morning of one day of the weather record."""

    _conditions: Conditions
    number: int
    #: Whether the vessel is available, and the day is neither a day off nor blacked out.
    is_open: bool

    def closure(self) -> str:
        """A sentence that says why no trip is allowed on this day, whatever the weather."""
        date = self._conditions.weather.days[[self.number]]
        is_off = not self._conditions.campaign.is_open(date)[0]
        return "It is a day off or a blackout date." if is_off else "The vessel is unavailable."

    def obstacle(self, job: Job) -> str | None:
        """A sentence that says why the weather rules out a trip for `job`; None if it does not."""
        access = self._conditions.access(job.hours)
        if not access.has_data[self.number]:
            return "No weather data for some hours of the trip."
        is_within = access.is_within[self.number]
        return None if is_within else "Waves or wind are beyond the vessel's limits."

    def allows(self, hours: float) -> bool:
        return self._conditions.access(hours).is_within[self.number]

    def chances(self, job: Job) -> tuple[float, float]:
        """The chance that the crew can transfer, and the chance that a technician is seasick."""
        access = self._conditions.access(job.hours)
        return access.p_transfer[self.number], access.p_seasick[self.number]

    def cost_of_failing(self, job: Job) -> float:
        """The revenue that the job's stopped turbine loses between a failed trip and its repeat.

        As in Kontos 2025, this takes the weather until the next possible day as known.
        """
        if not job.is_down:
            return 0.0
        conditions, day = self._conditions, self.number
        wait = (job.turbine, conditions.work_ends(job, day), conditions.repeat_ends(job, day), 1.0)
        return max(conditions.loss_of([wait])[1], 0.0)
