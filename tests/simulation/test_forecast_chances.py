"""A plan's chances, and its alerts on the forecast."""

from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest

from tests.reference import HUB_OVER_10M, floris_lost_mw
from tests.simulation.plans import STOPPED, alerts_of, days, plan

#: A normal error of 0.2 m in the waves on every day, and no other.
WAVES_ONLY = {"wind_speed_pct": 0, "wave_height_pct": 0, "wave_height_m": 0.2}
WAVES_ONLY |= {"growth_pct_per_day": 0}
SERVICE = [{"name": "service", "hours": 4, "turbines": ["T0"]}]
ENGINES = pytest.mark.parametrize("day", ["fixed", "routed"])


def ensemble(members):
    return pd.concat(each.assign(member=at) for at, each in enumerate(members))


@pytest.mark.parametrize("waves", [1.49, 1.3, 1.1])
def test_the_first_day_has_its_error_too(tmp_path, waves):
    strategy = {"forecast_error": WAVES_ONLY}
    result = plan(tmp_path, days(1, wave_height=waves), [STOPPED], strategy=strategy)
    expected = NormalDist(waves, 0.2).cdf(1.5)
    assert result.plan.p_workable_with_error[0] == pytest.approx(expected, abs=0.011)
    assert list(alerts_of(result, "marginal")) == ["2003-06-10"] * (expected < 0.8)


@ENGINES
def test_work_that_needs_the_seasons_last_day_is_as_likely_as_that_day(tmp_path, day):
    strategy = {"forecast_error": WAVES_ONLY, "day": day}
    coming = days(1, "2003-10-31", wave_height=1.4)
    result = plan(tmp_path, coming, work=SERVICE, strategy=strategy)
    assert result.jobs.hours_left.tolist() == [0]
    assert result.run["p_finish"] == pytest.approx(NormalDist(1.4, 0.2).cdf(1.5), abs=0.011)


def test_a_single_run_of_waves_is_widened_beside_an_ensemble_of_wind(tmp_path):
    """One member in four is too windy, whatever the waves do."""
    members = [days(1, wave_height=1.4, wind_speed=each) for each in (3.0, 4.0, 5.0, 20.0)]
    result = plan(tmp_path, ensemble(members), [STOPPED], strategy={"forecast_error": WAVES_ONLY})
    assert result.plan.p_workable[0] == 0.75
    expected = 0.75 * NormalDist(1.4, 0.2).cdf(1.5)
    assert result.plan.p_workable_with_error[0] == pytest.approx(expected, abs=0.011)


def test_a_single_run_of_wind_is_widened_beside_an_ensemble_of_waves(tmp_path):
    members = [days(1, wave_height=each, wind_speed=14.0) for each in (0.5, 1.49)]
    error = {"wind_speed_pct": 0, "wind_speed_ms": 2 * HUB_OVER_10M, "wave_height_m": 1}
    result = plan(tmp_path, ensemble(members), [STOPPED], strategy={"forecast_error": error})
    expected = NormalDist(14, 2).cdf(15)
    assert result.plan.p_workable_with_error[0] == pytest.approx(expected, abs=0.011)


@ENGINES
def test_a_day_is_judged_by_the_members_that_still_have_data(tmp_path, day):
    """Of seven members four end after a day. Of the other three, one is too rough."""
    members = [days(1, wave_height=3 + at / 10, wind_speed=4 + at / 10) for at in range(4)]
    members += [
        days(2, wave_height=waves, wind_speed=wind) for waves, wind in ((1, 1), (1.1, 2), (3, 3))
    ]
    result = plan(tmp_path, ensemble(members), work=SERVICE, strategy={"day": day})
    assert result.plan.decision.tolist() == ["wait", "go"]
    assert result.plan.p_workable.tolist() == pytest.approx([2 / 7, 2 / 3])
    assert result.plan.p_workable_with_error.tolist() == pytest.approx([2 / 7, 2 / 3])
    assert "only 3 of the forecast's 7 members" in alerts_of(result, "members-end")["2003-06-11"]


@ENGINES
def test_members_that_end_early_do_not_change_the_errors_of_the_rest(tmp_path, day):
    """Today is lost, so the work needs tomorrow. Only the windiest members reach that far."""
    members = [days(2, "2003-10-30", wave_height=1.5, wind_speed=3 + at / 2) for at in range(10)]
    members = [each[: 24 if at < 6 else 48] for at, each in enumerate(members)]
    coming = ensemble(members).assign(wave_height=lambda rows: 1.5 + 3 * (rows.time.dt.day == 30))
    strategy = {"forecast_error": WAVES_ONLY, "day": day}
    result = plan(tmp_path, coming, work=SERVICE, strategy=strategy)
    assert result.plan.p_finish[0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.long
def test_a_member_that_has_ended_does_not_count_as_losing_nothing(tmp_path):
    speeds = np.array([6.0, 7.0, 8.0])
    members = [days(count, wind_speed=each) for count, each in zip((1, 2, 2), speeds, strict=True)]
    result = plan(tmp_path, ensemble(members), [STOPPED | {"status": "on hold"}])
    x, y = 1440.0 * (np.arange(6) // 2), 1440.0 * (np.arange(6) % 2)
    lost_mw = floris_lost_mw(x, y, np.full(3, 270.0), speeds * HUB_OVER_10M, [0])
    expected = [24 * lost_mw.mean(), 24 * lost_mw[1:].mean()]
    assert result.plan.lost_mwh.tolist() == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("hours", [[(0, 24), (0, 72)], [(0, 48), (24, 72)], [(24, 72), (0, 24)]])
def test_a_plan_is_costed_over_all_days_that_any_member_has(tmp_path, hours):
    """The members are alike, so a turbine that is down loses alike until the last shift closes."""
    members = [days(3, wind_speed=8.0)[first:end] for first, end in hours]
    orders = [STOPPED | {"status": "on hold"}]
    result = plan(tmp_path, ensemble(members), orders, strategy={"go": "learned"})
    x, y = 1440.0 * (np.arange(6) // 2), 1440.0 * (np.arange(6) % 2)
    (lost_mw,) = floris_lost_mw(x, y, np.full(1, 270.0), np.full(1, 8 * HUB_OVER_10M), [0])
    assert result.run["expected_cost"]["lost_revenue"] == pytest.approx(68 * lost_mw, rel=0.01)


@pytest.mark.parametrize(("closes", "is_marginal"), [(14, True), (15, True), (16, False)])
def test_weather_that_closes_in_soon_after_a_trip_is_an_alert(tmp_path, closes, is_marginal):
    """The three hours' repair ends at 12:20, so the boat is back at 13:40."""
    coming = days(1, wave_height=0.5)
    coming.loc[coming.time.dt.hour >= closes, "wave_height"] = 3.0
    result = plan(tmp_path, coming, [STOPPED])
    assert f"{result.trips.returns[0]:%H:%M}" == "13:40"
    told = alerts_of(result, "marginal").get("2003-06-10", "")
    closing = f"closes in at {closes}:00. Waves reach 3.00 m, and its limit is 1.5 m."
    assert (closing in told) == is_marginal
