"""Doing the desk's long work in a process of its own, so that its pages stay quick meanwhile."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Generic, TypeVar

from wakeplan import progress
from wakeplan.api.desk.failures import as_input_error
from wakeplan.errors import InputError
from wakeplan.garbage import collect_garbage_seldom

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
#: A function that is told, in words, how far some work has come.
ProgressListener = Callable[[str], None]


@contextmanager
def telling_of_progress(tell: ProgressListener) -> Iterator[None]:
    """Within the block, report the progress of each step to `tell`, as text."""

    def tell_step(label: str, done: int, total: int | None) -> None:
        tell(f"{label}: {done:,}" + ("" if total is None else f" of {total:,}"))

    token = progress.listener.set(tell_step)
    try:
        yield
    finally:
        progress.listener.reset(token)


class WorkerProcess(Generic[Task, Outcome]):
    """A process that does tasks one at a time, and keeps the weather that it read between them."""

    def __init__(self, work: Callable[[Task, ProgressListener], Outcome]) -> None:
        self._work = work
        self._running: tuple[BaseProcess, Connection] | None = None

    def run(self, task: Task, tell: ProgressListener) -> Outcome:
        if self._running is None or not self._running[0].is_alive():
            tell("Starting the planner")
            context = multiprocessing.get_context("spawn")
            own_end, its_end = context.Pipe()
            process = context.Process(target=_do_tasks, args=[self._work, its_end], daemon=True)
            process.start()
            its_end.close()
            self._running = process, own_end
        pipe = self._running[1]
        try:
            pipe.send(task)
            while isinstance(answer := pipe.recv(), str):
                tell(answer)
        except (EOFError, OSError):
            self.stop()
            raise InputError(
                "The planner's process was ended from outside, as when memory runs out. Try again"
            ) from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def stop(self) -> None:
        if running := self._running:
            running[0].kill()
            running[0].join()


def _do_tasks(work: Callable[[Task, ProgressListener], Outcome], pipe: Connection) -> None:
    """Answer each task with words on its progress, and then with its outcome or an error.

    The pipe closes when the desk ends, even by a kill, and that ends this process too.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the desk's to handle
    collect_garbage_seldom()
    with suppress(EOFError, ConnectionError):
        while True:
            task = pipe.recv()
            try:
                pipe.send(work(task, pipe.send))
            except ConnectionError:
                raise
            except Exception as error:
                pipe.send(as_input_error(error))
