"""The keys of a job, worked by hand. The boat is an hour from port, and a transfer is 20 min."""

import pytest

import wakeplan
from tests.operations_helpers import operate
from tests.simulation.plans import (
    RESET,
    STOPPED,
    alerts_of,
    days,
    fault,
    logged,
    orders_of,
    plan,
    stays_of,
)


def test_set_up_is_lost_on_each_visit(tmp_path):
    result = plan(tmp_path, days(2), [fault("WO-1", "T0", 10, setup_minutes=50)])
    assert stays_of(result) == [("WO-1", "10 09:20-18:40"), ("WO-1", "11 09:20-11:40")]
    assert result.visits.hours.tolist() == [8.5, 1.5]


@pytest.mark.parametrize(("lead_days", "repair"), [(0, "10 11:00-14:00"), (2, "12 11:40-14:40")])
def test_a_repair_follows_its_diagnosis_and_its_part(tmp_path, lead_days, repair):
    """The part comes to port at 10:20, and takes 80 minutes to the turbine."""
    result = plan(
        tmp_path, days(3), [fault("WO-1", "T0", 3, diagnosis_hours=1, lead_days=lead_days)]
    )
    assert stays_of(result) == [("WO-1", "10 09:20-10:20"), ("WO-1", repair)]
    assert result.visits.status.tolist() == ["", "done"]
    assert ("waits for its part until 2003-06-12 10:20" in result.plan.reason[1]) == (lead_days > 0)


def test_the_wait_for_a_part_counts_from_the_diagnosis_in_the_log(tmp_path):
    orders = [fault("WO-1", "T0", 3, diagnosis_hours=1, lead_days=3)]
    result = plan(tmp_path, days(3), orders, [logged("2003-06-08 09:00", 1)])
    assert stays_of(result) == [("WO-1", "11 11:20-14:20")]


def test_two_teams_share_a_jobs_hours(tmp_path):
    result = plan(tmp_path, days(1), [fault("WO-1", "T0", 12, max_teams=2)])
    assert stays_of(result) == [("WO-1", "10 09:20-15:20"), ("WO-1", "10 09:40-15:40")]
    assert f"{result.stops.end[0]:%H:%M}" == "15:40"


def test_two_teams_share_a_fixed_day(tmp_path):
    result = plan(
        tmp_path, days(1), [fault("WO-1", "T0", 12, max_teams=2)], strategy={"day": "fixed"}
    )
    assert stays_of(result) == [("WO-1", "10 09:00-15:00")] * 2


@pytest.mark.parametrize(("teams", "second"), [(1, "10 09:20-17:20"), (2, "10 09:40-13:40")])
def test_different_jobs_go_on_side_by_side_if_the_farm_allows(tmp_path, teams, second):
    orders = [fault("WO-1", "T0", 4), fault("WO-2", "T0", 4)]
    result = plan(tmp_path, days(1), orders, farm={"teams_per_turbine": teams})
    assert stays_of(result)[1][1] == second


@pytest.mark.parametrize(("split", "first"), [("yes", "10 09:20-12:40"), ("no", "11 09:20-15:20")])
def test_a_job_that_cannot_be_split_waits_for_a_window_that_holds_it(tmp_path, split, first):
    coming = days(2)
    coming.loc[14:23, "wave_height"] = 3
    result = plan(tmp_path, coming, [fault("WO-1", "T0", 6, split=split)])
    assert stays_of(result)[0] == ("WO-1", first)
    assert ("6 hours in one visit" in result.plan.reason[0]) == (split == "no")


def test_a_job_too_long_for_any_visit_says_so(tmp_path):
    result = plan(tmp_path, days(1), [fault("WO-1", "T0", 10, split="no")])
    assert (
        "10 hours in one visit, and the longest possible visit gives 9.33"
        in alerts_of(result, "cannot-meet")["T0"]
    )


def test_work_by_daylight_lies_between_sunrise_and_sunset(tmp_path):
    """At Greenwich on 21 December the almanac has sunrise at 08:03 and sunset at 15:53."""
    keys = {
        "site": {"latitude": 51.48, "longitude": 0, "timezone": "UTC"},
        "campaign": {"window": ["05:00", "20:00"]},
    }
    result = plan(
        tmp_path, days(1, "2003-12-21"), [fault("WO-1", "T0", 20, daylight="yes")], **keys
    )
    ((_, stay),) = stays_of(result)
    assert "08:03" <= stay[3:8] <= "08:05" and "15:51" <= stay[9:] <= "15:53"


def test_an_order_follows_another_on_the_same_trip(tmp_path):
    orders = [{"order": "WO-1", "turbine": "T0", "hours": 2}, fault("WO-2", "T1", 3, after="WO-1")]
    result = plan(tmp_path, days(1), orders)
    assert stays_of(result) == [("WO-1", "10 09:20-11:20"), ("WO-2", "10 12:03-15:03")]


def test_orders_that_wait_for_each_other_are_refused(tmp_path):
    orders = "order,turbine,hours,after\nA,T0,1,B\nB,T1,1,C\nC,T2,1,A\n"
    with pytest.raises(wakeplan.InputError, match=r"orders.csv, line \d.*circle.*Clear"):
        plan(tmp_path, days(1), orders)


def test_work_at_another_place_is_sailed_to_and_loses_nothing(tmp_path):
    """It is 6,174 m from T0, which takes just over 10 minutes."""
    orders = [
        fault("WO-1", "T0", 1),
        {"order": "WO-2", "turbine": "OSS", "hours": 2, "after": "WO-1"},
    ]
    result = plan(tmp_path, days(1), orders, farm={"places": {"OSS": {"x": -6174, "y": 0}}})
    assert stays_of(result) == [("WO-1", "10 09:20-10:20"), ("WO-2", "10 11:11-13:11")]
    assert set(result.stops.turbine) == {"T0"}
    result.write(tmp_path / "out")


@pytest.mark.parametrize(("call_outs", "day"), [(False, 11), (True, 10)])
def test_a_call_out_mends_a_fault_on_a_day_off_and_does_nothing_else(tmp_path, call_outs, day):
    orders = [STOPPED, {"order": "WO-2", "turbine": "T1", "hours": 2}]
    result = plan(
        tmp_path, days(2), orders, site={"call_outs": call_outs}, campaign={"days_off": "Tuesday"}
    )
    assert dict(zip(result.visits.work, result.visits.date.dt.day, strict=True)) == {
        "WO-1": day,
        "WO-2": 11,
    }


def test_an_order_that_is_cleared_from_shore_gets_no_visit(tmp_path):
    order = fault("WO-1", "T0", 3, remote_share=1, remote_hours=1.5, since="2003-06-10 06:00")
    result = plan(tmp_path, days(1), [order])
    assert result.trips.empty and f"{result.stops.end[0]:%H:%M}" == "07:30"
    assert "cleared from shore by 2003-06-10 07:30" in orders_of(result).reason["WO-1"]


def test_the_remote_share_of_faults_is_down_for_its_hours_and_gets_no_visit():
    result = operate([RESET | {"failures_per_year": 100, "remote_share": 0.6, "remote_hours": 2}])
    minutes = (result.stops.end - result.stops.start).dt.total_seconds() / 60
    faults, remote = len(minutes), (minutes == 120).sum()
    assert remote / faults == pytest.approx(0.6, abs=3 * (0.6 * 0.4 / faults) ** 0.5)
    assert faults - remote - (result.visits.status == "done").sum() in range(4)  # open at the end
