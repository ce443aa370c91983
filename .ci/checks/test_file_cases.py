"""Weather, prices, layouts and orders that 0.2.0 misread, from ../shared/cases-0.2/files.

Each expected value is that of the case's expected.md. WAKEPLAN_CASES_0_2 names another folder.
"""

import os
from pathlib import Path

import numpy as np
import pytest

import wakeplan
from wakeplan.api.inputs import Inputs
from wakeplan.site.weather.load import merged_runs

SHARED = Path(__file__).parents[3] / "shared" / "cases-0.2"
CASES = Path(os.environ.get("WAKEPLAN_CASES_0_2") or SHARED) / "files"
pytestmark = pytest.mark.skipif(not CASES.is_dir(), reason=f"no sample cases in {CASES}")


def study_of(case, name="study.yaml", **changes):
    return wakeplan.load_study(CASES / case / name, changes=changes)


def checked(case, **changes):
    return wakeplan.check(study_of(case, **changes))


@pytest.mark.parametrize(
    ("case", "hours", "means"),
    [
        ("buoy-epoch-time", 47, {"peak_period": 8.5}),  # its 48 rows at 12 past span 47 whole hours
        ("swan-table", 48, {"wave_height": 1.15, "wind_speed_10m": 6}),
        ("wind-did-you-mean-itself", 48, {"wind_speed_10m": 8.5}),
        # On HRRR's own sphere the turn is 16.81 degrees; the case measures it on the ellipsoid.
        ("wind-grid-relative", 48, {"wind_direction": 286.87}),
    ],
)
def test_weather_is_read_to_its_mean(case, hours, means):
    weather = checked(case).weather.dropna(subset="wave_height")
    assert len(weather) == hours and str(weather.time.iloc[0]).startswith("2024-06-03")
    assert weather[list(means)].mean().to_dict() == pytest.approx(means, rel=3e-4)


def test_a_wind_on_a_lambert_grid_is_not_called_era5s():
    assert checked("wind-grid-relative").run["files"][0]["format"] == "NetCDF"


@pytest.mark.parametrize("name", ["study.yaml", "control.yaml"])
def test_a_height_of_any_name_gives_the_controls_energy(name, tmp_path):
    (year,) = wakeplan.hindcast(study_of("cf-height-name", name), cache=tmp_path).years.itertuples()
    assert (year.aep_mwh, year.lost_mwh) == pytest.approx((414_919, 2447), abs=0.5)


def test_the_waves_direction_is_used():
    assert checked("cf-wave-direction").run["files"][0]["columns"]["wave_direction_deg"] == '"dir"'
    assert Inputs(study_of("cf-wave-direction")).wave_direction_deg == pytest.approx(123)


@pytest.mark.parametrize(
    ("case", "pattern", "hours", "wind", "waves"),
    [
        ("forecast-file-per-step", "f0*.nc", [0, 24], None, [0.70, 0.94]),
        ("forecast-grib", "*.grib2", [0], [4.12], [0.8]),
        ("forecast-national-json", "met_*.json", [0], [4], [0.7]),
        ("forecast-national-json", "nws.json", [0, 8, 9], [4, 4, 5], [0.61] * 3),
    ],
)
def test_a_forecast_gives_a_plan(case, pattern, hours, wind, waves, tmp_path):
    study, files = study_of(case), sorted((CASES / case).glob(pattern))
    (run,) = merged_runs(Inputs(study).read_forecast(files)[0])
    assert run.wave_height_m[hours] == pytest.approx(waves, abs=0.005)
    assert wind is None or run.wind_speed_10m[hours] == pytest.approx(wind, abs=0.005)
    plan = wakeplan.plan(study, files, cache=tmp_path, jobs=1).tables["plan"]
    assert str(plan.date[0]).startswith("2024-06-03")


def test_a_marine_reply_of_nulls_is_refused_for_that(tmp_path):
    files = [CASES / "forecast-marine-all-null" / name for name in ("wind.json", "marine.json")]
    with pytest.raises(
        wakeplan.InputError, match=r'"wave_height" in \S+marine.json is null .* 48 rows'
    ):
        wakeplan.plan(study_of("forecast-marine-all-null"), files, cache=tmp_path)


