"""The route search: take some stays out, put them back another way, and keep what is better.

It is a large neighbourhood search (Ropke and Pisinger, "An Adaptive Large Neighborhood Search
Heuristic for the Pickup and Delivery Problem with Time Windows", 2006). Its random numbers start
alike each day and its effort is counted, not timed, so the same problem always has the same answer.
"""

import math
from typing import NamedTuple

import numpy as np

from wakeplan.access.routes.insertion import ALONE, insert, remove, replace, time_alone
from wakeplan.access.routes.problem import MOST_SPELLS, ROUTE, RouteProblem
from wakeplan.access.routes.timing import is_better, link, polish, settle
from wakeplan.arrays import Floats, Ints
from wakeplan.jit import Record, kernel, part, routine

#: In calls timed, after the first routes are built: about 3 ms.
EFFORT = 200_000
#: It gives up after so many fruitless rounds, times the square of the places.
PATIENCE = 5
RANDOM, SPENT = range(2)
#: In a round, a boat's trip is paid for as it is, counts as paid already, or is not to be made.
AS_IT_IS, PAID, IN_PORT = range(3)


class Workspace(NamedTuple):
    #: The routes of this round, and two to work in.
    routes: np.ndarray
    spare: np.ndarray
    #: (stay, boat, spell)
    alone: np.ndarray
    #: By stay: the most that it is worth, its turn in this round, and the stays in that order.
    worth: Floats
    turn: Floats
    order: Ints
    #: By place, the boat that serves it or -1; and by boat, how its trip counts in this round.
    served_by: Ints
    terms: Ints
    counters: Ints


def best_routes(day: RouteProblem, start: np.ndarray | None = None) -> np.ndarray:
    """One `ROUTE` for each boat. `start` has routes to improve on, of this problem's stays."""
    stays, boats = len(day.stays), len(day.boats)
    best = np.zeros(boats, ROUTE) if start is None else start.copy()
    space = Workspace(
        np.empty(boats, ROUTE),
        np.zeros(2, ROUTE),
        np.empty((stays, boats, MOST_SPELLS), ALONE),
        np.empty(stays),
        np.empty(stays),
        np.arange(stays),
        np.empty(len(day.km), np.int64),
        np.zeros(boats, np.int64),
        np.zeros(2, np.int64),
    )
    _search(day, space, best, EFFORT, PATIENCE * (len(day.km) - 1) ** 2)
    return best


@part
def _draw(space: Workspace, below: int) -> int:
    """From the linear congruential generator of Knuth's MMIX."""
    space.counters[RANDOM] = space.counters[RANDOM] * 6364136223846793005 + 1442695040888963407
    return ((space.counters[RANDOM] >> 33) & 0x7FFFFFFF) % below


@part
def _total(routes: np.ndarray) -> float:
    total = 0.0
    for boat in range(len(routes)):
        total += routes[boat].value
    return total


@routine
def _seats(day: RouteProblem, routes: np.ndarray, boat: int) -> int:
    ashore = day.technicians
    for other in range(len(routes)):
        ashore -= routes[other].technicians * (other != boat)
    return min(ashore, day.boats[boat].seats)


@routine
def _note_who_is_served(day: RouteProblem, space: Workspace) -> None:
    for place in range(len(space.served_by)):
        space.served_by[place] = -1
    for boat in range(len(space.routes)):
        route = space.routes[boat]
        for call in range(route.calls):
            space.served_by[day.stays[route.stay[call]].place] = boat


@routine
def _shuffle(space: Workspace, noise_pct: int) -> None:
    """Put the stays in order of worth, give or take; at 100%, in any order."""
    for at in range(len(space.order)):
        index, luck = space.order[at], _draw(space, 1000) / 1000
        worth = space.worth[index] * (1 - luck * noise_pct / 100)
        space.turn[index] = worth if noise_pct < 100 else luck
        while at and space.turn[space.order[at - 1]] < space.turn[index]:
            space.order[at] = space.order[at - 1]
            at -= 1
        space.order[at] = index


@routine
def _fit(day: RouteProblem, space: Workspace, index: int, boat: int, spell: int) -> float:
    """What that boat gains at best by a stay, with the route in `spare[1]`. Spell -1 is any."""
    route, vessel, found = space.routes[boat], day.boats[boat], space.spare[1]
    found.value, seats = -math.inf, _seats(day, space.routes, boat)
    for each in range(vessel.spells):
        alone = space.alone[index, boat, each]
        is_open = each == route.spell if route.calls else (spell < 0 or each == spell)
        if is_open and alone.worth > -math.inf:
            effort = insert(day, vessel, route, index, each, alone, seats, space.spare)
            space.counters[SPENT] += effort
    return found.value - route.value


@routine
def _take(day: RouteProblem, space: Workspace, index: int, boat: int) -> None:
    space.routes[boat] = space.spare[1]
    space.served_by[day.stays[index].place] = boat
    space.counters[SPENT] += polish(day, day.boats[boat], space.routes[boat], False)


@routine
def _fill(day: RouteProblem, space: Workspace, only: int) -> None:
    """Give each stay in turn to the boat that gains most by it, or to `only` if that is one."""
    for index in space.order:
        if space.served_by[day.stays[index].place] >= 0 or space.worth[index] <= 0:
            continue
        best, best_gain, fitted = -1, 0.0, -1
        for boat in range(len(day.boats)):
            if space.terms[boat] == IN_PORT or (only >= 0 and boat != only):
                continue
            gain, fitted = _fit(day, space, index, boat, -1), boat
            if space.terms[boat] == PAID and not space.routes[boat].calls and gain > -math.inf:
                gain = space.worth[index]
            if is_better(gain, best_gain):
                best, best_gain = boat, gain
        if best >= 0:
            if fitted != best:
                _fit(day, space, index, best, -1)
            _take(day, space, index, best)


