"""Days at the desk: drafts, issued plans, faults at noon, closing the day, and the exports."""

import io
import shlex
import zipfile

import pandas as pd
import pytest
from icalendar import Calendar

import wakeplan
from tests.desk.days import STOP, TUESDAY, close, edit, job, of_monday
from tests.desk.sites import MONDAY, STUDY, SiteDesk, as_file, forecast_file, write_site
from tests.helpers import run
from tests.open_meteo import refusal
from wakeplan import InputError
from wakeplan.api.desk import forecasts, issued_trips, known_work, orders, pins, plans
from wakeplan.api.desk.close_day import HoursWorked, close_day
from wakeplan.api.desk.issuing import issue_plan
from wakeplan.api.desk.log_import import import_log
from wakeplan.api.desk.plan_document import document_of, plan_from_document
from wakeplan.api.desk.season import season_progress
from wakeplan.api.desk.undo import undo_event
from wakeplan.report.plan_changes import changes_between

pytestmark = pytest.mark.long


def test_a_new_draft_comes_with_each_change_and_each_day_but_not_by_issuing(site):
    assert site.forecast().draft()[0] == 1
    site.issue()
    assert site.at("09:00").draft()[0] == 1
    orders.add_order(site.desk, STOP)
    assert site.draft()[0] == 2
    site.study.write_text(site.study.read_text() + "price: 50\n")
    assert site.draft()[1].study.price == 50
    number, plan = site.at(f"{TUESDAY} 00:01").draft()
    assert (number, plan.run["now"]) == (4, f"{TUESDAY} 00:01")


def test_only_an_issued_plan_is_taken_to_have_happened(site):
    _, draft = site.forecast().draft()
    worked = of_monday(draft.visits).query("turbine == 'T1'")["hours"].sum()
    assert worked > 5
    event = issue_plan(site.desk, 1)
    assert job(
        site.at(f"{TUESDAY} 05:30").draft()[1], "service", "T1"
    ).hours_left_before == pytest.approx(14 - worked)
    undo_event(site.desk, event)
    assert job(site.draft()[1], "service", "T1").hours_left_before == 14


def test_a_fault_at_noon_is_planned_from_where_the_boat_is(site):
    morning = site.forecast().issue()
    orders.report_fault(site.at("11:40").desk, {"turbine": "T3", "work": "reset"})
    _, noon = site.draft()
    assert noon.trips["departs"][0] == morning.trips["departs"][0]
    (repair,) = noon.visits.query("work == 'F-1'").itertuples()
    assert pd.Timestamp(f"{MONDAY} 11:40") < repair.drop_off < pd.Timestamp(f"{MONDAY} 12:40")
    changes = changes_between(morning, noon).first_day.frame.set_index("subject")
    assert changes.loc["F-1 on T3", "before"] == "no visit"
    assert changes.loc["F-1 on T3", "now"].endswith("3\u00a0h")
    assert all(each.frame.empty for each in changes_between(morning, morning))


def test_an_issued_plan_stays_as_it_was(site, monkeypatch):
    site.forecast().issue()
    before = site.client().get("/api/plans/1").json()
    orders.add_order(site.desk, STOP)
    site.study.write_text(site.study.read_text().replace("Test site", "Renamed"))
    site.forecast(wave_height=3).issue()
    monkeypatch.setattr(plans, "_recent", plans.Memo())  # as after a restart
    assert SiteDesk(site.study).client().get("/api/plans/1").json() == before


def test_a_stored_plan_has_the_tables_that_plan_gave(site):
    orders = pd.DataFrame([STOP | {"due": "2027-06-15 12:00"}, STOP | {"turbine": "T4"}])
    forecast = pd.read_csv(io.BytesIO(forecast_file().content))
    made = wakeplan.plan(site.study, forecast, orders=orders)
    stored = plan_from_document(document_of(made))
    assert (stored.seasons, stored.strategy) == (made.seasons, made.strategy)
    for name, table in made.tables.items():
        pd.testing.assert_frame_equal(
            stored.tables[name], table, check_dtype=False, check_exact=True
        )


def test_a_draft_is_not_issued_over_news_that_its_user_has_not_seen(site):
    site.forecast().draft()
    seen = site.last_event()
    pins.add_pin(site.desk, {"pin": "away", "subject": "tech-1"})
    with pytest.raises(InputError, match='There is news: "Tech-1 is away'):
        issue_plan(site.desk, 1, seen)
    assert "Tech-1" not in set(of_monday(site.issue().manifest)["technician"])
    with pytest.raises(InputError, match="does not know where the vessels are"):
        issue_plan(site.desk, 1, site.last_event())


