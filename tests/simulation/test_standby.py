"""Deciding under a doubtful sea: the chance of each hour, and trips on standby.

The boat's limit is 1.5 m. It takes an hour each way and 20 minutes a call, from 08:00 to 20:00.
"""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import made_weather
from tests.operations_helpers import clock, study_with
from tests.simulation.plans import (
    HISTORY,
    STOPPED,
    alerts_of,
    days,
    logged,
    plan,
    stays_of,
    study_in,
    trips_of,
)
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.sea_doubt import narrowed

LEARNED = {"go": "learned"}
CALM, ROUGH = 1.0, 2.0


def ensemble(calm_members, rough_hours=range(24), count=1, rough_days=(10,)):
    """Ten members, of which all but the `calm_members` are rough in those hours and days."""
    members = []
    for member in range(10):
        run = days(count, wind_speed=8 + member / 100, wave_height=CALM + member / 1000)
        is_rough = run.time.dt.hour.isin(rough_hours) & run.time.dt.day.isin(rough_days)
        run.loc[is_rough & (member >= calm_members), "wave_height"] = ROUGH
        members.append(run.assign(member=member))
    return pd.concat(members)


def learned_plan(folder, coming, orders=(STOPPED,), **keys):
    return plan(folder, coming, orders, strategy=LEARNED | keys.pop("strategy", {}), **keys)


@pytest.fixture
def shifts_seen(monkeypatch):
    """The forecast of each shift that is planned, in turn."""
    seen, decide = [], DayPlanner.decide

    def noting(self, state, today, *steering):
        seen.append(today)
        return decide(self, state, today, *steering)

    monkeypatch.setattr(DayPlanner, "decide", noting)
    return seen


def chance(today, start_h, end_h):
    return today.chance_of_stay(0, today.midnight + 60 * start_h, today.midnight + 60 * end_h)


def test_an_hours_chance_counts_the_members_that_are_calm_while_sailing_too(tmp_path, shifts_seen):
    """Three members are rough from 14:00, so a team at work from 13:00 could not get home."""
    learned_plan(tmp_path, ensemble(7, range(14, 24)))
    today = shifts_seen[0]
    assert chance(today, 10, 13) == pytest.approx(1)
    assert chance(today, 13, 14) == pytest.approx(0.7)
    assert chance(today, 12, 16) == pytest.approx((1 + 3 * 0.7) / 4)


def test_every_hour_of_a_fixed_day_has_the_chance_of_its_whole_window(tmp_path, shifts_seen):
    learned_plan(tmp_path, ensemble(7, [16]), strategy={"day": "fixed"})
    assert chance(shifts_seen[0], 10, 11) == pytest.approx(0.7)


def test_a_single_run_at_the_limit_has_an_even_chance(tmp_path, shifts_seen):
    errors = {"wave_height_pct": 0, "wind_speed_pct": 0, "wave_height_m": 0.2}
    learned_plan(tmp_path, days(1, wave_height=1.5), strategy={"forecast_error": errors})
    assert chance(shifts_seen[0], 10, 13) == pytest.approx(0.5)


def test_a_forecast_with_no_errors_leaves_no_doubt_and_no_standby(tmp_path, shifts_seen):
    exact = {"forecast_error": {"wave_height_pct": 0, "wind_speed_pct": 0}}
    coming = pd.concat([days(1, wave_height=1.5), days(1, "2003-06-11", wave_height=1.49)])
    result = learned_plan(tmp_path, coming, strategy=exact)
    assert chance(shifts_seen[-1], 9, 19) == 1
    assert result.plan.decision.tolist() == ["wait", "go"] and not result.plan.standby.any()


def test_an_observation_leaves_an_error_the_spread_that_it_does_not_explain():
    members = narrowed(np.array([[0.5], [1.5]]), np.ones(1), np.full(3, 2.0), np.array([1, 0.6, 0]))
    assert members == pytest.approx(np.array([[2, 1.6, 1.5], [2, 2.4, 2.5]]))


