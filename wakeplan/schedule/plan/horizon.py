"""Which days and seasons a forecast reaches, and what the log has left of their work."""

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.calendar import year_of
from wakeplan.site.tables.table import quoted
from wakeplan.site.weather.coverage import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.site.work_log import WorkLog
from wakeplan.work.backlog import Backlog
from wakeplan.work.campaign import Campaign
from wakeplan.work.kinds import Workload

MAX_FORECAST_DAYS = 400


def days_covered(forecast: list[Weather]) -> Dates:
    """From the first day on which any member has data to the last."""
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


def seasons_of(days: Dates, campaign: Campaign) -> list[Dates]:
    """The seasons that hold any of the days, or else the next."""
    year = year_of(days[0])
    coming = [
        dates
        for dates in map(campaign.season_days, range(year - 1, year + 3))
        if dates[-1] >= days[0]
    ]
    return [dates for dates in coming if dates[0] <= days[-1]] or coming[:1]


def rows_that_count(log: WorkLog, campaign: Campaign, season: Dates, covered: Dates) -> WorkLog:
    """Those from the end of the season before `season` to the forecast's last day."""
    is_past = log.dates <= campaign.season_days(year_of(season[0]) - 1)[-1]
    is_future = log.dates > covered[-1]
    if is_past.any():
        assume(
            f"{counted(is_past.sum(), 'row')} of the log, from earlier seasons, are not counted."
        )
    if is_future.any():
        warn(
            f"{counted(is_future.sum(), 'row')} of the log lie after the forecast's last day, and "
            "are not counted"
        )
    if log.is_plan and (coming := np.isin(log.dates, covered).sum()):
        warn(
            f"The log is a plan, with {counted(coming, 'trip')} on days that this forecast covers. "
            "They count as done; remove any that were not sailed"
        )
    return log.rows(~is_past & ~is_future)


def backlog_after(log: WorkLog, backlog: Backlog, workload: Workload) -> Backlog:
    names = np.full(len(workload.farm), "service", object)
    for kind, turbines in workload.turbines.items():
        names[turbines] = kind.name
    named = np.char.lower(log.work.astype(str))[:, None]
    is_its = (named == "") | (named == np.char.lower(names.astype(str)))
    if others := sorted(set(log.work[(~is_its & (log.hours > 0)).any(axis=1)])):
        counts = "are not counted" if workload.kinds or log.has_orders else "count as service"
        warn(f"The log's hours on {quoted(others[:10])} are of no job in the study, and {counts}")
        is_its |= counts == "count as service"
    done, farm = (log.hours * is_its).sum(axis=0), workload.farm
    # A plan gives a day's longest stop, and not that of a turbine on its short last shift.
    allowed = backlog.shifts_left[0] * backlog.shift_hours if log.is_plan else backlog.hours_left[0]
    if (over := np.flatnonzero(done > allowed + 1e-6)).size:
        warn(f"The log gives more hours than the campaign needs to: {farm.name_set(over)}")
    return backlog.after(done)
