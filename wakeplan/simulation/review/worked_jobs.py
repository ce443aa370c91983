"""The jobs that a site had, each with the visits that its log gives it.

A plan's `work/booking.py` finds only what is left of the jobs that are open now. A review needs
each visit's own job, closed ones too, over any number of seasons.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.model.job import Job
from wakeplan.model.minutes import day_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob
from wakeplan.names import known_name
from wakeplan.notes import assume, counted, some_of, warn
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.review.logged_visits import LoggedVisit
from wakeplan.site.calendar import year_of
from wakeplan.work.kinds import WorkKind, Workload
from wakeplan.work.listed_orders import ListedOrder
from wakeplan.work.order_keys import order_number

#: A log that begins more than so many days into a season can't show what was done before it.
DAYS_TO_MISS = 31


@dataclass(eq=False)
class WorkedJob:
    """A job with its visits: an order, a routine job, or logged work that matches neither."""

    job: Job
    listed: ListedOrder | None = None
    #: The year of a routine job's season.
    season: int | None = None
    visits: list[LoggedVisit] = field(default_factory=list)

    @property
    def minutes_logged(self) -> int:
        return sum(each.minutes for each in self.visits)

    @property
    def is_marked_done(self) -> bool:
        return any(each.work.is_done for each in self.visits)

    @property
    def has_hours_left(self) -> bool:
        return self.minutes_logged < whole_minutes(self.job.hours)

    @property
    def is_finished(self) -> bool:
        """Whether the site finished the job: by the log's mark, its status, or else its hours."""
        if self.is_marked_done or not self.visits:
            return self.is_marked_done
        status = self.listed.status if self.listed else None
        return status.is_done if status and status.state else not self.has_hours_left

    @property
    def is_closed_in_list(self) -> bool:
        return self.listed is not None and self.listed.status.is_done

    def has_name(self, name: str) -> bool:
        own = self.job.name
        return name.casefold() == own.casefold() or order_number(name) == order_number(own)

    def is_of_kind(self, name: str) -> bool:
        return bool(self.listed and self.listed.kind and known_name(name, [self.listed.kind.name]))


def worked_jobs(
    visits: Sequence[LoggedVisit], orders: Sequence[ListedOrder], logistics: Logistics, dates: Dates
) -> list[WorkedJob]:
    """The jobs that may matter to a review of `dates`, each with its logged visits."""
    first, last = map(day_number, dates[[0, -1]])
    log_begins = min([first, *(each.work.day for each in visits)])
    ends = np.array([log_begins, max([last, *(each.work.day for each in visits)])], "datetime64[D]")
    years = range(year_of(ends[0]) - 1, year_of(ends[1]) + 2)
    jobs = _match_log(visits, orders, logistics.workload, years)
    jobs = [each for each in jobs if _may_be_open(each, logistics.workload, dates)]
    jobs = [_as_order_if_out_of_season(each, logistics.workload, dates) for each in jobs]
    jobs = _those_comparable(jobs, logistics, log_begins)
    _note_doubtful_orders(jobs, logistics.places.names)
    return jobs


def _may_be_open(worked: WorkedJob, workload: Workload, dates: Dates) -> bool:
    """Whether the job was worked on in `dates`, or was open at some time during them."""
    first, last = map(day_number, dates[[0, -1]])
    days = [each.work.day for each in worked.visits]
    if any(first <= day <= last for day in days):
        return True
    if worked.is_finished and max(days) < first:
        return False
    if worked.season is not None:
        return _is_in_season(worked.season, workload, dates)
    came = worked.job.raised_at
    if came is None:
        return min(days, default=first) <= last
    is_over = not days and (is_cleared_from_shore(worked) or worked.is_closed_in_list)
    return day_number(came) <= last and not (is_over and day_number(came) < first)


