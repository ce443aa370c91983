"""A memory of what the same turbines lost in the same hour."""

from collections.abc import Callable

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.memo import Lock

#: The latest so many are kept.
MOST_KEPT = 50_000


class SolvedHours:
    def __init__(self) -> None:
        self._keys, self._values, self._lock = np.empty(0, np.uint64), np.empty(0), Lock()

    def get(self, hours: Ints, stopped: Bools, solve: Callable[[Ints], Floats]) -> Floats:
        """One value for each hour and its row of `stopped`. `solve` is given the new rows."""
        # A random 64-bit sum: two cases share a key once in 1e19 pairs.
        weights = np.random.default_rng(0).integers(
            2**64, size=stopped.shape[1] + 1, dtype=np.uint64
        )
        keys = stopped @ weights[1:] + hours.astype(np.uint64) * (weights[0] | np.uint64(1))
        with self._lock:
            known = len(self._keys)
            _, first, copy_of = np.unique(np.append(self._keys, keys), True, True)
            new = np.sort(first[first >= known])
            values = np.append(self._values, np.empty(len(keys)))
            values[new] = solve(new - known)
            self._keys = np.append(self._keys, keys[new - known])[-MOST_KEPT:]
            self._values = np.append(self._values, values[new])[-MOST_KEPT:]
        return values[first[copy_of[known:]]]
