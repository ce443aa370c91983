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


def test_what_a_fork_does_meanwhile_neither_holds_up_nor_fails_the_run():
    script = """
import multiprocessing, time
from wakeplan.forks import meanwhile
with meanwhile(lambda: print("done", flush=True) or 1 / 0):
    for each in multiprocessing.active_children():
        each.join()
with meanwhile(lambda: time.sleep(600)):
    print(len(multiprocessing.active_children()))
print(multiprocessing.active_children())
"""
    done = python("-c", script)
    assert (done.stdout, done.stderr) == ("done\n1\n[]\n", "")


def test_the_kernels_compiled_ahead_are_those_that_the_run_uses(tmp_path):
    made_weather(end="2004-12-31 23:00").to_csv(tmp_path / "weather.csv", index=False)
    study = write_study(
        tmp_path,
        farm=SMALL_FARM,
        campaign={"hours_per_turbine": 20, "season": ["05-01", "05-31"]},
        weather={"file": "weather.csv"},
        strategies=[{"name": "a", "go": "learned", "sets": "optimized", "set_size": 2}],
    )
    script = """
import gc, sys, numba, wakeplan
from wakeplan.api.first_run import compile_kernels
from wakeplan.api.inputs import Inputs
def compiled():
    kernels = (each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher)
    kept = (each for each in kernels if each.stats.cache_path)
    return {(each.py_func.__name__, str(kind)) for each in kept for kind in each.signatures}
study = wakeplan.load_study(sys.argv[1])
compile_kernels(Inputs(study).engine, ranks=True, learns=True)
ahead = compiled()
wakeplan.hindcast(study, jobs=1)
print(*{name for name, _ in compiled() - ahead})
"""
    done = python("-c", script, study)
    assert done.stdout == "farm_power\n", done.stderr
