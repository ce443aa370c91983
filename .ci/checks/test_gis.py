"""Shapefiles and GeoPackages, written here with pyogrio. They need the gis extra."""

import zipfile

import numpy as np
import pytest
import shapely
from pyogrio import raw
from pyproj import Geod

import wakeplan
from tests.site.test_layout_points import MIDDLE, TO_UTM, A, B
from tests.site.test_weather_formats import mangled
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes

POINTS = {"Ø1": A, "OSS": MIDDLE, "007": B}


def write(path, points=POINTS, crs="EPSG:32631", shape=shapely.Point, **keys):
    places = [at if crs == "EPSG:4326" else TO_UTM(*at) for at in points.values()]
    shapes = shapely.to_wkb(np.array([shape(at) for at in places]))
    kind = shape(places[0]).geom_type
    raw.write(
        path, shapes, [np.array([*points], object)], ["name"], crs=crs, geometry_type=kind, **keys
    )
    return path


def farm_of(path, tables=None, **farm):
    study = {"farm": {"layout": path} | farm, "tables": {"layout": tables}}
    with taking_notes() as notes:
        return Inputs(wakeplan.load_study(study)).farm, notes


def assert_is_the_farm(farm):
    assert (farm.names, [*farm.other_places]) == (("Ø1", "007"), ["OSS"])
    assert farm.distances_m()[0, 1] == pytest.approx(Geod(ellps="WGS84").inv(*A, *B)[2], abs=0.05)
    assert farm.y_m[0] == pytest.approx(farm.y_m[1], abs=0.05)


@pytest.mark.parametrize("crs", ["EPSG:32631", "EPSG:4326"])
@pytest.mark.parametrize("name", ["farm.shp", "farm.gpkg", "farm! [1].shp"])
def test_a_map_comes_to_true_distances_and_true_north(tmp_path, name, crs):
    written = write(tmp_path / f"farm.{name.split('.')[1]}", crs=crs)
    for each in list(tmp_path.iterdir()):
        each.rename(each.with_stem(name.split(".")[0]))
    farm, notes = farm_of(written.with_name(name))
    assert_is_the_farm(farm)
    assert notes.warnings == []


def test_a_zipped_shapefile_may_lie_in_a_folder(tmp_path):
    write(tmp_path / "farm.shp", shape=lambda at: shapely.MultiPoint([at]))
    parts = list(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "map.zip", "w") as archive:
        for each in parts:
            archive.write(each, f"export/{each.name}")
    assert_is_the_farm(farm_of(tmp_path / "map.zip")[0])


def test_a_shapefile_with_no_projection_takes_the_studys(tmp_path):
    write(tmp_path / "farm.shp")
    assert farm_of(tmp_path / "farm.shp", crs="EPSG:32631")[1].warnings == []
    (tmp_path / "farm.prj").unlink()
    assert_is_the_farm(farm_of(tmp_path / "farm.shp", crs="EPSG:32631")[0])
    with pytest.raises(wakeplan.InputError, match=r"Set farm\.crs"):
        farm_of(tmp_path / "farm.shp")


def test_a_geopackages_layers_say_what_its_points_are(tmp_path):
    path = write(tmp_path / "farm.gpkg", {"Ø1": A, "007": B}, layer="WTG positions")
    write(path, {"S": MIDDLE}, layer="substations")
    write(path, {"BH1": A}, layer="boreholes")
    write(path, {"c": A}, shape=lambda at: shapely.LineString([at, (0, 0)]), layer="cables")
    farm, notes = farm_of(path)
    assert farm.places.names == ("Ø1", "007", "S")
    assert any("left out because they are not turbines: BH1" in each for each in notes.warnings)
    assert farm_of(path, {"sheet": "boreholes"})[0].places.names == ("BH1",)
    with pytest.raises(wakeplan.InputError, match='Did you mean "boreholes"'):
        farm_of(path, {"sheet": "borehole"})


def test_a_shapefile_without_its_index_is_refused_for_that(tmp_path):
    write(tmp_path / "farm.shp").with_suffix(".shx").unlink()
    with pytest.raises(wakeplan.InputError, match=r"farm\.shx"):
        farm_of(tmp_path / "farm.shp")


@pytest.mark.parametrize("name", ["farm.shp", "farm.gpkg"])
def test_a_mangled_map_is_read_or_refused_without_a_traceback(tmp_path, name):
    path, refused = write(tmp_path / name), 0
    for part in sorted(tmp_path.iterdir()):
        clean = part.read_bytes()
        for seed in range(25):
            part.write_bytes(mangled(clean, seed))
            try:
                farm_of(path)
            except wakeplan.InputError:
                refused += 1
        part.write_bytes(clean)
    assert refused
