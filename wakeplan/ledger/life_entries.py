"""A strategy's trips, visits and stops, written as entries of a life's log."""

from collections.abc import Iterator

import numpy as np

from wakeplan.access.trip import sailing_hours
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.life_log import LifeEntry, LifeLog, Outage, frame_of
from wakeplan.ledger.totals import hire_totals
from wakeplan.model.job import Job
from wakeplan.model.minutes import minute_number


def life_log_of(ledger: Ledger, origin: int) -> LifeLog:
    """The life log of a ledger that has one period. The minute `origin` becomes hour 0."""
    book, jobs = ledger.book, [each.job for each in ledger.book.jobs]
    vessel_types = {
        f"{name} in berth {berth}": name for berth, name in enumerate(ledger.fleet.strategy.vessel)
    }
    vessels = list(vessel_types)
    outages = [
        Outage(
            jobs[job].turbine, (start - origin) / 60, (end - origin) / 60, left, _name(jobs[job])
        )
        for job, start, end, left in ledger.stops[["job", "start", "end", "power_left"]].tolist()
    ]
    entries = [*_trip_entries(ledger, vessels, origin), *_job_entries(ledger, vessels, origin)]
    for turbine, start_h, end_h, power_left, work, _ in outages:
        event = "derated" if power_left else "down"
        entries.append(LifeEntry(start_h, end_h, event, "", turbine, work, work=work))
    if cost := float(hire_totals(ledger)["standing_cost"][0]):
        start_h = int(book.periods[0].dates[0].astype(int)) * 24 - origin / 60
        end_h = start_h + 24 * len(book.periods[0].dates)
        entries.append(LifeEntry(start_h, end_h, "standing", category="standing", cost=cost))
    return LifeLog(list(map(tuple, entries)), frame_of(Outage, outages), vessel_types, {})


def _trip_entries(ledger: Ledger, vessels: list[str], origin: int) -> Iterator[LifeEntry]:
    trips = ledger.book.trips[["berth", "departs", "returns", "km"]].tolist()
    costs = np.column_stack(ledger.trip_costs).tolist()
    for (berth, departs, returns, km), (charter, fuel, wages) in zip(trips, costs, strict=True):
        start_h, end_h, vessel = (departs - origin) / 60, (returns - origin) / 60, vessels[berth]
        sailed_h = sailing_hours(km, ledger.fleet.hire.vessels[berth].speed_knots)
        yield LifeEntry(start_h, end_h, "charter", vessel, category="charter", cost=charter)
        yield LifeEntry(start_h, start_h + sailed_h, "sailing", vessel, category="fuel", cost=fuel)
        yield LifeEntry(start_h, end_h, "crew", vessel, category="technicians", cost=wages)


def _job_entries(ledger: Ledger, vessels: list[str], origin: int) -> Iterator[LifeEntry]:
    """Log entries for the work on each job and its completion, then for each fault's arrival."""
    book = ledger.book
    visits = book.visits[["job", "berth", "minutes", "ends", "finishes_job"]].tolist()
    for at, berth, minutes, ends, finishes_job in visits:
        job, end_h = book.jobs[at].job, (ends - origin) / 60
        start_h, name = end_h - minutes / 60, _name(job)
        yield LifeEntry(start_h, end_h, "working", vessels[berth], job.turbine, name, work=name)
        if finishes_job:
            spares = "repairs", job.spares_cost
            yield LifeEntry(end_h, end_h, "done", "", job.turbine, name, *spares, name)
    for each, is_new in zip(book.jobs, book.is_new, strict=True):
        if is_new and (job := each.job).is_fault:
            came_h = (each.since - origin) / 60
            yield LifeEntry(came_h, came_h, "failure", "", job.turbine, job.name, work=_name(job))
            if job.cleared_at is not None:
                end_h, name = (minute_number(job.cleared_at) - origin) / 60, _name(job)
                yield LifeEntry(end_h, end_h, "done", "", job.turbine, name, "repairs", 0.0, name)


def _name(job: Job) -> str:
    """The job's name in a life's log, as "component: corrective" or "component: scheduled"."""
    return f"{job.name}: {'corrective' if job.is_fault else 'scheduled'}"
