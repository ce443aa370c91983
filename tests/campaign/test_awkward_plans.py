"""A plan on the days that try it: late in the season, behind, and on an untidy forecast."""

import itertools
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from icalendar import Calendar
from pandas.testing import assert_frame_equal

import wakeplan
from tests.campaign.test_plan import HISTORY, STUDY, forecast, plan
from tests.helpers import made_weather, run, steady_weather, write_study

HEADER = "date,turbines,hours\n"


def with_campaign(**keys):
    return {"campaign": STUDY["campaign"] | keys}


def with_strategy(**keys):
    return {"strategies": [STUDY["strategies"][0] | keys]}


def alerts_of(result):
    return list(zip(result.alerts.kind, result.alerts.subject, strict=True))


@pytest.mark.long
def test_the_last_week_of_the_season_is_used_however_windy(tmp_path):
    wakeplan.init(tmp_path)
    names = [f"T{number:02}" for number in range(1, 26)]
    log = [
        f"2011-05-0{day},{' '.join(names if day < 6 else names[5:])},10\n" for day in range(1, 9)
    ]
    (tmp_path / "done.csv").write_text(HEADER + "".join(log))
    week = steady_weather("2011-10-24", "2011-10-31 23:00", wind_speed=9.0, wind_direction=250.0)
    result = wakeplan.plan(tmp_path / "study.yaml", week, done=tmp_path / "done.csv")
    assert result.plan.query("decision == 'go'").turbines.tolist() == [" ".join(names[:5])] * 3
    assert result.plan.shifts_left.iloc[-1] == 0 and 0.99 <= result.run["p_finish"] < 1
    assert result.alerts.empty


@pytest.mark.long
@given(
    day=st.integers(0, 44),
    days_done=st.integers(0, 3),
    speeds=st.lists(st.sampled_from([3, 7, 9, 13]), min_size=1, max_size=4),
    asked=st.sampled_from([0.7, 0.99]),
)
def test_it_never_waits_on_a_workable_day_while_under_the_chance_asked_for(
    tmp_path_factory, day, days_done, speeds, asked
):
    log = HEADER + "".join(f"2003-04-0{at + 1},0 1 2 3 4 5,10\n" for at in range(days_done))
    coming = forecast(*speeds, start=pd.Timestamp("2003-05-03") + pd.Timedelta(days=day))
    result = plan(
        tmp_path_factory.mktemp("plan"), coming, log, **with_strategy(finish_probability=asked)
    )
    assert (result.plan.query("decision == 'wait'").p_finish >= asked).all()
    assert (("behind", "season 2003") in alerts_of(result)) == (result.run["p_finish"] < asked)


def test_a_due_date_that_has_passed_or_cannot_be_met_is_an_alert(tmp_path):
    """Each turbine needs four days. Turbine 3 is done, and turbine 4 has time."""
    due = {0: "05-09", 1: "05-12", 3: "05-05", 4: "06-15"}
    log = HEADER + "2003-05-02,3,12\n2003-05-03,3,12\n2003-05-04,3,11\n2003-05-05,0,10\n"
    result = plan(tmp_path, forecast(2), log, **with_campaign(due_dates=due))
    assert alerts_of(result) == [("overdue", "0"), ("cannot-meet", "1")]
    assert "9 May 2003, and has 25 hours of work left" in result.alerts.message[0]
    assert "3 more working days, with 2 left before the deadline" in result.alerts.message[1]


def test_due_dates_that_can_each_be_met_but_not_together_are_alerts(tmp_path):
    result = plan(
        tmp_path, forecast(2), **with_campaign(due_dates=dict.fromkeys(range(3), "05-14"))
    )
    assert alerts_of(result) == [("cannot-meet", name) for name in "012"]


