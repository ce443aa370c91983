"""Faults, dates and ways of stopping a turbine."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, steady_weather
from tests.operations_helpers import ROUTED, operate, study_with
from tests.reference import HUB_OVER_10M, floris_power_mw, grid
from wakeplan import InputError

RESET = {"name": "reset", "hours": 3, "failures_per_year": 8}
SERVICE = {"name": "service", "hours": 30}
BOTH_DAYS = pytest.mark.parametrize("day", ["fixed", "routed"])


def farm_mw(*stopped):
    flags = np.isin(np.arange(6), stopped)[None]
    return floris_power_mw(*grid(2, 3, 1440), 270.0, np.array([5 * HUB_OVER_10M]), flags)[0]


@pytest.mark.long
def test_faults_come_at_their_rate_alike_for_all_and_whatever_else_there_is():
    strategies = [ROUTED, ROUTED | {"name": "b", "day": "fixed"}]
    result = operate([RESET], strategies=strategies, replications=12)
    assert result.summary.faults.tolist() == pytest.approx([48, 48], abs=3 * (48 / 12) ** 0.5)
    starts = result.stops.groupby("strategy").start.apply(list)
    more = operate([RESET | {"name": "other"}, RESET]).stops.query("work == 'reset'")
    assert starts["a"] == starts["b"] == more.start.tolist()
    assert set(result.stops.start.dt.quarter) == {1, 2, 3, 4}
    assert operate([RESET], seed=1).stops.start.tolist() != starts["a"]


@pytest.mark.long
def test_a_fault_is_mended_on_the_first_morning_after_it():
    result = operate([RESET | {"turbines": "2"}], {"day": "fixed"})
    stops = result.stops
    assert (
        stops.end == (stops.start + pd.Timedelta("15h59min")).dt.normalize() + pd.Timedelta("12h")
    ).all()
    hours = (stops.end - stops.start) / pd.Timedelta("1h")
    year = result.years.iloc[0]
    assert year.time_to_repair_h == pytest.approx(hours.mean())
    assert year.lost_fault_mwh == pytest.approx(hours.sum() * (farm_mw() - farm_mw(2)), rel=1e-6)
    assert year.energy_availability == pytest.approx(1 - year.lost_mwh / (8760 * farm_mw()))


def test_what_is_broken_at_new_year_stays_broken():
    weather = steady_weather(end="2002-12-31 23:00")
    weather.loc[weather.time.between("2001-10-01", "2002-01-10"), "wave_height"] = 3.0
    stops = operate([RESET], weather=weather).stops
    cut, taken_over = stops[stops.end == "2002-01-01"], stops[stops.start == "2002-01-01"]
    assert len(cut) > 3 and sorted(cut.turbine) == sorted(taken_over.turbine)
    assert (taken_over.end > "2002-01-10").all()


def test_a_derated_turbine_loses_its_share_and_keeps_its_wake():
    stops = operate([RESET | {"power_left": 0.25, "stops": "never", "turbines": "0"}]).stops
    alone = floris_power_mw([0.0], [0.0], 270.0, np.array([5 * HUB_OVER_10M]))[0]
    hours = (stops.end - stops.start) / pd.Timedelta("1h")
    assert set(stops.power_left) == {0.25}
    assert stops.lost_mwh.tolist() == pytest.approx((0.75 * alone * hours).tolist(), rel=1e-5)


@BOTH_DAYS
def test_each_way_of_stopping(day):
    def stops(how):
        result = operate([SERVICE | {"stops": how, "turbines": "0"}], {"day": day})
        return result.visits, result.stops

    visits, working = stops("working")
    assert (
        working[["start", "end"]].values.tolist() == visits[["drop_off", "pick_up"]].values.tolist()
    )
    visits, until_done = stops("until-done")
    assert until_done[["start", "end"]].values.tolist() == [
        [visits.drop_off.min(), visits.pick_up.max()]
    ]
    visits, never = stops("never")
    assert never.empty and visits.hours.sum() == pytest.approx(30)


@pytest.mark.long
@BOTH_DAYS
def test_routine_work_on_a_turbine_that_is_down_costs_nothing(day):
    broken = {
        "name": "blade",
        "hours": 9,
        "failures_per_year": 50,
        "turbines": "0",
        "vessels": "ctv",
    }
    result = operate([broken, SERVICE | {"turbines": ["0", "2"]}], {"day": day})
    lost = result.stops.query("work == 'service'").groupby("turbine").lost_mwh.sum()
    # Two turbines stand still in those hours, and share what they lose.
    assert lost.to_dict() == {
        "0": 0,
        "2": pytest.approx(30 * (farm_mw() - farm_mw(0, 2)) / 2, rel=1e-5),
    }


@pytest.mark.long
def test_a_stop_costs_less_under_an_export_limit_and_nothing_in_an_outage(tmp_path):
    work = [SERVICE | {"turbines": "4"}]
    limit = (farm_mw() + farm_mw(4)) / 2
    capped = operate(work, farm=SMALL_FARM | {"export_limit_mw": limit}).years
    assert capped.lost_mwh[0] == pytest.approx(30 * (limit - farm_mw(4)), rel=1e-5)
    assert capped.aep_mwh[0] == pytest.approx(8760 * limit)

    rows = "time,max_mw\n2001-01-01 00:00,\n2004-07-10 00:00,0\n2004-07-16 00:00,\n"
    (tmp_path / "grid.csv").write_text(rows)
    farm = SMALL_FARM | {"export_limit_mw": str(tmp_path / "grid.csv")}
    weather = steady_weather(end="2004-12-31 23:00")
    result = operate(work, {"go": "foresight"}, weather, farm=farm)
    assert result.years.complete.all() and result.years.lost_mwh[3] == 0 < result.years.lost_mwh[0]


@BOTH_DAYS
def test_first_come_takes_faults_then_due_work_then_the_rest(day):
    work = [
        {"name": "service", "hours": 9, "turbines": "0"},
        {"name": "due", "hours": 9, "turbines": "1", "due": "10-01"},
        {"name": "fault", "hours": 9, "turbines": ["2", "3"], "failures_per_year": 3},
    ]
    weather = steady_weather()
    weather.loc[weather.time < "2001-07-01", "wave_height"] = 3.0
    result = operate(work, {"set_size": 1, "day": day}, weather)
    faults, visits = result.stops.query("work == 'fault'"), result.visits
    assert (faults.start < "2001-07-01").sum() > 1 and visits.turbine[0] == faults.turbine.iloc[0]
    routine = visits[visits.work != "fault"]
    assert routine.work.tolist()[0] == "due" and set(routine.work) == {"due", "service"}
    for visit in routine.itertuples():
        is_known = faults.start < visit.date + pd.Timedelta("8h")
        assert (faults.end[is_known] < visit.drop_off).all()


@BOTH_DAYS
def test_late_and_overrun_jobs_are_counted(day):
    weather = steady_weather()
    weather.loc[weather.time.between("2001-06-02", "2001-06-11"), "wave_height"] = 3.0
    work = [SERVICE | {"turbines": "0", "not_before": "06-01", "due": "06-12", "within_days": 11}]
    result = operate(work, {"day": day}, weather)
    span = (result.visits.date.max() - result.visits.date.min()).days
    assert (
        span == (11 if day == "fixed" else 12) and str(result.visits.date[0])[:10] == "2001-06-01"
    )
    assert result.years[["jobs_late", "jobs_overran"]].values.tolist() == [[day == "routed"] * 2]


@pytest.mark.long
@pytest.mark.parametrize("go", ["binary", "learned"])
@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"vessels": "ctv"}, "it needs ctv"),
        ({"technicians": 13}, "12 seats"),
        ({"max_hub_wind": 0.1}, "max_hub_wind"),
    ],
)
def test_work_that_can_never_be_served_is_named_first_and_blocks_no_other(keys, cause, go):
    weather = made_weather(end="2004-12-31 23:00")
    work = [SERVICE, {"name": "blade", "hours": 400, "due": "05-01", "within_days": 9} | keys]
    study = study_with(work, {"go": go})
    (warning,) = (
        each for each in wakeplan.check(study, weather=weather).run["warnings"] if "blade" in each
    )
    assert 'a can never serve "blade"' in warning and cause in warning
    result, alone = (
        wakeplan.hindcast(study, weather=weather),
        operate([SERVICE], {"go": go}, weather),
    )
    pd.testing.assert_frame_equal(result.visits, alone.visits)
    assert not result.years.complete.any() and set(result.years.jobs_late) == {6}


def test_a_farm_too_far_for_the_window_and_work_that_cannot_fit_are_named():
    far = operate([SERVICE], site={"distance_km": 200}).run["warnings"]
    assert any("the way out and back leaves no time" in each for each in far)
    full = operate([SERVICE | {"due": "04-05"}]).run["warnings"]
    assert any(
        "due by 04-05 (service on 0 1 2 3 4 5) can't be done in time" in each for each in full
    )


@pytest.mark.long
def test_learned_waits_for_calms_and_still_keeps_its_dates():
    weather = made_weather(end="2011-12-31 23:00")
    work = [SERVICE, {"name": "inspection", "hours": 4, "due": "05-31"}, RESET]
    strategies = [ROUTED | {"name": go, "go": go} for go in ("binary", "learned", "foresight")]
    first, learned, foresight = operate(
        work, weather=weather, strategies=strategies
    ).summary.itertuples()
    assert foresight.lost_routine_mwh < learned.lost_routine_mwh < 0.5 * first.lost_routine_mwh
    assert learned.lost_fault_mwh < 1.02 * first.lost_fault_mwh
    assert (learned.years_incomplete, learned.jobs_late) == (0, 0)


@pytest.mark.long
def test_hired_by_the_campaign_learned_starts_when_the_calms_do():
    weather = steady_weather(end="2004-12-31 23:00", wind_speed=8.0)
    weather.loc[weather.time.dt.month.isin([7, 8, 9]), "wind_speed"] = 3.0
    strategies = [ROUTED | {"go": "learned"}, ROUTED | {"name": "b", "start": "best"}]
    years = operate(
        [SERVICE], None, weather, hire="campaign", objective="cost", strategies=strategies
    ).years
    assert set(years.started_on.dt.month) <= {7, 8, 9} and years.complete.all()


def test_what_is_held_all_year_is_paid_on_its_days_in_port():
    result = operate([RESET, SERVICE | {"technicians": 3}], hire="year")
    trips = result.trips
    ashore = 365 * 2 * 3 - trips.technicians.sum()
    assert result.years.standing_cost[0] == 8000 * (365 - len(trips)) + 600 * ashore
    assert (trips.cost >= 8000 + 600 * trips.technicians).all()


@pytest.mark.parametrize(
    ("work", "keys", "message"),
    [
        ([RESET | {"due": "06-01"}], {}, "work.*due: a fault comes at random"),
        ([RESET | {"stops": "never"}], {}, "add power_left: 1"),
        ([SERVICE | {"power_left": 0.5}], {}, "only a fault derates"),
        ([SERVICE | {"due": "12-01"}], {}, "outside the season"),
        ([SERVICE | {"due": "05-01", "not_before": "06-01"}], {}, "before not_before"),
        ([SERVICE, SERVICE], {}, "two kinds of work are called"),
        ([SERVICE | {"vessels": "baot"}], {}, 'no vessel is called "baot".*boat'),
        ([SERVICE | {"turbines": "9"}], {}, 'work.service.turbines: the farm has no turbine "9"'),
        ([SERVICE], {"campaign": {"hours_per_turbine": 40}}, "work replaces this key"),
        ([RESET | {"name": n, "failures_per_year": 9000} for n in "ab"], {}, "past the limit"),
    ],
)
def test_work_that_makes_no_sense_is_refused(work, keys, message):
    with pytest.raises(InputError, match=message):
        operate(work, **keys)


def test_work_that_can_be_served_is_not_named_whatever_the_records_years():
    weather = steady_weather("1995-01-01", "1995-12-31 23:00")
    assert (
        operate([SERVICE | {"not_before": "09-01"}, RESET], weather=weather).run["warnings"] == []
    )
