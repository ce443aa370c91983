"""A strategy's work inside a life: its planner works through each year that the life draws.

The life's components are simulated first, since nothing that the strategy does can change them.
Each morning the planner then sees their outages as faults that are on hold.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.ledger.life_entries import life_log_of
from wakeplan.ledger.life_log import LifeLog, Outage, frame_of
from wakeplan.ledger.rates import YEAR_H
from wakeplan.model.event import Event
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.planner.history import SiteHistory
from wakeplan.simulation.life.settings import Component, LifetimeSettings
from wakeplan.simulation.site_years import CarryOver, work_days
from wakeplan.work.kinds import WorkKind

#: The step in replication number each time that a life repeats a year of the record, so that the
#: year gets new faults. No study has this many replications, so no other life has the same faults.
REPEAT_STRIDE = 100_000
LIFE_YEAR_DAYS = YEAR_H // 24


class WorkedYear(NamedTuple):
    #: The year's logs, with times in hours from the year's start.
    logs: list[LifeLog]
    #: The share done of the routine work whose season ended in this year.
    routine_done: float


@dataclass(frozen=True, eq=False)
class StrategyWork:
    """A strategy's work, planned afresh for each life.

    Life n has the faults of a hindcast's replication n.
    """

    history: SiteHistory

    def years_of(self, years: list[int], life: int, outages: pd.DataFrame) -> list[WorkedYear]:
        """Simulate `years` of the record in turn, with the `outages` of the life's components."""
        worked, times_met = [], Counter[int]()
        left, next_day = self._open_at_start(years[0], life), _new_year(years[0])
        for place, year in enumerate(years):
            draw, new_year = life + REPEAT_STRIDE * times_met[year], _new_year(year)
            times_met[year] += 1
            days = new_year - next_day
            left = CarryOver([_moved(each, days) for each in left.jobs], left.past.moved(days))
            origin, logs, share_done = DAY * new_year, [], 1.0
            life_start = origin - 60 * YEAR_H * place
            for season, dates in self._stretches(year):
                others = list(_as_faults_on_hold(outages, life_start, dates))
                ledger, left = work_days(self.history, season, dates, draw, left, others)
                logs.append(life_log_of(ledger, origin))
                if season < year or not self.history.scenario.campaign.spans_new_year:
                    share_done = self._share_done(season, left.jobs)
                    left = left.after_season
            worked.append(WorkedYear(logs, share_done))
            next_day = new_year + LIFE_YEAR_DAYS
        return worked

    def _stretches(self, year: int) -> list[tuple[int, Dates]]:
        """Split a life's year where a hindcast's year begins, into (season's year, dates) pairs."""
        dates = np.datetime64(f"{year}-01-01") + np.arange(LIFE_YEAR_DAYS)
        begins = self.history.scenario.workload.campaign.year_days(year)[0]
        parts = (year - 1, dates[dates < begins]), (year, dates[dates >= begins])
        return [(season, own) for season, own in parts if len(own)]

    def _open_at_start(self, year: int, life: int) -> CarryOver:
        """The jobs and past trips that a life takes over if it begins in the middle of a season."""
        if not self.history.scenario.campaign.spans_new_year:
            return CarryOver()
        dates = self.history.scenario.workload.campaign.year_days(year - 1)
        so_far = dates[dates < np.datetime64(f"{year}-01-01")]
        return work_days(self.history, year - 1, so_far, life, CarryOver())[1]

    def _share_done(self, season: int, left: Sequence[OpenJob]) -> float:
        """The share of the season's routine work that is done, counted in turbine-shifts."""
        campaign, workload = self.history.scenario.campaign, self.history.scenario.workload
        required = campaign.shifts_in(job.hours for job in workload.routine(season))
        undone = campaign.shifts_in(each.hours_left for each in left if not each.job.is_fault)
        return 1 - undone / max(required, 1)


