"""The commands run outside the checkout, installed from a wheel and from a git URL."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.desk.sites import assert_the_desk_plans_its_example

ROOT = Path(__file__).parents[2]
#: One life stands for the examples' 10 and 20, to save time.
EXAMPLES = [
    ["hindcast"],
    ["dispatch"],
    ["lifetime", "--replications=1"],
    ["charter", "--replications=1"],
    ["size"],
]
WITH_OWN_FILES = [
    "init site",
    "init placed --at 54,6.6",
    "check site/study.yaml",
    "rank --out ranks.csv",
    "plan site/study.yaml --forecast site/forecast.csv --done site/done.csv",
]


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", [wheel, lambda _: f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_the_examples_run_from_an_installed_copy(tmp_path, source):
    target = tmp_path / "installed"
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-deps",
            "--target",
            target,
            source(tmp_path),
        ],
        check=True,
    )
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}, "check": True}
    for command, *flags in EXAMPLES:
        subprocess.run([target / "bin/wakeplan", command, *flags, "--out", command], **options)
        assert str(target / "wakeplan/site_data") in (tmp_path / command / "run.json").read_text()
        assert (tmp_path / command / "summary.csv").stat().st_size > 100
    for line in WITH_OWN_FILES:
        subprocess.run([target / "bin/wakeplan", *line.split()], **options)
    assert_the_desk_plans_its_example(tmp_path, PYTHONPATH=str(target))
