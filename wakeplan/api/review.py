"""`wakeplan.review`: cost a site's past decisions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.plan import log_of, planning_strategy
from wakeplan.api.results import ReviewResult
from wakeplan.arrays import Dates
from wakeplan.auditing.records import NEEDED, Rows, Schedule
from wakeplan.auditing.run import VESSEL_CHECKS, breaches_of
from wakeplan.errors import InputError
from wakeplan.forecasts.ahead import Forecasts
from wakeplan.forecasts.archive import Archive
from wakeplan.ledger.timetable import timetable
from wakeplan.notes import assume, counted, taking_notes, warn
from wakeplan.planner.history import SiteHistory
from wakeplan.report.strategy_words import terms_in_words
from wakeplan.simulation.review.costing import ReviewedPlan
from wakeplan.simulation.review.logged_visits import visits_in
from wakeplan.simulation.review.period import GivenDate, dates_to_review
from wakeplan.simulation.review.run import review_of
from wakeplan.simulation.review.worked_jobs import (
    worked_jobs,
)
from wakeplan.site.tables.read import TableSource
from wakeplan.site.weather.quality import describe
from wakeplan.strategies.forecast_error import ForecastError
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.load import StudySource, load_for
from wakeplan.study.model import origin_of
from wakeplan.work.listed_orders import ListedOrder
from wakeplan.work.order_list import read_orders


def review(
    study: StudySource = None,
    *,
    orders: TableSource | None = None,
    done: TableSource | None = None,
    start: GivenDate = None,
    end: GivenDate = None,
    strategy: str | None = None,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
) -> ReviewResult:
    """Compare the cost of a site's past decisions with the planner's and the best in hindsight.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is the `review` example,
      with its own orders and log.
    - `orders`: the site's order list, closed orders included, as a file or a DataFrame.
    - `done`: the site's log of work done, as a file or a DataFrame.
    - `start`, `end`: the first and the last date to review. By default the review spans the log,
      and any faults raised just before it.
    - `strategy`: the name of the strategy that the planner follows, as in `plan`.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `cache`: the folder that keeps rankings between runs.
    - `jobs`: the number of processor cores to use. The default is all of them.

    Returns a `ReviewResult`.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_for("review", study), weather, cache, jobs)
        if done is None:
            own_orders, done = _files_of_example(inputs)
            orders = own_orders if orders is None else orders
        planner = _knowing_only_forecasts(planning_strategy(inputs, strategy))
        log = log_of(inputs, done, planner)
        if not len(log.dates):
            raise InputError("The log has no rows, so there is nothing to review. Check the file")
        # A hindcast's visits are costed with the vessels and the kind of day that made them.
        site = next((s for s in inputs.study.strategies if s.name == log.strategy), planner)
        inputs.check_strategies([planner])
        listed = _order_history(inputs, orders)
        dates = dates_to_review(start, end, log.dates, listed, inputs.weather)
        forecasts = {planner.name: _forecasts_over(dates, inputs, planner)}
        as_run = SiteHistory(inputs.scenario, site)
        as_planned = SiteHistory(replace(inputs.scenario, forecasts=forecasts), planner)
        worked = worked_jobs(visits_in(log, as_run.logistics), listed, as_planned.logistics, dates)
        _note_conventions(inputs, planner, site)
        found = review_of(as_run, as_planned, worked, dates)
        return ReviewResult(
            **found.tables,
            breaches=_breaches(inputs, site, found.as_done),
            run=inputs.record(
                "review",
                notes,
                strategy=planner.name,
                scheduling_engine={planner.name: "site"},
                start=str(dates[0]),
                end=str(dates[-1]),
                forecasts="archive" if planner.forecast_archive else "errors",
                hindsight=found.hindsight,
                weather=describe(inputs.weather),
            ),
        )


