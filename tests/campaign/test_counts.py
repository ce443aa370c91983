"""Every cost and count of a hindcast, on cases worked by hand."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study
from tests.reference import HUB_OVER_10M, floris_power_mw

#: Three turbines abreast of a west wind, so that none wakes another.
ABREAST = {"layout": {"rows": 3, "columns": 1}}
#: 37.04 km take 2 hours at 10 knots.
BOAT = {
    "speed_knots": 10,
    "day_rate": 5000,
    "fuel_cost_per_km": 25,
    "fuel_litres_per_hour": 200,
    "fuel_kg_per_litre": 0.8,
    "co2_kg_per_kg_fuel": 3,
}
CHARTER_AND_FUEL, WAGES, CO2_T = 5000 + 2 * 37.04 * 25, 3 * 50 * (8 + 2 * 2), 4 * 200 * 0.8 * 0.003


@pytest.fixture(scope="module")
def turbine_mw():
    return floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]


def hindcast(campaign, *strategies, weather=None, **keys):
    study = {
        "farm": ABREAST,
        "site": {"distance_km": 37.04},
        "vessels": {"boat": BOAT, "dear": BOAT | {"day_rate": 9000, "co2_kg_per_kg_fuel": 6}},
        "crew": {"technicians_per_turbine": 3, "wage_per_hour": 50},
        "campaign": {"shift_hours": 8, "hours_per_turbine": 16} | campaign,
        "price": 70,
        "strategies": [
            {"name": f"s{at}", "vessel": "boat", "set_size": 2} | each
            for at, each in enumerate(strategies or [{}])
        ],
    }
    return wakeplan.hindcast(study | keys, weather=steady_weather() if weather is None else weather)


def test_a_finished_year_costs_its_trips_and_its_lost_energy(turbine_mw):
    result = hindcast({"turbine_hours": {2: 20}})
    cost = 4 * CHARTER_AND_FUEL + 7 * WAGES
    expected = {
        "trips": 4,
        "failed_trips": 0,
        "technician_days": 21,
        "shifts_done": 7,
        "shifts_required": 7,
        "cost": cost,
        "co2_t": 4 * CO2_T,
        "co2_failed_t": 0,
        "lost_mwh": 52 * turbine_mw,
        "lost_representative_mwh": 52 * turbine_mw,
        "lost_with_backlog_mwh": 52 * turbine_mw,
        "lost_revenue": 70 * 52 * turbine_mw,
        "total_cost": cost + 70 * 52 * turbine_mw,
        "aep_mwh": 3 * 8760 * turbine_mw,
        "aep_net_mwh": (3 * 8760 - 52) * turbine_mw,
        "turbines_late": 0,
        "p_finish": 1,
    }
    for table in (result.years, result.summary):
        assert table.iloc[0][list(expected)].to_dict() == pytest.approx(expected, rel=1e-6)
    assert result.schedule.lost_revenue.sum() == pytest.approx(70 * 52 * turbine_mw, rel=1e-6)


def test_each_vessel_of_a_fleet_has_its_own_rates():
    trips = hindcast({"hours_per_turbine": 8}, {"vessel": ["boat", "dear"]}).trips
    assert trips[["vessel", "technicians", "planned", "served"]].to_numpy().tolist() == [
        ["boat", 6, 2, 2],
        ["dear", 3, 1, 1],
    ]
    assert trips.cost.tolist() == pytest.approx(
        [CHARTER_AND_FUEL + 2 * WAGES, CHARTER_AND_FUEL + 4000 + WAGES]
    )
    assert trips.co2_t.tolist() == pytest.approx([CO2_T, 2 * CO2_T])


def test_undone_work_is_charged_its_energy_and_its_share_of_a_trip(turbine_mw):
    """Two days do four shifts of six, and all six are paid for."""
    year = hindcast({"season": ["06-01", "06-02"]}).years.iloc[0]
    assert (year.shifts_done, year.complete, year.p_finish) == (4, False, 0)
    assert year.cost == pytest.approx(2 * (CHARTER_AND_FUEL + 2 * WAGES))
    assert year.total_cost == pytest.approx(
        3 * (CHARTER_AND_FUEL + 2 * WAGES) + 70 * 48 * turbine_mw
    )


@pytest.mark.parametrize(
    ("due", "late"),
    [
        ({0: "04-02", 1: "04-02"}, 0),
        ({0: "04-01", 1: "04-02"}, 1),
        ({0: "04-01", 1: "04-01", 2: "04-01"}, 3),
    ],
)
def test_a_turbine_is_late_if_it_has_work_left_after_its_day(due, late):
    assert hindcast({"due_dates": due}).years.turbines_late[0] == late


def test_a_failed_trip_is_paid_for_and_does_no_work():
    crew = {"technicians_per_turbine": 3, "wage_per_hour": 50, "transfer": {"wave_height": {0: 0}}}
    year = hindcast({"season": ["06-01", "06-05"]}, {"crew": "fixed"}, crew=crew).years.iloc[0]
    assert (year.trips, year.failed_trips, year.shifts_done, year.lost_mwh) == (5, 5, 0, 0)
    assert (year.cost, year.co2_failed_t) == pytest.approx(
        (5 * (CHARTER_AND_FUEL + 2 * WAGES), 5 * CO2_T)
    )


def test_scarce_teams_go_to_the_turbines_with_most_work_left():
    crew = {"technicians_per_turbine": 1, "seasickness": {0: 0.5}}
    campaign = {"turbine_hours": {0: 800, 1: 8000, 2: 2400}, "season": ["06-01", "07-15"]}
    schedule = hindcast(campaign, {"crew": "fixed", "set_size": 3}, crew=crew).schedule
    assert set(schedule.turbines) == {"1", "1 2", "0 1 2"}


def test_savings_are_shares_of_the_baselines_loss_and_cost(turbine_mw):
    """April blows at 5 m/s and May not at all, where one set of three a day needs two trips."""
    weather = steady_weather()
    weather.loc[weather.time.dt.month == 5, "wind_speed"] = 0
    result = hindcast({}, {}, {"go": "non-binary", "set_size": 3}, weather=weather)
    first, saved = (
        3 * CHARTER_AND_FUEL + 6 * WAGES + 70 * 48 * turbine_mw,
        CHARTER_AND_FUEL + 70 * 48 * turbine_mw,
    )
    assert result.summary.saving_pct.tolist() == [0, 100]
    assert result.summary.cost_saving_pct.tolist() == pytest.approx([0, 100 * saved / first])
    assert result.run["headline"]["saving_money"]["mean"] == pytest.approx(saved)


@pytest.mark.parametrize(("objective", "column"), [("energy", "lost_mwh"), ("cost", "total_cost")])
def test_the_ratio_to_foresight_is_on_the_objective(objective, column):
    result = hindcast(
        {},
        {"go": "non-binary"},
        {"go": "foresight"},
        weather=made_weather(),
        objective=objective,
        price=700,
    )
    rule, foresight = result.summary[column]
    assert result.summary.ratio_to_foresight.tolist() == pytest.approx([rule / foresight, 1])


@pytest.mark.long
def test_a_strategy_that_does_little_of_the_work_is_listed_apart(tmp_path):
    """Both fall short in April, and the one that waits for calms does one day's work."""
    weather = steady_weather(wind_speed=8.0)
    weather.loc[weather.time.dt.day == 9, "wind_speed"] = 1
    weather.to_csv(tmp_path / "w.csv", index=False)
    strategies = [{"name": "steady"}, {"name": "idle", "go": "non-binary"}]
    campaign = {"season": ["04-01", "04-30"], "hours_per_turbine": 480}
    study = write_study(
        tmp_path,
        farm=SMALL_FARM,
        weather={"file": "w.csv"},
        campaign=campaign,
        strategies=strategies,
    )
    shown = run("hindcast", study, "--out", tmp_path / "out").stdout
    summary = pd.read_csv(tmp_path / "out/summary.csv")
    assert summary.baseline.tolist() == ["steady", "not comparable"]
    assert np.isnan([summary.saving_pct[1], summary.cost_saving_pct[1]]).all()
    assert summary.shifts_done.tolist() == [150, 5]
    for text in (shown, (tmp_path / "out/report.html").read_text()):
        assert text.index("steady") < text.index("Not comparable") < text.index("idle")
    swept = wakeplan.sweep(study, {"strategies.steady.set_size": [5, 1]}).sweep
    assert swept.query("strategy == 'steady'").gain_mwh.isna().tolist() == [False, True]