def _is_in_season(season: int, workload: Workload, dates: Dates) -> bool:
    """Whether any of the dates lies in that year's season."""
    opens, closes = workload.campaign.season_days(season)[[0, -1]]
    return bool(opens <= dates[-1] and dates[0] <= closes)


def _as_order_if_out_of_season(worked: WorkedJob, workload: Workload, dates: Dates) -> WorkedJob:
    """Turn a routine job into an order if no day of its season lies within the review.

    The planner, which keeps to the season, could otherwise never do it.
    """
    if worked.season is None or _is_in_season(worked.season, workload, dates):
        return worked
    job = replace(worked.job, keeps_season=False, not_before=None)
    return replace(worked, job=job, season=None)


def _match_log(
    visits: Sequence[LoggedVisit], orders: Sequence[ListedOrder], workload: Workload, years: range
) -> list[WorkedJob]:
    """Match each logged visit to an order, or to a routine job of those years' seasons.

    A visit that matches neither becomes a job of its own.
    """
    jobs = [WorkedJob(each.job, each) for each in orders]
    jobs += (WorkedJob(job, season=year) for year in years for job in workload.routine(year))
    on_turbine, unlisted = defaultdict[int, list[WorkedJob]](list), []
    for each in jobs:
        on_turbine[each.job.turbine].append(each)
    has_marks = any(each.work.is_done for each in visits)
    for visit in visits:
        own = on_turbine[visit.work.turbine]
        if (job := _job_of(visit, own, workload, has_marks)) is None:
            unlisted.append(job := WorkedJob(_unlisted_job(visit, workload)))
        job.visits.append(visit)
    if unlisted := [each for each in unlisted if each.minutes_logged]:
        places = some_of([each.visits[0].work.place for each in unlisted], 3, "; ")
        warn(
            f"The log has {counted(len(unlisted), 'visit')} for no open order and no routine job "
            f"({places}). Each counts as work that became known on its day, and that stopped its "
            "turbine only while a team was on it. If these visits mended faults, add the faults "
            "to the orders"
        )
    return jobs + unlisted


def _job_of(
    visit: LoggedVisit, on_turbine: list[WorkedJob], workload: Workload, has_marks: bool
) -> WorkedJob | None:
    """The open job that the visit names, by its order or its kind, and that has hours left.

    If several jobs match, a fault comes first, then an order, and then the oldest. A job can
    overrun its hours only if the visit gives the job's own name, or if the log marks jobs as done.
    """
    name, season = visit.work.name, _nearest_season(visit.work.day, workload)
    named = [
        each
        for each in on_turbine
        if (not name or each.has_name(name) or each.is_of_kind(name))
        and each.season in (None, season)
        and not each.is_marked_done
    ]
    is_own_name = bool(name) and not known_name(name, [kind.name for kind in workload.kinds])
    had_come = [e for e in named if _had_come(e.job, visit) and not _is_remote(e, visit)]
    if not had_come and is_own_name:  # planned work may be done before its date
        had_come = [each for each in named if not each.job.is_fault]
    in_turn = sorted(
        had_come,
        key=lambda each: (
            not has_marks and _looks_over(each, had_come),
            not each.job.is_fault,
            each.listed is None,
        ),
    )
    if with_hours := [each for each in in_turn if each.has_hours_left]:
        return with_hours[0]
    if has_marks or is_own_name:  # the job that was last worked on has overrun
        return max(had_come, key=lambda each: each.visits[-1].latest_end, default=None)
    return None


def _looks_over(worked: WorkedJob, namesakes: list[WorkedJob]) -> bool:
    """Whether a closed order seems to have ended early, since a like job arose after its visits."""
    if not (worked.is_closed_in_list and worked.visits):
        return False
    return any(OpenJob.of(each.job).since >= worked.visits[-1].latest_end for each in namesakes)


def _had_come(job: Job, visit: LoggedVisit) -> bool:
    return job.is_routine or OpenJob.of(job).since < visit.latest_end


