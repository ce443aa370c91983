"""Working off a task list, and what its stopped turbines lose meanwhile."""

from collections import defaultdict
from typing import NamedTuple

from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.crewing import CrewRule
from wakeplan.campaign.day_loop import CampaignState, day_by_day
from wakeplan.campaign.dispatch.conditions import Conditions
from wakeplan.campaign.dispatch.oldest_first import Assessment, OldestFirst
from wakeplan.model.job import Job


class Assessed(NamedTuple):
    day: int
    assessment: Assessment


def work_off(jobs: list[Job], conditions: Conditions, crew_rule: CrewRule) -> list[Assessed]:
    """Assess the jobs day by day. Nothing is random: each trip counts as finishing its job."""
    arrivals = defaultdict(list)
    for job in jobs:
        arrivals[conditions.first_day(job)].append(job)
    policy = OldestFirst(conditions.trip, conditions.departure_h, crew_rule)
    state = CampaignState(Backlog.empty(conditions.weather.first_day, shift_hours=24))
    assessed = []
    for entry in day_by_day(conditions.mornings(min(arrivals)), arrivals, state, policy.decide):
        assessed += [Assessed(entry.day.number, each) for each in entry.decision.assessments]
        if entry.state.backlog.is_done and len(entry.state.backlog.jobs) == len(jobs):
            break
    return assessed


def standstill_loss(
    jobs: list[Job], trips: list[Assessed], conditions: Conditions
) -> tuple[float, float]:
    """The MWh and the revenue that stopped turbines are expected to lose.

    A turbine stands still until its job ends. If the trip fails, which is weighted by its chance,
    the turbine stands still until the repeat trip's work ends.
    """
    trip_for, stops = {trip.assessment.job: trip for trip in trips}, []
    for job in (each for each in jobs if each.is_down):
        end_h = len(conditions.weather)
        if trip := trip_for.get(job):
            end_h, p_failure = conditions.work_ends(job, trip.day), 1 - trip.assessment.p_success
            stops.append((job.turbine, end_h, conditions.repeat_ends(job, trip.day), p_failure))
        stops.append((job.turbine, 24 * conditions.first_day(job), end_h, 1.0))
    return conditions.loss_of(stops) if stops else (0.0, 0.0)
