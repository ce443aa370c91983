"""One walk of simulated annealing over a day's routes.

On a large day every team is busy, so a gain takes several changes that each lose. A step makes one
small change (moves.py), times the routes that it touched, and keeps it if it gains, or by chance if
it loses little for the temperature. A step costs far less than a round of ruin and rebuilding.

Steps leave out the fixed cost of a trip, which no single stay could pay. The walk is told which
boats sail (cooling.py), and the best routes that it meets are judged with that cost.
"""

import math

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.jit import Record, inlined, kernel, part
from wakeplan.planner.routes import moves, timing, workspace
from wakeplan.planner.routes.insertion import has_people
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.timing import is_better, polish
from wakeplan.planner.routes.workspace import (
    SearchWorkspace,
    clear_route,
    copy_routes,
    randrange,
    total_worth,
)

link, settle = inlined(timing.link), inlined(timing.settle)
count_free_people = inlined(workspace.count_free_people)
note_who_is_served = inlined(workspace.note_who_is_served)

ADD, EXCHANGE, REMOVE, SHIFT, SHIFT_PAIR, SWAP, RETIME, TRADE = range(8)
#: The kinds of move above, each as often as it is drawn in a hundred steps.
MOVES = np.repeat(np.arange(8), (24, 32, 5, 15, 6, 6, 10, 2))


@part
def _move_at_random(day: RouteProblem, space: SearchWorkspace, fleet: Ints, offers: Ints) -> int:
    boat, move = fleet[randrange(space, len(fleet))], MOVES[randrange(space, len(MOVES))]
    if move == ADD or not space.routes[boat].calls:
        return moves.add_stay(day, space, boat, offers[randrange(space, len(offers))])
    if move == EXCHANGE:
        return moves.exchange_stays(day, space, boat, offers[randrange(space, len(offers))])
    if move == REMOVE:
        return moves.remove_stay(day, space, boat)
    if move in (SHIFT, SHIFT_PAIR):
        return moves.shift_calls(day, space, boat, 1 if move == SHIFT else 2)
    if move == SWAP:
        return moves.swap_two_calls(day, space, boat)
    if move == RETIME:
        return moves.retime_call(day, space, boat)
    return moves.trade_trips(day, space, boat, fleet[randrange(space, len(fleet))])


@part
def _may_serve(day: RouteProblem, boat: int, route: Record) -> bool:
    """Whether vessel `boat` may serve every turbine stay of the route, with a team for each."""
    vessel = day.boats[boat]
    out, most, allowed = vessel.begun, 0, -1
    for call in range(vessel.begun, route.calls):
        if route.other[call] > call:  # a drop-off
            out += 1
            most, allowed = max(most, out), allowed & day.stays[route.stay[call]].boats
        else:
            out -= 1
    return most <= vessel.teams and (allowed >> boat) & 1 == 1


@part
def _worth_before_trip_cost(boat: Record, route: Record) -> float:
    return route.value + boat.cost_per_trip if route.calls else 0.0


@part
def _gain(day: RouteProblem, space: SearchWorkspace, edited: int) -> float:
    """Time the `edited` boats' routes. Gives what they gain, or -inf if one can't be sailed."""
    gain = 0.0
    for boat in range(len(day.boats)):
        if edited >> boat & 1 and not _may_serve(day, boat, space.routes[boat]):
            return -math.inf
    for boat in range(len(day.boats)):
        if edited >> boat & 1:
            route, vessel = space.routes[boat], day.boats[boat]
            link(day, vessel, route)
            if route.technicians > vessel.seats or not settle(day, vessel, route):
                return -math.inf
            gain += _worth_before_trip_cost(vessel, route)
            gain -= _worth_before_trip_cost(vessel, space.current[boat])
    return gain


@part
def _is_accepted(space: SearchWorkspace, gain: float, temperature: float) -> bool:
    """Accept any gain, and a loss with a chance of about exp(gain / temperature).

    The chance is (1 + gain / 8 / temperature) ** 8, as processors don't all round `exp` alike.
    """
    root = 1 + gain / (8 * temperature)
    return root > 0 and randrange(space, 1 << 20) < root**8 * (1 << 20)


@part
def _is_crewed(day: RouteProblem, space: SearchWorkspace, edited: int) -> bool:
    """Whether there are enough people, with the skills, for the routes of the `edited` boats."""
    for boat in range(len(day.boats)):
        if edited >> boat & 1 and space.routes[boat].calls:
            count_free_people(day, space, boat)
            if not has_people(day, space.routes[boat], space.free):
                return False
    return True


@kernel
def anneal(
    day: RouteProblem,
    space: SearchWorkspace,
    best: np.ndarray,
    fleet: Ints,
    offers: Ints,
    hot: float,
    cold: float,
    steps: int,
    polishes: bool,
) -> None:
    """Anneal from the routes `best`, cooling from `hot` to `cold`, and store the best found there.

    Only the boats in `fleet` get new stays, and only the stays in `offers` are added. At the end
    the calls are retimed if `polishes` is set, and trips that don't pay are cancelled.
    """
    copy_routes(best, space.routes)
    copy_routes(best, space.current)
    note_who_is_served(day, space)
    for step in range(steps):
        edited = _move_at_random(day, space, fleet, offers)
        gain = _gain(day, space, edited) if edited else -math.inf
        temperature = hot + (cold - hot) * step / steps
        is_kept = _is_accepted(space, gain, temperature) and _is_crewed(day, space, edited)
        for boat in range(len(day.boats)):
            if edited >> boat & 1 and is_kept:
                space.current[boat] = space.routes[boat]
            elif edited >> boat & 1:
                space.routes[boat] = space.current[boat]
        if is_kept:
            note_who_is_served(day, space)
            if is_better(total_worth(space.routes), total_worth(best)):
                copy_routes(space.routes, best)
    copy_routes(best, space.routes)
    for boat in range(len(day.boats)):
        if polishes and space.routes[boat].calls:
            polish(day, day.boats[boat], space.routes[boat], True)
        if space.routes[boat].value <= space.under_way[boat].value:
            clear_route(day, space, boat)
    copy_routes(space.routes, best)
