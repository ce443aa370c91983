"""Which days and seasons a forecast reaches."""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError
from wakeplan.model.campaign import Campaign
from wakeplan.notes import counted, warn
from wakeplan.site.calendar import year_of
from wakeplan.site.weather.coverage import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.work.work_log import WorkLog

MAX_FORECAST_DAYS = 400


class SeasonPart(NamedTuple):
    """The forecast's days that belong to one season. Days between seasons go with the earlier."""

    #: All the dates of the season, and the forecast's dates that belong to it.
    dates: Dates
    covered: Dates
    #: Each covered day's chance of being workable, allowing for the forecast's error.
    p_workable_with_error: Floats
    #: The log's rows that belong to this season.
    log: WorkLog

    @property
    def year(self) -> int:
        return year_of(self.dates[0])


def days_covered(forecast: list[Weather]) -> Dates:
    """The dates from the first on which any member has data to the last."""
    known = np.concatenate(
        [each.days[np.flatnonzero(hours_with_data(each)) // 24] for each in forecast]
    )
    days = np.arange(known.min(), known.max() + 1)
    if len(days) > MAX_FORECAST_DAYS:
        raise InputError(
            f"The forecast spans {len(days):,} days, past the limit of {MAX_FORECAST_DAYS}. Check "
            "that it is the right file"
        )
    return days


def hours_covered(forecast: list[Weather]) -> tuple[np.datetime64, np.datetime64]:
    """The start of the first hour in which any member has data, and the end of the last."""
    times = np.concatenate([each.times[hours_with_data(each)] for each in forecast])
    return times.min(), times.max() + 1


def seasons_of(days: Dates, campaign: Campaign) -> list[Dates]:
    """The dates of each season that overlaps `days`, or of the next season if none does."""
    year = year_of(days[0])
    coming = [
        dates
        for dates in map(campaign.season_days, range(year - 1, year + 3))
        if dates[-1] >= days[0]
    ]
    return [dates for dates in coming if dates[0] <= days[-1]] or coming[:1]


def parts_of(
    seasons: list[Dates], covered: Dates, p_workable: Floats, log: WorkLog, campaign: Campaign
) -> list[SeasonPart]:
    log = log.rows(log.dates > campaign.season_days(year_of(seasons[0][0]) - 1)[-1])
    starts = np.array([dates[0] for dates in seasons[1:]], covered.dtype)
    of_days, of_rows = (starts.searchsorted(dates, "right") for dates in (covered, log.dates))
    return [
        SeasonPart(dates, covered[own], p_workable[own], log.rows(of_rows == at))
        for at, dates in enumerate(seasons)
        for own in [of_days == at]
    ]


def rows_so_far(log: WorkLog, covered: Dates) -> WorkLog:
    """The log's rows up to the forecast's last day."""
    is_future = log.dates > covered[-1]
    if is_future.any():
        warn(
            f"The log has {counted(is_future.sum(), 'row')} after the forecast's last day. Such "
            "rows are not counted"
        )
    if log.is_plan and (coming := np.isin(log.dates, covered).sum()):
        warn(
            f"The log is a plan, with {counted(coming, 'trip')} on days that this forecast covers. "
            "Those trips count as done; remove any that were not sailed"
        )
    return log.rows(~is_future)
