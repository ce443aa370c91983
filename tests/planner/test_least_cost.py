"""The least-cost planner against brute force and arithmetic, and the reasons that it gives."""

import math
import re

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.exact_plans import (
    EXACT,
    FIRST,
    Order,
    SmallPlan,
    cost_of,
    least_cost,
    loss_per_hour,
    planned,
    random_plan,
)
from tests.helpers import long_but_for, made_weather
from tests.operations_helpers import study_with
from tests.simulation.plans import days, fault, logged, plan

CALM, BREEZE, WINDY = 1.0, 5.0, 9.0
#: A trip of the boat in `one_boat`: its day rate. A routed day has no wages and no fuel here.
TRIP = 2000


def one_boat(orders, winds, teams=2, is_routed=True):
    """A plan whose days have those steady winds. None stands for a storm in a strong wind."""
    wind = np.repeat([[each or WINDY] for each in winds], 24, axis=1)
    return SmallPlan(orders, wind, [each is not None for each in winds], [TRIP], teams, is_routed)


def days_of(result):
    """By order, the day of its next visit, counted from the first."""
    orders = result.jobs[result.jobs.is_order].set_index("work")
    return (orders.planned_on - FIRST).dt.days.to_dict()


def not_pin(subject, day):
    date = f"{FIRST + pd.Timedelta(days=day):%Y-%m-%d}"
    return pd.DataFrame([{"pin": "not", "subject": subject, "from": date, "to": date}])


@pytest.mark.parametrize("seed", long_but_for(range(12), quick=[3, 5, 7, 11]))
def test_a_small_plan_costs_what_arithmetic_says_and_is_near_the_optimum(seed, tmp_path):
    problem = random_plan(seed)
    result = planned(problem, tmp_path)
    cost = cost_of(problem, result)
    assert cost <= 1.05 * least_cost(problem) + 1
    tolerance = 0.01 if problem.is_routed else 1e-6  # arithmetic has no minutes between turbines
    assert result.run["expected_cost"]["total"] == pytest.approx(cost, rel=tolerance, abs=1)


@pytest.mark.parametrize("seed", range(20, 26))
def test_the_cost_of_waiting_is_that_of_the_best_plan_without_that_day(seed, tmp_path):
    problem = random_plan(seed)
    result, best = planned(problem, tmp_path), least_cost(problem)
    for job in result.jobs[result.jobs.is_order].itertuples():
        without = least_cost(problem, (int(job.work[3:]), (job.planned_on - FIRST).days))
        if without < math.inf:
            assert job.cost_of_waiting == pytest.approx(without - best, abs=0.02 * best + 1)
        else:
            assert job.cost_of_waiting > best and "due date at risk" in job.reason


def test_two_orders_share_a_trip_though_one_would_lose_less_on_another_day(tmp_path):
    orders = [Order(6, "working", 0, 1), Order(6, "working", 1, 1)]
    assert 0 < 6 * loss_per_hour(3.0) < TRIP
    assert days_of(planned(one_boat(orders, [CALM, 3.0]), tmp_path)) == {"WO-0": 1, "WO-1": 1}


def test_a_reason_names_the_next_best_day_and_what_it_would_cost(tmp_path):
    result = planned(one_boat([Order(6, "working", 0, 2)], [CALM, WINDY, BREEZE]), tmp_path)
    (job,) = result.jobs[result.jobs.is_order].itertuples()
    assert job.on_time and job.vessel == "boat0"
    assert job.cost_of_waiting == pytest.approx(6 * loss_per_hour(BREEZE), rel=1e-3)
    said = re.search(r"next best day, Thursday 12 June, would cost ([\d,]+) USD more", job.reason)
    assert float(said[1].replace(",", "")) == pytest.approx(6 * loss_per_hour(BREEZE), abs=2)


def test_a_job_that_keeps_its_turbine_off_waits_until_after_the_storm(tmp_path):
    winds = [CALM, None, None, BREEZE, BREEZE]
    result = planned(one_boat([Order(16, "until-done", 0, 4)], winds, is_routed=False), tmp_path)
    assert days_of(result) == {"WO-0": 3}
    assert "keep its turbine off for 3 days" in result.plan.reason[0]


def test_a_pin_costs_what_its_job_loses_on_the_next_best_day(tmp_path):
    problem = one_boat([Order(6, "working", 0, 2)], [CALM, WINDY, BREEZE])
    pins = pd.concat([not_pin("WO-0", 0), not_pin("T5", 0)])
    result = planned(problem, tmp_path, pins)
    assert result.pin_costs.subject.tolist() == ["WO-0", "T5"]
    assert result.pin_costs.cost.tolist() == pytest.approx([6 * loss_per_hour(BREEZE), 0], abs=2)


def test_a_due_date_is_met_unless_lateness_has_a_price_that_is_worth_paying(tmp_path):
    problem, saving = one_boat([Order(6, "working", 0, 0)], [WINDY, CALM]), 6 * loss_per_hour(WINDY)
    assert days_of(planned(problem, tmp_path)) == {"WO-0": 0}
    assert days_of(planned(problem, tmp_path, late_cost=1.2 * saving)) == {"WO-0": 0}
    late = planned(problem, tmp_path, late_cost=0.8 * saving)
    assert days_of(late) == {"WO-0": 1} and not late.jobs.on_time[late.jobs.is_order].any()
    assert late.run["expected_cost"]["lateness"] == pytest.approx(0.8 * saving)


