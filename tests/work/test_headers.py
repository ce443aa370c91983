"""Tasks, orders and logs are read in the units and zones that their headers state."""

import numpy as np
import pytest

import wakeplan
from tests.helpers import SMALL_FARM
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes
from wakeplan.work.order_list import read_orders
from wakeplan.work.work_log import read_work_log


@pytest.fixture
def given(tmp_path):
    def write(text):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        study = {"farm": SMALL_FARM, "site": {"timezone": "Europe/Oslo"}, "tasks": path}
        return path, Inputs(wakeplan.load_study(study | {"currency": "EUR"}))

    return write


def orders(path, inputs):
    listed = read_orders(path, inputs.study.orders, inputs.workload, inputs.conventions)
    return [each.job for each in listed.unclosed]


def test_a_task_list_in_minutes_and_thousands_is_brought_to_hours_and_money(given):
    header = "Task,Turbine,Date,Duration (min),Spares cost (k€),Turbine stopped?\n"
    (job,) = given(header + "a,1,2021-05-03,90,12.5,yes")[1].jobs()
    assert (job.hours, job.spares_cost, job.power_left) == (1.5, 12_500, 0)


def test_each_kind_of_job_list_names_and_ignores_the_columns_of_the_other(given):
    header = "task,turbine,date,hours,spares_cost,status,due\n"
    path, inputs = given(header + "a,1,2021-05-03,4,50,closed,\nb,2,2021-05-03,4,60,,2021-06-01")
    with taking_notes() as notes:
        tasks, (order,) = inputs.jobs(), orders(path, inputs)
    assert [(job.spares_cost, job.due) for job in tasks] == [(50, None), (60, None)]
    assert (order.spares_cost, order.due) == (0, np.datetime64("2021-06-01"))
    said = " ".join(notes.assumptions)
    assert 'not used: "status", "due"' in said and 'not used: "spares_cost"' in said


def test_an_order_in_per_cent_and_utc_comes_to_a_share_and_the_sites_clock(given):
    text = "order,turbine,hours,Power left (%),Since (UTC)\na,1,4,60,2021-06-01 22:30"
    (job,) = orders(*given(text))
    assert (job.power_left, job.since) == (0.6, np.datetime64("2021-06-02T00:30"))


def test_man_hours_are_not_taken_for_a_teams_hours(given):
    (job,) = orders(*given("order,turbine,Duration (man-hours),technicians\na,1,12,3"))
    assert job.hours == 4


def test_a_header_that_comes_near_one_that_matters_is_named(given):
    with taking_notes() as notes:
        orders(*given("order,turbine,hours,Final due\na,1,4,2021-06-01"))
    assert "orders.columns.due" in notes.warnings[0]


def test_a_log_in_minutes_counts_hours(given):
    path, inputs = given("# Duration in minutes\ndate,turbines,duration\n2021-05-03,1 4,20")
    log = read_work_log(path, inputs.farm, "a", inputs.conventions, 12, {}, inputs.study.tables.log)
    assert log.hours[0] == pytest.approx([0, 1 / 3, 0, 0, 1 / 3, 0])
