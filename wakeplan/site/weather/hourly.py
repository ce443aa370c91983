"""Resampling a series with any time step to the hours of the site's clock."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.site.tables.zones import local_clock

HOUR_S = 3600
LONGEST_STEP_H = 6
#: This many equal spans in a row count as a change of time step, and not as gaps. One fewer is
#: enough at the end of a series.
SPANS_OF_A_STEP = 3


@dataclass(frozen=True, eq=False)
class Hourly:
    #: Hours since 1970 on the site's clock, rising.
    hours: Ints
    values: Floats
    #: How many of the hours were interpolated across a gap in the record.
    filled: int
    #: The longest time step in a stretch where the rows are further apart than usual; 0 if none.
    wider_step_s: int


def usual_step_s(times: Dates) -> int:
    steps = np.diff(np.sort(times.astype(int)))
    return int(np.median(steps[steps > 0])) if steps.any() else HOUR_S


def steps_before(times: Dates) -> NDArray[np.timedelta64]:
    """The time step before each of `times` where that is steady, and elsewhere the usual step."""
    known, at = np.unique(times[~np.isnat(times)], return_inverse=True)
    steps = np.full(len(times), usual_step_s(known))
    if len(known) > 1:
        steady = steady_spans_s(known.astype(int))
        own = np.append(steady[0], steady)[at]
        steps[~np.isnat(times)] = np.where(own > 0, own, steps[0])
    return steps.astype("timedelta64[s]")


def to_hourly(
    times: Dates,
    values: Floats,
    site_zone: tzinfo | None,
    step_s: int,
    max_gap_hours: int,
    on_circle: bool,
) -> Hourly:
    """Resample a series to hours, averaging finer samples and interpolating between coarser ones.

    `times` rise and `values` have no NaN. `step_s` is the usual step between the file's rows.
    `on_circle` says that the values are directions in degrees.
    """
    # In a zone half an hour off UTC, so are the hours.
    ahead = local_clock(times[:1], site_zone)[0] - times[0] if site_zone else np.timedelta64(0, "s")
    phase_s = int(ahead.astype(int)) % HOUR_S
    seconds = times.astype(int) + phase_s
    seconds, values = _hourly_means(seconds, values, on_circle, step_s < 0.9 * HOUR_S)
    filled = wider_step_s = 0
    if seconds[0] % HOUR_S or (np.diff(seconds) != HOUR_S).any():
        seconds, values, filled, wider_step_s = _interpolated(
            seconds, values, step_s, max_gap_hours, on_circle
        )
    hours = seconds - phase_s
    if site_zone:
        hours, values = _on_local_clock(hours, values, site_zone)
    return Hourly(hours // HOUR_S, values % 360 if on_circle else values, filled, wider_step_s)


def _interpolated(
    seconds: Ints, values: Floats, step_s: int, max_gap_hours: int, on_circle: bool
) -> tuple[Ints, Floats, int, int]:
    """Interpolate samples to whole hours, leaving out gaps that are too long.

    Returns the hours' times in seconds, their values, `Hourly.filled` and `Hourly.wider_step_s`.
    """
    own_step_s = int(np.median(np.diff(seconds))) if len(seconds) > 24 else step_s
    own_step_s = min(max(own_step_s, step_s, HOUR_S), LONGEST_STEP_H * HOUR_S)

    marks = np.arange(-(-seconds[0] // HOUR_S), seconds[-1] // HOUR_S + 1) * HOUR_S
    before = np.searchsorted(seconds, marks, side="right") - 1
    after = np.minimum(before + 1, len(seconds) - 1)
    span_s = np.where(seconds[before] == marks, 0, seconds[after] - seconds[before])
    change = values[after] - values[before]
    if on_circle:
        change = (change + 180) % 360 - 180
    hourly = values[before] + change * (marks - seconds[before]) / np.maximum(span_s, 1)

    local_step_s = np.maximum(_local_steps_s(seconds), own_step_s)[before]
    in_step = span_s <= 1.1 * local_step_s
    known = in_step | (span_s <= (max_gap_hours + 1) * HOUR_S)
    wider_step_s = span_s[in_step & (span_s > 1.1 * own_step_s)].max(initial=0)
    return marks[known], hourly[known], int((known & ~in_step).sum()), int(wider_step_s)


def steady_spans_s(seconds: Ints) -> Ints:
    """The seconds from each sample to the next, or 0 where the time step is not steady."""
    spans = np.diff(seconds)
    starts = np.flatnonzero(np.diff(spans, prepend=-1))
    counts = np.diff(starts, append=len(spans))
    is_steady = counts + (starts + counts == len(spans)) >= SPANS_OF_A_STEP
    return np.repeat(
        spans[starts] * (is_steady & (spans[starts] <= LONGEST_STEP_H * HOUR_S)), counts
    )


def _local_steps_s(seconds: Ints) -> Ints:
    """The steady step in seconds that the span after each sample is part of or next to; else 0."""
    steps = np.pad(steady_spans_s(seconds), (1, 2))
    return np.maximum.reduce([steps[:-2], steps[1:-1], steps[2:]])


def _hourly_means(
    seconds: Ints, values: Floats, on_circle: bool, is_fine: bool
) -> tuple[Ints, Floats]:
    """Average the samples within each hour, and return their times in seconds and their means.

    An hour's only sample keeps its own time, unless the file's step `is_fine` (under an hour).
    """
    starts = np.flatnonzero(np.diff(seconds // HOUR_S, prepend=seconds[0] // HOUR_S - 1))
    counts = np.diff(starts, append=len(seconds))
    if not is_fine and counts.max() == 1:
        return seconds, values
    times = seconds[starts] - seconds[starts] % HOUR_S * (is_fine | (counts > 1))
    if on_circle:
        heading = np.add.reduceat(np.exp(1j * np.radians(values)), starts)
        return times, np.degrees(np.angle(heading)).round(4) % 360
    return times, (np.add.reduceat(values, starts) / counts).round(10)


def _on_local_clock(utc_s: Ints, values: Floats, zone: tzinfo) -> tuple[Ints, Floats]:
    """Move an hourly series from UTC to the local clock, keeping 24 hours in every day.

    An hour that comes twice counts once, and a skipped hour repeats the one before it.
    """
    local_s = local_clock(utc_s.astype("datetime64[s]"), zone).astype(int) // HOUR_S * HOUR_S
    before_skip = np.flatnonzero((np.diff(utc_s) == HOUR_S) & (np.diff(local_s) == 2 * HOUR_S))
    local_s = np.concatenate([local_s, local_s[before_skip] + HOUR_S])
    local_s, first = np.unique(local_s, return_index=True)
    return local_s, np.concatenate([values, values[before_skip]])[first]
