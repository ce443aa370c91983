"""The sentences in which a plan says why each vessel sails or stays, and why a job waits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from wakeplan.model.minutes import DAY, minute_in_words
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.people import skills_in_words
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Voyage
from wakeplan.notes import counted
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.people_on_hand import ShiftPeople
from wakeplan.planner.shift_access import ShiftAccess
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.situation import Situation

if TYPE_CHECKING:  # Numba is slow to import
    from wakeplan.planner.alternatives import Alternatives

#: A shift's reason stops listing the faults that wait once it has this many sentences.
MOST_REASONS = 6
#: The most jobs whose cost of waiting a shift's reason gives. jobs.csv has the cost for every job.
MOST_JOBS_EXPLAINED = 2


def access_in(logistics: Logistics, state: SiteState, today: ShiftForecast) -> ShiftAccess:
    """Find the jobs that the shift can serve from `state.time` on.

    Only the technicians who can stay out all shift are counted.
    """
    situation = Situation(logistics, state, today)
    people = ShiftPeople(situation)
    return ShiftAccess(situation, people.choices()[0], people.most_on_duty)


def shift_reasons(
    planner: DayPlanner,
    access: ShiftAccess,
    voyages: Sequence[Voyage],
    notes: Sequence[str],
    alternatives: "Alternatives | None",
) -> list[str]:
    """The sentences that explain a shift's voyages.

    `access` is what the shift could serve when it began, and `notes` are the reasons that its plans
    gave. `alternatives` is given only for a least-cost plan.
    """
    today, situation = access.today, access.situation
    if not (any(today.windows.values()) or voyages):
        return [today.obstacle()]
    open_jobs = situation.state.jobs
    work = (
        order.job
        for v in voyages
        for s in v.stays
        if s.pick_up > situation.now
        for order, _ in s.work
    )
    served = list(dict.fromkeys(work))
    faults, waiting = sum(job.is_fault for job in served), sum(map(len, open_jobs.faults.values()))
    parts, places = [], planner.logistics.places.names
    if waiting:
        sent = "every open fault" if faults >= waiting else f"{faults} of {waiting} open faults"
        parts.append(f"Teams go to {sent}." if faults else "No open fault gets a team.")
    if len(served) > faults:
        jobs = counted(len(served) - faults, "other job" if waiting else "job")
        parts.append(f"Teams work on {jobs}." if alternatives else f"Spare teams work on {jobs}.")
    else:
        parts.append(_why_no_routine(planner, access, alternatives))
    if alternatives:
        firsts = [job for job in served if alternatives.plan.next_day(job) == today.day]
        firsts.sort(key=lambda job: job.is_routine)
        parts += (
            f"{job.label(places)} goes ahead because {alternatives.why_on_its_day(job)}."
            for job in firsts[:MOST_JOBS_EXPLAINED]
        )
    for order in open_jobs.oldest_faults():
        if order.job not in served and len(parts) < MOST_REASONS:
            parts.append(f"{order.job.label(places)} {_why_waiting(access, order, alternatives)}.")
    names = planner.logistics.strategy.vessel
    pinned = (p for p in situation.pins if p.overlaps(today.opens, today.closes))
    parts += (f"A pin keeps {names[at]} from sailing." for pin in pinned for at in pin.berths)
    return list(filter(None, dict.fromkeys([*parts, *notes, today.obstacle()])))


def _why_no_routine(
    planner: DayPlanner, access: ShiftAccess, alternatives: "Alternatives | None"
) -> str:
    today, open_jobs = access.today, access.situation.jobs
    if not open_jobs.routine:
        return "No routine work is left."
    if not today.is_working_day:
        return "It is a day off or a blackout date, so teams go out only for faults."
    if (orders := planner.routine(access)) and alternatives:
        job, cause = alternatives.why_waiting([each.job for each in orders], [today.day])
        others = f" (along with {counted(len(orders) - 1, 'other job')})" * (len(orders) > 1)
        return f"{job.label(planner.logistics.places.names)} waits{others}: {cause}."
    if orders:
        return planner.rule.why_not(today, open_jobs, orders)
    if not planner.first_day <= today.day <= planner.last_day:
        return "The day is outside the season for routine work."
    if not planner.is_in_campaign(today):
        first = planner.context.dates[planner.start].item()
        return f"Routine work starts on {first.day} {first:%B}."
    people = "people, " if planner.logistics.roster else ""
    return f"No routine job can be done with this shift's vessels, {people}wind and working hours."


def _why_waiting(access: ShiftAccess, order: OpenJob, alternatives: "Alternatives | None") -> str:
    job = order.job
    if job.is_on_hold:
        return "is on hold"
    if cause := hindrance(access, order):
        return cause
    if order.opens >= max(access.today.closes, access.today.midnight + DAY):
        return f"can't start before {np.datetime64(order.opens // DAY, 'D')}"
    if access.boats_for(order):
        return (
            f"waits: {alternatives.why_waiting([job], [access.today.day])[1]}"
            if alternatives
            else "waits for a free team"
        )
    if (wind := np.fmax.reduce(access.today.hub_wind)) >= job.max_hub_wind:
        return (
            f"needs a hub-height wind under {job.max_hub_wind:g} m/s, "
            f"but the wind reaches {wind:.1f} m/s"
        )
    return "waits because no vessel and team have enough time for it in this shift"


def hindrance(access: ShiftAccess, order: OpenJob) -> str:
    """Why a job can't be done in this shift, such as a missing part, a pin or no team; else "".

    The words follow the job's name, as in "waits for its part".
    """
    job, today, logistics = order.job, access.today, access.logistics
    if access.awaits_other_order(job):
        return f"waits for {job.after} to be finished"
    if job.lead_minutes and order.opens >= today.closes:
        return f"waits for its part until {minute_in_words(order.opens)}"
    if access.boats_for(order) or order.opens >= today.closes:
        return ""
    shift = today.opens - today.midnight, today.closes - today.midnight
    if any(start < shift[1] and shift[0] < end for start, end in access.pinned_times(job)):
        return "is held back by a pin"
    able = sum(1 << at for at in logistics.resources_for(job).berths if access.spells.get(at))
    if logistics.roster and not access.boats_with_team(job.technicians, job.skills) & (able or -1):
        skills = f" with {skills_in_words(job.skills)}" * bool(job.skills)
        return (
            f"waits for a team of {job.technicians}{skills}, "
            f"which the technicians on duty can't form"
            if access.spells
            else ""
        )
    if not able:
        return ""
    limits = ["in one visit"] * (not job.may_split) + ["in daylight"] * job.needs_daylight
    hours = f"{order.step_minutes / 60:.3g} hours" if not job.may_split else "a visit"
    return (
        f"needs {hours} {' and '.join(limits)}, but no weather window leaves enough time for that"
        if limits
        else ""
    )
