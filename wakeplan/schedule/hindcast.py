"""Every strategy over every year of the record."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.notes import assume, counted, warn
from wakeplan.progress import track
from wakeplan.schedule.losses import lost_mwh, stops_of
from wakeplan.schedule.rules import Setting
from wakeplan.schedule.strategy import Strategy
from wakeplan.schedule.summary import summary_table, years_table
from wakeplan.schedule.tally import Tally, tally_years
from wakeplan.schedule.years import yearly_production

#: Seasons times turbines that are tallied at once, to bound the memory.
BLOCK_SIZE = 25_000


@dataclass(frozen=True, eq=False)
class HindcastTables:
    summary: pd.DataFrame
    years: pd.DataFrame
    schedule: pd.DataFrame
    trips: pd.DataFrame


def run_hindcast(setting: Setting, strategies: tuple[Strategy, ...]) -> HindcastTables:
    production = yearly_production(setting.weather, setting.engine, setting.years)
    blocks = [
        (strategy, years)
        for strategy in strategies
        for years in _blocks_of_years(setting, strategy)
    ]
    tallies = [
        tally_years(setting, *block) for block in track(blocks, "Working the seasons", len(blocks))
    ]

    def table(name: str) -> pd.DataFrame:
        return _stacked([strategy.name for strategy, _ in blocks], tallies, name)

    totals = _with_backlog(setting, strategies, table("totals"))
    years = years_table(totals, production, _day_counts(setting, strategies))
    return HindcastTables(
        summary_table(strategies, totals, years), years, table("schedule"), table("trips")
    )


def _blocks_of_years(setting: Setting, strategy: Strategy) -> list[list[int]]:
    size = max(BLOCK_SIZE // (setting.runs(strategy) * len(setting.farm)), 1)
    return [setting.years[start : start + size] for start in range(0, len(setting.years), size)]


def _stacked(names: list[str], tallies: list[Tally], table: str) -> pd.DataFrame:
    frames = [getattr(tally, table) for tally in tallies]
    stacked = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
    stacked.insert(0, "strategy", np.repeat(names, [len(frame) for frame in frames]))
    return stacked


def _with_backlog(
    setting: Setting, strategies: tuple[Strategy, ...], totals: pd.DataFrame
) -> pd.DataFrame:
    """Work not done loses no energy, so it is charged at the site's mean loss per turbine-shift."""
    required = setting.backlog().shifts_required
    left = required - totals["shifts_done"]
    behind = [each for each in strategies if left[totals["strategy"] == each.name].any()]
    by_vessel = {each.vessel: each for each in behind}
    charges = {
        vessel: mean_loss_per_turbine_shift(setting, each) for vessel, each in by_vessel.items()
    }
    for vessel, charge in charges.items():
        assume(
            f"Each turbine-shift left undone with vessel {' and '.join(vessel)} is charged "
            f"{charge:.2f} MWh in lost_with_backlog_mwh: the mean loss of one on its workable days."
        )
    charge_of = totals["strategy"].map(
        {each.name: charges.get(each.vessel, 0.0) for each in strategies}
    )
    return totals.assign(
        shifts_required=required,
        complete=left == 0,
        lost_with_backlog_mwh=totals["lost_mwh"] + left * charge_of,
    )


def mean_loss_per_turbine_shift(setting: Setting, strategy: Strategy) -> float:
    """One turbine stopped for a shift on each workable day, the turbines taking turns."""
    seasons = [setting.season(strategy, year) for year in setting.years]
    dates = np.concatenate([season.dates[season.workable] for season in seasons])
    if not len(dates):  # then any day is as good a guide as another
        dates = np.concatenate([season.dates[season.has_data] for season in seasons])
    turbines, campaign = len(setting.farm), setting.campaign
    hours = campaign.shift_hours * (
        np.arange(len(dates))[:, None] % turbines == np.arange(turbines)
    )
    lost = lost_mwh(setting.engine, setting.weather, dates, stops_of(hours, campaign.shift_start_h))
    return float(lost.mean()) if len(lost) else float("nan")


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
