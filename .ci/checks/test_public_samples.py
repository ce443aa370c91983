"""Real files as their publishers wrote them, from ../shared/formats or WAKEPLAN_SAMPLES.

Each expected value was read from the file by eye or is worked out here without wakeplan.
"""

import json
import os
import re
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from pyproj import Geod

import wakeplan
from tests.helpers import made_weather
from wakeplan.api.inputs import Inputs
from wakeplan.site.layout import load_farm
from wakeplan.site.weather.vocabulary import Member

SAMPLES = Path(os.environ.get("WAKEPLAN_SAMPLES") or Path(__file__).parents[3] / "shared/formats")
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the public samples are not here")


def log_law(from_m, to_m):
    return np.log(to_m / 0.0002) / np.log(from_m / 0.0002)


def study_of(pattern):
    return {"weather": {"file": SAMPLES / pattern}, "site": {"latitude": 20, "longitude": 88}}


def values_at(pattern, time):
    (source,) = Inputs(wakeplan.load_study(study_of(pattern))).sources
    hour = np.datetime64(time, "h").astype(int)
    return {
        name: each.values[each.hours == hour][0] for name, each in source.runs[Member()].items()
    }


#: A file, an hour, its 10 m wind, hub wind, direction, waves and period, and why it is refused.
WEATHER = [
    ("ndbc/46097h*", "2019-08-01T00", (None, None, None, 1.07, 8.3), None),
    ("ndbc/46097.txt", "2019-04-02T13", (None, None, None, 1.5, 15), None),
    ("nora10/*.txt", "1958-01-01T01", (5.1, 5.1 + 0.7 / 3, 349 + 8 / 3, 1.9 - 0.1 / 3, 9.2), None),
    (
        "nora3/*.csv",
        "2021-01-01T00",
        (7.87, 8.46 * log_law(100, 150), 302.6, None, None),
        "no wave height",
    ),
    (
        "open-meteo/*52.52N*",
        "2024-11-14T00",
        (6.7 / 3.6, 29 / 3.6 * log_law(180, 150), 238, None, None),
        "no wave height",
    ),
    (
        "open-meteo/*54.54N*",
        "2025-09-18T00",
        (None, None, None, 0.46, 2.65 * 1.107),
        "no wind speed and no wind direction",
    ),
    (
        "coastdat/*.csv",
        "2014-01-01T00",
        (16.5089 * log_law(90, 10), 16.5089 * log_law(90, 150), None, 1.9692, 4.2874 * 1.286),
        "no wind direction",
    ),
    (
        "wombat/test_*.csv",
        "2002-01-01T01",
        (10.41321252, None, None, 1.586584315, None),
        "no wind direction",
    ),
    ("era5/*.nc", "2025-05-23T06", (None,) * 5, "no wave height"),
]
FIELDS = (
    "wind_speed_10m",
    "wind_speed_hub",
    "wind_direction_deg",
    "wave_height_m",
    "peak_period_s",
)


@pytest.mark.parametrize(("pattern", "time", "expected", "refusal"), WEATHER)
def test_weather_is_read_rightly_or_refused_for_the_true_reason(pattern, time, expected, refusal):
    read = values_at(pattern, time)
    known = {name: value for name, value in zip(FIELDS, expected, strict=True) if value}
    assert {name: read[name] for name in known} == pytest.approx(known, abs=2e-5)
    with pytest.raises(
        wakeplan.InputError, match=f": {refusal} among" if refusal else "covers no year whole"
    ):
        wakeplan.hindcast(study_of(pattern))


@pytest.mark.parametrize("name", ["46097.txt", "46097h201908qc.txt"])
def test_every_buoy_hour_is_the_mean_of_its_rows(name):
    by_hour = {}
    for line in (SAMPLES / "ndbc" / name).read_text().splitlines()[2:]:
        year, month, day, hour, _, direction, speed, *_ = line.split()
        if speed not in ("MM", "99.0"):
            by_hour.setdefault(f"{year}-{month}-{day} {hour}:00", []).append(
                (float(speed), direction)
            )
    read = wakeplan.check(study_of(f"ndbc/{name}")).weather.set_index("time")
    for hour, rows in by_hour.items():
        assert read.wind_speed_10m[hour] == pytest.approx(np.mean([speed for speed, _ in rows]))
        heading = sum(
            np.exp(1j * np.radians(float(each))) for _, each in rows if each not in ("MM", "999")
        )
        if abs(heading) > 0.01:
            assert np.exp(1j * np.radians(read.wind_direction[hour])) == pytest.approx(
                heading / abs(heading), abs=1e-5
            )


