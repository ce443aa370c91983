"""A plan: the hindcast's day loop, on seasons of which only the forecast's days are known."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.season import consensus_of
from wakeplan.access.vessel_day import VesselDay
from wakeplan.arrays import Dates, Floats
from wakeplan.costs.losses import LossModel
from wakeplan.notes import assume
from wakeplan.schedule.day_loop import State, day_by_day
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.outlook import Member, Outlook
from wakeplan.schedule.plan import alerts
from wakeplan.schedule.plan.alerts import Alert, Sailed
from wakeplan.schedule.plan.horizon import backlog_after, days_covered, rows_that_count, seasons_of
from wakeplan.schedule.plan.shifts import timed_tables
from wakeplan.schedule.policies.briefing import Briefing
from wakeplan.schedule.policies.fixed_day import FixedDay
from wakeplan.schedule.policies.history import History
from wakeplan.schedule.policies.rules import PlanningRule
from wakeplan.schedule.scenario import Scenario
from wakeplan.schedule.strategy import Strategy
from wakeplan.site.calendar import clock_of, year_of
from wakeplan.site.farm import Farm
from wakeplan.site.weather.record import Weather
from wakeplan.site.work_log import WorkLog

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


@dataclass(frozen=True)
class Progress:
    """A season's turbine-shifts before the plan and after it, and its chance of finishing then."""

    season: int
    shifts_required: int
    shifts_left_before: int
    shifts_left: int
    p_finish: float
    #: The first day of hire and of work, as YYYY-MM-DD.
    start: str


@dataclass(frozen=True, eq=False)
class Plan:
    days: pd.DataFrame
    alerts: pd.DataFrame
    seasons: list[Progress]
    #: The trips, visits and stops, by those names.
    timed: dict[str, pd.DataFrame]


def plan_days(
    scenario: Scenario, strategy: Strategy, forecast: list[Weather], log: WorkLog
) -> Plan:
    """`forecast` has one record per member."""
    covered = days_covered(forecast)
    seasons = seasons_of(covered, scenario.campaign)
    log = rows_that_count(log, scenario.campaign, seasons[0], covered)
    history = History(scenario, strategy)
    members = [scenario.losses.in_weather(each) for each in forecast]
    # A day between two seasons goes with the earlier, and so does the log's work on it.
    starts = np.array([dates[0] for dates in seasons[1:]], covered.dtype)
    rows, raised, progress, timed = [], [], [], []
    for at, dates in enumerate(seasons):
        if year_of(dates[0]) in scenario.years:
            assume(f"{year_of(dates[0])} is being planned, so the rule does not learn from it.")
        own_log = log.rows(starts.searchsorted(log.dates, "right") == at)
        own_days = covered[starts.searchsorted(covered, "right") == at]
        outlook = _outlook(history.fleet, members, dates, own_log.dates)
        its_rows, its_alerts, its_progress, sailed = _plan_season(
            history.briefing(outlook.season.year, outlook), outlook, own_days, own_log
        )
        rows += its_rows
        raised += its_alerts
        progress.append(its_progress)
        timed.append(timed_tables(scenario.workload, outlook, sailed))
    in_order = sorted(dict.fromkeys(raised), key=lambda alert: alerts.KINDS.index(alert.kind))
    return Plan(
        pd.DataFrame(rows).reindex(columns=PLAN_COLUMNS),
        pd.DataFrame(in_order, columns=Alert._fields, dtype=str),
        progress,
        {name: pd.concat([each[name] for each in timed], ignore_index=True) for name in timed[0]},
    )


def _outlook(fleet: Fleet, members: list[LossModel], dates: Dates, logged: Dates) -> Outlook:
    """A day that the log has work on is closed."""
    seasons = [fleet.days(dates, each.weather) for each in members]
    season = consensus_of(seasons)
    season = replace(season, is_open=season.is_open & ~np.isin(dates, logged))
    return Outlook(fleet, season, list(map(Member, seasons, members)))


def _plan_season(
    briefing: Briefing, outlook: Outlook, covered: Dates, log: WorkLog
) -> tuple[list[dict[str, Any]], list[Alert], Progress, Sailed]:
    season, farm, policy = outlook.season, briefing.farm, FixedDay(briefing)
    assert isinstance(policy.go, PlanningRule)
    if len(log.dates):  # then the campaign has started, whenever it should have
        policy.start = min(
            policy.start, max(int((log.dates.min() - season.dates[0]).astype(int)), 0)
        )
    backlog = before = backlog_after(log, briefing.backlog, farm)
    numbers = (covered - season.dates[0]).astype(int).tolist()
    mornings = (day for day in outlook.mornings() if day.number in numbers)
    entries = {
        each.day.number: each for each in day_by_day(mornings, {}, State(before), policy.decide)
    }
    last_known = max(np.flatnonzero(season.has_data).tolist(), default=numbers[0] - 1)

    rows, raised = [], []
    for date, day in zip(covered, numbers, strict=True):
        row = WAITING | {"date": date, "reason": "The day is outside the maintenance season."}
        if entry := entries.get(day):
            row["reason"] = (
                "The log already has work on this day."
                if date in log.dates
                else entry.decision.reason
            )
            row["p_workable"] = np.mean([each.season.is_reachable[day] for each in outlook.members])
            row["wind_speed_10m"] = entry.day.wind_speed_10m
            row |= _trips(outlook, farm, day, entry.sailed) if entry.sailed else {}
            is_wanted = season.is_open[day] and day >= policy.start and not backlog.is_done
            if is_wanted and not season.has_data[day]:
                raised.append(alerts.no_forecast_alert(date, briefing.fleet))
            backlog = entry.state.backlog
        days_left = len(season.dates) - min(
            max(min(day, last_known) + 1, policy.start), len(season.dates)
        )
        p_finish = policy.go.chance_of_finishing(days_left, backlog)
        rows.append(row | {"shifts_left": int(backlog.total_left[0]), "p_finish": p_finish})

    sailed = [(day, each) for day, entry in entries.items() for each in entry.sailed]
    shifts_left = int(backlog.total_left[0])
    raised += alerts.due_date_alerts(
        farm.names, before, sailed, season, numbers[0], policy.start, briefing.fleet.capacity
    )
    raised += alerts.seat_alerts(briefing.fleet, season.dates, sailed)
    raised += alerts.behind_alerts(
        season.year, p_finish, briefing.strategy.finish_probability, shifts_left
    )
    progress = Progress(
        season.year,
        before.shifts_required,
        int(before.total_left[0]),
        shifts_left,
        p_finish,
        str(season.dates[policy.start]),
    )
    return rows, raised, progress, sailed


def _trips(outlook: Outlook, farm: Farm, day: int, sailed: tuple[VesselDay, ...]) -> dict[str, Any]:
    """A day's vessels together, as columns of its row."""
    hours: Floats = np.add.reduce([each.visits.hours for each in sailed])
    counts, start_h = [each.visits.jobs[0] for each in sailed], sailed[0].visits.drop_off_h
    shares = [outlook.crewings[each.berth].p_success[day, each.visits.jobs[0]] for each in sailed]
    return {
        "decision": "go",
        "turbines": farm.name_set(np.flatnonzero(hours[0])),
        "technicians": int(sum(each.technicians[0] for each in sailed)),
        "lost_mwh": outlook.loss_of(np.array([day]), hours, in_money=False)[0],
        "start": clock_of(start_h),
        "end": clock_of(start_h + hours.max()),
        "p_success": np.average(shares, weights=counts),
    }
