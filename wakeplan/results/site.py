"""The results of `check` and `rank`, which describe a site and its farm."""

from dataclasses import dataclass, field

import pandas as pd

from wakeplan.results.base import Findings
from wakeplan.wakes.cache import AnyRanking
from wakeplan.wakes.extremes import ExtremeSets


@dataclass(frozen=True, eq=False)
class SiteWeather:
    #: Each vessel's mean number of workable days in each calendar month.
    workable: pd.DataFrame
    #: The percentage of hours by direction (rows) and band of hub wind speed (columns).
    rose: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Check(Findings):
    workable: pd.DataFrame
    swing: pd.DataFrame
    turbines: pd.DataFrame
    #: The weather record as it is used: hourly, in local time and SI units.
    weather: pd.DataFrame
    site: SiteWeather = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Rankings(Findings):
    rankings: pd.DataFrame
    extremes: ExtremeSets = field(kw_only=True)
    #: The full ranking of each set size.
    whole: list[AnyRanking] = field(kw_only=True)
