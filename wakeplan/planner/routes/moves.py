"""The moves of the route annealer: small random changes to vessels' drop-offs and pick-ups.

A move edits only the order of the calls and their preferred times (`wish`), and returns a bit mask
of the boats whose routes it edited. The caller checks whether those routes can still be sailed.
Each call keeps its old time, as a guide to where a new call belongs.
"""

from wakeplan.arrays import Ints
from wakeplan.jit import Record, part, routine
from wakeplan.planner.routes.problem import ALL_DAY, MOST_STAYS, RouteProblem
from wakeplan.planner.routes.workspace import SearchWorkspace, is_free, randrange, rival_of
from wakeplan.planner.routes.worth import least_length, length_to_keep


@part
def _swap(field: Ints, first: int, second: int) -> None:
    field[first], field[second] = field[second], field[first]


@part
def _swap_calls(route: Record, first: int, second: int) -> None:
    """Swap the positions of two calls in a route. They must not be the two calls of one stay."""
    _swap(route.stay, first, second)
    _swap(route.other, first, second)
    _swap(route.wish, first, second)
    _swap(route.keep, first, second)
    _swap(route.time, first, second)
    route.other[route.other[first]], route.other[route.other[second]] = first, second


@routine
def _shift_call(route: Record, call: int, to: int) -> None:
    """Move a drop-off or pick-up towards position `to` in its route, keeping the two in order."""
    step = 1 if to > call else -1
    while call != to and call + step != route.other[call]:
        _swap_calls(route, call, call + step)
        call += step


@routine
def _delete_stay(route: Record, call: int) -> None:
    drop, pick = min(call, route.other[call]), max(call, route.other[call])
    _shift_call(route, pick, route.calls - 1)
    _shift_call(route, drop, route.calls - 2)
    route.calls -= 2


@routine
def _turn_at(route: Record, first: int, minute: int) -> int:
    """The position of the first call from `first` on that is at `minute` or later; or the end."""
    while first < route.calls and route.time[first] < minute:
        first += 1
    return first


@routine
def _relieve_teams(route: Record, begun: int, teams: int, new: int, luck: int) -> None:
    """If the stay landed at call `new` needs a team too many, free one of the teams that are out.

    That team is fetched before the new stay, or landed after it, or else its stay is deleted.
    `luck` is a random number that chooses the team, and the way if there are two.
    """
    out, full = 0, -1
    for call in range(route.other[new]):
        out += 1 if route.other[call] > call else -1
        if out > teams and call >= new:
            full = call
            break
    if full < 0:
        return
    skipped = luck % max(out - 1, 1)
    for drop in range(full + 1):
        pick = route.other[drop]
        if pick > full and drop != new:
            skipped -= 1
            if skipped < 0:
                can_end_before, can_start_after = drop < new, pick > route.other[new]
                if can_end_before and (drop < begun or not can_start_after or luck & 64):  # a coin
                    _shift_call(route, pick, new)
                elif can_start_after:
                    _shift_call(route, drop, route.other[new])
                else:
                    _delete_stay(route, drop)
                return


@part
def _label(day: RouteProblem, space: SearchWorkspace, boat: int, drop: int, index: int) -> None:
    """Make call `drop` and its pick-up serve stay `index`, with a timing drawn afresh."""
    route, vessel, stay = space.routes[boat], day.boats[boat], day.stays[index]
    alone, pick = space.alone[index, boat, route.spell], route.other[drop]
    # A large day leaves no slack, so most stays begin as soon as they can and are not to be cut.
    is_early, is_uncut = randrange(space, 8) > 0, randrange(space, 4) > 0
    route.stay[drop] = route.stay[pick] = index
    route.wish[drop] = -ALL_DAY if is_early else alone.drop_off - vessel.transfer
    route.wish[pick] = alone.length
    route.keep[pick] = length_to_keep(day, vessel, stay, alone.length if is_uncut else 0)


@part
def _random_drop_off(space: SearchWorkspace, route: Record) -> int:
    call = randrange(space, route.calls)
    return min(call, route.other[call])


@part
def add_stay(day: RouteProblem, space: SearchWorkspace, boat: int, index: int) -> int:
    """Add stay `index` at a random position in `boat`'s route, removing any stay in its lanes."""
    route, vessel, edited = space.routes[boat], day.boats[boat], 1 << boat
    if not route.calls:
        route.spell = randrange(space, vessel.spells)
    if route.calls == 2 * MOST_STAYS:
        return 0
    while not is_free(day, space, index):
        owner, call = rival_of(day, space, index)
        if owner < 0:  # `space.taken` is not brought up to date until the move is kept
            break
        _delete_stay(space.routes[owner], call)
        edited |= 1 << owner
    end = route.calls
    drop = vessel.begun + randrange(space, end - vessel.begun + 1)
    length = space.alone[index, boat, route.spell].length
    pick = _turn_at(route, drop, route.time[drop] + length) if drop < end else end
    pick = min(max(pick + 1 - randrange(space, 4), drop), end)
    route.other[end], route.other[end + 1], route.calls = end + 1, end, end + 2
    _label(day, space, boat, end, index)
    _shift_call(route, end, drop)
    _shift_call(route, end + 1, pick + 1)
    _relieve_teams(route, vessel.begun, vessel.teams, drop, randrange(space, 1 << 16))
    return edited


