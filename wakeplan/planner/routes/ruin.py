"""The route search's ruin step: random changes that break up routes before they are rebuilt."""

import math

from wakeplan.jit import routine
from wakeplan.planner.routes.insertion import (
    has_people,
    move_pick_up,
    remove,
)
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.rebuild import accept_insertion, try_insertion
from wakeplan.planner.routes.timing import polish
from wakeplan.planner.routes.workspace import (
    AS_IT_IS,
    IN_PORT,
    SPENT,
    SearchWorkspace,
    clear_route,
    count_free_people,
    is_free,
    note_who_is_served,
    randrange,
)


@routine
def _hand_over(day: RouteProblem, space: SearchWorkspace, source: int, target: int) -> None:
    """Give the empty boat `target` as many as fit of the stays that `source` had this round."""
    route = space.current[source]
    for index in space.order:
        for call in range(route.calls):
            is_its = (
                is_free(day, space, index)
                and route.stay[call] == index
                and route.other[call] > call
            )
            if is_its and try_insertion(day, space, index, target, -1) > -math.inf:
                accept_insertion(day, space, index, target)


@routine
def _move_pick_up_at_random(
    day: RouteProblem, space: SearchWorkspace, boat: int, call: int
) -> None:
    """Move the pick-up `call` of a team that is already on a turbine to elsewhere in its route."""
    route, vessel, trial = space.routes[boat], day.boats[boat], space.spare[0]
    pick, to = max(call, route.other[call]), randrange(space, route.calls - vessel.begun)
    count_free_people(day, space, boat)
    is_moved = move_pick_up(
        day, vessel, route, pick, vessel.begun + to, randrange(space, 2) > 0, trial
    )
    if is_moved and has_people(day, trial, space.free):
        space.routes[boat] = trial


@routine
def _remove_random_stays(day: RouteProblem, space: SearchWorkspace, count: int) -> None:
    for _ in range(count):
        calls = 0
        for boat in range(len(day.boats)):
            calls += space.routes[boat].calls
        if not calls:
            break
        call, boat = randrange(space, calls), 0
        while call >= space.routes[boat].calls:
            call, boat = call - space.routes[boat].calls, boat + 1
        if day.stays[space.routes[boat].stay[call]].is_begun:
            _move_pick_up_at_random(day, space, boat, call)
            continue
        if not remove(day, day.boats[boat], space.routes[boat], call):
            clear_route(day, space, boat)
        if randrange(space, 2):
            space.counters[SPENT] += polish(day, day.boats[boat], space.routes[boat], False)


@routine
def ruin(day: RouteProblem, space: SearchWorkspace) -> None:
    """Take out everything, a whole trip or a few stays; or let two boats trade their trips."""
    boats, way = len(day.boats), randrange(space, 10)
    for boat in range(boats):
        space.terms[boat], space.spell[boat] = AS_IT_IS, -1
    chosen, other = randrange(space, boats), randrange(space, boats)
    if way < 4:
        for boat in range(boats):
            if boat == chosen or way == 0 or (way == 1 and boat == other):
                clear_route(day, space, boat)
        space.terms[chosen] = randrange(space, 3) if way != 1 else AS_IT_IS
        space.spell[chosen] = randrange(space, max(day.boats[chosen].spells, 1))
    if way > 2:
        _remove_random_stays(day, space, 1 + randrange(space, 4))
    note_who_is_served(day, space)
    if way == 1:
        _hand_over(day, space, other, chosen)
        _hand_over(day, space, chosen, other)


@routine
def force_random_stay(day: RouteProblem, space: SearchWorkspace) -> None:
    """Insert a random stay in a random boat even at a loss, which later stays may make up for."""
    for _ in range(2 * len(day.stays)):
        index, boat = randrange(space, len(day.stays)), randrange(space, len(day.boats))
        is_on_offer = is_free(day, space, index) and space.worth[index] > 0
        if is_on_offer and space.terms[boat] != IN_PORT:
            at = randrange(space, space.routes[boat].calls + 1) if randrange(space, 2) else -1
            if try_insertion(day, space, index, boat, at) > -math.inf:
                accept_insertion(day, space, index, boat)
                if day.tasks[day.stays[index].first_task].stops and randrange(space, 2):
                    space.counters[SPENT] += polish(day, day.boats[boat], space.routes[boat], True)
                return
