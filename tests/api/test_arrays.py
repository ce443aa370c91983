"""Farm power, weather and results as labelled arrays."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather
from tests.reference import floris_power_mw, grid

STUDY = {"farm": SMALL_FARM}
PLACES = grid(2, 3, 1440)


def by_floris(power):
    """For each value, from its own coordinates."""
    direction, speed, sets = (
        power[name].broadcast_like(power).transpose(*power.dims).values.ravel()
        for name in ("direction", "wind_speed", "set")
    )
    stopped = np.array([np.isin(range(6), list(map(int, each.split()))) for each in sets])
    return floris_power_mw(*PLACES, direction, speed, stopped).reshape(power.shape)


@pytest.mark.long
@given(st.integers(0, 10_000))
@settings(max_examples=5)
def test_farm_power_is_that_of_floris_case_by_case(seed):
    random = np.random.default_rng(seed)
    direction, speed, stopped = (
        random.uniform(-360, 720, 20),
        random.uniform(2, 26, 20),
        random.random((20, 6)) < 0.3,
    )
    power = wakeplan.farm_power(STUDY, direction, speed, [np.flatnonzero(each) for each in stopped])
    assert (power.dims, power.units) == (("case",), "MW")
    assert power.values == pytest.approx(
        floris_power_mw(*PLACES, direction % 360, speed, stopped), rel=1e-6, abs=1e-7
    )


@pytest.mark.long
@pytest.mark.parametrize(
    ("arguments", "sizes"),
    [
        ((270, 9), {}),
        ((270, 9, ["0", 1]), {}),
        (([0, 90, 270], 9, ["1"]), {"direction": 3}),
        ((270, 9, [[], ["0", "3"]]), {"set": 2}),
        (([[0], [90], [270]], [7, 9]), {"direction": 3, "wind_speed": 2}),
        ((270, [[7], [9], [11]], [["0"], ["4"]]), {"wind_speed": 3, "set": 2}),
        (([[0, 5], [90, 95]], 9), {"case_0": 2, "case_1": 2}),
        (
            (xr.DataArray([0, 90], {"hour": [5, 6]}), [7, 9], [["0"], []]),
            {"hour": 2, "wind_speed": 2, "set": 2},
        ),
    ],
)
def test_arguments_broadcast_and_label_the_result(arguments, sizes):
    power = wakeplan.farm_power(STUDY, *arguments)
    assert list(power.sizes.items()) == list(sizes.items())
    assert power.values == pytest.approx(by_floris(power), rel=1e-6)


def test_a_calm_gives_nothing_and_a_gap_gives_no_figure():
    power = wakeplan.farm_power(STUDY, [270, 270, np.nan], [0, np.nan, 9])
    np.testing.assert_array_equal(power, [0, np.nan, np.nan])
    assert wakeplan.farm_power(STUDY, [], 9).size == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 90, 270], [7, 9]), r"directions\[:, None\]"),
        ((270, -1), "wind_speed: .* 0 or more"),
        (("west", 9), "direction_deg: 'west' is not numbers"),
        ((270, 9, ["T9"]), 'no turbine "T9"'),
        ((270, 9, ["0", ["1"]]), "mixes names and lists"),
        ((np.zeros((20_000, 1)), np.ones(20_000)), "past the limit"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(wakeplan.InputError, match=words):
        wakeplan.farm_power(STUDY, *arguments)


def test_read_weather_takes_a_studys_keys_and_gives_what_a_study_takes(tmp_path):
    written = made_weather()
    written.rename(columns={"wind_speed": "v"}).to_csv(tmp_path / "buoy.csv", index=False)
    keys = {"columns": {"wind_speed": "v"}, "units": {"wind_speed": "knots"}, "timezone": "UTC"}
    weather = wakeplan.read_weather(tmp_path / "*.csv", site={"timezone": "UTC+2"}, **keys)
    assert weather.wind_speed_10m.units == "m/s"
    at_noon = weather.wind_speed_10m.sel(time="2001-03-01 12:00").item()
    assert at_noon == pytest.approx(
        written.set_index("time").wind_speed["2001-03-01 10:00"] * 1852 / 3600, abs=1e-5
    )
    study = STUDY | {"site": {"timezone": "UTC+2"}}
    from_file = wakeplan.check(study | {"weather": keys | {"file": tmp_path / "buoy.csv"}})
    assert_frame_equal(wakeplan.check(study, weather=weather).weather, from_file.weather)


def test_read_weather_gives_a_file_of_wind_alone_and_names_an_unknown_key(tmp_path):
    made_weather()[["time", "wind_speed"]].to_csv(tmp_path / "mast.csv", index=False)
    assert list(wakeplan.read_weather(tmp_path / "mast.csv")) == [
        "wind_speed_10m",
        "wind_speed_hub",
    ]
    with pytest.raises(wakeplan.InputError, match='Did you mean "timezone"'):
        wakeplan.read_weather(tmp_path / "mast.csv", time_zone="UTC")


def test_a_hindcast_lies_over_strategy_and_year_and_can_be_saved(tmp_path):
    strategies = [{"name": "z", "set_size": 2}, {"name": "a", "set_size": 3}]
    result = wakeplan.hindcast(
        STUDY | {"strategies": strategies}, weather=made_weather(end="2002-12-31 23:00")
    )
    result.to_xarray().to_netcdf(tmp_path / "years.nc")
    dataset = xr.load_dataset(tmp_path / "years.nc")
    assert dataset.strategy.values.tolist() == ["z", "a"]
    assert dataset.lost_mwh.values.ravel().tolist() == result.years.lost_mwh.tolist()
    assert (dataset.lost_mwh.units, dataset.cost.units) == ("MWh", "USD")


@pytest.mark.parametrize("most_sets", [100, 15])
def test_a_ranking_unfolds_to_the_losses_of_floris(most_sets, monkeypatch, tmp_path):
    monkeypatch.setattr("wakeplan.wakes.cache.MAX_SETS", most_sets)
    monkeypatch.setattr("wakeplan.wakes.search.KEPT", 4)
    monkeypatch.setattr("wakeplan.wakes.check.KEPT", 4)
    strategies = [{"name": "a", "set_size": 1}, {"name": "b", "set_size": 3}]
    study = STUDY | {"strategies": strategies, "wakes": {"direction_step_deg": 30}}
    loss = wakeplan.rank(study, top=1, cache=tmp_path).to_xarray().loss_pct
    assert loss.notnull().sum("set").values.tolist() == [6 + (20 if most_sets > 20 else 8)] * 12
    running = by_floris(loss.isel(set=[0]).assign_coords(set=[""]))
    assert (loss - 100 * (1 - by_floris(loss) / running)).pipe(abs).max() < 1e-4
