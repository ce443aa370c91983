"""How kernels are compiled: once, kept on disk, and free to run on many threads."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

#: A row of one of the record arrays in `records`, or the array itself.
Record = Any

# Kernels allocate nothing, so they run without Numba's reference counting (`_nrt`), which would
# cost more than the physics. Fast maths stays off: results must not depend on the processor.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_SOURCES = zlib.crc32(b"".join(p.read_bytes() for p in sorted(Path(__file__).parent.glob("*.py"))))


def part(function: Function) -> Function:
    """A piece of a kernel, inlined where it is used."""
    return cast(
        Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    )


def routine(function: Function) -> Function:
    """A large piece that kernels share."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """An entry point from Python."""
    # Numba only notices edits to a kernel's own file, so its cache name carries all of them.
    function.__qualname__ += f"_{_SOURCES:08x}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder to keep it in
        return cast(Function, numba.njit(**_OPTIONS)(function))
