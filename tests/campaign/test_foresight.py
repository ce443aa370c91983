import itertools
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, steady_weather
from tests.reference import HUB_OVER_10M, floris_power_mw, grid

LINE = {"layout": {"rows": 1, "columns": 3, "spacing_diameters": 4}}
SETS = [each for size in range(3) for each in itertools.combinations(range(3), size)]


def brute_force(weather, days, trip_cost):
    """The most shifts and the least cost over every plan, with FLORIS's losses."""
    hours = weather[weather.time.dt.normalize().isin(days) & weather.time.dt.hour.between(9, 18)]
    stopped = np.repeat([np.isin(range(3), each) for each in SETS], len(hours), axis=0)
    wind = (
        np.tile(each, len(SETS)) for each in (hours.wind_direction, hours.wind_speed * HUB_OVER_10M)
    )
    power = (
        floris_power_mw(*grid(1, 3, 960), *wind, stopped)
        .reshape(len(SETS), len(days), 10)
        .sum(axis=2)
    )
    cost = (power[0] - power) * (100 if trip_cost else 1) + trip_cost * np.array(
        [[8400 + 1440 * len(each) if each else 0] for each in SETS]
    )
    outcomes = []
    for plan in itertools.product(range(len(SETS)), repeat=len(days)):
        served = [turbine for choice in plan for turbine in SETS[choice]]
        if max(map(served.count, range(3))) <= 2:
            outcomes.append((-len(served), cost[plan, range(len(days))].sum()))
    return min(outcomes)


@pytest.mark.long
@pytest.mark.parametrize(
    ("seed", "last_day", "objective"),
    [(0, 5, "energy"), (1, 5, "energy"), (2, 2, "energy"), (3, 5, "cost")],
)
def test_foresight_matches_brute_force(seed, last_day, objective):
    weather = made_weather(seed=seed, waves=0.2)
    weather = weather.assign(
        wind_direction=270 + weather.wind_direction / 30,
        wind_speed=weather.wind_speed.clip(upper=14),
    )
    campaign = {"season": ["06-01", f"06-{last_day}"], "hours_per_turbine": 20}
    study = {
        "farm": LINE,
        "campaign": campaign,
        "objective": objective,
        "strategies": [{"name": "a", "go": "foresight", "set_size": 2}],
    }
    year = wakeplan.hindcast(study, weather=weather).years.iloc[0]
    work, cost = brute_force(
        weather, pd.date_range("2001-06-01", periods=last_day), objective == "cost"
    )
    assert year.shifts_done == -work
    assert (year.total_cost if objective == "cost" else year.lost_mwh) == pytest.approx(
        cost, rel=1e-6
    )


@pytest.mark.parametrize("objective", ["energy", "cost"])
def test_the_method_for_large_farms_comes_near_the_optimum(monkeypatch, objective):
    strategies = [{"name": "a", "go": "foresight", "set_size": 2, "vessel": "novel"}]
    study = {
        "farm": SMALL_FARM,
        "campaign": {"season": ["05-01", "06-30"]},
        "strategies": strategies,
        "objective": objective,
    }
    exact = wakeplan.hindcast(study, weather=made_weather()).years
    monkeypatch.setattr("wakeplan.campaign.rules.best_season.EXACT_UP_TO", 0)
    searched = wakeplan.hindcast(study, weather=made_weather()).years
    column = "total_cost" if objective == "cost" else "lost_mwh"
    assert searched.shifts_done[0] == exact.shifts_done[0]
    assert exact[column][0] * (1 - 1e-9) <= searched[column][0] <= exact[column][0] * 1.005


@pytest.mark.long
def test_in_no_year_does_a_like_strategy_beat_it(new_york):
    loss = new_york.years.pivot(index="year", columns="strategy", values="lost_mwh")
    assert new_york.years.query("strategy == 'foresight'").complete.all()
    assert (
        loss.foresight <= loss[["case3", "case4", "case5", "case6", "learned"]].min(axis=1)
    ).all()


