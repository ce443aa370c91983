"""The coming days, from a forecast and the work done so far."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.schedule import alerts
from wakeplan.schedule.alerts import Alert
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.costs import costs_in
from wakeplan.schedule.dates import clock_of
from wakeplan.schedule.day_loop import Shift, work_season
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.reasons import Reasons
from wakeplan.schedule.rules.learned import learn, looking_ahead
from wakeplan.schedule.season import Season, summed_up
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.stopping import CHANCE_TOLERANCE
from wakeplan.schedule.strategy import Strategy
from wakeplan.schedule.years import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.site.work_log import WorkLog

MAX_FORECAST_DAYS = 400
PLAN_COLUMNS = [
    "date", "decision", "turbines", "technicians", "lost_mwh", "reason", "start", "end",
    "p_workable", "p_success", "wind_speed_10m", "shifts_left", "p_finish",
]  # fmt: skip
WAITING = {
    "decision": "wait",
    "turbines": "",
    "technicians": 0,
    "lost_mwh": 0.0,
    "start": "",
    "end": "",
}


@dataclass(frozen=True, eq=False)
class Plan:
    days: pd.DataFrame
    alerts: pd.DataFrame
    facts: dict[str, Any]


def plan_days(setting: Setting, strategy: Strategy, forecast: list[Weather], log: WorkLog) -> Plan:
    """A hindcast's day loop, on seasons of which only the forecast's days are known."""
    covered = _days_covered(forecast)
    seasons = _seasons_of(covered, setting.campaign)
    log = _rows_that_count(log, setting.campaign, seasons[0], covered)
    rows, raised, facts = [], [], []
    # A day between two seasons goes with the earlier, and so does the log's work on it.
    starts = [dates[0] for dates in seasons[1:]]
    for at, dates in enumerate(seasons):
        days = covered[np.searchsorted(np.array(starts, covered.dtype), covered, "right") == at]
        own_log = log.rows(
            np.searchsorted(np.array(starts, covered.dtype), log.dates, "right") == at
        )
        its_rows, its_alerts, its_facts = _plan_season(
            setting, strategy, forecast, dates, days, own_log
        )
        rows += its_rows
        raised += its_alerts
        facts.append(its_facts)
    in_order = sorted(dict.fromkeys(raised), key=lambda alert: alerts.KINDS.index(alert.kind))
    return Plan(
        pd.DataFrame(rows).reindex(columns=PLAN_COLUMNS),
        pd.DataFrame(in_order, columns=Alert._fields, dtype=str),
        {"strategy": strategy.name, "runs": len(forecast), **facts[0], "seasons": facts},
    )


def _plan_season(
    setting: Setting,
    strategy: Strategy,
    forecast: list[Weather],
    dates: Dates,
    covered: Dates,
    log: WorkLog,
) -> tuple[list[dict[str, Any]], list[Alert], dict[str, Any]]:
    season = summed_up([setting.days(strategy, dates, run) for run in forecast])
    if season.year in setting.years:
        assume(f"{season.year} is being planned, so the rule does not learn from it.")
    backlog = before = _backlog_after(log, setting, season.year)
    is_logged = np.isin(season.dates, log.dates)
    season = replace(season, is_open=season.is_open & ~is_logged)
    fleet = Fleet(setting, strategy, season, truth=None)
    shifts = {
        shift.day.number: shift for shift in work_season(setting, strategy, season, fleet, backlog)
    }
    prospects = looking_ahead(setting, strategy, season, learn(setting, strategy, season.year))
    reasons = Reasons(setting, strategy, season, fleet, is_logged, prospects)
    numbers = (covered - dates[0]).astype(int).tolist()
    last_known = max(np.flatnonzero(season.has_data), default=numbers[0] - 1)
    hours = np.zeros((len(dates), len(setting.farm)))
    aboard = np.zeros((len(dates), len(strategy.vessel)), int)
    at_sea = setting.campaign.hours_at_sea(
        min(trip.transit_hours for trip in setting.trips(strategy))
    )

    rows, raised = [], []
    for date, day in zip(covered, numbers, strict=True):
        row = WAITING | {"date": date, "reason": reasons.for_day(day, backlog, shifts.get(day))}
        if 0 <= day < len(dates):
            row["p_workable"] = np.mean([run.is_reachable[day] for run in season.ahead])
            row["wind_speed_10m"] = season.wind_speed_10m[day]
            if season.is_open[day] and not (season.has_data[day] or backlog.is_done):
                raised.append(alerts.no_forecast_alert(date, " to ".join(map(clock_of, at_sea))))
        if day in shifts and shifts[day].hours.any():
            row |= _trip(setting, strategy, season, fleet, shifts[day])
            hours[day], aboard[day] = shifts[day].hours[0], shifts[day].sailing.technicians[:, 0]
            backlog = backlog.after(shifts[day].hours)
        days_left = np.clip(len(dates) - 1 - min(day, last_known), 0, len(dates))
        work = backlog.work_left_after(np.zeros(1, int), strategy.capacity)[0, 0]
        p_finish = round(float(prospects.p_replayed[days_left, work]), 6)
        rows.append(row | {"shifts_left": int(backlog.total_left[0]), "p_finish": p_finish})

    raised += alerts.due_date_alerts(
        setting.farm.names, before, hours, season, numbers[0], strategy.capacity
    )
    vessels = [(name, setting.trip_by[name].vessel) for name in strategy.vessel]
    raised += alerts.seat_alerts(vessels, dates, aboard)
    shifts_left = int(backlog.total_left[0])
    if p_finish < strategy.finish_probability - CHANCE_TOLERANCE:
        raised.append(
            alerts.behind_alert(season.year, p_finish, strategy.finish_probability, shifts_left)
        )
    facts = {
        "season": season.year,
        "shifts_required": backlog.shifts_required,
        "shifts_left_before": int(before.total_left[0]),
        "shifts_left": shifts_left,
        "p_finish": p_finish,
    }
    return rows, raised, facts


def _days_covered(forecast: list[Weather]) -> Dates:
    """From the first day on which any member has data to the last."""
    known = np.concatenate(
        [run.days[np.flatnonzero(hours_with_data(run)) // 24] for run in forecast]
    )
    days = np.arange(known.min(), known.max() + 1)
    if len(days) > MAX_FORECAST_DAYS:
        raise InputError(
            f"The forecast spans {len(days):,} days, past the limit of {MAX_FORECAST_DAYS}. Check "
            "that it is the right file"
        )
    return days


def _seasons_of(days: Dates, campaign: Campaign) -> list[Dates]:
    """The seasons that hold any of the days, or else the next."""
    year = int(str(days[0])[:4])
    coming = [
        dates
        for dates in map(campaign.season_days, range(year - 1, year + 3))
        if dates[-1] >= days[0]
    ]
    return [dates for dates in coming if dates[0] <= days[-1]] or coming[:1]


def _rows_that_count(log: WorkLog, campaign: Campaign, season: Dates, covered: Dates) -> WorkLog:
    """Those from the end of the season before `season` to the forecast's last day."""
    is_past = log.dates <= campaign.season_days(int(str(season[0])[:4]) - 1)[-1]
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