def test_the_era5_cell_is_the_one_at_the_site():
    with netCDF4.Dataset(SAMPLES / "era5/coast_wind_1.nc") as file:
        row, column = list(file["latitude"][:]).index(20), list(file["longitude"][:]).index(88)
        u, v = float(file["u10"][1, row, column]), float(file["v10"][1, row, column])
    read = values_at("era5/*.nc", "2025-05-23T06")
    assert read["wind_speed_10m"] == pytest.approx(np.hypot(u, v), abs=1e-4)
    assert read["wind_direction_deg"] == pytest.approx(
        (270 - np.degrees(np.arctan2(v, u))) % 360, abs=1e-3
    )


def farm_of(**farm):
    return load_farm(wakeplan.load_study({"farm": farm}).farm)


@pytest.mark.parametrize("name", ["Irregular", "Irregular_System", "Regular", "Regular_System"])
def test_the_reference_plants_have_74_turbines_of_10_mw(name):
    farm = farm_of(layout=SAMPLES / f"windio-740-10/ROWP_{name}.yaml")
    (turbine,) = farm.types
    assert (len(farm), turbine.hub_height_m, turbine.rotor_diameter_m) == (74, 119, 198)
    assert (turbine.power_kw[0], turbine.rated_power_kw) == pytest.approx(
        (387.5109723, 10_000), rel=1e-4
    )
    assert turbine == farm_of(turbine=SAMPLES / "windio-740-10/IEA37_10MW_turbine.yaml").types[0]
    if "Irregular" in name:
        assert (farm.x_m[0], farm.y_m[0]) == (501266.54317574, 5715995.89368689)


@pytest.mark.parametrize("name", ["Site.yaml", "Wind_Resource.yaml", "Bathymetry.nc"])
def test_the_plants_other_files_are_neither_layout_nor_weather(name):
    with pytest.raises(wakeplan.InputError, match=r"no key 'layouts'|this is NetCDF"):
        farm_of(layout=SAMPLES / "windio-740-10" / name)
    with pytest.raises(
        wakeplan.InputError, match=r"no rows of data|no axis of times|no column of dates"
    ):
        wakeplan.check(study_of(f"windio-740-10/{name}"))


def test_wombat_layouts_set_their_substations_apart_and_need_positions():
    farm = farm_of(layout=SAMPLES / "wombat/morro_bay_9D_layout.csv")
    assert (len(farm), farm.names[0]) == (80, "WTG_0000")
    assert [*farm.other_places] == ["SS1", "SS2"]
    metres = Geod(ellps="WGS84").inv(-121.6678132, 35.4356351, -121.6916045, 35.43589529)[2]
    assert farm.distances_m()[0, 1] == pytest.approx(metres, abs=0.05)
    with pytest.raises(wakeplan.InputError, match="every turbine is at the same position"):
        farm_of(layout=SAMPLES / "wombat/dinwoodie_layout.csv")


