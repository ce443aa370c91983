"""Forks are only made by a process with no other threads, so these run in one of their own."""

import subprocess
import sys

import pytest

from tests.helpers import SMALL_FARM, made_weather, run, write_study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def python(*arguments):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True)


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
    python("-m", "wakeplan", "hindcast", study, "--jobs=2", "--out", tmp_path / "two")
    one, two = (
        {path.name: path.read_bytes() for path in (tmp_path / each).glob("*.csv")}
        for each in ("one", "two")
    )
    assert "summary.csv" in one
    assert one == two


def test_forks_answer_in_order_pass_on_errors_and_leave_nothing_running():
    script = """
import multiprocessing, os, time
from wakeplan.forks import map_in_forks
print(list(map_in_forks([lambda: time.sleep(0.1) or 1, lambda: 2, lambda: 3], 2)))
for failing in (lambda: 1 / 0, lambda: os._exit(1)):
    try:
        list(map_in_forks([failing, lambda: time.sleep(60)], 2))
    except Exception as error:
        print(type(error).__name__, multiprocessing.active_children())
"""
    assert python("-c", script).stdout == "[1, 2, 3]\nZeroDivisionError []\nInputError []\n"
