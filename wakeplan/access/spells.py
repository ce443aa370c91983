"""The spells of a day in which a vessel may be at sea. Times are minutes after midnight."""

import math

import numpy as np

from wakeplan.access.trip import sailing_hours
from wakeplan.access.vessel import Vessel
from wakeplan.arrays import Bools, Ints


def leg_minutes(vessel: Vessel, km: float) -> int:
    """Rounded up, as every time of a routed day is."""
    return math.ceil(60 * sailing_hours(km, vessel.speed_knots) - 1e-9)


def transfer_minutes(vessel: Vessel) -> int:
    return math.ceil(vessel.transfer_minutes - 1e-9)


def least_stay_minutes(vessel: Vessel) -> int:
    return math.ceil(60 * vessel.min_window_hours - 1e-9)


def spells_in(
    is_within: Bools, first_hour: int, opens: int, closes: int
) -> tuple[Ints, Ints, Ints]:
    """The runs of (day, hour) samples, cut to the window: each one's day, start and end."""
    day, hour = np.diff(is_within, axis=1, prepend=False, append=False).nonzero()
    minutes = (60 * (first_hour + hour)).clip(opens, closes)
    return day[::2], minutes[::2], minutes[1::2]
