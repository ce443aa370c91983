"""What planning a season gives, whichever way its days are planned."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.schedule.plan.alerts import Alert
from wakeplan.site.farm import Farm
from wakeplan.work.job import Job
from wakeplan.work.orders import Order

PLAN_COLUMNS = [
    "date", "decision", "turbines", "technicians", "lost_mwh", "reason", "start", "end",
    "p_workable", "p_success", "wind_speed_10m", "shifts_left", "p_finish",
]  # fmt: skip
WAITING = {
    "decision": "wait",
    "turbines": "",
    "technicians": 0,
    "lost_mwh": 0.0,
    "start": "",
    "end": "",
}
JOB_COLUMNS = [
    "turbine", "work", "is_order", "technicians", "hours", "hours_left_before", "hours_left",
    "not_before", "due", "finished_on", "power_left", "since", "lost_so_far_mwh",
    "lost_to_come_mwh",
]  # fmt: skip


@dataclass(frozen=True)
class Progress:
    """A season's turbine-shifts before the plan and after it, and its chance of finishing."""

    season: int
    shifts_required: int
    shifts_left_before: int
    shifts_left: int
    p_finish: float
    #: The first day of hire and of work, as YYYY-MM-DD.
    start: str


@dataclass(frozen=True, eq=False)
class SeasonPlan:
    days: list[dict[str, Any]]
    alerts: list[Alert]
    progress: Progress
    #: The trips, visits, stops and jobs, by those names.
    tables: dict[str, pd.DataFrame]


def jobs_table(
    before: Sequence[Order],
    hours_left: Sequence[float],
    finished: Mapping[Job, np.datetime64],
    farm: Farm,
) -> pd.DataFrame:
    """The losses of those that are faults are still to be filled in."""
    rows = [
        (
            *(farm.names[job.turbine], job.name, not job.keeps_season, job.technicians, job.hours),
            *(min(order.minutes_left / 60, job.hours), min(left, job.hours)),
            *(
                job.not_before,
                job.due,
                finished.get(job),
                order.power_left if order.minutes_left else 1.0,
            ),
            *(job.since, np.nan, np.nan),
        )
        for order, left in zip(before, hours_left, strict=True)
        for job in [order.job]
    ]
    times = dict.fromkeys(["not_before", "due", "finished_on", "since"], "datetime64[s]")
    return pd.DataFrame(rows, columns=JOB_COLUMNS).astype(times)


def with_each_order_once(jobs: pd.DataFrame) -> pd.DataFrame:
    """An order that goes on from one season's days into the next's has a row from each."""
    rows = jobs[jobs["is_order"]]
    same = rows.groupby(["turbine", "work", "not_before", "since"], sort=False, dropna=False)
    merged = rows.assign(
        hours_left=same["hours_left"].transform("last"),
        finished_on=same["finished_on"].transform("last"),
        lost_to_come_mwh=same["lost_to_come_mwh"].transform("sum"),
    )
    return pd.concat([jobs[~jobs["is_order"]], merged[same.cumcount() == 0]], ignore_index=True)
