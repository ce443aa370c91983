"""A peak wave period for records that have none."""

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.notes import warn

ESTIMATE_NOTE = (
    "The weather lacks wave periods, so the peak period is estimated from wave height "
    "(the northern North Sea fit of the WAFO toolbox). Add a peak_period column to use the "
    "site's own"
)


def median_peak_period(wave_height_m: Floats) -> Floats:
    """In seconds, from WAFO's log-normal sea-state model for the northern North Sea."""
    return np.exp(1.59 + 0.42 * np.log(wave_height_m + 2))


def peak_periods(recorded_s: Floats, wave_height_m: Floats) -> Floats:
    """The recorded period, or else the estimate, with a warning."""
    lacking = np.isnan(recorded_s) & ~np.isnan(wave_height_m)
    if not lacking.any():
        return recorded_s
    warn(ESTIMATE_NOTE)
    return np.where(lacking, median_peak_period(wave_height_m), recorded_s)
