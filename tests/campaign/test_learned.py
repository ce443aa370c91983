import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather

HISTORY = made_weather(end="2006-12-31 23:00")
LEARNED = {"name": "learned", "vessel": "novel", "go": "learned", "set_size": 2}


def hindcast(weather=HISTORY, *others, **strategy):
    return wakeplan.hindcast(
        {"farm": SMALL_FARM, "strategies": [LEARNED | strategy, *others]}, weather=weather
    )


def test_off_new_york_it_halves_case_6_and_nears_foresight(new_york):
    summary = new_york.summary.set_index("strategy")
    loss = summary.lost_with_backlog_mwh
    assert loss["learned"] <= 0.5 * loss["case6"]
    assert 1 < summary.ratio_to_foresight["learned"] == loss["learned"] / loss["foresight"] <= 1.25
    assert summary.years_incomplete["learned"] == 0


@pytest.mark.long
def test_off_humboldt_it_beats_case_6_and_finishes_more_years():
    strategies = [
        {"name": "case6", "go": "non-binary", "sets": "optimized"},
        {"name": "learned", "go": "learned"},
    ]
    study = wakeplan.load_study(
        example="humboldt",
        changes={"strategies": [each | {"vessel": "novel"} for each in strategies]},
    )
    result = wakeplan.hindcast(study)
    assert result.summary.years[1] == 31
    assert result.summary.saving_pct[1] >= 30
    assert result.summary.years_incomplete[1] <= 4
    certainty = result.certainty
    assert certainty.years_incomplete.iloc[0] > certainty.years_incomplete.iloc[-1]
    assert certainty.extra_pct.iloc[0] < certainty.extra_pct.iloc[-1]
    assert certainty.extra_pct.is_monotonic_increasing


@pytest.mark.parametrize("seed", range(4))
def test_more_certainty_never_looks_cheaper(seed):
    study = {
        "farm": SMALL_FARM,
        "campaign": {"season": ["05-01", "07-10"]},
        "strategies": [LEARNED],
    }
    certainty = wakeplan.hindcast(
        study, weather=made_weather(end="2006-12-31 23:00", seed=seed)
    ).certainty
    assert certainty.finish_probability.tolist() == [0.5, 0.8, 0.9, 0.95, 0.99, 0.999]
    assert certainty.extra_pct[0] == 0 and certainty.extra_pct.is_monotonic_increasing


def test_a_season_that_starts_late_takes_its_last_days_however_windy():
    """Storms until 7 October leave the 24 days that the work needs, all at rated power."""
    weather = HISTORY.copy()
    weather.loc[weather.time.between("2003-04-01", "2003-10-07 23:00"), "wave_height"] = 4
    weather.loc[weather.time.between("2003-10-08", "2003-11-01"), ["wave_height", "wind_speed"]] = (
        1,
        11,
    )
    year = hindcast(weather, finish_probability=0.9).years.set_index("year").loc[2003]
    assert (year.complete, year.trips) == (True, 24)


@pytest.fixture(scope="module")
def untouched():
    return hindcast().schedule


@pytest.mark.parametrize("cut", ["2003-04-20", "2003-06-15", "2003-08-30"])
def test_later_weather_changes_no_earlier_decision(untouched, cut):
    weather = HISTORY.copy()
    later = (weather.time > f"{cut} 23:00") & (weather.time < "2004")
    weather.loc[later, ["wind_speed", "wave_height"]] *= [0.3, 1.9]
    changed = hindcast(weather).schedule
    before, after = (
        each[(each.year == 2003) & (each.date <= cut)].reset_index(drop=True)
        for each in (untouched, changed)
    )
    assert len(before)
    assert_frame_equal(before, after, check_exact=True)


def test_too_few_years_are_refused_and_few_get_a_warning():
    with pytest.raises(wakeplan.InputError, match="too few years"):
        hindcast(HISTORY[HISTORY.time < "2003"])
    assert "few years to learn from" in hindcast().run["warnings"][0]


def test_the_exported_limits_fit_a_page_and_rise_with_lateness_and_backlog(new_york):
    limits = new_york.wind_limits.iloc[:, 2:].to_numpy()
    assert len(limits) <= 16
    assert (np.diff(limits, axis=0) >= 0).all() and (np.diff(limits, axis=1) <= 0).all()
    assert limits[0, -1] < 3 and limits[-1, 0] == 15


@pytest.mark.long
def test_forecast_errors_eat_into_the_saving_but_break_no_limit():
    errors = {"wind_speed_pct": 60, "wave_height_pct": 40}
    result = hindcast(
        HISTORY,
        LEARNED | {"name": "blurred", "forecast_error": errors},
        LEARNED
        | {"name": "sharp", "forecast_error": dict.fromkeys([*errors, "wind_direction_deg"], 0)},
    )
    perfect, blurred, sharp = result.summary.lost_with_backlog_mwh
    assert blurred > perfect == pytest.approx(sharp)
    by_day = HISTORY[HISTORY.time.dt.hour.between(8, 19)]
    assert (
        by_day.groupby(by_day.time.dt.normalize()).wave_height.max()[result.schedule.date] < 2
    ).all()


@pytest.mark.long
@given(
    st.sampled_from(["binary", "non-binary", "learned", "foresight"]),
    st.sampled_from(["sequential", "optimized", "hourly"]),
    st.sampled_from(["ignore", "fixed", "cost-loss"]),
    st.sampled_from([["novel"], ["regular", "novel"]]),
    st.sampled_from(["energy", "cost"]),
)
def test_every_mix_of_rules_keeps_days_off_hours_and_capacity(go, sets, crew, vessels, objective):
    campaign = {
        "season": ["05-01", "07-31"],
        "days_off": ["sat", "Sunday"],
        "blackout": ["06-01 to 06-10", "2002-05-06"],
        "hours_per_turbine": 30,
        "turbine_hours": {0: 55, 1: 0},
        "due_dates": {5: "05-31"},
    }
    strategy = {"name": "a", "go": go, "sets": sets, "crew": crew, "vessel": vessels, "set_size": 2}
    study = {
        "farm": SMALL_FARM,
        "campaign": campaign,
        "strategies": [strategy],
        "objective": objective,
        "replications": 2,
    }
    result = wakeplan.hindcast(study, weather=HISTORY[HISTORY.time < "2005"])
    schedule = result.schedule.assign(turbine=lambda rows: rows.turbines.str.split())
    assert (schedule.date.dt.day_of_week < 5).all() and not (schedule.date == "2002-05-06").any()
    assert not schedule.date.dt.strftime("%m-%d").between("06-01", "06-10").any()
    assert schedule.turbine.str.len().max() <= 2 * len(vessels)
    assert (result.trips.planned <= 2).all()
    schedule["hours"] = schedule.end.str[:2].astype(int) - schedule.start.str[:2].astype(int)
    given_hours = (
        schedule.explode("turbine")
        .groupby(["turbine", "year"])
        .hours.sum()
        .groupby("turbine")
        .max()
    )
    assert "1" not in given_hours and given_hours["0"] <= 55 and given_hours.drop("0").max() <= 30
    if crew == "ignore":
        assert result.summary.turbines_late[0] == 0
        assert schedule[schedule.turbines.str.contains("5")].date.dt.month.max() == 5


def test_a_set_size_beyond_the_farm_is_as_good_as_the_whole_farm():
    assert_frame_equal(hindcast(set_size=600).schedule, hindcast(set_size=6).schedule)
