"""A cache of the power lost by each set of stopped turbines in each hour."""

from collections.abc import Callable

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.memo import Lock

#: The number of cache slots. Each hour and set maps to one, and replaces what was in it.
PLACES = 2**17


class SolvedHours:
    def __init__(self) -> None:
        self._keys, self._values, self._lock = np.zeros(PLACES, np.uint64), np.zeros(PLACES), Lock()

    def get(self, hours: Ints, stopped: Bools, solve: Callable[[Ints], Floats]) -> Floats:
        """The value for each hour and its row of `stopped`. `solve` gets the uncached indices."""
        # A random 64-bit sum: two cases share a key once in 1e19 pairs.
        weights = np.random.default_rng(0).integers(
            2**64, size=stopped.shape[1] + 1, dtype=np.uint64
        )
        keys = stopped @ weights[1:] + hours.astype(np.uint64) * (weights[0] | np.uint64(1))
        places = (keys >> np.uint64(32)).astype(int) % PLACES
        with self._lock:
            values, new = self._values[places], np.flatnonzero(self._keys[places] != keys)
            values[new] = solve(new)
            taken, first = np.unique(places[new], return_index=True)
            self._keys[taken], self._values[taken] = keys[new[first]], values[new[first]]
        return values
