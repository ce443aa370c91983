"""Spreading work over cores, or over a cluster."""

import operator
import pickle
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, Literal, TypeVar

import joblib

from wakeplan.errors import InputError
from wakeplan.garbage import collect_garbage_seldom
from wakeplan.memo import Memo
from wakeplan.notes import log

Result = TypeVar("Result")
CONNECT_TIMEOUT_S = 10
_on_cluster = ContextVar("on_cluster", default=False)
_received: "Memo[str, KeptByWorkers]" = Memo(1)


def core_count(jobs: int | None) -> int:
    """The cores to use when the user asked for `jobs`; None means all."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}. Give 1 or more, or leave it out to use every core")
    return min(jobs or joblib.cpu_count(), joblib.cpu_count())


def parallel_map(
    task: Callable[..., Result],
    arguments: Sequence[tuple[Any, ...]],
    cores: int,
    prefer: Literal["threads", "processes"],
) -> Iterator[Result]:
    """Run `task(*each)` in parallel for each of `arguments`, and yield the results in order."""
    if len(arguments) <= 1 or (cores == 1 and not on_cluster()):
        return (task(*each) for each in arguments)
    # Inside a task, its arguments can be sent again if a worker dies; Dask would otherwise hold
    # the only copy of the large ones on that worker.
    calls = [partial(task, *each) for each in arguments]
    if on_cluster():
        with joblib.parallel_config(backend="dask"):
            parallel = joblib.Parallel(-1, batch_size=1, pre_dispatch="all", return_as="generator")
            return parallel(joblib.delayed(each)() for each in calls)
    if prefer == "threads":
        return _on_threads(calls, cores)
    # With arrays in shared files, joblib waits a second at the end for workers to release them.
    parallel = joblib.Parallel(cores, max_nbytes=None, return_as="generator")
    return parallel(map(joblib.delayed(_in_worker_process), calls))


def _on_threads(calls: Sequence[Callable[[], Result]], threads: int) -> Iterator[Result]:
    """Run the calls on a thread pool.

    Joblib's own polls every 10 ms, too slowly for short calls.
    """
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(operator.call, calls)
    finally:  # after Ctrl-C or an error, no further call begins
        pool.shutdown(wait=False, cancel_futures=True)


def _in_worker_process(call: Callable[[], Result]) -> Result:
    collect_garbage_seldom()
    return call()


class KeptByWorkers:
    """A base class for large objects that are sent to worker processes many times.

    The object is pickled only once. A worker keeps the last one that it received, with its caches.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        if "_packed" not in vars(self):
            vars(self)["_packed"] = (
                uuid.uuid4().hex,
                pickle.dumps((type(self), self.__getstate__())),
            )
        return _unpacked, vars(self)["_packed"]


def _unpacked(token: str, packed: bytes) -> KeptByWorkers:
    def unpack() -> KeptByWorkers:
        kind, state = pickle.loads(packed)
        vars(new := object.__new__(kind)).update(state)
        return new

    return _received.get(token, unpack)


def on_cluster() -> bool:
    return _on_cluster.get()


@contextmanager
def using_cluster(address: str | None) -> Iterator[None]:
    """Within the block, `parallel_map` uses the Dask scheduler at `address`, if any."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Run: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT_S)
    except (OSError, ValueError, AssertionError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one, or check the address"
        ) from None
    token = _on_cluster.set(True)
    try:
        with client, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            if not client.nthreads():
                log.warning(f"The scheduler at {address} has no workers yet; waiting for one")
                client.wait_for_workers(1)
            yield
    finally:
        _on_cluster.reset(token)
