"""`wakeplan.size`."""

from typing import Any

from wakeplan.api.inputs import Inputs
from wakeplan.api.results import SizeResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.sizing.decide import count_column, sizing_tables
from wakeplan.sizing.problem import Problem, scenarios_of
from wakeplan.sizing.site_data import craft_of, downtime_cost_per_hour
from wakeplan.study.load import StudySource, load_for


def size(
    study: StudySource = None,
    *,
    deterministic: bool = False,
    weather: Any = None,
    jobs: int | None = None,
) -> SizeResult:
    """The cheapest fleet and staff for the farm's work. With no study, the `rampion` example.

    `deterministic` plans for the mean failure rates alone, and not for all their scenarios.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_for("size", study), weather, jobs=jobs)
        inputs.warn_of_unused_work("size")
        tables, facts = sizing_tables(problem_of(inputs), not deterministic)
        sizing = inputs.study.sizing
        columns = {
            count_column(kind, name): name
            for kind, names in (("staff", sizing.staff), ("vessel", sizing.vessels))
            for name in names
        }
        return SizeResult(
            **tables, count_columns=columns, run=inputs.record("size", notes, **facts)
        )


def problem_of(inputs: Inputs) -> Problem:
    study, settings, distance_km = inputs.study, inputs.study.sizing, inputs.port.mean_km
    if not any(category.mean_per_year for category in settings.categories):
        raise InputError("sizing.categories: the study has no work. List it, as in docs/sizing.md")
    crafts = {
        name: craft_of(
            name, study.vessels[name], settings, distance_km, study.campaign, lambda: inputs.weather
        )
        for name in settings.vessels
    }
    downtime = settings.downtime_cost_per_hour
    if downtime is None:
        downtime = downtime_cost_per_hour(inputs.losses)
    return Problem(
        settings, crafts, len(inputs.farm), distance_km, downtime, scenarios_of(settings)
    )
