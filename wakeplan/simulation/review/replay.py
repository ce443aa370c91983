"""Replaying a site's own jobs under the planner, which hears of each job when it arose."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.model.event import Event
from wakeplan.model.minutes import DAY, LONG_AGO, NO_DAY, day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Voyage
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.history import SiteHistory
from wakeplan.simulation.site_years import CarryOver, context_in_hindcast, sail_days
from wakeplan.site.calendar import year_of
from wakeplan.work.kinds import Workload


class ReviewedJob(NamedTuple):
    #: The job as it stood when the review begins, or when it arose if that is later.
    order: OpenJob
    #: The year of a routine job's season; None for a fault or an order.
    season: int | None


class SailedPlan(NamedTuple):
    """The voyages of one of a review's three plans."""

    voyages: list[Voyage]
    #: The day of each year's season from which hire for routine work was paid, by year.
    starts: dict[int, int]


def years_of(dates: Dates, workload: Workload) -> Iterator[tuple[int, Dates]]:
    """Yield each of the study's years that overlaps `dates`, with the dates that fall in it."""
    for year in range(year_of(dates[0]) - 1, year_of(dates[-1]) + 1):
        if len(own := np.intersect1d(dates, workload.campaign.year_days(year))):
            yield year, own


def replay(history: SiteHistory, jobs: Sequence[ReviewedJob], dates: Dates) -> SailedPlan:
    """The voyages that the history's strategy would have sailed on `dates`."""
    plan, carried = SailedPlan([], {}), CarryOver()
    coming = [order for order, season in jobs if season is None and order.job.cleared_at is None]
    for year, own in years_of(dates, history.scenario.workload):
        context, ends = context_in_hindcast(history, year, own), DAY * (day_number(own[-1]) + 1)
        routine = [order for order, season in jobs if season == year]
        begun = min((each.started for each in routine if each.started is not None), default=NO_DAY)
        started_by = max(begun - day_number(context.dates[0]), 0)
        planner = DayPlanner(
            replace(context, jobs=[each.job for each in routine], started_by=started_by)
        )
        # Routine work lapses with its season, as in a hindcast.
        orders = [each for each in carried.jobs if not each.job.is_routine]
        orders += (each for each in coming if each.since < ends)
        coming = [each for each in coming if each.since >= ends]
        events = [Event(LONG_AGO, "raised", each) for each in routine]
        events += (Event(each.since, "raised", each) for each in orders)
        voyages, carried = sail_days(history, planner, year, events, 0, carried.past)
        plan.voyages.extend(voyages)
        plan.starts[year] = planner.start
    return plan
