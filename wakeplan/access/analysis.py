"""How accessible a site is, month by month (Bussolati 2023)."""

import numpy as np

from wakeplan.access.vessel import Vessel
from wakeplan.arrays import Floats

#: DNV-OS-H101's alpha factor for waves, with monitoring, a level A forecast and a meteorologist on
#: site: by the longest operation in hours, at these design wave heights in metres.
ALPHA_WAVE_HEIGHTS = (1, 2, 4, 6)
ALPHA_FACTORS = {
    4: (0.9, 0.95, 1.0, 1.0),
    12: (0.78, 0.91, 0.95, 0.96),
    24: (0.72, 0.84, 0.87, 0.90),
}
#: Edges of the classes of a day's swing in wind direction, in degrees.
SWING_CLASSES = (0, 30, 90, 180)


def alpha_factor(design_wave_height_m: float, operation_hours: float) -> float:
    """The share of a wave limit that is safe to plan on, given that forecasts err."""
    longest = min(hours for hours in ALPHA_FACTORS if hours >= operation_hours)
    return float(np.interp(design_wave_height_m, ALPHA_WAVE_HEIGHTS, ALPHA_FACTORS[longest]))


def derated(vessel: Vessel, alpha: float) -> Vessel:
    return vessel.model_copy(update={"max_wave_height": round(alpha * vessel.max_wave_height, 9)})


def direction_swing(direction_deg: Floats) -> Floats:
    """For each row of (day, hour) directions, the widest angle between any two, up to 180."""
    apart = np.abs(direction_deg[:, :, None] - direction_deg[:, None, :]) % 360
    return np.nan_to_num(np.minimum(apart, 360 - apart)).max(axis=(1, 2), initial=0)
