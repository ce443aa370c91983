"""What a turbine that is stopped or derated has lost before the forecast begins."""

from collections.abc import Sequence

import numpy as np

from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.losses import LossModel
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.notes import assume
from wakeplan.site.weather.record import at_hours

#: A month's mean loss is estimated from one in this many of the record's hours.
STRIDE = 11


def lost_so_far(
    faults: Sequence[OpenJob], end: int, losses: LossModel, guide: LossGuide
) -> list[float]:
    """The MWh that each fault has lost by the minute `end`, as if no other turbine were out.

    `faults` must be oldest first. A later fault on the same turbine loses only the power that the
    earlier ones left. An hour that the record lacks counts as its month's mean.
    """
    lost = []
    origin, has_wind = DAY * day_number(losses.weather.first_day), losses.production.has_wind
    sample = np.flatnonzero(has_wind)[::STRIDE]
    sample_months = losses.weather.times[sample].astype("datetime64[M]").astype(int) % 12
    by_month: dict[int, np.ndarray] = {}
    power_left: dict[int, float] = {}
    for fault in faults:
        job, start = fault.job, fault.since
        hours = np.arange((start - origin) // 60, -((origin - end) // 60))
        minutes = origin + 60 * hours
        shares = (np.minimum(minutes + 60, end) - np.maximum(minutes, start)).clip(0) / 60
        mwh = guide.by_hour(losses, hours, 1, in_money=False)[:, job.turbine]
        months = minutes.astype("datetime64[m]").astype("datetime64[M]").astype(int) % 12
        is_unknown = at_hours(has_wind, hours) != 1
        for month in np.unique(months[is_unknown]).tolist():
            assume(
                "Where the weather record ends before the forecast begins, the energy that a "
                "fault has lost so far is estimated from the record's mean for that month."
            )
            if month not in by_month:
                own = guide.by_hour(losses, sample[sample_months == month], 1, in_money=False)
                by_month[month] = own.sum(axis=0) / max(len(own), 1)
            mwh[is_unknown & (months == month)] = by_month[month][job.turbine]
        before = power_left.get(job.turbine, 1.0)
        power_left[job.turbine] = min(before, job.power_left or 0)
        lost.append(float(mwh @ shares) * (before - power_left[job.turbine]))
    return lost
