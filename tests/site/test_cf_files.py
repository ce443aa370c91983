"""NetCDF files are read by their CF attributes, whatever their variables are called."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pyproj import CRS, Geod, Transformer

import wakeplan
from tests.helpers import SMALL_FARM
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes
from wakeplan.site.weather.load import merged_runs

START = pd.Timestamp("2024-06-03")
TIMES = pd.date_range(START, periods=6, freq="h")
SITE = {"timezone": "UTC", "latitude": 55, "longitude": 14}
WAVES = {"standard_name": "sea_surface_wave_significant_height", "units": "m"}


def read(folder, dataset, site=SITE, **keys):
    dataset.to_netcdf(folder / "w.nc")
    return wakeplan.read_weather(folder / "w.nc", site=site, hub_height_m=100, **keys).sel(
        time=TIMES
    )


def forecast_in(files, **keys):
    """The members of a forecast, its time of issue, and the warnings."""
    inputs = Inputs(wakeplan.load_study({"farm": SMALL_FARM, "site": SITE, "forecast": keys}))
    with taking_notes() as notes:
        sources, issued = inputs.read_forecast(files)
        return merged_runs(sources), issued, notes.warnings


def ensemble():
    """At the site's cell, member m has a 150 m wind of 8 + m + step / 10, and waves of 1 + m."""
    at_site = np.array([[2.0, 3.0], [1.0, 4.0]])
    member, step = np.arange(3.0)[:, None, None, None], np.arange(6.0)[:, None, None]
    speed = (8 + member + step / 10) * at_site
    waves = (1 + member + 0 * step) * at_site
    dims, flag = ("m", "s", "y", "x"), np.zeros(waves.shape, "i1")
    flag[:, -1] = 1
    winds = ("m", "s", "z", "y", "x")
    return xr.Dataset(
        {
            "a": (winds, np.stack([speed / 2, speed], 2), {"standard_name": "wind_speed"}),
            "b": (dims, 20 * at_site + 0 * waves, {"standard_name": "wind_to_direction"}),
            "c": (dims, waves, WAVES | {"ancillary_variables": "q"}),
            "q": (dims, flag, {"flag_values": [0, 1], "flag_meanings": "good bad"}),
        },
        {
            "m": ("m", [0, 1, 2], {"standard_name": "realization"}),
            "s": ("s", np.arange(6), {"standard_name": "forecast_period", "units": "hours"}),
            "z": ("z", [10, 150], {"standard_name": "height", "units": "m", "positive": "up"}),
            "y": ("y", [55.5, 55], {"units": "degrees_north"}),
            "x": ("x", [14, 14.5], {"units": "degrees_east"}),
            "r": ((), START, {"standard_name": "forecast_reference_time"}),
        },
    )


#: Names that mean nothing, and names that usually mean something else.
NAMES = [
    "v1",
    "v2",
    "elevation",
    "lv_HTGL1",
    "height_100m",
    "time",
    "valid_time",
    "step",
    "member",
    "number",
    "depth",
    "level",
    "lat",
    "lon",
    "latitude",
    "sigma",
    "hs",
    "tp",
    "u100",
    "wdir",
    "day",
    "hour",
    "issue_time",
    "flag",
    "expver",
]


@pytest.mark.long
@settings(max_examples=40, deadline=None, derandomize=True, phases=[Phase.generate])
@given(st.permutations(NAMES))
def test_renaming_the_variables_and_dimensions_of_a_cf_file_changes_nothing(
    tmp_path_factory, names
):
    dataset = ensemble()
    new = dict(zip(dataset.variables, names, strict=False))
    dataset["c"].attrs["ancillary_variables"] = new["q"]
    dataset.rename(new).to_netcdf(path := tmp_path_factory.mktemp("cf") / "run.nc")
    runs, issued, _ = forecast_in([path])
    assert issued == START and len(runs) == 3
    for member, run in enumerate(runs):
        speed = 8 + member + np.arange(6) / 10
        assert_allclose([run.wind_speed_hub[:6], run.wind_speed_10m[:6]], [speed, speed / 2])
        assert_allclose(run.wind_direction_deg[:6], 200)
        assert_allclose(run.wave_height_m[:6], [1 + member] * 5 + [np.nan])


