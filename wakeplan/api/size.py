"""`wakeplan.size`: find the cheapest fleet and staff."""

from typing import Any

from wakeplan.api.inputs import Inputs
from wakeplan.api.results import OptionsResult, SizeResult
from wakeplan.api.size_options import search_options
from wakeplan.errors import InputError
from wakeplan.notes import assume, taking_notes, warn
from wakeplan.parallel import using_cluster
from wakeplan.sizing.decide import count_column, sizing_tables
from wakeplan.sizing.from_work import sizing_of
from wakeplan.sizing.problem import SizingProblem, scenarios_of
from wakeplan.sizing.settings import SizingSettings
from wakeplan.sizing.site_data import craft_of, downtime_cost_per_hour, turbines_behind_array_cable
from wakeplan.study.load import StudySource, load_for
from wakeplan.study.unused_keys import Use, warn_of_unused_keys


def size(
    study: StudySource = None,
    *,
    deterministic: bool = False,
    weather: Any = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> SizeResult | OptionsResult:
    """Find the cheapest fleet and staff for the farm's work.

    A study with `sizing.options` is searched by simulation. Any other study is solved with the
    model of Li, Ouelhadj et al.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is the `rampion` example.
    - `deterministic`: whether the model plans for the mean failure rates alone, instead of all
      their scenarios. A search by simulation ignores it.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on. Only a search by simulation uses it.

    Returns an `OptionsResult` for a study with `sizing.options`, and a `SizeResult` otherwise.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_for("size", study), weather, jobs=jobs)
        if options := inputs.study.sizing.options:
            if deterministic:
                warn("deterministic does not apply to a search by simulation (sizing.options)")
            with using_cluster(cluster):
                return search_options(inputs, options, notes)
        if cluster:
            warn("The cluster is not used, since only a study with sizing.options is simulated")
        if inputs.study.sizing.availability:
            warn(
                "This fleet may not meet sizing.availability. Only a search by simulation "
                "(sizing.options) keeps to that target"
            )
        problem = problem_of(inputs)
        warn_of_unused_keys(inputs.study, {Use.SIZE: list(problem.crafts)})
        tables, facts = sizing_tables(problem, not deterministic)
        sizing = problem.settings
        columns = {
            count_column(kind, name): name
            for kind, names in (("staff", sizing.staff), ("vessel", sizing.vessels))
            for name in names
        }
        return SizeResult(
            **tables, count_columns=columns, run=inputs.record("size", notes, **facts)
        )


def sizing_settings(inputs: Inputs) -> SizingSettings:
    study = inputs.study
    if study.work and not study.sizing.categories:
        sailing = [name for each in study.strategies for name in each.vessel]
        return sizing_of(study.sizing, inputs.workload, study.crew, sailing)
    if study.work:
        warn(
            "The sizing uses sizing.categories, and does not use work, the study's other list of "
            "jobs"
        )
    return study.sizing


def problem_of(inputs: Inputs) -> SizingProblem:
    study, settings, distance_km = inputs.study, sizing_settings(inputs), inputs.port.mean_km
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
    behind_cable = turbines_behind_array_cable(study.lifetime.network, inputs.farm)
    units = {category.unit for category in settings.categories}
    if "substation" in units or "cable" in units:
        assume(
            "Work on a substation or an export cable stops all the turbines behind it. Work on an "
            f"array cable stops {behind_cable:.3g} turbines on average, by the strings of "
            "lifetime.network."
        )
    return SizingProblem(
        settings,
        crafts,
        len(inputs.farm),
        distance_km,
        downtime,
        scenarios_of(settings),
        behind_cable,
    )
