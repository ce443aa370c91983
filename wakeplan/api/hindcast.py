"""`wakeplan.hindcast`."""

from typing import Any

import pandas as pd

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.notes import assume, taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.report.results import HindcastResult
from wakeplan.schedule import detail
from wakeplan.schedule.access_tables import workable_by_month
from wakeplan.schedule.dates import clock_of
from wakeplan.schedule.hindcast import run_hindcast
from wakeplan.site.weather.quality import describe
from wakeplan.study.load import StudySource, load_study


def hindcast(
    study: StudySource = None,
    *,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> HindcastResult:
    """What each of the study's strategies would have cost in every year of its weather.

    `study` is anything that `load_study` takes. `weather`, a DataFrame or an xarray Dataset,
    replaces the study's weather files. `cache` is the folder of rankings, `jobs` the cores, and
    `cluster` the address of a Dask scheduler to run on.
    """
    with taking_notes() as notes, using_cluster(cluster):
        inputs = Inputs(load_study(study), weather, cache, jobs)
        tables = hindcast_tables(inputs)
        headline = detail.headline(inputs.setting, inputs.study.strategies, tables)
        shown = _detail(inputs, tables["trips"], headline["best"])
        run = inputs.record(
            "hindcast",
            notes,
            engine=inputs.engine.name,
            years=inputs.years,
            headline=headline,
            files=[source.facts for source in inputs.sources],
            weather=describe(inputs.weather),
        )
    return HindcastResult(**tables, run=run, _detail=shown)


def hindcast_tables(inputs: Inputs) -> dict[str, pd.DataFrame]:
    inputs.check_strategies(inputs.study.strategies)
    sizes = inputs.ranked_sizes()
    setting = inputs.setting  # a fault in the weather shows before the rankings are built
    for size in sizes:
        inputs.rankings.ranking(size)
    _note_conventions(inputs)
    strategies, farm = inputs.study.strategies, inputs.farm
    tables = run_hindcast(setting, strategies)
    methods = [
        inputs.rankings.method(min(each.capacity, len(farm))) if each.uses_rankings else ""
        for each in strategies
    ]
    for strategy in (
        each for each, method in zip(strategies, methods, strict=True) if method == "searched"
    ):
        assume(f"{strategy.name} has too many sets to rank them all, so its ranking is searched.")
    return tables | {"summary": tables["summary"].assign(ranking=methods)}


def _detail(inputs: Inputs, trips: pd.DataFrame, best_name: str) -> dict[str, Any]:
    study, setting = inputs.study, inputs.setting
    best = next(each for each in study.strategies if each.name == best_name)
    sailed = {name: setting.trip_by[name] for each in study.strategies for name in each.vessel}
    return inputs.extreme_sets(inputs.ranked_sizes()) | {
        "calendars": {
            each.name: detail.calendar(setting, each, trips) for each in study.strategies
        },
        "dates": study.campaign.season_days(2001),
        "workable": workable_by_month(inputs.weather, study.campaign, sailed),
        "rose": detail.wind_rose(inputs.weather),
        "crew": detail.success_by_crew(
            setting.trips(best)[0], min(best.set_size, len(inputs.farm))
        ),
    }


def _note_conventions(inputs: Inputs) -> None:
    study, campaign = inputs.study, inputs.study.campaign
    assume(
        f"A day is workable if every hour from {campaign.window[0]} to {campaign.window[1]}, and "
        "any transit beyond, is "
        f"inside the vessel's limits; turbines stand still from {clock_of(campaign.shift_start_h)} "
        f"to {clock_of(campaign.shift_end_h)}."
    )
    if any(strategy.uses_rankings for strategy in study.strategies):
        assume(
            f"Sets are ranked at {inputs.rankings.speed:g} m/s at the hub; losses use each hour's "
            "own wind."
        )
    if any(strategy.crew != "ignore" for strategy in study.strategies):
        assume(
            f"With crew risk, figures are means of {study.replications} replications; the schedule "
            "and the trips are those of the first."
        )
    if any(each.go != "foresight" and not each.forecast_error for each in study.strategies):
        assume(
            "A strategy with no forecast_error knows each day's weather exactly on that morning."
        )