def series(**variables):
    return xr.Dataset(variables, {"time": TIMES})


@pytest.mark.parametrize("name", ["height_above_ground", "elevation", "lv_HTGL1", "time_2"])
def test_a_scalar_height_is_known_by_its_attributes(tmp_path, name):
    dataset = series(w=("time", [9.0] * 6, {"standard_name": "wind_speed"}))
    dataset = dataset.assign_coords({name: ((), 100, {"units": "m", "positive": "up"})})
    assert_allclose(read(tmp_path, dataset).wind_speed_hub, 9)


def test_scalars_that_a_merge_left_do_not_move_a_wind(tmp_path):
    left = {"sigma": ((), 0.995, {"units": "sigma", "positive": "down"})}
    left["two"] = ((), 2, {"units": "m", "positive": "up"})
    dataset = series(
        east=(("time", "height"), [[3.0, 9]] * 6), north=(("time", "height"), [[4.0, 0]] * 6)
    )
    dataset = dataset.assign_coords(height=("height", [10, 100], {"units": "m"}), **left)
    weather = read(tmp_path, dataset, columns={"wind_u": "east", "wind_v": "north"})
    assert_allclose([weather.wind_speed_10m[0], weather.wind_speed_hub[0]], [5, 9])


def test_two_scalar_heights_are_not_chosen_between_in_silence(tmp_path):
    heights = {
        name: ((), at, {"units": "m", "positive": "up"}) for name, at in [("a", 2), ("b", 80)]
    }
    weather = read(tmp_path, series(wind_speed=("time", [9.0] * 6)).assign_coords(heights))
    assert '"a" at 2 m and "b" at 80 m, so none is used. Set weather.wind_height_m' in weather.notes


def test_a_named_wind_on_pressure_levels_is_refused_for_that(tmp_path):
    dataset = series(f=(("time", "p"), [[8.0, 9]] * 6))
    dataset = dataset.assign_coords(p=("p", [1000, 850], {"units": "hPa"}))
    with pytest.raises(wakeplan.InputError, match=r'"f" is on pressure.*weather\.select\.p '):
        read(tmp_path, dataset, columns={"wind_speed": "f"})


def test_a_periods_maximum_is_not_its_wind(tmp_path):
    wind = {"standard_name": "wind_speed"}
    gusts = ("time", [15.0] * 6, wind | {"cell_methods": "time: maximum"})
    assert_allclose(read(tmp_path, series(a=gusts, b=("time", [9.0] * 6, wind))).wind_speed_10m, 9)


@pytest.mark.parametrize(
    ("kind", "attrs", "bad"),
    [
        ("f4", {"missing_value": np.float32(25)}, 25),
        ("f4", {"missing_value": np.float32([24, 25])}, 25),
        ("f4", {"valid_max": np.float32(20)}, 25),
        ("f4", {"valid_min": np.float32(0)}, -1),
        ("f4", {"valid_range": np.float32([0, 20])}, 25),
        ("f4", {}, netCDF4.default_fillvals["f4"]),
        ("i2", {"scale_factor": 0.01, "valid_range": np.int16([0, 2000])}, 2001),
        ("i2", {"scale_factor": 0.01, "valid_max": 20.0}, 2001),
        ("i2", {"scale_factor": 0.01, "valid_range": np.int16([0, 30]), "missing_value": 9}, 9),
        ("f4", {"valid_range": "0, 20", "missing_value": np.float32(25)}, 25),
        ("i2", {"scale_factor": 0.0005, "add_offset": 17.0}, netCDF4.default_fillvals["i2"]),
    ],
)
def test_each_way_of_marking_a_value_as_missing_leaves_a_gap(tmp_path, kind, attrs, bad):
    good = (1.5 - attrs.get("add_offset", 0)) / attrs.get("scale_factor", 1)
    with netCDF4.Dataset(tmp_path / "w.nc", "w") as file:
        file.createDimension("time", 6)
        file.createVariable("time", "i4", "time").units = f"hours since {START}"
        file["time"][:] = range(6)
        waves = file.createVariable("h", kind, "time")
        waves.set_auto_maskandscale(False)
        waves.setncatts(WAVES | attrs)
        waves[:] = np.round([good, good, bad, good, good, good], 3)
    weather = wakeplan.read_weather(tmp_path / "w.nc", site=SITE, max_gap_hours=0)
    assert_allclose(weather.wave_height[:6], [1.5, 1.5, np.nan, 1.5, 1.5, 1.5], rtol=1e-5)
    assert "code" not in weather.notes


