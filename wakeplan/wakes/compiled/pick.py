"""The first or last ranked set among those that a day allows."""

from wakeplan.arrays import Bools, Ints
from wakeplan.jit import kernel, part
from wakeplan.wakes.compiled.walk import first_set, next_set


@kernel
def pick_sets(
    losses: Ints,
    shortlist: Ints,
    last: bool,
    allowed: Bools,
    required: Bools,
    choose: Ints,
    picked: Ints,
    work: Ints,
) -> None:
    """Fill each row of `picked` with the members of the set for that row of the masks.

    Early in a season most sets are allowed, and one is soon found on the `shortlist` of leading
    sets. Late in it few are, and each of those is looked up.
    """
    size = picked.shape[1]
    for row in range(len(picked)):
        fixed = free = 0
        for turbine in range(allowed.shape[1]):
            # A set fits if these add up to the number of turbines that are required.
            work[4, turbine] = required[row, turbine] if allowed[row, turbine] else -size
            if required[row, turbine]:
                work[0, fixed] = turbine
                fixed += 1
            elif allowed[row, turbine]:
                work[1, free] = turbine
                free += 1
        are_many = choose[free, size - fixed] > 50
        if not (are_many and _from_shortlist(shortlist, work[4], fixed, picked[row])):
            _from_all_allowed(
                losses, last, work[0, :fixed], work[1, :free], choose, picked[row], work
            )


@part
def _from_shortlist(shortlist: Ints, weights: Ints, needed: int, picked: Ints) -> bool:
    size = len(picked)
    for entry in range(len(shortlist)):
        total = 0
        for place in range(size):
            total += weights[shortlist[entry, place]]
        if total == needed:
            for place in range(size):
                picked[place] = shortlist[entry, place]
            return True
    return False


@part
def _from_all_allowed(
    losses: Ints, last: bool, fixed: Ints, free: Ints, choose: Ints, picked: Ints, work: Ints
) -> None:
    turbines, size = len(choose) - 1, len(picked)
    open_places = size - len(fixed)
    chosen, members = work[2], work[3]
    best = 1 << 62
    first_set(chosen, open_places)
    more = True
    while more:
        index, from_fixed, from_free = len(losses) - 1, 0, 0
        for place in range(size):  # merge the two rising lists
            if from_free == open_places or (
                from_fixed < len(fixed) and fixed[from_fixed] < free[chosen[from_free]]
            ):
                members[place] = fixed[from_fixed]
                from_fixed += 1
            else:
                members[place] = free[chosen[from_free]]
                from_free += 1
            index -= choose[turbines - 1 - members[place], size - place]
        rank_key = losses[index] * len(losses) + index
        if (-rank_key if last else rank_key) < best:
            best = -rank_key if last else rank_key
            for place in range(size):
                picked[place] = members[place]
        more = next_set(chosen, open_places, len(free)) >= 0
