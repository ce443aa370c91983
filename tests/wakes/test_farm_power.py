import math

import numpy as np
import pytest
import yaml
from floris import FlorisModel
from hypothesis import given
from hypothesis import strategies as st
from numba import njit
from numpy.testing import assert_allclose, assert_array_equal

from tests.helpers import engine_for, farm_at, scattered
from tests.reference import floris_power_mw, grid
from wakeplan.errors import InputError
from wakeplan.site.turbine_files import load_turbine
from wakeplan.wakes.compiled import elementary
from wakeplan.wakes.sets import all_sets, as_masks

TURBINES = ["iea_15MW", "iea_10MW", "iea_22MW", "nrel_5MW"]
#: A calm, and around cut-in, rated and cut-out.
EDGE_SPEEDS = [0, 0.5, 2.9, 2.93, 3, 3.05, 10.59, 11.4, 24.99, 25, 25.04, 25.3, 40, 55]


def cases(seed, turbines, count=48):
    random = np.random.default_rng(seed)
    speed = np.concatenate([EDGE_SPEEDS, random.uniform(3, 16, count - len(EDGE_SPEEDS))])
    direction = random.uniform(0, 360, count)
    direction[::2] = direction[0] + random.uniform(0, 3, count // 2)  # these share the lanes
    return direction, speed, random.random((count, turbines)) < random.uniform(0, 0.7)


@given(st.integers(0, 10**6), st.integers(1, 14), st.sampled_from(TURBINES), st.floats(0.02, 0.25))
def test_compiled_power_equals_floris_on_any_layout(seed, count, turbine, turbulence):
    x, y = (
        scattered(count, seed, side=8 + seed % 30, least=1.2)
        * load_turbine(turbine).rotor_diameter_m
    )
    direction, speed, stopped = cases(seed, count)
    engine = engine_for(farm_at(x, y, [turbine]), turbulence_intensity=turbulence)
    expected = floris_power_mw(x, y, direction, speed, stopped, turbulence, turbines=[turbine])
    assert engine.name == "compiled"
    assert_allclose(engine.power_mw(direction, speed, stopped), expected, rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_mixed_types_and_hub_heights_equal_floris(seed):
    x, y = scattered(9, seed, side=15) * 284
    types = (TURBINES * 3)[:9]
    direction, speed, stopped = cases(seed, 9)
    expected = floris_power_mw(
        x, y, direction, speed, stopped, turbines=types, reference_height=150
    )
    assert_allclose(
        engine_for(farm_at(x, y, types)).power_mw(direction, speed, stopped), expected, rtol=1e-6
    )


@pytest.mark.parametrize("diameters", [2, 3, 5, 7.5])
def test_rotors_exactly_at_the_edge_of_the_turbulence_fall_as_in_floris(diameters):
    x, y = grid(7, 3, diameters * 242.24)
    _, speed, stopped = cases(1, 21)
    direction = np.arange(48) % 8 * 45.0
    power = engine_for(farm_at(x, y), turbulence_intensity=0.14).power_mw(direction, speed, stopped)
    assert_allclose(power, floris_power_mw(x, y, direction, speed, stopped, 0.14), rtol=1e-6)


def test_a_case_gives_the_same_bits_whatever_is_computed_beside_it():
    engine = engine_for(farm_at(*scattered(12, 4, least=1.5) * 240))
    direction, speed, stopped = cases(4, 12, count=400)
    alone = [engine.power_mw(direction[[i]], speed[[i]], stopped[[i]])[0] for i in range(400)]
    assert_array_equal(engine.power_mw(direction, speed, stopped), alone)
    fifth = np.tile(np.arange(12) == 5, (400, 1))
    assert_array_equal(
        engine.power_with_each_alone(direction, speed)[:, 5],
        engine.power_mw(direction, speed, fifth),
    )


@given(st.integers(0, 10**6), st.integers(1, 11), st.integers(1, 11))
def test_the_walk_over_sets_equals_solving_each_set(seed, turbines, size):
    size = min(size, turbines)
    engine = engine_for(farm_at(*scattered(turbines, seed, side=10 + seed % 50) * 240))
    stopped = as_masks(all_sets(turbines, size), turbines)
    ((_, walked),) = engine.power_of_every_set([seed % 360], 9.0, size)
    expected = engine.power_mw(
        np.full(len(stopped), seed % 360.0), np.full(len(stopped), 9.0), stopped
    )
    assert len(walked) == math.comb(turbines, size)
    assert_allclose(walked, expected, rtol=1e-13)


@pytest.mark.long
@pytest.mark.parametrize(("model", "jobs"), [("gauss", 1), ("gch", 2)])
def test_the_floris_engine_really_stops_turbines(model, jobs, monkeypatch):
    monkeypatch.setattr("wakeplan.wakes.floris_engine.FlorisEngine.batch_turbines", 100)
    x, y = grid(2, 2, 1200)
    direction, speed, stopped = cases(2, 4)
    engine = engine_for(farm_at(x, y), jobs, model=model, engine="floris")
    expected = floris_power_mw(x, y, direction, speed, stopped, gch=model == "gch")
    assert_allclose(engine.power_mw(direction, speed, stopped), expected, rtol=1e-12)


def model_file(folder, velocity_model="gauss", **flow_field):
    configuration = FlorisModel.get_defaults()
    configuration["wake"] |= {key: False for key in configuration["wake"] if "enable" in key}
    configuration["wake"]["model_strings"]["velocity_model"] = velocity_model
    configuration["wake"]["wake_velocity_parameters"]["gauss"]["ka"] = 0.25
    configuration["flow_field"] |= flow_field
    (folder / "model.yaml").write_text(yaml.safe_dump(configuration))
    return folder / "model.yaml"


def test_the_compiled_engine_takes_its_parameters_from_a_floris_file(tmp_path):
    farm, model = farm_at(*grid(2, 3, 1200)), model_file(tmp_path, air_density=1.15, wind_shear=0.2)
    compiled, floris = engine_for(farm, model=model), engine_for(farm, model=model, engine="floris")
    assert compiled.name == "compiled"
    assert_allclose(compiled.power_mw(*cases(3, 6)), floris.power_mw(*cases(3, 6)), rtol=1e-6)


def test_a_model_that_is_not_compiled_runs_on_floris(tmp_path):
    farm = farm_at([0, 1200], [0, 0])
    engine = engine_for(farm, model=model_file(tmp_path, "jensen"))
    both, second = engine.power_mw(
        np.full(2, 270.0), np.full(2, 8.0), np.array([[0, 0], [1, 0]], bool)
    )
    assert engine.name == engine_for(farm, model=model_file(tmp_path, wind_veer=5)).name == "floris"
    assert second == pytest.approx(floris_power_mw([0], [0], 270, 8)[0], rel=1e-6)
    assert second < both < 2 * second


def test_a_model_that_floris_refuses_is_named(tmp_path):
    engine = engine_for(farm_at([0], [0]), model=model_file(tmp_path, "unheard-of"))
    with pytest.raises(InputError, match=r"model\.yaml: FLORIS can't run"):
        engine.power_mw(np.zeros(1), np.ones(1))


def test_power_without_wakes_equals_floris():
    x, y = grid(2, 2)
    speed = np.array(EDGE_SPEEDS, float)
    power = engine_for(farm_at(x, y)).model.power_without_wakes_mw(speed)
    assert_allclose(power, floris_power_mw(x, y, 0, speed, wakes=False), rtol=1e-9)


def test_vectorisable_powers_match_the_c_library():
    power = njit(lambda base, exponent: elementary.power(base, exponent))
    for base in np.geomspace(1e-12, 1e4, 300):
        for exponent in (-0.32, 1 / 3, 0.8):
            assert power(base, exponent) == pytest.approx(base**exponent, rel=1e-12)