@pytest.mark.parametrize("day", ["routed", "fixed"])
def test_a_stopped_turbine_gets_a_standby_though_most_members_are_rough(day, tmp_path):
    result = learned_plan(tmp_path, ensemble(4), strategy={"day": day})
    assert result.plan.decision.tolist() == ["go"]
    assert result.plan.columns[-1] == result.trips.columns[-1] == "standby"
    assert result.plan.standby.tolist() == result.trips.standby.tolist() == [True]
    assert result.plan.reason[0].startswith("boat is on standby")
    assert "plan again if it does not" in alerts_of(result, "marginal")["2003-06-10"]
    study = study_in(tmp_path, strategy=LEARNED | {"day": day})
    assert wakeplan.audit(study, result, weather=HISTORY).empty


@pytest.mark.parametrize(
    ("coming", "orders", "go"),
    [
        (ensemble(0), [STOPPED], "learned"),
        (ensemble(4), [STOPPED | {"stopped": "no"}], "learned"),
        (ensemble(4), [STOPPED], "binary"),
    ],
    ids=["every member is rough", "the turbine runs", "the rule is first come"],
)
def test_there_is_no_standby_if(coming, orders, go, tmp_path):
    assert learned_plan(tmp_path, coming, orders, strategy={"go": go}).trips.empty


def test_an_order_that_is_due_that_day_gets_a_standby(tmp_path):
    due = STOPPED | {"stopped": "no", "due": "2003-06-10"}
    assert learned_plan(tmp_path, ensemble(4), [due]).trips.standby.tolist() == [True]


def test_only_the_first_day_of_a_plan_has_a_standby(tmp_path):
    coming = ensemble(4, count=2, rough_days=(10, 11))
    result = learned_plan(tmp_path, coming, [STOPPED | {"hours": 30}])
    assert result.plan.decision.tolist() == ["go", "wait"]


def test_an_ordinary_trip_is_back_before_most_members_turn_rough(tmp_path):
    result = learned_plan(tmp_path, ensemble(4, range(14, 24)), [STOPPED | {"hours": 30}])
    assert trips_of(result) == ["10 08:00-14:00"] and not result.trips.standby.any()


def test_the_audit_refuses_a_standby_for_a_turbine_that_runs(tmp_path):
    result = learned_plan(tmp_path, ensemble(4))
    tables = {name: getattr(result, name) for name in ("trips", "visits", "jobs", "conditions")}
    study = study_in(tmp_path, strategy=LEARNED)
    found = wakeplan.audit(study, tables | {"stops": result.stops[:0]}, weather=HISTORY)
    assert "standby" in set(found.rule)


def test_the_sheet_and_the_calendar_show_a_standby(tmp_path):
    learned_plan(tmp_path, ensemble(4)).write(tmp_path / "out")
    assert "<b>Standby</b>" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    calendar = (tmp_path / "out/plan.ics").read_text(encoding="utf-8")
    assert "STATUS:TENTATIVE" in calendar and "standby for WO-1" in calendar


@pytest.mark.long
def test_an_earlier_standby_has_sailed_unless_the_log_says_otherwise(tmp_path):
    learned_plan(tmp_path, ensemble(4)).write(tmp_path / "morning")
    later = {"previous": tmp_path / "morning", "now": "2003-06-10 09:00"}
    sailed = learned_plan(tmp_path, ensemble(10), **later)
    assert stays_of(sailed) == [("WO-1", "10 09:20-12:20")] and not sailed.trips.standby.any()
    stayed = learned_plan(tmp_path, ensemble(10), done=[logged("2003-06-10", 0)], **later)
    assert stays_of(stayed) == [("WO-1", "10 10:20-13:20")]


def hindcast_of_a_doubtful_day(folder, rough_hours, forecast_rough_hours=range(24), **strategy):
    """A 3-hour check is due on 1 May 2003, the season's one day. 1.55 m was forecast for it."""
    forecast = days(3, "2003-04-30")
    forecast.loc[forecast.time.dt.hour.isin(forecast_rough_hours), "wave_height"] = 1.55
    forecast["issue_time"] = forecast.time.dt.normalize()
    forecast.rename(columns={"time": "valid_time"}).to_csv(folder / "past.csv", index=False)
    truth = made_weather("2000-01-01", "2003-12-31 23:00").assign(wave_height=CALM, wind_speed=5.0)
    is_rough = truth.time.dt.hour.isin(rough_hours) & (truth.time.dt.year == 2003)
    truth.loc[is_rough, "wave_height"] = ROUGH
    study = study_with(
        [{"name": "check", "hours": 3, "turbines": "0", "due": "05-01", "split": False}],
        LEARNED | {"forecast_archive": str(folder / "past.csv")} | strategy,
        campaign={"season": ["05-01", "05-01"]},
        vessels={"boat": {"speed_knots": 20, "day_rate": 2000}},
        crew={"wage_per_hour": 60},
    )
    result = wakeplan.hindcast(study, weather=truth)
    assert wakeplan.audit(study, result, weather=truth).empty
    return result


