"""How kernels are compiled: once, kept on disk, and free to run on many threads."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

#: A row of a record array, or the array itself.
Record = Any

# Kernels allocate nothing, so they run without Numba's reference counting (`_nrt`), which would
# cost more than their work. Fast maths stays off: results must not depend on the processor.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}


@intrinsic  # type: ignore[untyped-decorator]
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c in one step, which every processor rounds alike."""
    real = numba.float64
    return real(real, real, real), lambda _, builder, __, values: builder.fma(*values)


def part(function: Function) -> Function:
    """Compile a small piece of a kernel, which is inlined wherever it is called."""
    return cast(
        Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    )


def routine(function: Function) -> Function:
    """Compile a large piece that several kernels call, without forcing it inline."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(shared: Function) -> Function:
    """Make an inlined copy of a `routine`, for a hot loop in which a call would cost too much."""
    return cast(Function, part(cast(Any, shared).py_func))


def kernel(function: Function) -> Function:
    """Compile a kernel that Python calls, cached on disk. Its parts must be in the same folder."""
    # Numba only notices edits to a kernel's own file, so its cache name carries all of them.
    function.__qualname__ += f"_{digest_of(Path(function.__code__.co_filename).parent):08x}"
    return _kept_on_disk(function, _OPTIONS)


def compiled(function: Function) -> Function:
    """Compile a function that Python calls and that may allocate arrays, cached on disk.

    The function must call nothing outside its own file.
    """
    return _kept_on_disk(function, {"nogil": True, "error_model": "numpy"})


def _kept_on_disk(function: Function, options: dict[str, Any]) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # a read-only install with no cache folder: compile in every run
        return cast(Function, numba.njit(**options)(function))


@cache
def digest_of(folder: Path) -> int:
    files = [Path(__file__), *sorted(folder.glob("*.py"))]
    return zlib.crc32(b"".join(each.read_bytes() for each in files))
