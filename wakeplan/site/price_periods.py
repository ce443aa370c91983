"""Turning the periods of a price file, with their gaps, into one price for each hour."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.tables.periods import may_change_clocks
from wakeplan.site.tables.table import MAX_ROWS
from wakeplan.site.tables.zones import local_clock
from wakeplan.site.weather.clock import Instants
from wakeplan.site.weather.hourly import HOUR_S, Hourly, steady_spans_s, to_hourly, usual_step_s

DAY_S = 24 * HOUR_S
#: The shortest price period that any market has.
SHORTEST_STEP_S = 300


def hourly_prices(
    instants: Instants, rows: Ints, prices: Floats, source: str, has_blanks: bool
) -> Hourly:
    """Turn a price file's rows into one price for each hour of the site's clock.

    `rows` are in time order, and `prices` has the price of each. `has_blanks` says that the file
    has a blank row for a period with no price.
    """
    # A row's length is that of its own period, and its span is the time until the next row.
    times, zone = instants.times[rows], instants.site_zone
    starts_s, clock_s = times.astype(int), (local_clock(times, zone) if zone else times).astype(int)
    steps_s = _steps_of_each_day(starts_s, clock_s // DAY_S)
    lengths_s = _lengths_s(instants, rows, steps_s)
    spans_s = np.append(np.diff(starts_s), lengths_s[-1])
    missing_s = spans_s - np.minimum(lengths_s, spans_s)
    is_gap, gap_starts = missing_s >= SHORTEST_STEP_S, (clock_s + lengths_s).astype("datetime64[s]")
    if zone is None or instants.lengths is not None:  # so the lengths are by the local clock
        is_gap &= ~(may_change_clocks(gap_starts) & (missing_s == HOUR_S))

    def gaps_in_words(gaps: Bools) -> str:
        first = gap_starts[gaps][0]
        return (
            f"{source}: no row for {missing_s[gaps].sum() / HOUR_S:,.6g} h in "
            f"{counted(gaps.sum(), 'gap')}, the first from {str(first)[:16].replace('T', ' ')}"
        )

    # A lone missing hour is as likely to be lost as to be left out, so it is interpolated.
    may_be_repeats = is_gap & (clock_s % DAY_S + spans_s <= DAY_S)
    are_lone_hours = (missing_s == HOUR_S) & (lengths_s >= HOUR_S)
    grains_s = np.full(len(rows), HOUR_S)  # a price is repeated at this step through its period
    if (may_be_repeats & ~are_lone_hours).any() and not (has_blanks or _repeats(clock_s, prices)):
        warn(
            f"{gaps_in_words(may_be_repeats)}. No row repeats the price before it, so the gaps "
            "are taken as repeats that were left out, as ENTSO-E does, and each price holds until "
            "the next row. If prices were lost, add their rows, with a blank if they are not known"
        )
        lengths_s, grains_s = np.where(may_be_repeats, spans_s, lengths_s), steps_s
        spans_s[-1] = lengths_s[-1] = max(lengths_s[-1], HOUR_S - clock_s[-1] % HOUR_S)
        is_gap &= ~may_be_repeats
    if is_gap.any():
        warn(
            f"{gaps_in_words(is_gap)}. A single hour is interpolated, and a longer gap has no "
            "price. Add the rows if a turbine may stand still then"
        )
    return _held(starts_s, np.minimum(lengths_s, spans_s), grains_s, prices, instants, source)


def _steps_of_each_day(starts_s: Ints, days: Ints) -> Ints:
    """How long each row's price lasts, in seconds: 900 on a day of quarter-hourly prices.

    All rows of one day get the same length. It is the longest, up to an hour, that divides all the
    intervals between that day's rows.
    """
    firsts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
    counts = np.diff(firsts, append=len(days))
    steps_s = np.gcd(np.gcd.reduceat(starts_s - starts_s[firsts].repeat(counts), firsts), HOUR_S)
    return np.where(steps_s < SHORTEST_STEP_S, HOUR_S, steps_s).repeat(counts)


def _lengths_s(instants: Instants, rows: Ints, steps_s: Ints) -> Ints:
    """The length of each row's period: as the file says, or else the step around that row."""
    if instants.lengths is not None:
        return instants.lengths[rows].astype(int)
    times = instants.times[rows]
    usual_s, steady_s = usual_step_s(times), steady_spans_s(times.astype(int))
    steady_s = np.pad(steady_s, (0, 1), "edge" if len(rows) > 1 else "constant")
    otherwise_s = np.where(steps_s < HOUR_S, steps_s, usual_s * (usual_s <= DAY_S))
    return np.where(steady_s > 0, steady_s, otherwise_s)


def _repeats(clock_s: Ints, prices: Floats) -> bool:
    """Whether a row repeats the price before it within a day, as ENTSO-E's curve A03 never does."""
    return bool(((np.diff(prices) == 0) & (np.diff(clock_s // DAY_S) == 0)).any())


def _held(
    starts_s: Ints, lengths_s: Ints, grains_s: Ints, prices: Floats, instants: Instants, source: str
) -> Hourly:
    """Repeat each price through its period, every `grains_s` seconds, and average by the hour."""
    counts = np.maximum(lengths_s // grains_s, 1)
    if counts.sum() > MAX_ROWS:
        raise InputError(
            f"{source}: its periods add up to more than {MAX_ROWS:,} time steps. Check their dates"
        )
    if lengths_s.max() >= 2 * HOUR_S:
        assume(f"{source}: a price holds for up to {lengths_s.max() // HOUR_S:,} hours.")
    into_period = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    seconds = starts_s.repeat(counts) + into_period * grains_s.repeat(counts)
    if (np.diff(seconds) < HOUR_S).any():
        assume(f"{source}: prices for parts of an hour are averaged.")
    times = seconds.astype("datetime64[s]")
    step_s = min(usual_step_s(times), HOUR_S)
    hourly = to_hourly(times, prices.repeat(counts), instants.site_zone, step_s, 1, on_circle=False)
    if hourly.filled:
        assume(f"{source}: {counted(hourly.filled, 'missing hour')} filled by interpolation.")
    return hourly
