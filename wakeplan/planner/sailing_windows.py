"""A vessel's weather windows in a shift, in minutes after the midnight of the shift's date."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wakeplan.access.windows import Span, daily_windows, without
from wakeplan.arrays import Bools
from wakeplan.model.minutes import DAY
from wakeplan.planner.logistics import Logistics, VesselShift
from wakeplan.planner.routes.problem import ALL_DAY
from wakeplan.site.calendar import part_days_of

#: The most windows of a shift that a planner chooses among.
MOST_WINDOWS = 4


class Window(NamedTuple):
    """When a vessel may leave, when it must be back, and when its last team must be aboard."""

    opens: int
    closes: int
    aboard_by: int


def windows_by_day(
    logistics: Logistics, vessel_shift: VesselShift, is_within: Bools, days: list[int]
) -> list[list[Window]]:
    """The vessel-shift's weather windows on each of `days`, in time order.

    `is_within` says by (day, hour) of `Logistics.hours` whether the weather lets the vessel be out.
    """
    berth, _, opens, closes = vessel_shift
    margin, last = logistics.vessels[berth].margin_minutes, 60 * logistics.hours.stop
    windows: list[list[Window]] = [[] for _ in days]
    runs = daily_windows(is_within, logistics.hours.start, opens, ALL_DAY)
    for at, start, end in zip(*(each.tolist() for each in runs), strict=True):
        if start < min(end, closes):
            aboard_by = end - margin if end < last else closes
            windows[at].append(Window(start, min(end, closes), aboard_by))
    if logistics.is_routed and (logistics.vessels[berth].unavailable or logistics.shifts[0].name):
        return [
            own and cut(own, _closed_times(logistics, vessel_shift, DAY * day))
            for day, own in zip(days, windows, strict=True)
        ]
    return windows


def cut(windows: Iterable[Window], closed: list[Span]) -> list[Window]:
    """What is left of the windows outside the `closed` times."""
    return [
        Window(*part, each.aboard_by) for each in windows for part in without([each[:2]], closed)
    ]


def usable(logistics: Logistics, vessel_shift: VesselShift, windows: list[Window]) -> list[Window]:
    """The windows that leave time for work, longest first and at most `MOST_WINDOWS` of them."""
    least = vessel_shift.closes - vessel_shift.opens
    if logistics.is_routed:
        least = 2 * min(logistics.approach[vessel_shift.berth]) + 1
    long_enough = (each for each in windows if each.closes - each.opens >= least)
    return sorted(long_enough, key=lambda each: each.opens - each.closes)[:MOST_WINDOWS]


def _closed_times(logistics: Logistics, vessel_shift: VesselShift, midnight: int) -> list[Span]:
    """The times at which a vessel can't sail: its outages, and the hour that the clock skips."""
    berth, shift, opens, closes = vessel_shift
    closed = list(part_days_of(logistics.vessels[berth].unavailable))
    if logistics.shifts[shift].name:
        closed += logistics.workload.clock.skipped_hour(midnight + opens, midnight + closes)
    return (np.reshape(closed, (-1, 2)).astype(int) - midnight).tolist()
