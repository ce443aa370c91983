"""Wakes that are averaged over an uncertain wind direction."""

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose
from scipy.stats import norm

import wakeplan
from tests.helpers import SMALL_FARM, run
from wakeplan.api.inputs import Inputs


def engine_with(direction_std_deg):
    study = {"farm": SMALL_FARM, "wakes": {"direction_std_deg": direction_std_deg}}
    return Inputs(wakeplan.load_study(study), jobs=1).engine


@pytest.mark.parametrize("winds", [0, 1, 50])
@pytest.mark.parametrize("at_once", [40, 1_000_000])
def test_each_wind_gets_the_normal_mean_of_five_turned_winds(monkeypatch, winds, at_once):
    monkeypatch.setattr("wakeplan.wakes.uncertainty.MOST_WINDS_TIMES_TURBINES", at_once)
    exact, uncertain, random = engine_with(0), engine_with(6), np.random.default_rng(winds)
    direction, speed = random.uniform(0, 360, winds), random.uniform(4, 14, winds)
    stopped, power_left = random.random((2, winds, len(exact.model.farm)))
    turns = np.array([-12, -6, 0, 6, 12])
    for ask in (
        lambda engine, degrees: engine.power_mw(degrees, speed),
        lambda engine, degrees: engine.power_mw(degrees, speed, stopped < 0.3, power_left),
        lambda engine, degrees: engine.power_with_each_alone(degrees, speed),
    ):
        weights = norm.pdf(turns, scale=6) / norm.pdf(turns, scale=6).sum()
        expected = np.tensordot(weights, [ask(exact, direction + turn) for turn in turns], 1)
        assert_allclose(ask(uncertain, direction), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("direction_std_deg", "said"), [(0, "wind direction as exact"), (6, "deviation of 6 degrees")]
)
def test_a_ranking_says_whether_it_allows_for_an_uncertain_direction(
    tmp_path, direction_std_deg, said
):
    study = tmp_path / "study.yaml"
    keys = {"farm": SMALL_FARM, "strategies": [{"name": "pairs", "set_size": 2}]}
    study.write_text(yaml.safe_dump(keys | {"wakes": {"direction_std_deg": direction_std_deg}}))
    result = wakeplan.rank(study)
    assert set(result.rankings["direction_std_deg"]) == {direction_std_deg}
    assert result.to_xarray().attrs["direction_std_deg"] == direction_std_deg
    assert any(said in each for each in result.run["assumptions"])
    assert said in " ".join(run("rank", study).stdout.split())
