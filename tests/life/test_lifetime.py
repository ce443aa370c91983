"""A farm's life, against closed forms and the rules that every event log must keep."""

import numpy as np
import pandas as pd
import pytest
from helpers import SMALL_FARM, made_weather, steady_weather
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import floris_power_mw

import wakeplan
from wakeplan.api.inputs import Inputs

ALWAYS_THERE = {"stays_offshore": True, "round_the_clock": True, "transfer_minutes": 0}
RAW_WIND = {"profile": "power", "shear_exponent": 0}


def simulate(weather, vessels, replications=1, seed=0, distance_km=20, **lifetime):
    study = {
        "farm": SMALL_FARM,
        "site": {"distance_km": distance_km},
        "weather": RAW_WIND,
        "vessels": vessels,
        "lifetime": {"resample": False} | lifetime,
        "replications": replications,
        "seed": seed,
    }
    return wakeplan.lifetime(study, weather=weather, jobs=1)


def part(rate, hours, vessel="boat", name="part", cost=1000):
    repair = {"hours": hours, "cost": cost, "vessel": vessel}
    return {"name": name, "failures_per_year": rate, "corrective": repair}


def rows(result, *events):
    return result.events[result.events["event"].isin(events)]


@pytest.mark.long
def test_constant_rates_and_ample_vessels_give_the_renewal_formula():
    result = simulate(
        steady_weather(),
        {"boat": ALWAYS_THERE | {"speed_knots": 20}},
        replications=10,
        distance_km=37.04,
        years=10,
        components=[part(rate=10, hours=99)],
        fleet={"boat": {"owned": 12}},
    )
    up_h, down_h = 876, 99 + 1
    for column, expected in {
        "time_availability": up_h / (up_h + down_h),
        "failures": 6 * 8760 / (up_h + down_h),
        "repairs_cost": 1000 * 6 * 8760 / (up_h + down_h),
    }.items():
        lives = result.replications[column]
        assert lives.mean() == pytest.approx(expected, abs=3.5 * lives.sem())


def test_weibull_lives_have_their_mean():
    component = part(1, hours=1) | {
        "failures_per_year": None,
        "weibull": {"shape": 2, "scale_days": 20},
    }
    result = simulate(
        steady_weather(),
        {"boat": ALWAYS_THERE},
        years=10,
        components=[component],
        fleet={"boat": {"owned": 12}},
    )
    mean_life_days = 20 * np.sqrt(np.pi) / 2
    assert result.summary["failures"][0] == pytest.approx(6 * 365 / mean_life_days, rel=0.05)


def test_lost_energy_is_what_floris_gives_for_the_turbines_that_stand_still():
    result = simulate(
        steady_weather(wind_speed=9.0),
        {"boat": ALWAYS_THERE},
        years=1,
        components=[part(4, 300)],
        fleet={"boat": {"owned": 6}},
    )
    down = rows(result, "down")
    edges = np.unique(down[["start_h", "end_h"]])
    farm = Inputs(wakeplan.load_study({"farm": SMALL_FARM})).farm
    stopped = np.array(
        [
            np.isin(farm.names, down["turbine"][(down["start_h"] <= hour) & (down["end_h"] > hour)])
            for hour in edges
        ]
    )
    power = floris_power_mw(
        farm.x_m, farm.y_m, np.full(len(edges), 270.0), np.full(len(edges), 9.0), stopped
    )
    assert stopped.sum(axis=1).max() > 1
    assert result.summary["lost_mwh"][0] == pytest.approx(
        (power[-1] - power[:-1]) @ np.diff(edges), rel=1e-6
    )


def busy_life(seed, has_cycles):
    charter = {
        "mobilisation_days": 3,
        "mobilisation_cost": 500,
        "charter_days": 10,
        "extension_days": 4,
        "technician_cost_per_year": 900,
    }
    vessels = {
        "day": charter | {"teams": 3, "max_wave_height": 1.4, "max_wind_speed": 11},
        "site": charter | {"stays_offshore": True, "max_wave_height": 1.8},
        "jack": charter
        | ALWAYS_THERE
        | {"jack_hours": 3, "max_wave_height": 2, "max_lift_wind_speed": 9},
    }
    components = [part(6, 14, "day", "a"), part(3, 30, "site", "b"), part(1, 20, "jack", "c")]
    if has_cycles:
        components[2] |= {
            "minor": {"hours": 4, "vessel": "day"},
            "major": {"hours": 9, "vessel": "site"},
            "preventive": {"hours": 15, "vessel": "jack"},
        }
    fleet = {name: {"tasks_per_vessel": 2} for name in vessels}
    fleet["day"]["held"] = 1
    weather = made_weather(seed=seed)
    cycles = {"allowed_days": 5} if has_cycles else None
    return (
        weather,
        vessels,
        simulate(
            weather, vessels, seed=seed, years=1, components=components, fleet=fleet, cycles=cycles
        ),
    )


def weather_during(weather, event):
    return weather.iloc[int(event.start_h + 1e-6) : int(np.ceil(event.end_h - 1e-6))]


