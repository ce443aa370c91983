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


def test_a_hull_rolls_in_a_beam_sea_and_not_in_a_head_sea(tmp_path):
    """RMS is a quarter of the wave height times the response: 2 m gives 5, 2.5 and 0 degrees."""
    rows = [
        f"{period},{heading},{roll}"
        for period in (1, 50)
        for heading, roll in [(0, 0), (90, 10), (180, 0)]
    ]
    (tmp_path / "rao.csv").write_text("\n".join(["period_s,heading_deg,roll", *rows]))
    waves_from = np.array([30, 120, 300, 75, 210, np.nan])

    def allowed(limit, **bow):
        hull = MotionLimits(limits={"roll": limit}, rao=tmp_path / "rao.csv", **bow)
        return within_motion_limits(hull, np.full(6, 2.0), np.full(6, 9.0), waves_from).tolist()

    assert allowed(2.6, bow_deg=30) == [True, False, False, True, True, False]
    assert allowed(2.4, bow_deg=30) == [True, False, False, False, True, False]
    assert (any(allowed(4.9)), all(allowed(5.1))) == (False, True)
