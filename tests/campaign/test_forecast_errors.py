"""The size and bias of forecast errors, as a rule or a planner sees them."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import wakeplan
from tests.helpers import SMALL_FARM, steady_weather
from wakeplan.api.inputs import Inputs
from wakeplan.forecasts.made_up import MadeUpForecasts

#: So calm that no error makes a day unworkable, which would hide it from a rule.
TRUTH = {"wind_speed": 1.0, "wave_height": 0.1}


def days_seen(error):
    """Four years of steady weather, as they were forecast to a rule that never sails."""
    seen = []

    def watch(day):
        seen.append({"wind_speed": day.wind_speed_10m, "wave_height": day.wave_height})
        return False

    study = {
        "farm": SMALL_FARM,
        "campaign": {"season": ["01-02", "12-30"]},
        "strategies": [{"name": "a", "go": "watch", "forecast_error": error}],
    }
    weather = steady_weather(end="2004-12-31 23:00", **TRUTH)
    wakeplan.hindcast(study, weather=weather, rules={"watch": watch})
    assert len(seen) > 1400
    return pd.DataFrame(seen)


def test_forecasts_with_large_errors_are_right_on_average():
    """A log-normal factor with a median of one would be 17% too high here."""
    seen = days_seen({"wind_speed_pct": 60, "wave_height_pct": 60})
    assert seen.mean().to_dict() == pytest.approx(TRUTH, rel=3 * 0.6 / len(seen) ** 0.5)


def error_of(keys, **changes):
    study = wakeplan.load_study({"strategies": [{"name": "a", "forecast_error": keys}]})
    changes = {f"strategies.a.forecast_error.{key}": value for key, value in changes.items()}
    return wakeplan.load_study(study, changes=changes).strategies[0].forecast_error


def test_each_quantity_has_its_own_growth_with_lead():
    growth = {"wind_speed": 50, "wave_height": 0, "wind_direction": 25}
    error = error_of({"wind_speed_pct": 5, "wind_direction_deg": 4, "growth_pct_per_day": growth})
    steady = steady_weather(end="2004-12-31 23:00", wind_direction=180, **TRUTH)
    record = Inputs(wakeplan.load_study({"farm": SMALL_FARM}), weather=steady).weather
    (run,) = MadeUpForecasts(record, error, 0).members(4, record.days[2:-4])
    assert run.wind_speed_10m.std() == pytest.approx(0.05 * 3 * TRUTH["wind_speed"], rel=0.06)
    assert run.wave_height_m.std() == pytest.approx(0.10 * 1 * TRUTH["wave_height"], rel=0.06)
    assert run.wind_direction_deg.std() == pytest.approx(4 * 2, rel=0.06)


@pytest.mark.parametrize(
    "error",
    [
        lambda: error_of({}),
        lambda: error_of({"preset": "measured", "growth_pct_per_day": 20}),
        lambda: error_of({"preset": "measured"}, growth_pct_per_day=20),
    ],
    ids=["the default", "beside the preset", "changed after loading"],
)
def test_one_growth_holds_for_all_quantities_as_it_was_released(error):
    assert error().growth(np.array([7])) == pytest.approx(np.full((3, 1), 2.4))


@pytest.mark.parametrize(("preset", "of_the_rest"), [(None, (20, 20)), ("measured", (12, 34))])
def test_a_growth_given_for_one_quantity_leaves_the_others_as_they_were(preset, of_the_rest):
    error = error_of({"preset": preset, "growth_pct_per_day": {"wave_height": 50}})
    wind, waves, direction = 100 * (error.growth(np.array([1]))[:, 0] - 1)
    assert (waves, wind, direction) == pytest.approx((50, *of_the_rest))


def test_a_null_beside_the_preset_takes_the_default_as_it_was_released():
    nulls = dict.fromkeys(["wind_correlation_hours", "wrong_go", "growth_pct_per_day"])
    error = error_of({"preset": "measured"} | nulls)
    assert [getattr(error, key) for key in nulls] == [None, None, 20]
    assert error.wave_correlation_hours == 10


@pytest.mark.parametrize("growth", [25, {"wind_speed": 0, "wave_height": 25, "wind_direction": 0}])
def test_the_band_around_a_single_run_widens_for_eight_days_and_no_further(growth):
    """The band holds eight in ten of seven equally likely errors, with the stated deviation."""
    error = {"wave_height_pct": 10, "growth_pct_per_day": growth}
    study = {
        "farm": SMALL_FARM,
        "campaign": {"season": ["05-01", "05-31"], "hours_per_turbine": 10},
        "strategies": [{"name": "a", "go": "learned", "set_size": 2, "forecast_error": error}],
    }
    coming = steady_weather("2005-05-10", "2005-05-21 23:00", wave_height=1.0)
    result = wakeplan.plan(study, coming, weather=steady_weather(end="2004-12-31 23:00"))
    noons = result.conditions[result.conditions.time.dt.hour == 12][1:]

    deviation = np.array([0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.275, 0.3, 0.3, 0.3, 0.3])
    draws = norm.ppf((np.arange(7) + 0.5) / 7)[:, None]
    variance = np.log(1 + deviation**2)
    factors = np.exp(np.sqrt(variance) * draws / draws.std() - variance / 2)
    low, high = np.quantile(factors, [0.1, 0.9], axis=0)
    assert noons.wave_height_low.to_numpy() == pytest.approx(low)
    assert noons.wave_height_high.to_numpy() == pytest.approx(high)
