"""`wakeplan.lifetime`: simulate maintenance over a farm's life."""

from pathlib import Path
from typing import Any

from wakeplan.api.cases import cases_of
from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import LifetimeResult, OptionsResult, SizeResult
from wakeplan.api.size import sizing_settings
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.simulation.life.tables import lifetime_tables
from wakeplan.site.weather.quality import describe
from wakeplan.sizing.handover import (
    Sized,
    lifetime_keys,
    planned_beside,
    read_sized,
    warn_of_services_undone,
)
from wakeplan.study.load import StudySource, load_for, load_study
from wakeplan.study.model import Study
from wakeplan.study.unused_keys import uses_of_life, warn_of_unused_keys


def lifetime(
    study: StudySource = None,
    *,
    fleet: SizeResult | Folder | None = None,
    weather: Any = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> LifetimeResult:
    """Simulate the farm's life many times, with its failures, vessels, repairs and lost energy.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is the `floating` example.
    - `fleet`: a result of `size`, or the path of its fleet.csv. It replaces the study's fleet and
      staff.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on.

    Returns a `LifetimeResult`.
    """
    with taking_notes() as notes, using_cluster(cluster):
        study = load_for("lifetime", study)
        inputs, sized = Inputs(study, weather, jobs=jobs), None
        if isinstance(fleet, OptionsResult):
            raise InputError(
                "fleet: a search by simulation has no fleet.csv. Leave out fleet, and give "
                "result.study as the study"
            )
        if fleet is not None:
            sized = (
                Sized(fleet.fleet, fleet.staff, fleet.summary)
                if isinstance(fleet, SizeResult)
                else read_sized(Path(fleet))
            )
            inputs = Inputs(_with_fleet(inputs, sized), weather, jobs=jobs)
        cases = cases_of(inputs)
        warn_of_unused_keys(inputs.study, uses_of_life(next(iter(cases.values()))))
        tables = lifetime_tables(cases, study.seed, study.replications)
        if sized:
            warn_of_services_undone(tables["components"], inputs.study.lifetime, len(inputs.farm))
        if sized and sized.summary is not None:
            tables["planned"] = planned_beside(sized.summary, tables["summary"])
        return LifetimeResult(
            **tables,
            run=inputs.record(
                "lifetime",
                notes,
                scheduling_engine=dict.fromkeys(cases, "site"),
                weather=describe(inputs.weather),
            ),
        )


def _with_fleet(inputs: Inputs, sized: Sized) -> Study:
    study, sizing = inputs.study, sizing_settings(inputs)
    keys = lifetime_keys(sized, sizing, study.lifetime, len(inputs.farm), inputs.port.mean_km)
    is_sized_work = not (study.sizing.categories or study.lifetime.components)
    return load_study(study, changes=keys | ({"work": []} if is_sized_work else {}))
