"""Layouts from maps and projections, WAsP turbines, and FLORIS's files as FLORIS reads them."""

import json
import zipfile
from pathlib import Path

import floris
import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose
from pyproj import Geod, Transformer

import wakeplan
from tests.helpers import run, steady_weather, write_study
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes

#: Longitude and latitude, in whole hundredths of a minute.
PLACES = {"A": (-71.5, 41.125), "B": (-71.475, 41.15)}
TO_UTM = Transformer.from_crs(4326, 32619, always_xy=True).transform
LIBRARY = Path(floris.__file__).parent


def rows(header, form):
    lines = [
        form.format(name, *place, *TO_UTM(*place), -place[0]) for name, place in PLACES.items()
    ]
    return "\n".join([header, *lines])


def geojson(place=lambda *each: each, **more):
    features = [
        {"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": place(*at)}}
        for name, at in PLACES.items()
    ]
    cable = {"geometry": {"type": "LineString", "coordinates": list(PLACES.values())}}
    return json.dumps({"type": "FeatureCollection", "features": [*features, cable]} | more)


KML = (
    rows(
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
        "<Placemark><name>{0}</name><Point><coordinates>{1},{2},0</coordinates></Point></Placemark>",
    )
    + "</Document></kml>"
)


def inputs_of(folder, files, **study):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return Inputs(wakeplan.load_study(write_study(folder, **study)))


def assert_true_to_the_globe(farm):
    out, back, metres = Geod(ellps="WGS84").inv(*PLACES["A"], *PLACES["B"])
    east, north = np.diff(farm.x_m)[0], np.diff(farm.y_m)[0]
    assert np.hypot(east, north) == pytest.approx(metres, abs=0.01)
    assert np.degrees(np.arctan2(east, north)) == pytest.approx((out + back + 180) / 2, abs=1e-3)
    assert farm.names == ("A", "B")


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (geojson(), {}),
        (geojson(TO_UTM, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::32619"}}), {}),
        (KML, {}),
        (rows("case_id,t_cap,t_hh,xlong,ylat", "{0},-9999,-9999,{1},{2}"), {}),
        (rows("name,Longitude (°W),Latitude (°N)", "{0},{5},{2}"), {}),
        (rows("name,lon,lat", "{0},{1:E},{2:E}"), {}),
        ("name,lat,lon\nA,41° 07.5' N,071° 30.0' W\nB,N41 09 00,W71 28 30", {}),
        (rows("name,Easting (UTM 19N),Northing (UTM 19N)", "{0},{3},{4}"), {}),
        (rows("name,x,y", "{0},{3},{4}"), {"crs": "EPSG:32619"}),
    ],
)
def test_a_layout_comes_to_true_distances_and_true_north(tmp_path, text, keys):
    assert_true_to_the_globe(inputs_of(tmp_path, {"l": text}, farm={"layout": "l"} | keys).farm)


def test_a_kmz_is_its_kml(tmp_path):
    with zipfile.ZipFile(tmp_path / "l.kmz", "w") as archive:
        archive.writestr("doc.kml", KML)
        archive.writestr("files/icon.png", b"\x89PNG")
    assert_true_to_the_globe(inputs_of(tmp_path, {}, farm={"layout": "l.kmz"}).farm)


def test_a_port_is_in_the_layouts_projection(tmp_path):
    (x, y), text = TO_UTM(-71.4, 41.5), rows("name,x,y", "{0},{3},{4}")
    farm, site = {"layout": "l", "crs": "UTM 19N"}, {"port": {"x": x, "y": y}}
    port = inputs_of(tmp_path, {"l": text}, farm=farm, site=site).port
    metres = [Geod(ellps="WGS84").inv(-71.4, 41.5, *place)[2] for place in PLACES.values()]
    assert_allclose(port.km * 1000, metres, atol=1)


def test_turbines_that_gain_names_still_answer_to_their_numbers(tmp_path):
    text = rows("Wind turbine name,lon,lat", "{0},{1},{2}")
    farm = inputs_of(tmp_path, {"l": text}, farm={"layout": "l"}).farm
    assert [farm.index_of(name, "a log") for name in ("B", "1", "0")] == [1, 1, 0]


@pytest.mark.parametrize(("sizes", "is_named"), [("164,8", True), ("240,15", False)])
def test_a_layout_that_contradicts_the_studys_turbine_is_named(tmp_path, sizes, is_named):
    text = rows("name,lon,lat,Rotor diameter (m),Rated power (MW)", "{0},{1},{2}," + sizes)
    with taking_notes() as notes:
        assert len(inputs_of(tmp_path, {"l": text}, farm={"layout": "l"}).farm) == 2
    assert any("8 MW and a 164 m rotor" in each for each in notes.warnings) == is_named


