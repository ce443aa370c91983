"""The logbook: what happened to jobs and vessels, in the form that the ledger takes.

The events stand in columns, so that a campaign's many replications are accounted for side by
side. Times are minutes from 1970, and days are counted from 1970.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.model.minutes import DAY, NO_DAY, day_number, minute_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Voyage

SchedulingEngine = Literal["campaign", "site"]
#: A vessel's departure and return. `planned` and `served` count its teams' stays on turbines.
TRIP = np.dtype(
    [(name, int) for name in ("period", "replication", "day", "berth")]
    + [(name, int) for name in ("technicians", "planned", "served")]
    + [(name, float) for name in ("departs", "returns", "km", "p_transfer", "p_seasick")]
    + [("latest_pick_up", float)]
    + [(name, np.int16) for name in ("shift", "trip", "starts_at", "ends_at")]
    + [("standby", bool)]
)
#: Stands for the port in `starts_at` and `ends_at`, which otherwise index the farm's places.
PORT = -1
#: The work on one job in one stay: how many `minutes` it lasts, and when it `ends`.
VISIT = np.dtype(
    [(name, int) for name in ("job", "replication", "day", "berth")]
    + [(name, float) for name in ("drop_off", "pick_up", "minutes", "ends")]
    + [("finishes_job", bool), ("trip", np.int16), ("stay", np.int16)]
)


class Period(NamedTuple):
    """A year, or the days of a plan, that the ledger accounts for."""

    year: int
    dates: Dates
    #: The dates of the year's season, and the day of it on which routine work starts.
    season: Dates
    start_day: int
    #: Downtime is counted between these two minutes.
    begins: int
    ends: int
    #: (day of the season, 3), from the campaign engine: the representative wind's direction,
    #: and its speed at 10 m and at the hub.
    representative_wind: Floats | None = None
    #: The berths of the vessels that are at the farm when the period begins.
    at_farm: tuple[int, ...] = ()

    @classmethod
    def of(cls, year: int, dates: Dates, season: Dates, start_day: int, lag: int = 0) -> "Period":
        """A period that covers all the `dates`. It begins and ends `lag` minutes after midnight."""
        begins = DAY * day_number(dates[0]) + lag
        return cls(year, dates, season, start_day, begins, begins + DAY * len(dates))


@dataclass(frozen=True, eq=False)
class Logbook:
    """The jobs, trips and visits of one or more periods.

    A *case* is one replication of one period. A period's replications share its jobs.
    """

    engine: SchedulingEngine
    periods: list[Period]
    replications: int
    #: Each job as it stood when its period began, or when it was raised.
    jobs: list[OpenJob]
    #: (job,): each job's index in `periods`, its minutes of work left when the period began or the
    #: job was raised, and whether it was raised during the period.
    period_of: Ints
    minutes: Floats
    is_new: Bools
    #: Arrays of `TRIP` and of `VISIT`, each in order of day and berth.
    trips: np.ndarray
    visits: np.ndarray
    #: The technicians' names on each trip and on each visit; empty for the campaign engine.
    crews: Sequence[tuple[str, ...]] = ()
    teams: Sequence[tuple[str, ...]] = ()

    @classmethod
    def of_voyages(
        cls,
        period: Period,
        already_open: Sequence[OpenJob],
        raised: Sequence[OpenJob],
        sailed: Iterable[Voyage],
    ) -> "Logbook":
        """The logbook of one run of the site engine."""
        jobs = [*already_open, *raised]
        places, voyages = {each.job: at for at, each in enumerate(jobs)}, _numbered(sailed)
        rows, teams = [], []
        for voyage in voyages:
            for number, stay in enumerate(sorted(voyage.stays, key=lambda each: each.drop_off)):
                for (each, minutes), ends in zip(stay.work, stay.ends(), strict=True):
                    times = stay.drop_off, stay.pick_up, minutes, ends
                    rows.append(
                        (
                            places[each.job],
                            0,
                            voyage.day,
                            voyage.berth,
                            *times,
                            False,
                            voyage.trip,
                            number,
                        )
                    )
                    teams.append(stay.people)
        needed, visits = (
            np.array([each.minutes_left for each in jobs], float),
            np.array(rows, VISIT),
        )
        visits["finishes_job"] = _finishes_job(visits, needed)
        return cls(
            "site",
            [period],
            1,
            jobs,
            np.zeros(len(jobs), int),
            needed,
            np.arange(len(jobs)) >= len(already_open),
            np.array(list(map(_trip_row, voyages)), TRIP),
            visits,
            [voyage.people for voyage in voyages],
            teams,
        )

    @classmethod
    def joined(cls, books: Sequence["Logbook"]) -> "Logbook":
        """One logbook that holds the periods of all the `books`, in order."""
        if len(books) == 1:
            return books[0]
        trips = np.concatenate([each.trips for each in books])
        visits = np.concatenate([each.visits for each in books])
        first_periods = np.cumsum([0, *(len(each.periods) for each in books[:-1])])
        first_jobs = np.cumsum([0, *(len(each.jobs) for each in books[:-1])])
        trips["period"] += first_periods.repeat([len(each.trips) for each in books])
        visits["job"] += first_jobs.repeat([len(each.visits) for each in books])
        return cls(
            books[0].engine,
            [period for each in books for period in each.periods],
            books[0].replications,
            [job for each in books for job in each.jobs],
            np.concatenate([b.period_of + at for b, at in zip(books, first_periods, strict=True)]),
            np.concatenate([each.minutes for each in books]),
            np.concatenate([each.is_new for each in books]),
            trips,
            visits,
        )

    def case_of(self, period: Ints, replication: Ints) -> Ints:
        return period * self.replications + replication

    def of_jobs(self, value: Callable[[OpenJob], Any], dtype: type = float) -> np.ndarray:
        """The result of calling `value` on each job. Shape: (job,)."""
        return np.array([value(each) for each in self.jobs], dtype)

    def of_periods(self, value: Callable[[Period], Any]) -> Ints:
        """The result of calling `value` on each period. Shape: (period,)."""
        return np.array([value(each) for each in self.periods])

    def sum_by_job(self, rows: np.ndarray, values: Floats) -> Floats:
        """The sum of the values of `rows`, which are visits or stops. Shape: (replication, job)."""
        cell, cells = rows["replication"] * len(self.jobs) + rows["job"], self._shape
        return np.bincount(cell, values, np.prod(cells)).astype(float).reshape(cells)

    def earliest(self, visits: np.ndarray, field: str, otherwise: float) -> Floats:
        """The earliest time in the column `field` among each job's `visits`.

        A job with no visit gets `otherwise`. Shape: (replication, job).
        """
        least = np.full(self._shape, np.inf)
        np.minimum.at(least, (visits["replication"], visits["job"]), visits[field] * 1.0)
        return np.where(least < np.inf, least, otherwise)

    @cached_property
    def last_visits(self) -> np.ndarray:
        """The visits that finish a job."""
        return self.visits[self.visits["finishes_job"]]

    @cached_property
    def cleared_at(self) -> Floats:
        """The minute at which the job is cleared from shore, or infinity. Shape: (job,)."""
        times = (each.job.cleared_at for each in self.jobs)
        return np.array([np.inf if time is None else minute_number(time) for time in times])

    @cached_property
    def finished_at(self) -> Floats:
        """The minute at which the job is finished, or infinity. Shape: (replication, job)."""
        return np.minimum(self.earliest(self.last_visits, "ends", np.inf), self.cleared_at)

    @cached_property
    def finished_on(self) -> Floats:
        """The day on which the job is finished, or `NO_DAY`. Shape: (replication, job)."""
        from_shore = np.floor(self.cleared_at / DAY)
        return np.minimum(self.earliest(self.last_visits, "day", NO_DAY), from_shore)

    @cached_property
    def hours_left(self) -> Floats:
        """The hours of work left at the end of the job's period. Shape: (replication, job)."""
        minutes = self.minutes - self.sum_by_job(self.visits, self.visits["minutes"])
        hours = np.minimum(minutes / 60, self.of_jobs(lambda each: each.job.hours))
        return hours * (self.finished_on == NO_DAY)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.replications, len(self.jobs)


