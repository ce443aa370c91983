import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, write_study
from tests.reference import floris_power_mw, grid
from wakeplan.errors import EngineMismatchError
from wakeplan.wakes.compiled.engine import CompiledEngine
from wakeplan.wakes.ranking_file import read_ranking

STUDY = {"farm": SMALL_FARM, "strategies": [{"name": "pairs", "set_size": 2}]}


def ranked(cache, **changes):
    result = wakeplan.rank(wakeplan.load_study(STUDY, changes=changes), cache=cache)
    return result, result.run["rankings"][0]


def test_a_second_run_reads_the_cache_unless_forced(tmp_path):
    (first, built), (second, read) = ranked(tmp_path), ranked(tmp_path)
    assert (built["from_cache"], read["from_cache"]) == (False, True)
    assert_frame_equal(first.rankings, second.rankings)
    assert not wakeplan.rank(STUDY, cache=tmp_path, force=True).run["rankings"][0]["from_cache"]


def test_xarray_opens_the_cache_and_finds_floris_losses_in_it(tmp_path):
    with xr.open_dataset(ranked(tmp_path)[1]["file"]) as cached:
        assert cached.attrs["format_version"] == 1
        loss, members = (
            float(cached.loss_pct.sel(computed_direction=90)[2]),
            cached.turbines[2].values,
        )
    stopped = np.array([[False] * 6, np.isin(range(6), members)])
    power = floris_power_mw(*grid(2, 3, 1440), [90, 90], 10.59, stopped)
    assert loss == pytest.approx(100 * (1 - power[1] / power[0]), abs=1e-6)


def test_a_cache_of_format_1_still_opens():
    path = Path(__file__).parent / "format-1.nc"
    with xr.open_dataset(path) as cached:
        ranking = read_ranking(path, cached.attrs["key"])
    _, members, loss = ranking.ends(54, 1)  # from 270 degrees, which the file holds by symmetry
    stopped = np.array([[False] * 6, *(np.isin(range(6), each) for each in members)])
    power = floris_power_mw(*grid(2, 3, 1440), [270] * 3, 10.59, stopped)
    assert_allclose(loss, 100 * (1 - power[1:] / power[0]), atol=1e-6)


@pytest.mark.parametrize(
    "change",
    [
        {"farm.layout.spacing_diameters": 6.001},
        {"farm.turbine": "iea_10MW"},
        {"wakes.turbulence_intensity": 0.07},
        {"wakes.ranking_wind_speed": 8},
        {"strategies.pairs.set_size": 3},
    ],
)
def test_whatever_changes_the_numbers_changes_the_file(tmp_path, change):
    assert ranked(tmp_path)[1]["file"] != ranked(tmp_path, **change)[1]["file"]
    assert ranked(tmp_path, name="renamed", **{"campaign.shift_hours": 8})[1]["from_cache"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:100],
        lambda data: data[:-40],
        lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:],
        lambda data: b"not NetCDF" * 500,
    ],
)
def test_a_damaged_cache_is_rebuilt_with_a_notice(tmp_path, damage):
    before, facts = ranked(tmp_path)
    path = Path(facts["file"])
    path.write_bytes(damage(path.read_bytes()))
    after, facts = ranked(tmp_path)
    assert "is damaged" in after.run["warnings"][0]
    assert_frame_equal(before.rankings, after.rankings)
    assert ranked(tmp_path)[1]["from_cache"]


def test_directions_finished_before_an_interruption_are_kept(tmp_path, monkeypatch):
    expected, _ = ranked(tmp_path / "whole")
    every_set, asked = CompiledEngine.power_of_every_set, []

    def interrupted_once(engine, directions, *rest):
        asked.append(len(directions))
        for done, powers in enumerate(every_set(engine, directions, *rest)):
            if len(asked) == 1 and done == 7:
                raise KeyboardInterrupt
            yield powers

    monkeypatch.setattr(CompiledEngine, "power_of_every_set", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        ranked(tmp_path)
    assert not list(tmp_path.glob("*.nc"))
    next(tmp_path.glob("*.partial/3.npz")).write_bytes(b"cut off")
    assert_frame_equal(ranked(tmp_path)[0].rankings, expected.rankings)
    assert asked == [19, 19 - 6]
    assert not list(tmp_path.glob("*.partial"))


@pytest.mark.long
def test_two_runs_at_once_build_one_cache(tmp_path):
    command = [
        sys.executable,
        "-m",
        "wakeplan",
        "rank",
        write_study(tmp_path, **STUDY),
        "--cache",
        tmp_path / "cache",
    ]
    runs = [
        subprocess.Popen([*command, "--out", tmp_path / name], stdout=subprocess.PIPE, text=True)
        for name in "ab"
    ]
    printed = [each.communicate()[0] for each in runs]
    assert [each.returncode for each in runs] == [0, 0]
    assert sorted("from the cache" in text for text in printed) == [False, True]
    assert (tmp_path / "a").read_text() == (tmp_path / "b").read_text()


def test_a_build_stops_if_floris_disagrees(tmp_path, monkeypatch):
    from wakeplan.wakes import floris_engine

    run_floris = floris_engine.run_floris
    monkeypatch.setattr(floris_engine, "run_floris", lambda *case: run_floris(*case) * 1.00001)
    with pytest.raises(EngineMismatchError, match=r"wakes\.engine: floris"):
        ranked(tmp_path)
    assert not [path for path in tmp_path.iterdir() if path.suffix != ".lock"]


def test_a_job_too_large_is_refused_with_its_size(tmp_path):
    study = {"farm": {"layout": {"rows": 10, "columns": 10}}, "wakes": {"engine": "floris"}}
    with pytest.raises(wakeplan.InputError, match="75,287,520 sets"):
        wakeplan.rank(study, cache=tmp_path)
    assert not list(tmp_path.iterdir())


def test_floris_is_asked_once_for_a_model_and_turbine_whatever_the_layout(tmp_path, monkeypatch):
    from wakeplan.wakes import floris_engine

    calls, run_floris = [], floris_engine.run_floris
    monkeypatch.setattr(
        floris_engine, "run_floris", lambda *case: calls.append(1) or run_floris(*case)
    )
    asked = []
    for changes in (
        {},
        {"farm.layout.rows": 3},
        {"farm.turbine": "iea_10MW"},
        {"wakes.model": "gch"},
    ):
        ranked(tmp_path, **changes)
        asked.append(len(calls))
    assert asked == [1, 1, 2, 3]