def test_the_74_turbine_plant_runs_a_hindcast(tmp_path):
    strategy = {"name": "a", "vessel": ["novel", "novel"], "set_size": 6, "sets": "optimized"}
    study = {
        "farm": {"layout": SAMPLES / "windio-740-10/ROWP_Irregular_System.yaml"},
        "strategies": [strategy],
    }
    result = wakeplan.hindcast(study, weather=made_weather(), cache=tmp_path)
    assert result.summary[["ranking", "years_incomplete"]].to_numpy().tolist() == [["searched", 0]]
    assert result.trips["served"].sum() == 74 * 8
    assert result.trips["date"].nunique() == -(-74 * 8 // 12)


@pytest.mark.parametrize(
    "name", ["campbell_scientific_demo_data1.csv", "windographer_demo_data1.txt"]
)
def test_a_masts_advised_keys_give_the_mean_of_the_named_booms_rows(name):
    path, keys = SAMPLES / "mast" / name, {}
    advice = {"date_order": "day-first", "columns": {"wind_speed": "Spd80mN"}}
    for key, value in advice.items():
        with pytest.raises(wakeplan.InputError, match=rf"weather\.{key}"):
            wakeplan.check({"weather": {"file": path} | keys})
        keys[key] = value
    (source,) = Inputs(wakeplan.load_study({"weather": {"file": path} | keys})).sources
    cells = [re.split("[,\t]", line) for line in path.read_text("utf-8-sig").splitlines()]
    at = next(row for row in cells if "Spd80mN" in row).index("Spd80mN")
    speeds = [float(row[at]) for row in cells if row[0].startswith("10/01/2016 04")]
    hub = source.runs[Member()]["wind_speed_hub"]
    read = hub.values[hub.hours == np.datetime64("2016-01-10T04").astype(int)]
    assert read == pytest.approx(np.mean(speeds) * log_law(80, 150))


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("Vestas-V112-3.0MW.wtg", (112, 84)), ("NEG-Micon-2750.wtg", (92, 70))],
)
def test_a_wasp_turbine_has_the_points_of_its_first_table_for_standard_air(name, sizes):
    (turbine,) = farm_of(turbine=SAMPLES / "wasp" / name).types
    table = (SAMPLES / "wasp" / name).read_text().split('AirDensity="1.225"')[1]
    form = r'WindSpeed="(\S+)" PowerOutput="(\S+)" ThrustCoEfficient="([^"]+)"'
    speeds, watts, thrust = np.array(re.findall(form, table.split("</DataTable>")[0]), float).T
    assert (turbine.rotor_diameter_m, turbine.hub_height_m) == sizes
    assert np.interp(speeds, turbine.wind_speed, turbine.power_kw) == pytest.approx(watts / 1000)
    assert np.interp(speeds, turbine.wind_speed, turbine.thrust_coefficient) == pytest.approx(
        thrust
    )


def test_the_dtu_curve_is_rated_at_its_knee_and_its_thrust_is_the_coefficient():
    curves = SAMPLES / "turbine-curves/DTU_Reference_v1_10MW_178.csv"
    (turbine,) = farm_of(
        turbine={"curves": curves, "rotor_diameter_m": 178.3, "hub_height_m": 119}
    ).types
    at = turbine.wind_speed.index(8)
    assert (turbine.power_kw[at], turbine.thrust_coefficient[at]) == (3730.7, 0.814)
    assert turbine.rated_wind_speed == 12


def read_at(name, latitude, longitude, **keys):
    site = {"latitude": latitude, "longitude": longitude, "timezone": "UTC"}
    return wakeplan.read_weather(SAMPLES / name, site=site, **keys).dropna("time", how="all")


@pytest.mark.parametrize(
    ("name", "place", "variables"),
    [
        ("grib/ecmwf_aifs_swh_northsea_crop.grib2", (54, 2), {"wave_height": "swh"}),
        (
            "grib/gfswave_atlocn_f001_4fields.grib2",
            (40, 287.5),
            {
                "wave_height": "swh",
                "peak_period": "perpw",
                "wind_speed_10m": "ws",
                "wind_direction": "wdir",
            },
        ),
    ],
)
def test_grib_gives_the_values_that_cfgrib_gives_xarray(name, place, variables):
    with xr.open_dataset(SAMPLES / name, engine="cfgrib", indexpath="") as whole:
        cell = whole.sel(latitude=place[0], longitude=place[1], method="nearest").load()
    read = read_at(name, *place).sel(time=cell.valid_time)
    expected = {ours: float(cell[theirs]) for ours, theirs in variables.items()}
    assert {ours: float(read[ours]) for ours in variables} == pytest.approx(expected, abs=1e-4)


