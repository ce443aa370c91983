"""A layout's turbines are told from its other points, and its coordinates are checked."""

import json

import pytest
from pandas.testing import assert_frame_equal
from pyproj import Geod, Transformer

import wakeplan
from tests.helpers import made_weather
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes

TO_UTM = Transformer.from_crs(4326, 32631, always_xy=True).transform
#: Longitude and latitude.
A, B, C, MIDDLE = (1.5, 53.5), (1.53, 53.5), (1.5, 53.52), (1.515, 53.51)


def farm_in(folder, text, tables=None, **farm):
    (folder / "layout.txt").write_text(text, encoding="utf-8")
    study = {"farm": {"layout": folder / "layout.txt"} | farm, "tables": {"layout": tables}}
    with taking_notes() as notes:
        return Inputs(wakeplan.load_study(study)).farm, notes


def table(header, *cells):
    rows = (
        f"{own},{east},{north}"
        for own, (east, north) in zip(cells, (A, MIDDLE, B, C), strict=False)
    )
    return "\n".join([f"{header},lon,lat", *rows])


def geojson(*properties, place=lambda *each: each):
    features = [
        {"properties": own, "geometry": {"type": "Point", "coordinates": place(*at)}}
        for own, at in zip(properties, (A, MIDDLE, B, C), strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def kml_folder(name, *points):
    marks = (
        f"<Placemark><name>{own}</name><Point><coordinates>{x},{y}</coordinates></Point></Placemark>"
        for own, (x, y) in points
    )
    return f"<Folder><name>{name}</name>{''.join(marks)}</Folder>"


NAMES = [{"name": each} for each in ("A", "Hub OSS", "B")]


@pytest.mark.parametrize(
    ("text", "keys", "name"),
    [
        (table("name,type", "A,", "S,Offshore Substation", "B,"), {}, "S"),
        (table("id,substation_id,name", "1,X,A", "X,X,S", "2,X,B"), {}, "S"),
        (table("name", "A", "OSS1", "B"), {}, "OSS1"),
        (table("name,type", "A,wtg", ",oss", "B,wtg"), {}, "substation"),
        (geojson(*NAMES), {}, "Hub_OSS"),
        (geojson(*NAMES, place=TO_UTM), {"crs": "EPSG:32631"}, "Hub_OSS"),
        (geojson({"name": "A"}, {"name": "S", "power": "substation"}, {"name": "B"}), {}, "S"),
        (
            "<kml>"
            + kml_folder("Turbines", ("A", A), ("B", B))
            + kml_folder("Substations", ("S", MIDDLE))
            + "</kml>",
            {},
            "S",
        ),
    ],
)
def test_a_substation_becomes_a_place_of_work(tmp_path, text, keys, name):
    farm, notes = farm_in(tmp_path, text, **keys)
    assert (farm.names, farm.places.names, notes.warnings) == (("A", "B"), ("A", "B", name), [])
    x_m, y_m = farm.other_places[name]
    metres = Geod(ellps="WGS84").inv(*A, *MIDDLE)[2]
    assert abs(complex(x_m - farm.x_m[0], y_m - farm.y_m[0])) == pytest.approx(metres, abs=0.05)


@pytest.mark.parametrize(
    "substations",
    [
        "{coordinates: {x: [500], y: [700]}}",
        "[{electrical_substation: {coordinates: {x: [500], y: [700]}}}]",
    ],
)
def test_a_windio_substation_becomes_a_place_of_work(tmp_path, substations):
    layouts = "layouts: [{coordinates: {x: [0, 2000], y: [0, 0]}}]"
    (tmp_path / "farm.yaml").write_text(f"{layouts}\nelectrical_substations: {substations}")
    farm = Inputs(wakeplan.load_study({"farm": {"layout": tmp_path / "farm.yaml"}})).farm
    assert farm.other_places == {"substation": (500, 700)}


@pytest.mark.parametrize(
    "text",
    [
        table("name", "A", "Met mast 1", "B"),
        table("name,type", "A,Wind turbine", "Met mast 1,borehole", "B,Wind turbine"),
        "name,type,x,y\nA,,0,0\nMet mast 1,substation,,\nB,,2000,0",
    ],
)
def test_other_points_are_named_as_left_out(tmp_path, text):
    farm, notes = farm_in(tmp_path, text)
    assert farm.places.names == ("A", "B")
    assert any(
        "left out because they are not turbines: Met mast 1." in each
        for each in notes.mentioned + notes.warnings
    )


@pytest.mark.parametrize(
    "text",
    [
        table("name", "OSS1-A1", "Ross 2", "B"),
        table("name", "Port 1", "A02 (lidar)", "Starboard 1"),
        table("name,substation_id", "1,1", "2,1", "3,2"),
        table("name,type", "A,Turbine V164", "S,SG 8.0", "B,LiDAR equipped"),
        f"<kml>{kml_folder('Turbines', ('A', A))}{kml_folder('Phase 2', ('B', B))}"
        f"{kml_folder('OSS 1 strings', ('C', C))}</kml>",
        table("name,type", "A,turbine", "OSS,turbine", "B,turbine"),
        table("name,type", "A,monopile", "S,jacket", "B,floating"),
    ],
)
def test_turbines_with_misleading_names_stay_turbines(tmp_path, text):
    assert len(farm_in(tmp_path, text)[0]) == 3


def test_the_study_moves_a_substation_of_the_layout(tmp_path):
    text = "name,x,y\nA,0,0\nOSS,5,5\nB,2000,0"
    farm, _ = farm_in(tmp_path, text, places={"oss": {"x": 1, "y": 2}})
    assert farm.other_places == {"oss": (1, 2)}


@pytest.mark.long
def test_a_substation_changes_no_campaign(tmp_path):
    results = []
    for name, more in {"a.csv": "", "b.csv": "OSS,900,900"}.items():
        (tmp_path / name).write_text(f"name,x,y\nA,0,0\nB,2000,0\nC,0,2000\n{more}")
        study = {"farm": {"layout": tmp_path / name}, "strategies": [{"name": "a", "set_size": 2}]}
        weather, done = made_weather(end="2005-12-31 23:00"), tmp_path / "log.csv"
        done.write_text("date,turbines,hours\n2005-05-01,A C,10\n")
        forecast = made_weather("2005-05-02", "2005-05-05")
        plan = wakeplan.plan(study, forecast, weather=weather, done=done)
        results.append(
            wakeplan.hindcast(study, weather=weather).tables | {"plan": plan.tables["plan"]}
        )
    for name, without in results[0].items():
        assert_frame_equal(without, results[1][name])


def both_sets(moved):
    rows = [
        (*at, *moved(name, *TO_UTM(*at)))
        for name, at in zip("ABCD", (A, B, C, (1.53, 53.52)), strict=True)
    ]
    return "\n".join(
        [
            "name,lon,lat,x,y",
            *(f"{n},{','.join(map(str, r))}" for n, r in zip("ABCD", rows, strict=True)),
        ]
    )


@pytest.mark.parametrize(
    ("moved", "keys", "message"),
    [
        (lambda name, x, y: (round(x), round(y)), {}, None),
        (lambda name, x, y: (round(x), round(y)), {"crs": "EPSG:32631"}, None),
        (lambda name, x, y: (x - 4e5, y - 59e5), {}, None),
        (lambda name, x, y: (x + 110 * (name == "C"), y), {}, "the way from C to"),
        (lambda name, x, y: (y, x), {}, "the way from"),
        (lambda name, x, y: (3 * x, 3 * y), {}, "the way from"),
        (lambda name, x, y: (x, y + 1000), {"crs": "EPSG:32631"}, "1,000 m from there"),
    ],
)
def test_two_sets_of_coordinates_get_a_warning_only_if_they_disagree(
    tmp_path, moved, keys, message
):
    _, notes = farm_in(tmp_path, both_sets(moved), **keys)
    assert [message in each for each in notes.warnings] == [True] * bool(message)


def test_the_pair_that_the_study_names_is_used(tmp_path):
    text = both_sets(lambda name, x, y: (3 * x, 3 * y))
    farm, _ = farm_in(tmp_path, text, {"columns": {"x": "x", "y": "y"}})
    assert farm.x_m[0] == pytest.approx(3 * TO_UTM(*A)[0])


def test_a_map_in_metres_asks_for_its_projection(tmp_path):
    with pytest.raises(wakeplan.InputError, match=r"not in degrees.*Set farm\.crs"):
        farm_in(tmp_path, geojson(*NAMES, place=TO_UTM))
