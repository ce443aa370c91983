import numpy as np
import pytest

from wakeplan.access.motions import (
    FREQUENCIES,
    MotionLimits,
    jonswap,
    rms_per_metre,
    within_motion_limits,
)


def test_the_spectrum_is_that_of_dnv_rp_c205():
    peak = 2 * np.pi / 10
    at_peak = 5 / 16 / peak * np.exp(-1.25) * (1 - 0.287 * np.log(3.3)) * 3.3
    spectrum = jonswap(FREQUENCIES, np.array([10.0]))[0]
    assert FREQUENCIES[spectrum.argmax()] == pytest.approx(peak, abs=0.005)
    assert spectrum.max() == pytest.approx(at_peak, rel=0.01)


def test_a_hull_that_follows_the_waves_heaves_a_quarter_of_their_height(tmp_path):
    (tmp_path / "rao.csv").write_text("period,heave\n1,1\n10,1\n50,1\n")
    hull = MotionLimits(limits={"heave": 0.5}, rao=tmp_path / "rao.csv")
    assert rms_per_metre(hull)["heave"] == pytest.approx(0.25)
    assert within_motion_limits(hull, np.array([1.99, 2.01]), np.full(2, 8.0)).tolist() == [
        True,
        False,
    ]