def test_hrrrs_wind_is_turned_as_its_own_cells_lie(tmp_path):
    with xr.open_dataset(SAMPLES / "grib/hrrr_u10_cut.nc", decode_timedelta=False) as cut:
        east, north = cut.longitude.values[2:4, 2], cut.latitude.values[2:4, 2]
        with pytest.raises(wakeplan.InputError, match="no wind speed"):  # it has u alone
            read_at("grib/hrrr_u10_cut.nc", north[0], east[0])
        calm = (0 * cut.u10).assign_attrs(cut.u10.attrs, standard_name="northward_wind")
        cut.assign(v10=calm).to_netcdf(tmp_path / "both.nc")
        u = float(cut.u10[2, 2])
    read, turn = (
        read_at(tmp_path / "both.nc", north[0], east[0]),
        Geod(a=6371229, f=0).inv(east[0], north[0], east[1], north[1])[0],
    )
    assert u < 0 and read.wind_speed_10m.item() == pytest.approx(-u, abs=1e-4)
    assert read.wind_direction.item() == pytest.approx(90 + turn, abs=0.02)


def test_copernicus_waves_are_those_of_the_sites_cell():
    name = "copernicus/CMEMS_DutchCoast_2017-10-28.nc"
    with xr.open_dataset(SAMPLES / name) as whole:
        cell = whole.sel(latitude=53, longitude=3, method="nearest").load()
    read = read_at(name, 53, 3).sel(time=cell.time)
    assert_allclose([read.wave_height, read.peak_period], [cell.VHM0, cell.VTPK], atol=1e-4)


def test_merged_copernicus_and_gfs_have_their_wind_at_its_own_heights():
    name = "copernicus/cmems_gfs_merged_cut.nc"
    with xr.open_dataset(SAMPLES / name) as whole:
        cell = whole.isel(latitude=1, longitude=1).load()
    read = read_at(name, float(cell.latitude), float(cell.longitude), hub_height_m=100).sel(
        time=cell.time
    )
    speed = np.hypot(*(cell[f"{each}-component_of_wind_height_above_ground"] for each in "uv"))
    expected = [cell.VHM0, *(speed.sel(height_above_ground=each) for each in (10, 100))]
    assert_allclose(
        [read.wave_height, read.wind_speed_10m, read.wind_speed_hub], expected, atol=1e-4
    )


def test_each_value_of_the_nws_forecast_holds_from_its_start():
    layers = json.loads((SAMPLES / "nws/nws_gridpoint.json").read_text())["properties"]
    read = read_at("nws/nws_gridpoint.json", 30.02, -84.98)
    for ours, theirs, size in [
        ("wind_speed_10m", "windSpeed", 3.6),
        ("wind_direction", "windDirection", 1),
    ]:
        for each in layers[theirs]["values"]:
            value = read[ours].sel(time=each["validTime"][:19]).item()
            assert value == pytest.approx(each["value"] / size % 360, abs=1e-4)
    assert "as on land" in read.notes


def test_the_spotters_waves_lie_between_its_rows():
    rows = pd.read_csv(SAMPLES / "spotter/spotter_20210929b.csv").sort_values("Epoch Time ")
    read = read_at("spotter/spotter_20210929b.csv", None, None)
    seconds = read.time.values.astype("datetime64[s]").astype(int)
    expected = np.interp(seconds, rows["Epoch Time "], rows["Significant Wave Height (m) "])
    assert_allclose(read.wave_height, expected, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("swan/swanfile.tab", "rows are 24 hours apart"),
        ("open-meteo-replies/not_covered.txt", "no data for this place"),
        ("open-meteo-replies/previous_runs.json", "no wind speed and no wave height"),
        (
            "open-meteo-replies/marine_models.json",
            r"wave_height_ecmwf_wam025.*columns\.wave_height",
        ),
    ],
)
def test_a_sample_with_no_hourly_weather_is_refused_for_that(name, cause):
    with pytest.raises(wakeplan.InputError, match=cause):
        read_at(name, None, None)


def test_dudgeon_has_67_turbines_and_a_substation():
    farm = farm_of(layout=SAMPLES / "orbit/orbit_dudgeon_array.csv")
    assert (len(farm), [*farm.other_places]) == (67, ["DOW_OSS"])
