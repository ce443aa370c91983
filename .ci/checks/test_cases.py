"""Made-up files in the shape of real ones, from ../shared/cases or WAKEPLAN_CASES."""

import os
from pathlib import Path

import pytest

import wakeplan

CASES = Path(os.environ.get("WAKEPLAN_CASES") or Path(__file__).parents[3] / "shared" / "cases")
pytestmark = pytest.mark.skipif(not CASES.is_dir(), reason=f"no sample cases in {CASES}")


def test_a_forecast_whose_step_widens_plans_all_nine_days(tmp_path):
    case = CASES / "forecast-step-widens"
    result = wakeplan.plan(case / "study.yaml", case / "forecast.csv", cache=tmp_path)
    assert result.plan.p_workable[:9].tolist() == [1] * 9
    assert result.alerts.subject.tolist() == ["2021-06-10"]  # which has its midnight alone


def test_a_named_column_keeps_its_members(tmp_path):
    case = CASES / "ensemble-named-column"
    days = wakeplan.plan(case / "study.yaml", case / "ensemble.json", cache=tmp_path).plan
    assert (set(days.decision), set(days.p_workable)) == ({"wait"}, {0.2})


def test_a_rippled_curve_is_ranked_where_its_plateau_starts(tmp_path):
    result = wakeplan.rank(CASES / "turbine-rated-speed-ripple/study.yaml", cache=tmp_path)
    assert result.run["rankings"][0]["wind_speed"] == 12
