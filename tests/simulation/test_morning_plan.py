"""`plan` with work, orders and routed days. conftest.py audits every plan."""

import numpy as np
import pandas as pd
import pytest
from icalendar import Calendar

import wakeplan
from tests.helpers import made_weather, run, steady_weather
from tests.operations_helpers import clock, study_with
from tests.reference import HUB_OVER_10M, floris_lost_mw, grid
from wakeplan import InputError

RECORD = made_weather(end="2005-12-31 23:00")
HISTORY = RECORD[RECORD.time.dt.year != 2003]
WORK = [
    {"name": "service", "hours": 20, "technicians": 3, "max_hub_wind": 14},
    {"name": "inspection", "hours": 4, "due": "05-25"},
    {"name": "reset", "hours": 5, "failures_per_year": 9},
]
SEASON = {"campaign": {"season": ["05-01", "06-15"]}}
FLEET = {"go": "learned", "vessel": ["boat", "novel"]}
EXACT = {"wind_speed_pct": 0, "wave_height_pct": 0, "wind_direction_deg": 0}
STOPPED = {"order": "WO-1", "turbine": "0", "hours": 3, "stopped": "yes"}


def days(count, start="2003-05-10", **values):
    return steady_weather(start, pd.Timestamp(start) + pd.Timedelta(hours=24 * count - 1), **values)


def plan(coming, orders=(), done=(), work=WORK, strategy=None, **keys):
    study = study_with(work, FLEET | (strategy or {}), **SEASON | keys)
    orders = orders if isinstance(orders, pd.DataFrame) else pd.DataFrame(list(orders))
    return wakeplan.plan(
        study, coming, orders=orders, done=pd.DataFrame(list(done)), weather=HISTORY
    )


@pytest.mark.long
@pytest.mark.parametrize(
    "strategy",
    [
        {"forecast_error": EXACT},  # or a plan would weigh the measured errors
        {"day": "fixed", "go": "binary"},
        {"forecast_error": EXACT | {"days_ahead": 4}},
    ],
    ids=["routed", "fixed-first-come", "four-days-ahead"],
)
def test_planning_each_morning_of_a_month_gives_the_hindcasts_visits(strategy):
    strategy = strategy | {"effort": "quick"}  # a hindcast's default, but not a plan's
    study = study_with(WORK, FLEET | strategy, campaign={"season": ["05-01", "05-30"]})
    past = wakeplan.hindcast(study, weather=RECORD)
    visits = past.visits.query("'2003-04-25' <= date <= '2003-05-31'").drop(
        columns=["strategy", "year"]
    )
    faults, planned = past.stops.query("work == 'reset'"), []
    reach = pd.Timedelta(days=strategy.get("forecast_error", {}).get("days_ahead", 1))
    for day in pd.date_range("2003-05-01", "2003-05-31"):
        morning = day + pd.Timedelta("8h")
        down = faults[(faults.start <= morning) & (faults.end > morning)]
        orders = down[["work", "turbine"]].assign(order="reset", hours=5, not_before=down.start)
        coming = RECORD[(RECORD.time >= day) & (RECORD.time < day + reach)]
        result = wakeplan.plan(
            study, coming, orders=orders, done=visits[visits.date < day], weather=RECORD
        )
        planned += [each for each in [result.visits[result.visits.date == day]] if len(each)]
    expected = visits[visits.date >= "2003-05-01"].reset_index(drop=True)
    assert set(expected.work) == {"service", "inspection", "reset"}
    pd.testing.assert_frame_equal(
        pd.concat(planned, ignore_index=True), expected, check_dtype=False
    )


def test_a_stopped_turbine_is_mended_at_the_first_chance_and_its_loss_is_shown():
    coming = days(3, "2005-11-10", wind_speed=8.0)
    coming.loc[coming.time < "2005-11-11", "wave_height"] = 2.5
    past = steady_weather(end="2005-12-31 23:00", wind_speed=8.0)
    orders = pd.DataFrame([STOPPED | {"not_before": "2005-11-08 12:00"}])
    result = wakeplan.plan(study_with(WORK, FLEET, **SEASON), coming, orders=orders, weather=past)
    (visit,), (alert,) = result.visits.itertuples(), result.alerts.itertuples()
    assert (visit.work, f"{visit.date:%d}") == ("WO-1", "11") and visit.pick_up < pd.Timestamp(
        "2005-11-11 12:21"
    )
    mw = floris_lost_mw(*grid(2, 3, 1440), np.array([270.0]), np.array([8 * HUB_OVER_10M]), [0])[0]
    job, hours = result.jobs.iloc[-1], (visit.pick_up - coming.time[0]) / pd.Timedelta("1h")
    assert job.lost_so_far_mwh == pytest.approx(36 * mw, rel=0.02)
    assert job.lost_to_come_mwh == pytest.approx(hours * mw, rel=1e-6) == result.plan.lost_mwh.sum()
    assert (alert.kind, alert.subject) == ("stopped", "0")
    assert f"loses {hours * mw:,.0f} MWh more" in alert.message and "11 November" in alert.message
    assert (
        "limit of boat is 1.5 m" in result.plan.reason[0]
        and "limit of novel is 2 m" in result.plan.reason[0]
    )


