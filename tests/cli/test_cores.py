"""Work that is shared among cores gives what one core gives, and fails as plainly."""

import os

import pytest
import typer

from tests.helpers import SMALL_FARM, made_weather, run, write_study
from wakeplan.cli.terminal import as_command
from wakeplan.parallel import core_count, parallel_map


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)


@pytest.mark.long
def test_two_cores_write_the_tables_of_one(tmp_path):
    made_weather(end="2004-12-31 23:00").to_csv(tmp_path / "weather.csv", index=False)
    strategies = [
        {"name": go, "go": go, "set_size": 2, "crew": "fixed"}
        for go in ("binary", "learned", "foresight")
    ]
    campaign = {"hours_per_turbine": 20, "season": ["05-01", "06-30"]}
    study = write_study(
        tmp_path,
        farm=SMALL_FARM,
        campaign=campaign,
        weather={"file": "weather.csv"},
        strategies=strategies,
    )
    run("hindcast", study, "--jobs=1", "--no-report", "--out", tmp_path / "one")
    run("hindcast", study, "--jobs=2", "--no-report", "--out", tmp_path / "two")
    one, two = (
        {path.name: path.read_bytes() for path in (tmp_path / each).glob("*.csv")}
        for each in ("one", "two")
    )
    assert "summary.csv" in one
    assert one == two


@pytest.mark.parametrize(
    ("task", "told"), [(core_count, "jobs is -1. Give"), (os._exit, "A worker process was ended")]
)
def test_a_workers_refusal_or_death_is_told_in_one_line(capsys, task, told):
    with pytest.raises(typer.Exit):
        as_command(lambda: list(parallel_map(task, [(-1,), (-1,)], 2, "processes")))()
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"Error: {told}")
