"""The morning plan on the campaign engine: fixed days, and one plain job for each turbine."""

from dataclasses import replace
from functools import partial

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.day_loop import CampaignState, day_by_day
from wakeplan.campaign.fixed_day import FixedDay
from wakeplan.campaign.history import CampaignHistory
from wakeplan.campaign.logbook import campaign_logbook
from wakeplan.campaign.mornings import Mornings
from wakeplan.campaign.outlook import Outlook, outlook_of
from wakeplan.campaign.rules.learned import Learned
from wakeplan.ledger.alerts import alert as alerts
from wakeplan.ledger.alerts.due_dates import DaysNeeded, PlannedJob, due_alerts
from wakeplan.ledger.downtime import mean_loss
from wakeplan.ledger.jobs_table import JobOutcome, book_visits, why_no_visit
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Period
from wakeplan.ledger.losses import Loss
from wakeplan.ledger.stops import Standstill
from wakeplan.ledger.timetable import day_columns
from wakeplan.model.job import Job
from wakeplan.model.minutes import day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.planner.logistics import Logistics
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.morning.busy import ALREADY_LOGGED, Busy, busy_on
from wakeplan.simulation.morning.forecast import Forecast
from wakeplan.simulation.morning.horizon import SeasonPart
from wakeplan.simulation.morning.result import Progress, SeasonPlan, allowing_for_lost_day
from wakeplan.work.accounts import Account


def plan_campaign(
    scenario: Scenario,
    logistics: Logistics,
    forecast: Forecast,
    part: SeasonPart,
    accounts: list[Account],
) -> SeasonPlan:
    """Plan one season's days of the forecast. `accounts` are that season's jobs."""
    dates, covered, p_workable, log = part
    context = CampaignHistory(scenario, logistics.strategy).context(
        part.year, forecast.ahead(dates)
    )
    farm, fleet, policy = scenario.farm, context.fleet, FixedDay(context)
    assert isinstance(policy.go, Learned)
    if len(log.dates):  # then the campaign has started, whenever it should have
        policy.start = min(policy.start, max(int((log.dates.min() - dates[0]).astype(int)), 0))
    numbers = (covered - dates[0]).astype(int).tolist()
    busy = {
        day: busy_on(dates[day], log, logistics)
        for day in np.flatnonzero(np.isin(dates, covered) & np.isin(dates, log.dates)).tolist()
    }
    policy.taken = {day: np.isin(range(len(farm)), list(own.turbines)) for day, own in busy.items()}
    outlook = _without(busy, outlook_of(fleet, dates, forecast.members))
    season = outlook.season
    backlog = before = _backlog_after(accounts, context.backlog)
    mornings = (day for day in Mornings([outlook]) if day.number in numbers)
    entries = {
        each.day.number: each
        for each in day_by_day(mornings, {}, CampaignState(before), policy.decide)
    }

    jobs = {each: OpenJob.of(each.job) for each in sorted(accounts, key=lambda a: a.job.turbine)}
    period = Period.of(part.year, covered, dates, policy.start)
    book = campaign_logbook(
        [period], [outlook], list(jobs.values()), before, list(entries.values())
    )
    ledger = Ledger(book, fleet, forecast.members[0], partial(_loss_if_workable, outlook))
    p_success = [
        outlook.crewings[each.berth].p_success[day, each.jobs[0]]
        for day, entry in entries.items()
        for each in entry.sailed
    ]

    rows, raised, p_finish = [], [], 1.0
    for date, day, row in zip(covered, numbers, day_columns(ledger, p_success), strict=True):
        row |= {"date": date, "reason": "The day is outside the maintenance season."}
        if entry := entries.get(day):
            is_taken = day in busy and not (entry.sailed or backlog.is_done)
            row["reason"] = ALREADY_LOGGED if is_taken else entry.decision.reason
            row["p_workable"] = outlook.share_reachable(day)
            row["wind_speed_10m"] = season.wind_speed_10m[day]
            is_wanted = season.is_open[day] and day >= policy.start and not backlog.is_done
            if is_wanted and not season.has_data[day]:
                raised.append(alerts.no_forecast_alert(date, fleet))
            backlog = entry.state.backlog
        # A day that the forecast does not cover is still to be had.
        is_known = entry is None or season.has_data[day:].any()
        last_known = np.flatnonzero(season.has_data).max(initial=numbers[0] - 1)
        evening = int(np.clip(day if is_known else last_known, policy.start - 1, len(dates) - 1))
        chance = policy.go.chance_of_finishing(evening, backlog)
        if entry and entry.sailed and day == numbers[0]:
            if_lost = policy.go.chance_of_finishing(evening, before)
            chance = allowing_for_lost_day(p_workable[0], chance, if_lost)
        p_finish = (
            min(chance, p_finish) if forecast.is_widened or len(forecast.members) > 1 else chance
        )
        rows.append(row | {"shifts_left": int(backlog.total_left[0]), "p_finish": p_finish})

    allowed = [entry.day for day, entry in entries.items() if day >= policy.start]
    days_in_reach = sum(bool(day.capacity[0]) for day in allowed)
    why_waiting = why_no_visit(len(allowed), days_in_reach, fleet.strategy.go)
    outcomes = {
        account: JobOutcome(hours, hours, why_not_visited=why_waiting)
        for account in jobs
        for hours in [before.hours_left[0, account.job.turbine]]
    }
    book_visits({account.job: outcome for account, outcome in outcomes.items()}, ledger)
    planned = (PlannedJob(job, outcomes[account], job.due) for account, job in jobs.items())
    is_unplanned = (
        season.is_open & ~season.has_data & (dates >= max(covered[0], dates[policy.start]))
    )
    chance_asked = fleet.strategy.finish_probability
    raised += due_alerts(
        (each for each in planned if before.unfinished[0, each.before.job.turbine]),
        partial(_days_needed, backlog, numbers[0], is_unplanned, fleet.capacity),
        farm.names,
        period.begins,
        day_number(covered[-1]),
        chance_asked,
    )
    raised += alerts.seat_alerts(fleet, book.trips)
    shifts_left = int(backlog.total_left[0])
    raised += alerts.behind_alerts(season.year, p_finish, chance_asked, shifts_left)
    progress = Progress(
        season.year,
        before.shifts_required,
        int(before.total_left[0]),
        shifts_left,
        p_finish,
        str(dates[policy.start]),
    )
    return SeasonPlan(rows, raised, progress, ledger, outcomes)


