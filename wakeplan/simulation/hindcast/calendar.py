"""What a strategy did on each day of each season."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.model.campaign import PLAIN_YEAR
from wakeplan.model.minutes import whole_minutes
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.hindcast.run import seasons_met
from wakeplan.strategies.strategy import Strategy

STATUSES = ("worked", "failed", "waited", "weathered out", "day off", "finished", "not started")


class SeasonCalendar(NamedTuple):
    """A strategy's status and progress on each day. Both arrays are (year, day of the season)."""

    #: Each day's status, as an index into `STATUSES`.
    status: Ints
    #: The share of the season's work that is done by that evening.
    share_done: Floats


def calendar_of(
    scenario: Scenario, strategy: Strategy, tables: dict[str, pd.DataFrame]
) -> SeasonCalendar:
    """The calendar of a strategy's routine work. A day spent only on faults counts as waited."""
    seasons = seasons_met(scenario, strategy).values()
    trips, visits, years = (
        table[table["strategy"] == strategy.name]
        for table in (tables["trips"], tables["visits"], tables["years"])
    )
    jobs = scenario.workload.routine(PLAIN_YEAR)
    routine = visits[visits["work"].isin({job.name for job in jobs})]
    if scenario.is_campaign(strategy):
        required = scenario.campaign.shifts_in(job.hours for job in jobs)
        amounts = 1 + 0 * routine["hours"]
    else:
        required = sum(whole_minutes(job.hours) for job in jobs)
        amounts = (60 * routine["hours"]).round()
    served_on = amounts.groupby(routine["date"]).sum()
    served_dates = served_on.index.to_numpy("datetime64[D]")
    failed_dates = trips["date"][trips["served"] == 0].to_numpy("datetime64[D]")
    days, starts = min(len(season.dates) for season in seasons), years["started_on"].to_numpy()
    status, done = [], []
    for season, start in zip(seasons, starts, strict=True):
        served = _by_day(season.dates, served_dates, served_on.to_numpy())
        cases = {
            "worked": served > 0,
            "failed": _by_day(season.dates, failed_dates, np.ones(len(failed_dates))) > 0,
            "finished": served.cumsum() >= required,
            "not started": season.dates < start,
            "day off": ~season.is_open,
            "weathered out": ~season.is_workable,
        }
        codes = np.select(
            list(cases.values()), list(map(STATUSES.index, cases)), STATUSES.index("waited")
        )
        status.append(codes[:days])
        done.append(served.cumsum()[:days] / max(required, 1))
    return SeasonCalendar(np.array(status), np.array(done))


def _by_day(season: Dates, dates: Dates, amounts: Floats) -> Floats:
    day = (dates - season[0]).astype(int)
    inside = (day >= 0) & (day < len(season))
    return np.bincount(day[inside], amounts[inside], len(season)).astype(float)
