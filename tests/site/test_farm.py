import numpy as np
import pytest
import yaml
from floris import FlorisModel
from pyproj import Geod

import wakeplan
from tests.helpers import steady_weather
from wakeplan.site.layout import load_farm

WINDIO_TURBINE = """
name: Ten
performance:
  power_curve: {power_values: [1.0e5, 1.0e7, 1.0e7], power_wind_speeds: [4, 12, 25]}
  Ct_curve: {Ct_values: [0.8, 0.8, 0.1], Ct_wind_speeds: [4, 8, 25]}
hub_height: 119
rotor_diameter: 198
"""


def farm_of(folder, files, **farm):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "study.yaml").write_text(yaml.safe_dump({"farm": farm}))
    return load_farm(wakeplan.load_study(folder / "study.yaml").farm)


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\n007,0,0\nWTG 2,1500.5,2000\n",
        "Layout rev. B\n\nID;Easting [m];Northing [m];Note\n007;0;0;\nWTG 2;1.500,5;2.000;moved\n",
        'Turbine,X (km),Y (km),type\n007,0,0,turbine\nOSS,1,1,substation\n"WTG '
        '2",1.5005,2,turbine\n',
    ],
)
def test_a_layout_reads_as_people_save_it(tmp_path, text):
    farm = farm_of(tmp_path, {"l.csv": text}, layout="l.csv")
    assert (farm.names, farm.x_m.tolist(), farm.y_m.tolist()) == (
        ("007", "WTG_2"),
        [0, 1500.5],
        [0, 2000],
    )


def test_degrees_keep_true_distances_and_bearings(tmp_path):
    farm = farm_of(
        tmp_path, {"l.csv": "name,lat,lon\nA,55,179.99\nB,55.02,-179.97\n"}, layout="l.csv"
    )
    out, back, metres = Geod(ellps="WGS84").inv(179.99, 55, -179.97, 55.02)
    assert farm.distances_m()[0, 1] == pytest.approx(metres, abs=0.01)
    assert np.degrees(np.arctan2(np.diff(farm.x_m), np.diff(farm.y_m))) == pytest.approx(
        (out + back + 180) / 2, abs=1e-3
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,x,y\nA,0,0\nA,2000,0\n", 'two turbines are called "A"'),
        ("name,x,y\nA,7.1,55\nB,7.12,55\n", "latitude and longitude"),
        ("name,x,y\nA,0,0\nB,0,0\n", "same position"),
        ("name,x,y\nA,0,0\nB,2000,\n", 'line 3: column "y" has no value'),
        ("name;x;y\nA;0;0\nB;1.920;0\n", "decimals or thousands"),
        ("name,x,y\nA,0,0\nB,2000,0\nC,5700000,0\n", '"C" is 5,698 km from any other'),
        ("name,a,b\nA,0,0\n", "no coordinates"),
        ("name,x,y,turbine_type\nA,0,0,iea_15M\n", 'Did you mean "iea_15MW"'),
    ],
)
def test_a_faulty_layout_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(wakeplan.InputError, match=message):
        farm_of(tmp_path, {"l.csv": text}, layout="l.csv")


def test_a_floris_file_brings_its_turbines(tmp_path):
    configuration = FlorisModel.get_defaults()
    configuration["farm"] = {
        "layout_x": [0, 900],
        "layout_y": [0, 0],
        "turbine_type": ["nrel_5MW", "iea_10MW"],
    }
    farm = farm_of(tmp_path, {"f.yaml": yaml.safe_dump(configuration)}, layout="f.yaml")
    assert [turbine.hub_height_m for turbine in farm.turbines] == [90, 119]


@pytest.mark.parametrize(
    "plant",
    [
        "layouts: {initial_layout: {coordinates: {x: [0, 900], y: [5, 5]}}}\nturbines: !include "
        "t.yaml",
        "layouts: [{coordinates: {x: [0, 900], y: [5, 5]}, turbine_types: [3, "
        "3]}]\nturbine_types: {3: !include t.yaml}",
    ],
)
def test_windio_1_and_2_bring_their_turbines_with_power_in_watts(tmp_path, plant):
    files = {
        "t.yaml": WINDIO_TURBINE,
        "plant.yaml": plant,
        "system.yaml": "site: !include absent.nc\nwind_farm: !include plant.yaml",
    }
    farm = farm_of(tmp_path, files, layout="system.yaml")
    (turbine,) = farm.types
    assert (farm.x_m.tolist(), turbine.wind_speed, turbine.power_kw) == (
        [0, 900],
        (4, 8, 12, 25),
        (100, 5050, 10_000, 10_000),
    )


def test_a_table_of_curves_and_a_layouts_own_types_and_hubs(tmp_path):
    files = {
        "c.csv": "Wind speed (m/s);Power (MW);Ct\n3;0;0,8\n11;8,0;0,7\n25;8,0;0,1\n",
        "l.csv": (
            "name,x,y,turbine_type,hub_height_m\nA,0,0,,\nB,2000,0,eight,\nC,4000,0,eight,125\n"
        ),
    }
    types = {"eight": {"curves": "c.csv", "rotor_diameter_m": 164, "hub_height_m": 110}}
    farm = farm_of(tmp_path, files, layout="l.csv", turbine_types=types)
    assert [(each.rated_power_kw // 1, each.hub_height_m) for each in farm.turbines] == [
        (15_000, 150),
        (8000, 110),
        (8000, 125),
    ]
    with pytest.raises(wakeplan.InputError, match="unit of the power curve"):
        farm_of(tmp_path, {"c.csv": files["c.csv"].replace(" (MW)", "")}, turbine=types["eight"])


def test_the_users_names_reach_the_schedule(tmp_path):
    (tmp_path / "l.csv").write_text("name,x,y\nNørd,0,2000\nSüd,0,0\n", encoding="utf-8")
    study = {"farm": {"layout": tmp_path / "l.csv"}, "strategies": [{"name": "a", "set_size": 1}]}
    assert wakeplan.hindcast(
        study, weather=steady_weather()
    ).schedule.turbines.unique().tolist() == ["Süd", "Nørd"]