def _backlog_after(accounts: list[Account], whole: Backlog) -> Backlog:
    """The backlog left when the logged work is taken from the season's `whole` backlog."""
    done = np.zeros(len(whole.jobs))
    for account in accounts:
        done[account.job.turbine] = account.job.hours if account.is_closed else account.hours_logged
    return whole.after(done)


def _without(busy: dict[int, Busy], outlook: Outlook) -> Outlook:
    """The outlook with each vessel made unavailable on the days that the log has it at work."""
    can_sail, is_open = outlook.season.can_sail.copy(), outlook.season.is_open.copy()
    for day, (berths, _) in busy.items():
        can_sail[list(berths), day] = False
        is_open[day] &= len(berths) < len(can_sail)
    season = replace(outlook.season, can_sail=can_sail, is_open=is_open)
    return Outlook(outlook.fleet, season, outlook.members)


def _days_needed(
    left: Backlog, first_day: int, is_unplanned: Bools, per_day: int, job: Job
) -> DaysNeeded:
    """The working days that a job still needs after the plan, and the days left until it is due.

    `left` is the backlog after the plan, and `first_day` is the plan's first day of the season.
    """
    due_day, shifts = left.due_day[job.turbine], left.shifts_left[0]
    due_by_then = shifts[(left.due_day >= first_day) & (left.due_day <= due_day)].sum()
    available = is_unplanned[: due_day + 1].sum()
    return DaysNeeded(int(shifts[job.turbine]), int(-(-due_by_then // per_day)), int(available))


def _loss_if_workable(outlook: Outlook, spans: Standstill) -> Loss:
    """Each span's loss, as a mean over the members in which its day can be worked."""
    seasons, members = zip(*outlook.members, strict=True)
    first_shift_h = members[0].weather.hours_until(outlook.season.dates[:1])
    day = ((spans.start_h - first_shift_h - outlook.fleet.campaign.shift_start_h) / 24 + 1e-9) // 1
    return mean_loss(members, spans, lambda at: 1.0 * seasons[at].is_reachable[day.astype(int)])
