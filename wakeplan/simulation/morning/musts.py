"""Choosing the job that meets each `must` pin, and the alerts on pins that are not met."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from wakeplan.ledger.alerts.alert import Alert
from wakeplan.model.minutes import DAY, minute_in_words
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import Pin
from wakeplan.model.voyage import Voyage
from wakeplan.notes import mention
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.reasons import hindrance
from wakeplan.planner.shift_access import ShiftAccess
from wakeplan.work.booking import LoggedWork

#: A `must` pin on a turbine prefers the turbine's fault only if the pin starts within this many
#: minutes of the plan's start.
SOON = 12 * 60


def with_jobs(
    pins: Iterable[Pin],
    orders: Sequence[OpenJob],
    done: Sequence[LoggedWork],
    begins: int,
    logistics: Logistics,
) -> Iterator[Pin]:
    """Yield the pins that hold after minute `begins`, giving each `must` pin an open job if any.

    A `must` pin that the logged work `done` has already met is left out.
    """
    for pin in pins:
        if pin.end <= begins:
            mention(f'The pin "{pin.kind}" on {pin.subject} ends before the plan begins.')
        elif pin.kind != "must":
            yield pin._replace(start=max(pin.start, begins))
        elif not any(_is_met_by(pin, work, begins) for work in done):
            own = [each for each in orders if each.minutes_left and pin.is_about(each.job)]
            own.sort(key=lambda each: _preference(pin, each, begins, logistics))
            first_on_turbine = {each.job.turbine: each.job for each in reversed(own)}
            yield from [pin._replace(job=job) for job in first_on_turbine.values()] or [pin]


def _preference(pin: Pin, order: OpenJob, begins: int, logistics: Logistics) -> tuple[int, ...]:
    """A sort key for the jobs that could meet a `must` pin; the lowest is chosen.

    The chosen job is held back until the pin's times, so a pin that starts later avoids faults.
    """
    job, is_soon = order.job, pin.start <= begins + SOON
    may_be_blocked = order.opens >= pin.end or bool(logistics.missing_resource(job) or job.after)
    return may_be_blocked, job.is_fault != is_soon, order.deadline, order.opens


def _is_met_by(pin: Pin, work: LoggedWork, begins: int) -> bool:
    """Whether logged work meets a `must` pin.

    Work with no times may have been done at any time of its day, until the plan `begins`.
    """
    start, end = DAY * work.day + 0.0, min(DAY * (work.day + 1), begins) + 0.0
    if not np.isnan(work.end_h):
        start, end = start + 60 * (work.end_h - work.hours), start + 60 * work.end_h
    is_its = work.name == pin.subject if pin.turbine is None else work.turbine == pin.turbine
    return is_its and work.hours > 0 and pin.overlaps(start, end)


def unmet_alert(
    pin: Pin, order: OpenJob | None, accesses: Sequence[ShiftAccess], logistics: Logistics
) -> Alert:
    """The alert that a `must` pin is not met, with the reason.

    `order` is the pin's job, and `accesses` says which jobs each shift of the plan could serve.
    """
    start, end = minute_in_words(pin.start), minute_in_words(pin.end)
    shifts = [
        a
        for a in accesses
        if max(a.today.opens, a.situation.now, pin.start) < min(a.today.closes, pin.end)
    ]
    return Alert(
        "pin-not-met",
        pin.subject,
        f"{pin.subject} is pinned to be visited from {start} to {end}, but the plan has no such "
        f"visit. {_why_not_met(order, shifts, logistics)} The rest is planned without this pin.",
    )


def overtaken_alerts(
    pins: Sequence[Pin], voyages: Sequence[Voyage], logistics: Logistics
) -> Iterator[Alert]:
    """An alert for each pin that came too late to hold for a trip that was already at sea."""
    for pin, voyage in product(pins, voyages):
        is_aboard = voyage.berth in pin.berths or (
            pin.kind == "away" and pin.subject in voyage.people
        )
        ends = [each.pick_up for each in voyage.stays if pin.kind == "not" and pin.falls_in(each)]
        ends += [voyage.returns] * (is_aboard and pin.overlaps(voyage.departs, voyage.returns))
        if ends:
            yield Alert(
                "pin-not-met",
                pin.subject,
                f'The pin "{pin.kind}" on {pin.subject} holds only from '
                f"{minute_in_words(max(ends))}, since "
                f"{logistics.strategy.vessel[voyage.berth]} was already at sea.",
            )


def _why_not_met(order: OpenJob | None, shifts: Sequence[ShiftAccess], logistics: Logistics) -> str:
    if order is None:
        return "The pin's subject has no open work: add an order for it."
    job, label = order.job, order.job.label(logistics.places.names)
    if job.is_on_hold:
        return f"{label} is on hold."
    if cause := logistics.missing_resource(job):
        return f"{label} can never be served: {cause}."
    if not shifts:
        return "No shift of the plan's days falls within those times."
    if all(not any(each.today.windows.values()) for each in shifts):
        return " ".join(dict.fromkeys(each.today.obstacle() for each in shifts[:3]))
    if cause := next(filter(None, (hindrance(each, order) for each in shifts)), ""):
        return f"{label} {cause}."
    if order.opens >= shifts[-1].today.closes:
        return f"{label} can't start before {minute_in_words(order.opens)}."
    if not any(each.boats_for(order) for each in shifts):
        obstacles = dict.fromkeys(each.today.obstacle() for each in shifts[:3])
        cause = (
            f"No vessel that is free can serve {label} then, because of the pins, the calendar, "
            "the time available or the wind at the hub."
        )
        return " ".join(filter(None, [cause, *obstacles]))
    return "No team can land within those times, or other pins take the teams."
