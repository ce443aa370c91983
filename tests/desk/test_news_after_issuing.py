"""News that comes after a plan was issued: it must cost no hours, and hide no stopped turbine."""

import pandas as pd
import pytest

from tests.desk.days import STOP, TUESDAY, WEDNESDAY, close, edit, job, of_monday
from tests.desk.sites import MONDAY
from wakeplan import InputError
from wakeplan.api.desk import issued_trips, known_work, orders
from wakeplan.api.desk.close_day import HoursWorked
from wakeplan.api.desk.issuing import issue_plan

pytestmark = pytest.mark.long


def issue_repair(site, hours, **cells):
    """Issue Monday's plan for a stopped T3, and give the visits to it."""
    orders.add_order(site.desk, STOP | {"hours": hours, "since": "2027-06-13 22:00"} | cells)
    return site.forecast(days=5).issue().visits.query("work == 'WO-1'").reset_index()


def hours_left(site, name="WO-1"):
    """The order's hours in a new draft, which must also tell that its turbine is stopped."""
    _, plan = site.draft()
    assert ("stopped", "T3") in set(zip(plan.alerts["kind"], plan.alerts["subject"], strict=True))
    return job(plan, name, "T3").hours_left_before


@pytest.mark.parametrize("issues_again", [False, True])
def test_hours_left_that_are_given_after_the_visit_keep_the_order_open(site, issues_again):
    issue_repair(site, 6)
    edit(site.at("21:00"), "WO-1", remaining_hours=5)
    if issues_again:
        site.issue()
    close(site.at(f"{TUESDAY} 05:30"))
    assert hours_left(site) == 5


@pytest.mark.parametrize("monday_hours", [None, 3])
def test_tuesday_does_not_finish_what_monday_fell_short_of(site, monday_hours):
    visits = issue_repair(site, 14)
    site.at(f"{WEDNESDAY} 05:30")
    if monday_hours is None:
        issued_trips.call_off_trip(site.desk, 1, (MONDAY, 0, 0))
    else:
        close(site, T3=(str(monday_hours), False))
    left = pytest.approx(14 - (monday_hours or 0) - visits["hours"][1])
    assert hours_left(site) == left
    close(site, TUESDAY)
    assert hours_left(site) == left


def test_an_order_that_was_put_on_hold_is_not_taken_as_finished(site):
    issue_repair(site, 6)
    edit(site.at("10:00"), "WO-1", status="on-hold")
    close(site.at(f"{TUESDAY} 05:30"))
    assert site.orders()["WO-1"].value["status"] == "on-hold"
    hours_left(site)


def test_the_same_hours_left_can_be_given_again(site):
    visits = issue_repair(site, 30, remaining_hours=12)
    close(site.at(f"{TUESDAY} 05:30"))
    (listed,) = site.client().get("/api/orders").json()
    left = [listed["remaining_hours"], hours_left(site)]
    assert left == pytest.approx([12 - visits["hours"][0]] * 2)
    edit(site, "WO-1", remaining_hours=12)
    assert hours_left(site) == 12


def test_issued_work_comes_off_the_hours_left_whether_or_not_its_day_is_closed(site):
    visits = issue_repair(site, 14)
    edit(site.at("12:00"), "WO-1", remaining_hours=8)
    worked = (visits["pick_up"][0] - pd.Timestamp(f"{MONDAY} 12:00")) / pd.Timedelta(hours=1)
    assert hours_left(site.at(f"{TUESDAY} 05:30")) == pytest.approx(8 - worked)
    close(site)
    assert hours_left(site) == pytest.approx(8 - worked)


def test_hours_left_that_a_visit_uses_up_are_no_overrun(site):
    issue_repair(site, 30, remaining_hours=4)
    _, tuesday = site.at(f"{TUESDAY} 05:30").draft()
    assert "WO-1" not in set(tuesday.visits["work"])


@pytest.mark.parametrize("issues_again", [False, True])
def test_an_order_that_is_renamed_while_its_team_is_out_keeps_its_work(site, issues_again):
    visits = issue_repair(site, 6)
    edit(site.at("11:00"), "WO-1", order="WO-9")
    if issues_again:
        (visit,) = site.issue().visits.query("turbine == 'T3'").itertuples()
        assert (visit.work, visit.drop_off, visit.hours) == ("WO-9", visits["drop_off"][0], 6)
    close(site.at("21:00"))
    assert site.exported("log.csv").query("turbines == 'T3'")["hours"].tolist() == ["6"]
    assert site.orders()["WO-9"].value["status"] == "closed"


def test_a_visit_that_was_over_before_the_turbine_stopped_again_does_not_mend_it(site):
    issue_repair(site, 2)
    edit(site.at("16:00"), "WO-1", since=f"{MONDAY} 15:30")
    later = site.draft()[1].visits.query("work == 'WO-1'")
    assert later["hours"][later["drop_off"] > f"{MONDAY} 16:00"].sum() == 2


def test_correcting_a_day_does_not_close_an_order_that_was_opened_again(site):
    issue_repair(site, 3)
    close(site.at("21:00"))
    edit(site, "WO-1", status="open")
    close(site, T1=("1", False))
    assert site.orders()["WO-1"].value["status"] == "open"


def test_a_day_that_is_closed_while_the_boat_sails_home_raises_no_warning(site):
    issue_repair(site, 3)
    close(site.at(site.read(known_work.day_of_work, MONDAY).over_at))
    assert not any("team is out" in each for each in site.draft()[1].run["warnings"])


def test_work_that_was_not_planned_hides_no_planned_visit(site):
    close(site, unplanned=[HoursWorked("1", False, "T1", "service")])
    visits = of_monday(site.forecast().issue().visits)
    assert len(site.read(known_work.day_of_work, MONDAY).planned) == len(visits)


def test_a_vessel_that_joins_the_fleet_at_noon_leaves_the_other_at_sea(site):
    issue_repair(site, 6)
    departs = site.draft()[1].trips["departs"][0]
    study = site.study.read_text().replace("vessel: Tern", "vessel: [regular, Tern]")
    site.study.write_text(study)
    trips = of_monday(site.at("10:00").draft()[1].trips).set_index("vessel")
    assert (trips.loc["Tern", "berth"], trips.loc["Tern", "departs"]) == (1, departs)


def test_a_draft_that_would_rewrite_the_morning_says_so(site):
    issue_repair(site, 6)
    number, _ = site.at("05:40").forecast(wave_height=3).draft()
    assert "Issuing the draft says that it did not" in site.at("12:00").client().get("/").text
    with pytest.raises(InputError, match="According to the plan in force, Tern leaves at 08:00"):
        issue_plan(site.desk, number)


def test_a_draft_of_an_older_study_is_not_issued(site):
    site.forecast().draft()
    site.study.write_text(site.study.read_text().replace("height: 1.5", "height: 0.25"))
    with pytest.raises(InputError, match="study or one of its files has changed"):
        issue_plan(site.desk, 1, site.last_event())
