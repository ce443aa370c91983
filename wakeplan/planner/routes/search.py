"""The route search: rounds of ruin and rebuilding, and then annealing.

The rounds (rounds.py) nearly always solve a small day. Annealing (cooling.py) improves on them when
the day is large or the search is thorough.

The search always uses the same seed, and its effort is counted and not timed, so the same problem
always has the same answer.
"""

import numpy as np

from wakeplan.planner.routes.cooling import annealed, worth_of
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.rounds import PATIENCE, ruin_and_rebuild
from wakeplan.planner.routes.workspace import new_workspace

#: The budget of the rounds, counted in calls timed after the first routes are built. A day with at
#: most `SMALL_DAY_PLACES` places gets the larger budget.
EFFORT, SMALL_DAY_EFFORT, SMALL_DAY_PLACES = 120_000, 1_000_000, 6
#: The quick search's annealing steps for each place beyond `UNANNEALED_PLACES`, and their limit.
QUICK_STEPS_PER_PLACE, UNANNEALED_PLACES, MOST_QUICK_STEPS = 5_000, 12, 28_000
#: The thorough search's extra annealing steps per square of the number of places, and their limit.
THOROUGH_STEPS_PER_PAIR, MOST_THOROUGH_STEPS = 1_000, 240_000


def best_routes(
    day: RouteProblem, start: np.ndarray | None = None, is_thorough: bool = False
) -> np.ndarray:
    """The best `ROUTE` found for each boat. `start` may give routes over the same stays to beat.

    The thorough search goes on from the quick search's answer, so it is never worse.
    """
    best, space = (day.under_way if start is None else start).copy(), new_workspace(day)
    places = len(set(day.stays[["place", "lanes"]].tolist()))  # side by side counts as several
    effort = SMALL_DAY_EFFORT if places <= SMALL_DAY_PLACES else EFFORT
    patience = PATIENCE * (places**2 + 10 * (places > 1))
    ruin_and_rebuild(day, space, best, effort, patience)
    if places > UNANNEALED_PLACES:
        steps = min(QUICK_STEPS_PER_PLACE * (places - UNANNEALED_PLACES), MOST_QUICK_STEPS)
        best = annealed(day, space, best, steps)
    if is_thorough:
        steps = min(THOROUGH_STEPS_PER_PAIR * places**2, MOST_THOROUGH_STEPS)
        best = annealed(day, space, best, steps)
        # Only the rounds put several teams side by side in one go.
        rebuilt = best.copy()
        ruin_and_rebuild(day, space, rebuilt, effort, patience)
        best = max(best, rebuilt, key=worth_of)
    return best
