"""The wakes beside measured power, from ../shared/formats or WAKEPLAN_SAMPLES."""

import os
from pathlib import Path

import pytest

import wakeplan
from benchmarks import measured_wakes

SAMPLES = Path(os.environ.get("WAKEPLAN_SAMPLES") or Path(__file__).parents[3] / "shared/formats")
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the public samples are not here")


@pytest.fixture(scope="module")
def farms(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("farms")
    return measured_wakes.measured_farms(SAMPLES / "wake-measurements", scratch)


@pytest.fixture(scope="module")
def starter_wakes(tmp_path_factory):
    wakes = wakeplan.load_study(wakeplan.init(tmp_path_factory.mktemp("site"))[0]).wakes
    return wakes.model_dump(include={"turbulence_intensity", "direction_std_deg"})


def test_init_writes_the_uncertainty_that_fits_horns_rev_best(farms, starter_wakes):
    degrees, _ = measured_wakes.best_direction_std_deg(farms[0], **starter_wakes)
    assert starter_wakes["direction_std_deg"] == degrees


def test_those_settings_are_no_further_from_any_measurement_than_the_default(farms, starter_wakes):
    table = measured_wakes.comparison(*farms, {"default": {}, "starter": starter_wakes})
    errors = table.sub(table["measured"], axis=0).abs()
    assert (errors["starter"] <= errors["default"] + 1e-3).all(), table
    # Read from the files by eye: the turbine behind each gap, less its like in the full row.
    gains = table.filter(like="gain behind the gap", axis=0)
    assert gains["measured"].tolist() == pytest.approx([0.5717 - 0.3482, 0.6319 - 0.2951])
    one_missing, two_missing = gains["starter"] / gains["measured"] - 1
    readme = (Path(__file__).parents[2] / "README.md").read_text()
    assert f"{one_missing:.0%} to {two_missing:.0%} above" in readme
