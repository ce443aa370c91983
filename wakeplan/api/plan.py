"""`wakeplan.plan`: plan the coming days from a forecast."""

import os
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import PlanResult
from wakeplan.api.written import Tables, tables_and_run
from wakeplan.campaign.rules.learned import Learned
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.job import Job
from wakeplan.model.minutes import LONG_AGO, minute_number
from wakeplan.model.plan import ExpectedCost, Pin
from wakeplan.notes import assume, run_with_notes, taking_notes, warn
from wakeplan.report.strategy_words import terms_in_words
from wakeplan.results.base import Findings
from wakeplan.settings import as_list
from wakeplan.simulation.morning.forecast import Forecast
from wakeplan.simulation.morning.pin_file import PinTable
from wakeplan.simulation.morning.run import PlanOverrides, plan_days
from wakeplan.site.tables.read import TableSource
from wakeplan.site.tables.zones import zone_of
from wakeplan.site.weather.issues import in_one_order
from wakeplan.site.weather.load import merged_runs
from wakeplan.site.weather.quality import describe
from wakeplan.site.weather.source import Source
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.load import StudySource, load_study
from wakeplan.work.listed_orders import OrderList
from wakeplan.work.order_list import read_orders
from wakeplan.work.work_log import WorkLog, read_work_log

PREVIOUS_TABLES = ("trips", "visits", "jobs", "manifest", "earlier_trips", "earlier_visits")


