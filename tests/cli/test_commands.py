import hashlib
import json
import subprocess
import sys

import pandas as pd
import pytest

from tests.helpers import SMALL_FARM, made_weather, run, write_study

CONTRACT = {
    "schedule.csv": "strategy,year,date,start,end,turbines,lost_mwh,",
    "years.csv": (
        "strategy,year,aep_mwh,lost_mwh,shifts_done,shifts_required,complete,lost_with_backlog_mwh,"
    ),
    "summary.csv": (
        "strategy,years,years_incomplete,aep_mwh,lost_mwh,lost_with_backlog_mwh,saving_pct,"
    ),
}


@pytest.fixture
def study(tmp_path):
    made_weather().to_csv(tmp_path / "weather.csv", index=False)
    return write_study(tmp_path, farm=SMALL_FARM, weather={"file": "weather.csv"})


def modules_after(*arguments):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import wakeplan.__main__"
    )
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


@pytest.mark.long
def test_hindcast_prints_a_ranked_table_and_writes_its_files(study, tmp_path):
    result = run("hindcast", study, "--out", tmp_path / "out")
    for name, header in CONTRACT.items():
        assert (tmp_path / "out" / name).read_text().startswith(header)
    ranked = pd.read_csv(tmp_path / "out/summary.csv").sort_values(
        "lost_with_backlog_mwh", kind="stable"
    )
    assert [
        line.split()[0] for line in result.stdout.splitlines() if line.startswith("case")
    ] == ranked.strategy.tolist()
    assert "Working the seasons" in result.stderr
    record = json.loads((tmp_path / "out/run.json").read_text())
    weather = tmp_path / "weather.csv"
    assert (
        record["inputs"][str(weather)]
        == f"sha256:{hashlib.sha256(weather.read_bytes()).hexdigest()}"
    )
    assert record["study"]["campaign"]["shift_hours"] == 10


def test_rank_lists_the_best_and_worst_sets_and_caches_beside_the_study(
    study, tmp_path, monkeypatch
):
    monkeypatch.delenv("WAKEPLAN_CACHE")
    write_study(tmp_path, farm=SMALL_FARM, strategies=[{"name": "a", "set_size": 3}])
    assert run("rank", study, "--top", 2, "--out", tmp_path / "top.csv").exit_code == 0
    table = pd.read_csv(tmp_path / "top.csv")
    assert table.columns.tolist() == [
        "set_size",
        "direction_deg",
        "rank",
        "turbines",
        "loss_pct",
        "method",
        "direction_std_deg",
    ]
    assert table["rank"].tolist() == [1, 2, 19, 20] * 72
    assert len(list(tmp_path.glob("rankings_cache/*.nc"))) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hindcast", "nowhere.yaml"], "nowhere.yaml: no such file"),
        (["hindcast", "--example", "humbolt"], 'Did you mean "humboldt"'),
        (["hindcast", "study.yaml", "--example", "humboldt"], "Give one of them"),
        (["hindcast", "study.yaml", "--out", "weather.csv"], "a folder is needed"),
        (["hindcast", "study.yaml", "--jobs", "0"], "Give 1 or more"),
        (["rank", "study.yaml", "--cache", "weather.csv"], "WAKEPLAN_CACHE"),
        (["rank", "study.yaml", "--out", "study.yaml"], "an input of this run"),
        (["rank", "study.yaml", "--top", "0"], "Give 1 or more"),
        (["dispatch", "study.yaml"], "no task list"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(
    study, monkeypatch, arguments, message
):
    monkeypatch.chdir(study.parent)
    before = {path: path.read_bytes() for path in study.parent.iterdir()}
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr.splitlines()[-1]
    assert {path: path.read_bytes() for path in study.parent.iterdir()} == before


@pytest.mark.long
def test_a_failed_write_leaves_the_last_results_whole(study, tmp_path, monkeypatch):
    def disk_full(path, *_, **__):
        raise OSError(28, "No space left on device")

    run("hindcast", study, "--out", tmp_path / "out")
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    write_study(
        tmp_path, farm=SMALL_FARM, weather={"file": "weather.csv"}, campaign={"shift_hours": 8}
    )
    monkeypatch.setattr("pathlib.Path.write_text", disk_full)
    assert "No space left" in run("hindcast", study, "--out", tmp_path / "out").stderr
    assert {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


@pytest.mark.long
def test_help_and_a_warm_run_import_only_what_they_use(study, tmp_path):
    assert not {"floris", "numba", "matplotlib", "scipy", "pandas"} & modules_after("--help")
    run("rank", study)
    assert not {"floris", "matplotlib", "scipy.optimize"} & modules_after(
        "hindcast", study, "--no-report", "--out", tmp_path / "out"
    )
