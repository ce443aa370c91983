"""Sweeps and repeated calls reuse the weather and its power, and never a stale one."""

import threading
import time

import pytest
import xarray as xr
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather
from wakeplan.api import prepared
from wakeplan.memo import Memo
from wakeplan.wakes.compiled.engine import CompiledEngine


@pytest.fixture
def study(tmp_path):
    made_weather(start="2000-10-01").to_csv(tmp_path / "w.csv", index=False)
    return {
        "farm": SMALL_FARM,
        "weather": {"file": tmp_path / "w.csv"},
        "strategies": [{"name": "a"}],
    }


def test_a_sweep_and_a_later_call_read_the_weather_and_solve_the_year_once(study, monkeypatch):
    read, solve, done = prepared.read_sources, CompiledEngine.power_mw, []

    def counted_solve(engine, direction, *others):
        done.extend(["year"] * (len(direction) == 8760))
        return solve(engine, direction, *others)

    monkeypatch.setattr(
        prepared, "read_sources", lambda *given: done.append("read") or read(*given)
    )
    monkeypatch.setattr(CompiledEngine, "power_mw", counted_solve)
    first = wakeplan.hindcast(study)
    wakeplan.sweep(study, {"price": [50, 60, 70], "site.distance_km": [20, 30]})
    again = wakeplan.hindcast(study)
    assert done == ["read", "year"]
    assert again.run == first.run and first.run["warnings"]
    assert_frame_equal(again.years, first.years, check_exact=True)


@pytest.mark.long
@pytest.mark.parametrize(
    "changes",
    [
        {"weather.wind_height_m": 50},
        {"wakes.turbulence_intensity": 0.12},
        {"farm.layout.spacing_diameters": 4},
        {"farm.turbine": "nrel_5MW"},
        {"campaign.shift_hours": 8},
        {"price": 5},
    ],
)
def test_a_changed_key_gives_what_a_fresh_start_does(study, monkeypatch, changes):
    study["strategies"] = [{"name": "a", "sets": "hourly", "set_size": 2, "objective": "cost"}]
    changed, before = wakeplan.load_study(study, changes=changes), wakeplan.hindcast(study).years
    after = wakeplan.hindcast(changed).years
    for name in ("_files", "_productions", "_losses"):
        monkeypatch.setattr(prepared, name, Memo())
    assert_frame_equal(after, wakeplan.hindcast(changed).years, check_exact=True)
    assert after.total_cost[0] != before.total_cost[0]


def test_weather_that_was_changed_in_place_is_read_again(study):
    table = made_weather()
    from_file, from_table = (
        wakeplan.hindcast(study, weather=each).years.aep_mwh[0] for each in (None, table)
    )
    table["wind_speed"] *= 0.5
    table.to_csv(study["weather"]["file"], index=False)
    for each in (None, table):
        assert wakeplan.hindcast(study, weather=each).years.aep_mwh[0] < 0.5 * min(
            from_file, from_table
        )


def test_threads_that_ask_at_once_get_one_value_and_the_least_used_is_dropped():
    memo, made = Memo(most=2), []

    def ask(key):
        return memo.get(key, lambda: (time.sleep(0.01), made.append(key)))

    threads = [threading.Thread(target=ask, args=["a"]) for _ in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    list(map(ask, "bacab"))
    assert made == list("abcb")


def test_weather_that_has_no_digest_is_read_all_the_same(study):
    table = made_weather()
    expected = wakeplan.hindcast(study, weather=table).years
    table.attrs["reader"] = lambda: None
    assert_frame_equal(wakeplan.hindcast(study, weather=table).years, expected)


def test_a_dataset_is_read_again_once_its_file_has_changed(study, tmp_path):
    aep = []
    for factor in (1, 0.5):
        table = made_weather()
        table["wind_speed"] *= factor
        table.set_index("time").to_xarray().to_netcdf(tmp_path / "w.nc")
        with xr.open_dataset(tmp_path / "w.nc") as dataset:
            aep.append(wakeplan.hindcast(study, weather=dataset).years.aep_mwh[0])
    assert aep[1] < 0.5 * aep[0]
