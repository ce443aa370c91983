"""Turning what the order list and the log say of each job into the open job for a planner."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, day_number, minute_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob
from wakeplan.notes import assume, some_of, warn
from wakeplan.planner.logistics import Logistics
from wakeplan.work.accounts import BEFORE_ANY_PLAN, Account


def orders_to_plan(
    accounts: Sequence[Account], logistics: Logistics, first_minute: int
) -> dict[Account, OpenJob]:
    """The open job to plan for each account. `first_minute` is the minute that the plan begins."""
    for account in accounts:
        cleared_at = account.listed.cleared_at if account.listed else None
        if cleared_at is not None and minute_number(cleared_at) <= first_minute:
            account.book(day_number(cleared_at), 0, True, math.nan)
            account.is_last_work_planned = True
    orders = {each: _order_to_plan(each, logistics, first_minute) for each in accounts}
    cleared = {
        o.job.name: o.job.cleared_at for o in orders.values() if o.job.cleared_at is not None
    }
    for account, order in orders.items():
        if order.job.after in cleared:
            opens = max(order.opens, minute_number(cleared[order.job.after]))
            orders[account] = order._replace(opens=opens)
    names, open_ones = (
        logistics.places.names,
        [each for each in accounts if each.listed and not each.is_closed],
    )
    if undated := [a.job.label(names) for a in open_ones if _is_lead_undated(a.job)]:
        warn(
            f"Nothing says when the part was ordered for {some_of(undated)}, so its lead_days "
            "count from the start of this plan, and again from each later plan. Give the order a "
            "time in the column since or not_before"
        )
    if unsure := [
        a.job.label(names) for a in open_ones if a.listed and 0 < a.listed.remote_share < 1
    ]:
        assume(
            f"A visit is planned for {some_of(unsure)}, though some such faults are cleared from "
            "shore. Set remote_share to 1 on any order that will be cleared from shore."
        )
    return orders


def _order_to_plan(account: Account, logistics: Logistics, first_minute: int) -> OpenJob:
    job, minutes = account.job, 0 if account.is_closed else account.minutes_left
    opens = OpenJob.of(job).opens if job.lead_minutes else LONG_AGO
    if account.diagnosed_at is not None:
        opens = max(opens, account.diagnosed_at + job.lead_minutes)
    elif _is_lead_undated(job):
        opens = max(opens, first_minute + job.lead_minutes)
    if listed := account.listed:
        if account.is_length_unknown:  # the shortest visit, to see what the job needs
            berths = logistics.resources_for(job).berths or logistics.berths
            minutes = max(logistics.least_stays[berth] for berth in berths)
        job = replace(
            job,
            hours=job.hours if minutes <= whole_minutes(job.hours) else minutes / 60,
            since=_stopped_since(job, first_minute),
            due=_last_day_in_time(job, minutes, logistics),
        )
        if listed.remote_share == 1 and job.is_fault and minutes and not job.is_on_hold:
            begins = max(OpenJob.of(job).opens, first_minute)
            from_now = np.datetime64(begins + round(60 * listed.remote_hours), "m")
            cleared_at = from_now if listed.cleared_at is None else listed.cleared_at
            job = replace(job, cleared_at=cleared_at, spares_cost=0)
    order = OpenJob.of(job)
    return order._replace(
        minutes_left=minutes, opens=max(order.opens, opens), started=account.started
    )


def _is_lead_undated(job: Job) -> bool:
    return bool(job.lead_minutes) and not job.diagnosis_minutes and job.raised_at is None


def _stopped_since(job: Job, first_minute: int) -> np.datetime64 | None:
    """When a fault began: its `since`, or else its `not_before`.

    A `not_before` on a later day than the plan's first is only a wait, so that fault counts as
    older than the plan, as does one with neither time. Other jobs keep their `since`.
    """
    if not job.is_fault or job.since is not None:
        return job.since
    if job.not_before is None or day_number(job.not_before) > first_minute // DAY:
        return BEFORE_ANY_PLAN
    return job.not_before


def _last_day_in_time(job: Job, minutes: int, logistics: Logistics) -> np.datetime64 | None:
    """The last day whose visit can end by the order's due time."""
    if job.due_time is None:
        return None
    stay = min(minutes, logistics.longest_stay(job)) + job.setup_minutes
    able = [logistics.vessel_shifts[at] for at in logistics.resources_for(job).vessel_shifts]
    soonest_end = min(
        min(logistics.first_landing(each, job.turbine) + stay, each.closes)
        for each in able or logistics.vessel_shifts
    )
    return np.datetime64((minute_number(job.due_time) - soonest_end) // DAY, "D")
