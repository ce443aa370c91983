"""`wakeplan.dispatch`: schedule a task list with and without regard to crew risk."""

from typing import Any

from wakeplan.access.risk import crew_chances
from wakeplan.api.inputs import Inputs
from wakeplan.api.results import DispatchResult
from wakeplan.campaign.dispatch.conditions import Conditions
from wakeplan.campaign.dispatch.tables import dispatch_tables
from wakeplan.ledger.losses import LossModel
from wakeplan.notes import assume, taking_notes
from wakeplan.simulation.cautions import warn_of_backward_blackouts
from wakeplan.site.calendar import hours_of
from wakeplan.site.weather.load import NEEDED, WITHOUT_DIRECTION, merged
from wakeplan.site.weather.quality import describe
from wakeplan.study.load import StudySource, load_study
from wakeplan.study.unused_keys import Use, warn_of_unused_keys
from wakeplan.wakes.production import Production


def dispatch(
    study: StudySource = None, *, weather: Any = None, jobs: int | None = None
) -> DispatchResult:
    """Schedule the study's task list with a fixed crew and by the cost-loss rule, and compare.

    The cost-loss rule sizes each crew by the risk that the trip fails.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is a built-in example.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `jobs`: the number of processor cores to use. The default is all of them.

    Returns a `DispatchResult`.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather, jobs=jobs)
        study, settings = inputs.study, inputs.study.dispatch
        any_stopped = any(job.is_down for job in inputs.jobs())
        needed = tuple(NEEDED) if any_stopped else WITHOUT_DIRECTION
        record = inputs.weather if inputs.is_drawn else merged(inputs.sources, needed)
        tasks, trip = inputs.jobs(record.days), inputs.trips[settings.vessel]
        warn_of_unused_keys(study, {Use.DISPATCH: [settings.vessel]})
        warn_of_backward_blackouts(study.campaign)
        conditions = Conditions(
            trip,
            hours_of(settings.departure),
            study.campaign,
            record,
            lambda weather: LossModel(
                Production(inputs.engine, weather, inputs.export_limit), inputs.prices
            ),
        )
        assume(
            f"One task is done a day. Vessel {settings.vessel} leaves at {settings.departure} and "
            f"takes {trip.transit_hours:g} h each way. A failed attempt is repeated once, on the "
            "next possible day; a repeat is weighted by the chance that it is needed, and delays "
            "no other task."
        )
        if {study.hire.term_of(trip.vessel), study.hire.crew} != {"day"}:
            assume(
                "A task list is costed by its trips alone, so the study's terms of hire do not "
                "apply to it."
            )
        tables = dispatch_tables(conditions, tasks, inputs.farm, settings.sensitivity_pct)
        return DispatchResult(
            **tables,
            run=inputs.record("dispatch", notes, weather=describe(record)),
            crew=crew_chances(trip.vessel.seasickness, trip.vessel.seats, tasks[0].technicians, 1),
        )
