import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

import wakeplan
from tests.helpers import SMALL_FARM, run, steady_weather, write_study
from tests.reference import HUB_OVER_10M, floris_lost_mw, grid

#: Wave height, wind speed and peak period from 08:00: Tables 5.1 to 5.3 of Kontos 2025.
WORKED_DAYS = {
    "2001-05-30": (
        "1.61 1.61 1.60 1.62 1.67 1.71 1.78 1.88 1.96 2.02",
        "9.14 9.14 9.14 9.63 9.63 9.63 10.69 10.69 10.69 11.09",
        "9.35 9.35 9.35 9.26 5.81 5.88 5.97 6.00 6.21 6.33",
    ),
    "2001-06-01": (
        "1.66 1.56 1.48 1.39 1.30 1.24 1.19 1.17 1.18 1.19",
        "8.00 8.00 8.00 6.63 6.63 6.63 6.22 6.22 6.22 5.96",
        "9.62 9.62 9.71 9.71 9.71 9.71 9.71 9.71 9.71 9.71",
    ),
    "2001-06-05": (
        "0.93 0.94 0.94 0.94 0.94 0.94 0.94 0.94 0.94",
        "1.16 1.16 1.16 2.30 2.30 2.30 4.02 4.02 4.02",
        "8.55 8.48 10.21 10.21 10.21 10.21 10.10 10.10 10.00",
    ),
}
HEADER = "task,turbine,date,hours,spares_cost,stopped\n"


def dispatch(folder, tasks, weather, **keys):
    (folder / "tasks.csv").write_text(HEADER + tasks)
    return wakeplan.dispatch(
        {"farm": SMALL_FARM, "tasks": folder / "tasks.csv"} | keys, weather=weather
    )


def test_the_command_gives_the_three_worked_days_of_kontos(tmp_path):
    lines = [
        f"{day} {8 + hour:02}:00,{','.join(values)}"
        for day, columns in WORKED_DAYS.items()
        for hour, values in enumerate(zip(*map(str.split, columns), strict=True))
    ]
    (tmp_path / "weather.csv").write_text(
        "time,wave_height,wind_speed,peak_period\n" + "\n".join(lines)
    )
    (tmp_path / "tasks.csv").write_text(HEADER + "T1,1,2001-05-30,8,5950\nT4,3,2001-06-05,7,2350\n")
    study = write_study(tmp_path, weather={"file": "weather.csv"}, tasks="tasks.csv")
    assert run("dispatch", study, "--out", tmp_path / "out").exit_code == 0

    decisions = pd.read_csv(tmp_path / "out/decisions.csv").set_index(["policy", "date"])
    columns = ["technicians", "p_transfer", "p_seasick", "p_success", "cost_loss_ratio", "cost"]
    cancelled, third, two = (decisions.loc["cost-loss", day] for day in WORKED_DAYS)
    assert [cancelled.decision, third.decision, two.decision] == ["wait", "go", "go"]
    assert cancelled[columns[:3]].tolist() == pytest.approx([0, 0.3, 0.211])
    assert cancelled.p_success <= 0.3
    assert third[columns].tolist() == pytest.approx([3, 0.8, 0.216, 0.704, 0.613, 16_150], abs=5e-4)
    assert two[columns].tolist() == pytest.approx([2, 1, 0.1232, 0.7688, 0.555, 11_830], abs=5e-4)
    assert decisions.loc["fixed", "2001-05-30"][["decision", "technicians", "cost"]].tolist() == [
        "go",
        2,
        15_550,
    ]
    assert decisions.reason.str.endswith(".").all()


def test_the_summary_adds_up_one_task_a_day(tmp_path):
    result = dispatch(
        tmp_path, "a,0,2001-03-01,8,1000\nb,1,2001-03-01,8,1000\n", steady_weather(peak_period=8.0)
    )
    fixed, p = result.summary.iloc[0], 0.86**2
    assert (fixed.tasks_done, fixed.mean_delay_days, fixed.cost) == (2, 0.5, 2 * 10_600)
    assert (fixed.success_rate, fixed.attempts) == pytest.approx((p, 2 + 2 * (1 - p)))
    assert fixed.expected_cost == pytest.approx(2 * (10_600 + (1 - p) * 9600))
    assert fixed.co2_failed_t == pytest.approx(2 * (1 - p) * 2 * 290 * 0.89 * 0.00321)
    by_weather = (
        result.sensitivity.query("policy == 'fixed'").set_index("weather_change_pct").success_rate
    )
    assert by_weather.to_dict() == pytest.approx(
        {-20: (1 - 0.092) ** 2, 0: p, 20: (1 - 0.164) ** 2}
    )