def test_a_day_that_went_as_planned_is_logged_and_closes_its_orders(site):
    orders.add_order(site.desk, STOP)
    visits = of_monday(site.forecast().issue().visits)
    with pytest.raises(InputError, match="can't be closed yet"):
        close(site.at("12:00"))
    event = close(site.at("21:00"))
    assert site.exported("log.csv")["hours"].astype(float).sum() == pytest.approx(
        visits.hours.sum()
    )
    assert site.orders()["WO-1"].value["status"] == "closed"
    assert site.read(known_work.days_to_close, site.desk.now()) == []
    _, tuesday = site.at(f"{TUESDAY} 05:30").draft()
    routine = visits.query("work == 'service'")["hours"].sum()
    assert tuesday.alerts.empty and "WO-1" not in set(tuesday.visits["work"])
    (service,) = site.read(season_progress).kinds
    assert (service.hours, service.hours_done) == (28, pytest.approx(routine))
    undo_event(site.desk, event)
    assert site.orders()["WO-1"].value["status"] == "open" and site.exported("log.csv").empty


def test_corrected_hours_replace_the_plans_and_a_later_correction_reopens_the_order(site):
    orders.add_order(site.desk, STOP)
    site.forecast().issue()
    close(site.at("21:00"), T1=("2,5", False), T2=("0", False))
    close(site, T3=("1", False), unplanned=[HoursWorked("4", False, "t2", "Service")])
    _, tuesday = site.at(f"{TUESDAY} 05:30").draft()
    assert job(tuesday, "service", "T2").hours_left_before == 14 - 4
    assert job(tuesday, "WO-1", "T3").hours_left_before == 3 - 1
    assert tuesday.alerts["subject"].tolist() == ["T3"]


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ({"T3": ("25", True)}, "Give 0 to 24"),
        ({"T3": ("0", True)}, "has 0 hours, but is marked finished"),
        ({"unplanned": [HoursWorked("2", False, "T4", "service")]}, "T4 has no routine work"),
    ],
)
def test_bad_hours_close_nothing(site, more, told):
    orders.add_order(site.desk, STOP)
    site.forecast().issue()
    with pytest.raises(InputError, match=told):
        close(site.at("21:00"), **more)
    assert site.exported("log.csv").empty


def test_a_day_is_not_closed_from_a_page_that_is_out_of_date(site):
    site.forecast().issue()
    seen = site.at("21:00").read(known_work.day_of_work, MONDAY).version
    close(site, T1=("2", False))
    with pytest.raises(InputError, match="has changed since you saw it"):
        close_day(site.desk, MONDAY, seen)


def test_logged_work_comes_off_the_hours_that_were_left(site):
    orders.add_order(site.desk, STOP | {"hours": 5, "remaining_hours": 30})
    site.forecast().issue()
    close(site.at("21:00"), T3=("8", False))
    assert job(site.at(f"{TUESDAY} 05:30").draft()[1], "WO-1", "T3").hours_left_before == 22
    edit(site, "WO-1", remaining_hours=4)
    assert job(site.draft()[1], "WO-1", "T3").hours_left_before == 4


def test_an_order_that_is_opened_again_is_planned_though_the_log_called_it_done(site):
    orders.add_order(site.desk, STOP)
    site.forecast().issue()
    close(site.at("21:00"))
    reopened = {"status": "open", "remaining_hours": 2}
    edit(site, "WO-1", **reopened)
    assert site.draft()[1].visits.query("work == 'WO-1'")["hours"].tolist() == [2]


def test_a_trip_that_did_not_sail_did_no_work_and_leaves_the_calendar(site):
    site.forecast().issue()

    def mondays_event():
        return Calendar.from_ical(site.client().get("/calendar.ics").content).walk("VEVENT")[0]

    sailing = mondays_event()
    issued_trips.call_off_trip(site.at("10:00").desk, 1, (MONDAY, 0, 0))
    assert (sailing["status"], mondays_event()["status"]) == ("CONFIRMED", "CANCELLED")
    assert sailing["uid"] == mondays_event()["uid"]
    assert sailing["sequence"] < mondays_event()["sequence"]
    assert "No trip today" in site.client().get("/vessels/0").text
    again = site.issue()
    assert again.trips["departs"][0] == pd.Timestamp(f"{MONDAY} 10:00")
    assert job(again, "service", "T1").hours_left_before == 14


def test_a_pin_holds_for_its_days_has_a_cost_and_lapses_with_its_order(site):
    orders.add_order(site.desk, STOP)
    pins.add_pin(site.desk, {"pin": "not", "subject": "wo-1", "to": MONDAY})
    _, plan = site.forecast().draft()
    assert job(plan, "WO-1", "T3").planned_on == pd.Timestamp(TUESDAY)
    cost = plan.pin_costs["cost"][0]
    assert cost > 0 and f"{cost:,.1f} MWh" in site.client().get("/pins").text
    edit(site, "WO-1", status="closed")
    assert site.draft()[1].run["pins"] == []


