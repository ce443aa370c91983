"""Splitting a farm that faces the wind into the groups that `walk` explains."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.jit import Record
from wakeplan.wakes.sets import binomials

#: Computing a table entry takes about as long as looking up this many.
LOOKUPS_PER_ENTRY = 400


@dataclass(frozen=True, eq=False)
class Groups:
    belongs: Bools  # (group, turbine)
    counted: Bools  # (group, turbine): each turbine in exactly one group
    stop_counts: list[tuple[int, int]]  # the fewest and most of a set that can fall in each group
    starts: Ints  # the index in the table of each group with nothing stopped
    steps: Ints  # (group, stops, turbine)
    table_size: int


def split_into_groups(rotors: Record, order: Ints, links: Record, set_size: int) -> Groups:
    turbines = len(rotors)
    masks = _merge_while_cheaper(_upwind_masks(rotors, order, links), turbines, set_size)
    belongs = np.array(
        [[mask >> turbine & 1 for turbine in range(turbines)] for mask in masks], bool
    )
    choose = binomials(turbines, set_size)
    steps = np.zeros((len(masks), set_size + 1, turbines), dtype=np.int64)
    stop_counts, starts, table_size = [], [], 0
    for group, members in enumerate(belongs):
        count = int(members.sum())
        fewest, most = _stop_counts(count, turbines, set_size)
        # Entries lie by the number stopped, then in the combinatorial number system's order.
        entries_before = np.where(np.arange(set_size + 1) >= fewest, choose[count, :-1], 0)
        steps[group][:, members] = (choose[:count, 1:] + entries_before).T
        stop_counts.append((fewest, most))
        starts.append(table_size)
        table_size += _entries(count, turbines, set_size)
    counted = belongs & (belongs.cumsum(axis=0) == 1)
    return Groups(belongs, counted, stop_counts, np.array(starts), steps, table_size)


def _upwind_masks(rotors: Record, order: Ints, links: Record) -> list[int]:
    """A bit mask for each turbine: itself, and every turbine that its power depends on."""
    first, end = rotors["first_wake"].tolist(), rotors["end_wake"].tolist()
    sources = links["source"][: max(end)].tolist()
    masks = [1 << turbine for turbine in range(len(rotors))]
    for turbine in order.tolist():
        for source in sources[first[turbine] : end[turbine]]:
            masks[turbine] |= masks[source]
    return masks


def _merge_while_cheaper(masks: list[int], turbines: int, set_size: int) -> list[int]:
    """Merge the masks into groups wherever that saves time.

    Each group costs one lookup per set, and a larger group costs more table entries.
    """

    def cost(mask: int) -> int:
        return LOOKUPS_PER_ENTRY * _entries(mask.bit_count(), turbines, set_size)

    lookups = math.comb(turbines, set_size)
    groups: list[int] = []
    for mask in sorted(masks, key=int.bit_count, reverse=True):
        extra = [cost(group | mask) - cost(group) for group in groups]
        if extra and min(extra) <= cost(mask) + lookups:
            groups[extra.index(min(extra))] |= mask
        else:
            groups.append(mask)
    whole_farm = (1 << turbines) - 1
    return groups if sum(map(cost, groups)) < cost(whole_farm) else [whole_farm]


def _stop_counts(members: int, turbines: int, set_size: int) -> tuple[int, int]:
    return max(set_size - (turbines - members), 0), min(set_size, members)


@cache
def _entries(members: int, turbines: int, set_size: int) -> int:
    fewest, most = _stop_counts(members, turbines, set_size)
    return sum(math.comb(members, stops) for stops in range(fewest, most + 1))
