"""Exponentials and powers in plain arithmetic, good to 1e-12.

The C library's can't be vectorised, and differ in the last bit from one system to the next.
"""

import math

import numpy as np

from wakeplan.jit import fma, part

_LN2 = math.log(2)
#: Adding this rounds a float to a whole number, and leaves that number in its low bits.
_ROUNDER = 1.5 * 2.0**52
_ROUNDER_BITS = int(np.float64(_ROUNDER).view(np.int64))
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


@part
def exp(x: float) -> float:
    """The exponential of an x within 700 of zero, as a power of two times a Taylor series."""
    rounded = fma(x, 1 / _LN2, _ROUNDER)
    r = fma(_ROUNDER - rounded, _LN2, x)
    r2 = r * r
    r4 = r2 * r2
    low = fma(r2, fma(r, 1 / 6, 1 / 2), 1 + r)
    middle = fma(r2, fma(r, 1 / 5040, 1 / 720), fma(r, 1 / 120, 1 / 24))
    high = fma(r2, 1 / 3628800, fma(r, 1 / 362880, 1 / 40320))
    return _from_bits(_bits(fma(r4, fma(r4, high, middle), low)) + (_bits(rounded) << 52))


@part
def log(x: float) -> float:
    """The natural logarithm of a positive x, from its binary exponent and a series of artanh."""
    exponent = (_bits(x) - _ROOT_HALF_BITS) >> 52
    near_one = _from_bits(_bits(x) - (exponent << 52))
    s = (near_one - 1) / (near_one + 1)
    s2 = s * s
    s4 = s2 * s2
    low = fma(s4, fma(s2, 1 / 7, 1 / 5), fma(s2, 1 / 3, 1.0))
    high = fma(s4, fma(s2, 1 / 15, 1 / 13), fma(s2, 1 / 11, 1 / 9))
    return (_from_bits(exponent + _ROUNDER_BITS) - _ROUNDER) * _LN2 + 2 * s * (low + s4 * s4 * high)


@part
def power(base: float, exponent: float) -> float:
    """`base` raised to `exponent`. A base of zero or less gives a tiny or huge value, not NaN."""
    return exp(exponent * log(max(base, 1e-30)))


@part
def _bits(x: float) -> int:
    return np.float64(x).view(np.int64)  # type: ignore[return-value]


@part
def _from_bits(bits: int) -> float:
    return np.int64(bits).view(np.float64)