def test_a_plan_keeps_to_the_one_before_unless_another_is_clearly_cheaper(tmp_path):
    order = [Order(6, "working", 0, 2)]
    previous = planned(one_boat(order, [WINDY, WINDY, BREEZE]), tmp_path)
    a_little_calmer, calm = (one_boat(order, [WINDY, each, BREEZE]) for each in (4.98, CALM))
    assert days_of(previous) == {"WO-0": 2}
    assert days_of(planned(a_little_calmer, tmp_path)) == {"WO-0": 1}
    assert days_of(planned(a_little_calmer, tmp_path, previous=previous)) == {"WO-0": 2}
    assert days_of(planned(calm, tmp_path, previous=previous)) == {"WO-0": 1}


def test_the_same_inputs_give_the_same_plan_and_more_effort_never_costs_more(tmp_path):
    problem = random_plan(7)
    first, again, quick = (
        planned(problem, tmp_path, effort=each) for each in ("thorough", "thorough", "quick")
    )
    pd.testing.assert_frame_equal(first.visits, again.visits)
    assert cost_of(problem, first) <= cost_of(problem, quick)


@pytest.mark.long
def test_work_that_must_be_finished_soon_after_it_is_begun_is_still_begun_in_time():
    """Rough seas put any start at some risk of missing `within_days`."""
    work = [{"name": "blades", "hours": 12, "within_days": 3, "stops": "until-done"}]
    study = study_with(work, {"go": "learned"}, campaign={"season": ["05-01", "07-31"]})
    result = wakeplan.hindcast(study, weather=made_weather(end="2005-12-31 23:00", waves=1.3))
    assert result.years.complete.all()


@pytest.mark.long
def test_keeping_a_turbine_off_until_done_costs_nothing_more_if_one_visit_does_the_job():
    def lost(stops):
        work = [{"name": "blades", "hours": 6, "stops": stops, "split": False}]
        study = study_with(work, {"go": "learned"}, campaign={"season": ["05-01", "06-30"]})
        weather = made_weather(end="2005-12-31 23:00")
        return wakeplan.hindcast(study, weather=weather).summary.lost_mwh[0]

    assert lost("until-done") <= 1.25 * lost("working")


BLADES = {"name": "blades", "hours": 20, "stops": "until-done", "turbines": ["T1"]}


@pytest.mark.parametrize("length", [3, 5])
def test_a_job_that_the_season_would_leave_with_its_turbine_off_is_not_begun(length, tmp_path):
    coming = days(length, "2003-10-29", wind_speed=2.0)
    coming.loc[coming.time.between("2003-10-30", "2003-11-01"), "wave_height"] = 4.0
    assert plan(tmp_path, coming, work=[BLADES], strategy={"go": "learned"}).visits.empty


@pytest.mark.long
def test_next_seasons_work_is_priced_alike_in_winter_and_as_the_season_opens(tmp_path):
    winter, spring = (
        plan(tmp_path, days(2, start, wave_height=4.0), work=[BLADES], strategy={"go": "learned"})
        for start in ("2003-12-20", "2004-03-29")
    )
    left = [each.run["expected_cost"]["work_left"] for each in (winter, spring)]
    assert left[0] == pytest.approx(left[1], rel=0.01)


def test_orders_that_share_a_trip_in_a_flat_calm_do_not_wait_for_a_cheaper_day(tmp_path):
    orders = [{"order": f"WO-{at}", "turbine": f"T{at}", "hours": 4} for at in (0, 5)]
    work = [{"name": "reset", "hours": 3, "failures_per_year": 1e-3}]
    keys = {"work": work, "strategy": {"go": "learned", "set_size": 2}, "objective": "cost"}
    result = plan(tmp_path, days(3, wind_speed=1.0), orders, **keys)
    assert len(result.visits) == 2 and len(result.trips) == 1


def test_short_jobs_are_finished_at_a_seasons_end_though_a_long_one_cannot_be(tmp_path):
    work = [{"name": "service", "hours": 30, "turbines": ["T0", "T1", "T2"]}]
    done = [logged(day, 13, "service", "T1 T2") for day in ("2003-06-01", "2003-06-02")]
    result = plan(
        tmp_path,
        days(2, wind_speed=WINDY),
        done=done,
        work=work,
        strategy={"go": "learned", "set_size": 3},
        campaign={"season": ["05-01", "06-11"]},
    )
    hours_left = result.jobs.set_index("turbine").hours_left
    assert hours_left[["T1", "T2"]].tolist() == [0, 0] and 0 < hours_left["T0"] < 15


def test_a_due_order_is_not_left_for_a_calm_in_which_its_team_may_be_seasick(tmp_path):
    coming = days(2, wind_speed=BREEZE, wave_height=0.2)
    coming.loc[coming.time >= "2003-06-11", ["wind_speed", "wave_height"]] = CALM, 1.4
    order = [{"order": "WO-1", "turbine": "T0", "hours": 4, "due": "2003-06-11"}]
    strategy = {"go": "learned", "forecast_error": EXACT}
    assert days_of(plan(tmp_path, coming, order, strategy=strategy)) == {"WO-1": 1}
    wary = plan(tmp_path, coming, order, strategy=strategy | {"crew": "fixed"})
    assert days_of(wary) == {"WO-1": 0}


@pytest.mark.long
@pytest.mark.parametrize("effort", ["quick", "thorough"])
def test_a_long_repair_is_not_left_because_the_seasons_work_is_behind(effort, tmp_path):
    result = plan(
        tmp_path,
        days(3, wind_speed=3.0),
        [fault("WO-1", "T0", 27)],
        work=[{"name": "service", "hours": 60}],
        strategy={"go": "learned", "set_size": 1, "effort": effort},
        campaign={"season": ["05-01", "06-20"]},
    )
    assert result.run["p_finish"] == 0
    assert result.visits.query("work == 'WO-1'").date.dt.day.tolist() == [10, 11, 12]
