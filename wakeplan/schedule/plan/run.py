"""A plan: the hindcast's day loop, on seasons of which only the forecast's days are known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.notes import assume
from wakeplan.schedule.operations.briefing import History
from wakeplan.schedule.plan.alerts import KINDS, Alert
from wakeplan.schedule.plan.campaign import plan_campaign
from wakeplan.schedule.plan.forecast import Forecast
from wakeplan.schedule.plan.horizon import rows_that_count, seasons_of
from wakeplan.schedule.plan.operations import OperationsPlanner
from wakeplan.schedule.plan.order_alerts import stopped_alerts
from wakeplan.schedule.plan.result import PLAN_COLUMNS, Progress, with_each_order_once
from wakeplan.schedule.scenario import Scenario
from wakeplan.schedule.strategy import Strategy
from wakeplan.site.calendar import year_of
from wakeplan.site.work_log import WorkLog
from wakeplan.work.job import Job


@dataclass(frozen=True, eq=False)
class Plan:
    #: By the names of their files.
    tables: dict[str, pd.DataFrame]
    seasons: list[Progress]


def plan_days(
    scenario: Scenario, strategy: Strategy, forecast: Forecast, log: WorkLog, orders: list[Job]
) -> Plan:
    covered, history = forecast.covered, History(scenario, strategy)
    seasons = seasons_of(covered, scenario.campaign)
    log = rows_that_count(log, scenario.campaign, seasons[0], covered)
    is_campaign = scenario.is_campaign(strategy) and not orders
    operations = OperationsPlanner(history, forecast, orders)
    # A day between two seasons goes with the earlier, and so does the log's work on it.
    starts, plans = np.array([dates[0] for dates in seasons[1:]], covered.dtype), []
    for at, dates in enumerate(seasons):
        if year_of(dates[0]) in scenario.years:
            assume(f"{year_of(dates[0])} is being planned, so the rule does not learn from it.")
        own_log = log.rows(starts.searchsorted(log.dates, "right") == at)
        own_days = covered[starts.searchsorted(covered, "right") == at]
        plans.append(
            plan_campaign(scenario, history.logistics, forecast, dates, own_days, own_log)
            if is_campaign
            else operations.plan(dates, own_days, own_log)
        )
    days = pd.DataFrame([day for each in plans for day in each.days]).reindex(columns=PLAN_COLUMNS)
    as_given, with_error = forecast.chances_of_work(history)
    days["p_workable"] = days["p_workable"] if is_campaign else as_given
    days["p_workable_with_error"] = with_error
    timed = {}
    for name in plans[0].tables:
        parts = [each.tables[name] for each in plans]
        timed[name] = pd.concat(
            [part for part in parts if len(part)] or parts[:1], ignore_index=True
        )
    if len(plans) > 1:
        timed["jobs"] = with_each_order_once(timed["jobs"])
    raised = dict.fromkeys(
        [
            *stopped_alerts(timed["jobs"], covered),
            *(alert for each in plans for alert in each.alerts),
        ]
    )
    in_order = sorted(raised, key=lambda alert: KINDS.index(alert.kind))
    tables = {
        "plan": days,
        "alerts": pd.DataFrame(in_order, columns=Alert._fields, dtype=str),
    } | timed
    return Plan(tables | {"conditions": forecast.conditions()}, [each.progress for each in plans])
