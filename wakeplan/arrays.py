"""Short names for the array types in signatures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Dates = NDArray[np.datetime64]


def any_along(flags: Bools, axis: int) -> Bools:
    """`flags.any(axis)`, typed as an array. NumPy's own type hints also allow a scalar."""
    return np.logical_or.reduce(flags, axis=axis)


def expanded_ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """List all the whole numbers in several ranges, each from its start to just before its stop.

    Returns the index of each number's range, and the numbers. Starts [2, 7] and stops [4, 8] give
    ([0, 0, 1], [2, 3, 7]).
    """
    counts = np.maximum(stops - starts, 0)
    place = np.repeat(np.arange(len(starts)), counts)
    return place, np.arange(len(place)) + (starts - counts.cumsum() + counts)[place]


def distinct_indices(indices: Ints) -> Ints:
    """The sorted distinct values of `indices`, as from `np.unique` but far faster."""
    least = indices.min() if len(indices) else 0
    return least + np.flatnonzero(np.bincount(indices - least))
