"""Days and sets chosen together for a season whose weather is known.

The aims come in this order: the most work, the fewest shifts after a due date, the least cost.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.costs import Costs
from wakeplan.schedule.exchange import improved
from wakeplan.wakes.sets import all_sets, as_masks

#: With no more (day, set) pairs than this, each gets its true loss and the answer is the optimum.
EXACT_UP_TO = 3000


@dataclass(frozen=True, eq=False)
class Problem:
    costs: Costs
    backlog: Backlog
    #: The turbines that can be served on each day.
    capacity: Ints
    set_size: int
    #: Of sending vessels for 0, 1, 2, ... turbines.
    trip_costs: Floats

    @property
    def is_late(self) -> Bools:
        """(day, turbine)"""
        return np.arange(len(self.capacity))[:, None] > self.backlog.due_day


def best_season(problem: Problem) -> Bools:
    """(day, turbine): which turbines to serve on which days."""
    turbines = problem.backlog.hours_left.shape[1]
    days = np.flatnonzero(problem.capacity)
    plan = np.zeros((len(problem.capacity), turbines), dtype=bool)
    if not len(days) or problem.backlog.is_done:
        return plan
    sizes = range(1, min(problem.capacity.max(), turbines) + 1)
    if len(days) * sum(math.comb(turbines, size) for size in sizes) <= EXACT_UP_TO:
        plan[days] = _among_all_sets(
            problem,
            days,
            np.vstack([as_masks(all_sets(turbines, size), turbines) for size in sizes]),
        )
    else:
        plan[days] = _on_single_losses(problem, days)
    return improved(
        plan, problem.costs, problem.backlog, problem.capacity, problem.trip_costs, problem.is_late
    )


def _among_all_sets(problem: Problem, days: Ints, sets: Bools) -> Bools:
    """One binary per day and set: at most one set a day, and no turbine more than its shifts."""
    day, which = np.nonzero(sets.sum(axis=1) <= problem.capacity[days, None])
    members, backlog = sets[which], problem.backlog
    cost = (
        problem.costs.of(days[day], members * backlog.shift_hours)
        + problem.trip_costs[members.sum(axis=1)]
    )
    one_a_day = LinearConstraint(_incidence(day, len(days)), ub=1)
    within_shifts = LinearConstraint(sparse.csr_array(members.T * 1.0), ub=backlog.shifts_left[0])
    late = (members & problem.is_late[days[day]]).sum(axis=1)
    chosen = (
        _in_order_of_aims(
            [-members.sum(axis=1), late, cost],
            [one_a_day, within_shifts],
            np.ones(len(day)),
            np.ones(len(day)),
        )
        > 0
    )
    plan = np.zeros((len(days), sets.shape[1]), dtype=bool)
    plan[day[chosen]] = members[chosen]
    return plan


def _on_single_losses(problem: Problem, days: Ints) -> Bools:
    """x[day, turbine], and the vessels y[day] that sail: sum of x on a day <= set size * y.

    Given y this is a transport problem, whose corners are whole, so only y need be integer.
    """
    turbines, size = problem.backlog.hours_left.shape[1], problem.set_size
    day, turbine = np.divmod(np.arange(len(days) * turbines), turbines)
    per_turbine = problem.trip_costs[min(size, 2)] - problem.trip_costs[1]
    per_vessel = problem.trip_costs[-1] / (len(problem.trip_costs) - 1) * size - size * per_turbine
    no_vessels = np.zeros(len(days))
    aims = [
        np.append(-np.ones(len(day)), no_vessels),
        np.append(problem.is_late[days].ravel(), no_vessels),
        np.append(problem.costs.alone[days].ravel() + per_turbine, no_vessels + per_vessel),
    ]
    carried = sparse.hstack([_incidence(day, len(days)), -size * sparse.eye_array(len(days))])
    served = sparse.hstack([_incidence(turbine, turbines), sparse.csr_array((turbines, len(days)))])
    constraints = [
        LinearConstraint(carried, ub=0),
        LinearConstraint(served, ub=problem.backlog.shifts_left[0]),
    ]
    most = np.append(np.ones(len(day)), problem.capacity[days] / size)
    is_whole = np.append(np.zeros(len(day)), no_vessels + (per_vessel > 0))
    chosen = _in_order_of_aims(aims, constraints, most, is_whole)
    return chosen[: len(day)].reshape(len(days), turbines) > 0


def _incidence(rows: Ints, count: int) -> sparse.csr_array:
    return sparse.csr_array(
        (np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(count, len(rows))
    )


def _in_order_of_aims(
    aims: list[Floats], constraints: list[LinearConstraint], most: Floats, is_whole: Floats
) -> Floats:
    """Minimise work, lateness and cost, each weighed so that it outweighs all of the next."""
    work, late, cost = aims
    # A chain of exchanges that gains one shift passes through each turbine at most once.
    links = min(constraint.A.shape[0] for constraint in constraints) + 1
    cost = cost / max(np.abs(cost).max(), 1e-9)
    late_weight = 2 * links
    work_weight = 2 * links * (late_weight if late.any() else 1)
    objective = 1000 * (cost + late_weight * late + work_weight * work)

    def solved(lowest: Floats, highest: Floats, integrality: Floats) -> Floats:
        options = {"mip_rel_gap": 0, "presolve": bool(integrality.any())}
        return milp(
            objective,
            constraints=constraints,
            bounds=Bounds(lowest, highest),
            integrality=integrality,
            options=options,
        ).x

    answer = solved(np.zeros(len(most)), most, is_whole)
    if is_whole.any() and not is_whole.all():  # with the vessels fixed, the simplex gives a corner
        answer = solved(
            answer.round() * is_whole, np.where(is_whole, answer.round(), most), 0 * is_whole
        )
    return answer.round()