@pytest.mark.long
def test_a_stopped_turbine_loses_what_the_wake_model_says_until_its_work_ends(tmp_path):
    weather = steady_weather(peak_period=8.0)
    weather.loc[weather.time.dt.day.isin([1, 3]), "wave_height"] = 3
    result = dispatch(tmp_path, "a,0,2001-03-01,8,0,yes\n", weather, price=50)
    lost_mw = floris_lost_mw(*grid(2, 3, 1440), [270], np.array([5 * HUB_OVER_10M]), [0])[0]
    # If the 2nd fails, the next workable day is the 4th.
    assert result.summary.lost_mwh[0] == pytest.approx(
        (24 + 17 + (1 - 0.86**2) * 48) * lost_mw, rel=1e-6
    )
    assert result.summary.lost_revenue[0] == pytest.approx(50 * result.summary.lost_mwh[0])
    assert result.decisions.loss_if_failed[1] == pytest.approx(2 * 9600 + 48 * lost_mw * 50)


def test_a_task_that_finds_no_day_is_reported(tmp_path):
    result = dispatch(
        tmp_path, "a,0,2001-12-30,8,0\n", steady_weather(wave_height=3.0, peak_period=8.0)
    )
    assert result.summary.tasks_done.tolist() == [0, 0]
    assert "1 task found no day" in result.run["warnings"][0]


@pytest.mark.parametrize(
    ("task", "keys", "message"),
    [
        ("a,77,2001-03-01,8,0", {}, 'line 2: the farm has no turbine "77"'),
        ("a,0,2005-03-01,8,0", {}, '"a" is dated 2005-03-01, outside the weather record'),
        ("a,0,2001-03-01,8,-5", {}, "negative spares_cost, -5"),
        ("a,0,2001-03-01,0,5", {}, "has 0 hours"),
        ("a,0,2001-03-01,25,5", {}, "up to 24; split longer work"),
        ("a,0,03/04/2001,8,5", {}, "day-first or month-first"),
        ("a,0,2001-03-01,8,5,perhaps", {}, "Write yes or no"),
        ("a,0,2001-03-01,8,5\na,1,2001-03-01,8,5", {}, 'line 3: a second task is called "a"'),
        ("a,0,2001-03-01,8,0", {"vessels": {"ctv": {"day_rate": -1}}}, r"vessels\.ctv\.day_rate"),
        (
            "a,0,2001-03-01,8,0",
            {"crew": {"seasickness": {0: 0, 1: 14}}},
            r"crew\.seasickness: 14 at 1 is no probability",
        ),
        (
            "a,0,2001-03-01,8,0",
            {"crew": {"transfer": {"wind_speed": [[0, 1], [9, 0.5], [8, 0]]}}},
            "8 comes after 9",
        ),
    ],
)
def test_bad_input_is_named(tmp_path, task, keys, message):
    with pytest.raises(wakeplan.InputError, match=message):
        dispatch(tmp_path, task, steady_weather(), **keys)


@pytest.mark.long
def test_the_built_in_example_shows_the_papers_pattern():
    fixed, sized = wakeplan.dispatch().summary.itertuples()
    assert fixed.tasks_done == sized.tasks_done == 253
    assert sized.success_rate > fixed.success_rate and sized.mean_delay_days > fixed.mean_delay_days
    assert sized.co2_failed_t < fixed.co2_failed_t and sized.expected_cost < fixed.expected_cost


def lost_mw_at_5(*turbines):
    return floris_lost_mw(*grid(2, 3, 1440), [270], np.array([5 * HUB_OVER_10M]), turbines)[0]


def trips(result, policy="fixed"):
    rows = result.decisions.query("policy == @policy and decision == 'go'")
    return list(zip(rows.task, rows.date.dt.strftime("%m-%d"), strict=True))


@pytest.mark.long
def test_tasks_that_can_never_be_done_hide_no_other(tmp_path):
    weather = steady_weather(peak_period=8.0)
    weather.loc[weather.time.dt.hour == 23, "wave_height"] = 3
    too_long = "".join(f"long{at},1,2001-03-01,20,0,no\n" for at in range(30))
    result = dispatch(tmp_path, too_long + "down,0,2001-03-02,4,0,yes\n", weather)
    assert trips(result) == trips(result, "cost-loss") == [("down", "03-02")]
    assert result.summary.lost_mwh[0] == pytest.approx((13 + (1 - 0.86**2) * 24) * lost_mw_at_5(0))


