"""Order lists with a row for each operation, and with work in person-hours."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes
from wakeplan.work.order_list import read_orders

WORK = [{"name": "service", "hours": 10, "technicians": 4}]


def read(rows, **keys):
    inputs = Inputs(wakeplan.load_study({"farm": SMALL_FARM, "work": WORK, "orders": keys}))
    frame = pd.DataFrame({"order": "7", "turbine": "1"} | rows)
    with taking_notes() as notes:
        orders = read_orders(frame, inputs.study.orders, inputs.workload, inputs.conventions)
    return (orders.unclosed, orders.closed), notes.warnings


def test_an_order_asks_for_all_that_its_operations_do():
    rows = {"Op.": ["0010", "0020"], "hours": [1, 4], "technicians": [3, 2], "stopped": ["yes", ""]}
    ((order,), closed), warnings = read(rows | {"due": ["2024-06-14", "2024-06-20"]})
    job = order.job
    assert (job.hours, job.technicians, job.is_down, closed, warnings) == (5, 3, True, [], [])
    assert (job.due, order.remaining_hours) == (np.datetime64("2024-06-14"), None)


@pytest.mark.parametrize(
    ("statuses", "hours", "left", "is_held"),
    [
        (["CNF", "REL"], 5, 4, False),
        (["DLT", "REL"], 4, None, False),
        (["REL", "MSPT"], 5, None, True),
    ],
)
def test_each_operations_status_counts(statuses, hours, left, is_held):
    ((order,), closed), _ = read({"operation": [10, 20], "hours": [1, 4], "status": statuses})
    assert (order.job.hours, order.remaining_hours, order.job.is_on_hold) == (hours, left, is_held)
    assert closed == []


def test_an_order_whose_operations_are_all_closed_is_listed_once():
    (unclosed, (closed,)), _ = read({"operation": [10, 20], "hours": [1, 4], "status": "TECO"})
    assert (unclosed, closed.hours) == ([], 5)


@pytest.mark.parametrize("first", ["REL", "CNF"])
def test_what_only_an_orders_first_row_says_holds_for_all_of_it(first):
    rows = {"operation": [10, 20], "hours": [2, 30], "status": [first, "REL"]}
    ((order,), _), _ = read(rows | {"since": ["2024-06-13 08:00", ""], "stopped": ["yes", ""]})
    job = order.job
    assert (job.hours, job.is_down, job.since) == (32, True, np.datetime64("2024-06-13T08:00"))


@pytest.mark.parametrize(
    ("rows", "keys", "doubt"),
    [
        ({"op": [1, 2], "hours": 1, "not_before": ["2024-06-13", "2024-06-20"]}, {}, "first days"),
        ({"Work": [24], "Number": 4}, {}, '"Number" gives the team'),
        ({"Work": [24]}, {"units": {"hours": "min"}}, "orders.units.hours is not used"),
        ({"hours": [240], "remaining": 120}, {"units": {"hours": "min"}}, "one team's hours"),
    ],
)
def test_hours_that_may_be_misread_get_a_warning(rows, keys, doubt):
    assert any(doubt in each for each in read(rows, **keys)[1])


def test_a_recurring_order_does_not_take_in_its_last_time():
    rows = {"operation": "Inspect", "hours": 4, "status": ["done", "open"]}
    ((order,), (closed,)), _ = read(rows | {"not_before": ["2024-05-01", "2024-06-01"]})
    assert (order.job.hours, closed.hours) == (4, 4)


def test_closing_an_operation_leaves_the_orders_hours():
    rows = {"operation": [10, 20], "hours": 0, "man hours": [4, 8], "work": "service"}
    ((order,), _), _ = read(rows | {"status": ["CNF", "REL"]})
    assert (order.job.hours, order.remaining_hours) == (3, 2)


def test_repeated_rows_are_refused_with_the_key_that_makes_them_operations():
    rows = {"Vorgang": [10, 20], "hours": [1, 4]}
    with pytest.raises(wakeplan.InputError, match=r"listed twice.*orders\.columns\.operation"):
        read(rows)
    ((order,), _), _ = read(rows, columns={"operation": "Vorgang"})
    assert order.job.hours == 5


def test_operations_that_can_not_be_one_job_get_a_warning():
    _, (warning,) = read({"operation": [10, 20], "hours": [1, 4], "lead_days": [3, None]})
    assert "differ in their lead" in warning


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        ({"hours": [4], "Work": [8]}, 4),
        ({"hours": [0], "Work": ["12,0"]}, 6),
        ({"Work": [12], "technicians": [3]}, 4),
        ({"Man-hours": [12], "work": ["service"]}, 3),
        ({"Hours (man-hours)": [12]}, 6),
        ({"hours": [4], "labour_hours": ["tbd"]}, 4),
        ({"Work (min)": [600]}, 5),
    ],
)
def test_person_hours_are_shared_by_the_team(rows, hours):
    ((order,), _), warnings = read(rows)
    assert (order.job.hours, warnings) == (hours, [])


def test_more_person_hours_than_the_team_can_work_get_a_warning():
    _, (warning,) = read({"hours": [4], "Work": [16]})
    assert "more person-hours than the team can work" in warning