@part
def exchange_stays(day: RouteProblem, space: SearchWorkspace, boat: int, index: int) -> int:
    """Replace a random stay of `boat` with stay `index`, or swap the two if both are in routes.

    If an alternative to stay `index` is served, that alternative is the one to be replaced.
    """
    drop, owner, call = _random_drop_off(space, space.routes[boat]), -1, -1
    if not is_free(day, space, index):
        owner, call = rival_of(day, space, index)
        rival = space.routes[owner].stay[call]
        if rival != index:
            stay = day.stays[index]
            if space.taken[stay.place] & ~day.stays[rival].lanes & stay.lanes:
                return 0
            boat, drop, owner = owner, call, -1
    route, edited = space.routes[boat], 1 << boat
    if drop < day.boats[boat].begun:
        return 0
    if owner >= 0:
        _label(day, space, owner, call, route.stay[drop])
        edited |= 1 << owner
    _label(day, space, boat, drop, index)
    return edited


@part
def remove_stay(day: RouteProblem, space: SearchWorkspace, boat: int) -> int:
    """Delete a stay. A stay that ends just before it, or starts just after, may take its time."""
    route, way = space.routes[boat], randrange(space, 3)
    drop, begun = _random_drop_off(space, route), day.boats[boat].begun
    if drop < begun:
        return 0
    pick = route.other[drop]
    _delete_stay(route, drop)
    if way == 0 and drop > begun and route.other[drop - 1] < drop - 1:
        _shift_call(route, drop - 1, pick - 2)
    elif way == 1 and pick - 1 < route.calls and route.other[pick - 1] > pick - 1:
        _shift_call(route, pick - 1, drop)
    return 1 << boat


@part
def shift_calls(day: RouteProblem, space: SearchWorkspace, boat: int, count: int) -> int:
    """Move `count` consecutive calls a few positions earlier or later in the route."""
    route, begun = space.routes[boat], day.boats[boat].begun
    if route.calls - begun <= count:
        return 0
    first, by = begun + randrange(space, route.calls - begun - count + 1), 1
    while randrange(space, 5) < 3:  # mostly by a few turns
        by += 1
    if randrange(space, 2):
        by = min(by, route.calls - count - first)
        for call in range(first + count - 1, first - 1, -1):
            _shift_call(route, call, call + by)
    else:
        by = min(by, first - begun)
        for call in range(first, first + count):
            _shift_call(route, call, call - by)
    return 1 << boat if by else 0


@part
def swap_two_calls(day: RouteProblem, space: SearchWorkspace, boat: int) -> int:
    """Swap two nearby calls in a route, if each drop-off still comes before its pick-up."""
    route, begun = space.routes[boat], day.boats[boat].begun
    first = begun + randrange(space, route.calls - begun)
    second = first + 2 + randrange(space, 4)
    if second >= route.calls:
        return 0
    if first < route.other[first] <= second or first <= route.other[second] < second:
        return 0
    _swap_calls(route, first, second)
    return 1 << boat


@part
def retime_call(day: RouteProblem, space: SearchWorkspace, boat: int) -> int:
    """Change a random call's preference: a drop-off's time, or a pick-up's length of stay."""
    route, vessel = space.routes[boat], day.boats[boat]
    call = vessel.begun + randrange(space, route.calls - vessel.begun)
    other, stay = route.other[call], day.stays[route.stay[call]]
    is_extreme, nudge = randrange(space, 2), randrange(space, 181) - 90  # minutes either way
    if other > call:
        route.wish[call] = -ALL_DAY if is_extreme else route.time[call] + nudge
    else:
        length = route.time[call] - route.time[other] - vessel.transfer + nudge
        route.wish[call] = stay.minutes if is_extreme else min(length, stay.minutes)
        kept = length_to_keep(day, vessel, stay, route.wish[call])
        route.keep[call] = kept if randrange(space, 2) else least_length(day, vessel, stay)
    return 1 << boat


@part
def trade_trips(day: RouteProblem, space: SearchWorkspace, boat: int, other: int) -> int:
    """Let two boats that have no teams out trade their whole routes."""
    if day.boats[boat].begun or day.boats[other].begun:
        return 0
    space.routes[boat], space.routes[other] = space.current[other], space.current[boat]
    for each in (boat, other):
        space.routes[each].spell = randrange(space, day.boats[each].spells)
    return 1 << boat | 1 << other
