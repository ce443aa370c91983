"""The times at which a shift is worth planning again, even if nothing unexpected happens."""

from collections.abc import Iterator

from wakeplan.model.voyage import NO_SHIFT, Stay, Voyage
from wakeplan.planner.situation import Situation
from wakeplan.planner.vessel_start import trips_left


def review_times(situation: Situation, planned: list[Voyage]) -> Iterator[int]:
    """The minutes at which to plan again: a vessel has a trip to spare, or other work can begin."""
    logistics, today, past = situation.logistics, situation.today, situation.state.past
    new_courses = {each.key for each in planned}
    others = [each for each in situation.voyages if each.key not in new_courses]
    for voyage in (each for each in (*planned, *others) if each.berth in today.windows):
        is_of_shift = voyage.key == (today.day, today.shift, voyage.berth)
        left = trips_left(logistics, past, today.day, today.shift, voyage.berth)
        trips_after_it = left - 1 if is_of_shift else left
        if trips_after_it > 0 and voyage.shift != NO_SHIFT:
            yield voyage.over_at
    stays = [stay for voyage in (*planned, *others) for stay in voyage.stays]
    if not stays:
        return
    jobs = situation.state.jobs
    awaited = {each.job.after for each in (*jobs.oldest_faults(), *jobs.routine.values())}
    for stay in stays:
        if _lets_work_begin(stay, awaited, today.closes):
            yield stay.pick_up
    for order in situation.jobs.oldest_faults() if situation.teams_on else ():
        is_served = any(order.job is each.job for voyage in planned for each, _ in voyage.work)
        if order.opens < today.closes and not is_served:
            yield from (each.pick_up for each in stays if each.turbine == order.job.turbine)


def _lets_work_begin(stay: Stay, awaited: set[str | None], shift_closes: int) -> bool:
    """Whether the stay lets other work begin.

    It does if it finishes an order that another waits for, or a diagnosis whose part arrives in
    this shift.
    """
    return any(
        stay.pick_up + order.job.lead_minutes < shift_closes
        if order.awaits_diagnosis
        else order.job.name in awaited
        for order, minutes in stay.work
        if minutes >= order.step_minutes or order.most_teams > 1
    )
