"""Schedules the annealing walks: which boats take part, how hot and for how long.

A *fleet* is a set of boats that may sail. Several fleets get short walks, and the best a long one.

Urgent work can be worth a thousand times the rest, and no one temperature suits both. So the stays
are sorted into *tiers* of like worth, and each tier is annealed in turn, from the dearest.
"""

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.planner.routes.annealing import anneal
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.workspace import SearchWorkspace

#: A walk's first and last temperatures, as shares of the median worth of a tier's stays.
HOT, COLD = 0.1, 0.01
#: A tier holds the stays that are worth at least this share of its best.
TIER_SPAN = 1 / 50
#: The stages in which fleets compete. Each gives how many fleets take part (None for all), and the
#: stage's share of the steps.
HEATS = ((None, 0.25), (2, 0.25), (1, 0.5))


def worth_of(routes: np.ndarray) -> float:
    return float(routes["value"].sum())


def annealed(
    day: RouteProblem, space: SearchWorkspace, routes: np.ndarray, steps: int
) -> np.ndarray:
    """Anneal `routes` for about `steps` steps, and return the result if it is better.

    `space` must have been through `ruin_and_rebuild`, which notes what each stay is worth alone.
    """
    offers, fleets = _offers(space), _fleets_near(day, routes)
    if not len(offers) or not fleets:
        return routes
    entries = [(fleet, _without_other_boats(space, routes, fleet)) for fleet in fleets]
    for count, share in HEATS if len(fleets) > 1 else ((1, 1.0),):
        entries = entries[:count]
        for fleet, best in entries:
            _cool(day, space, best, fleet, offers, share * steps / len(entries), count == 1)
        entries.sort(key=lambda entry: -worth_of(entry[1]))
    return max(routes, entries[0][1], key=worth_of)


def _cool(
    day: RouteProblem,
    space: SearchWorkspace,
    best: np.ndarray,
    fleet: Ints,
    offers: Ints,
    steps: float,
    is_final: bool,
) -> None:
    """Improve `best` with one walk for each tier of `offers`, sharing the steps by their sizes."""
    worth, first = space.worth[offers], 0
    while first < len(offers):
        end = int((worth >= TIER_SPAN * worth[first]).sum())
        median, own_steps = worth[(first + end) // 2], int(steps * (end - first) / len(offers))
        polishes = is_final and end == len(offers)  # retiming costs thousands of steps
        hot, cold = HOT * median, COLD * median
        anneal(day, space, best, fleet, offers[:end], hot, cold, own_steps, polishes)
        first = end


def _offers(space: SearchWorkspace) -> Ints:
    """The indices of the stays that some boat could add with a gain, highest worth first."""
    return np.argsort(-space.worth, kind="stable")[: (space.worth > 0).sum()]


def _fleets_near(day: RouteProblem, routes: np.ndarray) -> list[Ints]:
    """The fleets to try: the boats that sail now, and those with one added, removed or swapped."""
    boats = day.boats
    can_sail = {int(at) for at in np.flatnonzero(boats["spells"])}
    optional = {at for at in can_sail if boats[at]["cost_per_trip"] > 0 and not boats[at]["begun"]}
    in_port = {at for at in optional if not routes[at]["calls"]}
    fleets = (
        sorted(((can_sail - in_port) | {more}) - {fewer, -1})
        for more in (-1, *sorted(in_port))
        for fewer in (-1, *sorted(optional - in_port))
    )
    return [np.array(fleet) for fleet in fleets if fleet]


def _without_other_boats(space: SearchWorkspace, routes: np.ndarray, fleet: Ints) -> np.ndarray:
    kept = space.under_way.copy()
    kept[fleet] = routes[fleet]
    return kept
