"""Making the desk's plans in a process of their own, so that its pages stay quick meanwhile."""

import multiprocessing
import signal
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.plan_making import FinishedPlan, PlanTask, ProgressListener, make_plan
from wakeplan.errors import InputError
from wakeplan.garbage import collect_garbage_seldom


class PlanProcess:
    """A process that makes plans one at a time, and keeps the weather that it read between them."""

    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def make_plan(self, task: PlanTask, tell: ProgressListener) -> FinishedPlan:
        if self._running is None or not self._running[0].is_alive():
            tell("Starting the planner")
            context = multiprocessing.get_context("spawn")
            own_end, its_end = context.Pipe()
            process = context.Process(target=_make_plans, args=[its_end], daemon=True)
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
                "The planner's process was ended from outside, as when memory runs out. Plan again"
            ) from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def stop(self) -> None:
        if running := self._running:
            running[0].kill()
            running[0].join()


def _make_plans(pipe: Connection) -> None:
    """Answer each task with words on its progress, and then with a plan or an error.

    The pipe closes when the desk ends, even by a kill, and that ends this process too.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the desk's to handle
    collect_garbage_seldom()
    with suppress(EOFError, ConnectionError):
        while True:
            task = pipe.recv()
            try:
                pipe.send(make_plan(task, pipe.send))
            except ConnectionError:
                raise
            except Exception as error:
                pipe.send(as_input_error(error))