def test_a_storm_in_the_forecast_brings_due_work_forward_or_raises_an_alert(tmp_path):
    keys = with_campaign(due_dates={0: "05-29"}, turbine_hours={0: 10}, season=["05-01", "10-31"])
    storm = forecast(*[3] * 19, start="2003-05-11", wave_height=4.0)
    assert plan(tmp_path, pd.concat([forecast(12), storm]), **keys).plan.turbines[0] == "0"
    assert alerts_of(plan(tmp_path, storm, **keys)) == [("cannot-meet", "0")]


def test_a_hindcast_names_a_due_date_that_no_weather_would_meet():
    study = (
        STUDY | with_campaign(due_dates={2: "05-03", 4: "05-20"}) | {"strategies": [{"name": "a"}]}
    )
    (warning,) = wakeplan.hindcast(study, weather=steady_weather()).run["warnings"]
    assert "due by 05-03 (service on 2) can't be done in time: a needs 4 working days" in warning


@pytest.mark.parametrize("sets", ["hourly", "sequential"])
@pytest.mark.parametrize(("day_rate", "turbines"), [(50_000, 3), (0, 1)])
def test_a_boat_that_sails_for_a_due_turbine_takes_other_work_if_that_pays(
    tmp_path, sets, day_rate, turbines
):
    """In 7 m/s a turbine-shift loses about 9,000, which pays only if it saves a dear trip."""
    keys = with_campaign(due_dates={0: "05-10"}, hours_per_turbine=10, season=["05-01", "10-31"])
    keys |= with_strategy(set_size=3, sets=sets, objective="cost")
    result = plan(tmp_path, forecast(7), vessels={"novel": {"day_rate": day_rate}}, **keys)
    assert len(result.plan.turbines[0].split()) == turbines
    assert "0" in result.plan.turbines[0]


def test_alerts_come_first_in_the_terminal_and_the_report(tmp_path):
    HISTORY.to_csv(tmp_path / "history.csv", index=False)
    forecast(2).to_csv(tmp_path / "week.csv", index=False)
    keys = STUDY | with_campaign(due_dates={0: "05-09"})
    study = write_study(tmp_path, weather={"file": "history.csv"}, **keys)
    shown = run(
        "plan", study, "--forecast", tmp_path / "week.csv", "--out", tmp_path / "out"
    ).stdout
    caution, alerts, *_ = shown.split("\n\n")
    assert caution.startswith("The forecast has run out")
    assert alerts.startswith("Alert, overdue: service on 0 was due on 9 May 2003")
    assert (tmp_path / "out/alerts.csv").read_text().startswith("kind,subject,message\noverdue,0,")
    page = (tmp_path / "out/report.html").read_text()
    assert page.index("was due on 9 May") < page.index("Sail next")


@pytest.mark.parametrize("first_hour", [7, 8])
def test_a_forecast_that_starts_that_morning_plans_the_day(tmp_path, first_hour):
    assert_frame_equal(
        plan(tmp_path, forecast(2)[first_hour:20]).plan, plan(tmp_path, forecast(2)).plan
    )


@pytest.mark.parametrize("steps", [(1, 6), (3, 6), (1, 3)])
def test_a_forecast_whose_step_widens_is_planned_throughout(tmp_path, steps):
    whole = forecast(2, 2, 2, 2, 2, 2, 2).reset_index(drop=True)
    thinned = pd.concat([whole[: 120 : steps[0]], whole[120 :: steps[1]], whole[-1:]])
    assert_frame_equal(plan(tmp_path, thinned).plan, plan(tmp_path, whole).plan)


def test_a_gap_is_not_taken_for_a_step_and_its_day_is_an_alert(tmp_path):
    coming = forecast(2, 2, 2)
    result = plan(tmp_path, coming[~coming.time.between("2003-05-11 10:00", "2003-05-11 14:00")])
    assert result.plan.decision.tolist() == ["go", "wait", "go"]
    assert alerts_of(result) == [("no-forecast", "2003-05-11")]