def test_a_bit_of_a_flag_marks_a_value_as_bad(tmp_path):
    flag = {"flag_masks": [1, 2], "flag_meanings": "checked sensor_failed"}
    waves = ("time", [1, 1, 2, 1, 1, 1.0], WAVES | {"ancillary_variables": "s"})
    dataset = series(h=waves, s=("time", [1, 1, 3, 1, 1, 1], flag))
    assert_allclose(read(tmp_path, dataset).wave_height, 1)


def test_the_waves_direction_is_known_by_its_standard_name(tmp_path):
    dataset = series(
        hs=("time", [1.0] * 6), wind_speed=("time", [5.0] * 6), wdir=("time", [9.0] * 6)
    )
    dataset["dir"] = ("time", [123.0] * 6, {"standard_name": "sea_surface_wave_from_direction"})
    inputs = Inputs(wakeplan.load_study({"farm": SMALL_FARM}), dataset)
    assert_allclose(inputs.wave_direction_deg[:6], 123)
    assert inputs.sources[0].unused == []


GRIDS = [
    {
        "grid_mapping_name": "lambert_conformal_conic",
        "standard_parallel": 63.3,
        "longitude_of_central_meridian": -10,
        "latitude_of_projection_origin": 63.3,
    },
    {
        "grid_mapping_name": "polar_stereographic",
        "straight_vertical_longitude_from_pole": 70,
        "latitude_of_projection_origin": 90,
        "standard_parallel": 60,
    },
    {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 22,
        "grid_north_pole_longitude": 140,
    },
]


def on_projected_grid(mapping, with_degrees=True):
    """A wind along a grid's x axis; and the direction that it comes from, by the next cell."""
    crs = CRS.from_cf(mapping)
    onto = Transformer.from_crs(crs.source_crs, crs, always_xy=True)
    steps = np.arange(2) * (0.001 if crs.is_geographic else 100)
    x, y = (each + steps for each in onto.transform(14, 55))
    east, north = onto.transform(*np.meshgrid(x, y), direction="INVERSE")
    dataset = series(
        **{
            name: (
                ("time", "j", "i"),
                np.full((6, 2, 2), speed),
                {"standard_name": name, "grid_mapping": "g"},
            )
            for name, speed in [("x_wind", 8.0), ("y_wind", 0.0)]
        },
        g=((), 0, mapping),
    ).assign_coords(i=("i", x, {"axis": "X"}), j=("j", y, {"axis": "Y"}))
    if with_degrees:
        dataset = dataset.assign_coords(lat=(("j", "i"), north), lon=(("j", "i"), east))
    towards = Geod(ellps="WGS84").inv(east[0, 0], north[0, 0], east[0, 1], north[0, 1])[0]
    return dataset, (towards + 180) % 360


@pytest.mark.parametrize("with_degrees", [True, False])
@pytest.mark.parametrize("mapping", GRIDS, ids=lambda each: each["grid_mapping_name"])
def test_a_wind_along_a_grid_is_turned_to_true_north(tmp_path, mapping, with_degrees):
    dataset, direction = on_projected_grid(mapping, with_degrees)
    weather = read(tmp_path, dataset)
    assert abs(direction - 270) > 15
    assert_allclose(weather.wind_direction, direction, atol=0.2)
    assert_allclose(weather.wind_speed_10m, 8)


