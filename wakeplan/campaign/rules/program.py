"""A season's plan as a mixed-integer program, solved for one aim after another."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wakeplan.arrays import Floats, Ints


class SeasonProgram(NamedTuple):
    """A mixed-integer program for a season.

    Each array has an entry per variable: its shifts done, its cost, its upper bound, and 1 if it is
    an integer.
    """

    work: Floats
    cost: Floats
    most: Floats
    is_whole: Floats
    constraints: list[LinearConstraint]

    def with_binaries(self, cost: Floats, *constraints: LinearConstraint) -> "SeasonProgram":
        """The program with one more binary per `cost`, and `constraints` over all variables."""
        padded = [
            LinearConstraint(
                sparse.hstack(
                    [sparse.csr_array(each.A), sparse.csr_array((each.A.shape[0], len(cost)))]
                ),
                each.lb,
                each.ub,
            )
            for each in self.constraints
        ]
        nothing, each = np.zeros(len(cost)), np.ones(len(cost))
        return SeasonProgram(
            np.append(self.work, nothing),
            np.append(self.cost, cost),
            np.append(self.most, each),
            np.append(self.is_whole, each),
            [*padded, *constraints],
        )

    def widened(self, rows: sparse.csr_array) -> sparse.csr_array:
        """Constraint `rows` over the first variables, padded with zeros for all the others."""
        return sparse.hstack(
            [rows, sparse.csr_array((rows.shape[0], len(self.work) - rows.shape[1]))]
        )


def incidence(rows: Ints, count: int) -> sparse.csr_array:
    """A matrix that sums each variable into its entry of `rows`. Shape: (row, variable)."""
    return sparse.csr_array(
        (np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(count, len(rows))
    )


def with_fewest_late(
    program: SeasonProgram, in_time: sparse.csr_array, shifts: Ints
) -> SeasonProgram:
    """Constrain the program to the most work, then the fewest late turbines (one binary each).

    shifts given in time + shifts needed * is late >= shifts needed
    """
    if not len(shifts):
        return program
    late = np.append(0 * program.work, np.ones(len(shifts)))
    is_met = sparse.hstack([program.widened(in_time), sparse.diags_array(shifts * 1.0)])
    program = program.with_binaries(np.zeros(len(shifts)), LinearConstraint(is_met, lb=shifts))
    best = _solve_milp(program, late - (len(shifts) + 1) * program.work, Bounds(0, program.most))
    held = [
        LinearConstraint(program.work[None], lb=np.round(program.work @ best)),
        LinearConstraint(late[None], ub=np.round(late @ best)),
    ]
    return program._replace(constraints=[*program.constraints, *held])


def with_hire(
    program: SeasonProgram, sails: sparse.csr_array, starting: Floats, ending: Floats
) -> SeasonProgram:
    """Add two binaries a day, for starting and ending the hire, at costs `starting` and `ending`.

    sails on a day <= started by then - ended before; one start, and one end
    """
    days = len(starting)
    started, ended = (sparse.csr_array(np.tri(days, k=lag)) for lag in (0, -1))
    rows = program.widened(sails)
    is_hired = sparse.hstack([rows, -started, ended])
    once = sparse.hstack(
        [sparse.csr_array((2, rows.shape[1])), incidence(np.repeat([0, 1], days), 2)]
    )
    return program.with_binaries(
        np.append(starting, ending), LinearConstraint(is_hired, ub=0), LinearConstraint(once, 1, 1)
    )


def most_work_at_least_cost(program: SeasonProgram, links: int) -> Floats:
    """Solve for the most work and then the least cost, and return the variables' values.

    One more shift is weighted to outweigh the cost of `links` exchanges.
    """
    cost = program.cost / max(np.abs(program.cost).max(), 1e-9)
    objective, is_whole = 1000 * (cost - 2 * links * program.work), program.is_whole
    answer = _solve_milp(program, objective, Bounds(0, program.most)).round()
    if is_whole.any() and not is_whole.all():  # with the integers fixed, the simplex gives a corner
        fixed = Bounds(answer * is_whole, np.where(is_whole, answer, program.most))
        answer = _solve_milp(program._replace(is_whole=0 * is_whole), objective, fixed).round()
    return answer


def _solve_milp(program: SeasonProgram, objective: Floats, bounds: Bounds) -> Floats:
    options = {"mip_rel_gap": 0, "presolve": bool(program.is_whole.any())}
    return milp(
        objective,
        constraints=program.constraints,
        bounds=bounds,
        integrality=program.is_whole,
        options=options,
    ).x
