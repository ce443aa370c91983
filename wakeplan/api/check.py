"""`wakeplan.check`: read a study's inputs and report on them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.monthly import swing_by_month, workable_by_month
from wakeplan.access.motions import rms_per_metre
from wakeplan.api.inputs import Inputs
from wakeplan.api.results import CheckResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes, warn
from wakeplan.results.site import SiteWeather
from wakeplan.simulation.life.network import places_of
from wakeplan.site.farm import Farm
from wakeplan.site.weather.load import WITHOUT_DIRECTION, merged
from wakeplan.site.weather.quality import describe
from wakeplan.site.weather.rose import wind_rose
from wakeplan.study.load import StudySource, load_study
from wakeplan.wakes.floris_engine import run_floris


def check(
    study: StudySource = None, *, weather: Any = None, alpha: float | None = None
) -> CheckResult:
    """Read every input of the study, and report what was understood and what looks wrong.

    - `study`: a YAML file, a dict of its keys, or a `Study`. The default is a built-in example.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `alpha`: the factor, over 0 and up to 1, that reduces the vessels' wave limits to allow for
      forecast errors. The default comes from the table in DNV-OS-H101.

    Returns a `CheckResult`.
    """
    if alpha is not None and not 0 < alpha <= 1:
        raise InputError(f"alpha is {alpha:g}. Give a factor over 0 and up to 1, such as 0.95")
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather)
        study, farm = inputs.study, inputs.farm
        facts: dict[str, Any] = {"wakes": _wake_facts(inputs)}
        facts["files"] = [source.facts for source in inputs.sources]
        if study.tasks:
            facts["tasks"] = len(inputs.jobs())
        if isinstance(study.price, Path):
            facts["mean_price"] = float(inputs.prices.per_mwh.mean())
        places_of(study.lifetime.network, farm)
        for hull in study.lifetime.motions.values():
            rms_per_metre(hull)
        export_limit = inputs.export_limit
        if (
            study.tasks
            and inputs.sources
            and not any("wind_direction_deg" in source.origins for source in inputs.sources)
        ):
            warn("The weather has no wind direction, so only wakeplan dispatch can use it")
            record = merged(inputs.sources, WITHOUT_DIRECTION)
        else:
            record = inputs.weather
            facts["years"] = _years_or_why_not(inputs)
        if export_limit:
            export_limit.warn_if_idle(record)
        if study.tasks:
            with _warning_that("dispatch can't run"):
                inputs.jobs(record.days)
        trips = inputs.trips
        workable = workable_by_month(record, study.campaign, trips, alpha)
        return CheckResult(
            workable,
            swing_by_month(record, study.campaign, trips[study.strategies[0].vessel[0]]),
            _turbine_table(farm),
            record.table(),
            run=inputs.record("check", notes, weather=describe(record), **facts),
            site=SiteWeather(workable, wind_rose(record)),
        )


@contextmanager
def _warning_that(consequence: str) -> Iterator[None]:
    """Turn an `InputError` into a warning, for bad input that stops only some commands."""
    try:
        yield
    except InputError as fault:
        warn(f"{consequence}. {fault}")


def _wake_facts(inputs: Inputs) -> dict[str, Any]:
    model, wakes = inputs.wake_model, inputs.study.wakes
    if isinstance(wakes.model, Path):  # only FLORIS can tell whether it takes the file
        speed = np.array([model.farm.commonest_type.rated_wind_speed])
        running = np.ones((1, len(model.farm)))
        run_floris(model, np.array([270.0]), speed, running == 0, running)
    is_compiled = wakes.engine == "auto" and (model.is_plain_gauss or model.is_plain_gch)
    return {
        "model": model.source,
        "velocity_model": model.wake["model_strings"].get("velocity_model"),
        "turbulence_intensity": model.turbulence_intensity,
        "direction_std_deg": model.direction_std_deg,
        "engine": "compiled" if is_compiled else "floris",
    }


def _years_or_why_not(inputs: Inputs) -> list[int]:
    study = inputs.study
    with _warning_that("A hindcast can't run"):
        inputs.check_strategies(study.strategies)
        inputs.ranked_sizes()
        has_archive = any(each.forecast_archive for each in study.strategies)
        years = inputs.hindcast_scenario.years_judged if has_archive else inputs.years
        for year in years:
            inputs.workload.routine(year)
        with _warning_that("A hindcast fails if a turbine stands still in an hour with no price"):
            days = np.concatenate([study.campaign.season_days(year) for year in years])
            opens, closes = study.campaign.window_h
            if any(kind.failures_per_year for kind in study.work):
                days, (opens, closes) = inputs.weather.days, (0, 24)
                days = days[np.isin(days.astype("datetime64[Y]").astype(int) + 1970, years)]
            inputs.prices.during(inputs.weather, inputs.weather.hour_indices(days, opens, closes))
        return years
    return []


def _turbine_table(farm: Farm) -> pd.DataFrame:
    nearest_m = farm.distances_m().min(axis=1)
    columns = {
        "name": farm.names,
        "x": farm.x_m,
        "y": farm.y_m,
        "turbine": [turbine.name for turbine in farm.turbines],
        "rated_power_mw": farm.rated_mw,
        "rotor_diameter_m": farm.rotor_diameters_m,
        "hub_height_m": [turbine.hub_height_m for turbine in farm.turbines],
        "nearest_m": np.where(np.isfinite(nearest_m), nearest_m, np.nan),
    }
    return pd.DataFrame(columns)
