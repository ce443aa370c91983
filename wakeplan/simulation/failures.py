"""Random failures. Only a world draws them, and a planner hears of each once it has happened.

A failure is a `Job` with a `power_left`. A kind of `work` fails at a steady rate, whatever is done
about it. A life's component has an age, and draws a new life whenever it is renewed.
"""

import random
import zlib
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from wakeplan.arrays import Dates
from wakeplan.ledger.rates import YEAR_H
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY
from wakeplan.settings import Settings
from wakeplan.work.kinds import Workload

MINUTES_PER_YEAR = 365.25 * DAY


class Weibull(Settings):
    shape: Annotated[float, Field(ge=0.2, le=100)]
    scale_days: Annotated[float, Field(ge=1)]


def draw_faults(workload: Workload, days: Dates, seed: int, replication: int) -> list[Job]:
    """Draw the faults of the year made up of `days`, in order of time.

    Each kind of work has its own random numbers, so adding a kind does not change the others'
    faults.
    """
    faults, minutes = [], len(days) * DAY
    for kind, turbines in workload.turbines.items():
        keys = [seed, days[0].item().year, replication, zlib.crc32(kind.name.encode())]
        luck = np.random.default_rng(keys)
        expected = (kind.failures_per_year or 0) * len(turbines) * minutes / MINUTES_PER_YEAR
        count = luck.poisson(expected)
        times = days[0] + luck.integers(minutes, size=count).astype("timedelta64[m]")
        hit = luck.choice(turbines, count).tolist()
        reset = np.timedelta64(round(60 * kind.remote_hours), "m")
        for turbine, time, draw in zip(hit, times, luck.random(count).tolist(), strict=True):
            job = workload.job(kind, turbine, time)
            is_remote = draw < kind.remote_share
            faults.append(
                replace(job, cleared_at=time + reset, spares_cost=0) if is_remote else job
            )
    return sorted(faults, key=lambda job: str(job.not_before))


def draw_hours_to_failure(
    weibull: Weibull | None, failures_per_year: float | None, luck: random.Random
) -> float:
    """Draw a new component's hours to failure, from its Weibull law or else its steady rate."""
    if weibull:
        return luck.weibullvariate(24 * weibull.scale_days, weibull.shape)
    return luck.expovariate((failures_per_year or 0) / YEAR_H)
