"""What the log of work done has left of the jobs, and of the days that it already has work on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, warn
from wakeplan.schedule.operations.logistics import Logistics
from wakeplan.site.farm import Farm
from wakeplan.site.tables.table import quoted
from wakeplan.site.work_log import WorkLog
from wakeplan.work.job import Job
from wakeplan.work.kinds import Workload
from wakeplan.work.orders import DAY, Order, day_number

ALREADY_LOGGED = "The log already has work on this day."


def orders_after(log: WorkLog, jobs: Sequence[Job], workload: Workload) -> list[Order]:
    """Every job, with none left of those that are done. Hours go to the oldest of one name."""
    orders = {job: Order.of(job) for job in jobs}
    on_turbine: dict[int, list[Job]] = defaultdict(list)
    for job in jobs:
        on_turbine[job.turbine].append(job)
    unmatched, over = set[str](), set[str]()
    for row in np.argsort(log.dates, kind="stable"):
        day, name = day_number(log.dates[row]), str(log.work[row])
        for turbine in np.flatnonzero(log.hours[row]).tolist():
            named = _named(on_turbine[turbine], name, workload.farm, log.places[row])
            # Work that was logged before a fault came was on an earlier one.
            own = [job for job in named if not job.is_fault or orders[job].since // DAY <= day]
            minutes = round(60 * log.hours[row, turbine])
            for job in own:
                order = orders[job]
                if done := min(minutes, order.minutes_left):
                    started = day if order.started is None else order.started
                    orders[job] = order._replace(
                        minutes_left=order.minutes_left - done, started=started
                    )
                    minutes -= done
            if not named:
                unmatched.add(name)
            elif own and minutes > 1:
                over.add(f"{own[0].name} on {workload.farm.names[turbine]}")
    _note_unmatched(sorted(unmatched), workload, jobs)
    if over:
        warn(f"The log gives more hours than these need: {', '.join(sorted(over)[:20])}")
    return list(orders.values())


def _named(jobs: list[Job], name: str, farm: Farm, place: str) -> list[Job]:
    """A row that names no work is of the turbine's one routine job, or else its one order."""
    if name:
        exact = [job for job in jobs if job.name == name]
        return exact or [job for job in jobs if job.name.casefold() == name.casefold()]
    jobs = [job for job in jobs if job.keeps_season] or jobs
    if len(jobs) > 1:
        raise InputError(
            f"{place}: {farm.names[jobs[0].turbine]} has the jobs "
            f"{quoted(job.name for job in jobs[:10])}, and the row names none. Add a column work"
        )
    return jobs


def _note_unmatched(names: list[str], workload: Workload, jobs: Sequence[Job]) -> None:
    """Closed orders and mended faults stay in a log, but so do slips of the pen."""
    faults = {kind.name for kind in workload.kinds if kind.is_fault}
    routine = sorted({job.name for job in jobs if job.keeps_season})
    closed = []
    for name in names:
        hint = nearest_hint(name, routine) if routine else ""
        if name not in faults and (not name or name in routine or hint.startswith("Did")):
            advice = hint if name and name not in routine else "Check the turbines"
            warn(
                f'The log has hours of "{name}" on turbines with no such job, so they are not '
                f"counted. {advice}"
            )
        else:
            closed.append(name)
    if closed:
        more = f" and {len(closed) - 10} more" * (len(closed) > 10)
        assume(
            f"The log's hours on {quoted(closed[:10])}{more} are of no open job, and are not "
            "counted."
        )


class Busy(NamedTuple):
    """Until which minute after a day's midnight its logged work takes vessels and turbines."""

    berths: dict[int, int]
    turbines: dict[int, int]


def busy_on(date: np.datetime64, log: WorkLog, logistics: Logistics) -> Busy:
    """Work with no times began as early as it could, and with no vessel filled the first ones."""
    log, strategy = log.rows((log.dates == date) & log.hours.any(axis=1)), logistics.strategy
    turbines: dict[int, int] = {}
    by_vessel: dict[tuple[int, str], set[int]] = defaultdict(set)
    for row, turbine in np.argwhere(log.hours).tolist():
        earliest = logistics.at_sea[0][0] + logistics.approach[0][turbine]
        ends = np.nan_to_num(log.ends_h[row], nan=earliest / 60 + log.hours[:, turbine].sum())
        turbines[turbine] = max(
            turbines.get(turbine, 0), round(60 * float(ends)) + 2 * max(logistics.transfers)
        )
        by_vessel[int(log.berths[row]), str(log.vessels[row])].add(turbine)
    berths: dict[int, int] = {}
    for (berth, name), own in sorted(by_vessel.items(), reverse=True):
        if name and name not in strategy.vessel:
            assume(
                f'The log\'s vessel "{name}" is not one of {strategy.name}, so it takes none of '
                "those."
            )
            continue
        free = [
            at for at in logistics.berths if at not in berths and name in ("", strategy.vessel[at])
        ]
        for at in [berth] if berth in free else free[: -(-len(own) // strategy.set_size)]:
            berths[at] = max(
                turbines[each] + logistics.approach[at][each] - logistics.transfers[at]
                for each in own
            )
    ashore = (logistics.crew.technicians or 10**9) - len(turbines) * logistics.fleet.team
    others = [at for at in logistics.berths if at not in berths]
    if berths and ashore < len(others) * strategy.set_size * logistics.fleet.team:
        berths = dict.fromkeys(others, max(berths.values())) | berths  # they wait for their crews
    if turbines and log.is_plan:
        berths = dict.fromkeys(logistics.berths, 2 * DAY)
    return Busy(berths, turbines)
