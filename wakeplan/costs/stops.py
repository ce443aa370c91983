"""Turbines that stand still, one by one and as the sets that share their wakes."""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints


class Stop(NamedTuple):
    """A turbine standing still from one time to another. Each field has one entry per stop."""

    turbine: Ints
    #: In hours from the start of the weather.
    start_h: Floats
    end_h: Floats
    #: Stops of different cases never meet: they are replications, or alternatives.
    case: Ints
    #: That it happens at all, independently of the others. None if all are sure.
    chance: Floats | None = None


class Standstill(NamedTuple):
    """A span in which the same turbines stand still. Each field has one entry per span."""

    case: Ints
    start_h: Floats
    end_h: Floats
    #: (span, turbine)
    stopped: Bools
    #: That just these turbines are stopped then.
    chance: Floats


def stops_while_working(start_h: Floats, hours: Floats) -> Stop:
    """For shifts that start then and give (shift, turbine) hours. Each shift is a case."""
    shift, turbine = hours.nonzero()
    return Stop(turbine, start_h[shift], start_h[shift] + hours[shift, turbine], shift)


def standstills_of(stops: Stop, turbines: int) -> Standstill:
    """Cut wherever a turbine stops or restarts, in order of case and time."""
    # As complex numbers, the edges sort by case and then by time.
    edges, places = np.unique(
        np.concatenate([stops.case + 1j * stops.start_h, stops.case + 1j * stops.end_h]),
        return_inverse=True,
    )
    first, last = places.reshape(2, -1)
    is_sure = slice(None) if stops.chance is None else stops.chance == 1
    change = np.zeros((len(edges), turbines), np.int16)
    np.add.at(change, (first[is_sure], stops.turbine[is_sure]), 1)
    np.subtract.at(change, (last[is_sure], stops.turbine[is_sure]), 1)
    stopped = change.cumsum(axis=0, dtype=np.int16) > 0
    spans: Ints = np.arange(len(edges))
    chance: Floats = np.ones(len(edges))
    if stops.chance is not None:
        p_running = 1.0 - stopped
        for at in np.flatnonzero(stops.chance < 1):
            p_running[first[at] : last[at], stops.turbine[at]] *= 1 - stops.chance[at]
        spans, stopped, chance = _outcomes(1 - p_running)
    kept = stopped.any(axis=1)
    starts, ends = edges[spans[kept]], edges[spans[kept] + 1]
    return Standstill(starts.real.astype(int), starts.imag, ends.imag, stopped[kept], chance[kept])


def distinct_spans(spans: Standstill) -> tuple[Ints, Ints]:
    """One span of each kind, and which of those every span is.

    Replications often stop the same set on the same day, and that need be solved only once.
    """
    times = np.column_stack([spans.start_h, spans.end_h]).astype(">f8").view(np.uint8)
    keys = np.hstack([times, np.packbits(spans.stopped, axis=1)])
    _, first, copy_of = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    return first, copy_of


def _outcomes(p_stopped: Floats) -> tuple[Ints, Bools, Floats]:
    """Each set that a row of (span, turbine) chances allows: its row, its turbines, its chance."""
    rows, chance = np.arange(len(p_stopped)), np.ones(len(p_stopped))
    for turbine in np.flatnonzero((p_stopped % 1 > 0).any(axis=0)):
        split = np.flatnonzero(p_stopped[:, turbine] % 1 > 0)
        p, with_it = p_stopped[split, turbine], p_stopped[split]
        with_it[:, turbine], p_stopped[split, turbine] = 1, 0
        chance = np.append(chance, chance[split] * p)
        chance[split] *= 1 - p
        rows, p_stopped = np.append(rows, rows[split]), np.vstack([p_stopped, with_it])
    return rows, p_stopped > 0, chance