def test_read_weather_lists_the_columns_that_it_does_not_know():
    with pytest.raises(wakeplan.InputError, match='"significant_wave_height_0"'):
        wakeplan.read_weather(CASES / "read-weather-keyerror/hindcast.csv")


def test_a_long_tables_hours_are_read():
    path, columns = (
        CASES / "long-table-named-hour/long_weather.csv.gz",
        {"date": "Date", "time": "Hour"},
    )
    assert wakeplan.read_weather(path, columns=columns).wave_height.count() == 20_016


@pytest.mark.parametrize(
    ("case", "names", "metres"),
    [
        ("geojson-metres", "T0 T1 T2", 2000.8),
        ("layout-mastr", "WEA01 WEA02 WEA03", 1967),
        ("layout-orbit-substation", "A1 A2 B1", 1991),
        ("layout-shapefile", "T01 T02 T03", None),
    ],
)
def test_a_layout_has_its_turbines(case, names, metres):
    result = checked(case)
    turbines = Inputs(study_of(case)).farm
    assert turbines.names == tuple(names.split()) and "farm" in result.run
    assert metres is None or turbines.distances_m().min() == pytest.approx(metres, abs=1)


def test_coordinates_that_disagree_get_a_warning():
    (warning,) = [
        w for w in checked("layout-coordinates-disagree").run["warnings"] if "disagree" in w
    ]
    assert "4,811 m" in warning and "1,515 m" in warning


ZONES = {"price": "zones.csv", "date_order": "month-first"}


@pytest.mark.parametrize(
    ("case", "changes", "mean"),
    [
        ("long-table-named-hour", {}, 72.5),
        ("price-header-missed", {}, 73.5),
        ("price-repeats-left-out", {}, 73.24),
        ("price-several-series", {"prices.where.MARKET_INDEX_DATA_PROVIDER": "APXMIDP"}, 84.5),
        ("price-several-series", ZONES | {"prices.where.Name": "LONGIL"}, 56.5),
    ],
)
def test_the_mean_price(case, changes, mean):
    assert checked(case, **changes).run["mean_price"] == pytest.approx(mean, abs=0.005)


def test_repeats_that_were_left_out_hold_their_price():
    assert Inputs(study_of("price-repeats-left-out")).prices.per_mwh[[5, 10, 13]].tolist() == [
        30,
        0,
        0,
    ]


def test_the_column_that_tells_series_apart_is_named():
    for changes, column in [({}, "MARKET_INDEX_DATA_PROVIDER"), (ZONES, "Name")]:
        with pytest.raises(wakeplan.InputError, match=rf"prices\.where: \{{{column}: "):
            checked("price-several-series", **changes)
    warnings = checked("price-several-series", **{"prices.duplicates": "last"}).run["warnings"]
    assert any("MARKET_INDEX_DATA_PROVIDER" in each for each in warnings)


def orders_in(case, name, cache):
    folder = CASES / case
    result = wakeplan.plan(
        study_of(case), folder / "forecast.csv", orders=folder / name, cache=cache
    )
    return result.jobs[result.jobs.is_order]


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("work.csv", {"7000101": 4}),
        ("operations.csv", {"7000101": 5}),
        ("nodate.csv", {"7000101": 4, "7000102": 3}),
    ],
)
def test_a_sap_list_has_its_orders(name, hours, tmp_path):
    orders = orders_in("orders-sap-list", name, tmp_path)
    assert dict(zip(orders.work, orders.hours_left_before, strict=True)) == hours
    assert np.array_equal(orders.due.isna(), orders.work == "7000102")


def test_a_web_page_that_is_called_a_workbook_is_named_as_one(tmp_path):
    with pytest.raises(wakeplan.InputError, match=r"an HTML page\. Open it in a spreadsheet"):
        orders_in("orders-html-as-xls", "orders.xls", tmp_path)
