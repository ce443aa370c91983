"""The route search's working arrays, and its counts of free technicians and free lanes."""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.jit import part, routine
from wakeplan.planner.routes.insertion import ALONE
from wakeplan.planner.routes.problem import MOST_SKILLS, MOST_SPELLS, ROUTE, RouteProblem

#: Indices in `SearchWorkspace.counters`: the random generator's state, and the effort spent.
RANDOM, SPENT = range(2)
#: How a round treats a boat's trip: at its real cost, as already paid for, or as not allowed.
AS_IT_IS, PAID, IN_PORT = range(3)


class SearchWorkspace(NamedTuple):
    """The arrays that the route search works in, allocated once for each problem."""

    #: Routes by boat: this round's (`routes`), those that the round started from (`current`), those
    #: that only fetch the teams that are out (`under_way`), and a copy to go back to (`saved`).
    #: `spare` holds five scratch routes.
    routes: np.ndarray
    current: np.ndarray
    under_way: np.ndarray
    saved: np.ndarray
    spare: np.ndarray
    #: (stay, boat, spell): the stay's best timing if the boat served no other, as `ALONE` records.
    alone: np.ndarray
    #: By stay, the most that it is worth and its sort key this round; and the stays in that order.
    worth: Floats
    turn: Floats
    order: Ints
    #: By place, the lanes that stays have taken; and by boat, how its trip counts in this round.
    taken: Ints
    terms: Ints
    #: By boat, the spell that a new trip must take in this round, or -1.
    spell: Ints
    counters: Ints
    #: The technicians available to one boat, by group of skills and then in all.
    free: Ints


def new_workspace(day: RouteProblem) -> SearchWorkspace:
    stays, boats = len(day.stays), len(day.boats)
    return SearchWorkspace(
        np.empty(boats, ROUTE),
        np.empty(boats, ROUTE),
        day.under_way.copy(),
        np.empty(boats, ROUTE),
        np.zeros(5, ROUTE),
        np.zeros((stays, boats, MOST_SPELLS), ALONE),
        np.empty(stays),
        np.empty(stays),
        np.arange(stays),
        np.empty(len(day.km), np.int64),
        np.zeros(boats, np.int64),
        np.full(boats, -1),
        np.zeros(2, np.int64),
        np.zeros(MOST_SKILLS + 1, np.int64),
    )


@part
def randrange(space: SearchWorkspace, below: int) -> int:
    """A random integer from 0 to `below` - 1, by the linear congruential generator of MMIX."""
    space.counters[RANDOM] = space.counters[RANDOM] * 6364136223846793005 + 1442695040888963407
    bits = np.uint32((space.counters[RANDOM] >> 33) & 0x7FFFFFFF)
    return int(np.int64(bits % np.uint32(below)))  # unsigned, which divides faster


@part
def total_worth(routes: np.ndarray) -> float:
    total = 0.0
    for boat in range(len(routes)):
        total += routes[boat].value
    return total


@part
def copy_routes(source: np.ndarray, target: np.ndarray) -> None:
    for boat in range(len(source)):
        target[boat] = source[boat]


@part
def clear_route(day: RouteProblem, space: SearchWorkspace, boat: int) -> None:
    """Take every stay out of a route, except those whose teams are on turbines already."""
    route = space.routes[boat]
    if day.boats[boat].begun:
        space.routes[boat] = space.under_way[boat]
    else:
        route.calls, route.technicians, route.value = 0, 0, 0.0


@routine
def count_free_people(day: RouteProblem, space: SearchWorkspace, boat: int) -> None:
    """Fill `space.free` for `boat`: its own people, and those that the other boats leave ashore."""
    vessel, heads = day.boats[boat], len(day.holders)
    for group in range(heads + 1):
        ashore = day.technicians if group == heads else day.holders[group]
        for other in range(len(day.boats)):
            route, has = space.routes[other], day.boats[other]
            if other != boat and route.calls and group == heads:
                ashore -= max(route.technicians - has.crew, 0)
            elif other != boat and route.calls:
                ashore -= max(route.needs[group] - has.holders[group], 0)
        own = vessel.crew if group == heads else vessel.holders[group]
        space.free[group] = min(own + ashore * vessel.takes_people_on, vessel.seats)


@part
def is_free(day: RouteProblem, space: SearchWorkspace, index: int) -> bool:
    """Whether no stay of any route has a lane that stay `index` needs."""
    return not space.taken[day.stays[index].place] & day.stays[index].lanes


@routine
def note_who_is_served(day: RouteProblem, space: SearchWorkspace) -> None:
    """Rebuild `space.taken`, the lanes in use at each place, from the current routes."""
    for place in range(len(space.taken)):
        space.taken[place] = 0
    for boat in range(len(space.routes)):
        route = space.routes[boat]
        for call in range(route.calls):
            space.taken[day.stays[route.stay[call]].place] |= day.stays[route.stay[call]].lanes


@part
def rival_of(day: RouteProblem, space: SearchWorkspace, index: int) -> tuple[int, int]:
    """The boat and the drop-off of the first stay that has a lane which stay `index` needs."""
    wanted = day.stays[index]
    for boat in range(len(space.routes)):
        for call in range(space.routes[boat].calls):
            stay = day.stays[space.routes[boat].stay[call]]
            if stay.place == wanted.place and stay.lanes & wanted.lanes:
                return boat, call
    return -1, -1
