"""The second half of a round of the route search: putting stays in where they gain most."""

import math

from wakeplan.jit import Record, part, routine
from wakeplan.planner.routes.insertion import (
    has_people,
    insert,
    move_pick_up,
    remove,
    replace,
)
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.timing import is_better, polish
from wakeplan.planner.routes.workspace import (
    AS_IT_IS,
    IN_PORT,
    PAID,
    SPENT,
    SearchWorkspace,
    copy_routes,
    count_free_people,
    is_free,
    note_who_is_served,
    randrange,
    rival_of,
    total_worth,
)


@routine
def shuffle_stays(space: SearchWorkspace, noise_pct: int) -> None:
    """Sort the stays by worth, each lowered at random by up to `noise_pct` percent.

    With `noise_pct` of 100, the order is wholly random.
    """
    for at in range(len(space.order)):
        index, luck = space.order[at], randrange(space, 1000) / 1000
        worth = space.worth[index] * (1 - luck * noise_pct / 100)
        space.turn[index] = worth if noise_pct < 100 else luck
        while at and space.turn[space.order[at - 1]] < space.turn[index]:
            space.order[at] = space.order[at - 1]
            at -= 1
        space.order[at] = index


@routine
def try_insertion(
    day: RouteProblem, space: SearchWorkspace, index: int, boat: int, at: int
) -> float:
    """The gain of adding stay `index` to `boat`, as `insert` does. The route is in `spare[1]`."""
    route, vessel, found = space.routes[boat], day.boats[boat], space.spare[1]
    found.value = -math.inf
    count_free_people(day, space, boat)
    for each in range(vessel.spells):
        alone, spell = space.alone[index, boat, each], space.spell[boat]
        is_open = each == route.spell if route.calls else (spell < 0 or each == spell)
        if is_open and alone.worth > -math.inf:
            effort = insert(day, vessel, route, index, each, alone, space.free, at, space.spare)
            space.counters[SPENT] += effort
    return found.value - route.value


@routine
def accept_insertion(day: RouteProblem, space: SearchWorkspace, index: int, boat: int) -> None:
    """Give `boat` the route with stay `index` that `try_insertion` left in `spare[1]`."""
    space.routes[boat] = space.spare[1]
    space.taken[day.stays[index].place] |= day.stays[index].lanes
    space.counters[SPENT] += polish(day, day.boats[boat], space.routes[boat], False)


@routine
def _insert_where_best(day: RouteProblem, space: SearchWorkspace, index: int, only: int) -> None:
    """Give stay `index` to the boat that gains most, or to boat `only` unless that is -1."""
    if not is_free(day, space, index) or space.worth[index] <= 0:
        return
    best, best_gain, fitted = -1, 0.0, -1
    for boat in range(len(day.boats)):
        if space.terms[boat] == IN_PORT or (only >= 0 and boat != only):
            continue
        gain, fitted = try_insertion(day, space, index, boat, -1), boat
        if space.terms[boat] == PAID and not space.routes[boat].calls and gain > -math.inf:
            gain = space.worth[index]
        if is_better(gain, best_gain):
            best, best_gain = boat, gain
    if best >= 0:
        if fitted != best:
            try_insertion(day, space, index, best, -1)
        accept_insertion(day, space, index, best)


@routine
def _insert_greedily(day: RouteProblem, space: SearchWorkspace, only: int) -> None:
    for index in space.order:
        _insert_where_best(day, space, index, only)


@routine
def _swap_alternatives(day: RouteProblem, space: SearchWorkspace) -> None:
    """Try each other stay that is on offer for a place that is served."""
    for index in range(len(day.stays)):
        if is_free(day, space, index):
            continue
        (boat, drop), stay = rival_of(day, space, index), day.stays[index]
        route, trial = space.routes[boat], space.spare[0]
        of_others = space.taken[stay.place] & ~day.stays[route.stay[drop]].lanes
        if route.stay[drop] == index or of_others & stay.lanes or not stay.boats >> boat & 1:
            continue
        space.spare[0] = route
        replace(day, day.boats[boat], trial, drop, index)
        count_free_people(day, space, boat)
        if trial.value > -math.inf and has_people(day, trial, space.free):
            space.counters[SPENT] += polish(day, day.boats[boat], trial, False)
            if is_better(trial.value, route.value):
                space.routes[boat] = trial
                space.taken[stay.place] = of_others | stay.lanes


