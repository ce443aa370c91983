"""A hindcast's tables, with the seasons shared out among cores or a cluster."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wakeplan.notes import Notes, counted, run_with_notes, warn
from wakeplan.parallel import on_cluster, parallel_map
from wakeplan.progress import track
from wakeplan.schedule.hindcast.forecast_error import perturbed
from wakeplan.schedule.hindcast.season_totals import SeasonTotals, season_totals
from wakeplan.schedule.hindcast.summary import hire_table, summary_table, years_table
from wakeplan.schedule.hindcast.undone_work import with_undone_work
from wakeplan.schedule.policies.history import History, fleet_of
from wakeplan.schedule.policies.rules import Needs
from wakeplan.schedule.policies.table import GO_RULES, needs_of
from wakeplan.schedule.scenario import Scenario
from wakeplan.schedule.strategy import Strategy

#: Seasons times turbines that are added up at once, to bound the memory.
BLOCK_SIZE = 25_000
#: A strategy's years are split into about so many tasks, to share them among the workers.
BLOCKS = 8


def run_hindcast(scenario: Scenario, strategies: tuple[Strategy, ...]) -> dict[str, pd.DataFrame]:
    production = scenario.losses.production.by_year(scenario.years)
    blocks = {each.name: _blocks_of_years(scenario, each) for each in strategies}
    parts: dict[str, list[tuple[str, pd.DataFrame]]] = defaultdict(list)
    worked = (
        (strategy.name, part)
        for strategy in strategies
        for part in _work_seasons(scenario, strategy, blocks[strategy.name])
    )
    for name, part in track(worked, "Working the seasons", sum(map(len, blocks.values()))):
        for table, rows in vars(part).items():
            parts[table].append((name, rows))
    reviews = parts.pop("reviews")
    for strategy in strategies:
        own = pd.concat([rows for name, rows in reviews if name == strategy.name])
        if len(own):
            briefing = History(scenario, strategy).briefing(scenario.years[-1], with_itself=True)
            for table, rows in GO_RULES[strategy.go].tables(briefing, own).items():
                parts[table].append((strategy.name, rows))

    tables = {table: _stacked(frames) for table, frames in parts.items()}
    totals = with_undone_work(scenario, strategies, tables.pop("totals"))
    years = years_table(totals, production, _day_counts(scenario, strategies), scenario.campaign)
    summary = summary_table(strategies, scenario.objective, totals, years)
    return {"summary": summary, "years": years, "hire": hire_table(totals)} | tables


def _work_seasons(
    scenario: Scenario, strategy: Strategy, blocks: list[list[int]]
) -> Iterator[SeasonTotals]:
    history = History(scenario, strategy)  # what the tasks share is made before they part
    losses, forecast = scenario.losses, None
    if strategy.forecast_error:
        weather = perturbed(losses.weather, strategy.forecast_error, scenario.seed)
        forecast = losses.in_weather(weather)
    # Threads only pay while the compiled engine does most of the work.
    is_compiled = Needs.LOSSES in needs_of(strategy) and losses.engine.name != "floris"
    tasks = [(season_totals, history, years, forecast) for years in blocks]
    done: Iterator[tuple[SeasonTotals, Notes]] = parallel_map(
        run_with_notes, tasks, losses.engine.cores if is_compiled else 1, "threads"
    )
    for totals, notes in done:
        notes.pass_on()
        yield totals


def _blocks_of_years(scenario: Scenario, strategy: Strategy) -> list[list[int]]:
    years, replications = scenario.years, scenario.replications if strategy.has_crew_risk else 1
    size = BLOCK_SIZE // (replications * len(scenario.farm))
    if Needs.LOSSES in needs_of(strategy) or on_cluster():
        size = min(size, -(-len(years) // BLOCKS))
    size = max(size, 1)
    return [years[start : start + size] for start in range(0, len(years), size)]


def _stacked(parts: list[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """One table, from parts that each belong to a named strategy."""
    names, frames = zip(*parts, strict=True)
    stacked = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
    stacked.insert(0, "strategy", np.repeat(names, [len(frame) for frame in frames]))
    return stacked


def _day_counts(scenario: Scenario, strategies: tuple[Strategy, ...]) -> pd.DataFrame:
    counts = pd.DataFrame(
        [
            (strategy.name, year, int(season.is_workable.sum()), int((~season.has_data).sum()))
            for strategy in strategies
            for year, season in scenario.seasons(fleet_of(scenario, strategy)).items()
        ],
        columns=["strategy", "year", "workable_days", "days_missing"],
    )
    if missing := int(counts["days_missing"].iloc[: len(scenario.years)].sum()):
        warn(
            f"{counted(missing, 'day')} in the seasons had missing weather, and count as not "
            "workable"
        )
    return counts
