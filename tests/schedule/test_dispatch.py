import numpy as np
import pandas as pd
import pytest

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


def test_a_stopped_turbine_loses_what_the_wake_model_says_until_its_work_ends(tmp_path):
    weather = steady_weather(peak_period=8.0)
    weather.loc[weather.time.dt.day.isin([1, 3]), "wave_height"] = 3
    result = dispatch(tmp_path, "a,0,2001-03-01,8,0,yes\n", weather, price=50)
    lost_mw = floris_lost_mw(*grid(2, 3, 1440), [270], np.array([5 * HUB_OVER_10M]), [0])[0]
    assert result.summary.lost_mwh[0] == pytest.approx((24 + 17) * lost_mw, rel=1e-6)
    # Had the 2nd failed, the next workable day would have been the 4th.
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
        ("a,0,2001-03-01,0,5", {}, "has hours 0"),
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


def test_the_built_in_example_shows_the_papers_pattern():
    fixed, sized = wakeplan.dispatch().summary.itertuples()
    assert fixed.tasks_done == sized.tasks_done == 253
    assert sized.success_rate > fixed.success_rate and sized.mean_delay_days > fixed.mean_delay_days
    assert sized.co2_failed_t < fixed.co2_failed_t and sized.expected_cost < fixed.expected_cost