@pytest.mark.long
def test_a_turbine_that_waits_for_its_spares_is_down_meanwhile():
    result = plan(days(4, wind_speed=10.0), [STOPPED | {"not_before": "2003-05-12"}])
    (stop,) = result.stops.query("work == 'WO-1'").itertuples()
    assert (str(stop.start), f"{stop.end:%d}") == ("2003-05-10 00:00:00", "12")
    assert "WO-1 on 0 can't start before 2003-05-12" in result.plan.reason[0]
    assert (
        result.stops.query(
            "turbine == '0' and work != 'WO-1' and end < '2003-05-12'"
        ).lost_mwh.sum()
        == 0
    )


@pytest.mark.long
def test_orders_are_served_outside_the_season_and_their_dates_raise_alerts():
    orders = [
        {"order": "late", "turbine": "1", "hours": 2, "due": "2003-01-05"},
        {"order": "long", "turbine": "2", "hours": 50, "due": "2003-01-12"},
        {"order": "crowd", "turbine": "3", "hours": 2, "technicians": 30},
        {"order": "soft", "turbine": "4", "hours": 2, "power_left": 0.6},
    ]
    result = plan(days(2, "2003-01-10"), orders)
    assert set(result.visits.work) == {"late", "long", "soft"}
    found = [(each.kind, each.subject) for each in result.alerts.itertuples()]
    assert found == [("stopped", "4"), ("overdue", "1"), ("cannot-meet", "2"), ("cannot-meet", "3")]
    assert "held to 60% of its power" in result.alerts.message[0]


def test_orders_join_a_plain_campaign_and_a_task_list_serves_as_orders(tmp_path):
    (tmp_path / "tasks.csv").write_text(
        "task,turbine,date,hours,spares_cost,stopped\n=pump,4,2003-05-09,6,0,yes\n"
    )
    study = study_with(None, {"day": "fixed"}, tasks=str(tmp_path / "tasks.csv"))
    unaware = wakeplan.plan(study, days(1, wind_speed=12.0), weather=HISTORY)
    assert any(
        "stopped turbines (4)" in each and "--orders" in each for each in unaware.run["warnings"]
    )
    result = wakeplan.plan(
        study, days(1, wind_speed=12.0), orders=tmp_path / "tasks.csv", weather=HISTORY
    )
    assert result.visits[["work", "turbine", "hours"]].values.tolist() == [["=pump", "4", 6]]
    result.write(tmp_path / "out", report=False)
    assert ",'=pump," in (tmp_path / "out/visits.csv").read_text()
    assert wakeplan.audit(study, tmp_path / "out").empty


def test_an_export_is_read_by_its_named_columns(tmp_path):
    (tmp_path / "export.csv").write_text(
        "Open work orders\n\nWO no.;Location;Est. time (min);Offline;Status;Priority;Due date\n"
        "4711;3;90,0;X;Approved;1;\n4712;2;60;;Closed;2;\n4713;5;120;;Approved;2;13.05.2003\n"
    )
    columns = {
        "order": "WO no.",
        "turbine": "Location",
        "hours": "Est. time (min)",
        "stopped": "Offline",
    }
    study = study_with(WORK, FLEET, orders={"columns": columns})
    result = wakeplan.plan(study, days(1), orders=tmp_path / "export.csv", weather=HISTORY)
    orders = result.jobs[result.jobs.is_order]
    assert orders[["work", "turbine", "hours", "power_left"]].values.tolist() == [
        ["4711", "3", 1.5, 0],
        ["4713", "5", 2, 1],
        ["4712", "2", 1, 1],
    ]
    assert orders.status.iloc[-1] == "closed"
    assert str(orders.due.iloc[1])[:10] == "2003-05-13"
    notes = " ".join(result.run["assumptions"])
    assert (
        'these columns are not used: "Priority"' in notes
        and 'by "Status", and so not planned: 1' in notes
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"order": "a", "turbine": "0"}], 'no column "hours".*orders.columns.hours'),
        ([STOPPED | {"turbine": "9"}], 'row 1: the farm has no turbine "9"'),
        ([STOPPED | {"hours": 0}], "has 0 hours"),
        ([STOPPED | {"technicians": 1.5}], "1.5 technicians"),
        ([STOPPED | {"stopped": "maybe"}], "Write yes or no"),
        ([STOPPED | {"power_left": 0.5}], "but the turbine is stopped"),
        ([STOPPED | {"stopped": "", "power_left": 60}], "0.6 for 60%"),
        ([STOPPED | {"due": "soon"}], "is not a date"),
        ([STOPPED | {"work": "rest"}], 'no work "rest".*reset'),
        ([STOPPED, STOPPED], "row 2.*listed twice"),
        ([{"order": "a", "turbine": "0", "duration (days)": 2}], 'in "days".*Give it in hours'),
    ],
)
def test_a_faulty_order_is_named(rows, message):
    with pytest.raises(InputError, match=message):
        plan(days(1), rows)