def test_an_earlier_log_is_imported_once(site):
    log = as_file({"date": ["2027-05-03"], "turbines": ["T1 T2"], "hours": [6], "work": "service"})
    import_log(site.desk, log)
    with pytest.raises(InputError, match="has work on 2027-05-03 already"):
        import_log(site.desk, log)
    assert site.forecast().draft()[1].jobs["hours_left_before"].tolist() == [8, 8]


def test_plan_on_the_exported_files_gives_the_desks_plan(tmp_path, history, monkeypatch):
    # The study's keys are for the site's own exports, and fit none of the desk's.
    own_keys = {
        "orders": {"columns": {"order": "WO"}},
        "tables": {"log": {"units": {"hours": "min"}}},
    }
    strategies = [STUDY["strategies"][0] | {"go": "learned"}]
    site = SiteDesk(write_site(tmp_path, history, strategies=strategies, **own_keys))
    orders.add_order(site.desk, STOP | {"order": "=1+1", "hours": 20})
    site.forecast().issue()
    close(site.at("21:00"), T3=("6", False))
    site.at(f"{TUESDAY} 05:30").issue()
    pins.add_pin(site.desk, {"pin": "away", "subject": "Tech-2", "from": "2027-06-16"})
    orders.report_fault(site.at("11:40").desk, {"turbine": "T4", "work": "reset"})
    number, _ = site.draft()
    orders.add_order(site.desk, STOP | {"order": "later"})

    archive = site.client().get(f"/plans/{number}/files.zip").content
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder := tmp_path / "export")
    monkeypatch.chdir(folder)
    _, command = (folder / "command.txt").read_text().splitlines()
    assert run(*shlex.split(command)[1:], "--no-report").exit_code == 0
    tables = sorted((folder / "desk-plan").glob("*.csv"))
    assert {"visits.csv", "earlier_trips.csv", "pin_costs.csv"} <= {each.name for each in tables}
    for table in tables:
        assert table.read_text() == (folder / "results" / table.name).read_text(), table.name


def test_a_plan_that_fails_leaves_the_last_one_with_the_reason(site):
    site.forecast(days=1).draft()
    site.at(f"{TUESDAY} 05:30").work.plan_if_due()
    page = site.client().get("/").text
    assert "No new plan could be made" in page and "Give a newer forecast" in page
    assert 'data-plan="1"' in page and "added 24 hours ago" in page
    assert site.forecast().draft()[0] == 2


def test_a_vessel_that_leaves_the_study_does_not_stop_the_planning(site):
    site.forecast().issue()
    site.study.write_text(site.study.read_text().replace("Tern", "Skua"))
    _, plan = site.draft()
    assert set(plan.trips["vessel"]) == {"Skua"}
    assert "Plan 1, which was issued, has Tern, and" in plan.run["warnings"][0]


def test_a_forecast_that_is_over_or_has_no_waves_is_refused(site):
    with pytest.raises(InputError, match="ends at 2027-06-13 00:00"):
        forecasts.add_forecast(site.desk, [forecast_file("2027-06-10")], "upload")
    wind = as_file(forecast_file().content.decode().replace("wave_height", "x"), "wind.csv")
    with pytest.raises(InputError, match=r"^wind\.csv: no wave height"):
        forecasts.add_forecast(site.desk, [wind], "upload")


def test_the_desk_fetches_only_while_that_is_on_and_falls_back_on_the_last_forecast(
    tmp_path, history, open_meteo
):
    # These keys are for uploads, and must not be applied to what is fetched.
    site = SiteDesk(write_site(tmp_path, history, forecast={"columns": {"wave_height": "Sea"}}))
    fetching = site.work.fetching

    def requests_by(time):
        site.at(time)
        fetching.fetch_if_due()
        return len(open_meteo.requests)

    assert requests_by("05:30") == 0
    fetching.turn(True)
    assert (requests_by("05:30"), requests_by("11:29")) == (2, 2)
    assert site.draft()[1].run["runs"] == 51
    open_meteo.script[2] = refusal(400, "Out of order")
    assert (requests_by("11:30"), requests_by("11:59")) == (3, 3)
    page = site.client().get("/").text
    assert "Out of order" in page and "added 6 hours ago" in page
    assert "Weather data by Open-Meteo.com" in page and 'data-plan="1"' in page
    assert requests_by("12:00") == 5 and fetching.failure is None
    fetching.turn(False)
    assert requests_by("23:00") == 5
