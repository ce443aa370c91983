"""Tasks in forks of this process, which start at once and share its memory."""

import contextvars
import multiprocessing
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from wakeplan import progress
from wakeplan.errors import InputError

Result = TypeVar("Result")
#: In a fork, which has one core.
is_fork = False


def can_fork() -> bool:
    """Another thread might hold a lock that the fork would wait for. A progress bar's is idle."""
    others = (each for each in threading.enumerate() if each is not threading.main_thread())
    return (
        sys.platform == "linux"
        and not multiprocessing.current_process().daemon
        and all(type(each).__module__.startswith("rich.") for each in others)
    )


def map_in_forks(calls: Sequence[Callable[[], Result]], cores: int) -> Iterator[Result]:
    """What each call gives, in their order. Only that is sent between the processes."""
    context, waiting = multiprocessing.get_context("fork"), iter(range(len(calls)))
    workers: dict[Connection, Any] = {}
    try:
        for _ in range(min(cores, len(calls))):
            own_end, far_end = context.Pipe()
            ends = (calls, far_end, [*workers, own_end])
            worker = context.Process(target=_serve, args=ends, daemon=True)
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
                worker.start()
            workers[own_end] = worker
            far_end.close()
            own_end.send(next(waiting))
        answers: dict[int, tuple[Any, Exception | None]] = {}
        for turn in range(len(calls)):
            while turn not in answers:
                for end in workers.keys() & wait(list(workers)):
                    answers |= _received(end)
                    if (at := next(waiting, None)) is not None:
                        end.send(at)
            result, error = answers.pop(turn)
            if error:
                raise error
            yield result
    finally:
        for end, worker in workers.items():
            worker.kill()
            worker.join()
            end.close()


def _received(end: Connection) -> dict[int, Any]:
    try:
        return end.recv()
    except (EOFError, ConnectionError):
        raise InputError(
            "A worker process was ended from outside, as when memory runs out. Give fewer --jobs"
        ) from None


def _serve(calls: Sequence[Callable[[], Any]], end: Connection, unused: list[Connection]) -> None:
    global is_fork
    is_fork = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it, and ends its forks
    for each in unused:  # or this would not notice the parent's end
        each.close()
    progress.listener.set(lambda label, done, total: None)
    # HiGHS keeps a pool for each thread that calls it, and a pool does not survive a fork.
    with ThreadPoolExecutor(1) as fresh, suppress(EOFError, ConnectionError):
        while True:
            at = end.recv()
            done = fresh.submit(contextvars.copy_context().run, calls[at])
            if error := done.exception():
                error.add_note("".join(traceback.format_tb(error.__traceback__)))
            end.send({at: (None if error else done.result(), error)})