def test_one_short_shift_left_undone_is_charged_and_counted(turbine_mw):
    campaign = {"season": ["06-01", "06-02"], "hours_per_turbine": 0.5, "turbine_hours": {0: 24}}
    result = hindcast(campaign, {"set_size": 3}, weather=steady_weather(end="2002-12-31 23:00"))
    year = result.years.iloc[0]
    assert (year.shifts_done, year.shifts_required, result.summary.years_incomplete[0]) == (4, 5, 2)
    assert year.lost_with_backlog_mwh == pytest.approx((17 + 8) * turbine_mw)
    assert result.years.trips.dtype == int
    assert hindcast({}).summary.years_incomplete[0] == 0


def test_a_ratio_is_against_the_foresight_most_like_the_strategy():
    foresight = {"go": "foresight"}
    strategies = (
        {"set_size": 1},
        foresight,
        foresight | {"set_size": 1},
        {"objective": "cost"},
        foresight | {"objective": "cost"},
    )
    summary = hindcast({"hours_per_turbine": 200}, *strategies, weather=made_weather()).summary
    loss, cost = summary.lost_mwh, summary.total_cost
    assert summary.ratio_to_foresight.tolist() == pytest.approx(
        [loss[0] / loss[2], 1, 1, cost[3] / cost[4], 1]
    )


def test_a_strategy_that_never_sails_has_no_ratio_to_foresight():
    summary = hindcast(
        {}, {"go": "foresight"}, {"go": "non-binary"}, weather=steady_weather(wind_speed=8.0)
    ).summary
    assert summary.ratio_to_foresight.isna().tolist() == [False, True]


def test_undone_work_is_charged_the_loss_of_the_shifts_own_hours(turbine_mw):
    weather = steady_weather()
    weather.loc[~weather.time.dt.hour.between(10, 17), "wind_speed"] = 0
    year = hindcast({"season": ["06-01", "06-02"]}, weather=weather).years.iloc[0]
    assert year.lost_with_backlog_mwh == pytest.approx(48 * turbine_mw)


@pytest.mark.parametrize(("days", "is_comparable"), [(9, True), (8, False)])
def test_nine_tenths_of_the_work_is_comparable(days, is_comparable):
    weather = steady_weather(wind_speed=8.0)
    weather.loc[weather.time < f"2001-04-{days:02} 23:00", "wind_speed"] = 2.8
    campaign, whole_farm = {"hours_per_turbine": 80}, {"set_size": 3}
    summary = hindcast(
        campaign,
        whole_farm | {"go": "foresight"},
        whole_farm | {"go": "non-binary"},
        weather=weather,
    ).summary
    assert (
        summary.loc[1, ["saving_pct", "ratio_to_foresight"]].notna().tolist() == [is_comparable] * 2
    )
