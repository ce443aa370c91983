"""The desk's work in the background: a thread each to plan, to fetch forecasts and to review."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.example_site import add_example_forecast_if_due
from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.forecast_fetching import ForecastFetching
from wakeplan.api.desk.plan_making import make_plan
from wakeplan.api.desk.planning import Planning
from wakeplan.api.desk.reviewing import Reviewing, make_review
from wakeplan.api.desk.worker_process import WorkerProcess
from wakeplan.notes import warn

LOOK_EVERY_S = 0.25
#: The pause after a background step has raised, as when the database can't be read.
PAUSE_AFTER_ERROR_S = 5


class BackgroundWork:
    def __init__(self, desk: Desk, is_example: bool, in_this_process: bool = False) -> None:
        """Set up the workers. Plans and reviews each get a process, unless `in_this_process`."""
        self.desk, self.is_example = desk, is_example
        self._planner, self._reviewer = WorkerProcess(make_plan), WorkerProcess(make_review)
        self.planning = Planning(desk, make_plan if in_this_process else self._planner.run)
        self.reviewing = Reviewing(desk, make_review if in_this_process else self._reviewer.run)
        self.fetching = ForecastFetching(desk)

    def plan_if_due(self) -> None:
        now = self.desk.now()  # read first, so that no day is planned before it has its forecast
        if self.is_example and not self.desk.site().read_error:
            add_example_forecast_if_due(self.desk)
        self.planning.plan_if_due(now)

    @contextmanager
    def running(self) -> Iterator[None]:
        stopping = Event()
        for step in (self.plan_if_due, self.fetching.fetch_if_due, self.reviewing.review_if_asked):
            Thread(target=_repeat, args=(step, stopping), daemon=True).start()
        try:
            yield
        finally:
            stopping.set()
            self._planner.stop()
            self._reviewer.stop()


def _repeat(step: Callable[[], None], stopping: Event) -> None:
    while not stopping.wait(LOOK_EVERY_S):
        try:
            step()
        except Exception as error:
            warn(str(as_input_error(error)))
            stopping.wait(PAUSE_AFTER_ERROR_S)
