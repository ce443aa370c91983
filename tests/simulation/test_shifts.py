"""Shifts and vessels, worked by hand. The boat is an hour from port, and a transfer is 20 min."""

import numpy as np
import pandas as pd
import pytest
from icalendar import Calendar

import wakeplan
from tests.helpers import steady_weather
from tests.operations_helpers import operate, study_with
from tests.simulation.plans import (
    HISTORY,
    RESET,
    STOPPED,
    boat,
    days,
    fault,
    has_warning,
    plan,
    stays_of,
    trips_of,
    write_people,
)
from wakeplan.simulation import site_years

SHIFTS = {"shifts": {"day": ["08:00", "20:00"], "night": ["20:00", "08:00"]}}


def test_a_night_shift_crosses_midnight_and_keeps_its_date(tmp_path):
    result = plan(
        tmp_path,
        days(2),
        [fault("WO-1", "T0", 15)],
        site=SHIFTS,
        vessels=boat(round_the_clock=True),
    )
    assert stays_of(result) == [("WO-1", "10 09:20-18:40"), ("WO-1", "10 21:20-03:00")]
    assert result.trips[["trip", "shift"]].to_numpy().tolist() == [[0, "day"], [1, "night"]]
    assert result.trips.date.dt.day.tolist() == [10, 10]
    # The day rate of 8,000 is paid once. Fuel is 5 a km, and two people cost 60 an hour each.
    assert result.trips.cost.tolist() == pytest.approx(
        [8000 + 370.4 + 120 * 12, 370.4 + 120 * 25 / 3]
    )
    result.write(tmp_path / "out")
    events = Calendar.from_ical((tmp_path / "out" / "plan.ics").read_bytes()).walk("VEVENT")
    assert len({str(each["uid"]) for each in events if each["status"] == "CONFIRMED"}) == 2


def test_each_shift_has_its_own_people(tmp_path):
    crew = {"roster": write_people(tmp_path, "name,shift", "A,night", "B,", "C,day", "D,day")}
    result = plan(
        tmp_path,
        days(2),
        [fault("WO-1", "T0", 9, since="2003-06-10 19:00")],
        site=SHIFTS,
        crew=crew,
        vessels=boat(shifts=["day", "night"]),
    )
    assert result.visits.people.tolist() == ["A; B"]


@pytest.mark.parametrize(("trips", "second"), [(1, "11"), (2, "10 15:00-18:20")])
def test_a_second_trip_takes_the_window_after_a_squall(tmp_path, trips, second):
    coming = days(2)
    coming.loc[13:14, "wave_height"] = 3
    result = plan(tmp_path, coming, [fault("WO-1", "T0", 3)], vessels=boat(trips_per_shift=trips))
    assert trips_of(result)[0] == "10 08:00-13:00" and trips_of(result)[1].startswith(second)


def test_a_vessel_that_is_out_for_the_morning_sails_after_it(tmp_path):
    vessels = boat(unavailable="2003-06-10 07:00 to 2003-06-10 13:00")
    assert trips_of(plan(tmp_path, days(1), [STOPPED], vessels=vessels)) == ["10 13:00-18:40"]


@pytest.mark.parametrize(("margin", "pick_up"), [(0, "12:40"), (90, "12:10")])
def test_the_last_team_is_aboard_a_margin_before_bad_weather(tmp_path, margin, pick_up):
    coming = days(1)
    coming.loc[14:, "wave_height"] = 3
    result = plan(tmp_path, coming, [fault("WO-1", "T0", 9)], vessels=boat(margin_minutes=margin))
    assert stays_of(result) == [("WO-1", f"10 09:20-{pick_up}")]
    assert f"{result.trips.latest_pick_up[0]:%H:%M}" == pick_up


def test_a_vessel_waits_for_fog_to_lift_where_the_forecast_has_it(tmp_path):
    coming, vessels = days(1, visibility=9000), boat(min_visibility_m=500)
    coming.loc[:10, "visibility"] = 300
    assert trips_of(plan(tmp_path, coming, [STOPPED], vessels=vessels)) == ["10 11:00-16:40"]
    unknown = plan(tmp_path, days(1), [STOPPED], vessels=vessels)
    assert trips_of(unknown) == ["10 08:00-13:40"] and has_warning(unknown, "visibility")


def test_a_vessel_that_stays_out_begins_where_it_ended_until_its_port_call(tmp_path):
    vessels = boat(stays_offshore=True, port_call_days=7, port_call_on="2003-06-05")
    result = plan(tmp_path, days(4), [fault("WO-1", "T0", 25)], vessels=vessels)
    assert [time for _, time in stays_of(result)] == [
        "10 09:20-19:40",
        "11 08:20-19:40",
        "13 09:20-12:40",
    ]
    assert result.trips.starts_at.tolist() == ["", "T0", ""]
    assert result.trips.distance_km.tolist() == pytest.approx([37.04, 0, 2 * 37.04])


