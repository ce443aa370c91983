"""The ranking of every set of one size, for each wind direction."""

import math
from dataclasses import dataclass, field

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.wakes.sets import all_sets, as_masks, binomials, set_index
from wakeplan.wakes.symmetry import Symmetry

#: Losses are whole numbers of this many percent, so that rounding noise can't break a tie.
LOSS_STEP_PCT = 1e-6


def loss_steps(all_running_mw: float, power_mw: Floats) -> Ints:
    steps_per_mw = 100 / LOSS_STEP_PCT / all_running_mw
    return np.rint((all_running_mw - power_mw) * steps_per_mw).astype(np.int32)


def nearest_direction(direction_deg: float, count: int) -> int:
    """The index of the nearest of `count` directions round the compass."""
    return math.floor(direction_deg * count / 360 + 0.5) % count


@dataclass(frozen=True, eq=False)
class Ranking:
    """Sets rank by loss, then by turbine order."""

    set_size: int
    directions_deg: Floats
    symmetry: Symmetry
    #: The loss of each of `all_sets`, for each direction in `symmetry.computed`.
    computed: dict[int, Ints]
    _relabelled: dict[int, Ints] = field(default_factory=dict, repr=False)
    _set_maps: dict[bytes, Ints] = field(default_factory=dict, repr=False)

    @property
    def turbines(self) -> int:
        return self.symmetry.turbine_map.shape[1]

    def losses(self, direction: int) -> Ints:
        """In steps of `LOSS_STEP_PCT`, for each of `all_sets`, in the direction with this index."""
        if direction in self.computed:
            return self.computed[direction]
        if direction not in self._relabelled:
            turbine_map = self.symmetry.turbine_map[direction]
            key = turbine_map.tobytes()
            if key not in self._set_maps:
                sets = turbine_map.astype(np.int16)[all_sets(self.turbines, self.set_size)]
                self._set_maps[key] = set_index(sets, self.turbines)
            source = self.computed[int(self.symmetry.source[direction])]
            self._relabelled[direction] = source[self._set_maps[key]]
        return self._relabelled[direction]

    def pick(self, direction_deg: float, allowed: Bools, required: Bools, last: bool) -> Bools:
        """For each row of the masks, the first (or last) ranked set that obeys them."""
        from wakeplan.wakes.compiled.pick import pick_sets

        picked = np.zeros((len(allowed), self.set_size), dtype=np.int64)
        pick_sets(
            self.losses(nearest_direction(direction_deg, len(self.directions_deg))),
            last,
            allowed,
            required,
            binomials(self.turbines, self.set_size),
            picked,
            np.zeros((4, self.turbines + 1), dtype=np.int64),
        )
        return as_masks(picked, self.turbines)

    def ends(self, direction: int, count: int) -> tuple[Ints, Ints, Floats]:
        """The ranks, members and losses in percent of the `count` first and last sets."""
        losses = self.losses(direction)
        total = len(losses)
        if 2 * count >= total:
            ranks, ranked = np.arange(1, total + 1), np.argsort(losses, kind="stable")
        else:
            # The ends of a sample rule out nearly all sets, at a fraction of a full sort.
            sample = np.sort(losses[:: max(total // (500 * count), 1)])
            among = np.flatnonzero((losses <= sample[count - 1]) | (losses >= sample[-count]))
            ends = np.arange(-count, count)
            ranks = np.sort(ends % total) + 1
            ranked = among[np.argsort(losses[among], kind="stable")][np.sort(ends % len(among))]
        members = all_sets(self.turbines, self.set_size)[ranked]
        return ranks, members, np.round(losses[ranked] * LOSS_STEP_PCT, 6)
