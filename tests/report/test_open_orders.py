"""The table of a plan's open orders says of each whether it is on time."""

from tests.simulation.plans import days, logged, plan, write_people
from wakeplan.report.plan_parts import open_orders_grid


def order(name, turbine, due, **keys):
    return {"order": name, "turbine": turbine, "hours": 3, "due": due, "status": "open"} | keys


def shown(result):
    return open_orders_grid(result).frame.set_index("work")


def test_each_way_of_being_on_time_or_late_has_its_own_words(tmp_path):
    """The plan begins on 10 June, and no team can land before 09:20."""
    orders = [
        order("yesterday", "T0", "2003-06-09"),
        order("too soon", "T1", "2003-06-10 10:00"),
        order("today", "T2", "2003-06-10"),
        order("held", "T3", "2003-08-01", status="on hold"),
        order("undated", "T4", None),
    ]
    table = shown(plan(tmp_path, days(3), orders, strategy={"vessel": ["boat", "boat"]}))
    assert table.on_time.to_dict() == {
        "yesterday": "no, overdue",
        "too soon": "no, planned late",
        "today": "yes",
        "held": "on hold",
        "undated": "no due date",
    }
    assert set(table.vessel.dropna()) <= {"boat 1", "boat 2"} and table.vessel.count() == 4


def test_a_week_of_storm_at_a_site_with_a_roster_leaves_a_due_date_that_cant_be_met(tmp_path):
    crew = {"roster": write_people(tmp_path, "name", "Tech-01", "Tech-02")}
    orders = [order("this week", "T0", "2003-06-12")]
    result = plan(tmp_path, days(7, wave_height=4.5), orders, crew=crew)
    assert set(result.plan.decision) == {"wait"} and "cannot-meet" in set(result.alerts.kind)
    assert shown(result).on_time.tolist() == ["no, can't be met"]


def test_an_order_that_was_begun_is_due_at_the_end_of_its_within_days(tmp_path):
    """Begun on 2 June and to be done within three days, both were due on 5 June."""
    orders = [
        order(name, turbine, due, hours=10, work="lift")
        for name, turbine, due in [("WO-1", "T0", "2003-08-30"), ("WO-2", "T1", None)]
    ]
    done = [logged("2003-06-02", 1, each["order"], each["turbine"]) for each in orders]
    work = [{"name": "lift", "hours": 10, "within_days": 3}]
    table = shown(plan(tmp_path, days(3), orders, done=done, work=work))
    assert table[["due", "on_time"]].to_numpy().tolist() == [["2003-06-05", "no, overdue"]] * 2


def test_work_that_will_be_late_anyway_does_not_make_another_order_late(tmp_path):
    """After one day of storm, two days are left: enough for 3 hours, but not for 60."""
    orders = [order("short", "T0", "2003-06-12"), order("hopeless", "T1", "2003-06-11", hours=60)]
    result = plan(tmp_path, days(1, wave_height=4.5), orders)
    assert list(result.alerts.subject[result.alerts.kind == "cannot-meet"]) == ["T1"]


def test_an_order_with_no_visit_has_no_vessel_though_its_namesake_has_one(tmp_path):
    orders = [order("reset", "T0", None), order("reset", "T0", None, not_before="2003-08-01")]
    table = shown(plan(tmp_path, days(3), orders))
    assert table.vessel.notna().tolist() == table.planned_on.notna().tolist() == [True, False]


def test_late_orders_come_first_and_the_rest_by_due_date_whether_on_hold_or_not(tmp_path):
    orders = [
        order("held", "T3", "2003-09-01", status="on hold"),
        order("tomorrow", "T0", "2003-06-11"),
        order("too long", "T1", "2003-06-12", hours=60),
    ]
    table = shown(plan(tmp_path, days(3), orders))
    assert list(table.on_time.items()) == [
        ("too long", "no, can't be met"),
        ("tomorrow", "yes"),
        ("held", "on hold"),
    ]
