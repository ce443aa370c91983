"""Every command runs with each dependency at the lowest version that pyproject.toml allows."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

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
