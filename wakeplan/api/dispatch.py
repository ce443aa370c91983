"""`wakeplan.dispatch`."""

from typing import Any

from wakeplan.api.inputs import Inputs
from wakeplan.errors import InputError
from wakeplan.notes import assume, taking_notes
from wakeplan.report.results import DispatchResult
from wakeplan.schedule.cautions import warn_of_backward_blackouts
from wakeplan.schedule.dates import hours_of
from wakeplan.schedule.detail import success_by_crew
from wakeplan.schedule.dispatch import Dispatcher
from wakeplan.schedule.dispatch_tables import dispatch_tables
from wakeplan.site.tasks import read_tasks
from wakeplan.site.weather.load import merged
from wakeplan.site.weather.quality import describe
from wakeplan.study.load import StudySource, load_study
from wakeplan.study.model import trips_of


def dispatch(
    study: StudySource = None, *, weather: Any = None, jobs: int | None = None
) -> DispatchResult:
    """Work off the study's task list with a fixed crew, and by the cost-loss rule."""
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather, jobs=jobs)
        study, settings = inputs.study, inputs.study.dispatch
        if study.tasks is None:
            raise InputError("tasks: the study has no task list. Add: tasks: tasks.csv")
        tasks = read_tasks(study.tasks, inputs.farm, study.date_order)
        needed = ("wind_speed_10m", "wave_height_m")
        any_stopped = any(task.stopped for task in tasks)
        record = merged(inputs.sources, (*needed, "wind_direction_deg") if any_stopped else needed)
        warn_of_backward_blackouts(study.campaign)
        trip = trips_of(study)[settings.vessel]
        dispatcher = Dispatcher(
            trip,
            hours_of(settings.departure),
            study.campaign,
            record,
            inputs.prices,
            lambda: inputs.engine,
        )
        assume(
            f"One task a day. Vessel {settings.vessel} leaves at {settings.departure} and takes "
            f"{trip.transit_hours:g} h each way. A failed attempt is repeated once, on the next "
            "possible day; repeats count by their chance, and hold up no other task."
        )
        tables = dispatch_tables(dispatcher, tasks, inputs.farm, settings.sensitivity_pct)
        return DispatchResult(
            *tables,
            run=inputs.record("dispatch", notes, weather=describe(record)),
            _detail={"crew": success_by_crew(trip, 1)},
        )
