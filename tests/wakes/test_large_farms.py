import math

import numpy as np
import pytest
import xarray as xr
from floris import UncertainFlorisModel
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import engine_for, farm_at, made_weather, scattered
from tests.reference import floris_model, floris_power_mw, grid
from tests.wakes.test_farm_power import TURBINES, cases
from wakeplan.wakes.cache import RankingCache
from wakeplan.wakes.ranking import loss_steps
from wakeplan.wakes.sets import as_masks, set_index

DIRECTIONS = np.arange(0.0, 360, 5)


@pytest.mark.long
@given(st.integers(0, 10**6), st.integers(1, 12), st.floats(0.02, 0.2), st.booleans())
def test_compiled_gch_equals_floris(seed, count, turbulence, is_mixed):
    types = (TURBINES * 3)[:count] if is_mixed else [TURBINES[seed % 4]] * count
    x, y = scattered(count, seed, side=8 + seed % 30, least=1.5) * 284
    farm = farm_at(x, y, types)
    engine = engine_for(farm, model="gch", turbulence_intensity=turbulence)
    expected = floris_power_mw(
        x,
        y,
        *cases(seed, count),
        turbulence,
        turbines=types,
        gch=True,
        reference_height=farm.hub_height_m,
    )
    assert engine.name == "compiled"
    assert_allclose(engine.power_mw(*cases(seed, count)), expected, rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize("spacing_m", [1920, 5 * 242.24])
def test_compiled_gch_equals_floris_with_rotors_exactly_abreast(spacing_m):
    x, y = grid(5, 5, spacing_m)
    _, speed, stopped = cases(0, 25)
    direction = np.arange(48) % 8 * 45.0
    power = engine_for(farm_at(x, y), model="gch").power_mw(direction, speed, stopped)
    assert_allclose(power, floris_power_mw(x, y, direction, speed, stopped, gch=True), rtol=1e-6)


@pytest.mark.long
def test_direction_uncertainty_equals_floris_uncertain_model(tmp_path):
    x, y = grid(2, 3, 1400)
    direction, speed = np.array([0.0, 88, 268]), np.array([7.0, 9, 10])
    stopped = as_masks(np.array([[0, 1], [2, 3], [1, 4]]), 6)
    uncertain = UncertainFlorisModel(floris_model(x, y), wd_std=3, power_setpoint_resolution=1e-9)
    uncertain.set(
        wind_directions=direction,
        wind_speeds=speed,
        turbulence_intensities=[0.06] * 3,
        disable_turbines=stopped,
    )
    uncertain.run()
    engine = engine_for(farm_at(x, y), direction_std_deg=3)
    assert_allclose(
        engine.power_mw(direction, speed, stopped), uncertain.get_farm_power() / 1e6, rtol=1e-6
    )
    ranking = RankingCache(tmp_path, engine, 10, np.arange(0.0, 360, 2)).ranking(2)
    all_running = engine.power_mw(direction[2:], speed[2:])[0]
    assert ranking.losses(134)[set_index(np.array([[1, 4]]), 6)] == pytest.approx(
        loss_steps(all_running, uncertain.get_farm_power()[2:] / 1e6), abs=100
    )


@pytest.fixture(scope="module")
def both_ways(tmp_path_factory):
    engine = engine_for(farm_at(*scattered(25, 3, side=30, least=3.5) * 240))
    folder = tmp_path_factory.mktemp("search")
    complete = RankingCache(folder, engine, 10.59, DIRECTIONS).ranking(5)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("wakeplan.wakes.cache.MAX_SETS", 1000)
        return complete, RankingCache(folder, engine, 10.59, DIRECTIONS).ranking(5)


@pytest.mark.long
def test_search_finds_the_best_and_worst_sets_of_the_complete_ranking(both_ways):
    complete, searched = both_ways
    assert (complete.method, searched.method) == ("complete", "searched")
    for direction in range(72):
        assert searched.ends(direction, 1)[0] == [1, 53130]
        assert_array_equal(searched.ends(direction, 1)[2], complete.ends(direction, 1)[2])


def test_search_obeys_the_days_constraints_and_stays_near_the_best(both_ways):
    complete, searched = both_ways
    random = np.random.default_rng(0)
    for direction in range(72):
        turn = random.permutation(25)[None]
        allowed, required = turn < random.integers(6, 22), turn < random.integers(0, 3)
        picks = [
            each.pick(np.full(len(allowed), 5.0 * direction), allowed, required, False)
            for each in (complete, searched)
        ]
        assert (picks[1] <= allowed).all() and (picks[1] >= required).all()
        best, found = complete.losses(direction)[
            set_index(np.array([np.flatnonzero(each) for each in picks]), 25)
        ]
        assert found - best <= 0.05e6


@pytest.mark.long
def test_a_large_farm_is_searched_cached_and_says_so(tmp_path):
    strategy = {"name": "a", "vessel": ["novel", "novel"], "set_size": 4, "sets": "optimized"}
    study = {
        "farm": {"layout": {"rows": 6, "columns": 7}},
        "strategies": [strategy],
        "wakes": {"direction_step_deg": 30},
    }
    first, second = (wakeplan.rank(study, top=1, cache=tmp_path) for _ in range(2))
    assert_frame_equal(first.rankings, second.rankings)
    assert first.rankings.method.unique().tolist() == ["searched"]
    assert first.rankings["rank"][1] == math.comb(42, 8)
    with xr.open_dataset(second.run["rankings"][0]["file"]) as cached:
        assert second.run["rankings"][0]["from_cache"] and cached.attrs["method"] == "searched"
    stopped = as_masks(np.array([first.rankings.turbines[0].split()], dtype=int), 42)
    power = floris_power_mw(*grid(6, 7), [0, 0], 10.59, np.vstack([0 * stopped > 0, stopped]))
    assert first.rankings.loss_pct[0] == pytest.approx(100 * (1 - power[1] / power[0]), abs=1e-6)
    result = wakeplan.hindcast(study, weather=made_weather(), cache=tmp_path)
    assert (result.summary.ranking[0], result.schedule.date.nunique()) == ("searched", 42)


def test_a_campaign_that_cannot_fit_is_reported_before_any_work(caplog):
    study = {"farm": {"layout": {"rows": 15, "columns": 15}}, "strategies": [{"name": "a"}]}
    with pytest.raises(wakeplan.InputError, match="names no weather"):
        wakeplan.hindcast(study)
    assert "a needs 360 working days, and the season has 214" in caplog.text