def _is_remote(order: WorkedJob, visit: LoggedVisit) -> bool:
    """Whether the visit names only the kind of an order that was cleared from shore.

    Such a visit belongs to another order of that kind.
    """
    return bool(
        order.listed and order.listed.remote_share == 1 and order.is_of_kind(visit.work.name)
    )


def _nearest_season(day: int, workload: Workload) -> int:
    """The year of the season nearest to the day, which that day's routine work counts for."""
    year = year_of(np.datetime64(day, "D"))

    def days_away(season: int) -> int:
        first, last = map(day_number, workload.campaign.season_days(season)[[0, -1]])
        return max(first - day, day - last, 0)

    return min((year - 1, year, year + 1), key=days_away)


def _unlisted_job(visit: LoggedVisit, workload: Workload) -> Job:
    name, hours = visit.work.name or "unnamed work", max(visit.minutes, 1) / 60
    kind = next((each for each in workload.kinds if known_name(name, [each.name])), None)
    team = (kind and kind.technicians) or workload.team
    plain = WorkKind(name=name[:100], hours=hours, technicians=team)
    job = workload.job(plain, visit.work.turbine, np.datetime64(visit.work.day, "D"))
    return replace(job, keeps_season=False)


def _those_comparable(
    jobs: Iterable[WorkedJob], logistics: Logistics, log_begins: int
) -> list[WorkedJob]:
    """The jobs that a review can compare. A warning names those that are left out."""
    kept, left_out = [], defaultdict[str, list[str]](list)
    for each in jobs:
        if cause := _why_left_out(each, logistics, log_begins):
            left_out[cause].append(each.job.label(logistics.places.names))
        else:
            kept.append(each)
    for cause, labels in left_out.items():
        warn(f"Left out of the review, since {cause}: {some_of(labels, 5)}")
    return kept


def _why_left_out(worked: WorkedJob, logistics: Logistics, log_begins: int) -> str:
    job = worked.job
    if not (worked.minutes_logged or is_cleared_from_shore(worked)):
        if worked.is_marked_done or worked.is_closed_in_list:
            return "they are closed, and the log has no hours on them"
        if job.is_routine and worked.season is not None:
            opens = day_number(logistics.fleet.campaign.season_days(worked.season)[0])
            if log_begins > opens + DAYS_TO_MISS:
                return "their season began long before the log, which has no work on them"
    if cause := logistics.missing_resource(replace(job, may_split=True)):
        return f"the planner could never serve them ({cause})"
    return ""


def is_cleared_from_shore(worked: WorkedJob) -> bool:
    """Whether a fault that can be reset from shore got no visit, and is not still open."""
    listed = worked.listed
    if not (listed and worked.job.is_fault) or worked.minutes_logged:
        return False
    is_open = listed.status.state in ("open", "on-hold")
    can_be = listed.remote_share == 1 or (listed.remote_share > 0 and not is_open)
    return can_be and worked.job.raised_at is not None


def _note_doubtful_orders(jobs: Sequence[WorkedJob], places: Sequence[str]) -> None:
    orders = [each for each in jobs if each.listed]
    if undated := [each.job.label(places) for each in orders if each.job.raised_at is None]:
        warn(
            f"Nothing says when these orders came: {some_of(undated, 5)}. Each counts from the "
            "day of its first visit, or from the review's start if it had none, so the review "
            "can't see how long it waited. Give each its time in a column since, or not_before"
        )
    if remote := sum(map(is_cleared_from_shore, orders)):
        assume(f"Faults with no visit that count as cleared from shore: {remote:,}.")
    faults = (each for each in orders if each.job.is_fault and not is_cleared_from_shore(each))
    if unmended := [each.job.label(places) for each in faults if not each.is_finished]:
        warn(
            f"By the log, these faults were never mended: {some_of(unmended, 5)}. They count as "
            "open to the end. If one was mended, mark its last row done, or close its order"
        )
