"""Root-mean-square motions of a hull in a JONSWAP sea (after Dighe et al. 2024)."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from wakeplan.arrays import Bools, Floats
from wakeplan.settings import NonNegative, Positive, Settings, StudyPath
from wakeplan.site.rao import read_rao

GRAVITY = 9.81
#: The wave frequencies of the spectra, in rad/s. They span periods from 2 to 42 s.
FREQUENCIES = np.linspace(0.15, 3.1, 600)
PEAK_PERIODS = np.arange(2.0, 25.01, 0.1)
#: The angles of the waves to the hull, as in seakeeping: 0 is a following sea, and 180 a head sea.
HEADINGS_DEG = np.arange(0.0, 360, 5)

Response = Literal[
    "surge",
    "sway",
    "heave",
    "roll",
    "pitch",
    "surge_acceleration",
    "sway_acceleration",
    "heave_acceleration",
]


class MotionLimits(Settings):
    """The limits on a hull's motions during work, and how the hull responds to waves."""

    #: The largest root-mean-square value of each motion that allows work, in m, degrees or m/s2.
    limits: Annotated[dict[Response, Positive], Field(min_length=1)]
    #: A file of the hull's motions per metre of wave (response amplitude operators). If left out,
    #: they are estimated from `draft_m`, `heave_period_s`, `roll_period_s`, `damping` and
    #: `height_m`.
    rao: StudyPath | None = None
    draft_m: NonNegative = 7
    heave_period_s: Positive = 7
    roll_period_s: Positive = 11
    damping: Annotated[float, Field(gt=0, le=2)] = 0.2
    #: The height above the centre of rotation of the point that the limits apply to, in m.
    height_m: NonNegative = 0
    #: The compass direction in which the bow points, in degrees. If it is left out, or the weather
    #: has no wave direction, each motion is taken at its worst heading.
    bow_deg: Annotated[float, Field(ge=0, le=360)] | None = None


def jonswap(frequency: Floats, peak_period_s: Floats, enhancement: float = 3.3) -> Floats:
    """JONSWAP spectra for a significant wave height of 1 m, as (period, frequency)."""
    relative = frequency * peak_period_s[:, None] / (2 * np.pi)
    peakedness = np.exp(-0.5 * ((relative - 1) / np.where(relative <= 1, 0.07, 0.09)) ** 2)
    shape = relative**-5 * np.exp(-1.25 * relative**-4) * enhancement**peakedness
    return shape / (16 * np.expand_dims(np.trapezoid(shape, frequency), 1))


def default_responses(hull: MotionLimits, frequency: Floats) -> dict[str, Floats]:
    """Estimate each motion's amplitude per metre of wave, as (heading, frequency).

    The hull follows the water at its draft, with resonances in heave and in roll and pitch.
    """
    along, across = (np.abs(each(np.radians(HEADINGS_DEG)))[:, None] for each in (np.cos, np.sin))
    wave_number = frequency**2 / GRAVITY
    felt = np.exp(-wave_number * hull.draft_m)

    def resonance(period_s: float) -> Floats:
        ratio = frequency * period_s / (2 * np.pi)
        return 1 / np.hypot(1 - ratio**2, 2 * hull.damping * ratio)

    tilt = wave_number * felt * resonance(hull.roll_period_s)
    sideways = np.hypot(felt, hull.height_m * tilt)
    return {
        "surge": along * sideways,
        "sway": across * sideways,
        "heave": np.ones_like(along) * felt * resonance(hull.heave_period_s),
        "roll": across * np.degrees(tilt),
        "pitch": along * np.degrees(tilt),
    }


def rms_per_metre(hull: MotionLimits) -> dict[str, Floats]:
    """Each limited response's RMS per metre of wave height, as (heading, peak period)."""
    motions = {name.split("_")[0] for name in hull.limits}
    responses = (
        read_rao(hull.rao, motions, HEADINGS_DEG, FREQUENCIES)
        if hull.rao
        else default_responses(hull, FREQUENCIES)
    )
    weights = np.gradient(FREQUENCIES)
    weights[[0, -1]] /= 2  # the trapezoid rule
    spectra = jonswap(FREQUENCIES, PEAK_PERIODS) * weights
    amplitudes = {
        name: responses[name.split("_")[0]] * (FREQUENCIES**2 if "_" in name else 1)
        for name in hull.limits
    }
    return {name: np.sqrt(each**2 @ spectra.T) for name, each in amplitudes.items()}


def within_motion_limits(
    hull: MotionLimits,
    wave_height_m: Floats,
    peak_period_s: Floats,
    direction_deg: Floats | None = None,
) -> Bools:
    """Whether each sea state keeps every motion of the hull under its limit.

    `direction_deg` is where the waves come from.
    """
    rms = rms_per_metre(hull)
    by_heading = np.max([rms[name] / limit for name, limit in hull.limits.items()], axis=0)
    share_of_limit = np.interp(peak_period_s, PEAK_PERIODS, by_heading.max(axis=0))
    if hull.bow_deg is not None and direction_deg is not None:
        heading = np.round((hull.bow_deg + 180 - direction_deg) / HEADINGS_DEG[1]) % len(
            HEADINGS_DEG
        )
        for at, shares in enumerate(by_heading):
            own = heading == at
            share_of_limit[own] = np.interp(peak_period_s[own], PEAK_PERIODS, shares)
    return wave_height_m * share_of_limit < 1
