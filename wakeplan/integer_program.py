"""A mixed-integer linear program whose variables have names, solved by HiGHS."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np


class IntegerProgram:
    def __init__(self) -> None:
        self.constant = 0.0
        self._index: dict[Hashable, int] = {}
        self._variables: list[tuple[float, float, float, bool]] = []
        self._entries: list[tuple[float, int, int]] = []
        self._ranges: list[tuple[float, float]] = []

    def variable(
        self,
        name: Hashable,
        cost: float = 0,
        least: float = 0,
        most: float = math.inf,
        is_whole: bool = True,
    ) -> None:
        self._index[name] = len(self._variables)
        self._variables.append((cost, least, most, is_whole))

    def require(
        self, terms: Mapping[Any, float], least: float = -math.inf, most: float = math.inf
    ) -> None:
        """Add the constraint least <= sum(factor * variable) <= most, with factors by name."""
        self._entries += [
            (factor, len(self._ranges), self._index[name]) for name, factor in terms.items()
        ]
        self._ranges.append((least, most))

    def solve(
        self, gap: float, time_limit_s: float
    ) -> tuple[dict[Hashable, float], float, float] | None:
        """Minimise the cost, to within the relative `gap` or until the time limit.

        Returns the variables' values, their cost and a lower bound on the cost; or None if no
        solution was found.
        """
        from scipy import sparse  # slow to import
        from scipy.optimize import Bounds, LinearConstraint, milp

        cost, least, most, is_whole = np.array(self._variables).T
        factors, rows, columns = np.array(self._entries).T
        matrix = sparse.csr_array(
            (factors, (rows.astype(int), columns.astype(int))), shape=(len(self._ranges), len(cost))
        )
        options = {"mip_rel_gap": gap, "time_limit": time_limit_s}
        found = milp(
            cost,
            integrality=is_whole,
            bounds=Bounds(least, most),
            constraints=LinearConstraint(matrix, *np.array(self._ranges).T),
            options=options,
        )
        if found.x is None:
            return None
        return (
            dict(zip(self._index, found.x, strict=True)),
            found.fun + self.constant,
            found.mip_dual_bound + self.constant,
        )
