"""Making a morning plan: a hindcast's engine, run on the forecast's days alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.campaign.rules.value_table import FEWEST_YEARS
from wakeplan.errors import InputError
from wakeplan.ledger.alerts import orders as order_alerts
from wakeplan.ledger.alerts import weather as forecast_alerts
from wakeplan.ledger.alerts.alert import KINDS, Alert
from wakeplan.ledger.jobs_table import jobs_table
from wakeplan.ledger.logbook import SchedulingEngine
from wakeplan.ledger.timetable import stacked_rows, timetable
from wakeplan.model.minutes import DAY, LONG_AGO, day_number, minute_in_words, minute_number
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.plan import ExpectedCost, Pin
from wakeplan.notes import assume, counted, mention
from wakeplan.planner.history import SiteHistory
from wakeplan.planner.logistics import Logistics
from wakeplan.scenario.engines import scheduling_engine
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.morning.campaign import plan_campaign
from wakeplan.simulation.morning.forecast import Forecast
from wakeplan.simulation.morning.horizon import SeasonPart, parts_of, rows_so_far, seasons_of
from wakeplan.simulation.morning.known_trips import KnownTrip, planned_trips
from wakeplan.simulation.morning.musts import overtaken_alerts, unmet_alert, with_jobs
from wakeplan.simulation.morning.orders import orders_to_plan
from wakeplan.simulation.morning.pin_file import PinSubjects, PinTable, read_pins
from wakeplan.simulation.morning.relisted import with_earlier_progress
from wakeplan.simulation.morning.result import PLAN_COLUMNS, Progress, SeasonPlan
from wakeplan.simulation.morning.site import SitePlanning
from wakeplan.simulation.morning.so_far import SoFar, earlier_tables, so_far
from wakeplan.simulation.morning.standby import with_standby
from wakeplan.simulation.morning.under_way import UnderWay
from wakeplan.site.farm import Places
from wakeplan.strategies.strategy import Strategy
from wakeplan.work.accounts import Account, open_accounts
from wakeplan.work.booking import LogBooking
from wakeplan.work.listed_orders import OrderList
from wakeplan.work.work_log import WorkLog


@dataclass(frozen=True, eq=False)
class MorningPlan:
    #: The plan's tables, by the names of their files.
    tables: dict[str, pd.DataFrame]
    seasons: list[Progress]
    engine: SchedulingEngine
    pins: list[Pin]
    #: The minute before which the plan could change nothing; `LONG_AGO` if there is none.
    now: int
    #: The plan's expected cost. Only the site engine gives one, and only if its rule weighs cost or
    #: there are pins to cost.
    expected_cost: ExpectedCost | None


class PlanOverrides(NamedTuple):
    """The human planner's inputs to a plan, besides the orders and the log."""

    #: The minute before which nothing is planned.
    now: int | None = None
    #: An earlier plan's tables, by name, and where they are from.
    previous: tuple[Mapping[str, pd.DataFrame], str] | None = None
    #: The table of pins, and how to read its times.
    pins: PinTable | None = None


