"""`wakeplan.hindcast`."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.notes import assume, taking_notes
from wakeplan.report.result import Result
from wakeplan.schedule.dates import clock_of
from wakeplan.schedule.hindcast import run_hindcast
from wakeplan.study.load import StudySource, load_study


@dataclass(frozen=True, eq=False, repr=False)
class HindcastResult(Result):
    summary: pd.DataFrame
    years: pd.DataFrame
    schedule: pd.DataFrame
    trips: pd.DataFrame
    #: Only if a strategy has go: learned.
    wind_limits: pd.DataFrame | None = None
    certainty: pd.DataFrame | None = None


def hindcast(
    study: StudySource = None,
    *,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
) -> HindcastResult:
    """What each of the study's strategies would have cost in every year of its weather.

    `study` is anything that `load_study` takes. `weather`, a DataFrame or an xarray Dataset,
    replaces the study's weather files. `cache` is the folder of rankings, `jobs` the cores.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather, cache, jobs)
        inputs.warn_of_overfull_seasons()
        sizes = inputs.ranked_sizes()
        setting = inputs.setting()
        for size in sizes:
            inputs.rankings.ranking(size)
        _note_conventions(inputs)
        tables = run_hindcast(setting, inputs.study.strategies)
        origins = {source.name: source.origins for source in inputs.sources}
        run = inputs.record(
            "hindcast", notes, engine=inputs.engine.name, years=setting.years, weather=origins
        )
    return HindcastResult(**tables, run=run)


def _note_conventions(inputs: Inputs) -> None:
    study, campaign = inputs.study, inputs.study.campaign
    assume(
        f"A day is workable if every hour from {campaign.window[0]} to {campaign.window[1]} is "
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