@dataclass(frozen=True, eq=False)
class WorkPlannedOnce:
    """A strategy's work, planned once for each year of the record and reused in every life.

    The work takes no account of the life's other outages.
    """

    by_year: dict[int, WorkedYear]

    @classmethod
    def of(cls, work: StrategyWork, years: list[int]) -> "WorkPlannedOnce":
        return cls(dict(zip(years, work.years_of(years, 0, frame_of(Outage, [])), strict=True)))

    def years_of(self, years: list[int], life: int, outages: pd.DataFrame) -> list[WorkedYear]:
        return [self.by_year[year] for year in years]


def log_of_years(worked: Sequence[WorkedYear]) -> LifeLog:
    """Join the years' logs into one. A night shift that outlasts the life is cut off at its end."""
    end_h, rows, outages = YEAR_H * len(worked), [], []
    for place, year in enumerate(worked):
        by = YEAR_H * place
        for log in year.logs:
            rows += [(min(a + by, end_h), min(b + by, end_h), *rest) for a, b, *rest in log.rows]
            times = (log.outages[["start_h", "end_h"]] + by).clip(upper=end_h)
            outages.append(log.outages.assign(**times))
    return LifeLog(rows, pd.concat(outages, ignore_index=True), worked[0].logs[0].vessel_types, {})


def split_work(settings: LifetimeSettings) -> tuple[tuple[WorkKind, ...], LifetimeSettings]:
    """Split off the work that a strategy's vessels take over, and return the remaining settings.

    The strategy takes the turbines' yearly services, and the steady-rate faults that use the same
    vessel as those services.
    """
    own = [
        each for each in settings.components if each.unit == "turbine" and len(each.repairs) == 1
    ]
    services = [each for each in own if each.every_days and abs(each.every_days - 365) <= 1]
    vessels = {each.scheduled.vessel for each in services if each.scheduled} - {None}
    steady = [each for each in own if each.failures_per_year]
    taken = [each for each in services + steady if each.repairs[each.own_action].vessel in vessels]
    left = tuple(each for each in settings.components if each not in taken)
    vessels -= {repair.vessel for each in left for repair in each.repairs.values()}
    fleet = {name: each for name, each in settings.fleet.items() if name not in vessels}
    return tuple(map(_as_work, taken)), settings.model_copy(
        update={"components": left, "fleet": fleet}
    )


def _as_work(component: Component) -> WorkKind:
    repair, rate = component.repairs[component.own_action], component.failures_per_year
    power_left = component.power_when_failed if rate else None
    return WorkKind(
        name=component.name[:100],
        hours=min(repair.hours, YEAR_H),
        technicians=repair.technicians or 1,
        spares_cost=repair.cost,
        stops="working" if power_left == 0 else repair.stops,
        failures_per_year=rate,
        power_left=power_left,
    )


def _as_faults_on_hold(outages: pd.DataFrame, life_start: int, dates: Dates) -> Iterator[Event]:
    """Yield the outages that overlap `dates` as the events of faults on hold.

    `life_start` is the minute at which the life begins.
    """
    first_h = 24 * day_number(dates[0]) - life_start / 60
    touches = (outages["end_h"] > first_h) & (outages["start_h"] < first_h + 24 * len(dates))
    for turbine, start_h, end_h, power_left, work, _ in outages[touches].itertuples(index=False):
        begins, ends = (life_start + math.ceil(60 * each) for each in (start_h, end_h))
        keys = {"since": np.datetime64(begins, "m"), "power_left": power_left, "is_on_hold": True}
        fault = OpenJob.of(Job(work, turbine, 0, 0, **keys))
        yield from (Event(begins, "raised", fault), Event(ends, "closed", fault))


def _moved(carried: OpenJob, days: int) -> OpenJob:
    """A carried-over job with its dates moved by `days`, to fit the life's next year."""
    job, started = carried.job, None if carried.started is None else carried.started + days
    if job.is_fault and job.not_before is not None:
        job = replace(job, not_before=job.not_before + np.timedelta64(days, "D"))
    return carried._replace(job=job, opens=carried.opens + DAY * days, started=started)


def _new_year(year: int) -> int:
    return day_number(np.datetime64(f"{year}-01-01"))
