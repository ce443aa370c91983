"""Routed days with times by hand. The boat takes an hour each way, and 20 minutes a call."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import made_weather, steady_weather
from tests.operations_helpers import ROUTED, clock, operate, study_with
from tests.reference import HUB_OVER_10M, floris_lost_mw, grid

ONE = {"name": "check", "hours": 3, "turbines": "0"}
YEARS = {"start": "2001-01-01", "end": "2004-12-31 23:00"}


def by_hour(weather, column, values):
    for hours, value in values.items():
        weather.loc[weather.time.dt.hour.isin(hours), column] = value
    return weather


@pytest.mark.long
def test_a_short_job_is_out_and_back_before_lunch_is_over():
    result = operate([ONE])
    (trip,), (visit,) = result.trips.itertuples(), result.visits.itertuples()
    assert (visit.pick_up - visit.drop_off, visit.hours) == (pd.Timedelta("3h"), 3)
    assert visit.drop_off - trip.departs == trip.returns - visit.pick_up == pd.Timedelta("80min")
    assert (str(trip.date)[:10], trip.technicians, trip.distance_km) == ("2001-04-01", 2, 74.08)
    assert trip.cost == pytest.approx(8000 + 5 * 74.08 + 2 * 60 * (3 + 160 / 60))
    assert trip.co2_t == pytest.approx(2 * 290 * 0.89 * 3.21 / 1000)
    lost_mw = floris_lost_mw(
        *grid(2, 3, 1440), np.array([270.0]), np.array([5 * HUB_OVER_10M]), [0]
    )
    assert result.years.lost_mwh[0] == pytest.approx(3 * lost_mw[0], rel=1e-6)
    assert result.years.time_availability[0] == pytest.approx(1 - 3 / (6 * 8760))


def test_a_long_job_takes_all_that_the_window_leaves():
    visits = operate([ONE | {"hours": 20}]).visits
    assert (60 * visits.hours).round().tolist() == [560, 560, 80]
    assert (
        clock(visits.drop_off[:2]) == ["09:20"] * 2 and clock(visits.pick_up[:2]) == ["18:40"] * 2
    )


def test_a_part_day_is_used_where_a_fixed_day_is_lost():
    weather = by_hour(steady_weather(), "wave_height", {range(13): 1.5})
    strategies = [ROUTED, ROUTED | {"name": "b", "day": "fixed"}]
    result = operate([ONE | {"hours": 10}], weather=weather, strategies=strategies)
    assert set(result.trips.strategy) == {"a"} and result.years.workable_days.tolist() == [214, 0]
    assert clock(result.trips.departs[:2]) == ["13:00"] * 2
    assert (60 * result.visits.hours).round().tolist() == [260, 260, 80]


def test_one_team_moves_on_after_a_short_job():
    result = operate([{"name": "check", "hours": 2, "turbines": ["0", "1", "2"]}], {"set_size": 1})
    assert result.visits.hours.tolist() == [2, 2, 2] and result.trips.technicians.tolist() == [2]
    # 1,440 m take 2.3 minutes at 20 knots.
    between = result.visits.drop_off[1:].to_numpy() - result.visits.pick_up[:-1].to_numpy()
    assert between.astype("m8[m]").astype(int).tolist() == [20 + 3 + 20] * 2


def test_jobs_on_one_turbine_share_a_stay_and_its_loss():
    result = operate([ONE, ONE | {"name": "oil", "hours": 1, "technicians": 3}])
    assert len(result.visits[["drop_off", "pick_up"]].drop_duplicates()) == 1
    assert result.trips.technicians.tolist() == [3]
    lost = result.stops.set_index("work").lost_mwh
    assert lost["check"] == pytest.approx(3 * lost["oil"])


def test_a_port_on_the_map_sets_each_turbines_own_way():
    result = operate([ONE | {"turbines": "5"}], site={"port": {"x": 2880 + 18_520, "y": 1440}})
    assert result.visits.drop_off[0] - result.trips.departs[0] == pd.Timedelta("50min")
    assert result.trips.distance_km[0] == pytest.approx(37.04)


def test_work_keeps_under_its_hub_wind():
    weather = by_hour(steady_weather(), "wind_speed", {range(15): 9.0})
    visits = operate([ONE | {"max_hub_wind": 10}], weather=weather).visits
    assert len(visits) == 1 and visits.drop_off[0].hour >= 15


@pytest.mark.parametrize("go", ["learned", "foresight"])
def test_a_stop_is_placed_in_the_calmest_hours(go):
    weather = by_hour(steady_weather(**YEARS, wind_speed=8.0), "wind_speed", {(13, 14, 15): 3.0})
    visits = operate([ONE], {"go": go}, weather).visits
    assert clock(visits.drop_off) == ["13:00"] * 4 and clock(visits.pick_up) == ["16:00"] * 4


def test_a_stop_is_placed_in_the_cheapest_hours(tmp_path):
    weather = steady_weather(**YEARS)
    prices = by_hour(weather[["time"]].assign(price=100), "price", {(10, 11, 12): 5})
    prices.to_csv(tmp_path / "prices.csv", index=False)
    keys = {"price": str(tmp_path / "prices.csv"), "objective": "cost"}
    assert (
        clock(operate([ONE], {"go": "learned"}, weather, **keys).visits.drop_off) == ["10:00"] * 4
    )


def test_each_vessel_of_a_mixed_fleet_keeps_to_its_own_work_weather_and_days():
    vessels = {"boat": {"unavailable": "04-01 to 04-09"}, "sov": {"max_wave_height": 3}}
    work = [ONE | {"vessels": "boat"}, ONE | {"name": "lift", "turbines": "1", "vessels": "sov"}]
    weather = steady_weather()
    weather.loc[weather.time < "2001-04-20", "wave_height"] = 2.0
    for waves, first in ((weather, "04-20"), (steady_weather(), "04-10")):
        visits = operate(work, {"vessel": ["boat", "sov"]}, waves, vessels=vessels).visits
        found = [(each.work, each.berth, f"{each.date:%m-%d}") for each in visits.itertuples()]
        assert found == [("lift", 1, "04-01"), ("check", 0, first)]


def test_seats_and_the_payroll_limit_the_teams():
    work = [{"name": "service", "hours": 30, "technicians": 3}]
    fleet = {"vessel": ["boat", "boat"], "set_size": 4}
    seats = operate(work, fleet, vessels={"boat": {"seats": 7}}).trips
    assert seats.technicians[:2].tolist() == [6, 6]
    payroll = operate(work, fleet, crew={"technicians": 10}).trips
    assert payroll.groupby("date").technicians.sum().max() == 9


@pytest.mark.long
def test_crews_fail_to_step_across_as_often_as_the_table_says():
    weather = steady_weather(wave_height=0.01, wind_speed=10.5, peak_period=8.0)
    result = operate([ONE | {"hours": 2000}], {"crew": "fixed"}, weather, replications=4)
    assert set(result.trips.p_transfer) == {0.6}
    assert result.summary.failed_trips[0] / result.summary.trips[0] == pytest.approx(0.4, abs=0.05)
    assert not result.visits.date.isin(result.trips.query("served == 0").date).any()


def test_the_cost_loss_rule_avoids_poor_hours_and_takes_spare_hands():
    weather = steady_weather(wave_height=1.4, peak_period=8.0)
    weather = by_hour(weather, "wind_speed", {range(12): 12.5})
    trips = operate([ONE | {"technicians": 4}], {"crew": "cost-loss"}, weather).trips
    # Each is sick with a chance of 0.188: four are all fit 43% of the time, and four of five 76%.
    assert set(trips.technicians) == {5} and (trips.departs.dt.hour >= 12).all()


def test_a_night_window_belongs_to_the_evening_that_it_starts_on():
    campaign = {"window": ["20:00", "06:00"], "shift_hours": 8, "season": ["12-30", "12-31"]}
    weather = steady_weather(end="2002-01-01 23:00")
    result = operate([ONE | {"hours": 14}], weather=weather, campaign=campaign)
    assert str(result.visits.pick_up.max())[:10] == "2002-01-01" and result.years.complete[0]
    assert result.stops.year.tolist() == [2001, 2001]


def test_work_on_fixed_days_goes_as_the_papers_campaign_does():
    weather, plain = made_weather(), [{"name": "service", "hours": 25}]
    fixed = {"day": "fixed", "vessel": ["boat", "boat"]}
    papers = wakeplan.hindcast(
        study_with(None, fixed, campaign={"hours_per_turbine": 25}), weather=weather
    )
    # A wind limit, even one that is never reached, takes the job to the site engine.
    for work, engine in (
        (plain, "campaign"),
        ([plain[0] | {"spares_cost": 10, "max_hub_wind": 60}], "site"),
    ):
        result = operate(work, fixed, weather)
        assert result.run["scheduling_engine"] == {"a": engine}
        key = ["date", "turbine"]
        for table, columns in (
            ("visits", [*key, "drop_off", "pick_up"]),
            ("trips", ["date", "cost"]),
        ):
            ours, theirs = (each.tables[table][columns] for each in (result, papers))
            assert sorted(ours.values.tolist()) == sorted(theirs.values.tolist())
        assert result.years.lost_mwh[0] == pytest.approx(papers.years.lost_mwh[0])
    assert result.years.total_cost[0] == pytest.approx(papers.years.total_cost[0] + 60)


def test_a_campaign_does_without_a_vessel_in_the_yard():
    vessels = {"boat": {"unavailable": ["2001-04-01 to 2001-04-03"]}, "other": {}}
    trips = operate(None, {"day": "fixed", "vessel": ["boat", "other"]}, vessels=vessels).trips
    assert [f"{each:%m-%d}" for each in trips.groupby("vessel").date.min()] == ["04-04", "04-01"]
