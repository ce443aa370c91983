import numpy as np
import pytest

import wakeplan
from tests.helpers import run, steady_weather
from wakeplan.access.analysis import alpha_factor, direction_swing


@pytest.mark.long
def test_the_starter_study_checks_clean_and_is_never_overwritten(tmp_path):
    assert run("init", tmp_path).exit_code == 0
    printed = run("check", tmp_path / "study.yaml").stdout
    for fact in (
        "87,648 rows",
        '"wind_speed" in m/s at 10 m',
        "10 whole years",
        "least spacing 1,920 m",
        "No warnings",
    ):
        assert fact in printed
    (tmp_path / "study.yaml").write_text("name: mine")
    assert "already there" in run("init", tmp_path).stderr
    assert (tmp_path / "study.yaml").read_text() == "name: mine"


def test_workable_days_by_month_fall_with_the_alpha_factor():
    weather = steady_weather(wave_height=1.4)
    june = wakeplan.check({}, weather=weather).workable.set_index(["month", "vessel"]).loc[6]
    assert june.loc["regular"].tolist() == pytest.approx([30, 0.845, 0])
    assert june.loc["novel"].tolist() == pytest.approx([30, 0.91, 30])
    assert wakeplan.check({}, weather=weather, alpha=0.95).workable.workable_days_alpha[5] == 30


def test_alpha_is_table_2_3_of_bussolati():
    assert [alpha_factor(2, 4), alpha_factor(4, 10), alpha_factor(9, 24)] == [0.95, 0.95, 0.9]


def test_the_swing_of_a_day_is_its_widest_angle():
    assert direction_swing(np.array([[350.0, 10, 20], [0, 120, 240]])).tolist() == [30, 120]


@pytest.mark.parametrize("at", [None, "54.0,6.6"])
def test_the_starter_studies_have_a_real_sites_wakes_and_sourced_day_rates(tmp_path, at):
    for path in wakeplan.init(tmp_path, at=at)[:2]:
        study = wakeplan.load_study(path)
        used = {name for strategy in study.strategies for name in strategy.vessel}
        assert study.wakes.direction_std_deg == 6
        assert sorted(study.vessels[name].day_rate for name in used) == [2500, 3200]
    silent = wakeplan.load_study({})
    assert (silent.wakes.direction_std_deg, silent.vessels["regular"].day_rate) == (0, 8000)
