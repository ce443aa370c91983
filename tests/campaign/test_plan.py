import numpy as np
import pandas as pd
import pytest
from icalendar import Calendar

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study
from tests.reference import HUB_OVER_10M, floris_lost_mw, grid

RECORD = made_weather(end="2005-12-31 23:00")
HISTORY = RECORD[RECORD.time.dt.year != 2003]
STUDY = {
    "farm": SMALL_FARM,
    "campaign": {"season": ["05-01", "06-20"], "hours_per_turbine": 35},
    "strategies": [{"name": "learned", "vessel": "novel", "go": "learned", "set_size": 2}],
}


def forecast(*speeds, start="2003-05-10", **values):
    days = pd.date_range(start, periods=len(speeds))
    return pd.concat(
        steady_weather(day, day + pd.Timedelta(hours=23), wind_speed=speed, **values)
        for day, speed in zip(days, speeds, strict=True)
    )


def plan(folder, coming, log="", **keys):
    (folder / "done.csv").write_text(log or "date,turbines,hours\n")
    return wakeplan.plan(STUDY | keys, coming, done=folder / "done.csv", weather=HISTORY)


@pytest.mark.long
def test_replaying_a_year_with_one_day_forecasts_gives_the_hindcast(tmp_path):
    schedule = wakeplan.hindcast(STUDY, weather=RECORD).schedule.query("year == 2003")
    days = []
    for day in pd.date_range("2003-05-01", schedule.date.max() + pd.Timedelta(days=1)):
        log = schedule[schedule.date < day].to_csv(index=False)
        days.append(plan(tmp_path, RECORD[RECORD.time.dt.normalize() == day], log).plan)
    planned = pd.concat(days).query("decision == 'go'")
    by_day = schedule.groupby("date").agg({"turbines": "first", "lost_mwh": "sum"})
    assert planned.date.tolist() == by_day.index.tolist()
    assert planned.turbines.tolist() == by_day.turbines.tolist()
    assert planned.lost_mwh.tolist() == pytest.approx(by_day.lost_mwh.tolist())


def test_it_waits_today_if_the_forecast_shows_a_better_day(tmp_path):
    last_shift = (
        "date,turbines,hours\n"
        + "2003-05-02,0 1 2 3 4 5,12.5\n" * 2
        + '2003-05-04,"2, 3, 4, 5",10\n'
    )
    assert plan(tmp_path, forecast(2.9), last_shift).plan.decision.tolist() == ["go"]
    days = plan(tmp_path, forecast(2.9, 1.0, 2.9), last_shift).plan
    assert days[["decision", "turbines", "technicians"]].to_numpy().tolist()[:2] == [
        ["wait", "", 0],
        ["go", "0 1", 4],
    ]
    assert days.reason[2] == "The season's work is done."
    assert days.p_finish.iloc[-1] == 1
    # Trips are free under the energy objective. Where they cost, two calm days get only one.
    days = plan(tmp_path, forecast(2.9, 1.0, 1.0), last_shift, objective="cost").plan
    assert days.turbines.tolist() == ["", "0 1", ""]


def test_each_kind_of_waiting_has_its_reason(tmp_path):
    coming = forecast(1, 1, 16, 1, 13, 1, start="2003-04-30")
    coming.loc[coming.time.dt.day == 1, "wave_height"] = 2.5
    campaign = STUDY["campaign"] | {"days_off": ["Saturday"]}
    reasons = plan(tmp_path, coming[:-12], campaign=campaign).plan.reason
    expected = [
        "outside the maintenance season",
        "Waves reach 2.50 m",
        "Wind reaches 16.0",
        "day off",
        "should cost",
        "does not cover",
    ]
    assert [part in reason for part, reason in zip(expected, reasons, strict=True)] == [True] * 6


def test_late_in_the_season_the_chance_of_finishing_is_nil(tmp_path):
    result = plan(tmp_path, forecast(13, start="2003-06-18"))
    assert (result.plan.decision[0], result.run["p_finish"]) == ("go", 0)
    assert "finishing the season at risk" in result.plan.reason[0]


@pytest.mark.long
def test_an_ensemble_sails_by_its_majority_and_reports_the_mean_loss(tmp_path):
    def run_of(member, speed, second_day_waves):
        weather = forecast(speed, speed, wind_direction=200.0).assign(member=member)
        return weather.assign(
            wave_height=weather.wave_height.where(weather.time.dt.day == 10, second_day_waves)
        )

    days = plan(tmp_path, pd.concat([run_of(1, 2.8, 1), run_of(2, 3.0, 3), run_of(3, 3.2, 3)])).plan
    speeds = np.array([2.8, 3.0, 3.2]) * HUB_OVER_10M
    lost_mw = floris_lost_mw(
        *grid(2, 3, 1440), [200] * 3, speeds, map(int, days.turbines[0].split())
    )
    assert days.p_workable.tolist() == pytest.approx([1, 1 / 3])
    assert days.decision.tolist() == ["go", "wait"]
    assert days.lost_mwh[0] == pytest.approx(10 * lost_mw.mean(), rel=1e-6)


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ("date,turbines,hours\n2003-05-02,0 9,10\n", 'line 2: the farm has no turbine "9"'),
        ("date,turbines,hours\n2003-05-02,0,50\n", "line 2: 50 hours"),
        ("date,turbines\n2003-05-02,0\n", 'no column "hours"'),
        ("strategy,date,turbines,hours\na,2003-05-02,0,5\nb,2003-05-02,0,5\n", "--strategy"),
    ],
)
def test_a_faulty_log_is_named(tmp_path, log, message):
    with pytest.raises(wakeplan.InputError, match=message):
        plan(tmp_path, forecast(2), log)


@pytest.mark.long
def test_the_command_writes_a_calendar_and_never_touches_the_log(tmp_path):
    HISTORY.to_csv(tmp_path / "history.csv", index=False)
    forecast(1, 14).to_csv(tmp_path / "week.csv", index=False)
    name = "North;\nEND:VEVENT"
    study = write_study(
        tmp_path,
        name=name,
        weather={"file": "history.csv"},
        site={"timezone": "Europe/Oslo"},
        **STUDY,
    )
    log = tmp_path / "plan.csv"
    log.write_text("date,turbines,hours\n2003-05-02,0,10\n")
    arguments = ["plan", study, "--forecast", tmp_path / "week.csv", "--done", log, "--out"]
    assert "an input of this run" in run(*arguments, tmp_path).stderr
    assert (
        "The chance of finishing the routine work of 2003"
        in run(*arguments, tmp_path / "out").stdout
    )
    assert log.read_text() == "date,turbines,hours\n2003-05-02,0,10\n"
    assert (
        (tmp_path / "out/plan.csv")
        .read_text()
        .startswith("date,decision,turbines,technicians,lost_mwh,reason,")
    )
    event, _ = Calendar.from_ical((tmp_path / "out/plan.ics").read_bytes()).walk("VEVENT")
    assert str(event.decoded("dtstart")) == "2003-05-10 07:00:00+00:00"
    assert event["summary"].startswith(name)
