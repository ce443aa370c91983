"""The cells of orders and logs, as maintenance systems and spreadsheets write them."""

import datetime

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

import wakeplan
from tests.helpers import SMALL_FARM
from wakeplan.api.inputs import Inputs
from wakeplan.names import known_name
from wakeplan.work.order_list import read_orders
from wakeplan.work.statuses import read_statuses
from wakeplan.work.work_log import read_work_log

INPUTS = Inputs(wakeplan.load_study({"farm": SMALL_FARM, "site": {"timezone": "Europe/Oslo"}}))


def jobs_in(source):
    orders = read_orders(source, INPUTS.study.orders, INPUTS.workload, INPUTS.conventions)
    return sorted((each.job for each in orders.unclosed), key=lambda job: job.name)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("cell", "state", "is_known"),
    [
        ("", None, True),
        ("In Progress", "open", True),
        ("CRTD NMAT PRC", "open", True),
        ("REL  PCNF PRT  GMPS", "open", True),
        ("WSCH", "open", True),
        ("REL  MSPT PRC", "on-hold", True),
        ("On-hold", "on-hold", True),
        ("Approved, awaiting parts", "on-hold", True),
        ("CRTD DLFL", "closed", True),
        ("TECO ZSITE", "closed", True),
        ("COMP - Completed", "closed", True),
        ("REL ZSITE", "open", False),
        ("not completed", "open", False),
        ("not TECO", "open", False),
        ("CAN NOT START", "open", False),
        ("half done", "open", False),
        ("Partial complete", "open", False),
        ("pending close", "open", False),
    ],
)
def test_a_status_closes_its_order_only_if_it_surely_says_so(cell, state, is_known):
    (status,) = read_statuses([cell], {})
    assert (status.state, status.is_known) == (state, is_known)


def test_a_sites_own_status_overrules_the_built_in_one_also_among_others():
    own = {"wappr": "on-hold", "ZFIN": "closed"}
    assert [each.state for each in read_statuses(["WAPPR", "REL ZFIN"], own)] == list(own.values())


@pytest.mark.parametrize(
    ("cell", "hours"),
    [("7:30", 7.5), ("07:30:00", 7.5), ("30:15", 30.25), ("7h30", 7.5), ("90 min", 1.5), ("2h", 2)],
)
def test_hours_may_be_written_as_a_clock_or_with_their_unit(saved, cell, hours):
    assert jobs_in(saved(f"order,turbine,hours\na,1,{cell}\nb,2,4"))[0].hours == hours


def test_a_spreadsheets_times_of_day_durations_and_last_date_are_read(tmp_path):
    cells = {"hours": [datetime.time(7, 30), datetime.timedelta(hours=30)]}
    cells |= {"due": [datetime.datetime(9999, 12, 31), datetime.datetime(2021, 6, 1)]}
    rows = pd.DataFrame({"order": ["a", "b"], "turbine": 1} | cells, dtype=object)
    book = Workbook()
    for row in [list(rows), *rows.values.tolist()]:
        book.active.append(row)
    book.save(tmp_path / "orders.xlsx")
    for source in (rows, tmp_path / "orders.xlsx"):
        found = [(job.hours, str(job.due)) for job in jobs_in(source)]
        assert found == [(7.5, "None"), (30, "2021-06-01")]


def test_a_clock_in_a_column_of_minutes_is_refused(saved):
    with pytest.raises(wakeplan.InputError, match=r'"7:30".*not a number'):
        jobs_in(saved("order,turbine,Duration (min)\na,1,7:30"))


@pytest.mark.parametrize("header", ["power_left", "Power left (%)"])
def test_a_share_may_be_written_in_per_cent(saved, header):
    assert jobs_in(saved(f"order,turbine,hours,{header}\na,1,4,60%"))[0].power_left == 0.6


@pytest.mark.parametrize(
    "cell", ["9999-12-31", "31.12.9999", "12/31/9999 23:59", "00.00.0000", "0000-00-00", "00000000"]
)
def test_a_systems_word_for_no_date_is_none(saved, cell):
    jobs = jobs_in(saved(f"order,turbine,hours,due\na,1,4,{cell}\nb,1,4,14.06.2024"))
    assert [job.due for job in jobs] == [None, np.datetime64("2024-06-14")]


def test_a_due_date_is_the_end_of_the_sites_day_even_among_times_in_another_zone(saved):
    jobs = jobs_in(saved("order,turbine,hours,Due (UTC)\na,1,4,2021-06-01\nb,1,4,2021-06-01 10:15"))
    assert [str(job.due_time) for job in jobs] == ["2021-06-02T00:00", "2021-06-01T12:15"]


def test_only_a_midnight_as_it_is_written_stands_for_a_whole_day(saved):
    cells = ["2021-06-01T00:00Z", "2021-06-01T22:00Z", "2021-06-01T09:59:59.9999Z"]
    rows = [f"{name},1,4,{cell}" for name, cell in zip("abc", cells, strict=True)]
    jobs = jobs_in(saved("\n".join(["order,turbine,hours,due", *rows])))
    assert [str(job.due_time)[5:] for job in jobs] == ["06-02T00:00", "06-02T00:00", "06-01T12:00"]


@pytest.mark.parametrize(
    "text",
    [
        "Order;Turbine;Duration;Un.\na;1;90;MIN\nb;2;3;H",
        "Order;Turbine;Effort;Un.;Duration;Un.\na;1;3;H;90;MIN\nb;2;360;MIN;3;STD",
        "Unit;Order;Turbine;Duration (min)\nNorth 1;a;1;90\nNorth 2;b;2;180",
    ],
)
def test_a_column_of_units_gives_each_row_its_own(saved, text):
    assert [job.hours for job in jobs_in(saved(text))] == [1.5, 3]


def test_a_row_in_days_is_refused_since_a_working_day_has_no_one_length(saved):
    with pytest.raises(wakeplan.InputError, match=r'line 3: the unit "DAY".*in hours'):
        jobs_in(saved("order,turbine,duration,unit\na,1,4,H\nb,1,2,DAY"))


def test_a_log_takes_a_column_of_units_too(saved):
    path = saved("date;turbine;hours;Un.\n28.05.2024;3;4;H\n29.05.2024;4;9;MIN")
    log = read_work_log(path, INPUTS.farm, "a", INPUTS.conventions, 12, {}, INPUTS.study.tables.log)
    assert log.hours.sum(axis=1) == pytest.approx([4, 0.15])


def test_letter_case_tells_names_apart_only_where_nothing_else_does():
    names = ["Ab", "aB", "Cd"]
    assert [known_name(each, names) for each in ("aB", "ab", "CD")] == ["aB", None, "Cd"]


def test_a_turbines_number_may_be_written_as_a_decimal(saved):
    (job,) = jobs_in(saved("order,turbine,hours\nA,2.0,3.0\n"))
    assert job.turbine == 2