def test_a_day_at_the_farm_is_paid_as_a_day_that_it_sails():
    """It goes out on 1 April and has no port calls, so it is paid on the year's last 275 days."""
    keys = {"vessels": boat(stays_offshore=True, fuel_cost_per_km=0), "crew": {"wage_per_hour": 0}}
    (year,) = operate([{"name": "service", "hours": 2}], **keys).years.itertuples()
    assert year.cost + year.standing_cost == pytest.approx(275 * 8000)


def with_faults(monkeypatch, *faults):
    def drawn(workload, days, seed, replication):
        return [workload.job(workload.kinds[0], at, np.datetime64(time)) for at, time in faults]

    monkeypatch.setattr(site_years, "draw_faults", drawn)


@pytest.mark.parametrize(
    ("replan", "stay"), [("daily", "05 09:20-12:20"), ("live", "04 13:00-16:00")]
)
def test_a_live_site_sails_when_a_fault_comes(monkeypatch, replan, stay):
    with_faults(monkeypatch, (0, "2001-06-04T11:40"))
    assert stays_of(operate([RESET], {"replan": replan})) == [("reset", stay)]


def test_a_boat_that_has_turned_back_still_needs_its_time_to_the_farm(monkeypatch):
    """It left T0 at 12:40 and turned at 13:20, so it is back there at 14:00."""
    with_faults(
        monkeypatch, (0, "2001-06-04T03:00"), (0, "2001-06-04T13:20"), (1, "2001-06-04T13:25")
    )
    assert stays_of(operate([RESET], {"replan": "live"}))[1][1].startswith("04 14:2")


def test_a_live_site_turns_its_boat_back_for_a_fault(monkeypatch):
    """It left the turbine for port at 12:40, and is 10 minutes from it when that trips again."""
    with_faults(monkeypatch, (0, "2001-06-04T03:00"), (0, "2001-06-04T12:50"))
    result = operate([RESET], {"replan": "live"})
    assert stays_of(result) == [("reset", "04 09:20-12:20"), ("reset", "04 13:20-16:20")]
    assert result.trips.distance_km.tolist() == pytest.approx([2 * 37.04 * (1 + 10 / 60)])


@pytest.mark.long
@pytest.mark.parametrize(
    ("replan", "stay"), [("daily", "05 09:20-12:20"), ("live", "04 12:20-15:20")]
)
def test_a_live_site_sails_when_the_sea_drops_against_the_forecast(
    monkeypatch, tmp_path, replan, stay
):
    with_faults(monkeypatch, (0, "2001-06-04T03:00"))
    truth, expected = steady_weather().set_index("time"), steady_weather().set_index("time")
    truth.loc["2001-06-04 00:00":"2001-06-04 10:00", "wave_height"] = 1.6
    expected.loc["2001-06-04", "wave_height"] = 1.6
    expected = expected.rename_axis("valid_time").assign(issue_time=expected.index.normalize())
    expected.to_csv(tmp_path / "archive.csv")
    strategy = {
        "replan": replan,
        "forecast_archive": str(tmp_path / "archive.csv"),
        "forecast_error": {},
    }
    assert stays_of(operate([RESET], strategy, truth.reset_index())) == [("reset", stay)]


@pytest.mark.long
def test_a_life_and_a_hindcast_agree_on_a_site_with_shifts_and_people(tmp_path):
    people = write_people(
        tmp_path, "name,skills,shift", "A,HV,day", "B,,day", "C,HV,night", "D,,night"
    )
    work = RESET | {
        "failures_per_year": 20,
        "needs": {"HV": 1},
        "remote_share": 0.3,
        "setup_minutes": 30,
    }
    keys = {
        "site": SHIFTS,
        "crew": {"roster": people},
        "vessels": boat(round_the_clock=True, stays_offshore=True),
    }
    study = study_with(
        [work],
        {"replan": "live"},
        lifetime={"years": 2, "resample": False, "losses": "exact"},
        **keys,
    )
    weather = HISTORY[HISTORY.time >= pd.Timestamp("2001")]
    life, hindcast = (
        wakeplan.lifetime(study, weather=weather),
        wakeplan.hindcast(study, weather=weather),
    )
    assert life.summary.lost_mwh[0] == pytest.approx(hindcast.summary.lost_mwh[0], rel=0.01)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {
                "site": {"shifts": {"a": ["06:00", "18:00"], "b": ["17:00", "05:00"]}},
                "vessels": boat(shifts=["a", "b"]),
            },
            r"vessels.boat.shifts.*overlap",
        ),
        ({"site": SHIFTS, "vessels": boat(shifts="nihgt")}, r'no shift "nihgt".*night'),
        ({"site": SHIFTS, "strategy": {"day": "fixed"}}, r"fixed days.*site.shifts.*day: routed"),
        ({"strategy": {"day": "fixed", "replan": "live"}}, r"replan: live.*day: routed"),
        ({"strategy": {"day": "fixed"}, "crew": {"max_hours": 11}}, r"lasts 12 hours"),
        ({"vessels": boat(port_call_days=14)}, r"stays_offshore"),
    ],
)
def test_shifts_that_cannot_be_worked_are_refused(tmp_path, keys, words):
    with pytest.raises(wakeplan.InputError, match=words):
        plan(tmp_path, days(1), [STOPPED], **keys)
