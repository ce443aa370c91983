"""Rounds of ruin and rebuilding: take some stays out, put them back, and keep what is better.

This is a large neighbourhood search (Ropke and Pisinger, "An Adaptive Large Neighborhood Search
Heuristic for the Pickup and Delivery Problem with Time Windows", 2006).
"""

import math

import numpy as np

from wakeplan.jit import kernel, routine
from wakeplan.planner.routes.insertion import (
    time_alone,
)
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.rebuild import move_teams_over, rebuild, shuffle_stays
from wakeplan.planner.routes.ruin import force_random_stay, ruin
from wakeplan.planner.routes.timing import is_better, link, polish, settle
from wakeplan.planner.routes.workspace import (
    SPENT,
    SearchWorkspace,
    clear_route,
    copy_routes,
    note_who_is_served,
    randrange,
    total_worth,
)

#: The rounds without a gain that the search allows for each pair of places before it stops.
PATIENCE = 8
#: Once the gain that is still possible is at most this share of the gain so far, each round without
#: a gain counts `PATIENCE` times.
NEAR_ENOUGH = 0.04
#: The next round builds on routes that trail the best by less than this share of the gain so far.
TOLERANCE = 0.02


@routine
def _finish_round(day: RouteProblem, space: SearchWorkspace, to_beat: float) -> float:
    """Retime routes that are near the best, cancel trips that don't pay, and return the worth."""
    is_near = total_worth(space.routes) >= to_beat
    for boat in range(len(day.boats)):
        route = space.routes[boat]
        if is_near and route.calls and route.value != space.current[boat].value:
            space.counters[SPENT] += polish(day, day.boats[boat], route, True)
        if route.value <= space.under_way[boat].value:
            clear_route(day, space, boat)
    return total_worth(space.routes)


@routine
def _time_each_alone(day: RouteProblem, space: SearchWorkspace) -> None:
    for index in range(len(day.stays)):
        stay, space.worth[index] = day.stays[index], -math.inf
        for boat in range(len(day.boats)):
            for spell in range(day.boats[boat].spells):
                alone = space.alone[index, boat, spell]
                alone.worth = -math.inf
                if stay.boats >> boat & 1:
                    time_alone(day, day.boats[boat], spell, stay, alone)
                space.worth[index] = max(space.worth[index], alone.worth)


@routine
def _upper_bound(day: RouteProblem, space: SearchWorkspace) -> float:
    """An upper bound on a day's worth: each turbine's best stay, less only the cheapest trip."""
    port, cheapest, total = len(day.km) - 1, math.inf, 0.0
    for index in range(len(day.stays)):
        if day.stays[index].lanes != day.stays[0].lanes or day.stays[index].is_begun:
            return math.inf  # a place may then have several stays
    for place in range(port):
        most = 0.0
        for index in range(len(day.stays)):
            if day.stays[index].place == place:
                most = max(most, space.worth[index])
        total += most
        for boat in range(len(day.boats)):
            vessel = day.boats[boat]
            km = day.km[vessel.start, place] + day.km[place, port] * (not vessel.stays_out)
            if vessel.spells:
                cheapest = min(cheapest, vessel.cost_per_trip + km * vessel.cost_per_km)
    return total - cheapest


@routine
def _time_afresh(day: RouteProblem, routes: np.ndarray) -> None:
    for boat in range(len(routes)):
        link(day, day.boats[boat], routes[boat])
        settle(day, day.boats[boat], routes[boat])
        if day.boats[boat].begun:
            polish(day, day.boats[boat], routes[boat], False)


@kernel
def ruin_and_rebuild(
    day: RouteProblem, space: SearchWorkspace, best: np.ndarray, effort: int, patience: int
) -> None:
    """Improve the routes `best` in place, until `effort` is spent or `patience` rounds fail."""
    teams_out = 0
    for boat in range(len(day.boats)):
        teams_out += day.boats[boat].begun
    _time_each_alone(day, space)
    _time_afresh(day, best)  # their worth may have changed since they were found
    _time_afresh(day, space.under_way)
    copy_routes(best, space.routes)
    copy_routes(best, space.current)
    note_who_is_served(day, space)
    start, ceiling, fruitless, rounds = total_worth(best), _upper_bound(day, space), 0, 0
    while not rounds or (fruitless < patience and space.counters[SPENT] < effort):
        shuffle_stays(space, 50 * randrange(space, 3) if rounds else 0)
        if rounds:
            copy_routes(space.current, space.routes)
            ruin(day, space)
            for _ in range(randrange(space, 3)):
                force_random_stay(day, space)
        rebuild(day, space)
        if not rounds and teams_out:
            move_teams_over(day, space)
        to_beat = total_worth(best)
        near = to_beat - TOLERANCE * (to_beat - start)
        value = _finish_round(day, space, near if rounds else -math.inf)
        if value >= near:
            copy_routes(space.routes, space.current)
        fruitless += PATIENCE if to_beat >= ceiling - NEAR_ENOUGH * (to_beat - start) else 1
        if is_better(value, to_beat):
            copy_routes(space.routes, best)
            fruitless = 0
        space.counters[SPENT] = space.counters[SPENT] + len(day.stays) if rounds else 0
        rounds += 1
