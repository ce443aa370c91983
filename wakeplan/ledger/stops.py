"""Turbines that stand still, one by one and as the sets that share their wakes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints, expanded_ranges


class Stop(NamedTuple):
    """A turbine standing still from one time to another. Each field has one entry per stop."""

    turbine: Ints
    #: The stop's start and end, in hours from the start of the weather.
    start_h: Floats
    end_h: Floats
    #: The replication or alternative that the stop belongs to. Different cases do not interact.
    case: Ints
    #: The chance that the stop happens, independently of the others. None if all are certain.
    chance: Floats | None = None
    #: The share of power left: above 0 for a derated turbine, which keeps its wake. None if all the
    #: turbines stand still.
    power_left: Floats | None = None


class Standstill(NamedTuple):
    """A span in which the same turbines stand still. Each field has one entry per span."""

    case: Ints
    start_h: Floats
    end_h: Floats
    #: (span, turbine)
    stopped: Bools
    #: The chance that exactly these turbines are stopped in the span.
    chance: Floats
    #: (span, turbine): the share of power left, by the deepest derating. None if none is derated.
    power_left: Floats | None = None

    @property
    def power_lacking(self) -> Floats | Bools:
        """The share of its power that the turbine lacks. Shape: (span, turbine)."""
        derated = self.power_left
        return self.stopped if derated is None else np.maximum(self.stopped, 1 - derated)


def stops_while_working(start_h: Floats, hours: Floats) -> Stop:
    """The stops of shifts, given their starts and (shift, turbine) hours. Each shift is a case."""
    shift, turbine = hours.nonzero()
    return Stop(turbine, start_h[shift], start_h[shift] + hours[shift, turbine], shift)


def standstills_of(stops: Stop, turbines: int, cuts_h: Floats | None = None) -> Standstill:
    """Cut the stops into spans in which the same turbines are out, sorted by case and time.

    A span ends wherever a turbine stops or restarts, and at each of `cuts_h`.
    """
    cuts_h = np.empty(0) if cuts_h is None else cuts_h
    times_h, turns = np.unique(np.concatenate([stops.start_h, stops.end_h, cuts_h]), False, True)
    cases = np.concatenate([stops.case, stops.case, np.zeros(len(cuts_h), int)])
    edges, places = np.unique(cases * len(times_h) + turns, return_inverse=True)
    first, last = places[: 2 * len(stops.case)].reshape(2, -1)

    def covered_by(chosen: Bools) -> Bools:
        change, one = np.zeros(turbines * len(edges), np.int32), np.int32(1)
        np.add.at(change, (stops.turbine * len(edges) + first)[chosen], one)
        np.subtract.at(change, (stops.turbine * len(edges) + last)[chosen], one)
        is_covered = change.cumsum(dtype=np.int32) > 0  # each turbine's changes add up to 0
        return np.ascontiguousarray(is_covered.reshape(turbines, len(edges)).T)

    shares = np.zeros(len(first)) if stops.power_left is None else stops.power_left
    stopped = covered_by((shares == 0) & (stops.chance is None or stops.chance == 1))
    spans: Ints = np.arange(len(edges))
    chance: Floats = np.ones(len(edges))
    if stops.chance is not None:
        p_running = 1.0 - stopped
        for at in np.flatnonzero(stops.chance < 1):
            p_running[first[at] : last[at], stops.turbine[at]] *= 1 - stops.chance[at]
        spans, stopped, chance = _outcomes(1 - p_running)
    kept, power_left = stopped.any(axis=1), None
    if shares.any():
        power_left = np.ones(stopped.shape)
        for share in np.unique(shares[shares > 0])[::-1]:
            power_left[covered_by(shares == share)[spans]] = share
        kept |= (power_left < 1).any(axis=1)
        power_left = power_left[kept]
    case, starts = np.divmod(edges[spans[kept]], len(times_h))
    ends = edges[spans[kept] + 1] % len(times_h)
    return Standstill(case, times_h[starts], times_h[ends], stopped[kept], chance[kept], power_left)


def share_out(
    amounts: Sequence[Floats], spans: Standstill, stops: Stop, turn: Ints
) -> list[Floats]:
    """Split each of the (span,) `amounts` among the stops, and return a (stop,) array for each.

    A span's amount is shared alike among its stopped turbines; a derated one counts by the share of
    its power that it lacks. Where a turbine has several stops at once, all goes to the one with the
    lowest `turn`, and of those to the one that began first.
    """
    stop, span = _claims(spans, stops, turn)
    lacking = spans.power_lacking
    own, in_all = lacking[span, stops.turbine[stop]], lacking.sum(axis=1)
    return [np.bincount(stop, own * (each / in_all)[span], len(turn)) * 1.0 for each in amounts]


def _claims(spans: Standstill, stops: Stop, turn: Ints) -> tuple[Ints, Ints]:
    """Index pairs (stop, span), for each span in which a stop is charged its turbine's loss."""
    starts, count = spans.case + 1j * spans.start_h, len(spans.case) + 1
    first, last = (starts.searchsorted(stops.case + 1j * at) for at in (stops.start_h, stops.end_h))
    is_claimed, claims = np.zeros(spans.stopped.shape, bool), [np.empty((2, 0), int)]
    for each in np.unique(turn):
        own = np.flatnonzero(turn == each)
        own = own[np.lexsort((stops.start_h[own], stops.turbine[own] * count + first[own]))]
        offsets = stops.turbine[own] * count
        # Each takes over where the earlier stops of its turbine end.
        reached = np.maximum.accumulate(offsets + last[own])
        begins = np.maximum(first[own], np.append(0, reached[:-1]) - offsets)
        at, span = expanded_ranges(begins, last[own])
        cells = span, stops.turbine[own[at]]
        claims.append(np.array([own[at], span])[:, ~is_claimed[cells]])
        is_claimed[cells] = True
    stop, span = np.hstack(claims)
    return stop, span


def distinct_spans(spans: Standstill) -> tuple[Ints, Ints]:
    """The indices of the distinct spans, and for every span the distinct one that it equals.

    Replications often stop the same set on the same day, and that need be solved only once.
    """
    times = np.column_stack([spans.start_h, spans.end_h]).astype(">f8").view(np.uint8)
    derated = [] if spans.power_left is None else [spans.power_left.view(np.uint8)]
    keys = np.hstack([times, np.packbits(spans.stopped, axis=1), *derated])
    _, first, copy_of = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    return first, copy_of


def _outcomes(p_stopped: Floats) -> tuple[Ints, Bools, Floats]:
    """Expand (span, turbine) chances into each possible stopped set: its row, mask and chance."""
    rows, chance = np.arange(len(p_stopped)), np.ones(len(p_stopped))
    for turbine in np.flatnonzero((p_stopped % 1 > 0).any(axis=0)):
        split = np.flatnonzero(p_stopped[:, turbine] % 1 > 0)
        p, with_it = p_stopped[split, turbine], p_stopped[split]
        with_it[:, turbine], p_stopped[split, turbine] = 1, 0
        chance = np.append(chance, chance[split] * p)
        chance[split] *= 1 - p
        rows, p_stopped = np.append(rows, rows[split]), np.vstack([p_stopped, with_it])
    return rows, p_stopped > 0, chance
