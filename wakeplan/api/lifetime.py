"""`wakeplan.lifetime`."""

from pathlib import Path
from typing import Any

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import LifetimeResult, SizeResult
from wakeplan.errors import InputError
from wakeplan.lifecycle.climate import Site
from wakeplan.lifecycle.simulate import Case
from wakeplan.lifecycle.tables import lifetime_tables
from wakeplan.notes import assume, taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.site.weather.coverage import covered_years
from wakeplan.site.weather.quality import describe
from wakeplan.sizing.handover import lifetime_keys, read_fleet
from wakeplan.study.load import StudySource, load_for, load_study


def lifetime(
    study: StudySource = None,
    *,
    fleet: SizeResult | Folder | None = None,
    weather: Any = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> LifetimeResult:
    """Simulate the farm's life many times: failures, vessels, repairs and lost production.

    `fleet` is the result of `size`, or its fleet.csv, and replaces the study's fleet. With no
    study, the `floating` example runs.
    """
    with taking_notes() as notes, using_cluster(cluster):
        study = load_for("lifetime", study)
        if fleet is not None:
            sized = fleet.fleet if isinstance(fleet, SizeResult) else read_fleet(Path(fleet))
            study = load_study(study, changes=lifetime_keys(sized, study.sizing, study.lifetime))
        inputs = Inputs(study, weather, jobs=jobs)
        inputs.warn_of_unused_work("lifetime")
        tables = lifetime_tables(cases_of(inputs), study.seed, study.replications)
        return LifetimeResult(
            **tables, run=inputs.record("lifetime", notes, weather=describe(inputs.weather))
        )


def cases_of(inputs: Inputs) -> dict[str, Case]:
    """One for each way of replacing a major component, or else just one."""
    study, settings = inputs.study, inputs.study.lifetime
    if not settings.components:
        raise InputError(
            "lifetime.components: the study has none. List what fails, as in docs/lifetime.md"
        )
    years = covered_years(inputs.weather, study.weather.min_coverage)
    site = Site(inputs.losses, years, inputs.port.mean_km)
    assume(
        f"Money and counts are means per year over {study.replications} lives of {settings.years} "
        "years. A margin is half the "
        "95% confidence interval of its mean. Hours with no weather data allow no work and lose "
        "no energy."
    )
    if any(hull.rao is None for hull in settings.motions.values()):
        assume(
            "Motion limits with no rao table use wakeplan's closed-form hull, which is only a "
            "rough guide."
        )
    return {
        each.name: Case(site, settings, study.vessels, each) for each in settings.replacements
    } or {"base": Case(site, settings, study.vessels)}