@routine
def _swap_alternatives(day: RouteProblem, space: Workspace) -> None:
    """Try each other stay that is on offer for a place that is served."""
    for index in range(len(day.stays)):
        boat = space.served_by[day.stays[index].place]
        if boat < 0 or not day.stays[index].boats >> boat & 1:
            continue
        route, trial, drop = space.routes[boat], space.spare[0], 0
        while day.stays[route.stay[drop]].place != day.stays[index].place:
            drop += 1
        if route.stay[drop] == index:
            continue
        space.spare[0] = route
        replace(day, day.boats[boat], trial, drop, index)
        if trial.value > -math.inf and trial.technicians <= _seats(day, space.routes, boat):
            space.counters[SPENT] += polish(day, day.boats[boat], trial, False)
            if is_better(trial.value, route.value):
                space.routes[boat] = trial


@part
def _empty(route: Record) -> None:
    route.calls, route.technicians, route.value = 0, 0, 0.0


@routine
def _rebuild(day: RouteProblem, space: Workspace) -> None:
    """Fill the boats that sail; then try each of the others, which may take many stays to pay."""
    _fill(day, space, -1)
    for boat in range(len(day.boats)):
        if not space.routes[boat].calls and space.terms[boat] == AS_IT_IS:
            space.terms[boat] = PAID
            _fill(day, space, boat)
    _swap_alternatives(day, space)


@routine
def _keep_if_better(day: RouteProblem, space: Workspace, best: np.ndarray) -> bool:
    for boat in range(len(best)):
        route = space.routes[boat]
        if route.calls and route.value != best[boat].value:
            space.counters[SPENT] += polish(day, day.boats[boat], route, True)
        if route.value <= 0:
            _empty(route)
    if not is_better(_total(space.routes), _total(best)):
        return False
    for boat in range(len(best)):
        best[boat] = space.routes[boat]
    return True


@routine
def _ruin(day: RouteProblem, space: Workspace) -> None:
    """Take out a few stays, a whole trip or everything."""
    boats, way = len(day.boats), _draw(space, 8)
    for boat in range(boats):
        space.terms[boat] = AS_IT_IS
    chosen = _draw(space, boats)
    if way < 3:
        for boat in range(boats):
            if boat == chosen or not way:
                _empty(space.routes[boat])
        space.terms[chosen] = _draw(space, 3)
    for _ in range(1 + _draw(space, 4) if way > 1 else 0):
        calls = 0
        for boat in range(boats):
            calls += space.routes[boat].calls
        if not calls:
            break
        call, boat = _draw(space, calls), 0
        while call >= space.routes[boat].calls:
            call, boat = call - space.routes[boat].calls, boat + 1
        remove(day, day.boats[boat], space.routes[boat], call)
        if _draw(space, 2):
            space.counters[SPENT] += polish(day, day.boats[boat], space.routes[boat], False)
    _note_who_is_served(day, space)


@routine
def _force(day: RouteProblem, space: Workspace) -> None:
    """Put some stay on some boat, whether or not it gains: the next may make up for it."""
    for _ in range(len(day.stays)):
        index, boat = _draw(space, len(day.stays)), _draw(space, len(day.boats))
        is_free = space.served_by[day.stays[index].place] < 0 and space.worth[index] > 0
        if is_free and day.boats[boat].spells and space.terms[boat] != IN_PORT:
            spell = _draw(space, day.boats[boat].spells)
            if _fit(day, space, index, boat, spell) > -math.inf:
                _take(day, space, index, boat)
                return


@routine
def _time_each_alone(day: RouteProblem, space: Workspace) -> None:
    for index in range(len(day.stays)):
        stay, space.worth[index] = day.stays[index], -math.inf
        for boat in range(len(day.boats)):
            for spell in range(day.boats[boat].spells):
                alone = space.alone[index, boat, spell]
                alone.worth = -math.inf
                if stay.boats >> boat & 1:
                    time_alone(day, day.boats[boat], spell, stay, alone)
                space.worth[index] = max(space.worth[index], alone.worth)


@kernel
def _search(
    day: RouteProblem, space: Workspace, best: np.ndarray, effort: int, patience: int
) -> None:
    _time_each_alone(day, space)
    for boat in range(len(best)):  # their worth may have changed since they were found
        link(day, day.boats[boat], best[boat])
        settle(day, day.boats[boat], best[boat])
        space.routes[boat] = best[boat]
    _note_who_is_served(day, space)
    _shuffle(space, 0)
    _rebuild(day, space)
    _keep_if_better(day, space, best)
    space.counters[SPENT], fruitless = 0, 0
    while fruitless < patience and space.counters[SPENT] < effort:
        for boat in range(len(best)):
            space.routes[boat] = best[boat]
        _ruin(day, space)
        _shuffle(space, 50 * _draw(space, 3))
        for _ in range(_draw(space, 3)):
            _force(day, space)
        _rebuild(day, space)
        fruitless = 0 if _keep_if_better(day, space, best) else fruitless + 1
        space.counters[SPENT] += len(day.stays)
