"""What the tests of the desk's days share."""

from tests.desk.sites import MONDAY
from wakeplan.api.desk import known_work, orders
from wakeplan.api.desk.close_day import HoursWorked, close_day

TUESDAY, WEDNESDAY = "2027-06-15", "2027-06-16"
STOP = {"order": "WO-1", "turbine": "T3", "hours": 3, "stopped": True}


def job(plan, work, turbine):
    return plan.jobs.set_index(["work", "turbine"]).loc[work, turbine]


def of_monday(table):
    rows = table[table["date"] == MONDAY]
    assert len(rows)
    return rows


def close(site, date=MONDAY, unplanned=(), **corrected):
    """Close a day, with other hours and marks than the plan's on the `corrected` turbines."""
    day = site.read(known_work.day_of_work, date)
    rows = [corrected.get(row["turbines"], (row["hours"], bool(row["status"]))) for row in day.rows]
    worked = [HoursWorked(*each) for each in rows] if corrected else None
    return close_day(site.desk, date, day.version, worked, unplanned)


def edit(site, name, **cells):
    order = site.orders()[name]
    return orders.edit_order(site.desk, order.key, order.version, cells)
