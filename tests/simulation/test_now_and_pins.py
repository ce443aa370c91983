"""Planning again during a day, pins, and the next days' prices, worked by hand."""

import pandas as pd
import pytest

import wakeplan
from tests.helpers import run, write_study
from tests.simulation.plans import (
    HISTORY,
    STOPPED,
    alerts_of,
    boat,
    days,
    fault,
    logged,
    orders_of,
    plan,
    stays_of,
    study_in,
    trips_of,
    write_people,
)

LONG = {"order": "WO-9", "turbine": "T1", "hours": 9}
AT_1140 = fault("WO-1", "T0", 3, since="2003-06-10 11:40")
ONE_TEAM = {"strategy": {"set_size": 1}}
NOW = "2003-06-10 11:45"


def test_nothing_is_planned_before_now(tmp_path):
    assert trips_of(plan(tmp_path, days(2), [STOPPED], now=NOW)) == ["10 11:45-17:25"]
    late = plan(tmp_path, days(2), [STOPPED], now="2003-06-10 21:00")
    assert trips_of(late) == ["11 08:00-13:40"] and len(late.plan) == 1


def test_a_team_in_the_field_is_moved_to_a_new_fault(tmp_path):
    """It is fetched at 11:45, and is 20 + 3 + 20 minutes from the fault. Then it goes back."""
    morning = plan(tmp_path, days(2), [LONG], **ONE_TEAM)
    assert stays_of(morning) == [("WO-9", "10 09:20-18:20")]
    morning.write(tmp_path / "morning")
    noon = plan(
        tmp_path, days(2), [LONG, AT_1140], now=NOW, previous=tmp_path / "morning", **ONE_TEAM
    )
    assert stays_of(noon)[:2] == [("WO-9", "10 09:20-11:45"), ("WO-1", "10 12:28-15:28")]
    assert trips_of(noon)[0].startswith("10 08:00") and noon.trips.trip[0] == 0
    assert noon.visits.hours[noon.visits.work == "WO-9"].sum() == pytest.approx(9)


def test_a_team_that_the_log_has_out_is_moved_too(tmp_path):
    out = {"vessel": "boat", "drop_off": "2003-06-10 09:20", "pick_up": "2003-06-10 17:00"}
    done = [logged("2003-06-10", 2, "WO-9", "T1", status="done", **out)]
    noon = plan(tmp_path, days(2), [LONG, AT_1140], done, now=NOW, **ONE_TEAM)
    assert stays_of(noon) == [("WO-9", "10 09:20-11:45"), ("WO-1", "10 12:28-15:28")]


@pytest.mark.long
def test_teams_are_fetched_at_once_when_the_forecast_turns(tmp_path):
    morning, worse = plan(tmp_path, days(2), [LONG]), days(2)
    worse.loc[12:23, "wave_height"] = 3
    noon = plan(tmp_path, worse, [LONG], now=NOW, previous=morning)
    assert stays_of(noon)[0] == ("WO-9", "10 09:20-11:45") and trips_of(noon)[0] == "10 08:00-13:05"
    assert (
        "before 13:05, and the weather closes in at 12:00"
        in alerts_of(noon, "marginal")["2003-06-10"]
    )


@pytest.mark.long
def test_an_earlier_plans_work_is_done_unless_the_log_says_otherwise(tmp_path):
    orders = [fault("WO-1", "T0", 25)]
    first = plan(tmp_path, days(4), orders)
    second = plan(tmp_path, days(3, "2003-06-11"), orders, now="2003-06-11 06:00", previous=first)
    second.write(tmp_path / "second")
    keys = {"now": "2003-06-12 06:00", "previous": tmp_path / "second"}
    third = plan(tmp_path, days(2, "2003-06-12"), orders, **keys)
    assert orders_of(third).hours_left_before["WO-1"] == pytest.approx(25 - 2 * (9 + 1 / 3))
    corrected = plan(tmp_path, days(2, "2003-06-12"), orders, [logged("2003-06-11", 0)], **keys)
    assert orders_of(corrected).hours_left_before["WO-1"] == pytest.approx(25 - (9 + 1 / 3))


