"""GFS-Wave's period is a peak period: WAVEWATCH III writes one over the peak frequency as PERPW."""

import json

import pandas as pd
import pytest
import xarray as xr

import wakeplan
from tests.helpers import steady_weather
from wakeplan.site.weather.load import merged_runs, read_sources
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings

TIMES = pd.date_range("2024-06-03", periods=24, freq="h")
GRIB_LABEL = "Primary wave mean period"
MEAN_PERIOD = "sea_surface_wave_mean_period_from_variance_spectral_density_first_frequency_moment"
#: Peak period over energy period in a JONSWAP sea with a peak enhancement of 3.3.
OVER_ENERGY_PERIOD = 1.107
STUDY = {"site": {"timezone": "UTC"}, "farm": {"layout": {"rows": 1, "columns": 2}}}


def calm(**columns):
    return steady_weather(TIMES[0], TIMES[-1], **columns)


def period_in(result):
    (period,) = result.weather["peak_period"].dropna().round(6).unique()
    return period


def reply(folder, **hourly):
    path = folder / "marine.json"
    series = {name: [value] * len(TIMES) for name, value in hourly.items()}
    times = {"time": TIMES.strftime("%Y-%m-%dT%H:%M").tolist()}
    path.write_text(json.dumps({"longitude": 0, "utc_offset_seconds": 0, "hourly": times | series}))
    return path


def checked_with_wind(marine, **columns):
    wind = marine.with_name("wind.csv")
    calm().drop(columns="wave_height").to_csv(wind, index=False)
    return wakeplan.check(STUDY | {"weather": {"file": [wind, marine], "columns": columns}})


def notes_on_periods(result, kind):
    return [each for each in result.run[kind] if "period" in each and "are not used" not in each]


@pytest.mark.parametrize(
    ("height", "period", "attributes"),
    [
        ("swh", "perpw", {"long_name": GRIB_LABEL, "units": "s", "standard_name": "unknown"}),
        ("HTSGW", "PERPW", {}),
        ("htsgwsfc", "perpwsfc", {"long_name": "** surface primary wave mean period [s] "}),
        ("HTSGW_surface", "PERPW_surface", {"long_name": GRIB_LABEL.title(), "units": "s"}),
        ("swh", "PERPW_P0_L1_GLL0", {"long_name": GRIB_LABEL, "units": "s"}),
        (
            "Significant_height_of_combined_wind_waves_and_swell_surface",
            "Primary_wave_mean_period_surface",
            {"long_name": f"{GRIB_LABEL} @ Ground or water surface", "units": "s"},
        ),
        ("swh", "Primary_wave_mean_period", {"standard_name": MEAN_PERIOD, "units": "s"}),
    ],
    ids=["cfgrib", "bare", "OPeNDAP", "wgrib2", "NCL", "THREDDS", "ERDDAP"],
)
def test_the_primary_wave_period_is_the_peak_period(height, period, attributes):
    table = calm(**{period: 3.5}).rename(columns={"wave_height": height})
    dataset = xr.Dataset.from_dataframe(table.set_index("time"))
    dataset[period].attrs = attributes
    result = wakeplan.check(STUDY, weather=dataset)
    assert period_in(result) == 3.5
    assert not notes_on_periods(result, "warnings")


@pytest.mark.parametrize(("other", "expected"), [("pp1d", 8), ("mwp", 3.5)])
def test_perpw_ranks_below_a_stated_peak_period_and_above_a_scaled_one(other, expected):
    assert period_in(wakeplan.check(STUDY, weather=calm(perpw=3.5, **{other: 8.0}))) == expected


def test_naming_perpw_as_the_peak_period_raises_no_doubt():
    study = STUDY | {"weather": {"columns": {"peak_period": "perpw"}}}
    assert not notes_on_periods(wakeplan.check(study, weather=calm(perpw=3.5)), "warnings")


def test_each_ensemble_of_a_reply_has_its_own_kind_of_period(tmp_path):
    hourly = {
        f"{name}{member}_{model}": value
        for model in ("ecmwf_wam025_ensemble", "ncep_gefswave025")
        for member in ("", "_member01")
        for name, value in {"wave_height": 1, "wave_period": 5}.items()
    }
    settings = WeatherSettings(file=reply(tmp_path, **hourly))
    sources = read_sources(settings, SiteSettings(timezone="UTC"), 150)
    periods = [run.peak_period_s[0] for run in merged_runs(sources, ("wave_height_m",))]
    assert periods == pytest.approx([5 * OVER_ENERGY_PERIOD] * 2 + [5] * 2)


@pytest.mark.parametrize(
    ("model", "expected"),
    [("ecmwf_wam025", 4 * OVER_ENERGY_PERIOD), ("ncep_gfswave025", 5), ("ncep_gfswave016", 6)],
)
def test_the_model_whose_wave_height_is_named_brings_its_period(tmp_path, model, expected):
    periods = {"ecmwf_wam025": 4, "ncep_gfswave025": 5, "ncep_gfswave016": 6}
    hourly = {f"wave_height_{each}": 1 for each in periods}
    marine = reply(tmp_path, **hourly, **{f"wave_period_{k}": v for k, v in periods.items()})
    result = checked_with_wind(marine, wave_height=f"wave_height_{model}")
    assert period_in(result) == pytest.approx(expected)
    assert not notes_on_periods(result, "assumptions")
    other = {"wave_height": f"wave_height_{model}", "peak_period": "wave_period_ncep_gfswave025"}
    assert period_in(checked_with_wind(marine, **other)) == 5


def test_a_reply_that_names_no_model_says_what_is_assumed_and_the_remedy_works(tmp_path):
    marine = reply(tmp_path, wave_height=1, wave_period=5)
    result = checked_with_wind(marine)
    assert period_in(result) == pytest.approx(5 * OVER_ENERGY_PERIOD)
    (assumed,) = notes_on_periods(result, "assumptions")
    assert "ncep_gfswave025" in assumed and "weather.columns.peak_period: wave_period" in assumed

    mended = checked_with_wind(marine, peak_period="wave_period")
    assert period_in(mended) == 5
    assert not notes_on_periods(mended, "assumptions") + notes_on_periods(mended, "warnings")


def test_nothing_is_assumed_of_a_wave_period_that_is_not_used(tmp_path):
    result = checked_with_wind(reply(tmp_path, wave_height=1, wave_period=5, wave_peak_period=7))
    assert period_in(result) == 7 and not notes_on_periods(result, "assumptions")


@pytest.mark.parametrize(
    ("history", "coming", "lacking"),
    [
        (None, {"perpw": 3.5}, "The drawn weather history"),
        ({}, {"perpw": 3.5}, "The weather history"),
        ({"peak_period": 7.0}, {}, "The forecast"),
    ],
)
def test_the_warning_of_estimated_periods_names_the_weather_that_lacks_them(
    history, coming, lacking
):
    weibull = {"wind_speed": {"shape": 2, "scale": 8}, "wave_height": {"shape": 2, "scale": 1}}
    study = STUDY | {
        "weather": {"drawn": weibull | {"years": 3, "step_hours": 24}},
        "strategies": [{"name": "a", "set_size": 1, "go": "learned", "crew": "fixed"}],
    }
    record = None if history is None else steady_weather(end="2003-12-31 23:00", **history)
    result = wakeplan.plan(study, calm(**coming), weather=record, jobs=1)
    (warning,) = notes_on_periods(result, "warnings")
    assert warning.startswith(lacking)
