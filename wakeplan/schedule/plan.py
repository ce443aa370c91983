"""The coming days, from a forecast and the work done so far."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.costs import costs_in
from wakeplan.schedule.dates import clock_of
from wakeplan.schedule.day_loop import Shift, work_season
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.reasons import Reasons
from wakeplan.schedule.rules.learned import learn
from wakeplan.schedule.season import Season, summed_up
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.stopping import replay
from wakeplan.schedule.strategy import Strategy
from wakeplan.schedule.years import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.site.work_log import WorkLog

MAX_FORECAST_DAYS = 400
PLAN_COLUMNS = [
    "date", "decision", "turbines", "technicians", "lost_mwh", "reason", "start", "end",
    "p_workable", "p_success", "wind_speed_10m", "shifts_left", "p_finish",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Plan:
    days: pd.DataFrame
    facts: dict[str, Any]


def plan_days(setting: Setting, strategy: Strategy, forecast: list[Weather], log: WorkLog) -> Plan:
    """A hindcast's day loop, on a season of which only the forecast's days are known."""
    covered = _days_covered(forecast[0])
    dates = _season_of(covered[0], setting.campaign)
    season = summed_up([setting.days(strategy, dates, run) for run in forecast])
    if season.year in setting.years:
        assume(f"{season.year} is being planned, so the rule does not learn from it.")
    backlog, is_logged = _backlog_after(log, setting, season, covered[-1])
    season = replace(season, is_open=season.is_open & ~is_logged)
    fleet = Fleet(setting, strategy, season, truth=None)
    shifts = {
        shift.day.number: shift for shift in work_season(setting, strategy, season, fleet, backlog)
    }
    reasons = Reasons(setting, strategy, season, fleet, is_logged)
    facts = {
        "strategy": strategy.name,
        "season": season.year,
        "runs": len(forecast),
        "shifts_required": backlog.shifts_required,
        "shifts_left_before": int(backlog.total_left[0]),
    }

    rows = []
    for date in covered:
        day = int((date - dates[0]).astype(int))
        row = {
            "date": date,
            "decision": "wait",
            "turbines": "",
            "technicians": 0,
            "lost_mwh": 0.0,
            "start": "",
            "end": "",
        }
        row["reason"] = reasons.for_day(day, backlog, shifts.get(day))
        if 0 <= day < len(dates):
            row["p_workable"] = np.mean([run.is_reachable[day] for run in season.ahead])
            row["wind_speed_10m"] = season.wind_speed_10m[day]
        if day in shifts and shifts[day].hours.any():
            row |= _trip(setting, strategy, season, fleet, shifts[day])
            backlog = backlog.after(shifts[day].hours)
        p_finish = _chance_of_finishing(setting, strategy, season, day, backlog)
        rows.append(row | {"shifts_left": int(backlog.total_left[0]), "p_finish": p_finish})
    return Plan(pd.DataFrame(rows).reindex(columns=PLAN_COLUMNS), facts | {"p_finish": p_finish})


def _days_covered(forecast: Weather) -> Dates:
    hours = np.flatnonzero(hours_with_data(forecast))
    days = forecast.days[hours[0] // 24 : hours[-1] // 24 + 1]
    if len(days) > MAX_FORECAST_DAYS:
        raise InputError(
            f"The forecast spans {len(days):,} days, past the limit of {MAX_FORECAST_DAYS}. Check "
            "that it is the right file"
        )
    return days


def _season_of(day: np.datetime64, campaign: Campaign) -> Dates:
    """The season that holds the day, or else the next."""
    year = int(str(day)[:4])
    return next(
        days for days in map(campaign.season_days, (year - 1, year, year + 1)) if days[-1] >= day
    )


def _backlog_after(
    log: WorkLog, setting: Setting, season: Season, last_day: np.datetime64
) -> tuple[Backlog, Bools]:
    """What the log leaves of this season's work, and the days that it already accounts for."""
    is_past = log.dates <= setting.campaign.season_days(season.year - 1)[-1]
    is_future = log.dates > last_day
    if is_past.any():
        assume(
            f"{counted(is_past.sum(), 'row')} of the log, from earlier seasons, are not counted."
        )
    if is_future.any():
        warn(
            f"{counted(is_future.sum(), 'row')} of the log lie after the forecast's last day, and "
            "are not counted"
        )
    counts = ~is_past & ~is_future
    backlog, done = (
        setting.campaign.backlog(setting.farm, season.year),
        log.hours[counts].sum(axis=0),
    )
    if (over := np.flatnonzero(done > backlog.hours_left[0] + 1e-6)).size:
        warn(f"The log gives more hours than the campaign needs to: {setting.farm.name_set(over)}")
    return backlog.after(done), np.isin(season.dates, log.dates[counts])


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


def _chance_of_finishing(
    setting: Setting, strategy: Strategy, season: Season, day: int, backlog: Backlog
) -> float:
    """The share of the record's years in which the rule would finish from here."""
    lessons = learn(setting, strategy, season.year)
    days_left = int(np.clip(len(season.dates) - 1 - day, 0, len(season.dates)))
    work = int(backlog.work_left_after(np.zeros(1, int), strategy.capacity)[0, 0])
    values = lessons.values[[lessons.penalty_for(strategy.finish_probability)]]
    return float((replay(values, lessons.offers, lessons.terms, days_left, work)[1] == 0).mean())