@pytest.mark.parametrize(("remaining", "left"), [(12, 12 - 28 / 3), (5, 5)])
def test_remaining_hours_are_news_only_if_they_have_changed(tmp_path, remaining, left):
    first = plan(tmp_path, days(3), [fault("WO-1", "T0", 30, remaining_hours=12)])
    orders = [fault("WO-1", "T0", 30, remaining_hours=remaining)]
    second = plan(tmp_path, days(2, "2003-06-11"), orders, previous=first)
    assert orders_of(second).hours_left_before["WO-1"] == pytest.approx(left)


def test_new_remaining_hours_reopen_what_the_earlier_plan_finished(tmp_path):
    first, again = plan(tmp_path, days(2), [STOPPED]), [STOPPED | {"remaining_hours": 2}]
    second = plan(tmp_path, days(1, "2003-06-11"), again, previous=first)
    assert stays_of(second) == [("WO-1", "11 09:20-11:20")]


def test_the_log_says_who_was_out_and_for_how_long(tmp_path):
    """C took B's place and was back at 19:50, so the job that needs C waits for the morning."""
    keys = {"crew": {"roster": write_people(tmp_path, "name,skills", "A,", "B,", "C,HV", "D,")}}
    keys |= {"site": {"shifts": {"day": ["08:00", "20:00"], "night": ["20:00", "08:00"]}}}
    keys["vessels"] = boat(round_the_clock=True)
    first = plan(tmp_path, days(2), [STOPPED], **keys)
    done = [logged("2003-06-10", 3, drop_off="09:20", pick_up="18:30", people="A; C")]
    orders = [STOPPED, fault("WO-2", "T1", 1, needs="HV", since="2003-06-10 19:00")]
    second = plan(tmp_path, days(2), orders, done, now="2003-06-10 20:00", previous=first, **keys)
    assert stays_of(second) == [("WO-2", "11 09:20-10:20")]


def test_hours_that_the_log_gives_a_team_that_is_out_are_those_so_far(tmp_path):
    orders = [fault("WO-1", "T0", 6)]
    first = plan(tmp_path, days(1), orders)
    noon = plan(tmp_path, days(1), orders, [logged("2003-06-10", 1)], now=NOW, previous=first)
    assert stays_of(noon) == [("WO-1", "10 09:20-16:45")] and noon.visits.hours[0] == 6


def test_the_loss_so_far_ends_at_now_or_at_the_repair(tmp_path):
    orders = [STOPPED | {"since": "2003-06-10 06:20"}]
    first = plan(tmp_path, days(1), orders)
    an_hour = first.stops.lost_mwh[0] / 6
    for now, so_far in (("11:20", 5), ("13:00", 6)):
        later = plan(tmp_path, days(1), orders, now=f"2003-06-10 {now}", previous=first)
        lost = orders_of(later).loc["WO-1", ["lost_so_far_mwh", "lost_to_come_mwh"]]
        assert lost.tolist() == pytest.approx([so_far * an_hour, (6 - so_far) * an_hour])


def test_a_reset_from_shore_keeps_its_time_in_the_next_plan(tmp_path):
    orders = [STOPPED | {"remote_share": 1, "since": "2003-06-10 06:00"}]
    first = plan(tmp_path, days(1), orders)
    early = plan(tmp_path, days(1), orders, now="2003-06-10 07:00", previous=first)
    assert f"{early.stops.end[0]:%H:%M}" == "08:00"
    assert "T0" in alerts_of(
        plan(tmp_path, days(1), orders, now=NOW, previous=early), "log-disagrees"
    )


def test_a_job_is_worked_on_either_side_of_a_pin(tmp_path):
    result = plan(
        tmp_path,
        days(2),
        [fault("WO-1", "T0", 8)],
        pins="pin,subject,from,to\nnot,T0,12:00,13:00\n",
    )
    assert stays_of(result) == [("WO-1", "10 09:20-12:00"), ("WO-1", "10 13:00-18:20")]


