"""Short names for the array types in signatures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Dates = NDArray[np.datetime64]


def any_along(flags: Bools, axis: int) -> Bools:
    """NumPy types its own as one that may give a scalar."""
    return np.logical_or.reduce(flags, axis=axis)
