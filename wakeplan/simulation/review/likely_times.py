"""Estimated times for logged visits that have none. Times are minutes from 1970."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from wakeplan.model.minutes import DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.notes import counted, warn
from wakeplan.planner.history import SiteHistory
from wakeplan.simulation.review.worked_jobs import WorkedJob


def give_likely_times(jobs: Sequence[WorkedJob], history: SiteHistory) -> None:
    """Begin each untimed visit as early as the weather, its fault and earlier visits allow.

    Faults come before other work on the same turbine, which gives the site the benefit of the
    doubt.
    """
    untimed = [(visit, each.job) for each in jobs for visit in each.visits if visit.times is None]
    if not untimed:
        return
    logistics, days = history.logistics, sorted({visit.work.day for visit, _ in untimed})
    windows = history.days(np.array(days, "datetime64[D]"), keeps_calendar=False).windows
    free_at = defaultdict[tuple[int, int], int](lambda: -(10**12))
    for visit, job in sorted(untimed, key=lambda each: not each[1].is_fault):
        day, turbine = visit.work.day, visit.work.turbine
        first = logistics.vessel_shifts[0]
        landing = logistics.first_landing(first, turbine)
        if logistics.is_routed and (own := windows[0][days.index(day)]):
            longest = max(own, key=lambda each: each.closes - each.opens)
            landing += longest.opens - first.opens
        came = OpenJob.of(job).since if job.is_fault else free_at[day, turbine]
        drop_off = max(DAY * day + landing, came, free_at[day, turbine])
        free_at[day, turbine] = drop_off + job.setup_minutes + visit.minutes
        visit.times = drop_off, free_at[day, turbine]
    warn(
        f"The log gives no times for {counted(len(untimed), 'visit')}. Each is taken to have begun "
        "as early in its day as it could, which may flatter what was done. Add the columns "
        "drop_off and pick_up"
    )
