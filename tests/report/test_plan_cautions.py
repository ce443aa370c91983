"""What a plan's page and sheets say so that no one sails on the wrong day or misses an alert."""

import pandas as pd

from tests.simulation.plans import STOPPED, days, plan
from wakeplan.report.day_sheet import sheets_of
from wakeplan.report.plan_cost import cost_in_words
from wakeplan.report.plan_parts import next_sailing_in_words, past_days_in_words

OVERDUE_INSPECTIONS = [{"name": "inspection", "hours": 30, "due": "05-31"}]


def test_a_night_trip_that_leaves_after_midnight_names_the_day_on_which_it_leaves(tmp_path):
    """The sea is too high until midnight at the end of Tuesday 10 June."""
    coming = days(2)
    coming.loc[coming.time < "2003-06-11", "wave_height"] = 3
    result = plan(tmp_path, coming, [STOPPED], site={"shifts": {"night": ["20:00", "06:00"]}})
    (sheet,) = sheets_of(result)
    assert sheet.departs[1] == "00:00 on Wednesday" and sheet.returns[1].endswith(" on Wednesday")
    assert next_sailing_in_words(result, result.plan).startswith(
        "Sail next on Wednesday 11 June at 00:00, in Tuesday's night shift"
    )


def test_a_sheet_has_the_alerts_on_its_own_jobs_and_not_on_others_of_their_turbines(tmp_path):
    overdue = {"turbine": "T0", "hours": 3, "due": "2003-06-01"}
    orders = [overdue | {"order": "held", "status": "on hold"}, overdue | {"order": "visited"}]
    result = plan(tmp_path, days(1), orders)
    (sheet,) = sheets_of(result)
    assert (result.alerts.kind == "overdue").sum() == 2
    assert [each.split()[0] for each in sheet.alerts] == ["visited"]


def test_a_plan_whose_first_days_are_past_says_so_unless_it_was_given_the_time(tmp_path):
    first = pd.Timestamp.now().normalize() - pd.Timedelta(days=3)
    coming = days(7, first)
    assert "begins in the past" in past_days_in_words(plan(tmp_path, coming, [STOPPED]))
    assert not past_days_in_words(plan(tmp_path, coming, [STOPPED], now=f"{first:%Y-%m-%d} 06:00"))
    assert not past_days_in_words(plan(tmp_path, coming[5 * 24 :], [STOPPED]))


def test_the_expected_cost_is_given_without_the_penalty_for_lateness(tmp_path):
    keys = {"work": OVERDUE_INSPECTIONS, "strategy": {"go": "learned"}, "objective": "cost"}
    result = plan(tmp_path, days(1), **keys)
    cost, (text,) = result.run["expected_cost"], cost_in_words(result)
    assert f"expected cost is {cost['total'] - cost['lateness']:,.0f} USD" in text
    assert f"Lateness adds {cost['lateness']:,.0f} USD" in text
