"""Turning a job and its logged visits into the open job that every plan of a review is given.

A finished job is taken to have needed just its logged hours, so that all plans have the same work.
"""

from dataclasses import replace
from itertools import zip_longest

import numpy as np

from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, minute_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.review.worked_jobs import WorkedJob, is_cleared_from_shore


def job_as_it_was(worked: WorkedJob, first_day: int, logistics: Logistics) -> OpenJob:
    """The job as it stood on the review's `first_day`. Its visits must have their times."""
    first_landing = min((each.times[0] for each in worked.visits if each.times), default=None)
    job, minutes = worked.job, _minutes_needed(worked, min(logistics.least_stays))
    if not job.is_routine:
        job = _with_its_times(worked, first_day, logistics.first_opening)
    job = replace(
        job,
        hours=minutes / 60,
        diagnosis_minutes=job.diagnosis_minutes if job.diagnosis_minutes < minutes else 0,
        lead_minutes=min(job.lead_minutes, _wait_after_diagnosis(worked)),
        is_on_hold=job.is_on_hold and not worked.is_finished,
    )
    if len(worked.visits) > 1 or logistics.missing_resource(job):  # too long for one visit
        job = replace(job, may_split=True)
    before = [each for each in worked.visits if each.work.day < first_day]
    order = OpenJob.of(job)._replace(
        minutes_left=minutes - sum(each.minutes for each in before),
        started=min((each.work.day for each in before if each.minutes), default=None),
    )
    if first_landing is None or job.is_on_hold or job.is_routine:
        return order
    return order._replace(opens=min(order.opens, first_landing))  # any part had come by then


def _minutes_needed(worked: WorkedJob, least_stay: int) -> int:
    """The minutes of work that the job needed. An unfinished job needs at least one more stay."""
    logged, stated = worked.minutes_logged, whole_minutes(worked.job.hours)
    if not logged:
        return stated
    return logged if worked.is_finished else max(stated, logged + least_stay)


def _wait_after_diagnosis(worked: WorkedJob) -> int:
    """The minutes from the diagnosis until the site began the repair, by when the part had come."""
    logged, diagnosis = 0, worked.job.diagnosis_minutes
    for visit, following in zip_longest(worked.visits, worked.visits[1:]) if diagnosis else ():
        if (logged := logged + visit.minutes) >= diagnosis:
            if following and following.times:
                return max(following.times[0] - visit.latest_end, 0)
            return 0 if worked.is_finished else worked.job.lead_minutes
    return worked.job.lead_minutes


def _with_its_times(worked: WorkedJob, first_day: int, first_opening: int) -> Job:
    """A fault or an order, with the times at which it arose, opened to work and was reset, if so.

    A job with no time of its own is taken to have arisen when the first shift opened on the day of
    its first visit, so that the planner gets no head start.
    """
    job, first = worked.job, next(iter(worked.visits), None)
    day_opened = DAY * (first.work.day if first else first_day) + first_opening
    landed = first.times[0] if first and first.times else None

    def by_first_visit(stated: np.datetime64 | None) -> np.datetime64:
        minute = day_opened if stated is None else minute_number(stated)
        if landed is not None and landed < minute:  # the team was sent before its stated time
            minute = landed if job.is_fault else min(landed, day_opened)
        return np.datetime64(minute, "m")

    since = by_first_visit(job.raised_at)
    opens = since if job.not_before is None else by_first_visit(job.not_before)
    job = replace(job, since=since, not_before=opens)
    if worked.listed and is_cleared_from_shore(worked):
        reset = np.timedelta64(round(60 * worked.listed.remote_hours), "m")
        return replace(job, cleared_at=since + reset, spares_cost=0)
    return job
