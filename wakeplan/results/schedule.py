"""What the commands that run the day loop find."""

from dataclasses import dataclass, field

import pandas as pd

from wakeplan.access.risk import CrewChances
from wakeplan.arrays import Dates
from wakeplan.results.base import Findings
from wakeplan.results.site import SiteWeather
from wakeplan.schedule.hindcast.calendar import SeasonCalendar
from wakeplan.schedule.hindcast.headline import Headline
from wakeplan.schedule.plan.run import Progress
from wakeplan.study.model import Study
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
    #: With the first values.
    study: Study = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Findings):
    plan: pd.DataFrame
    alerts: pd.DataFrame
    study: Study = field(kw_only=True)
    seasons: list[Progress] = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Dispatch(Findings):
    summary: pd.DataFrame
    decisions: pd.DataFrame
    sensitivity: pd.DataFrame
    crew: CrewChances = field(kw_only=True)