def test_a_plan_crosses_into_the_next_season(tmp_path):
    keys = with_campaign(season=["01-01", "12-31"], hours_per_turbine=10)
    log = HEADER + "2006-03-01,0 1 2 3,10\n2007-01-01,0,10\n"
    result = plan(tmp_path, forecast(12, 12, 1, 1, 1, start="2006-12-30"), log, **keys)
    assert result.plan.shifts_left.tolist()[1:] == [0, 5, 3, 1]
    assert result.plan.decision.tolist()[2:] == ["wait", "go", "go"]
    seasons = [(each["season"], each["shifts_left_before"]) for each in result.run["seasons"]]
    assert seasons == [(2006, 2), (2007, 5)]


@pytest.mark.long
@pytest.mark.parametrize("sets", ["optimized", "hourly"])
def test_the_order_of_an_ensembles_members_changes_nothing(tmp_path, sets):
    members = [forecast(3, 3.2, wind_direction=each) for each in (270.0, 0.0, 265.0)]
    members[1] = members[1][:24]
    plans = [
        plan(
            tmp_path,
            pd.concat(each.assign(member=at) for at, each in enumerate(order)),
            **with_strategy(sets=sets),
        ).plan
        for order in itertools.permutations(members)
    ]
    assert plans[0].decision[0] == "go" and len(plans[0]) == 2
    for other in plans[1:]:
        assert_frame_equal(other, plans[0])


@pytest.mark.parametrize(
    ("waves", "models", "named", "p_workable"),
    [
        ("wave_height", [""], None, 1 / 3),
        ("wave_height", [""], "wave_height", 1 / 3),
        ("sea_state", [""], "sea_state", 1 / 3),
        ("wave_height", ["_ecmwf_wam025", "_ncep_gefswave025"], None, 1 / 6),
        ("wave_height", ["_ecmwf_wam025", "_ncep_gefswave025"], "wave_height", 1 / 6),
    ],
)
def test_members_in_columns_are_all_read(tmp_path, waves, models, named, p_workable):
    """Only the first model's control is calm."""
    hourly = {"time": forecast(2).time.dt.strftime("%Y-%m-%dT%H:%M").tolist()}
    for model, member in itertools.product(models, ["", "_member01", "_member02"]):
        height = 1 if (model, member) == (models[0], "") else 3
        for name, value in {"wind_speed_10m": 2, "wind_direction_10m": 270, waves: height}.items():
            hourly[name + member + model] = [value] * 24
    path = tmp_path / "ensemble.json"
    path.write_text(json.dumps({"longitude": 0, "utc_offset_seconds": 0, "hourly": hourly}))
    result = plan(tmp_path, path, forecast={"columns": {"wave_height": named}})
    assert (result.plan.decision[0], result.run["runs"]) == ("wait", 3 * len(models))
    assert result.plan.p_workable[0] == pytest.approx(p_workable)


def test_a_later_plan_cancels_a_trip_under_its_uid(tmp_path):
    def events(folder, coming):
        plan(tmp_path, coming).write(tmp_path / folder, report=False)
        return Calendar.from_ical((tmp_path / folder / "plan.ics").read_bytes()).walk("VEVENT")

    (first,) = events("a", forecast(2))
    (second,) = events("b", forecast(2, wave_height=3.0))
    (third,) = events("b", forecast(2))
    assert first["uid"] == second["uid"] == third["uid"]
    assert [each["status"] for each in (first, second, third)] == [
        "CONFIRMED",
        "CANCELLED",
        "CONFIRMED",
    ]
    assert first["sequence"] < second["sequence"] < third["sequence"] < 2**31
    assert {"DTSTAMP", "DTSTART"} <= set(second)


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("2003-05-02,0 1,10\n" * 3, "0 gets 30 hours on 2003-05-02 (lines 2, 3, 4)"),
        ("2003-05-02,4,3\n" * 2, "4 gets 6 hours on 2003-05-02 (lines 2, 3)"),
        ("2003-05-02,0 1,10\n2003-05-02,1,9\n", "1 gets 19 hours"),
        ("2003-05-02,0 1,4\n2003-05-02,1,6\n2003-05-03,1,6\n", None),
    ],
)
def test_rows_that_look_entered_twice_get_a_warning(tmp_path, rows, doubt):
    told = [
        each
        for each in plan(tmp_path, forecast(2), HEADER + rows).run["warnings"]
        if "twice" in each
    ]
    assert [doubt in each for each in told] == [True] * bool(doubt)