@pytest.mark.long
@given(st.integers(0, 10_000), st.booleans())
@settings(max_examples=12)
def test_a_life_keeps_every_rule(seed, has_cycles):
    weather, vessels, result = busy_life(seed, has_cycles)
    totals, events = result.summary.iloc[0], result.events

    categories = totals.filter(regex="_cost$").drop("total_cost")
    assert categories.sum() == pytest.approx(events["cost"].sum())
    assert totals["total_cost"] == pytest.approx(categories.sum() + 100 * totals["lost_mwh"])

    still_h = 0
    for _, spans in rows(result, "down", "working").groupby("turbine"):
        reached = spans["end_h"].cummax()
        still_h += (reached - np.maximum(spans["start_h"], reached.shift(fill_value=0))).sum()
    assert totals["time_availability"] == pytest.approx(1 - still_h / (6 * 8760))

    working = rows(result, "working")
    for done in rows(result, "done").drop_duplicates(["turbine", "detail"]).itertuples():
        if hours := {"a: corrective": 14, "b: corrective": 30}.get(done.detail):
            own = working[
                (working["turbine"] == done.turbine)
                & (working["detail"] == done.detail)
                & (working["start_h"] < done.start_h)
            ]
            assert (own["end_h"] - own["start_h"]).sum() == pytest.approx(hours)

    places = rows(result, "mobilising", "sailing", "waiting", "on site", "moving", "jacking")
    for _, spans in (
        pd.concat([places, working[working["vessel"].str.startswith("jack")]])
        .sort_values(["start_h", "end_h"])
        .groupby("vessel")
    ):
        assert (spans["start_h"] >= spans["end_h"].shift(fill_value=0) - 1e-6).all()

    assert len(working) > 20
    for event in rows(result, "working", "jacking").itertuples():
        kind, seen = event.vessel.split()[0], weather_during(weather, event)
        if kind == "jack" and event.event == "working":
            assert (seen["wind_speed"] <= 9).all()
        else:
            assert (seen["wave_height"] <= vessels[kind]["max_wave_height"]).all()
            assert (seen["wind_speed"] <= vessels[kind].get("max_wind_speed", 15)).all()
            assert kind == "jack" or seen["time"].dt.hour.between(8, 19).all()


def test_the_same_seed_gives_the_same_life():
    pd.testing.assert_frame_equal(busy_life(1, True)[2].events, busy_life(1, True)[2].events)


@pytest.mark.parametrize(
    ("vessel", "fleet", "cause"),
    [
        ({"max_wave_height": 0.5}, {"tasks_per_vessel": 1}, "needs a window"),
        ({"seats": 1}, {"owned": 1}, "1 seats"),
        ({}, {}, "fleet has no boat"),
    ],
)
def test_work_that_can_never_be_done_is_reported(vessel, fleet, cause):
    result = simulate(
        steady_weather(), {"boat": vessel}, years=2, components=[part(5, 8)], fleet={"boat": fleet}
    )
    assert any("can never be done" in each and cause in each for each in result.run["warnings"])
    assert result.summary["tasks_done"][0] == 0


def replace_with(weather, *steps, **more):
    return simulate(
        weather,
        {"tug": {"day_rate": 2400, "mobilisation_cost": 7000}},
        distance_km=18.52,
        years=1,
        components=[part(2, 20, vessel=None)],
        replacements=[{"name": "tow", "technician_day_rate": 120, "steps": steps}],
        **more,
    )


def test_a_replacement_in_a_calm_costs_what_its_steps_add_up_to():
    result = replace_with(
        steady_weather(),
        {"name": "sail", "speed_knots": 5, "vessels": ["tug"]},
        {"name": "lift", "hours": 3, "repair_factor": 1.5, "vessels": ["tug"]},
    )
    down = rows(result, "down for replacement").iloc[0]
    own = result.events[
        (result.events["turbine"] == down.turbine) & (result.events["start_h"] <= down.end_h)
    ]
    assert down.end_h - down.start_h == pytest.approx(2 + 3 + 30)
    assert own["cost"].sum() == pytest.approx(7000 + 1000 + 35 * (100 + 2 * 5))


@given(st.integers(0, 10_000))
@settings(max_examples=5)
def test_no_step_runs_outside_its_limits(seed):
    weather = made_weather(seed=seed)
    result = replace_with(
        weather,
        {
            "name": "lift",
            "repair_factor": 2,
            "min_window_hours": 6,
            "max_wave_height": 1,
            "max_wind_speed": 7,
        },
    )
    assert len(rows(result, "step"))
    for event in rows(result, "step").itertuples():
        seen = weather_during(weather, event)
        assert (seen["wave_height"] <= 1).all()
        assert (seen["wind_speed"] <= 7).all()


def test_a_step_that_the_motions_never_allow_is_reported():
    result = replace_with(
        steady_weather(),
        {"name": "lift", "hours": 5, "motions": ["deck"]},
        motions={"deck": {"limits": {"heave": 0.001}}},
    )
    assert any('"lift" of tow needs a window' in each for each in result.run["warnings"])