@part
def _is_part_of(stay: Record, whole: Record) -> bool:
    """Whether `stay` takes only some of the team places (lanes) on a turbine that `whole` does."""
    is_within = stay.place == whole.place and not stay.lanes & ~whole.lanes
    return is_within and stay.lanes != whole.lanes and not stay.is_begun


@routine
def _split_stays(day: RouteProblem, space: SearchWorkspace) -> None:
    """Try replacing each one-team stay with several teams that share that turbine's work."""
    last_tried = -1
    for index in range(len(day.stays)):
        if is_free(day, space, index):
            continue
        boat, drop = rival_of(day, space, index)
        whole = space.routes[boat].stay[drop]
        if whole == last_tried or not _is_part_of(day.stays[index], day.stays[whole]):
            continue
        last_tried = whole
        copy_routes(space.routes, space.saved)
        if remove(day, day.boats[boat], space.routes[boat], drop):
            note_who_is_served(day, space)
            terms, space.terms[boat] = space.terms[boat], PAID
            for part_index in space.order:
                if _is_part_of(day.stays[part_index], day.stays[whole]):
                    _insert_where_best(day, space, part_index, -1)
            space.terms[boat] = terms
            if is_better(total_worth(space.routes), total_worth(space.saved)):
                continue
        copy_routes(space.saved, space.routes)
        note_who_is_served(day, space)


@routine
def move_teams_over(day: RouteProblem, space: SearchWorkspace) -> None:
    """Try serving each stay by fetching a team that is out and taking it straight there."""
    trial, best = space.spare[2], space.spare[3]
    for index in space.order:
        if space.worth[index] <= 0:
            continue
        copy_routes(space.routes, space.saved)
        before, best_boat, best_gain = total_worth(space.routes), -1, 0.0
        if not _free_lanes_of(day, space, index):
            continue
        for boat in range(len(day.boats)):
            vessel, route = day.boats[boat], space.spare[4]
            space.spare[4] = space.routes[boat]
            for team in range(vessel.begun):
                if move_pick_up(day, vessel, route, route.other[team], vessel.begun, True, trial):
                    space.routes[boat] = trial
                    others = total_worth(space.routes) - trial.value
                    if try_insertion(day, space, index, boat, vessel.begun + 1) > -math.inf:
                        polish(day, vessel, space.spare[1], False)
                        gain = others + space.spare[1].value - before
                        if is_better(gain, best_gain):
                            best_boat, best_gain = boat, gain
                            space.spare[3] = space.spare[1]
            space.routes[boat] = route
        if best_boat >= 0:
            space.routes[best_boat] = best
        else:
            copy_routes(space.saved, space.routes)
        note_who_is_served(day, space)


@routine
def _free_lanes_of(day: RouteProblem, space: SearchWorkspace, index: int) -> bool:
    """Take stay `index` out of its route, if it is in one. False if others have its lanes."""
    if is_free(day, space, index):
        return True
    boat, drop = rival_of(day, space, index)
    if space.routes[boat].stay[drop] != index:
        return False
    if not remove(day, day.boats[boat], space.routes[boat], drop):
        space.routes[boat] = space.saved[boat]
        return False
    return True


@routine
def rebuild(day: RouteProblem, space: SearchWorkspace) -> None:
    """Fill the boats that sail, then try each other boat, which may need many stays to pay."""
    _insert_greedily(day, space, -1)
    for boat in range(len(day.boats)):
        if not space.routes[boat].calls and space.terms[boat] == AS_IT_IS:
            space.terms[boat] = PAID
            _insert_greedily(day, space, boat)
    _swap_alternatives(day, space)
    _split_stays(day, space)
