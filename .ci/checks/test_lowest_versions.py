"""Every command runs with each dependency at the lowest version that pyproject.toml allows."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from tests.desk.sites import assert_the_desk_plans_its_example
from tests.open_meteo import Service, running
from tests.released.record import HERE, RUNS

ROOT = Path(__file__).parents[2]
#: Of the released runs, one for each command.
CHOSEN = (
    "init",
    "check",
    "hindcast",
    "learned",
    "plan",
    "rank",
    "dispatch",
    "lifetime",
    "charter",
    "size",
)


def test_every_command_runs_at_the_lowest_declared_versions(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    declared = project["dependencies"] + extras["parquet"] + extras["grib"] + extras["gis"]
    lowest = [each.split(",")[0].replace(">=", "==") for each in declared if ";" not in each]
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    programs = tmp_path / "venv/bin"
    subprocess.run([programs / "pip", "install", "-q", "--no-compile", *lowest, ROOT], check=True)
    shutil.copytree(HERE / "studies", tmp_path / "site")
    for line in ("--help", "hindcast --help", *(RUNS[name] for name in CHOSEN)):
        subprocess.run([programs / "wakeplan", *line.split()], cwd=tmp_path / "site", check=True)
    assert_the_desk_plans_its_example(tmp_path, python=programs / "python")
    with running(Service()) as address:
        environment = os.environ | {"WAKEPLAN_OPEN_METEO_URL": address, "NO_PROXY": "127.0.0.1"}
        fetch = [programs / "wakeplan", "fetch", "example-site/operations.yaml", "--out", "fetched"]
        subprocess.run(fetch, cwd=tmp_path, env=environment, check=True)