def test_tasks_that_the_cost_loss_rule_refuses_hide_no_other(tmp_path):
    """Transfer is 0.75 at best. Spares of a million ask for 0.99, and none for 0.5."""
    weather = steady_weather(wave_height=1.7, peak_period=8.0)
    dear = "".join(f"dear{at},1,2001-12-01,8,{1_000_000 - at},no\n" for at in range(30))
    result = dispatch(tmp_path, dear + "cheap,0,2001-12-02,8,0,no\n", weather)
    assert trips(result, "cost-loss") == [("cheap", "12-02")]


@pytest.mark.parametrize(("hours", "second"), [(8, "03-02"), (22, "03-02"), (22.5, "03-03")])
def test_the_vessel_is_back_before_it_sails_again(tmp_path, hours, second):
    tasks = f"a,0,2001-03-01,{hours},0\nb,1,2001-03-01,2,0\n"
    assert trips(dispatch(tmp_path, tasks, steady_weather())) == [("a", "03-01"), ("b", second)]


@pytest.mark.long
def test_neither_a_trip_nor_its_repeat_sails_on_a_closed_day(tmp_path):
    campaign = {"days_off": ["Sunday"], "blackout": ["03-01 to 03-02", "03-05"]}
    tasks = "a,0,2001-03-01,8,0,yes\nb,1,2001-03-01,8,0,no\n"
    result = dispatch(tmp_path, tasks, steady_weather(peak_period=8.0), campaign=campaign)
    assert trips(result) == [("a", "03-03"), ("b", "03-06")]
    assert result.summary.mean_delay_days[0] == (2 + 5) / 2
    assert result.summary.lost_mwh[0] == pytest.approx(
        (48 + 17 + (1 - 0.86**2) * 72) * lost_mw_at_5(0)
    )


@pytest.mark.long
def test_two_stopped_turbines_share_their_wakes_in_every_outcome(tmp_path):
    """The 2nd has time for the short task alone, so both repeats may be waiting for the 3rd."""
    weather = steady_weather(peak_period=8.0)
    weather.loc[weather.time == "2001-03-02 16:00", "wave_height"] = 3
    result = dispatch(tmp_path, "a,0,2001-03-01,8,0,yes\nb,2,2001-03-01,2,0,yes\n", weather)
    q, a, b, both = 1 - 0.86**2, lost_mw_at_5(0), lost_mw_at_5(2), lost_mw_at_5(0, 2)
    expected = (
        17 * both
        + 18 * (q * both + (1 - q) * b)
        + 24 * (q * q * both + q * (1 - q) * (a + b))
        + 6 * q * a
    )
    assert result.summary.lost_mwh[0] == pytest.approx(expected, rel=1e-6)


@pytest.mark.long
def test_a_turbine_that_is_never_mended_stands_still_to_the_records_end(tmp_path):
    result = dispatch(tmp_path, "a,0,2001-12-30,8,0,yes\n", steady_weather(wave_height=3.0))
    assert result.summary.lost_mwh[0] == pytest.approx(48 * lost_mw_at_5(0), rel=1e-6)


def test_a_larger_crew_is_counted_and_paid(tmp_path):
    """At 1.7 m two succeed by 0.75 x 0.78^2 = 0.46, under the ratio of a half; three by 0.66."""
    result = dispatch(
        tmp_path, "a,0,2001-03-01,8,0\n", steady_weather(wave_height=1.7, peak_period=8.0)
    )
    fixed, sized = result.summary.itertuples()
    p = 0.75 * (0.78**3 + 3 * 0.78**2 * 0.22)
    assert (fixed.tasks, fixed.mean_technicians, fixed.larger_crew_share) == (1, 2, 0)
    assert (sized.mean_technicians, sized.larger_crew_share, sized.cost) == (3, 1, 8400 + 3 * 600)
    assert sized.co2_t == pytest.approx((2 - p) * 2 * 290 * 0.89 * 0.00321)
    assert (sized.lost_mwh, sized.lost_revenue) == (0, 0)


@pytest.mark.parametrize("date", ["2000-12-31", "2002-01-01"])
def test_a_task_just_outside_the_record_is_refused(tmp_path, date):
    with pytest.raises(wakeplan.InputError, match=r"record \(2001-01-01 to 2001-12-31\)"):
        dispatch(tmp_path, f"a,0,{date},8,0\n", steady_weather())