@pytest.mark.long
def test_with_cost_as_the_objective_negative_prices_draw_the_work(tmp_path):
    weather = steady_weather()
    prices = pd.DataFrame(
        {"time": weather.time, "price": np.where(weather.time.dt.month == 9, -40, 60)}
    )
    prices.assign(time=prices.time + pd.DateOffset(years=20)).to_csv(
        tmp_path / "prices.csv", index=False
    )
    study = {
        "farm": SMALL_FARM,
        "price": tmp_path / "prices.csv",
        "objective": "cost",
        "strategies": [{"name": "a", "go": "foresight"}],
    }
    result = wakeplan.hindcast(study, weather=weather)
    year = result.years.iloc[0]
    assert (result.schedule.date.dt.month == 9).all()
    assert year.total_cost == pytest.approx(year.cost - 40 * year.lost_mwh)
    assert "nearest year" in result.run["warnings"][0]


def test_a_price_file_with_a_hole_names_the_hour(tmp_path):
    weather = steady_weather()
    weather[weather.time.dt.month != 4].assign(price=50)[["time", "price"]].to_csv(
        tmp_path / "p.csv", index=False
    )
    with pytest.raises(wakeplan.InputError, match="no price for 2001-04-01 09:00"):
        wakeplan.hindcast({"farm": SMALL_FARM, "price": tmp_path / "p.csv"}, weather=weather)


@pytest.mark.parametrize("exact_up_to", [3000, 0])
def test_foresight_has_the_fewest_late_turbines(monkeypatch, exact_up_to):
    """Four days are in time. They finish two short jobs, or most of a long and cheap one."""
    monkeypatch.setattr("wakeplan.campaign.rules.best_season.EXACT_UP_TO", exact_up_to)
    weather = steady_weather(wind_speed=7.0)
    weather.loc[weather.time > "2001-06-05", "wind_direction"] = 90
    for long in range(3):
        campaign = {
            "season": ["06-01", "06-12"],
            "hours_per_turbine": 20,
            "turbine_hours": {long: 50},
            "due_dates": dict.fromkeys(range(3), "06-04"),
        }
        strategies = [{"name": "a", "go": "foresight", "set_size": 1}]
        study = {"farm": LINE, "campaign": campaign, "strategies": strategies}
        year = wakeplan.hindcast(study, weather=weather).years.iloc[0]
        assert (year.turbines_late, year.complete) == (1, True)


@pytest.mark.long
@given(
    hours=st.lists(st.sampled_from([10, 20, 30]), min_size=3, max_size=3),
    due=st.dictionaries(st.integers(0, 2), st.integers(1, 5), min_size=1),
    size=st.integers(1, 2),
    hire=st.sampled_from(["day", "campaign"]),
    exact_up_to=st.sampled_from([3000, 0]),
)
def test_no_plan_does_more_work_or_has_fewer_late_turbines(hours, due, size, hire, exact_up_to):
    sets = np.array([np.isin(range(3), each) for each in SETS if len(each) <= size])
    done = sets[np.array(list(itertools.product(range(len(sets)), repeat=5)))].cumsum(axis=1)
    needed = np.array(hours) // 10
    done = done[(done[:, -1] <= needed).all(axis=1)]
    late = sum(done[:, day - 1, turbine] < needed[turbine] for turbine, day in due.items())
    campaign = {
        "season": ["06-01", "06-05"],
        "turbine_hours": dict(enumerate(hours)),
        "due_dates": {turbine: f"06-{day}" for turbine, day in due.items()},
    }
    study = {"farm": LINE, "campaign": campaign, "hire": hire, "objective": "cost"}
    study["strategies"] = [{"name": "a", "go": "foresight", "set_size": size}]
    with mock.patch("wakeplan.campaign.rules.best_season.EXACT_UP_TO", exact_up_to):
        year = wakeplan.hindcast(study, weather=made_weather(waves=0.2)).years.iloc[0]
    assert year.workable_days == 5
    assert (-year.shifts_done, year.turbines_late) == min(
        zip(-done[:, -1].sum(axis=1), late, strict=True)
    )


def test_it_plans_a_farm_with_more_sets_than_64_bits_can_count():
    study = {
        "farm": {"layout": {"rows": 7, "columns": 10}},
        "campaign": {"hours_per_turbine": 10, "season": ["05-01", "05-02"]},
        "vessels": {"hotel": {"seats": 70}},
        "strategies": [{"name": "best", "go": "foresight", "vessel": "hotel", "set_size": 35}],
    }
    assert wakeplan.hindcast(study, weather=steady_weather()).trips.served.tolist() == [35, 35]
