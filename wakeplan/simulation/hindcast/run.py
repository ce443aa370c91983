"""Running a hindcast and building its tables, with the seasons shared among cores or a cluster."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from wakeplan.access.season import Season
from wakeplan.campaign.history import CampaignHistory, fleet_of
from wakeplan.campaign.rules.interface import Needs
from wakeplan.campaign.rules.table import go_rule, is_benchmark, needs_of
from wakeplan.campaign.seasons import work_seasons
from wakeplan.ledger.availability import Warranty
from wakeplan.ledger.summary import (
    availability_table,
    benchmarks_of,
    hire_table,
    summary_table,
    work_table,
    years_table,
)
from wakeplan.ledger.timetable import stacked_rows
from wakeplan.ledger.totals import Totals
from wakeplan.notes import Notes, counted, run_with_notes, warn
from wakeplan.parallel import on_cluster, parallel_map
from wakeplan.planner.history import SiteHistory
from wakeplan.progress import track
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.hindcast.undone_work import with_undone_work
from wakeplan.simulation.site_years import work_years
from wakeplan.strategies.strategy import Strategy

#: The most seasons times turbines that one task adds up at once, to limit memory.
BLOCK_SIZE = 4_000
#: The approximate number of tasks into which a strategy's years are split for the workers.
BLOCKS = 8
#: The fewest turbines for which threads are used. On a smaller farm most of the time is spent in
#: Python, and threads slow it down.
TURBINES_FOR_THREADS = 60
#: The fewest site-engine years, over all runs, that make it worth starting other processes.
YEARS_FOR_PROCESSES = 30


def run_hindcast(
    scenario: Scenario, strategies: tuple[Strategy, ...], warranty: Warranty | None = None
) -> dict[str, pd.DataFrame]:
    campaigns = [each for each in strategies if scenario.is_campaign(each)]
    others = [each for each in strategies if each not in campaigns]
    production = scenario.losses.production.by_year(scenario.years_judged)
    blocks = {each.name: _blocks_of_years(scenario, each) for each in campaigns}
    seasons = _work_seasons(scenario, campaigns, blocks)
    count = sum(map(len, blocks.values()))
    count += len(scenario.years_judged) * sum(scenario.replications_of(each) for each in others)
    worked = track(chain(seasons, _work_years(scenario, others)), "Working the seasons", count)
    names = [each.name for each in strategies]
    parts: dict[str, list[tuple[str, pd.DataFrame]]] = defaultdict(list)
    for name, part in sorted(worked, key=lambda each: names.index(each[0])):
        sums = {"totals": part.totals, "reviews": part.reviews, "work": part.work}
        for table, rows in (part.timetable | sums).items():
            parts[table].append((name, rows))
    reviews, work = parts.pop("reviews"), parts.pop("work")
    if scenario.workload.as_campaign is None or any(k.spares_cost for k in scenario.workload.kinds):
        parts["work"] = work
    for strategy in strategies:
        own = pd.concat([rows for name, rows in reviews if name == strategy.name])
        if len(own):
            context = CampaignHistory(scenario, strategy).context(
                scenario.years_judged[-1], with_itself=True
            )
            for table, rows in go_rule(strategy).tables(context, own).items():
                parts[table].append((strategy.name, rows))

    tables = {table: _stacked(frames) for table, frames in parts.items()}
    totals = with_undone_work(scenario, strategies, tables.pop("totals"))
    years = years_table(totals, production, _day_counts(scenario, strategies), scenario.campaign)
    if "work" in tables:
        tables["work"] = work_table(tables["work"])
    foresight = list(filter(is_benchmark, strategies))
    benchmarks = benchmarks_of(strategies, foresight, scenario.objective)
    summary = summary_table(strategies, benchmarks, scenario.objective, totals, years)
    summary = summary.join(availability_table(totals, warranty), on="strategy")
    return {"summary": summary, "years": years, "hire": hire_table(totals)} | tables


def _work_seasons(
    scenario: Scenario, strategies: list[Strategy], blocks: dict[str, list[list[int]]]
) -> Iterator[tuple[str, Totals]]:
    tasks, names, engine = [], [], scenario.losses.engine
    for strategy in strategies:
        history = CampaignHistory(scenario, strategy)
        tasks += [(work_seasons, history, years) for years in blocks[strategy.name]]
        names += [strategy.name] * len(blocks[strategy.name])
    threads_pay = engine.name != "floris" and len(scenario.farm) >= TURBINES_FOR_THREADS
    # A user's rule may keep notes of its own, so it is asked in order.
    threads_pay &= not any(each.own_rule for each in strategies)
    done: Iterator[tuple[Totals, Notes]] = parallel_map(
        run_with_notes, tasks, engine.cores if threads_pay else 1, "threads"
    )
    for name, (totals, notes) in zip(names, done, strict=True):
        notes.pass_on()
        yield name, totals


def _work_years(scenario: Scenario, strategies: list[Strategy]) -> Iterator[tuple[str, Totals]]:
    """Simulate the strategies on the site engine, and yield each year's strategy name and totals.

    A run is one replication of one strategy. Many runs are shared among the cores; a few are run in
    turn, each on all the cores.
    """
    runs, engine = [], scenario.losses.engine
    for strategy in sorted(strategies, key=lambda each: not each.is_routed):  # the longest first
        history = SiteHistory(scenario, strategy)
        if Needs.LOSSES in needs_of(strategy):  # what the runs share is made before they part
            history.past(scenario.years)
        runs += [(history, each) for each in range(scenario.replications_of(strategy))]
    cores = 1 if any(each.own_rule for each in strategies) else engine.cores
    if len(runs) > 1 and len(runs) * len(scenario.years_judged) >= YEARS_FOR_PROCESSES:
        processes, threads = cores, 1
    else:  # a cluster's workers and FLORIS's processes take the place of threads
        processes, threads = 1, 1 if on_cluster() or engine.name == "floris" else cores
    tasks = [(work_years, *each, threads) for each in runs]
    done: Iterator[tuple[list[Totals], Notes]] = parallel_map(
        run_with_notes, tasks, processes, "processes"
    )
    names = (history.logistics.strategy.name for history, _ in runs)
    for name, (years, notes) in zip(names, done, strict=True):
        notes.pass_on()
        yield from ((name, each) for each in years)


def seasons_met(scenario: Scenario, strategy: Strategy) -> dict[int, Season]:
    """Each judged year's season in its true weather.

    On a routed day, a vessel can sail if it has time for a team's stay at a turbine.
    """
    seasons = scenario.seasons(fleet_of(scenario, strategy))
    seasons = {year: seasons[year] for year in scenario.years_judged}
    if strategy.day == "fixed":
        return seasons
    history = SiteHistory(scenario, strategy)
    return {
        year: replace(season, can_sail=history.days(season.dates).is_workable)
        for year, season in seasons.items()
    }


def _blocks_of_years(scenario: Scenario, strategy: Strategy) -> list[list[int]]:
    years, replications = scenario.years_judged, scenario.replications_of(strategy)
    size = BLOCK_SIZE // (replications * len(scenario.farm))
    if Needs.LOSSES in needs_of(strategy) or on_cluster():
        size = min(size, -(-len(years) // BLOCKS))
    size = max(size, 1)
    return [years[start : start + size] for start in range(0, len(years), size)]


def _stacked(parts: list[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """Stack (strategy name, table) pairs into one table with a `strategy` column."""
    names, frames = zip(*parts, strict=True)
    stacked = stacked_rows(frames)
    stacked.insert(0, "strategy", np.repeat(names, [len(frame) for frame in frames]))
    return stacked


def _day_counts(scenario: Scenario, strategies: tuple[Strategy, ...]) -> pd.DataFrame:
    counts = pd.DataFrame(
        [
            (strategy.name, year, int(season.is_workable.sum()), int((~season.has_data).sum()))
            for strategy in strategies
            for year, season in seasons_met(scenario, strategy).items()
        ],
        columns=["strategy", "year", "workable_days", "days_missing"],
    )
    if missing := int(counts["days_missing"].iloc[: len(scenario.years_judged)].sum()):
        is_whole = all(each.day == "fixed" for each in strategies)
        warn(
            f"{counted(missing, 'day')} in the seasons had missing weather, and count as not "
            "workable" + (", except for the hours that a routed day can use" * (not is_whole))
        )
    return counts