def plan_days(
    scenario: Scenario,
    strategy: Strategy,
    forecast: Forecast,
    log: WorkLog,
    orders: OrderList,
    overrides: PlanOverrides,
) -> MorningPlan:
    history, workload = SiteHistory(scenario, strategy), scenario.workload
    logistics, places = history.logistics, scenario.farm.places
    begins = minute_number(forecast.hours[0]) if overrides.now is None else overrides.now
    planned = planned_trips(*overrides.previous, logistics) if overrides.previous else []
    known = so_far(
        planned, rows_so_far(log, forecast.covered), begins, overrides.now is not None, logistics
    )
    forecast = _from_first_day(forecast, overrides.now, known, logistics)
    covered = forecast.covered
    seasons = seasons_of(covered, scenario.campaign)
    if overrides.previous:
        orders = with_earlier_progress(
            orders, overrides.previous[0].get("jobs"), known.earlier, places
        )
    accounts = open_accounts(workload, orders, seasons, covered, known.log)
    has_site_inputs = bool(orders.unclosed) or any(each is not None for each in overrides)
    is_plain = scheduling_engine(strategy, workload, scenario.trips, has_site_inputs) == "campaign"
    is_one_job = scheduling_engine(strategy, workload, scenario.trips) == "campaign"
    names_no_work = is_one_job and not (workload.kinds or log.has_orders)
    booking = LogBooking(accounts, workload, seasons[0], orders.closed, names_no_work)
    booking.book(known.log, known.planned_work)
    now = LONG_AGO if overrides.now is None and not known.under_way else begins
    pins: list[Pin] = []
    if overrides.pins:
        names = [
            *dict.fromkeys([*(a.job.name for a in accounts), *(o.name for o in orders.closed)])
        ]
        first_day = max(day_number(covered[0]), begins // DAY)
        subjects = PinSubjects(places, names, strategy, logistics.roster)
        closes = max(each.closes for each in logistics.vessel_shifts)
        pins = read_pins(overrides.pins, subjects, first_day, closes)
        for pin in (each for each in pins if each.start >= minute_number(forecast.hours[1])):
            mention(f'The pin "{pin.kind}" on {pin.subject} begins after the forecast.')

    as_given, with_error = forecast.chances_of_work(history)
    parts = parts_of(seasons, covered, with_error, known.busy, scenario.campaign)
    for part in parts:
        if part.year in scenario.years:
            assume(f"{part.year} is being planned, so the rule does not learn from it.")
    plans = _as_campaign(history, forecast, parts, accounts) if is_plain else None
    is_campaign, unmet = plans is not None, list[Alert]()
    if plans is None:
        to_plan = orders_to_plan(accounts, logistics, max(begins, minute_number(forecast.hours[0])))
        under_way = UnderWay(known.under_way, to_plan, booking, pins, now, logistics)
        held = list(
            with_jobs(pins, list(under_way.orders.values()), booking.work, begins, logistics)
        )
        plans, unmet = _on_site_engine(
            history, forecast, parts, under_way, known.past, held, _next_days(planned, begins)
        )

    days = pd.DataFrame([day for each in plans for day in each.days]).reindex(columns=PLAN_COLUMNS)
    days["p_workable"] = days["p_workable"] if is_campaign else as_given
    days["p_workable_with_error"] = with_error
    tables = [timetable(each.ledger) for each in plans]
    timed = {
        name: stacked_rows([own[name] for own in tables]).drop(columns="year") for name in tables[0]
    }
    days = with_standby(days, timed["trips"])
    timed["visits"] = _with_overruns_left_open(timed["visits"], accounts, places)
    outcomes = {account: each for plan in plans for account, each in plan.outcomes.items()}
    jobs, conditions = jobs_table(outcomes, orders.closed, workload), forecast.conditions()
    fleet = logistics.fleet
    has_data = forecast.members_with_data(scenario.campaign.window_h)
    raised = [
        *order_alerts.stopped_alerts(jobs, outcomes, places, covered),
        *order_alerts.state_alerts(outcomes, places),
        *unmet,
        *order_alerts.misplaced_work_alerts(booking, orders.closed),
        *(alert for each in plans for alert in each.alerts),
        *forecast_alerts.marginal_alerts(
            timed["trips"],
            forecast.chance_within,
            conditions,
            fleet,
            max(now, DAY * day_number(forecast.covered[0])),
        ),
        *forecast_alerts.ended_member_alerts(covered, has_data),
    ]
    in_order = sorted(dict.fromkeys(raised), key=lambda alert: KINDS.index(alert.kind))
    alerts = pd.DataFrame(in_order, columns=Alert._fields, dtype=str)
    files = {"plan": days, "alerts": alerts, **timed, "jobs": jobs, "conditions": conditions}
    files |= earlier_tables(known.earlier, logistics) if overrides.previous else {}
    costs = [each.expected_cost for each in plans if each.expected_cost]
    if pins and costs:
        files["pin_costs"] = _pin_costs(pins, plans)
    elif pins:
        mention(
            f"The pins' costs are not given: working them out needs at least {FEWEST_YEARS} years "
            "of past weather to learn from."
        )
    return MorningPlan(
        files,
        [each.progress for each in plans],
        "campaign" if is_campaign else "site",
        pins,
        now,
        ExpectedCost(*np.sum(costs, axis=0).tolist()) if costs else None,
    )


def _next_days(planned: list[KnownTrip], begins: int) -> dict[tuple[str, int], int]:
    """The day of each job's next visit in an earlier plan, by the job's name and turbine."""
    to_come = (each for trip in planned for each in trip.visits if each.drop_off >= begins)
    latest_first = sorted(to_come, key=lambda each: -each.drop_off)
    return {(each.work.name, each.work.turbine): each.work.day for each in latest_first}


def _pin_costs(pins: list[Pin], plans: list[SeasonPlan]) -> pd.DataFrame:
    """The table for pin_costs.csv. A pin that has ended, is already met or can't be met costs 0.

    Each season's plan also costs the days after its own, so a pin's costs are not summed over the
    seasons: the largest in size is taken.
    """
    by_season = np.array([[(p.pin_costs or {}).get(pin.key, 0.0) for p in plans] for pin in pins])
    costs = by_season[np.arange(len(pins)), np.abs(by_season).argmax(axis=1)].tolist()
    if blank := int(np.isnan(costs).sum()):
        mention(
            f"pin_costs.csv leaves {counted(blank, 'pin')} blank, to save time: costing a pin "
            "means planning the days again."
        )
    rows = [(pin.kind, pin.subject, cost) for pin, cost in zip(pins, costs, strict=True)]
    return pd.DataFrame(rows, columns=["pin", "subject", "cost"])


def _from_first_day(
    forecast: Forecast, now: int | None, known: SoFar, logistics: Logistics
) -> Forecast:
    """The forecast from the first date that has a shift still to come, or a trip under way."""
    first, last = map(day_number, forecast.covered[[0, -1]])
    if now is not None and now >= DAY * first:
        first = (now - max(each.closes for each in logistics.vessel_shifts)) // DAY + 1
        if first > last or now >= minute_number(forecast.hours[1]):
            raise InputError(
                f"now: the forecast ends at {forecast.hours[1].item():%Y-%m-%d %H:%M}, and has no "
                f"shift left after {minute_in_words(now)}. Give a newer "
                "forecast, or correct the time"
            )
    first = min([first, *(each.voyage.day for each in known.under_way)])
    return replace(forecast, first_day=np.datetime64(first, "D"))


def _on_site_engine(
    history: SiteHistory,
    forecast: Forecast,
    parts: list[SeasonPart],
    under_way: UnderWay,
    past: PastTrips,
    pins: list[Pin],
    earlier_days: Mapping[tuple[str, int], int],
) -> tuple[list[SeasonPlan], list[Alert]]:
    """Plan each season on the site engine, with an alert for each `must` pin that can't be met.

    An unmet pin has kept its job waiting for nothing, so the days are planned again without it. A
    pin that starts after the forecast ends does not count as unmet.
    """
    orders, alerts = {each.job: each for each in under_way.orders.values()}, []
    while True:
        planning = SitePlanning(history, forecast, under_way, past, pins, earlier_days)
        plans = [planning.plan(part) for part in parts]
        musts = (pin for pin in planning.state.pins if pin.kind == "must")
        unmet = [pin for pin in musts if pin.job is None or pin.start < planning.last]
        for pin in unmet:
            order = orders[pin.job] if pin.job else None
            alerts.append(unmet_alert(pin, order, planning.accesses, history.logistics))
        if not any(pin.job for pin in unmet):
            return plans, [*alerts, *overtaken_alerts(pins, planning.sailed, history.logistics)]
        pins = [pin for pin in pins if pin not in unmet]


def _as_campaign(
    history: SiteHistory, forecast: Forecast, parts: list[SeasonPart], accounts: list[Account]
) -> list[SeasonPlan] | None:
    """Plan each season on the campaign engine; None if overdue work outlasts its season.

    Such work is carried on like an order, which needs the site engine.
    """
    if any(each.season == parts[0].year - 1 and not each.is_closed for each in accounts):
        return None
    plans = []
    for part in parts:
        own = [each for each in accounts if each.season == part.year]
        plans.append(plan_campaign(history.scenario, history.logistics, forecast, part, own))
        dated = (plans[-1].outcomes[each] for each in own if each.job.due is not None)
        if forecast.covered[-1] > part.dates[-1] and any(each.hours_left for each in dated):
            return None
    return plans


def _with_overruns_left_open(
    visits: pd.DataFrame, accounts: list[Account], farm: Places
) -> pd.DataFrame:
    """Blank the status of visits to orders of unknown length, which they may not finish."""
    unknown = {(farm.names[a.job.turbine], a.job.name) for a in accounts if a.is_length_unknown}
    is_unknown = [each in unknown for each in zip(visits["turbine"], visits["work"], strict=True)]
    return visits.assign(status=visits["status"].mask(pd.Series(is_unknown, dtype=bool), ""))