def test_a_wait_says_whether_the_vessel_is_away_or_the_day_is_closed(tmp_path):
    tasks = "a,0,2001-03-01,23,0\nb,1,2001-03-01,2,0\nc,1,2001-03-01,2,0\n"
    rows = dispatch(tmp_path, tasks, steady_weather(), campaign={"blackout": "03-04"}).decisions
    waits = rows.query("policy == 'fixed' and decision == 'wait' and task == 'c'").reason
    assert waits.tolist() == ["The vessel is still at sea.", "It is a day off or a blackout date."]


def test_a_stopped_turbine_far_down_the_queue_is_worth_a_trip_that_others_are_not(tmp_path):
    """Its spares are the dearest, but a day's wait costs a hundred times as much."""
    weather = steady_weather(wave_height=1.7, peak_period=8.0)
    dear = "".join(f"dear{at},1,2001-12-01,8,{100_000 + at},no\n" for at in range(30))
    result = dispatch(tmp_path, dear + "down,0,2001-12-02,8,200000,yes\n", weather, price=1e6)
    assert trips(result, "cost-loss") == [("down", "12-02")]
    assert "Under cost-loss, 30 tasks found no day" in " ".join(result.run["warnings"])


@pytest.mark.long
def test_a_stop_through_a_gap_or_with_no_day_for_its_repeat_is_counted_as_far_as_known(tmp_path):
    weather = steady_weather(peak_period=8.0)
    weather.loc[weather.time > "2001-12-30", "wave_height"] = 3
    task = "a,0,2001-12-29,8,0,yes\n"
    whole = dispatch(tmp_path, task, weather)
    gapped = dispatch(
        tmp_path, task, weather[~weather.time.between("2001-12-29", "2001-12-29 04:00")]
    )
    assert whole.summary.lost_mwh[0] == pytest.approx((17 + (1 - 0.86**2) * 55) * lost_mw_at_5(0))
    assert gapped.summary.lost_mwh[0] == pytest.approx(
        whole.summary.lost_mwh[0] - 5 * lost_mw_at_5(0)
    )
    assert ["understated" in " ".join(each.run["warnings"]) for each in (whole, gapped)] == [
        False,
        True,
    ]


@pytest.mark.long
@pytest.mark.parametrize(("hours", "days"), [(22, 1), (23, 2)])
def test_a_repeat_waits_for_the_vessel_to_be_back(tmp_path, hours, days):
    result = dispatch(tmp_path, f"a,0,2001-03-01,{hours},0,yes\n", steady_weather(peak_period=8.0))
    expected_h = 9 + hours + (1 - 0.86**2) * 24 * days
    assert result.summary.lost_mwh[0] == pytest.approx(expected_h * lost_mw_at_5(0))


def test_a_reason_gives_the_chances_of_the_crew_sent_or_of_the_nearest_to_passing(tmp_path):
    """Three succeed by 0.657 and two by 0.456."""
    weather = steady_weather(wave_height=1.7, peak_period=8.0)
    rows = dispatch(tmp_path, "a,0,2001-12-31,8,90000\nb,0,2001-12-31,8,0\n", weather).decisions
    fixed, refused, sent = rows.itertuples()
    assert "the fixed crew of 2 sails, with a chance of success of 46%" in fixed.reason
    assert sent.reason.endswith(
        "chance of success of 66%, above the cost-loss ratio of 50%; 2 would have 46%."
    )
    crews = np.arange(2, 13)
    p_success, trip = 0.75 * binom.sf(1, crews, 0.78), 8400 + 600 * crews
    nearest = (p_success - (trip + 90_000) / (2 * trip + 90_000)).argmax()
    assert refused.reason.startswith("No crew of up to 12 passes")
    assert (refused.p_success, refused.cost) == pytest.approx(
        (p_success[nearest], trip[nearest] + 90_000)
    )


def test_the_cost_loss_rule_with_a_fixed_crew_waits_where_a_third_technician_would_sail(tmp_path):
    """In the first three days two have 0.8 x 0.79^2 = 50%, and three 71%; then the sea is calm."""
    weather = steady_weather(wave_height=0.5)
    weather.loc[weather.time < "2001-01-04", ["wave_height", "wind_speed"]] = 1.59, 9
    gains = dispatch(tmp_path, "a,0,2001-01-01,4,5000,no", weather).gains
    assert gains.policy.tolist() == ["fixed", "cost-loss, fixed crew", "cost-loss"]
    assert gains.extra_delay_days.tolist() == [0, 3, 0]
    assert gains.mean_technicians.tolist() == [2, 2, 3]