@pytest.mark.parametrize("follows_grid", [0, 1])
def test_gribs_flag_outranks_the_standard_name_that_cfgrib_gives(tmp_path, follows_grid):
    dataset, direction = on_projected_grid(GRIDS[0])
    keys = {"GRIB_gridType": "lambert", "GRIB_uvRelativeToGrid": follows_grid}
    keys |= {"GRIB_LoVInDegrees": 350, "GRIB_Latin1InDegrees": 63.3, "GRIB_Latin2InDegrees": 63.3}
    dataset["x_wind"].attrs = keys | {"standard_name": "eastward_wind"}
    dataset["y_wind"].attrs = keys | {"standard_name": "northward_wind"}
    expected = direction if follows_grid else 270
    assert_allclose(read(tmp_path, dataset.drop_vars("g")).wind_direction, expected, atol=0.01)


def test_a_wind_along_a_grid_that_is_not_described_gets_a_warning(tmp_path):
    dataset, _ = on_projected_grid(GRIDS[0])
    assert "may follow the model's grid" in read(tmp_path, dataset.drop_vars("g")).notes


@pytest.mark.parametrize("split", [(0, 1, 2), ([0], [1], [2]), (0, [1, 2])])
def test_a_file_for_each_member_keeps_every_member(tmp_path, split):
    for at, members in enumerate(split):
        ensemble().isel(m=members).to_netcdf(tmp_path / f"{at}.nc")
    runs, *_ = forecast_in(sorted(tmp_path.glob("*.nc")))
    assert [each.wave_height_m[0] for each in runs] == [1, 2, 3]


def test_a_thermometers_height_is_not_the_winds(tmp_path):
    dataset = series(wind_speed=("time", [8.0] * 6), t2m=("time", [280.0] * 6), height=((), 2.0))
    dataset["t2m"].attrs["coordinates"] = "height"
    assert_allclose(read(tmp_path, dataset).wind_speed_10m, 8)


@pytest.mark.parametrize("meanings", ["no_error sensor_error", "not_bad bad", "good not_good"])
def test_a_flags_meaning_may_be_negated(tmp_path, meanings):
    flag = ("time", [0, 0, 1, 0, 0, 0], {"flag_values": [0, 1], "flag_meanings": meanings})
    waves = ("time", [1, 1, 2, 1, 1, 1.0], WAVES | {"ancillary_variables": "s"})
    assert_allclose(read(tmp_path, series(h=waves, s=flag)).wave_height, 1)


def test_a_station_is_chosen_by_its_name(tmp_path):
    names = ("station", ["north", "south"], {"cf_role": "timeseries_id"})
    dataset = series(hs=(("time", "station"), [[1.0, 2]] * 6), label=names)
    with pytest.raises(wakeplan.InputError, match=r"select\.label to one of: north, south"):
        read(tmp_path, dataset)
    for key in ("station", "label"):
        assert_allclose(read(tmp_path, dataset, select={key: "south"}).wave_height, 2)


def test_a_file_for_each_step_and_member_reads_as_the_whole_forecast(tmp_path):
    whole = ensemble().drop_vars("q").assign_coords(s=lambda each: each.s.copy(data=6 * each.s))
    whole.to_netcdf(tmp_path / "whole.nc")
    for member in range(3):
        for step in range(6):
            whole.isel(m=member, s=step).to_netcdf(tmp_path / f"part-{step}-{member}.nc")
    expected, *_ = forecast_in([tmp_path / "whole.nc"])
    runs, issued, warnings = forecast_in(sorted(tmp_path.glob("part-*"), reverse=True))
    assert (issued, len(runs), warnings) == (START, 3, [])
    assert_allclose(runs[2].wind_speed_hub[:31], 10 + np.arange(31) / 60)
    for run, same in zip(runs, expected, strict=True):
        pd.testing.assert_frame_equal(run.table(), same.table())
