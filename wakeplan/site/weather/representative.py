"""One wind that stands for a whole day (Bussolati 2023). Samples are shaped (day, hour)."""

import numpy as np

from wakeplan.arrays import Floats

#: How long before the working window the samples begin. The day's decision is made then.
LEAD_HOURS = 2


def representative_speed(speed: Floats) -> Floats:
    """Each day's cube mean of the known wind speeds, since power goes with the cube of speed."""
    known = np.isfinite(speed).sum(axis=1)
    return np.cbrt(np.nansum(speed**3, axis=1) / np.where(known, known, np.nan))


def representative_direction(direction_deg: Floats) -> Floats:
    """Each day's median wind direction within its commonest quadrant, in degrees.

    If quadrants tie, the first clockwise from north is taken.
    """
    # Counted from 315 degrees, the north quadrant is in one piece.
    turned = (direction_deg + 45) % 360
    quadrant = turned // 90
    counts = (quadrant[:, :, None] == np.arange(4)).sum(axis=1)
    inside = np.sort(np.where(quadrant == counts.argmax(axis=1)[:, None], turned, np.inf), axis=1)
    days, count = np.arange(len(inside)), np.maximum(counts.max(axis=1), 1)
    median = (inside[days, (count - 1) // 2] + inside[days, count // 2]) / 2
    return (np.where(np.isfinite(median), median, np.nan) - 45) % 360
