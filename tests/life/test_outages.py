"""When turbines stand still in a life, and how the loss is told by time and by job."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import wakeplan
from tests.helpers import made_weather, steady_weather
from tests.life.lives import DAY_BOAT, WEARS_OUT, hours_down, life_of, repair, spans
from tests.reference import HUB_OVER_10M, floris_power_mw


@pytest.fixture(scope="module")
def turbine_mw():
    return floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]


@pytest.mark.parametrize("stops", ["until-done", "working", "never"])
def test_a_half_repaired_turbine_stays_off_unless_its_repair_says_otherwise(stops):
    keys = {} if stops == "until-done" else {"stops": stops}
    result = life_of([{"every_days": 365, "scheduled": repair(25, **keys)}], ship=DAY_BOAT)
    work = spans(result, "working")
    first_to_last = work.end_h.max() - work.start_h.min()
    assert first_to_last >= 25 + 2 * 14
    expected = {"until-done": first_to_last, "working": 25, "never": 0}
    assert hours_down(result) == pytest.approx(expected[stops], abs=1e-6)


def test_a_shift_keeps_its_minutes():
    service = {"every_days": 365, "scheduled": repair(45)}
    work = spans(life_of([service], ship=DAY_BOAT, shift=["07:30", "19:30"]), "working")[1:-1]
    assert len(work) >= 3
    assert_allclose(work[["start_h", "end_h"]] % 24, [[8.5, 18.5]] * len(work))


@pytest.mark.long
def test_a_gap_in_the_weather_is_named_and_neither_blocks_work_nor_spares_energy(turbine_mw):
    weather = steady_weather()
    weather = weather[~weather.time.between("2001-07-05", "2001-07-30")]
    result = life_of([WEARS_OUT | {"corrective": repair(99)}], weather=weather)
    assert 186 < spans(result, "failure").start_h.item() / 24 < 205
    assert result.summary.lost_mwh[0] == pytest.approx(100 * turbine_mw)
    assert any("no data in 601 hours" in each for each in result.run["warnings"])


def test_a_derated_turbine_loses_its_share_until_the_crew_stops_it(turbine_mw):
    part = WEARS_OUT | {"power_left": 0.7, "corrective": repair(10)}
    result = life_of([part], {"tasks_per_vessel": 1}, {"mobilisation_days": 2})
    assert spans(result, "derated").hours.item() == pytest.approx(49)
    assert result.summary.lost_mwh[0] == pytest.approx((0.3 * 49 + 10) * turbine_mw)
    assert hours_down(result) == pytest.approx(10)


def test_a_cable_stops_the_turbines_behind_it_and_a_substation_all_of_its_strings():
    network = {"strings": [["2", "0", "1"], ["3"], ["4"]], "strings_per_substation": 2}

    def down_for_each(unit):
        """Services are spread over the year, so those of an hour do not meet."""
        part = {"unit": unit, "every_days": 365, "scheduled": repair(1)}
        result = life_of([part], {"owned": 5}, turbines=5, network=network)
        return result.summary.tasks_done[0], hours_down(result, 5)

    assert down_for_each("cable") == pytest.approx((5, 3 + 2 + 1 + 1 + 1))
    assert down_for_each("substation") == pytest.approx((2, 4 + 1))


def test_a_turbine_that_is_on_no_string_is_named():
    with pytest.raises(wakeplan.InputError, match='turbine "1" is listed 0 times'):
        life_of([WEARS_OUT | {"corrective": repair(1)}], turbines=2, network={"strings": [["0"]]})


def test_a_month_has_its_own_days_of_a_charter_and_its_own_outages():
    result = life_of(
        [WEARS_OUT | {"corrective": repair(23, cost=5)}], {"held": 1}, {"day_rate": 10}
    )
    months, days = (
        result.months.set_index("month"),
        [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31],
    )
    assert_allclose(months.charter_cost, 10 * np.array(days))
    assert months.loc[7, ["repairs_cost", "failures", "down_hours"]].tolist() == pytest.approx(
        [5, 1, 24]
    )
    assert months.time_availability[7] == pytest.approx(30 / 31)


@pytest.mark.long
@given(st.integers(0, 10_000))
@settings(max_examples=6)
def test_years_months_and_components_each_add_up_to_the_summary(seed):
    parts = [
        {"failures_per_year": 9, "corrective": repair(14, cost=70)},
        {"failures_per_year": 4, "power_left": 0.5, "corrective": repair(20, stops="working")},
        {"unit": "cable", "failures_per_year": 1, "corrective": repair(30, cost=900)},
        {"unit": "substation", "every_days": 100, "scheduled": repair(3)},
    ]
    result = life_of(
        parts,
        {"held": 1, "tasks_per_vessel": 3},
        DAY_BOAT,
        turbines=4,
        weather=made_weather(seed=seed),
        study={"seed": seed, "replications": 2},
        years=2,
        wage_per_hour=3,
        network={"turbines_per_string": 2},
    )
    year, jobs = result.summary.iloc[0], result.components.sum(numeric_only=True)
    for name in result.years.columns.intersection(year.index).drop("strategy"):
        if not name.endswith("availability"):
            assert [result.years[name].mean(), result.months[name].sum()] == pytest.approx(
                [year[name]] * 2
            )
    names = ["failures", "tasks_done", "lost_mwh", "lost_revenue"]
    assert jobs[[*names, "spares_cost", "work_cost", "down_hours"]].tolist() == pytest.approx(
        [*year[names], year.repairs_cost, year.technicians_cost, hours_down(result, 4)]
    )
    assert jobs.work_cost == pytest.approx(3 * 2 * jobs.team_working_hours)


def test_each_cycle_has_its_length_and_the_vessels_that_it_chartered():
    part = WEARS_OUT | {"corrective": repair(46)}
    result = life_of([part], {"tasks_per_vessel": 1}, {"mobilisation_days": 3}, cycles={})
    assert result.cycles[["cycle", "days", "chartered: ship"]].to_numpy().tolist() == [
        pytest.approx([1, 5, 1])
    ]


@pytest.mark.parametrize("seed", range(3))
def test_a_sample_of_a_long_lifes_hours_gives_its_loss_to_a_fifth_of_a_percent(seed):
    parts = [
        {"failures_per_year": 12, "corrective": repair(60)},
        {"failures_per_year": 3, "power_left": 0.6, "corrective": repair(90)},
    ]
    weather, study = made_weather(), {"seed": seed}
    sampled, exact = (
        life_of(parts, {"owned": 3}, None, 6, weather, study, years=20, losses=losses)
        for losses in ("sampled", "exact")
    )
    assert sampled.summary.lost_mwh[0] != exact.summary.lost_mwh[0]
    assert sampled.summary.lost_mwh[0] == pytest.approx(exact.summary.lost_mwh[0], rel=0.002)
    assert any("0.2%" in each for each in sampled.run["assumptions"])
