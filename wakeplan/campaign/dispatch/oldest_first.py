"""The policy of `dispatch`: one job a day, the oldest that is worth a trip (Kontos 2025)."""

import math
from dataclasses import dataclass
from math import nan

import numpy as np

from wakeplan.access.risk import chance_enough_fit
from wakeplan.access.trip import Trip
from wakeplan.campaign.crewing import CrewRule
from wakeplan.campaign.day_loop import CampaignState, Decision
from wakeplan.campaign.dispatch.conditions import TaskDay
from wakeplan.campaign.vessel_day import VesselDay
from wakeplan.ledger.cost_loss import cost_loss_ratio, expected_cost, loss_if_failed
from wakeplan.ledger.rates import fixed_trip_cost
from wakeplan.model.job import Job

#: Only this many of the oldest open jobs get a row in the decisions on a day when they wait.
WAITS_LISTED = 20


@dataclass(frozen=True)
class Assessment:
    """Whether one job gets a trip on one day, with the chances and costs behind that.

    If the job waits, the figures are those of the crew that came closest to passing.
    """

    job: Job
    reason: str
    #: The size of the crew that sails; 0 if the job waits.
    technicians: int = 0
    p_transfer: float = nan
    p_seasick: float = nan
    p_success: float = nan
    cost_loss_ratio: float = nan
    cost: float = nan
    loss_if_failed: float = nan
    expected_cost: float = nan


@dataclass(frozen=True, eq=False)
class TaskDecision(Decision):
    assessments: list[Assessment]


@dataclass(frozen=True)
class OldestFirst:
    trip: Trip
    departure_h: float
    crew_rule: CrewRule

    def decide(self, day: TaskDay, state: CampaignState) -> TaskDecision:
        jobs, hours_left = state.backlog.jobs, state.backlog.hours_left[0]
        queue = np.flatnonzero(state.backlog.unfinished[0])
        head, rest = queue[:WAITS_LISTED].tolist(), queue[WAITS_LISTED:]
        if state.back_in_port_h > 24 * day.number + self.departure_h + 1e-9 or not day.is_open:
            why = "The vessel is still at sea." if day.is_open else day.closure()
            return TaskDecision((), why, [Assessment(jobs[at], why) for at in head])
        if len(rest):
            lengths = [hours for hours in np.unique(hours_left[rest]).tolist() if day.allows(hours)]
            rest = rest[np.isin(hours_left[rest], lengths)]

        listed: list[Assessment] = []
        #: The lowest spares cost refused so far, for each job length. Costlier spares would fail
        #: too.
        least_refused_spares: dict[float, float] = {}
        for place, at in enumerate([*head, *rest.tolist()]):
            job, is_listed = jobs[at], place < WAITS_LISTED
            limit = least_refused_spares.get(job.hours, math.inf)
            if not (is_listed or job.is_down or job.spares_cost < limit):
                continue
            assessment = self._assess(job, day)
            if assessment.technicians:
                trip = self._vessel_day(at, assessment, len(jobs))
                return TaskDecision((trip,), assessment.reason, [*listed, assessment])
            listed += [assessment] * is_listed
            least_refused_spares[job.hours] = min(job.spares_cost, limit)
        return TaskDecision((), listed[0].reason if listed else "No job is open.", listed)

    def _assess(self, job: Job, day: TaskDay) -> Assessment:
        if obstacle := day.obstacle(job):
            return Assessment(job, obstacle)
        team, seats = job.technicians, self.trip.crew.most_aboard(self.trip.vessel)
        p_transfer, p_seasick = day.chances(job)
        p_success = p_transfer * chance_enough_fit(seats, np.array(p_seasick))[:, team]
        sailing = fixed_trip_cost(self.trip, np.arange(seats + 1), job.hours)
        cost = sailing + job.spares_cost
        loss = loss_if_failed(sailing, job.spares_cost, day.cost_of_failing(job))
        ratio = cost_loss_ratio(cost, loss)

        sent = int(self.crew_rule(p_success, ratio, team))
        shown = sent or team + int((p_success - ratio)[team:].argmax())
        odds = f"a chance of success of {p_success[shown]:.0%}"
        against = f"cost-loss ratio of {ratio[shown]:.0%}"
        if not sent:
            reason = (
                f"No crew of up to {seats} passes the cost-loss rule: the best has {odds}, which "
                f"is not above its {against}."
            )
        elif p_success[sent] <= ratio[sent]:
            reason = (
                f"The weather is inside the vessel's limits, so the fixed crew of {sent} sails, "
                f"with {odds}."
            )
        else:
            fewer = f"; {sent - 1} would have {p_success[sent - 1]:.0%}" if sent > team else ""
            reason = f"A crew of {sent} has {odds}, above the {against}{fewer}."
        figures = (p_success, ratio, cost, loss, expected_cost(p_success, cost, loss))
        return Assessment(
            job, reason, sent, p_transfer, p_seasick, *(each[shown] for each in figures)
        )

    def _vessel_day(self, at: int, assessment: Assessment, jobs: int) -> VesselDay:
        hours, crew = np.zeros((1, jobs)), np.array([assessment.technicians])
        hours[0, at] = assessment.job.hours
        returns_h = self.departure_h + 2 * self.trip.transit_hours + assessment.job.hours
        return VesselDay(0, self.departure_h, returns_h, crew, hours, np.ones(1, int))