@pytest.mark.long
def test_the_log_counts_towards_the_work_that_it_names():
    def row(turbines, hours, work):
        return {"date": "2003-05-02", "turbines": turbines, "hours": hours, "work": work}

    done = [
        row("0 1", 4, "inspection"),
        row("1", 2.5, "Service"),
        row("0", 1, "WO-1"),
        row("2", 3, "servcie"),
        row("3", 3, "WO-0"),
    ]
    result = plan(days(1), [STOPPED], done)
    left = result.jobs.set_index(["work", "turbine"]).hours_left_before
    assert left["inspection"].tolist() == [0, 0, 4, 4, 4, 4] and left["WO-1", "0"] == 2
    assert left["service"].tolist() == [20, 17.5, 20, 20, 20, 20]
    assert any('"servcie"' in each and "service" in each for each in result.run["warnings"])
    assert any('"WO-0"' in each for each in result.run["assumptions"])
    with pytest.raises(InputError, match=r"row 1: 0 has the jobs .* Add a column work"):
        plan(days(1), done=[row("0", 2, "")])


@pytest.mark.long
def test_work_logged_today_leaves_the_rest_of_the_day_and_the_other_vessel():
    done = [
        {
            "date": "2003-05-10",
            "turbines": "0 1",
            "hours": 2,
            "work": "service",
            "vessel": "boat",
            "end": "11:30",
        }
    ]
    result = plan(days(1, wind_speed=1.0), done=done)
    departs = result.trips.set_index("vessel").departs
    assert clock([departs["novel"]]) == ["08:00"] and departs["boat"] >= pd.Timestamp(
        "2003-05-10 12:50"
    )
    assert (result.visits.query("turbine in ['0', '1']").drop_off > "2003-05-10 11:30").all()


def test_in_a_campaign_too_the_other_vessel_stays_free():
    done = [{"date": "2003-05-10", "turbines": "0 1", "hours": 10}]
    result = plan(days(1, wind_speed=1.0), done=done, work=None, strategy={"day": "fixed"})
    assert result.trips.vessel.tolist() == ["novel"] and not {"0", "1"} & set(result.visits.turbine)


@pytest.mark.long
def test_a_late_forecast_plans_what_is_left_of_the_day():
    result = plan(days(2)[11:-14], [STOPPED | {"not_before": "2003-05-10 12:00"}])
    assert result.trips.departs.min() >= pd.Timestamp("2003-05-10 11:00")
    assert result.visits.query("work == 'WO-1'").drop_off.tolist() == [
        pd.Timestamp("2003-05-10 13:20")
    ]
    assert "2003-05-11" in result.alerts.query("kind == 'no-forecast'").subject.tolist()


@pytest.mark.long
def test_the_order_of_rows_and_members_changes_nothing():
    random = np.random.default_rng(0)
    members = [
        made_weather("2003-05-10", "2003-05-13 23:00", seed, waves=0.8).assign(member=seed)
        for seed in range(5)
    ]
    orders = pd.DataFrame(
        [STOPPED | {"order": name, "turbine": at} for name, at in zip("abcd", "3013", strict=True)]
    )
    done = [
        {"date": f"2003-05-0{day}", "turbines": "2 4", "hours": day, "work": "service"}
        for day in (2, 3)
    ]
    first = plan(pd.concat(members), orders, done)
    shuffled = pd.concat(members).assign(member=lambda rows: (3 * rows.member + 2) % 5)
    second = plan(shuffled.sample(frac=1, random_state=random), orders[::-1], done[::-1])
    assert len(first.visits) > 3
    for name, table in first.tables.items():
        pd.testing.assert_frame_equal(table, second.tables[name], check_exact=True)


