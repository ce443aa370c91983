"""The results of the commands that schedule work day by day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wakeplan.access.risk import CrewChances
from wakeplan.arrays import Dates
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.ledger.summary import MEASURES
from wakeplan.results.base import Findings
from wakeplan.results.site import SiteWeather
from wakeplan.simulation.hindcast.calendar import SeasonCalendar
from wakeplan.simulation.hindcast.headline import Headline
from wakeplan.simulation.morning.result import Progress
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study, strategy_called
from wakeplan.wakes.extremes import ExtremeSets


@dataclass(frozen=True, eq=False, repr=False)
class Hindcast(Findings):
    summary: pd.DataFrame
    years: pd.DataFrame
    schedule: pd.DataFrame
    trips: pd.DataFrame
    #: The learned rule's wind limits. This table and `certainty` need a strategy with go: learned.
    wind_limits: pd.DataFrame | None = None
    certainty: pd.DataFrame | None = None
    hire: pd.DataFrame = field(kw_only=True)
    visits: pd.DataFrame = field(kw_only=True)
    stops: pd.DataFrame = field(kw_only=True)
    #: Totals by kind of work; None if the work is just one plain job on each turbine.
    work: pd.DataFrame | None = field(default=None, kw_only=True)
    #: The technicians on each trip; None without a roster.
    manifest: pd.DataFrame | None = field(default=None, kw_only=True)

    study: Study = field(kw_only=True)
    headline: Headline = field(kw_only=True)
    #: What each strategy did on each day of each season, by strategy name.
    calendars: dict[str, SeasonCalendar] = field(kw_only=True)
    #: The dates of a season, in one year that stands for all.
    dates: Dates = field(kw_only=True)
    site: SiteWeather = field(kw_only=True)
    extremes: ExtremeSets = field(kw_only=True)
    #: The chance of fit teams by crew size, for a set of turbines of the best strategy.
    crew: CrewChances = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Findings):
    sweep: pd.DataFrame
    #: The study behind each row of `sweep`.
    studies: list[Study] = field(kw_only=True)

    @property
    def keys(self) -> list[str]:
        return list(self.run["vary"])

    @property
    def key_names(self) -> dict[str, str]:
        """A short name for each varied key: its last word, or its full path if that is unclear."""
        last = [key.rpartition(".")[2] for key in self.keys]
        is_clear = {
            name: last.count(name) == 1 and name not in ("vessels", "crew") for name in last
        }
        return {
            key: name if is_clear[name] else key for key, name in zip(self.keys, last, strict=True)
        }

    @property
    def measure(self) -> str:
        """The column that the study's objective minimises."""
        return MEASURES[self.studies[0].objective]

    @property
    def measure_shown(self) -> str:
        """The column that reports show: the total cost if waiting costs money, else `measure`.

        Lost energy alone would hide what a vessel costs while it waits.
        """
        return "total_cost" if self.sweep["standing_cost"].any() else self.measure

    def best_row(self, column: str, among: pd.Series | None = None) -> int:
        """The index of the row with the least value in `column`.

        Rows are preferred if they do the work, are not benchmarks, and finish at least half the
        time.
        """
        can_follow = [
            not is_benchmark(strategy_called(study, name))
            for study, name in zip(self.studies, self.sweep["strategy"], strict=True)
        ]
        rows = self.sweep if among is None else self.sweep[among]
        for preferred in (~rows["does_less_work"], pd.Series(can_follow), rows["p_finish"] >= 0.5):
            rows = rows[preferred[rows.index]] if preferred[rows.index].any() else rows
        return int(rows[column].round(6).idxmin())


@dataclass(frozen=True, eq=False, repr=False)
class PlanFindings(Findings):
    plan: pd.DataFrame
    alerts: pd.DataFrame
    trips: pd.DataFrame = field(kw_only=True)
    visits: pd.DataFrame = field(kw_only=True)
    stops: pd.DataFrame = field(kw_only=True)
    jobs: pd.DataFrame = field(kw_only=True)
    conditions: pd.DataFrame = field(kw_only=True)
    #: The technicians on each trip; None without a roster.
    manifest: pd.DataFrame | None = field(default=None, kw_only=True)
    #: The trips and visits of earlier plans before this plan begins; None without `previous`.
    earlier_trips: pd.DataFrame | None = field(default=None, kw_only=True)
    earlier_visits: pd.DataFrame | None = field(default=None, kw_only=True)
    #: What each pin adds to the expected cost; None without `pins`.
    pin_costs: pd.DataFrame | None = field(default=None, kw_only=True)
    study: Study = field(kw_only=True)
    #: The strategy with the settings that this plan used.
    strategy: Strategy = field(kw_only=True)
    seasons: list[Progress] = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Dispatch(Findings):
    summary: pd.DataFrame
    decisions: pd.DataFrame
    sensitivity: pd.DataFrame
    #: The summary, with one more row: the cost-loss rule for a fixed crew.
    gains: pd.DataFrame
    crew: CrewChances = field(kw_only=True)


def value_in_words(value: Any) -> str:
    return "+".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def case_in_words(case: Mapping[str, Any]) -> str:
    return " and ".join(f"{key} = {value_in_words(value)}" for key, value in case.items())


@dataclass(frozen=True, eq=False, repr=False)
class Review(Findings):
    summary: pd.DataFrame
    worst_days: pd.DataFrame
    breaches: pd.DataFrame
    days: pd.DataFrame
    jobs: pd.DataFrame
    trips: pd.DataFrame
    visits: pd.DataFrame
