"""The desk's work in the background: one thread that plans, and one that fetches forecasts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.example_site import add_example_forecast_if_due
from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.forecast_fetching import ForecastFetching
from wakeplan.api.desk.plan_process import PlanProcess
from wakeplan.api.desk.planning import PlanMaker, Planning
from wakeplan.notes import warn

LOOK_EVERY_S = 0.25
#: The pause after a background step has raised, as when the database can't be read.
PAUSE_AFTER_ERROR_S = 5


class BackgroundWork:
    def __init__(self, desk: Desk, is_example: bool, make_plan: PlanMaker | None = None) -> None:
        """Plans are made in a process of their own, unless `make_plan` is given."""
        self.desk, self.is_example, self._process = desk, is_example, PlanProcess()
        self.planning = Planning(desk, make_plan or self._process.make_plan)
        self.fetching = ForecastFetching(desk)

    def plan_if_due(self) -> None:
        if self.is_example and not self.desk.site().read_error:
            add_example_forecast_if_due(self.desk)
        self.planning.plan_if_due()

    @contextmanager
    def running(self) -> Iterator[None]:
        stopping = Event()
        for step in (self.plan_if_due, self.fetching.fetch_if_due):
            Thread(target=_repeat, args=(step, stopping), daemon=True).start()
        try:
            yield
        finally:
            stopping.set()
            self._process.stop()


def _repeat(step: Callable[[], None], stopping: Event) -> None:
    while not stopping.wait(LOOK_EVERY_S):
        try:
            step()
        except Exception as error:
            warn(str(as_input_error(error)))
            stopping.wait(PAUSE_AFTER_ERROR_S)
