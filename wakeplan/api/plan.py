"""`wakeplan.plan`."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import PlanResult
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, taking_notes, warn
from wakeplan.report.advice import terms_in_words
from wakeplan.schedule.plan.run import plan_days
from wakeplan.schedule.policies.rules import PlanningRule
from wakeplan.schedule.policies.table import GO_RULES, ranked_sizes
from wakeplan.schedule.strategy import Strategy
from wakeplan.settings import as_list
from wakeplan.site.weather.load import merged_runs
from wakeplan.site.weather.quality import describe
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import ForecastSettings, WeatherFile
from wakeplan.site.work_log import WorkLog, read_work_log
from wakeplan.study.load import StudySource, load_study
from wakeplan.study.model import Study


def plan(
    study: StudySource,
    forecast: Any,
    *,
    done: str | os.PathLike[str] | None = None,
    strategy: str | None = None,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
) -> PlanResult:
    """Go or wait on each day of `forecast`, given the log of work `done`.

    `forecast` is a file, a DataFrame or a Dataset, or a list of them. `strategy` names the one
    whose vessels, sets and crew to plan with; its go rule is always the learned one.
    """
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather, cache, jobs)
        chosen = _planning_strategy(inputs.study, strategy)
        if not inputs.is_campaign(chosen):
            raise InputError(
                f'plan takes fixed days and one plain job a turbine, and "{chosen.name}" has more. '
                "Choose another with --strategy, or remove day and work"
            )
        inputs.check_strategies([chosen])
        members = _forecast_members(inputs, forecast)
        log = WorkLog.empty(inputs.farm)
        if done is None:
            assume("No log of work done was given (--done), so all of the season's work is left.")
        else:
            opens, closes = inputs.study.campaign.window_h
            log = read_work_log(
                Path(done), inputs.farm, chosen.name, inputs.study.date_order, closes - opens
            )
        crew = inputs.study.crew
        assume(f"In the costs, {terms_in_words(inputs.study, chosen)} (hire).")
        if ranked_sizes(chosen, crew) and chosen.capacity(crew) < len(inputs.farm):
            assume(f"Sets come from a {inputs.rankings.method(chosen.capacity(crew))} ranking.")
        made = plan_days(inputs.scenario, chosen, members, log)
        return PlanResult(
            made.days,
            made.alerts,
            **made.timed,
            study=inputs.study,
            seasons=made.seasons,
            run=inputs.record(
                "plan",
                notes,
                weather=describe(inputs.weather),
                strategy=chosen.name,
                runs=len(members),
                **asdict(made.seasons[0]),
                seasons=list(map(asdict, made.seasons)),
            ),
        )


def _planning_strategy(study: Study, name: str | None) -> Strategy:
    by_name = {each.name: each for each in study.strategies}
    if name is not None and name not in by_name:
        raise InputError(f'The study has no strategy "{name}". {nearest_hint(name, by_name)}')
    planners = [each for each in study.strategies if issubclass(GO_RULES[each.go], PlanningRule)]
    chosen = by_name[name] if name else (planners or study.strategies)[0]
    if chosen in planners:
        return chosen
    go, rule = next(each for each in GO_RULES.items() if issubclass(each[1], PlanningRule))
    assume(
        f"The plan takes the vessel, set size and crew of {chosen.name}, with go: {go} and "
        f"sets: {rule.default_sets}."
    )
    return chosen.model_copy(update={"go": go, "sets": rule.default_sets})


def _forecast_members(inputs: Inputs, forecast: Any) -> list[Weather]:
    """A forecast comes from another source than the history, so it has its own `forecast` keys."""
    study, given = inputs.study, list(as_list(forecast))
    own = {key: getattr(study.forecast, key) for key in study.forecast.model_fields_set}
    site_keys = study.weather.model_dump(
        include={"profile", "roughness_m", "shear_exponent", "max_gap_hours"}
    )
    are_files = all(isinstance(each, str | os.PathLike) for each in given)
    files = [WeatherFile(file=Path(each)) for each in given] if are_files else []
    settings = ForecastSettings(file=tuple(files), **site_keys, **own)
    sources = inputs.read_forecast(settings, None if are_files else given)
    has_plain_table = any(source.format_name == "table" for source in sources)
    for key in sorted(
        study.weather.model_fields_set & {"wind_height_m", "timezone", "units"} - own.keys()
    ):
        if has_plain_table and getattr(study.weather, key) != getattr(settings, key):
            warn(
                f"weather.{key} is for the history, and is not applied to the forecast. If it "
                f"should be, set forecast.{key}"
            )
    return merged_runs(sources)
