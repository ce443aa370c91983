"""A sizing's teams, substations and cables, worked by hand."""

import pytest

import wakeplan
from tests.helpers import steady_weather

#: The boat is on site for 10 hours on each of 100 days.
BOAT = {"speed_knots": 20, "seats": 12}


def study_of(category, vessel=None, **keys):
    work = {"name": "work", "hours": 10, "staff": "fitter", "vessels": "boat"} | category
    sizing = {
        "staff": {"fitter": {"salary": 1000}},
        "vessels": {"boat": {"working_days": 100, "cost_per_hour": 50}},
        "categories": [work],
        "downtime_cost_per_hour": 100,
        "turbines_per_substation": 10,
    }
    site = {"farm": {"layout": {"rows": 4, "columns": 5}}, "site": {"distance_km": 37.04}}
    return site | {"vessels": {"boat": BOAT | (vessel or {})}, "sizing": sizing} | keys


@pytest.mark.parametrize(("teams", "technicians", "at_once"), [(1, 2, 1), (4, 2, 4), (4, 6, 2)])
def test_a_boat_serves_as_many_jobs_at_once_as_it_has_teams_and_seats(teams, technicians, at_once):
    """The farm has 400 jobs of 10 hours."""
    category = {"per_year": 20, "technicians": technicians}
    sized = wakeplan.size(study_of(category, {"teams": teams}))
    assert sized.fleet["count"][0] == 4 / at_once
    assert sized.summary["vessel_variable_cost"][0] == pytest.approx(400 * 12 * 50 / at_once)


def test_a_substation_and_a_cable_stop_the_turbines_behind_them():
    """A job stops them for its 10 hours and the boat's hour of travel."""
    substation = wakeplan.size(study_of({"unit": "substation", "per_year": 1})).summary
    assert substation["downtime_cost"][0] == pytest.approx(2 * 10 * 11 * 100)
    strung = {"lifetime": {"network": {"turbines_per_string": 5}}}
    cable = wakeplan.size(study_of({"unit": "cable", "per_year": 1}, **strung)).summary
    stopped_a_year = (20 * 1.2 * 3 + 2 * 37.04 * 10) / 100
    assert cable["downtime_cost"][0] == pytest.approx(stopped_a_year * 11 * 100)


@pytest.mark.long
@pytest.mark.parametrize(("technicians", "is_behind"), [(2, True), (8, False)])
def test_a_life_warns_if_the_sized_staff_leave_services_undone(technicians, is_behind):
    """Twenty services of 300 hours are more than one team's 3,650 hours on site."""
    service = {"kind": "preventive", "per_year": 1, "hours": 300}
    study = study_of(service, {"teams": 4}, lifetime={"years": 3}, replications=1)
    sized = wakeplan.size(study)
    sized.staff["count"] = technicians
    life = wakeplan.lifetime(study, fleet=sized, weather=steady_weather(), jobs=1)
    assert any("of the 20.0 jobs" in each for each in life.run["warnings"]) == is_behind