def test_a_pin_that_comes_too_late_for_a_trip_says_so(tmp_path):
    pins, first = "pin,subject\nin-port,boat\n", plan(tmp_path, days(1), [LONG])
    noon = plan(tmp_path, days(1), [LONG], now=NOW, previous=first, pins=pins)
    assert "only from 2003-06-10 13:05" in alerts_of(noon, "pin-not-met")["boat"]


def test_a_night_shift_is_planned_again_after_midnight(tmp_path):
    keys = {"site": {"shifts": {"night": ["20:00", "08:00"]}}} | ONE_TEAM
    evening = plan(tmp_path, days(2), [LONG], **keys)
    orders = [LONG, fault("WO-1", "T0", 3, since="2003-06-11 01:00")]
    night = plan(
        tmp_path, days(2, "2003-06-11"), orders, now="2003-06-11 01:00", previous=evening, **keys
    )
    assert stays_of(night)[:2] == [("WO-9", "10 21:20-01:00"), ("WO-1", "11 01:43-04:43")]
    assert "mended on 11 June" in alerts_of(night, "stopped")["T0"]
    night.write(tmp_path / "out")


def test_a_vessel_that_stays_out_is_where_the_earlier_plan_left_it(tmp_path):
    keys = {"vessels": boat(stays_offshore=True)}
    first = plan(tmp_path, days(1), [LONG], **keys)
    second = plan(tmp_path, days(1, "2003-06-11"), [LONG, STOPPED], previous=first, **keys)
    assert stays_of(second) == [("WO-1", "11 08:23-11:23")]


@pytest.mark.long
@pytest.mark.parametrize(
    ("pin", "stay"),
    [
        ("not,T0,,", "11 09:20-12:20"),
        ("Not,wo-1,2003-06-10,2003-06-11", "12 09:20-12:20"),
        ("not,T0,08:00,13:00", "10 13:00-16:00"),
        ("in port,BOAT,,", "11 09:20-12:20"),
        ("in-port,boat,2003-06-10 07:00,2003-06-10 12:00", "10 13:20-16:20"),
        ("away,A,,", "11 09:20-12:20"),
        ("must,WO-1,2003-06-12,", "12 09:20-12:20"),
        ("in-port,boat,2003-06-09,", "10 09:20-12:20"),
    ],
)
def test_a_pin_moves_a_repair(tmp_path, pin, stay):
    crew = {"roster": write_people(tmp_path, "name", "A", "B")}
    result = plan(tmp_path, days(3), [STOPPED], pins=f"pin,subject,from,to\n{pin}\n", crew=crew)
    assert stays_of(result) == [("WO-1", stay)] and not alerts_of(result, "pin-not-met")


def test_a_must_that_lies_after_the_forecast_keeps_its_job_waiting(tmp_path):
    result = plan(tmp_path, days(2), [LONG], pins="pin,subject,from\nmust,WO-9,2003-06-25\n")
    assert result.visits.empty and "pin" in orders_of(result).reason["WO-9"]


def test_a_must_is_not_met_by_work_before_its_times(tmp_path):
    pins, done = "pin,subject,from\nmust,T1,17:00\n", [logged("2003-06-10", 1, "WO-9", "T1")]
    result = plan(tmp_path, days(1), [LONG], done, pins=pins, now="2003-06-10 12:00")
    assert stays_of(result) == [("WO-9", "10 17:00-18:40")]


