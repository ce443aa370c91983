"""Days and sets chosen together for a season whose weather is known.

The aims come in this order: the most work, the fewest late turbines, the least cost.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.campaign.backlog import NEVER, Backlog
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.rules.best_window import promising_windows
from wakeplan.campaign.rules.exchange import improved
from wakeplan.campaign.rules.program import (
    SeasonProgram,
    incidence,
    most_work_at_least_cost,
    with_fewest_late,
    with_hire,
)
from wakeplan.wakes.sets import all_sets, as_masks

#: Up to this many (day, set) pairs, each gets its true loss and the answer is the optimum.
EXACT_UP_TO = 3000
#: In a larger problem, this many of the most promising hire periods are planned in full.
WINDOWS_TRIED = 3


@dataclass(frozen=True, eq=False)
class SeasonProblem:
    """The work, capacities and costs of one season whose true weather is known."""

    truth: Outlook
    backlog: Backlog
    #: (day,): the most turbines that can be served.
    capacity: Ints
    set_size: int
    #: The cost of sending vessels for 0, 1, 2, ... turbines. All costs are in MWh or all in money.
    trip_costs: Floats
    #: (day,): the hire cost, paid from the start until the work is done or the season ends.
    waiting: Floats
    #: The first day of hire; None if hire starts on the day of the first trip.
    start: int | None

    @property
    def is_late(self) -> Bools:
        """Whether the day is past that turbine's due date. Shape: (day, turbine)."""
        return np.arange(len(self.capacity))[:, None] > self.backlog.due_day

    @property
    def due(self) -> Ints:
        """The indices of the turbines that have work left and a due date."""
        return np.flatnonzero((self.backlog.due_day < NEVER) & self.backlog.unfinished[0])

    def within(self, days: slice) -> "SeasonProblem":
        capacity = np.zeros_like(self.capacity)
        capacity[days] = self.capacity[days]
        return replace(self, capacity=capacity)

    def in_time(self, plan: Bools) -> Bools:
        """Whether the (day, turbine) `plan` finishes each turbine by its due date.

        Shape: (turbine,).
        """
        return (plan & ~self.is_late).sum(axis=0) == self.backlog.shifts_left[0]

    def score(self, plan: Bools) -> tuple[int, int, float]:
        """A plan's (-shifts done, -due turbines finished in time, cost). Lower is better."""
        days = np.flatnonzero(plan.any(axis=1))
        end = days[-1] + 1 if plan.sum() == self.backlog.total_left[0] else len(plan)
        cost = (
            self.truth.loss_of(days, plan[days] * self.backlog.shift_hours).sum()
            + self.trip_costs[plan.sum(axis=1)].sum()
            + self.waiting[days[0] if self.start is None else self.start : end].sum()
        )
        return -int(plan.sum()), -int(self.in_time(plan)[self.due].sum()), float(cost)


def best_season(problem: SeasonProblem) -> Bools:
    """Which turbines to serve on which days. Shape: (day, turbine)."""
    problem, turbines = problem.within(slice(problem.start, None)), len(problem.backlog.jobs)
    days = int(np.count_nonzero(problem.capacity))  # the count of sets outgrows 64 bits
    if not days or problem.backlog.is_done:
        return np.zeros((len(problem.capacity), turbines), dtype=bool)
    sizes = range(1, min(problem.capacity.max(), turbines) + 1)
    if days * sum(math.comb(turbines, size) for size in sizes) <= EXACT_UP_TO:
        sets = np.vstack([as_masks(all_sets(turbines, size), turbines) for size in sizes])
        return _exact_plan(problem, sets)
    if not problem.waiting.any():
        return _heuristic_plan(problem)
    plans = [
        _heuristic_plan(problem.within(window)) for window in _hire_windows(problem)[:WINDOWS_TRIED]
    ]
    best = min(plans, key=problem.score, default=None)
    all_done_in_time = (-problem.backlog.total_left[0], -len(problem.due))
    if best is not None and problem.score(best)[:2] == all_done_in_time:
        return best
    return min([*plans, _heuristic_plan(problem)], key=problem.score)


def _hire_windows(problem: SeasonProblem) -> list[slice]:
    """The spans of days in which vessels might be hired, cheapest estimate first."""
    size, loss = problem.set_size, problem.truth.typical_loss
    slot_costs = []
    for day, capacity in enumerate(problem.capacity.tolist()):
        counts = np.array([*range(0, capacity, size), capacity])
        per_turbine = loss[day] + np.diff(problem.trip_costs[counts]) / np.diff(counts)
        slot_costs.append((per_turbine * min(size, len(problem.trip_costs) - 1)).tolist())
    backlog, per_slot = problem.backlog, min(size, problem.capacity.max())
    slots = int(backlog.days_needed(per_slot)[0])
    return promising_windows(
        slot_costs, slots, problem.capacity, problem.waiting, backlog, problem.start
    )


