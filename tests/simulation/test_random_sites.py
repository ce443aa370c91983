"""Random farms, fleets, work and weather. conftest.py audits every schedule."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import long_but_for, made_weather
from tests.operations_helpers import change_faults_from, random_morning, random_study
from tests.reference import HUB_OVER_10M, floris_lost_by_stops


def weather_for(seed):
    weather = made_weather("2001-01-01", "2005-08-31 23:00", seed)
    weather.loc[5000:5100, ["wind_speed", "wave_height"]] = np.nan
    return weather


@pytest.mark.long
@pytest.mark.parametrize("seed", range(10))
def test_the_stops_lose_what_floris_says_and_add_up_to_their_year(seed, tmp_path):
    study, x, y = random_study(seed, tmp_path)
    weather = weather_for(seed)
    result = wakeplan.hindcast(study, weather=weather)
    years = result.years.set_index(["strategy", "year"])
    for table in (result.stops, result.schedule):
        sums = table.groupby(["strategy", "year"]).lost_mwh.sum().reindex(years.index, fill_value=0)
        assert sums.tolist() == pytest.approx(years.lost_mwh.tolist(), abs=1e-6)
    stops = result.stops.query(f"strategy == 'routed' and year == {2001 + seed % 4}")
    hub = weather.set_index("time").assign(wind_speed_hub=lambda w: w.wind_speed * HUB_OVER_10M)
    limit = study["farm"]["export_limit_mw"] or np.inf
    expected = floris_lost_by_stops(x, y, stops, hub, limit) if len(stops) else 0
    assert years.lost_mwh["routed", 2001 + seed % 4] == pytest.approx(expected, rel=1e-5, abs=1e-6)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(10, 14))
def test_no_decision_changes_with_later_weather_or_later_faults(seed, tmp_path, monkeypatch):
    study, *_ = random_study(seed, tmp_path)
    study["campaign"] |= {"season": ["04-01", "10-31"], "window": ["08:00", "20:00"]}
    study["work"] += [
        {"name": "reset", "hours": 3, "failures_per_year": 12},
        {"name": "service", "hours": 50},
    ]
    for strategy, go in zip(study["strategies"], np.roll(["learned", "binary"], seed), strict=True):
        strategy["go"] = str(go)
    weather, cut = weather_for(seed), pd.Timestamp("2001-06-20")
    first = wakeplan.hindcast(study, weather=weather)

    # The other years are what a rule learns from, so it is the rest of this one that changes.
    later = weather.time.between(cut, "2001-12-31 23:00")
    weather.loc[later] = weather_for(seed + 100)[later]
    change_faults_from(cut, monkeypatch)
    second = wakeplan.hindcast(study, weather=weather)
    before = [
        each.visits[each.visits.date < cut].reset_index(drop=True) for each in (first, second)
    ]
    assert len(before[0]) > 5 and not first.visits.equals(second.visits)
    pd.testing.assert_frame_equal(*before)


@pytest.mark.parametrize("seed", long_but_for(range(8), quick=[2, 6]))
def test_a_plan_on_any_morning_adds_up(seed, tmp_path):
    study, x, _ = random_study(seed, tmp_path)
    forecast, orders, done = random_morning(seed, study, len(x))
    result = wakeplan.plan(
        study,
        forecast,
        orders=orders,
        done=done,
        strategy=("routed", "fixed")[seed % 2],
        weather=weather_for(seed),
    )
    jobs = result.jobs
    assert (jobs.hours_left_before - jobs.hours_left).sum() == pytest.approx(
        result.visits.hours.sum(), abs=0.1
    )
    assert result.plan.lost_mwh.sum() == pytest.approx(result.stops.lost_mwh.sum())
    assert set(result.plan.query("decision == 'go'").date) == set(result.trips.date)


@pytest.mark.parametrize("seed", long_but_for([1, 2, 3, 6], quick=[2]))
def test_a_plan_before_1970_is_that_of_the_same_calendar_later(seed, tmp_path):
    study, x, _ = random_study(seed, tmp_path)
    forecast, orders, done = random_morning(seed, study, len(x))
    for strategy in study["strategies"]:
        strategy |= {
            "go": "learned",
            "forecast_error": {},
        }  # or the errors would be drawn by the date

    def plan(earlier):
        def moved(table):
            return table.apply(lambda each: each - earlier if each.dtype.kind == "M" else each)

        keys = {"orders": moved(orders), "done": moved(done), "weather": weather_for(seed)}
        visits = wakeplan.plan(study, moved(forecast), strategy="routed", **keys).visits
        return list(zip(visits.work, visits.turbine, visits.drop_off + earlier, strict=True))

    assert plan(pd.Timedelta(days=2 * 10227)) == plan(pd.Timedelta(0))
