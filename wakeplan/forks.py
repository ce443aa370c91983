"""Tasks in forks of this process, which start at once and share its memory."""

import contextvars
import ctypes
import multiprocessing
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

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


class Forks(Generic[Result]):
    """Forks that run one task, and keep what they have cached until they are closed."""

    def __init__(self, task: Callable[..., Result], count: int) -> None:
        self._task, self._count = task, count
        self._workers: dict[Connection, Any] = {}

    def map(
        self, arguments: Sequence[tuple[Any, ...]], homes: Sequence[int] = ()
    ) -> Iterator[Result]:
        """`task(*each)`, in their order. Equal `homes` go to one fork, unless another is idle."""
        while len(self._workers) < min(self._count, len(arguments)):
            self._add_worker()
        ends, waiting = list(self._workers), list(range(len(arguments)))

        def hand_out(end: Connection) -> None:
            if waiting:
                own = (at for at in waiting if not homes or ends[homes[at] % len(ends)] is end)
                waiting.remove(at := next(own, waiting[-1]))
                with _while_worker_lives():
                    end.send((at, arguments[at]))

        for end in ends:
            hand_out(end)
        answers: dict[int, tuple[Any, Exception | None]] = {}
        for turn in range(len(arguments)):
            while turn not in answers:
                for end in self._workers.keys() & wait(ends):
                    with _while_worker_lives():
                        answers |= end.recv()
                    hand_out(end)
            result, error = answers.pop(turn)
            if error:
                raise error
            yield result

    def close(self) -> None:
        while self._workers:
            end, worker = self._workers.popitem()
            worker.kill()
            worker.join()
            end.close()

    def _add_worker(self) -> None:
        own_end, far_end = multiprocessing.Pipe()
        self._workers[own_end] = _fork(_serve, self._task, far_end, [*self._workers, own_end])
        far_end.close()


def map_in_forks(calls: Sequence[Callable[[], Result]], cores: int) -> Iterator[Result]:
    """What each call gives, in their order. Only that is sent between the processes."""
    with closing(Forks(lambda at: calls[at](), cores)) as forks:
        yield from forks.map([(at,) for at in range(len(calls))])


@contextmanager
def meanwhile(call: Callable[[], object]) -> Iterator[None]:
    """A fork does it during the block, as far as it gets. Nothing may depend on it."""
    worker = _fork(_try_once, call)
    try:
        yield
    finally:
        worker.kill()
        worker.join()


def _fork(target: Callable[..., None], *arguments: Any) -> Any:
    with suppress(AttributeError):  # glibc keeps what was freed, and each fork would copy it
        ctypes.CDLL(None).malloc_trim(0)
    worker = multiprocessing.get_context("fork").Process(target=target, args=arguments, daemon=True)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
        worker.start()
    return worker


@contextmanager
def _while_worker_lives() -> Iterator[None]:
    try:
        yield
    except (EOFError, ConnectionError):
        raise InputError(
            "A worker process was ended from outside, as when memory runs out. Give fewer --jobs"
        ) from None


def _become_fork() -> None:
    global is_fork
    is_fork = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it, and ends its forks
    progress.listener.set(lambda label, done, total: None)


def _try_once(call: Callable[[], object]) -> None:
    _become_fork()
    with suppress(Exception):  # the parent meets the same fault, and reports it
        call()


def _serve(task: Callable[..., Any], end: Connection, unused: list[Connection]) -> None:
    _become_fork()
    for each in unused:  # or this would not notice the parent's end
        each.close()
    # HiGHS keeps a pool for each thread that calls it, and a pool does not survive a fork.
    with ThreadPoolExecutor(1) as fresh, suppress(EOFError, ConnectionError):
        while True:
            at, arguments = end.recv()
            done = fresh.submit(contextvars.copy_context().run, task, *arguments)
            if error := done.exception():
                error.add_note("".join(traceback.format_tb(error.__traceback__)))
            end.send({at: (None if error else done.result(), error)})
