"""`wakeplan.charter`: find how much waiting work justifies chartering a vessel."""

from typing import Any

from wakeplan.api.cases import cases_of
from wakeplan.api.inputs import Inputs
from wakeplan.api.results import CharterResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.simulation.life.charter import charter_tables, thresholds_of
from wakeplan.site.weather.quality import describe
from wakeplan.study.load import StudySource, load_for
from wakeplan.study.unused_keys import Use, uses_of_life, warn_of_unused_keys


def charter(
    study: StudySource = None,
    *,
    weather: Any = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> CharterResult:
    """Search for the number of waiting tasks per vessel at which chartering costs least.

    The search varies `tasks_per_vessel` in `lifetime.fleet`, and simulates the farm's life.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is the `charter` example.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on.

    Returns a `CharterResult`.
    """
    with taking_notes() as notes, using_cluster(cluster):
        study = load_for("charter", study)
        inputs = Inputs(study, weather, jobs=jobs)
        # No threshold changes a strategy's own work, so one plan of it serves all lives.
        name, case = next(iter(cases_of(inputs, plans_once=True).items()))
        if not thresholds_of(case):
            raise InputError(
                "lifetime.fleet: no vessel is chartered on demand. Set tasks_per_vessel for one, "
                "as the search's starting point"
            )
        warn_of_unused_keys(study, uses_of_life(case) | {Use.CHARTER: []})
        tables = charter_tables(case, study.seed, study.replications)
        return CharterResult(
            **tables,
            run=inputs.record(
                "charter",
                notes,
                scheduling_engine={name: "site"},
                searched=list(thresholds_of(case)),
                weather=describe(inputs.weather),
            ),
        )
