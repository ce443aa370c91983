"""Sets of turbines in turbine order: (0 1 2), (0 1 3), ... A set's index is its place there."""

import math
from functools import cache, lru_cache

import numpy as np

from wakeplan.arrays import Bools, Ints

_LARGEST = 2**50


@lru_cache(maxsize=4)
def all_sets(turbines: int, size: int) -> Ints:
    """Every set of `size` turbines, as a (set, member) array of turbine indices."""
    sets = np.arange(turbines - size + 1, dtype=np.int16)[:, None]
    for place in range(1, size):
        choices = turbines - size + place - sets[:, -1]
        offsets = np.arange(choices.sum()) - np.repeat(np.cumsum(choices) - choices, choices)
        sets = np.repeat(sets, choices, axis=0)
        sets = np.column_stack([sets, (sets[:, -1] + 1 + offsets).astype(np.int16)])
    sets.flags.writeable = False
    return sets


@cache
def binomials(turbines: int, size: int) -> Ints:
    """A table of n choose k at [n, k], capped against overflow far above any index in use."""
    return np.array(
        [[min(math.comb(n, k), _LARGEST) for k in range(size + 2)] for n in range(turbines + 1)]
    )


def set_index(sets: Ints, turbines: int) -> Ints:
    """The index of each of `sets`, whose members may come in any order.

    It is the last index less, for each member m, C(turbines after m, members from m on).
    """
    size = sets.shape[1]
    choose = binomials(turbines, size)
    members, choose_by_member = np.ascontiguousarray(sets.T), choose[turbines - 1 :: -1].ravel()
    index = np.full(len(sets), choose[turbines, size] - 1)
    for member in members:
        from_here_on = (members >= member).sum(axis=0, dtype=np.int32)
        index -= choose_by_member.take(np.int32(choose.shape[1]) * member + from_here_on)
    return index


def as_masks(sets: Ints, turbines: int) -> Bools:
    """Turn (set, member) turbine indices into (set, turbine) flags."""
    masks = np.zeros((len(sets), turbines), dtype=bool)
    masks[np.arange(len(sets))[:, None], sets] = True
    return masks
