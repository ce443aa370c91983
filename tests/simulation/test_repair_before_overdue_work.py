"""An overdue job's penalty is no real money, so it never keeps a stopped turbine waiting."""

import numpy as np
import pandas as pd
import pytest

from tests.simulation.plans import STOPPED, days, logged, orders_of, plan

FIRST_DAY = "2003-07-10"
ONE_TEAM = {"set_size": 1, "go": "learned"}


def inspection(hours):
    return {"name": "inspection", "hours": hours, "due": "06-30"}


@pytest.mark.parametrize("wind_speed", [2, 4, 8])
def test_a_repair_outweighs_the_overdue_routine_work_that_it_delays(tmp_path, wind_speed):
    """In the repair's six hours the one team could do three of the six overdue inspections."""
    orders, coming = [STOPPED | {"hours": 6}], days(3, FIRST_DAY, wind_speed=wind_speed)
    result = plan(tmp_path, coming, orders, work=[inspection(1.5)], strategy=ONE_TEAM)
    assert orders_of(result).finished_on.tolist() == [pd.Timestamp(FIRST_DAY)]


def test_a_repair_outweighs_overdue_orders_unless_their_lateness_costs_real_money(tmp_path):
    """The day has time for the repair or for the late order, and not for both."""

    def first_job(**late_cost):
        late = {"order": "late", "turbine": "T3", "hours": 8, "due": "2003-07-01"} | late_cost
        orders, coming = [STOPPED | {"hours": 8}, late], days(3, FIRST_DAY, wind_speed=4)
        result = plan(tmp_path, coming, orders, strategy=ONE_TEAM, objective="cost")
        return orders_of(result).finished_on.idxmin()

    assert (first_job(), first_job(late_cost_per_day=1e6)) == ("WO-1", "late")


def test_a_due_date_that_can_still_be_met_goes_before_the_repair(tmp_path):
    """The day has time for only one of the two, and four days of storm follow."""
    coming = days(5, FIRST_DAY)
    coming.loc[24:, "wave_height"] = 3
    due_today = {"order": "due", "turbine": "T3", "hours": 8, "due": FIRST_DAY}
    orders, work = [STOPPED | {"hours": 8}, due_today], [inspection(0.5)]
    result = plan(tmp_path, coming, orders, work=work, strategy=ONE_TEAM, objective="cost")
    assert orders_of(result).timeliness["due"] == "met"


@pytest.mark.parametrize("seed", range(12))
def test_in_any_weather_windows_a_repair_ends_as_soon_as_if_it_were_the_only_work(tmp_path, seed):
    random = np.random.default_rng(seed)
    coming = days(4, FIRST_DAY, wind_speed=random.choice([2, 4, 12]))
    storm_from_h = np.repeat(random.choice([0, 13, 14, 16, 24], 4), 24)
    coming.loc[coming.time.dt.hour >= storm_from_h, "wave_height"] = 3
    orders, hours = [STOPPED | {"hours": random.choice([2, 6])}], random.choice([1.5, 4, 8])
    done = [logged("2003-06-01", hours, "inspection", f"T{at}") for at in range(5 * (seed % 2))]
    teams = {"set_size": int(random.integers(1, 3))}
    beside = plan(
        tmp_path, coming, orders, done, work=[inspection(hours)], strategy=ONE_TEAM | teams
    )
    first_come = plan(tmp_path, coming, orders, strategy={"go": "binary"} | teams)
    assert orders_of(beside).finished_on.equals(orders_of(first_come).finished_on)
