"""Every cost of a life, on cases worked by hand. The weather is a steady calm."""

import math

import pytest
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import steady_weather
from tests.reference import HUB_OVER_10M, floris_power_mw

#: One hour from port, and never held up.
SHIP = {
    "speed_knots": 20,
    "stays_offshore": True,
    "round_the_clock": True,
    "transfer_minutes": 0,
    "day_rate": 1000,
    "fuel_cost_per_km": 10,
    "seats": 4,
    "technician_cost_per_year": 8760,
    "mobilisation_days": 2,
    "mobilisation_cost": 7000,
    "charter_days": 5,
    "extension_days": 0,
    "late_factor": 3,
}
FUEL = 2 * 37.04 * 10


def study_of(component, fleet, ship=None, **lifetime):
    return {
        "farm": {"layout": {"rows": 1, "columns": 1}},
        "site": {"distance_km": 37.04},
        "vessels": {"ship": SHIP | (ship or {})},
        "price": 70,
        "replications": 1,
        "lifetime": {
            "years": 2,
            "components": [{"name": "part"} | component],
            "fleet": {"ship": fleet},
        }
        | lifetime,
    }


def live(*arguments, **keys):
    """The totals of the whole life, and its events."""
    result = wakeplan.lifetime(study_of(*arguments, **keys), weather=steady_weather(), jobs=1)
    return result.summary.iloc[0], result.events


def service(hours):
    return {"every_days": 365, "scheduled": {"hours": hours, "cost": 300, "vessel": "ship"}}


def assert_costs(year, **costs):
    shown = year.filter(regex="_cost$").drop("total_cost").to_dict()
    assert shown == pytest.approx(
        dict.fromkeys(shown, 0) | {f"{name}_cost": each for name, each in costs.items()}
    )
    assert year.total_cost == pytest.approx(sum(costs.values()) + year.lost_revenue)


@pytest.mark.long
@pytest.mark.parametrize(
    ("fleet", "ships", "held"), [({"owned": 1}, 1, 0), ({"owned": 1, "held": 2}, 3, 2)]
)
def test_a_standing_fleet_costs_its_days_and_its_crews(fleet, ships, held):
    year, _ = live(service(10), fleet, {"stays_offshore": False}, fixed_cost_per_year=555)
    assert_costs(
        year,
        charter=held * 365 * 1000,
        technicians=ships * 4 * 8760,
        fuel=FUEL,
        repairs=300,
        fixed=555,
    )
    turbine_mw = floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]
    assert (year.lost_mwh, year.lost_revenue) == pytest.approx((10 * turbine_mw, 700 * turbine_mw))
    assert (year.time_availability, year.energy_availability) == pytest.approx([1 - 10 / 8760] * 2)
    assert (year.tasks_done, year.failures, year.cycles, year.waiting_hours) == (1, 0, 0, 0)
    assert year.cost_k_per_mw == pytest.approx(year.total_cost / 15_000, rel=1e-3)


def test_a_charter_is_paid_in_full_with_its_mobilisation_and_crew():
    year, _ = live(service(10), {"tasks_per_vessel": 1})
    assert_costs(
        year, charter=5 * 1000, mobilisation=7000, technicians=4 * 120, fuel=FUEL, repairs=300
    )


def test_each_day_begun_of_a_late_return_costs_the_late_factor():
    """It is back after 152 hours, 32 beyond its five days."""
    year, _ = live(service(150), {"tasks_per_vessel": 1})
    assert_costs(
        year,
        charter=5000 + 2 * 3 * 1000,
        mobilisation=7000,
        technicians=4 * 152,
        fuel=FUEL,
        repairs=300,
    )


def test_a_charter_is_extended_while_work_is_left():
    """Ten hours of each day's twelve are work, so 75 hours outlast five days, and not nine."""
    ship = {"stays_offshore": False, "round_the_clock": False, "extension_days": 4}
    year, _ = live(service(75), {"tasks_per_vessel": 1}, ship)
    assert (year.charter_cost, year.mobilisation_cost) == (9 * 1000, 7000)


WEARING = {
    "weibull": {"shape": 100, "scale_days": 200},
    "corrective": {"hours": 100, "cost": 900, "vessel": "ship"},
}


def test_a_cycle_pays_a_penalty_for_each_day_begun_beyond_those_allowed():
    """Each of three failures opens a cycle of 102 hours, and its crew is paid for that long."""
    year, _ = live(WEARING, {"owned": 1}, cycles={"allowed_days": 2, "penalty_per_day": 50})
    assert (year.failures, year.cycles) == (1.5, 1.5)
    assert_costs(
        year,
        penalty=1.5 * math.ceil(102 / 24 - 2) * 50,
        technicians=1.5 * 4 * 102,
        fuel=1.5 * FUEL,
        repairs=1.5 * 900,
    )
    assert year.time_availability == pytest.approx(1 - 1.5 * 101 / 8760)


