"""The ranking of every set of one size, for each wind direction."""

import math
from dataclasses import dataclass, field
from itertools import groupby
from typing import ClassVar, Protocol

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.wakes.sets import all_sets, as_masks, binomials, set_index
from wakeplan.wakes.symmetry import Symmetry

#: Losses are whole numbers of this many percent, so that rounding noise can't break a tie.
LOSS_STEP_PCT = 1e-6
#: How many leading sets of each direction are kept in order, to be tried first.
SHORTLIST = 1000


def loss_steps(all_running_mw: float, power_mw: Floats) -> Ints:
    """The share of farm power lost in each case, in whole steps of `LOSS_STEP_PCT`."""
    steps_per_mw = 100 / LOSS_STEP_PCT / all_running_mw
    return np.rint((all_running_mw - power_mw) * steps_per_mw).astype(np.int32)


def nearest_direction(direction_deg: float, count: int) -> int:
    """The index of the nearest of `count` directions round the compass."""
    return math.floor(direction_deg * count / 360 + 0.5) % count


class SetPicker(Protocol):
    def pick(self, direction_deg: Floats, allowed: Bools, required: Bools, last: bool) -> Bools:
        """Pick the first (or `last`) ranked set that each case allows, as (case, turbine) flags.

        A set must lie within its row of `allowed`, and hold every turbine in its row of `required`.
        """


@dataclass(frozen=True, eq=False)
class Ranking:
    """The loss of every set of one size in each direction. Sets that tie rank in turbine order."""

    method: ClassVar[str] = "complete"
    set_size: int
    directions_deg: Floats
    symmetry: Symmetry
    #: The loss of each of `all_sets`, for each direction in `symmetry.computed`.
    computed: dict[int, Ints]
    _relabelled: dict[int, Ints] = field(default_factory=dict, repr=False)
    _shortlists: dict[tuple[int, bool], Ints] = field(default_factory=dict, repr=False)
    _set_maps: dict[bytes, Ints] = field(default_factory=dict, repr=False)

    @property
    def turbines(self) -> int:
        return self.symmetry.turbine_map.shape[1]

    def losses(self, direction: int) -> Ints:
        """The loss of each of `all_sets` in the direction of this index, in `LOSS_STEP_PCT`s."""
        if direction in self.computed:
            return self.computed[direction]
        if direction not in self._relabelled:
            turbine_map = self.symmetry.turbine_map[direction]
            key = turbine_map.tobytes()
            if key not in self._set_maps:
                sets = turbine_map.astype(np.int16)[all_sets(self.turbines, self.set_size)]
                self._set_maps[key] = set_index(sets, self.turbines)
            source = self.computed[int(self.symmetry.source[direction])]
            self._relabelled[direction] = source.take(self._set_maps[key])
        return self._relabelled[direction]

    def pick(self, direction_deg: Floats, allowed: Bools, required: Bools, last: bool) -> Bools:
        """Pick the first (or `last`) ranked set that each case allows, as (case, turbine) flags.

        A set must lie within its row of `allowed`, and hold every turbine in its row of `required`.
        """
        from wakeplan.wakes.compiled.pick import pick_sets

        picked, first = np.zeros((len(allowed), self.set_size), dtype=np.int64), 0
        choose, work = binomials(self.turbines, self.set_size), np.zeros((5, self.turbines), int)
        for degrees, alike in groupby(direction_deg.tolist()):
            direction = nearest_direction(degrees, len(self.directions_deg))
            rows = slice(first, first + len(list(alike)))
            ranked = self.losses(direction), self._shortlist(direction, last)
            pick_sets(*ranked, last, allowed[rows], required[rows], choose, picked[rows], work)
            first = rows.stop
        return as_masks(picked, self.turbines)

    def _shortlist(self, direction: int, last: bool) -> Ints:
        """The `SHORTLIST` first (or last) sets of a direction in rank order, as (set, member)."""
        if (direction, last) not in self._shortlists:
            leading = self._leading(direction, SHORTLIST, last)
            self._shortlists[direction, last] = all_sets(self.turbines, self.set_size)[leading]
        return self._shortlists[direction, last]

    def ends(self, direction: int, count: int) -> tuple[list[int], Ints, Floats]:
        """The ranks, members and losses in percent of the `count` first and last sets."""
        losses = self.losses(direction)
        first = self._leading(direction, count, last=False)
        last = self._leading(direction, min(count, len(losses) - len(first)), last=True)[::-1]
        ranks = np.concatenate(
            [np.arange(len(first)), np.arange(len(losses) - len(last), len(losses))]
        )
        sets = np.concatenate([first, last])
        members = all_sets(self.turbines, self.set_size)[sets]
        return (ranks + 1).tolist(), members, np.round(losses[sets] * LOSS_STEP_PCT, 6)

    def _leading(self, direction: int, count: int, last: bool) -> Ints:
        """The indices of `count` sets, from the first onward or from the last backward."""
        losses, sign = self.losses(direction), -1 if last else 1
        # The leaders of a sample bound those of all, and are far quicker to find.
        sample = sign * losses[:: min(max(len(losses) // (8 * count + 1), 1), 31)]
        cutoff = min(count, len(sample) - 1)
        bound = np.partition(sample, cutoff)[cutoff]
        among = np.flatnonzero(losses >= -bound if last else losses <= bound)
        rank_keys = sign * (losses[among].astype(np.int64) * len(losses) + among)
        return among[np.argsort(rank_keys)[:count]]
