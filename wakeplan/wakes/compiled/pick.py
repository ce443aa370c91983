"""The first or last ranked set among those that a day allows."""

from wakeplan.arrays import Bools, Ints
from wakeplan.wakes.compiled.jit import kernel


@kernel
def pick_sets(
    losses: Ints,
    last: bool,
    allowed: Bools,
    required: Bools,
    choose: Ints,
    picked: Ints,
    work: Ints,
) -> None:
    """Fill each row of `picked` with the members of the best set for that row of the masks.

    Only sets that the masks allow are visited, in turbine order, so no sorted table is needed.
    """
    turbines = allowed.shape[1]
    size = picked.shape[1]
    candidates, required_after, slot, index = work[0], work[1], work[2], work[3]
    for row in range(len(picked)):
        count = 0
        for turbine in range(turbines):
            if allowed[row, turbine]:
                candidates[count] = turbine
                count += 1
        required_after[count] = 0
        for at in range(count - 1, -1, -1):
            required_after[at] = required_after[at + 1] + required[row, candidates[at]]

        best = 1 << 62
        place, slot[0], index[0] = 0, 0, len(losses) - 1
        first = 0  # the first slot open to this place
        while place >= 0:
            at, left = slot[place], size - place
            skips_required = required_after[at] < required_after[first]
            if at > count - left or skips_required:
                place -= 1
                if place >= 0:
                    slot[place] += 1
                    first = slot[place - 1] + 1 if place else 0
            elif left > 1:
                if required_after[at + 1] < left:
                    index[place + 1] = index[place] - choose[turbines - 1 - candidates[at], left]
                    place += 1
                    first = slot[place] = at + 1
                else:
                    slot[place] += 1
            else:
                base = index[place] - turbines + 1
                end = count
                if required_after[at]:
                    while required_after[at + 1]:
                        at += 1
                    end = at + 1
                for final in range(at, end):
                    loss = losses[base + candidates[final]]
                    score = -loss if last else loss
                    if score < best + last:
                        best = score
                        for earlier in range(place):
                            picked[row, earlier] = candidates[slot[earlier]]
                        picked[row, place] = candidates[final]
                slot[place] = count