def plan(
    study: StudySource,
    forecast: Any,
    *,
    done: TableSource | None = None,
    orders: TableSource | None = None,
    strategy: str | None = None,
    now: str | datetime | np.datetime64 | None = None,
    previous: PlanResult | Folder | None = None,
    pins: TableSource | None = None,
    prices: Folder | None = None,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
) -> PlanResult:
    """Plan each vessel's trips on the days of a forecast.

    - `study`: a YAML file, a dict of its keys, or a `Study`.
    - `forecast`: a file, a DataFrame or an xarray Dataset, or a list of them.
    - `done`: the log of work done, as a file or a DataFrame.
    - `orders`: the open orders, as a file or a DataFrame.
    - `strategy`: the name of the strategy whose vessels, turbine sets and crew to plan with. The
      default is the first with `go: learned`, or else the study's first.
    - `now`: a time on the site's clock. Nothing is planned before it.
    - `previous`: an earlier plan, as a result or the folder that it was written to. Its trips and
      visits up to `now` are taken to have happened.
    - `pins`: what the plan must or must not do, as a file or a DataFrame with the columns
      `pin, subject, from, to`.
    - `prices`: a file of the coming days' energy prices. The study's price applies to other hours.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's past weather.
    - `cache`: the folder that keeps rankings between runs.
    - `jobs`: the number of processor cores to use. The default is all of them.

    Returns a `PlanResult`.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather, cache, jobs)
        chosen, given = planning_strategy(inputs, strategy), list(as_list(forecast))
        inputs.check_strategies([chosen])
        sources, issued = inputs.read_forecast(given)
        runs = in_one_order(merged_runs(sources))
        open_orders, log = _orders(inputs, orders), _log(inputs, done, chosen, previous is not None)
        losses = inputs.losses if prices is None else inputs.losses_at_prices(Path(prices), runs[0])
        coming = Forecast(list(map(losses.in_weather, runs)), chosen.errors, issued)
        local = None if now is None else time_on_site(now, inputs.study.site.timezone)
        minute = None if local is None else minute_number(np.datetime64(local, "m"))
        overrides = PlanOverrides(
            minute,
            None if previous is None else _earlier_plan(previous, minute),
            None if pins is None else PinTable(pins, inputs.study.tables.pins, inputs.conventions),
        )
        _note_conventions(inputs, chosen, coming)
        log = replace(log, has_orders=orders is not None)
        made = plan_days(inputs.scenario, chosen, coming, log, open_orders, overrides)
        return PlanResult(
            **made.tables,
            study=inputs.study,
            strategy=chosen,
            seasons=made.seasons,
            run=inputs.record(
                "plan",
                notes,
                weather=describe(inputs.weather),
                strategy=chosen.name,
                scheduling_engine={chosen.name: made.engine},
                runs=len(runs),
                now=_written(np.datetime64(made.now, "m")) if made.now > LONG_AGO else None,
                pins=list(map(_pin_facts, made.pins)),
                **_cost_facts(made.expected_cost),
                skills={p.name: sorted(p.skills) for p in inputs.roster.people}
                if inputs.roster
                else {},
                forecast=_forecast_facts(inputs, given, sources, coming),
                **asdict(made.seasons[0]),
                seasons=list(map(asdict, made.seasons)),
            ),
        )


def planning_strategy(inputs: Inputs, name: str | None) -> Strategy:
    """Choose the strategy to plan with: the named one, or else the first learned one.

    A campaign strategy, or one with foresight, is returned with the learned rule as its `go`.
    """
    strategies = inputs.study.strategies
    by_name = {each.name: each for each in strategies}
    if name is not None and name not in by_name:
        raise InputError(f'The study has no strategy "{name}". {nearest_hint(name, by_name)}')
    planners = [each for each in strategies if each.go == "learned"]
    chosen = by_name[name] if name else (planners or strategies)[0]
    if chosen in planners or not (inputs.is_campaign(chosen) or is_benchmark(chosen)):
        return chosen
    assume(
        f"The plan takes the vessel, set size and crew of {chosen.name}, with go: learned and "
        f"sets: {Learned.default_sets}."
    )
    return chosen.model_copy(update={"go": "learned", "sets": Learned.default_sets})


def _orders(inputs: Inputs, source: TableSource | None) -> OrderList:
    study = inputs.study
    if source is not None:
        return read_orders(source, study.orders, inputs.workload, inputs.conventions)
    tasks: list[Job] = []
    with suppress(InputError):  # a plan has no other use for the list
        tasks = run_with_notes(inputs.jobs)[0] if study.tasks else []
    if stopped := sorted({job.turbine for job in tasks if job.is_down}):
        warn(
            "The study's tasks have stopped turbines "
            f"({inputs.farm.name_set(np.array(stopped[:20]))}), which this plan does not repair. "
            f"If those tasks are still open, give them as orders: --orders {study.tasks}"
        )
    return OrderList()


def _log(
    inputs: Inputs, source: TableSource | None, strategy: Strategy, has_previous: bool
) -> WorkLog:
    if source is None:
        if not has_previous:
            assume("No log of work done was given (--done), so all of the season's work is left.")
        return WorkLog.empty(inputs.farm.places)
    return log_of(inputs, source, strategy)


def log_of(inputs: Inputs, source: TableSource, strategy: Strategy) -> WorkLog:
    """Read a log of work done, using the study's settings for that table."""
    opens, closes = inputs.workload.campaign.window_h
    statuses, workload = inputs.study.orders.statuses, inputs.workload
    teams = workload.teams_per_turbine * max([1, *(each.max_teams for each in workload.kinds)])
    day_hours = (closes - opens) * teams
    log = read_work_log(
        source,
        inputs.farm.places,
        strategy.name,
        inputs.conventions,
        day_hours,
        statuses,
        inputs.study.tables.log,
    )
    if log.is_plan and strategy.is_routed:
        raise InputError(
            "The log is a plan.csv, which does not give each turbine's hours on a routed day. Give "
            "the rows of its visits.csv that were done"
        )
    return log


def time_on_site(now: str | datetime | np.datetime64, zone: str | None) -> datetime:
    """Parse `now` as a time on the site's clock. A time with an offset is converted to `zone`."""
    try:
        time = datetime.fromisoformat(str(now).strip())
    except ValueError:
        raise InputError(
            f'now: "{now}" is not a date and a time. Write "2027-06-14 11:45"'
        ) from None
    if time.tzinfo and not zone:
        raise InputError(
            f'now: "{now}" has an offset, but the site has no time zone. Set site.timezone, or '
            "leave the offset out"
        )
    if not 1900 < time.year < 2200:
        raise InputError(f'now: "{now}" is in the year {time.year}. Correct the year')
    return time.astimezone(zone_of(zone)).replace(tzinfo=None) if time.tzinfo and zone else time