def _numbered(unsorted: Iterable[Voyage]) -> list[Voyage]:
    """The voyages sorted by day, berth and time, with distinct trip numbers in a vessel's day."""
    voyages = sorted(unsorted, key=lambda each: (each.day, each.berth, each.departs))
    for at in range(1, len(voyages)):
        before, voyage = voyages[at - 1], voyages[at]
        if (before.day, before.berth) == (voyage.day, voyage.berth):
            voyages[at] = voyage._replace(trip=max(voyage.trip, before.trip + 1))
    return voyages


def _trip_row(voyage: Voyage) -> tuple[float, ...]:
    served = len(voyage.stays)
    return (
        *(0, 0, voyage.day, voyage.berth),
        *(voyage.technicians, served + voyage.stays_lost, served),
        *(voyage.departs, voyage.returns, voyage.km, voyage.p_transfer, voyage.p_seasick),
        *(voyage.latest_pick_up, voyage.shift, voyage.trip),
        *(PORT if place is None else place for place in (voyage.starts_at, voyage.ends_at)),
        voyage.is_standby,
    )


def _finishes_job(visits: np.ndarray, needed: Floats) -> Bools:
    """Whether the visit is the last on a job that got its `needed` minutes. Shape: (visit,)."""
    is_done = np.bincount(visits["job"], visits["minutes"], len(needed)) >= needed
    in_turn, is_last = np.lexsort((visits["ends"], visits["job"])), np.zeros(len(visits), bool)
    is_last[in_turn] = np.diff(visits["job"][in_turn], append=-1) != 0
    return is_last & is_done[visits["job"]]