@pytest.mark.parametrize("names", [["A,1", "A,2", "B;1"], ["1", "2", "1_2"], ["=1", "-2", "@3"]])
def test_its_own_schedule_is_a_log_whatever_the_turbines_are_called(tmp_path, names):
    pd.DataFrame({"name": names, "x": [0, 2000, 4000], "y": 0}).to_csv(
        tmp_path / "l.csv", index=False
    )
    farm = {"layout": tmp_path / "l.csv"}
    study = STUDY | {"farm": farm, "strategies": [{"name": "a", "set_size": 2}]}
    wakeplan.hindcast(study, weather=steady_weather("2003", "2003-12-31 23:00")).write(
        tmp_path, report=False
    )
    log = (tmp_path / "schedule.csv").read_text()
    assert plan(tmp_path, forecast(2), log, farm=farm).run["shifts_left_before"] == 0


def test_the_go_rows_of_a_plan_are_a_log(tmp_path):
    first = plan(tmp_path, forecast(1, 14, 1))
    first.write(tmp_path, report=False)
    later = plan(tmp_path, forecast(2, start="2003-05-13"), (tmp_path / "plan.csv").read_text())
    assert first.plan.decision.tolist() == ["go", "wait", "go"]
    assert later.run["shifts_left_before"] == 24 - 4


def test_the_limits_hold_while_the_vessel_is_in_transit(tmp_path):
    """120 km take 3 hours, so the vessel is at sea from 06:00 to 22:00."""
    coming = forecast(1, 1, 1)
    for hour in ("10 06", "11 21", "12 05", "12 22"):
        coming.loc[coming.time == f"2003-05-{hour}:00", "wave_height"] = 4
    near, far = (plan(tmp_path, coming, site={"distance_km": km}) for km in (40, 120))
    assert near.plan.decision.tolist() == ["go"] * 3
    assert far.plan.decision.tolist() == ["wait", "wait", "go"]
    assert "Waves reach 4.00 m" in far.plan.reason[0]
    told = [
        ["from 06:00 to 22:00" in each for each in result.run["warnings"]] for result in (near, far)
    ]
    assert [sum(each) for each in told] == [0, 1]


def test_a_slow_vessel_meets_weather_that_a_fast_one_escapes():
    weather = steady_weather()
    weather.loc[weather.time.dt.hour == 7, "wave_height"] = 4
    study = STUDY | {"vessels": {"slow": {"speed_knots": 11}}}
    study |= {"strategies": [{"name": "a", "vessel": ["slow", "regular"], "set_size": 2}]}
    assert set(wakeplan.hindcast(study, weather=weather).trips.vessel) == {"regular"}
    days = wakeplan.check(study, weather=weather).workable.groupby("vessel").workable_days.sum()
    assert (days["slow"], days["regular"]) == (0, 365.25)


def test_more_technicians_than_seats_get_a_warning_and_an_alert(tmp_path):
    keys = with_strategy(vessel="regular", set_size=5) | {"crew": {"technicians_per_turbine": 4}}
    result = plan(tmp_path, forecast(1), **keys)
    warning = "learned sends 20 technicians on regular, which has 12 seats"
    assert alerts_of(result) == [("over-seats", "regular")]
    for each in (result, wakeplan.check(STUDY | keys, weather=made_weather())):
        assert any(warning in text for text in each.run["warnings"])
    full = plan(tmp_path, forecast(1), **with_strategy(vessel="regular", set_size=20))
    assert full.plan.technicians[0] == 12 and full.alerts.empty
    assert not any("seats" in text for text in full.run["warnings"])
