import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, steady_weather
from tests.reference import HUB_OVER_10M, floris_lost_mw, floris_power_mw, grid
from wakeplan.site.weather.representative import representative_direction, representative_speed


def hindcast(weather, campaign=None, farm=SMALL_FARM, **strategy):
    study = {"farm": farm, "campaign": campaign, "strategies": [{"name": "a"} | strategy]}
    return wakeplan.hindcast(study, weather=weather)


def hours_by_turbine(schedule):
    length = pd.to_timedelta(schedule.end + ":00") - pd.to_timedelta(schedule.start + ":00")
    rows = schedule.assign(
        hours=length / pd.Timedelta(hours=1) % 24, turbine=schedule.turbines.str.split()
    )
    return rows.explode("turbine").groupby("turbine").hours.sum()


@pytest.mark.long
@given(
    seed=st.integers(0, 1000),
    size=st.integers(1, 7),
    sets=st.sampled_from(["sequential", "optimized", "worst"]),
    go=st.sampled_from(["binary", "non-binary"]),
    hours=st.sampled_from([4, 25, 60, 77.5, 400]),
    shift=st.sampled_from([6, 7.5, 10]),
    months=st.sampled_from([(4, 10), (6, 6), (1, 12)]),
)
def test_no_shift_breaks_a_limit_and_enough_days_finish_the_work(
    seed, size, sets, go, hours, shift, months
):
    weather = made_weather(seed=seed)
    season = [f"{months[0]}-1", f"{months[1]}-30"]
    campaign = {
        "hours_per_turbine": hours,
        "shift_hours": shift,
        "season": season,
        "window": ["07:00", "19:00"],
    }
    result = hindcast(weather, campaign, set_size=size, sets=sets, go=go)
    schedule, year = result.schedule, result.years.iloc[0]

    in_window = weather[weather.time.dt.hour.between(7, 18)]
    peaks = (
        in_window.groupby(in_window.time.dt.normalize())
        .max()
        .loc[f"2001-{season[0]}" : f"2001-{season[1]}"]
    )
    workable = peaks.index[(peaks.wave_height < 1.5) & (peaks.wind_speed < 15)]
    assert year.workable_days == len(workable)
    assert schedule.date.isin(workable).all()
    assert year.lost_mwh == pytest.approx(schedule.lost_mwh.sum())
    if len(schedule):
        assert schedule.turbines.str.split().str.len().max() <= size
        assert schedule.start.min() >= "07:00" and schedule.end.max() <= "19:00"
        given_hours = hours_by_turbine(schedule)
        assert given_hours.max() <= hours
        assert year.complete == (given_hours.sum() == 6 * hours)
    if go == "binary":
        shifts = math.ceil(hours / shift)
        days_needed = max(shifts, math.ceil(6 * shifts / size))
        assert year.complete == (len(workable) >= days_needed)
        assert schedule.date.nunique() == min(days_needed, len(workable))


@pytest.mark.parametrize(
    ("hour", "column", "value", "workable"),
    [
        (8, "wave_height", 1.5, 0),
        (19, "wind_speed", 15, 0),
        (7, "wave_height", 3, 1),
        (20, "wind_speed", 20, 1),
        (12, "wave_height", 1.499, 1),
    ],
)
def test_the_window_is_08_to_19_and_its_limits_are_strict(hour, column, value, workable):
    weather = steady_weather()
    weather.loc[weather.time == f"2001-04-01 {hour}:00", column] = value
    assert hindcast(weather).years.workable_days[0] == 213 + workable


def test_a_short_last_shift_stops_a_turbine_only_for_its_hours():
    weather = made_weather(waves=0.3)
    result = hindcast(weather, {"hours_per_turbine": 12.5}, set_size=4)
    second_day = result.schedule[result.schedule.date == result.schedule.date.unique()[1]]
    assert second_day[["start", "end"]].to_numpy().tolist() == [
        ["09:00", "11:30"],
        ["11:30", "19:00"],
    ]
    row = second_day.iloc[1]
    hours = weather.set_index("time").loc[f"{row.date.date()} 11:00" : f"{row.date.date()} 18:00"]
    wind = hours.wind_direction, hours.wind_speed * HUB_OVER_10M
    lost = floris_lost_mw(*grid(2, 3, 1440), *wind, map(int, row.turbines.split()))
    assert row.lost_mwh == pytest.approx(lost.sum() - lost[0] / 2, rel=1e-6)