def _backlog_after(log: WorkLog, setting: Setting, year: int) -> Backlog:
    backlog, done = setting.campaign.backlog(setting.farm, year), log.hours.sum(axis=0)
    # A plan gives a day's longest stop, and not that of a turbine on its short last shift.
    allowed = backlog.shifts_left[0] * backlog.shift_hours if log.is_plan else backlog.hours_left[0]
    if (over := np.flatnonzero(done > allowed + 1e-6)).size:
        warn(f"The log gives more hours than the campaign needs to: {setting.farm.name_set(over)}")
    return backlog.after(done)


def _trip(
    setting: Setting, strategy: Strategy, season: Season, fleet: Fleet, shift: Shift
) -> dict[str, Any]:
    day, planned = shift.day.number, shift.sailing.planned[:, 0]
    shares = [
        crewing.p_success[day, count]
        for crewing, count in zip(fleet.crewings, planned, strict=True)
    ]
    start_h = setting.campaign.shift_start_h
    return {
        "decision": "go",
        "turbines": setting.farm.name_set(np.flatnonzero(shift.hours[0])),
        "technicians": int(shift.sailing.technicians.sum()),
        "lost_mwh": costs_in(setting, strategy, season).of(
            np.array([day]), shift.hours, in_money=False
        )[0],
        "start": clock_of(start_h),
        "end": clock_of(start_h + shift.hours.max()),
        "p_success": np.average(shares, weights=planned),
    }