def _files_of_example(inputs: Inputs) -> tuple[TableSource, TableSource]:
    origin = origin_of(inputs.study)
    if not (origin.is_example and (origin.folder / "log.csv").is_file()):
        raise InputError("A review needs the site's log of work done. Give it with --done")
    assume(
        "The example's orders and log come from a hindcast of first come, first served, since no "
        "public log of offshore work is known."
    )
    return origin.folder / "orders.csv", origin.folder / "log.csv"


def _knowing_only_forecasts(strategy: Strategy) -> Strategy:
    """The strategy as it is if it has forecasts, or else with the measured forecast errors."""
    if strategy.has_forecast:
        return strategy
    return strategy.model_copy(update={"forecast_error": ForecastError(preset="measured")})


def _order_history(inputs: Inputs, source: TableSource | None) -> Sequence[ListedOrder]:
    if source is None:
        assume("No orders were given (--orders), so no fault's downtime is counted.")
        return []
    settings = inputs.study.orders
    return read_orders(
        source, settings, inputs.workload, inputs.conventions, is_history=True
    ).unclosed


def _forecasts_over(dates: Dates, inputs: Inputs, planner: Strategy) -> Forecasts:
    forecasts = inputs.forecasts_of(planner)
    if isinstance(forecasts, Archive) and (missing := int((~forecasts.covers(dates)).sum())):
        first, last = forecasts.issued[[0, -1]].astype("datetime64[D]")
        lack = (
            f"The forecast_archive of {planner.name}, issued from {first} to {last}, has no "
            f"forecast for {counted(missing, 'day')} from {dates[0]} to {dates[-1]}"
        )
        if missing > (1 - inputs.study.weather.min_coverage) * len(dates):
            raise InputError(
                f"{lack}. Review dates that the archive covers, or remove forecast_archive"
            )
        warn(f"{lack}. The planner stays in port on those days")
    return forecasts


def _note_conventions(inputs: Inputs, planner: Strategy, site: Strategy) -> None:
    assume(f"In the costs, {terms_in_words(inputs.study, planner)} (hire).")
    assume(
        "A log has visits and no trips. A vessel is taken to have sailed straight to the turbines "
        "that it visited and back, with only their teams aboard. A trip that landed no one is not "
        "counted."
    )
    assume(
        "A job that the site finished takes the planner as many hours as the log shows. The site, "
        "the planner and the plan with hindsight all pay for the spares of those jobs."
    )
    if not planner.forecast_archive:
        assume(
            "With no forecast_archive, the planner's forecasts are the true weather with errors "
            "drawn by the seed. Another seed gives another saving."
        )
    if inputs.roster:
        warn(
            "The planner keeps to the roster's rotas and skills, but the log is not checked "
            "against them. Work by people outside the roster makes the site's own decisions look "
            "cheaper"
        )
    keys = ("vessel", "set_size", "teams", "day", "start")
    if differing := [key for key in keys if getattr(site, key) != getattr(planner, key)]:
        warn(
            f"The log is of the strategy {site.name}, which differs from the planner, "
            f"{planner.name}, in its {', '.join(differing)}. The saving includes that difference"
        )


def _breaches(inputs: Inputs, site: Strategy, as_done: ReviewedPlan) -> pd.DataFrame:
    """breaches.csv: the log's trips and visits that the audit finds outside the study's limits."""
    tables = timetable(as_done.ledger)
    trips, visits, stops = (Rows(name, tables[name]) for name in NEEDED)
    exact = site.model_copy(update={"forecast_error": None, "forecast_archive": None})
    schedule = Schedule(
        *(inputs.study, exact, inputs.farm, inputs.port.km, inputs.weather, trips, visits, stops),
        inputs.site_clock,
    )
    found = breaches_of(schedule, VESSEL_CHECKS).drop(columns="strategy")
    times = pd.to_datetime(found["time"])
    found.insert(
        0,
        "date",
        (times - pd.Timedelta(minutes=as_done.history.logistics.day_begins)).dt.normalize(),
    )
    return found.reset_index(drop=True)
