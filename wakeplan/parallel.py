"""Spreading work over cores."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, TypeVar

import joblib

from wakeplan.errors import InputError

Result = TypeVar("Result")


def core_count(jobs: int | None) -> int:
    """The cores to use when the user asked for `jobs`; None means all."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give 1 or more, or leave it out to use every core")
    return min(jobs or joblib.cpu_count(), joblib.cpu_count())


def spread(
    task: Callable[..., Result],
    arguments: Sequence[tuple[Any, ...]],
    cores: int,
    prefer: Literal["threads", "processes"],
) -> Iterator[Result]:
    """`task(*each)` for each of `arguments`, in their order."""
    if cores == 1 or len(arguments) <= 1:
        return (task(*each) for each in arguments)
    pool = joblib.Parallel(cores, prefer=prefer, return_as="generator")
    return pool(joblib.delayed(task)(*each) for each in arguments)
