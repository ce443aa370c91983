"""Farm power for every set of stopped turbines, without solving the farm once per set.

A turbine's power depends only on the few turbines whose wakes reach it, directly or through
others. So the farm splits into overlapping *groups*, each holding all that is upwind of its
members, and each turbine's power is *counted* in one group.

1. `walk_group` visits every way to stop some of a group's turbines, and tabulates the power
   counted there. It goes in wind order, a lane per set, so that rotors upwind of the first
   stopped one are seldom recomputed.
2. `add_groups` visits every set of the whole farm, and adds up one table entry per group.

A group of 10 has 848 ways to stop up to six, where a farm of 25 has 177,100 sets of six.

Tables are indexed through `steps[group, stops, turbine]`: what the index gains when `turbine` is
stopped after `stops` others of the group with lower numbers. It is zero outside the group.
"""

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import Record, kernel, part
from wakeplan.wakes.compiled.flow import update
from wakeplan.wakes.compiled.records import LANES


@kernel
def walk_group(
    members: Ints,
    counted: Bools,
    stop_counts: tuple[int, int],
    start: int,
    steps: Ints,
    table: Floats,
    chosen: Ints,
    models: Record,
    curves: Record,
    winds: Record,
    rotors: Record,
    links: Record,
    wakes: Record,
) -> None:
    """Fill the group's part of `table`. `members` are in wind order; the farm faces the wind."""
    new_wind = True
    size, more = stop_counts[0], True
    first_set(chosen, size)
    while more:
        lanes = 0
        for turbine in range(len(rotors)):
            for lane in range(LANES):
                rotors[turbine].is_switched |= rotors[turbine].stopped[lane] != 0
                rotors[turbine].stopped[lane] = 0
        while more and lanes < LANES:
            for place in range(size):
                rotors[members[chosen[place]]].stopped[lanes] = 1
                rotors[members[chosen[place]]].is_switched = True
            lanes += 1
            if next_set(chosen, size, len(members)) < 0:
                more = size < stop_counts[1]
                size += more
                first_set(chosen, size)
        update(members, new_wind, True, models[0], curves, winds[0], rotors, links, wakes)
        new_wind = False
        for lane in range(lanes):
            index, stops, power_mw = start, 0, 0.0
            for turbine in range(len(rotors)):
                if counted[turbine]:
                    power_mw += rotors[turbine].power_mw[lane]
                if rotors[turbine].stopped[lane]:
                    index += steps[stops, turbine]
                    stops += 1
            table[index] = power_mw


@kernel
def add_groups(
    belongs: Bools,
    steps: Ints,
    table: Floats,
    power_mw: Floats,
    chosen: Ints,
    index: Ints,
    stops: Ints,
) -> None:
    """Fill `power_mw` for all sets, in turbine order.

    `index` and `stops` are (place, group): where each group stands before the set's member at
    that place is added. Their first rows are given.
    """
    groups, turbines = belongs.shape
    last = len(index) - 1
    first_set(chosen, last)
    done = 0
    moved = 0
    while moved >= 0:
        for place in range(moved, last):
            turbine = chosen[place]
            for group in range(groups):
                before = stops[place, group]
                index[place + 1, group] = index[place, group] + steps[group, before, turbine]
                stops[place + 1, group] = before + belongs[group, turbine]
        for turbine in range(chosen[last - 1] + 1 if last else 0, turbines):
            total = 0.0
            for group in range(groups):
                total += table[index[last, group] + steps[group, stops[last, group], turbine]]
            power_mw[done] = total
            done += 1
        moved = next_set(chosen, last, turbines - 1)


@part
def first_set(chosen: Ints, size: int) -> None:
    for place in range(size):
        chosen[place] = place


@part
def next_set(chosen: Ints, size: int, count: int) -> int:
    """Step to the next choice of `size` from `count`. Returns the first place moved, or -1."""
    place = size - 1
    while place >= 0 and chosen[place] == count - size + place:
        place -= 1
    if place >= 0:
        chosen[place] += 1
        for later in range(place + 1, size):
            chosen[later] = chosen[later - 1] + 1
    return place
