"""Alerts on stopped turbines, and on orders that the order list and the log leave in doubt."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.ledger.alerts.alert import Alert
from wakeplan.ledger.jobs_table import JobOutcome, why_closed
from wakeplan.model.minutes import DAY
from wakeplan.names import known_name
from wakeplan.notes import some_of
from wakeplan.site.calendar import date_in_words
from wakeplan.site.farm import Places
from wakeplan.work.accounts import Account
from wakeplan.work.booking import LogBooking, LoggedWork
from wakeplan.work.listed_orders import ClosedOrder


def stopped_alerts(
    jobs: pd.DataFrame, outcomes: Mapping[Account, JobOutcome], farm: Places, covered: Dates
) -> Iterator[Alert]:
    """An alert for each stopped or derated turbine. It recovers when all its jobs are done."""
    unsure = {(farm.names[a.job.turbine], a.job.name) for a in outcomes if a.is_length_unknown}
    restarts = defaultdict[str, int](int)
    for account, outcome in outcomes.items():
        if outcome.power_left < 1:
            name = farm.names[account.job.turbine]
            restarts[name] = max(restarts[name], outcome.last_work_ends - 1)
    for turbine, rows in jobs[jobs["power_left"] < 1].groupby("turbine", sort=False):
        is_later = rows["since"] >= covered[-1] + 1
        now, later = rows[~is_later], rows[is_later]
        is_sure = not any((turbine, name) in unsure for name in now["work"])
        sentences = (
            [_stop_in_words(turbine, now), _outlook_of(now, is_sure, restarts[turbine])]
            if len(now)
            else []
        )
        if len(later):
            first = later.loc[later["since"].idxmin()]
            sentences.append(
                f"{turbine} is listed as {_state(first.power_left)} ({first.work}) from "
                f"{date_in_words(first.since)}, which is after the forecast ends. If that has "
                "already happened, correct the date in the order list."
            )
        yield Alert("stopped", turbine, " ".join(sentences))


def _state(power_left: float | None) -> str:
    return f"held to {power_left:.0%} of its power" if power_left else "stopped"


def _stop_in_words(turbine: str, jobs: pd.DataFrame) -> str:
    least = jobs["power_left"].min()
    stop = f"{turbine} is {_state(least)} ({', '.join(dict.fromkeys(jobs['work']))})"
    if pd.isna(since := jobs["since"][jobs["power_left"] == least].min()):
        return f"{stop}."
    lost_mwh = jobs["lost_so_far_mwh"].sum()
    earlier = (
        f", counted from {date_in_words(jobs['since'].min())}"
        if jobs["since"].min() < since
        else ""
    )
    return f"{stop} since {date_in_words(since)} and has lost about {lost_mwh:,.0f} MWh{earlier}."


def _outlook_of(jobs: pd.DataFrame, is_sure: bool, restarts: int) -> str:
    """Sentences on when the turbine runs again, and what it loses until then.

    `restarts` is the minute in which its last work ends. `is_sure` is false if the length of a job
    is not known.
    """
    loss = f"loses {jobs['lost_to_come_mwh'].sum():,.0f} MWh more until then"
    left = jobs[jobs["finished_on"].isna()]
    if left.empty:
        day = date_in_words(np.datetime64(restarts // DAY, "D"))
        if is_sure:
            return f"In this plan it is mended on {day}, and {loss}."
        return (
            f"A team makes a short visit on {day}, and the turbine {loss}. It loses more still if "
            "that visit does not finish the repair."
        )
    reasons = " ".join(f"{job.work}: {job.reason}" for job in left[:3].itertuples())
    state = _state(left["power_left"].min())
    return f"It is still {state} when the forecast ends, and {loss}. {reasons}"


def state_alerts(outcomes: Mapping[Account, JobOutcome], farm: Places) -> Iterator[Alert]:
    """Alerts on orders that overran, are finished but listed open, or have an unknown status."""
    unknown: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for account, outcome in outcomes.items():
        if not (listed := account.listed):
            continue
        job, status, turbine = account.job, listed.status, farm.names[account.job.turbine]
        subject = job.label(farm.names)
        if not status.is_known:
            unknown[status.written, job.is_on_hold].append(subject)
        if account.has_overrun:
            yield Alert("overran", turbine, _overrun_in_words(subject, account, outcome))
        claims = [f'gives it the status "{status.written}"'] if status.state else []
        if job.power_left is not None and job.power_left < 1:
            claims.append(f"says that {turbine} is {_state(job.power_left)}")
        if account.is_closed and claims:
            yield Alert(
                "log-disagrees",
                turbine,
                f"{subject} is treated as finished, so it gets no team. {why_closed(account)} "
                f"However, the order list still {' and '.join(claims)}. If the work is finished, "
                f"close the order in the list. If it is not, {_remedy_if_open(account)}.",
            )
    for (written, is_on_hold), orders in unknown.items():
        yield Alert(
            "unknown-status",
            written,
            f'The status "{written}" is not understood, and is taken as '
            f"{'on hold' if is_on_hold else 'open'} for {some_of(orders)}. Say what "
            "it means in orders.statuses: open, on-hold or closed.",
        )


def _remedy_if_open(account: Account) -> str:
    """What the user should do if an order that is treated as finished is really still open."""
    if account.listed and account.listed.remaining_hours == 0 and account.marked_done is None:
        return "correct its remaining_hours"
    if not account.is_last_work_planned:
        return "correct the log"
    is_remote = account.listed is not None and account.listed.remote_share == 1
    return "set its remote_share to 0" if is_remote else "enter its remaining_hours"


def _overrun_in_words(subject: str, account: Account, outcome: JobOutcome) -> str:
    overrun = (
        f"{subject} is still open, with {account.hours_logged:.3g} hours logged against an "
        f"estimate of {account.job.hours:g}."
    )
    if not account.is_length_unknown:
        return f"{overrun} The plan uses its remaining_hours of {outcome.hours_left_before:.3g}."
    is_given = account.listed is not None and account.listed.remaining_hours is not None
    cause = "Its remaining_hours are 0" if is_given else "Nothing says how much work is left"
    return (
        f"{overrun} {cause}, so the plan gives it the shortest visit, of "
        f"{outcome.hours_left_before:.3g} h. Enter the remaining_hours that it needs, or close it."
    )


def misplaced_work_alerts(booking: LogBooking, closed: Sequence[ClosedOrder]) -> Iterator[Alert]:
    """Alerts on logged work that counts for no job, but may belong to an open order."""
    names = booking.farm.names
    for account, work in booking.too_early.items():
        if not account.is_closed:
            yield Alert(
                "log-disagrees",
                names[work.turbine],
                f"The log has work on {date_in_words(np.datetime64(work.day, 'D'))} that would "
                f"finish {account.job.label(names)}, but the order list says that the fault began "
                "later (its since column). That work is not counted. If it did repair this fault, "
                "correct the date in the log or in the order list.",
            )
    orders = [each for each in booking.accounts if each.listed and not each.is_closed]
    by_name: dict[str, list[Account]] = defaultdict(list)
    for account in orders:
        if not known_name(account.job.name, booking.kind_names):
            by_name[account.job.name.casefold()].append(account)
    told, of_closed = set[Account](), {(each.name.casefold(), each.turbine) for each in closed}
    for work in reversed(booking.unmatched):
        if (work.name.casefold(), names[work.turbine]) in of_closed:
            continue
        logged = (
            f'The log has {work.hours:.3g} hours of "{work.name}" on {names[work.turbine]} on '
            f"{date_in_words(np.datetime64(work.day, 'D'))}"
        )
        for account in by_name.get(work.name.casefold(), [])[:1]:
            if account not in told:
                told.add(account)
                own = names[account.job.turbine]
                yield Alert(
                    "log-disagrees",
                    own,
                    f"{logged}, but the order list has that order on {own}, so those hours are "
                    "not counted. Correct the turbine in the log or in the order list.",
                )
        for account in booking.on_turbine[work.turbine]:
            if account not in told and _is_same_kind_of_fault(work, account, booking):
                told.add(account)
                yield Alert(
                    "log-disagrees",
                    names[work.turbine],
                    f"{logged}, and order {account.job.name} for that kind of work is still open. "
                    f"If those hours were for that order, write {account.job.name} in the log's "
                    "work column.",
                )


def _is_same_kind_of_fault(work: LoggedWork, account: Account, booking: LogBooking) -> bool:
    """Whether logged work names the open order's kind of work, and ended after it was raised."""
    kind, raised = account.listed and account.listed.kind, account.job.raised_at
    if not kind or raised is None or account.is_closed:
        return False
    return known_name(work.name, [kind.name]) is not None and booking.ends_after(work, raised)
