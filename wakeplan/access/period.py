"""A peak wave period for records that have none."""

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.notes import warn
from wakeplan.site.weather.record import WeatherKind

#: By kind of weather, its name in the warning and the advice on how to give it wave periods.
_NAME_AND_REMEDY: dict[WeatherKind | None, tuple[str, str]] = {
    "history": (
        "The weather history",
        "To use the site's own, add a peak_period column or name one in "
        "weather.columns.peak_period",
    ),
    "drawn": (
        "The drawn weather history (weather.drawn)",
        "To use the site's own, give a weather.file with a peak_period column",
    ),
    "forecast": (
        "The forecast",
        "To use the forecast's own, add a peak_period column or name one in "
        "forecast.columns.peak_period",
    ),
    None: ("The weather", "Add a peak_period column to use the site's own"),
}


def median_peak_period(wave_height_m: Floats) -> Floats:
    """The median peak period in seconds at each significant wave height.

    The formula is WAFO's log-normal sea-state model for the northern North Sea.
    """
    return np.exp(1.59 + 0.42 * np.log(wave_height_m + 2))


def peak_periods(
    recorded_s: Floats, wave_height_m: Floats, kind: WeatherKind | None = None
) -> Floats:
    """Peak periods in seconds: as recorded, or else estimated from wave height with a warning."""
    lacking = np.isnan(recorded_s) & ~np.isnan(wave_height_m)
    if not lacking.any():
        return recorded_s
    name, remedy = _NAME_AND_REMEDY[kind]
    warn(
        f"{name} lacks wave periods, so its peak period is estimated from wave height (the "
        f"northern North Sea fit of the WAFO toolbox). {remedy}"
    )
    return np.where(lacking, median_peak_period(wave_height_m), recorded_s)