@pytest.mark.parametrize(
    ("action", "zones", "cut"),
    [("minor", {"major_from": 0.99}, 0.25), ("major", {"major_from": 0.5}, 0.4)],
)
def test_a_repair_puts_off_the_failure_by_the_age_that_it_cuts(action, zones, cut):
    """Another part fails near day 400, and opens a cycle in which this one is repaired."""

    def events_with(repairs):
        worn = WEARING | {"weibull": {"shape": 100, "scale_days": 500}} | repairs
        cycles = {"minor_age_cut": 0.25, "major_age_cut": 0.4, "preventive_from": 1} | zones
        study = study_of(worn, {"owned": 1}, cycles=cycles)
        other = {"name": "other", "weibull": {"shape": 100, "scale_days": 400}}
        study["lifetime"]["components"].append(WEARING | other)
        events = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).events
        return events.groupby(["event", "detail"]).start_h.first()

    alone, repaired = events_with({}), events_with({action: {"hours": 5, "vessel": "ship"}})
    age_h = repaired["done", f"part: {action}"]
    assert repaired["failure", "part"] == pytest.approx(alone["failure", "part"] + cut * age_h)


@pytest.mark.long
def test_lives_on_two_cores_are_those_of_one(monkeypatch):
    import joblib

    pools, pool = [], joblib.Parallel
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    monkeypatch.setattr(
        "joblib.Parallel", lambda cores, **keys: pools.append(cores) or pool(cores, **keys)
    )
    study = study_of(WEARING, {"tasks_per_vessel": 1}) | {"replications": 4}
    one, two = (wakeplan.lifetime(study, weather=steady_weather(), jobs=jobs) for jobs in (1, 2))
    assert pools == [2]
    for name, table in one.tables.items():
        assert_frame_equal(table, two.tables[name], check_exact=True)


def test_a_charter_starts_when_it_is_mobilised_and_its_hours_are_counted():
    study = study_of(service(10), {"tasks_per_vessel": 1})
    result = wakeplan.lifetime(study, weather=steady_weather(), jobs=1)
    first = result.events.groupby("event").first()
    assert first.start_h["charter"] - first.start_h["mobilising"] == pytest.approx(48)
    assert first.vessel["charter"] == "ship charter 1"
    assert result.vessels.iloc[0, 1:].tolist() == ["ship", *map(pytest.approx, (120, 2, 10, 0))]
    assert result.events.query("event == 'mobilising'").start_h.diff().iloc[1] == pytest.approx(
        8760
    )


@pytest.mark.parametrize(("hours", "late_days"), [(117.9, 0), (118.5, 1), (142.5, 2)])
def test_a_return_is_late_from_the_charters_last_hour(hours, late_days):
    year, _ = live(service(hours), {"tasks_per_vessel": 1})
    assert year.charter_cost == 5000 + late_days * 3000


def test_days_that_overran_a_period_are_paid_in_the_extensions():
    """The first of two jobs is done after 9.1 days, so three extensions of two days are due."""
    study = study_of(service(216), {"tasks_per_vessel": 9}, {"extension_days": 2}, years=1)
    study["lifetime"]["components"] = [
        {"name": name} | service(216) | {"every_days": 1} for name in "ab"
    ]
    events = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).events
    periods = events.query("event == 'charter'")[:2]
    assert periods.cost.tolist() == [5000, 6000]
    assert (periods.end_h - periods.start_h).tolist() == pytest.approx([120, 144])


@pytest.mark.parametrize(("owned", "per_vessel", "chartered"), [(0, 2, 3), (1, 2, 2), (1, 5, 0)])
def test_vessels_are_chartered_until_there_is_one_for_so_many_tasks(owned, per_vessel, chartered):
    fleet = {"owned": owned, "tasks_per_vessel": per_vessel}
    study = study_of(service(9000) | {"every_days": 1}, fleet, years=1)
    study["farm"] = {"layout": {"rows": 5, "columns": 1}}
    year = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).summary.iloc[0]
    assert year.mobilisation_cost == chartered * 7000


def test_a_part_lives_for_its_weibull_scale_or_by_its_rate():
    study = study_of(WEARING, {"owned": 9}) | {"farm": {"layout": {"rows": 9, "columns": 1}}}
    events = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).events
    first = events.query("event == 'failure'").groupby("turbine").start_h.first()
    assert first.mean() == pytest.approx(200 * 24 * math.gamma(1.01), rel=0.015)
    quick = {"failures_per_year": 200, "corrective": {"hours": 0.1, "vessel": "ship"}}
    year, _ = live(quick, {"owned": 2}, {"speed_knots": 200})
    assert year.failures == pytest.approx(200, rel=0.15)


@pytest.mark.parametrize(("hours", "allowed", "days_over"), [(118.5, 2, 4), (100, 10, 0)])
def test_a_cycle_is_timed_to_the_hour_and_free_within_its_allowed_days(hours, allowed, days_over):
    worn = WEARING | {"corrective": WEARING["corrective"] | {"hours": hours}}
    year, events = live(worn, {"owned": 1}, cycles={"allowed_days": allowed, "penalty_per_day": 50})
    assert year.penalty_cost == year.cycles * days_over * 50
    assert events.query("event == 'cycle'").detail.tolist()[:2] == ["1", "2"]


