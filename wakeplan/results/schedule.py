"""What the commands that run the day loop find."""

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
    #: Only if a strategy has go: learned.
    wind_limits: pd.DataFrame | None = None
    certainty: pd.DataFrame | None = None
    hire: pd.DataFrame = field(kw_only=True)
    visits: pd.DataFrame = field(kw_only=True)
    stops: pd.DataFrame = field(kw_only=True)
    #: Only if there is more to the work than one plain job a turbine.
    work: pd.DataFrame | None = field(default=None, kw_only=True)
    #: Only with a roster.
    manifest: pd.DataFrame | None = field(default=None, kw_only=True)

    study: Study = field(kw_only=True)
    headline: Headline = field(kw_only=True)
    #: By strategy; and a season's dates, in a year that stands for any.
    calendars: dict[str, SeasonCalendar] = field(kw_only=True)
    dates: Dates = field(kw_only=True)
    site: SiteWeather = field(kw_only=True)
    extremes: ExtremeSets = field(kw_only=True)
    #: For a set of the best strategy.
    crew: CrewChances = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Findings):
    sweep: pd.DataFrame
    #: That of each row.
    studies: list[Study] = field(kw_only=True)

    @property
    def keys(self) -> list[str]:
        return list(self.run["vary"])

    @property
    def key_names(self) -> dict[str, str]:
        """Each key by its last word, or in full if that would not tell it from another."""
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
        """Lost energy alone would hide what a vessel costs while it waits."""
        return "total_cost" if self.sweep["standing_cost"].any() else self.measure

    def best_row(self, column: str, among: pd.Series | None = None) -> int:
        """The least in that column, of those that can be followed and do the work."""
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
    #: Only with a roster.
    manifest: pd.DataFrame | None = field(default=None, kw_only=True)
    #: Only with `previous`: what earlier plans had done by the time that this one begins.
    earlier_trips: pd.DataFrame | None = field(default=None, kw_only=True)
    earlier_visits: pd.DataFrame | None = field(default=None, kw_only=True)
    #: Only with `pins`.
    pin_costs: pd.DataFrame | None = field(default=None, kw_only=True)
    study: Study = field(kw_only=True)
    #: As it was planned with.
    strategy: Strategy = field(kw_only=True)
    seasons: list[Progress] = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Dispatch(Findings):
    summary: pd.DataFrame
    decisions: pd.DataFrame
    sensitivity: pd.DataFrame
    #: The summary, with the cost-loss rule for a fixed crew between its rows.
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
