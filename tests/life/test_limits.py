"""Technicians, berths and seasons, and the queues that they make."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wakeplan
from tests.helpers import made_weather, steady_weather
from tests.life.lives import DAY_BOAT, SHIP, WEARS_OUT, life_of, repair, spans

BUSY = {"failures_per_year": 30, "corrective": repair(20, technicians=3)}


def most_at_once(rows):
    return max(
        ((rows.start_h <= at + 1e-9) & (rows.end_h > at + 1e-9)).sum() for at in rows.start_h
    )


@pytest.mark.long
@given(st.integers(0, 10_000), st.sampled_from([3, 7, 9]), st.booleans())
@settings(max_examples=8)
def test_no_more_technicians_work_at_once_than_there_are(seed, count, by_day):
    result = life_of(
        [BUSY],
        {"owned": 3},
        {"teams": 2} | (DAY_BOAT if by_day else {}),
        turbines=6,
        weather=made_weather(seed=seed),
        study={"seed": seed},
        staff={"fitter": {"count": count, "salary": 100}},
    )
    assert most_at_once(spans(result, "working")) == count // 3
    assert result.summary.technicians_cost[0] == pytest.approx(100 * count)
    assert result.queues.resource.tolist() == ["fitter"]


def test_the_crews_payroll_limits_a_life_and_too_small_a_staff_is_named():
    result = life_of([BUSY], {"owned": 3}, turbines=6, study={"crew": {"technicians": 4}})
    assert most_at_once(spans(result, "working")) == 1
    result = life_of([BUSY], staff={"fitter": {"count": 2}})
    assert 'takes 3 technicians, and there are 2 of "fitter"' in result.run["warnings"][0]


def replacing(steps, turbines=3, weather=None, **lifetime):
    method = {"name": "tow", "technician_day_rate": 0, "steps": steps}
    part = WEARS_OUT | {"corrective": {"hours": 500}}
    return life_of(
        [part], None, {"day_rate": 24}, turbines, weather, replacements=[method], **lifetime
    )


@pytest.mark.parametrize("berths", [1, 2])
def test_replacements_queue_for_a_berth_with_their_tugs_on_hire(berths):
    steps = [
        {"name": "tow", "hours": 10, "vessels": ["ship"]},
        {"name": "mend", "repair_factor": 1, "vessels": ["ship"], "resources": "berth"},
    ]
    result = replacing(steps, resources={"berth": berths})
    arrive = np.sort(spans(result, "failure").start_h) + 10
    starts = list(arrive[:berths])
    for time in arrive[berths:]:
        starts.append(max(time, starts[-berths] + 500))
    waited = sum(starts) - arrive.sum()
    assert result.queues.wait_hours.tolist() == [pytest.approx(waited)]
    assert result.summary.replacement_cost[0] == pytest.approx(3 * 510 + waited)


def test_a_tug_is_held_from_its_first_step_to_its_last_and_costs_nothing_in_the_queue():
    tow = {"name": "tow", "hours": 10, "vessels": ["ship"]}
    result = replacing([tow, {"name": "mend", "repair_factor": 1}, tow], resources={"ship": 1})
    assert np.diff(spans(result, "done").start_h) == pytest.approx([520, 520])
    assert result.summary.replacement_cost[0] == pytest.approx(3 * 20)


def test_a_resource_that_no_step_names_is_refused():
    with pytest.raises(wakeplan.InputError, match=r"lifetime\.resources\.shp: no step names it"):
        replacing([{"name": "tow", "hours": 1, "vessels": ["ship"]}], resources={"shp": 1})


def test_steps_in_one_window_wait_together():
    """Each day is rough from 06:00 to 08:00, so two steps of 11 hours must start at 08:00."""
    weather = steady_weather()
    weather.loc[weather.time.dt.hour.isin([6, 7]), "wave_height"] = 3
    step = {"name": "lift", "hours": 11, "max_wave_height": 2}
    result = replacing([step, step | {"same_window": True}], 1, weather)
    assert (spans(result, "step").start_h % 24).tolist() == pytest.approx([8, 19])
    assert result.durations.median_days.between(22 / 24, 46 / 24).all()
    assert result.access.weather_pct.tolist() == pytest.approx([100 * 22 / 24] * 2)


def test_a_vessel_held_for_a_season_is_paid_and_works_only_then():
    ship = DAY_BOAT | {"day_rate": 10, "mobilisation_cost": 7, "unavailable": "06-11 to 06-20"}
    service = {"every_days": 1, "scheduled": repair(9000)}
    result = life_of([service], {"held": 1, "season": "06-01 to 06-30"}, ship, years=2)
    year, days = result.summary.iloc[0], spans(result, "working").start_h % 8760 // 24
    assert (year.charter_cost, year.mobilisation_cost) == (300, 7)
    assert sorted(set(days - 150)) == [*range(1, 11), *range(21, 31)]


def test_a_charter_is_ordered_so_as_to_arrive_in_its_season():
    holding = {"tasks_per_vessel": 1, "season": "10-01 to 10-31"}
    result = life_of([WEARS_OUT | {"corrective": repair(5)}], holding, {"mobilisation_days": 10})
    assert spans(result, "mobilising")[["start_h", "end_h"]].to_numpy().tolist() == [
        pytest.approx([263 * 24, 273 * 24])
    ]


@pytest.mark.parametrize(("extension_days", "ordered"), [(0, 3), (5, 1)])
def test_no_more_charter_periods_are_paid_in_a_year_than_are_allowed(extension_days, ordered):
    ship = DAY_BOAT | {
        "charter_days": 10,
        "extension_days": extension_days,
        "day_rate": 1,
        "mobilisation_cost": 1,
        "late_factor": 0,
    }
    service = {"every_days": 1, "scheduled": repair(9000)}
    years = life_of([service], {"tasks_per_vessel": 1, "charters_per_year": 3}, ship, years=2).years
    paid = years[["charter_cost", "mobilisation_cost"]].to_numpy()
    assert paid == pytest.approx(np.array([[30, ordered]] * 2))


@pytest.mark.parametrize("holding", [{"owned": 1}, {"tasks_per_vessel": 100}])
def test_busy_small_boats_do_not_starve_a_larger_job_of_its_team(holding):
    study = {
        "farm": {"layout": {"rows": 6, "columns": 1}},
        "vessels": {"ship": SHIP | {"teams": 2}, "crane": SHIP | {"charter_days": 10}},
        "replications": 1,
        "lifetime": {
            "years": 1,
            "staff": {"fitter": {"count": 4}},
            "fleet": {"ship": {"owned": 1}, "crane": holding},
            "components": [
                {"name": "trip", "failures_per_year": 300, "corrective": repair(17)},
                {"name": "blade", "corrective": repair(9, vessel="crane", technicians=4)}
                | WEARS_OUT,
            ],
        },
    }
    result = wakeplan.lifetime(study, weather=steady_weather(), jobs=1)
    assert result.components.set_index("component").tasks_done["blade"] == 6