@pytest.mark.parametrize("day", ["fixed", "routed"])
def test_work_that_must_be_done_is_not_put_off_for_a_calm_a_week_away(day):
    coming = days(7, "2003-06-09", wind_speed=7.0, wave_height=1.0)
    coming.loc[coming.time >= "2003-06-14", "wind_speed"] = 2.0
    work = [{"name": "service", "hours": 16, "turbines": "0"}]
    alone = {"vessel": "boat", "day": day}
    trusting = plan(coming, work=work, strategy=alone | {"forecast_error": EXACT})
    assert trusting.visits.date.dt.day.tolist() == [14, 15] and trusting.run["p_finish"] == 1
    wary = plan(coming, work=work, strategy=alone)
    assert wary.visits.date.dt.day.max() < 14 and wary.jobs.hours_left.tolist() == [0]
    assert (wary.plan.p_workable_with_error < 1).all()
    assert wary.run["p_finish"] >= 0.99 and wary.alerts.empty

    coming.loc[coming.time < "2003-06-14", "wave_height"] = 4.0
    stuck = plan(coming, work=work, strategy=alone)
    assert stuck.jobs.hours_left.tolist() == [0] and 0.2 < stuck.run["p_finish"] < 0.9


@pytest.mark.long
def test_the_calendar_has_an_event_for_each_trip(tmp_path):
    result = plan(days(2, wind_speed=1.0), [STOPPED], site={"timezone": "UTC+2"})
    result.write(tmp_path, report=False)
    events = Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).walk("VEVENT")
    sailing = [each for each in events if each["status"] == "CONFIRMED"]
    assert len({each["uid"] for each in events}) == 4 and len(sailing) == len(result.trips) > 2
    for event, trip in zip(sailing, result.trips.itertuples(), strict=True):
        assert event.decoded("dtstart").replace(tzinfo=None) == trip.departs - pd.Timedelta("2h")
        assert event.decoded("dtend").replace(tzinfo=None) == trip.returns - pd.Timedelta("2h")
        assert trip.vessel in event["summary"]


@pytest.mark.long
def test_the_latest_issue_of_a_forecast_is_used_and_its_age_is_told(tmp_path):
    issues = [
        days(2, wave_height=waves).assign(issue_time=time)
        for time, waves in (("2003-05-09 18:00", 1.0), ("2003-05-09 06:00", 3.0))
    ]
    result = plan(pd.concat(issues), [STOPPED])
    assert (
        result.plan.decision[0] == "go" and result.run["forecast"]["issued"] == "2003-05-09 18:00"
    )
    result.write(tmp_path)
    assert "It was issued at 2003-05-09 18:00" in (tmp_path / "report.html").read_text()


@pytest.mark.long
def test_the_starter_study_mends_its_breakdown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wakeplan.init(".")
    files = "--forecast forecast.csv --orders orders.csv --done log.csv"
    done = run("plan", "operations.yaml", *files.split(), "--no-report")
    run_out, alerts, *_ = done.stdout.split("\n\n")
    assert run_out.startswith("The forecast has run out: it ends at 2011-06-12 23:00")
    assert alerts.startswith("Alert, stopped: T07 is stopped (WO-101) since 4 June 2011")
    assert {"WO-101", "WO-102"} <= set(pd.read_csv("results/visits.csv").work)


@pytest.mark.long
def test_a_task_that_stops_its_turbine_later_is_an_alert_and_changes_nothing_yet():
    later = {"task": "pump", "turbine": "0", "hours": 3, "date": "2003-08-01", "stopped": "yes"}
    with_it, without = (plan(days(2, wind_speed=7.0), rows) for rows in ([later], []))
    for name in ("plan", "visits"):
        pd.testing.assert_frame_equal(with_it.tables[name], without.tables[name])
    assert len(with_it.alerts) == len(without.alerts) + 1
    assert "listed as stopped (pump) from 1 August 2003" in with_it.alerts.message[0]


@pytest.mark.long
def test_an_order_goes_on_into_the_next_season():
    work, campaign = [{"name": "service", "hours": 1}], {"season": ["01-01", "12-31"]}
    result = plan(days(5, "2006-12-30"), [STOPPED | {"hours": 30}], work=work, campaign=campaign)
    (job,), (alert,) = (
        result.jobs.query("is_order").itertuples(),
        result.alerts.query("kind == 'stopped'").itertuples(),
    )
    assert (job.hours_left_before, job.hours_left) == (
        30,
        0,
    ) and "on 2 January 2007" in alert.message
    assert job.lost_to_come_mwh == pytest.approx(
        result.stops.query("work == 'WO-1'").lost_mwh.sum()
    )
