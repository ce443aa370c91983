"""The table of a plan's open orders says of each whether it is on time."""

from tests.simulation.plans import days, plan, write_people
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


def test_a_week_of_storm_at_a_site_with_a_roster_puts_a_due_order_at_risk(tmp_path):
    crew = {"roster": write_people(tmp_path, "name", "Tech-01", "Tech-02")}
    orders = [order("this week", "T0", "2003-06-12")]
    result = plan(tmp_path, days(7, wave_height=4.5), orders, crew=crew)
    assert set(result.plan.decision) == {"wait"} and "cannot-meet" in set(result.alerts.kind)
    assert shown(result).on_time.tolist() == ["at risk"]
