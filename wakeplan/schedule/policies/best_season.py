"""Days and sets chosen together for a season whose weather is known.

The aims come in this order: the most work, the fewest late turbines, the least cost.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.schedule.outlook import Outlook
from wakeplan.schedule.policies.exchange import improved
from wakeplan.wakes.sets import all_sets, as_masks
from wakeplan.work.backlog import NEVER, Backlog

#: With no more (day, set) pairs than this, each gets its true loss and the answer is the optimum.
EXACT_UP_TO = 3000


@dataclass(frozen=True, eq=False)
class Problem:
    truth: Outlook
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

    @property
    def due(self) -> Ints:
        """The turbines that have work and a date."""
        return np.flatnonzero((self.backlog.due_day < NEVER) & self.backlog.unfinished[0])


class Program(NamedTuple):
    """One entry per variable, beside the constraints."""

    work: Floats
    cost: Floats
    constraints: list[LinearConstraint]
    most: Floats
    is_whole: Floats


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
    # A turbine that is late in any case may as well have its cheapest days.
    is_in_time = (plan & ~problem.is_late).sum(axis=0) == problem.backlog.shifts_left[0]
    return improved(
        plan,
        problem.truth,
        problem.backlog,
        problem.capacity,
        problem.trip_costs,
        problem.is_late & is_in_time,
    )


def _among_all_sets(problem: Problem, days: Ints, sets: Bools) -> Bools:
    """One binary per day and set: at most one set a day, and no turbine more than its shifts."""
    day, which = np.nonzero(sets.sum(axis=1) <= problem.capacity[days, None])
    members, backlog = sets[which], problem.backlog
    cost = (
        problem.truth.loss_of(days[day], members * backlog.shift_hours)
        + problem.trip_costs[members.sum(axis=1)]
    )
    one_a_day = LinearConstraint(_incidence(day, len(days)), ub=1)
    within_shifts = LinearConstraint(sparse.csr_array(members.T * 1.0), ub=backlog.shifts_left[0])
    in_time = sparse.csr_array((members & ~problem.is_late[days[day]]).T * 1.0)
    ones = np.ones(len(day))
    program = Program(members.sum(axis=1), cost, [one_a_day, within_shifts], ones, ones)
    chosen = (
        _in_order_of_aims(program, in_time[problem.due], backlog.shifts_left[0, problem.due]) > 0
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
    work = np.append(np.ones(len(day)), no_vessels)
    cost = np.append(problem.truth.loss_alone[days].ravel() + per_turbine, no_vessels + per_vessel)
    carried = sparse.hstack([_incidence(day, len(days)), -size * sparse.eye_array(len(days))])
    served = sparse.hstack([_incidence(turbine, turbines), sparse.csr_array((turbines, len(days)))])
    constraints = [
        LinearConstraint(carried, ub=0),
        LinearConstraint(served, ub=problem.backlog.shifts_left[0]),
    ]
    most = np.append(np.ones(len(day)), problem.capacity[days] / size)
    is_whole = np.append(np.zeros(len(day)), no_vessels + (per_vessel > 0))
    in_time = sparse.csr_array(
        served.multiply(np.append(~problem.is_late[days].ravel(), no_vessels))
    )
    chosen = _in_order_of_aims(
        Program(work, cost, constraints, most, is_whole),
        in_time[problem.due],
        problem.backlog.shifts_left[0, problem.due],
    )
    return chosen[: len(day)].reshape(len(days), turbines) > 0


def _incidence(rows: Ints, count: int) -> sparse.csr_array:
    return sparse.csr_array(
        (np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(count, len(rows))
    )


def _in_order_of_aims(program: Program, in_time: sparse.csr_array, shifts: Ints) -> Floats:
    """`in_time` is (due turbine, variable): the shifts that it gives by the date, of `shifts`."""
    variables = len(program.work)
    if len(shifts):
        program = _with_fewest_late(program, in_time, shifts)
    # A chain of exchanges that gains one shift passes through each turbine at most once.
    links = min(constraint.A.shape[0] for constraint in program.constraints[:2]) + 1
    cost = program.cost / max(np.abs(program.cost).max(), 1e-9)
    objective = 1000 * (cost - 2 * links * program.work)
    most, is_whole = program.most, program.is_whole
    answer = _solved(objective, program.constraints, Bounds(0, most), is_whole).round()
    if is_whole.any() and not is_whole.all():  # with the integers fixed, the simplex gives a corner
        fixed = Bounds(answer * is_whole, np.where(is_whole, answer, most))
        answer = _solved(objective, program.constraints, fixed, 0 * is_whole).round()
    return answer[:variables]


def _with_fewest_late(program: Program, in_time: sparse.csr_array, shifts: Ints) -> Program:
    """With a binary for each due turbine being late, and the first two aims held at their best.

    shifts given in time + shifts needed * is late >= shifts needed
    """
    nothing, each = np.zeros(len(shifts)), np.ones(len(shifts))
    work, late = np.append(program.work, nothing), np.append(0 * program.work, each)
    constraints = [
        LinearConstraint(
            sparse.hstack([given.A, sparse.csr_array((given.A.shape[0], len(shifts)))]), ub=given.ub
        )
        for given in program.constraints
    ]
    constraints.append(
        LinearConstraint(sparse.hstack([in_time, sparse.diags_array(shifts * 1.0)]), lb=shifts)
    )
    most, is_whole = np.append(program.most, each), np.append(program.is_whole, each)
    best = _solved(late - (len(shifts) + 1) * work, constraints, Bounds(0, most), is_whole)
    constraints += [
        LinearConstraint(work[None], lb=np.round(work @ best)),
        LinearConstraint(late[None], ub=np.round(late @ best)),
    ]
    return Program(work, np.append(program.cost, nothing), constraints, most, is_whole)


def _solved(
    objective: Floats, constraints: list[LinearConstraint], bounds: Bounds, integrality: Floats
) -> Floats:
    options = {"mip_rel_gap": 0, "presolve": bool(integrality.any())}
    return milp(
        objective, constraints=constraints, bounds=bounds, integrality=integrality, options=options
    ).x
