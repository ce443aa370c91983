"""What a strategy did on each day of each season."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.access.season import Season
from wakeplan.arrays import Dates, Floats, Ints

STATUSES = ("worked", "failed", "waited", "weathered out", "day off", "finished", "not started")


class SeasonCalendar(NamedTuple):
    """Shapes are (year, day of the season)."""

    #: The day's place in `STATUSES`.
    status: Ints
    #: Of the season's turbine-shifts, by that evening.
    share_done: Floats


def calendar_of(
    seasons: Collection[Season], trips: pd.DataFrame, starts: Dates, shifts_required: int
) -> SeasonCalendar:
    """`trips` are one strategy's rows of trips.csv, and `starts` its first day in each season."""
    served_on = trips.groupby("date")["served"].sum()
    sailed_dates = served_on.index.to_numpy("datetime64[D]")
    days = min(len(season.dates) for season in seasons)
    status, done = [], []
    for season, start in zip(seasons, starts, strict=True):
        in_season = slice(*sailed_dates.searchsorted([season.dates[0], season.dates[-1] + 1]))
        sailed, served = np.isin(season.dates, sailed_dates[in_season]), np.zeros(len(season.dates))
        served[sailed] = served_on.to_numpy()[in_season]
        cases = {
            "worked": served > 0,
            "failed": sailed,
            "finished": served.cumsum() >= shifts_required,
            "not started": season.dates < start,
            "day off": ~season.is_open,
            "weathered out": ~season.is_workable,
        }
        codes = np.select(
            list(cases.values()), list(map(STATUSES.index, cases)), STATUSES.index("waited")
        )
        status.append(codes[:days])
        done.append(served.cumsum()[:days] / max(shifts_required, 1))
    return SeasonCalendar(np.array(status), np.array(done))