def test_a_standby_sails_if_the_sea_turns_out_calm(tmp_path):
    result = hindcast_of_a_doubtful_day(tmp_path, [])
    assert result.trips.standby.tolist() == [True] and result.visits.hours.tolist() == [3]


@pytest.mark.parametrize("day", ["routed", "fixed"])
def test_a_standby_that_stays_in_port_pays_its_day_rate_and_wages_but_no_fuel(day, tmp_path):
    result = hindcast_of_a_doubtful_day(tmp_path, range(24), day=day)
    (trip,) = result.trips.itertuples()
    hours = (trip.returns - trip.departs) / pd.Timedelta(hours=1)
    assert trip.standby and (trip.served, trip.distance_km, trip.co2_t) == (0, 0, 0)
    assert trip.cost == pytest.approx(2000 + 60 * trip.technicians * hours)


@pytest.mark.long
def test_a_live_planner_sends_its_standby_once_the_sea_is_seen_to_allow(tmp_path):
    result = hindcast_of_a_doubtful_day(tmp_path, range(13), replan="live")
    assert clock(result.trips.departs)[0] >= "13:00" and len(result.trips) == 1
    assert result.visits.hours.tolist() == [3]


def test_one_doubtful_hour_does_not_stop_a_trip_whose_skipper_can_turn_back(tmp_path):
    """Neither of the forecast's windows, of 4 and of 3 hours, holds the 5 h 40 min of the trip."""
    result = hindcast_of_a_doubtful_day(tmp_path, [], [12, 16])
    assert result.visits.hours.tolist() == [3] and not result.trips.standby.any()


def test_an_order_takes_its_cost_of_lateness_from_its_cell_or_its_kind(tmp_path, monkeypatch):
    costs, decide = {}, DayPlanner.decide

    def noting(self, state, today, *steering):
        costs.update({each.job.name: each.job.late_cost_per_day for each in state.jobs})
        return decide(self, state, today, *steering)

    monkeypatch.setattr(DayPlanner, "decide", noting)
    kind = {"name": "reset", "hours": 3, "failures_per_year": 2, "late_cost_per_day": 500}
    orders = "order,turbine,hours,work,late_cost_per_day\nA,T0,3,reset,\nB,T1,3,reset,0\nC,T2,3,,\n"
    plan(tmp_path, days(1), orders, work=[kind])
    assert costs == {"A": 500, "B": 0, "C": None}
    with pytest.raises(wakeplan.InputError, match="late_cost_per_day"):
        plan(tmp_path, days(1), orders.replace(",0\n", ",-5\n"), work=[kind])


def test_a_standby_also_does_the_order_that_follows_its_first(tmp_path):
    orders = [STOPPED | {"hours": 2}, STOPPED | {"order": "WO-2", "hours": 2, "after": "WO-1"}]
    result = learned_plan(tmp_path, ensemble(4), orders)
    assert result.trips.standby.tolist() == [True] and result.visits.hours.tolist() == [2, 2]


def test_an_order_that_is_due_tomorrow_gets_a_standby_on_its_only_chance(tmp_path):
    coming = ensemble(3, count=2)
    coming.loc[coming.time >= "2003-06-11", "wave_height"] = 4.0
    due = STOPPED | {"stopped": "no", "due": "2003-06-11"}
    assert learned_plan(tmp_path, coming, [due]).trips.standby.tolist() == [True]


def test_a_team_that_is_landing_as_the_sea_turns_is_fetched_at_once(tmp_path):
    morning = learned_plan(tmp_path, ensemble(10))
    again = learned_plan(tmp_path, ensemble(0), previous=morning, now="2003-06-10 09:15")
    again.write(tmp_path / "again")
    assert again.visits.hours.sum() == 0 and len(again.trips) == 1