def test_people_whom_the_log_has_out_at_night_get_their_rest(tmp_path):
    """They are back at 03:20, and rested 11 hours later."""
    keys = {
        "crew": {"roster": write_people(tmp_path, "name", "A", "B")},
        "vessels": boat(round_the_clock=True),
    }
    keys["site"] = {"shifts": {"day": ["08:00", "20:00"], "night": ["20:00", "08:00"]}}
    out = {"vessel": "boat", "drop_off": "23:00", "pick_up": "02:00", "people": "A; B"}
    done = [logged("2003-06-09", 3, "old", "T3", **out)]
    result = plan(tmp_path, days(1), [STOPPED], done, now="2003-06-10 07:00", **keys)
    assert trips_of(result) == ["10 14:20-20:00"]


def test_a_must_comes_before_a_fault(tmp_path):
    pins = [{"pin": "must", "subject": "T1", "to": "2003-06-10 10:00"}]
    result = plan(tmp_path, days(1), [STOPPED, LONG], pins=pins, **ONE_TEAM)
    assert stays_of(result)[0][0] == "WO-9"


def test_a_pin_that_cannot_be_met_says_why_and_the_rest_is_planned(tmp_path):
    coming, pins = days(3), "pin,subject,from\nmust,T0,2003-06-11\nmust,T5,\n"
    coming.loc[24:47, "wave_height"] = 2
    result = plan(tmp_path, coming, [STOPPED], pins=pins)
    alerts = alerts_of(result, "pin-not-met")
    assert "Waves reach 2.00 m" in alerts["T0"] and "no open work" in alerts["T5"]
    assert stays_of(result) == [("WO-1", "10 09:20-12:20")]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("maybe,T0,,", "no kind of pin.*must"),
        ("not,T9,,", '"T9" is no turbine and no order'),
        ("in-port,ship,,", '"ship" is no vessel'),
        ("away,A,,", "crew.roster"),
        ("not,T0,2003-06-12,2003-06-10", "ends before it begins"),
    ],
)
def test_a_pin_that_cannot_be_read_is_refused_with_its_row(tmp_path, row, words):
    with pytest.raises(wakeplan.InputError, match=f"pins.csv, line 2.*{words}"):
        plan(tmp_path, days(1), [STOPPED], pins=f"pin,subject,from,to\n{row}\n")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"now": "noon"}, "not a date and a time"),
        ({"now": "2003-07-01 08:00"}, "newer forecast"),
        ({"previous": "nowhere"}, "holds no plan"),
        ({"pins": [{"pin": "not", "subject": "T0"}] * 2001}, "limit of 2,000"),
    ],
)
def test_what_a_plan_cannot_use_is_refused(tmp_path, keys, words):
    with pytest.raises(wakeplan.InputError, match=words):
        plan(tmp_path, days(1), [STOPPED], **keys)


def test_the_next_days_prices_hold_in_their_hours_and_the_studys_in_the_rest(tmp_path):
    hours = pd.date_range("2003-06-10", periods=24, freq="h")
    pd.DataFrame({"time": hours, "price": 300}).to_csv(tmp_path / "prices.csv", index=False)
    on_hold = STOPPED | {"status": "on hold"}
    (stop,) = plan(tmp_path, days(2), [on_hold], prices=tmp_path / "prices.csv").stops.itertuples()
    assert stop.lost_revenue == pytest.approx(stop.lost_mwh * (300 + 100) / 2)


@pytest.mark.long
def test_the_command_plans_again_into_the_folder_of_the_earlier_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    HISTORY.to_csv("weather.csv", index=False)
    days(2).to_csv("forecast.csv", index=False)
    pd.DataFrame([LONG]).to_csv("orders.csv", index=False)
    pd.DataFrame([{"pin": "not", "subject": "T1"}]).to_csv("pins.csv", index=False)
    study = write_study(tmp_path, **study_in(tmp_path, weather={"file": "weather.csv"}))
    command = "plan", study, "--forecast", "forecast.csv", "--orders", "orders.csv", "--no-report"
    assert run(*command).exit_code == 0
    assert run(*command, "--now", NOW, "--previous", "results", "--pins", "pins.csv").exit_code == 0
    assert pd.read_csv("results/visits.csv").pick_up[0] == NOW
    assert wakeplan.audit(study, "results").empty