def _heuristic_plan(problem: SeasonProblem) -> Bools:
    """A (day, turbine) plan: the best by single-turbine losses, improved on the true losses."""
    plan = _plan_by_single_losses(problem)
    # A turbine that is late in any case may as well have its cheapest days.
    is_late = problem.is_late & problem.in_time(plan)
    return improved(
        plan, problem.truth, problem.backlog, problem.capacity, problem.trip_costs, is_late
    )


def _exact_plan(problem: SeasonProblem, sets: Bools) -> Bools:
    """The optimal (day, turbine) plan, by one binary per day and set, and at most one set a day."""
    days, backlog = np.flatnonzero(problem.capacity), problem.backlog
    day, which = np.nonzero(sets.sum(axis=1) <= problem.capacity[days, None])
    members, sails, ones = sets[which], incidence(day, len(days)), np.ones(len(day))
    cost = (
        problem.truth.loss_of(days[day], members * backlog.shift_hours)
        + problem.trip_costs[members.sum(axis=1)]
    )
    within_shifts = LinearConstraint(sparse.csr_array(members.T * 1.0), ub=backlog.shifts_left[0])
    program = SeasonProgram(
        members.sum(axis=1), cost, ones, ones, [LinearConstraint(sails, ub=1), within_shifts]
    )
    in_time = sparse.csr_array((members & ~problem.is_late[days[day]]).T * 1.0)
    program = with_fewest_late(program, in_time[problem.due], backlog.shifts_left[0, problem.due])
    links = min(len(days), sets.shape[1]) + 1
    answer = most_work_at_least_cost(program, links)
    if problem.waiting.any():
        work, so_far = answer @ program.work, np.append(0, problem.waiting.cumsum())
        held = LinearConstraint(program.work[None], lb=work)
        program = with_hire(
            program._replace(constraints=[*program.constraints, held]),
            sails,
            starting=-so_far[days] * (problem.start is None),
            ending=so_far[days + 1] * (work == backlog.total_left[0]),
        )
        answer = most_work_at_least_cost(program, links=0)
    chosen = answer[: len(day)] > 0
    plan = np.zeros((len(problem.capacity), sets.shape[1]), dtype=bool)
    plan[days[day[chosen]]] = members[chosen]
    return plan


def _plan_by_single_losses(problem: SeasonProblem) -> Bools:
    """The best (day, turbine) plan if a set lost the sum of what its turbines lose alone.

    The variables are x[day, turbine] and the vessels y[day], with a day's sum of x <= set size * y.
    Given y this is a transport problem, whose corners are whole, so only y need be integer.
    """
    days = np.flatnonzero(problem.capacity)
    backlog, trip_costs = problem.backlog, problem.trip_costs
    turbines, size = len(backlog.jobs), min(problem.set_size, len(trip_costs) - 1)
    day, turbine = np.divmod(np.arange(len(days) * turbines), turbines)
    per_turbine = trip_costs[min(size, 2)] - trip_costs[1]
    per_vessel = trip_costs[-1] / (len(trip_costs) - 1) * size - size * per_turbine
    no_vessels, by_day = np.zeros(len(days)), incidence(day, len(days))
    program = SeasonProgram(
        work=np.append(np.ones(len(day)), no_vessels),
        cost=np.append(
            problem.truth.loss_alone[days].ravel() + per_turbine, no_vessels + per_vessel
        ),
        most=np.append(np.ones(len(day)), np.ceil(problem.capacity[days] / size)),
        is_whole=np.append(np.zeros(len(day)), no_vessels + (per_vessel > 0)),
        constraints=[],
    )
    served = program.widened(incidence(turbine, turbines))
    program.constraints.append(
        LinearConstraint(sparse.hstack([by_day, -size * sparse.eye_array(len(days))]), ub=0)
    )
    program.constraints.append(LinearConstraint(served, ub=backlog.shifts_left[0]))
    if (problem.capacity % size).any():  # too few technicians to fill the last vessel
        program.constraints.append(
            LinearConstraint(program.widened(by_day), ub=problem.capacity[days])
        )
    in_time = sparse.csr_array(
        served.multiply(np.append(~problem.is_late[days].ravel(), no_vessels))
    )
    program = with_fewest_late(program, in_time[problem.due], backlog.shifts_left[0, problem.due])
    answer = most_work_at_least_cost(program, links=min(len(days), turbines) + 1)
    plan = np.zeros((len(problem.capacity), turbines), dtype=bool)
    plan[days] = answer[: len(day)].reshape(len(days), turbines) > 0
    return plan