def test_a_wasp_turbine_is_its_table_for_standard_air_between_cut_in_and_cut_out(tmp_path):
    def table(density, watts):
        points = "".join(
            f'<DataPoint WindSpeed="{speed}" PowerOutput="{power}" ThrustCoEfficient="{thrust}"/>'
            for speed, power, thrust in [(4, 1e5, 0.8), (12, watts, 0.5), (30, watts, 0.05)]
        )
        return (
            f'<PerformanceTable AirDensity="{density}"><StartStopStrategy LowSpeedCutIn="4" '
            f'HighSpeedCutOut="21"/><DataTable>{points}</DataTable></PerformanceTable>'
        )

    text = (
        '<WindTurbineGenerator RotorDiameter="110"><SuggestedHeights><Height>90</Height>'
        f"</SuggestedHeights>{table(1.1, 2.9e6)}{table(1.225, 3e6)}</WindTurbineGenerator>"
    )
    (turbine,) = inputs_of(tmp_path, {"t.wtg": text}, farm={"turbine": "t.wtg"}).farm.types
    assert (turbine.rotor_diameter_m, turbine.hub_height_m) == (110, 90)
    curves = (turbine.power_kw, turbine.thrust_coefficient)
    assert_allclose(
        [np.interp([8, 21, 22], turbine.wind_speed, each, right=0) for each in curves],
        [[1550, 3000, 0], [0.65, 0.275, 0]],
        atol=1e-3,
    )


def floris_input(**flow):
    entries = yaml.safe_load((LIBRARY / "default_inputs.yaml").read_text())
    entries["farm"] |= {"layout_x": [0, 700, 1400], "layout_y": [0, 40, 0]}
    winds = {"wind_directions": [270.0], "wind_speeds": [8.0], "turbulence_intensities": [0.12]}
    entries["flow_field"] |= winds | {"reference_wind_height": -1} | flow
    return entries


def speed_map(*rows):
    places = {"x": [-500, -500, 2000, 2000], "y": [-500, 500, -500, 500]}
    return {"heterogeneous_inflow_config": places | {"speed_multipliers": list(rows)}}


@pytest.mark.long
@pytest.mark.parametrize(
    "flow",
    [
        {},
        speed_map([1, 1, 1.3, 1.2]),
        speed_map([1, 1, 1.3, 1.2], [0.9, 1, 1, 0.8])
        | {
            "wind_directions": [270, 90],
            "wind_speeds": [8, 8],
            "turbulence_intensities": [0.1] * 2,
        },
    ],
)
def test_a_floris_file_gives_the_power_that_floris_gives(tmp_path, monkeypatch, flow):
    monkeypatch.chdir(tmp_path)
    entries = floris_input(**flow)
    turbine = yaml.safe_load((LIBRARY / "turbine_library/nrel_5MW.yaml").read_text())
    entries["farm"] |= {"turbine_type": ["own"], "turbine_library_path": "types"}
    files = {
        "types/own.yaml": yaml.safe_dump(turbine | {"turbine_type": "own", "hub_height": 105.0}),
        "wake.yaml": yaml.safe_dump(entries.pop("wake")),
        "f.yaml": yaml.safe_dump(entries) + "wake: !include wake.yaml\n",
    }
    inputs = inputs_of(tmp_path, files, farm={"layout": "f.yaml"}, wakes={"model": "f.yaml"})
    reference = floris.FlorisModel("f.yaml")
    reference.run()
    power_mw = inputs.engine.power_mw(reference.wind_directions, reference.wind_speeds)
    assert_allclose(power_mw, reference.get_farm_power() / 1e6, rtol=1e-6)


def test_check_prints_the_wake_model_and_its_turbulence(tmp_path):
    steady_weather().to_csv(tmp_path / "w.csv", index=False)
    (tmp_path / "f.yaml").write_text(yaml.safe_dump(floris_input()))
    printed = run(
        "check", write_study(tmp_path, wakes={"model": "f.yaml"}, weather={"file": "w.csv"})
    )
    assert "turbulence intensity 0.12" in " ".join(printed.output.split())


def test_a_version_3_file_is_named_as_such(tmp_path):
    entries = floris_input(turbulence_intensity=0.06) | {"floris_version": "v3.4"}
    del entries["flow_field"]["turbulence_intensities"]
    inputs = inputs_of(tmp_path, {"f.yaml": yaml.safe_dump(entries)}, wakes={"model": "f.yaml"})
    with pytest.raises(wakeplan.InputError, match="convert_floris_input_v3_to_v4"):
        wakeplan.check(inputs.study, weather=steady_weather())


def test_a_minus_after_an_angle_never_mirrors_the_farm(tmp_path):
    text = rows("name,lon,lat", "{0},{5}-,{2}")
    with pytest.raises(wakeplan.InputError, match=r'"71\.5-" in column "lon" is not an angle'):
        wakeplan.check(inputs_of(tmp_path, {"l": text}, farm={"layout": "l"}).study)
