"""A review's three plans for the same work, and its tables."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.campaign.history import given_start
from wakeplan.errors import InputError
from wakeplan.ledger.timetable import stacked_rows, times_of, timetable
from wakeplan.model.minutes import LONG_AGO, day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Voyage
from wakeplan.planner.history import SiteHistory
from wakeplan.progress import track
from wakeplan.simulation.hindcast.undone_work import charge_for_a_shift
from wakeplan.simulation.review.as_done import voyages_as_done
from wakeplan.simulation.review.costing import ReviewedPlan
from wakeplan.simulation.review.job_as_it_was import job_as_it_was
from wakeplan.simulation.review.likely_times import give_likely_times
from wakeplan.simulation.review.logged_visits import LoggedVisit
from wakeplan.simulation.review.replay import ReviewedJob, SailedPlan, replay, years_of
from wakeplan.simulation.review.worked_jobs import WorkedJob
from wakeplan.simulation.review.worst_days import worst_days
from wakeplan.strategies.strategy import Strategy

AS_DONE, PLANNER, HINDSIGHT = "as-done", "planner", "hindsight"
SUMMARY_COLUMNS = [
    "strategy", "lost_mwh", "lost_revenue", "cost", "total_cost", "standing_cost", "spares_cost",
    "work_left_cost", "time_availability", "trips", "hours_left", "jobs_late",
]  # fmt: skip


class ReviewFindings(NamedTuple):
    tables: dict[str, pd.DataFrame]
    as_done: ReviewedPlan
    #: A description of the plan that hindsight found cheapest.
    hindsight: str


def review_of(
    site: SiteHistory, planner: SiteHistory, worked: Sequence[WorkedJob], dates: Dates
) -> ReviewFindings:
    """Cost the `worked` jobs on those dates: as they were done, as planned, and with hindsight.

    `site` has the strategy whose vessels the log is costed with, and `planner` has the strategy
    that is replayed.
    """
    as_done = _as_done(site, worked, dates)
    charge = charge_for_a_shift(planner.scenario, planner.logistics.strategy)
    scenario = replace(planner.scenario, forecasts={})
    histories = {"the planner's own plan": planner} | {
        words: SiteHistory(scenario, strategy)
        for words, strategy in _with_hindsight(planner.logistics.strategy).items()
    }
    replayed = {
        words: ReviewedPlan(history, as_done.jobs, dates, replay(history, as_done.jobs, dates))
        for words, history in track(histories.items(), "Replaying the dates", len(histories))
    }
    best = min(replayed, key=lambda each: replayed[each].totals(as_done, charge)["total_cost"])
    plans = {AS_DONE: as_done, PLANNER: next(iter(replayed.values())), HINDSIGHT: replayed[best]}
    summary = [{"strategy": name} | each.totals(as_done, charge) for name, each in plans.items()]
    parts = {name: _tables_of(each) for name, each in plans.items()}
    tables = {
        "summary": pd.DataFrame(summary, columns=SUMMARY_COLUMNS),
        "worst_days": worst_days(as_done, plans[PLANNER]),
    }
    for table in parts[AS_DONE]:
        rows = stacked_rows([own[table].assign(strategy=name) for name, own in parts.items()])
        tables[table] = rows[["strategy", *rows.columns[:-1]]]
    return ReviewFindings(tables, as_done, best)


def _with_hindsight(strategy: Strategy) -> dict[str, Strategy]:
    """The strategies that know more than the planner could, keyed by their descriptions."""
    exact = {"forecast_error": None, "forecast_archive": None, "objective": "cost"}
    exact |= {"replan": "live" if strategy.is_routed else "daily"}
    foresight = {"go": "foresight", "sets": "hourly", "wind_limits": None}
    return {
        "the planner's rule on each day's true weather": strategy.model_copy(update=exact),
        "the least-cost rule on the whole year's true weather": strategy.model_copy(
            update=exact | foresight
        ),
    }


def _as_done(site: SiteHistory, worked: Sequence[WorkedJob], dates: Dates) -> ReviewedPlan:
    logistics, (first, last) = site.logistics, map(day_number, dates[[0, -1]])
    give_likely_times(worked, site)
    seasons = dict(years_of(dates, site.scenario.workload))
    jobs, visits = [], dict[LoggedVisit, OpenJob]()
    for each in worked:
        order = job_as_it_was(each, first, logistics)
        if order.minutes_left:
            jobs.append(ReviewedJob(order, each.season))
            visits |= {v: order for v in each.visits if first <= v.work.day <= last and v.minutes}
    if not visits:
        raise InputError(
            f"The log has no work from {dates[0]} to {dates[-1]} that can be reviewed. Give other "
            "dates, or another log"
        )
    voyages = voyages_as_done(visits, logistics)
    starts = {year: _start_of(site, year, voyages) for year in seasons}
    return ReviewedPlan(site, jobs, dates, SailedPlan(voyages, starts))


def _start_of(site: SiteHistory, year: int, voyages: list[Voyage]) -> int:
    """The season's day on which hire began: the strategy's start, or the first routine visit."""
    if (given := given_start(site.logistics.fleet, year)) is not None:
        return given
    first, last = map(day_number, site.scenario.campaign.season_days(year)[[0, -1]])
    routine = (each.day for each in voyages if any(o.job.is_routine for o, _ in each.work))
    return min((day - first for day in routine if first <= day <= last), default=0)


def _tables_of(costed: ReviewedPlan) -> dict[str, pd.DataFrame]:
    ledger, book = costed.ledger, costed.ledger.book
    places = np.array(costed.history.logistics.places.names, object)

    def times(minutes: np.ndarray) -> np.ndarray:
        is_known = (minutes > LONG_AGO) & (minutes < np.inf)
        return np.where(is_known, times_of(np.where(is_known, minutes, 0)), np.datetime64("NaT"))

    jobs = {
        "work": book.of_jobs(lambda each: each.job.name, object),
        "turbine": places[ledger.turbine_of],
        "is_fault": costed.is_fault,
        "since": times(book.of_jobs(lambda each: each.since)),
        "finished_at": times(costed.finished_at),
        "hours": book.sum_by_job(book.visits, book.visits["minutes"] / 60)[0],
        "hours_left": book.hours_left[0],
        "lost_mwh": book.sum_by_job(ledger.stops, ledger.stop_loss.mwh)[0],
        "lost_revenue": book.sum_by_job(ledger.stops, ledger.stop_loss.revenue)[0],
    }
    tables = timetable(ledger)
    timed = {name: tables[name].drop(columns="year") for name in ("trips", "visits")}
    return {"days": costed.by_day, "jobs": pd.DataFrame(jobs)} | timed
