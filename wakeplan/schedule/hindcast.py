"""Every strategy over every year of the record."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from wakeplan.notes import Notes, apart, assume, counted, warn
from wakeplan.parallel import on_cluster, spread
from wakeplan.progress import track
from wakeplan.schedule.costs import measure_the_record
from wakeplan.schedule.rule_tables import certainty_table, wind_limit_table
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy
from wakeplan.schedule.summary import summary_table, years_table
from wakeplan.schedule.tally import Tally, tally_years
from wakeplan.schedule.years import yearly_production

#: Seasons times turbines that are tallied at once, to bound the memory.
BLOCK_SIZE = 25_000
#: A strategy's years are split into about so many tasks, to share them among the workers.
BLOCKS = 8


def run_hindcast(setting: Setting, strategies: tuple[Strategy, ...]) -> dict[str, pd.DataFrame]:
    production = yearly_production(setting.weather, setting.engine, setting.years)
    blocks = [
        (strategy, years)
        for strategy in strategies
        for years in _blocks_of_years(setting, strategy)
    ]
    tallies = list(track(_tallies(setting, blocks), "Working the seasons", len(blocks)))

    def table(name: str) -> pd.DataFrame:
        return _stacked([strategy.name for strategy, _ in blocks], tallies, name)

    totals = _with_backlog(setting, strategies, table("totals"))
    years = years_table(totals, production, _day_counts(setting, strategies))
    tables = {
        "summary": summary_table(strategies, setting.objective, totals, years),
        "years": years,
        "schedule": table("schedule"),
        "trips": table("trips"),
    }
    if learners := [strategy for strategy in strategies if strategy.go == "learned"]:
        tables["wind_limits"] = pd.concat(
            [wind_limit_table(setting, each) for each in learners], ignore_index=True
        )
        tables["certainty"] = certainty_table(table("certainty"))
    return tables


def _tallies(setting: Setting, blocks: list[tuple[Strategy, list[int]]]) -> Iterator[Tally]:
    for strategy, its_blocks in groupby(blocks, key=lambda block: block[0]):
        setting.other_seasons(strategy, None)  # what the tasks share is made before they part
        if strategy.weighs_losses:
            measure_the_record(setting, strategy)
        # Threads only pay while the compiled engine does most of the work.
        cores = (
            setting.engine.cores
            if strategy.weighs_losses and setting.engine.name != "floris"
            else 1
        )
        tasks = [(tally_years, setting, *block) for block in its_blocks]
        done: Iterator[tuple[Tally, Notes]] = spread(apart, tasks, cores, "threads")
        for tally, notes in done:
            notes.pass_on()
            yield tally


def _blocks_of_years(setting: Setting, strategy: Strategy) -> list[list[int]]:
    size = BLOCK_SIZE // (setting.runs(strategy) * len(setting.farm))
    if strategy.weighs_losses or on_cluster():
        size = min(size, -(-len(setting.years) // BLOCKS))
    size = max(size, 1)
    return [setting.years[start : start + size] for start in range(0, len(setting.years), size)]


def _stacked(names: list[str], tallies: list[Tally], table: str) -> pd.DataFrame:
    frames = [getattr(tally, table) for tally in tallies]
    stacked = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
    stacked.insert(0, "strategy", np.repeat(names, [len(frame) for frame in frames]))
    return stacked


def _with_backlog(
    setting: Setting, strategies: tuple[Strategy, ...], totals: pd.DataFrame
) -> pd.DataFrame:
    """Work not done loses no energy, so it is charged what a turbine-shift costs on average."""
    required = setting.campaign.backlog(setting.farm).shifts_required
    left = required - totals["shifts_done"]
    totals = totals.assign(
        shifts_required=required,
        complete=left == 0,
        lost_with_backlog_mwh=totals["lost_mwh"],
        total_cost=totals["cost"] + totals["lost_revenue"],
    )
    for strategy in strategies:
        behind = (totals["strategy"] == strategy.name) & (left > 0)
        if behind.any():
            mwh, revenue = setting.once(
                ("charge", strategy.vessel),
                partial(_mean_loss_of_a_turbine_shift, setting, strategy),
            )
            trip = setting.trips(strategy)[0]
            crew = np.array(strategy.set_size * trip.crew.technicians_per_turbine)
            money = revenue + trip.cost(crew, setting.campaign.shift_hours) / strategy.set_size
            totals.loc[behind, "lost_with_backlog_mwh"] += left * mwh
            totals.loc[behind, "total_cost"] += left * money
    return totals


def _mean_loss_of_a_turbine_shift(setting: Setting, strategy: Strategy) -> tuple[float, float]:
    """In MWh and revenue, with one turbine stopped on each workable day, taking turns."""
    seasons = setting.other_seasons(strategy, None)
    dates = np.concatenate([season.dates[season.workable] for season in seasons])
    if not len(dates):  # then any day is as good a guide as another
        dates = np.concatenate([season.dates[season.has_data] for season in seasons])
    turbines = len(setting.farm)
    hours = setting.campaign.shift_hours * (
        np.arange(len(dates))[:, None] % turbines == np.arange(turbines)
    )
    mwh, revenue = (
        float(each.mean()) if len(each) else np.nan
        for each in setting.meter(setting.weather).of_shifts(dates, hours)
    )
    assume(
        f"Each turbine-shift left undone with vessel {' and '.join(strategy.vessel)} is charged "
        f"{mwh:.2f} MWh "
        "in lost_with_backlog_mwh: the mean loss of one on its workable days."
    )
    return mwh, revenue


def _day_counts(setting: Setting, strategies: tuple[Strategy, ...]) -> pd.DataFrame:
    seasons = [
        (each.name, setting.season(each, year)) for each in strategies for year in setting.years
    ]
    counts = pd.DataFrame(
        [(name, s.year, int(s.workable.sum()), int((~s.has_data).sum())) for name, s in seasons],
        columns=["strategy", "year", "workable_days", "days_missing"],
    )
    if missing := int(counts["days_missing"].iloc[: len(setting.years)].sum()):
        warn(
            f"{counted(missing, 'day')} in the seasons had missing weather, and count as not "
            "workable"
        )
    return counts
