"""What sizing takes from the vessels and the weather, worked by hand."""

import pytest

import wakeplan
from tests.helpers import steady_weather
from tests.reference import HUB_OVER_10M, floris_power_mw
from wakeplan.api.inputs import Inputs
from wakeplan.api.size import problem_of

BOAT = {
    "speed_knots": 10,
    "day_rate": 1000,
    "fuel_cost_per_km": 2,
    "mobilisation_cost": 7000,
    "charter_days": 20,
}


def problem(use, vessel=None, **keys):
    """Every fifth day is rough, and so is every hour before the window."""
    weather = steady_weather()
    weather.loc[
        (weather.time.dt.day_of_year % 5 == 0) | (weather.time.dt.hour < 8), "wave_height"
    ] = 3
    work = {"name": "repair", "per_year": 1, "hours": 5, "staff": "fitter", "vessels": "boat"}
    sizing = {
        "staff": {"fitter": {"salary": 1}},
        "vessels": {"boat": use},
        "categories": [work],
        "mother_ship": {"distance_km": 9.26},
    }
    study = {
        "farm": {"layout": {"rows": 3, "columns": 1}},
        "site": {"distance_km": 37.04},
        "vessels": {"boat": BOAT | (vessel or {})},
        "sizing": sizing,
    }
    return problem_of(Inputs(wakeplan.load_study(study | keys), weather))


@pytest.mark.parametrize(
    ("use", "vessel", "expected"),
    [
        ({}, {}, (365_000, 37.04, 2, 12, 292, 12, 1)),
        (
            {"basis": "charter", "daughter_ship": True},
            {"round_the_clock": True},
            (27_000, 37.04, 0.5, 24, 16, 12, 1),
        ),
        ({"fixed_cost": 5, "cost_per_hour": 6, "working_days": 7}, {}, (5, 6, 2, 12, 7, 12, 1)),
    ],
)
def test_a_vessels_costs_and_hours_follow_from_its_keys(use, vessel, expected):
    assert problem(use, vessel).crafts["boat"] == pytest.approx(expected)


@pytest.mark.parametrize(("price", "paid"), [(70, 70), (-5, 0)])
def test_an_hour_of_downtime_costs_one_turbines_power(price, paid):
    turbine_mw = floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]
    assert problem({}, price=price).downtime_cost_per_hour == pytest.approx(
        paid * turbine_mw, rel=1e-6
    )