def _earlier_plan(previous: PlanResult | Folder, now: int | None) -> tuple[Tables, str]:
    source = "previous" if isinstance(previous, Findings) else str(previous)
    tables, run = tables_and_run(previous, PREVIOUS_TABLES)
    if run.get("command") != "plan" or not {"trips", "visits"} <= set(tables):
        raise InputError(
            f"{source}: it holds no plan's run.json, trips.csv and visits.csv. Give the folder "
            "that wakeplan plan wrote"
        )
    if now is not None and run.get("now") and now < minute_number(np.datetime64(run["now"])):
        raise InputError(
            f"now: {source} was planned from {run['now']}, which is later. Give a time from then "
            "on, or an earlier plan"
        )
    if now is None:
        assume("With no --now, the earlier plan has happened up to the forecast's first hour.")
    return tables, source


def _cost_facts(cost: ExpectedCost | None) -> dict[str, Any]:
    return {"expected_cost": cost._asdict() | {"total": cost.total}} if cost else {}


def _pin_facts(pin: Pin) -> dict[str, Any]:
    start, end = (_written(np.datetime64(each, "m")) for each in (pin.start, pin.end))
    return {"pin": pin.kind, "subject": pin.subject, "from": start, "to": end}


def _written(time: Any) -> str | None:
    return None if time is None else f"{pd.Timestamp(time):%Y-%m-%d %H:%M}"


def _note_conventions(inputs: Inputs, strategy: Strategy, forecast: Forecast) -> None:
    assume(f"In the costs, {terms_in_words(inputs.study, strategy)} (hire).")
    capacity = strategy.capacity(inputs.study.crew)
    if inputs.sizes_ranked_by(strategy) and capacity < len(inputs.farm):
        assume(
            f"The sets of turbines to stop come from a {inputs.rankings.method(capacity)} ranking."
        )
    if forecast.is_widened:
        size = "the strategy's" if strategy.forecast_error else "measured"
        assume(
            f"The forecast has a single run of the {' and '.join(forecast.widened_quantities)}, "
            f"which is widened by {size} errors that grow with the lead time (forecast_error)."
        )
    is_seen = any(each.visibility_m is not None for each in forecast.runs)
    for name in dict.fromkeys(strategy.vessel):
        if inputs.study.vessels[name].min_visibility_m and not is_seen:
            warn(
                f"The forecast has no visibility, so vessels.{name}.min_visibility_m is not "
                "applied. If the forecast has such a column, name it in "
                "forecast.columns.visibility"
            )
    if inputs.workload.has_faults:
        assume(
            "Faults that are not among the orders are not planned, but the plan allows for the "
            "teams that they will need."
        )


def _forecast_facts(
    inputs: Inputs, given: list[Any], sources: list[Source], forecast: Forecast
) -> dict[str, Any]:
    """The forecast's entry in run.json.

    Times are on the site's clock, or on this computer's if the study names no time zone.
    """
    zone = zone_of(inputs.study.site.timezone) if inputs.study.site.timezone else None
    paths = [Path(each) for each in given if isinstance(each, str | os.PathLike)]
    saved = min((each.stat().st_mtime for each in paths if each.is_file()), default=None)

    return {
        "sources": [{"name": Path(each.name).name, "format": each.format_name} for each in sources],
        "first_hour": _written(forecast.hours[0]),
        "last_hour": _written(forecast.hours[1] - 1),
        "is_widened": forecast.is_widened,
        "issued": _written(forecast.issued),
        "saved": _written(saved and datetime.fromtimestamp(saved, zone)),
        "planned": _written(datetime.now(zone)),
    }