def test_undone_work_is_charged_at_the_mean_loss_of_a_turbine_shift():
    farm = {"layout": {"rows": 1, "columns": 1}}
    year = hindcast(steady_weather(), {"season": ["06-01", "06-03"]}, farm).years.iloc[0]
    shift_mwh = 10 * floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]
    assert (year.shifts_done, year.shifts_required, year.complete) == (3, 8, False)
    assert (year.lost_mwh, year.lost_with_backlog_mwh) == pytest.approx(
        (3 * shift_mwh, 8 * shift_mwh)
    )


def test_a_vessel_that_never_sails_is_not_cheap():
    result = hindcast(steady_weather(wave_height=3.0), sets="optimized")
    assert result.schedule.empty
    assert result.summary.years_incomplete[0] == 1
    assert result.summary.lost_with_backlog_mwh[0] > 0 == result.summary.lost_mwh[0]


def test_a_day_with_missing_data_is_not_workable_and_is_counted():
    weather = steady_weather()
    result = hindcast(weather[~weather.time.between("2001-04-01 10:00", "2001-04-02 12:00")])
    assert (result.years.days_missing[0], result.years.workable_days[0]) == (2, 212)
    assert str(result.schedule.date[0].date()) == "2001-04-03"
    assert "2 days in the seasons had missing weather" in result.run["warnings"][0]
    assert result.years.aep_mwh[0] == pytest.approx(hindcast(weather).years.aep_mwh[0])


def test_years_covered_in_part_are_named_and_left_out():
    result = hindcast(steady_weather("2000-03-01", "2002-11-15"))
    assert result.years.year.tolist() == [2001]
    assert "2000" in result.run["warnings"][0] and "2002" in result.run["warnings"][0]
    with pytest.raises(wakeplan.InputError, match="covers no year whole"):
        hindcast(steady_weather("2001-03-01"))


def test_a_season_and_a_shift_may_each_span_midnight():
    campaign = {"season": ["12-30", "01-02"], "window": ["20:00", "08:00"]}
    schedule = hindcast(steady_weather(end="2002-02-01"), campaign).schedule
    assert schedule.date.dt.strftime("%m-%d").tolist() == ["12-30", "12-31", "01-01", "01-02"]
    assert schedule[["year", "start", "end"]].drop_duplicates().to_numpy().tolist() == [
        [2001, "21:00", "07:00"]
    ]


@pytest.mark.parametrize(
    ("speed", "size", "days_by_month"),
    [
        (2.9, 5, {4: 30, 5: 10}),
        (
            4.2,
            5,
            {6: 14, 8: 26},
        ),  # a third is 13.3 days; ahead in August, June's limit still passes
        (5.2, 5, {8: 27, 9: 13}),
        (4.2, 6, {8: 23, 9: 11}),
        (7.0, 5, {}),
    ],
)
def test_non_binary_limits_follow_the_month_and_the_work_done(speed, size, days_by_month):
    result = hindcast(steady_weather(wind_speed=speed), farm=None, go="non-binary", set_size=size)
    assert result.schedule.date.dt.month.value_counts().to_dict() == days_by_month


def test_wind_limits_are_data():
    limits = [{"start": "04-01", "max_wind_speed": 1}, {"start": "07-15", "max_wind_speed": 9}]
    assert (
        str(hindcast(steady_weather(), go="non-binary", wind_limits=limits).schedule.date[0].date())
        == "2001-07-15"
    )


def test_the_representative_wind_is_the_commonest_sectors_median_and_the_cube_mean():
    directions = np.array([[350, 355, 5, 20, 100, 200], [100, 110, 130, 200, 210, 0]], float)
    assert representative_direction(directions).tolist() == [0, 110]
    assert representative_speed(np.array([[1.0, 6, 8, 9]])) == pytest.approx((1458 / 4) ** (1 / 3))


@pytest.mark.long
def test_the_tables_do_not_depend_on_the_cores_or_the_engine(tmp_path):
    study = {
        "farm": SMALL_FARM,
        "strategies": [{"name": "a", "sets": "optimized", "crew": "fixed"}],
        "replications": 3,
    }
    one, two = (
        wakeplan.hindcast(study, weather=made_weather(), jobs=n, cache=tmp_path / str(n))
        for n in (1, 2)
    )
    floris = wakeplan.hindcast(study | {"wakes": {"engine": "floris"}}, weather=made_weather())
    for name, table in one.tables.items():
        assert_frame_equal(table, two.tables[name], check_exact=True)
        assert_frame_equal(table, floris.tables[name], rtol=1e-6, atol=1e-6)
