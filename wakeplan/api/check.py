"""`wakeplan.check`."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.monthly import swing_by_month, workable_by_month
from wakeplan.api.inputs import Inputs
from wakeplan.api.results import CheckResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes, warn
from wakeplan.results.site import SiteWeather
from wakeplan.site.farm import Farm
from wakeplan.site.weather.load import WITHOUT_DIRECTION, merged
from wakeplan.site.weather.quality import describe
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.rose import wind_rose
from wakeplan.study.load import StudySource, load_study
from wakeplan.wakes.model import wake_model


def check(
    study: StudySource = None, *, weather: Any = None, alpha: float | None = None
) -> CheckResult:
    """Read every input of the study, and say what was understood and what looks wrong.

    `alpha` replaces the DNV table's factor on the vessels' wave limits.
    """
    if alpha is not None and not 0 < alpha <= 1:
        raise InputError(f"alpha is {alpha:g}. Give a factor over 0 and up to 1, such as 0.95")
    with taking_notes() as notes:
        inputs = Inputs(load_study(study), weather)
        study, farm = inputs.study, inputs.farm
        wake_model(farm, study.wakes)
        facts: dict[str, Any] = {"files": [source.facts for source in inputs.sources]}
        if study.tasks:
            facts["tasks"] = len(inputs.jobs())
        if isinstance(study.price, Path):
            facts["mean_price"] = float(inputs.prices.per_mwh.mean())
        export_limit = inputs.export_limit
        if study.tasks and not any(
            "wind_direction_deg" in source.origins for source in inputs.sources
        ):
            warn("The weather has no wind direction, so it serves dispatch only")
            record = merged(inputs.sources, WITHOUT_DIRECTION)
        else:
            record = inputs.weather
            facts["years"] = _years_or_why_not(inputs)
        if export_limit:
            export_limit.warn_if_idle(record)
        trips = inputs.trips
        workable = workable_by_month(record, study.campaign, trips, alpha)
        return CheckResult(
            workable,
            swing_by_month(record, study.campaign, trips[study.strategies[0].vessel[0]]),
            _turbine_table(farm),
            _weather_table(record),
            run=inputs.record("check", notes, weather=describe(record), **facts),
            site=SiteWeather(workable, wind_rose(record)),
        )


def _years_or_why_not(inputs: Inputs) -> list[int]:
    try:
        inputs.check_strategies(inputs.study.strategies)
        return inputs.years
    except InputError as fault:
        warn(f"A hindcast can't run. {fault}")
        return []


def _weather_table(weather: Weather) -> pd.DataFrame:
    columns = {
        "time": weather.times,
        "wind_speed_10m": weather.wind_speed_10m,
        "wind_speed_hub": weather.wind_speed_hub,
        "wind_direction": weather.wind_direction_deg,
        "wave_height": weather.wave_height_m,
        "peak_period": weather.peak_period_s,
    }
    return pd.DataFrame(columns)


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