def test_the_hours_that_a_vessel_waits_for_its_shift_are_counted():
    """Fifteen hours take two days of ten, with the night between them."""
    year, events = live(
        service(15), {"owned": 1}, {"stays_offshore": False, "round_the_clock": False}
    )
    waits = events.query("event == 'waiting'")
    assert 12 in (waits.end_h - waits.start_h).round(6).tolist()
    assert year.waiting_hours == pytest.approx((waits.end_h - waits.start_h).sum() / 2)


def test_a_replacement_stops_its_turbine_between_the_steps_that_say_so():
    steps = [
        {"name": "prepare", "hours": 5},
        {"name": "unhook", "hours": 3, "turbine": "stops"},
        {"name": "mend", "repair_factor": 1, "turbine": "restarts"},
        {"name": "tidy", "hours": 7},
    ]
    part = {"every_days": 365, "scheduled": {"hours": 20, "cost": 300}}
    tow = {"name": "tow", "technician_day_rate": 120, "steps": steps}
    result = wakeplan.lifetime(
        study_of(part, {}, replacements=[tow]), weather=steady_weather(), jobs=1
    )
    year = result.summary.iloc[0]
    assert_costs(year, replacement=300 + 35 * 2 * 120 / 24)
    assert year.time_availability == pytest.approx(1 - 20 / 8760)
    assert year.replacement_lost_revenue == year.lost_revenue > 0
    assert result.waits.step.tolist() == ["1. prepare", "2. unhook", "3. mend", "4. tidy"]


def test_a_renewed_part_is_repaired_at_the_first_check_after_it_enters_a_zone():
    """Another part's long repair keeps the cycle open, and its checks come every ten days."""
    worn = WEARING | {"weibull": {"shape": 100, "scale_days": 100}}
    study = study_of(
        worn,
        {"owned": 2},
        cycles={
            "check_days": 10,
            "minor_from": 0.75,
            "major_from": 0.99,
            "preventive_from": 1,
            "minor_age_cut": 0.5,
        },
    )
    slow = {
        "weibull": {"shape": 100, "scale_days": 130},
        "corrective": {"hours": 9000, "vessel": "ship"},
    }
    study["lifetime"]["components"].append({"name": "other"} | slow)

    def times():
        events = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).events
        return events.groupby(["event", "detail"]).start_h.agg(list)

    alone = times()
    renewed, failure = alone["done", "part: corrective"][0], alone["failure", "part"][1]
    opened, in_zone = alone["failure", "other"][0], renewed + 0.75 * (failure - renewed)
    study["lifetime"]["components"][0]["minor"] = {"hours": 5, "vessel": "ship"}
    repaired = times()
    done = repaired["done", "part: minor"][0]
    assert done == pytest.approx(opened + 240 * math.ceil((in_zone - opened) / 240) + 1 + 5)
    assert repaired["failure", "part"][1] == pytest.approx(failure + 0.5 * (done - renewed))


def test_services_are_spread_over_their_period_and_a_team_may_fill_the_seats():
    full = {"every_days": 365, "scheduled": {"hours": 1, "vessel": "ship", "technicians": 4}}
    study = study_of(full, {"owned": 1}, years=1) | {"farm": {"layout": {"rows": 5, "columns": 6}}}
    events = wakeplan.lifetime(study, weather=steady_weather(), jobs=1).events
    days = events.query("event == 'done'").start_h / 24
    assert len(days) == 30 and days.min() < 60 and days.max() > 300


def test_a_replacement_pays_for_its_waiting_and_for_nothing_beyond_the_lifes_end():
    """The sea is rough until 1 March, and the work outlasts the year."""
    weather = steady_weather()
    weather.loc[weather.time < "2001-03-01", "wave_height"] = 3
    step = {"name": "lift", "repair_factor": 1, "max_wave_height": 2, "min_window_hours": 5}
    tidy = {"name": "tow", "technician_day_rate": 12, "steps": [step]}
    study = study_of(
        {"every_days": 1, "scheduled": {"hours": 9000}}, {}, years=1, replacements=[tidy]
    )
    result = wakeplan.lifetime(study, weather=weather, jobs=1)
    ordered_h, year = result.events.start_h.min(), result.summary.iloc[0]
    assert year.waiting_hours == pytest.approx(59 * 24 - ordered_h)
    assert year.replacement_cost == pytest.approx(8760 - ordered_h)
    assert year.time_availability == pytest.approx(ordered_h / 8760)

    study["lifetime"]["replacements"][0]["steps"] = [
        step | {"min_window_hours": 2, "max_wave_height": 9}
    ]
    assert wakeplan.lifetime(study, weather=weather, jobs=1).summary.replacement_cost[
        0
    ] == pytest.approx(8760 - ordered_h)
