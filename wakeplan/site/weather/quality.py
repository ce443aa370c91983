"""A weather record in figures, and what looks wrong in it."""

from typing import Any

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.notes import counted, warn
from wakeplan.site.weather.record import Weather

#: The usual range of an offshore site's mean wind (m/s at 10 m) and mean wave height (m).
USUAL_MEAN_WIND = (3.0, 11.0)
USUAL_MEAN_WAVES = (0.2, 3.6)
#: The fewest hours whose mean is checked. A shorter record can be one storm or one calm.
HOURS_TO_JUDGE = 24 * 28
STUCK_HOURS = 72


def runs_of(flags: Bools) -> tuple[Ints, Ints]:
    """The start and the length of each run of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def describe(weather: Weather) -> dict[str, Any]:
    present = [
        values
        for values in (weather.wind_speed_10m, weather.wind_direction_deg, weather.wave_height_m)
        if not np.isnan(values).all()
    ]
    known = ~np.isnan(np.sum(present, axis=0))
    first, last = np.flatnonzero(known)[[0, -1]]
    starts, lengths = runs_of(~known[first:last])
    times = weather.times.astype("datetime64[m]")
    return {
        "first_hour": str(times[first]).replace("T", " "),
        "last_hour": str(times[last]).replace("T", " "),
        "hours": int(known.sum()),
        "gaps": len(starts),
        "hours_missing": int(lengths.sum()),
        "longest_gap_hours": int(lengths.max(initial=0)),
        "longest_gap_from": str(times[first + starts[lengths.argmax()]]).replace("T", " ")
        if len(starts)
        else None,
        "mean_wind_speed_10m": _mean(weather.wind_speed_10m),
        "mean_wind_speed_hub": _mean(weather.wind_speed_hub),
        "mean_wave_height_m": _mean(weather.wave_height_m),
        "mean_peak_period_s": _mean(weather.peak_period_s),
    }


def warn_of_oddities(weather: Weather) -> None:
    means = {
        "wind at 10 m": (
            weather.wind_speed_10m,
            USUAL_MEAN_WIND,
            "m/s",
            "weather.units.wind_speed and weather.wind_height_m",
        ),
        "wave height": (weather.wave_height_m, USUAL_MEAN_WAVES, "m", "weather.units.wave_height"),
    }
    for name, (values, (low, high), unit, keys) in means.items():
        mean = _mean(values)
        if (
            mean is not None
            and np.isfinite(values).sum() >= HOURS_TO_JUDGE
            and not low <= mean <= high
        ):
            warn(
                f"The mean {name} is {mean:.1f} {unit}, where offshore sites have {low:g} to "
                f"{high:g} {unit}. Check {keys}"
            )
    series = {
        "wind speed": weather.wind_speed_10m,
        "wind direction": weather.wind_direction_deg,
        "wave height": weather.wave_height_m,
    }
    for name, values in series.items():
        starts, lengths = runs_of(np.diff(values) == 0)
        longest = lengths.max(initial=0) + 1
        # A record that never changes was made so on purpose.
        if longest >= STUCK_HOURS and np.nanmin(values) < np.nanmax(values):
            start = starts[lengths.argmax()]
            warn(
                f"The {name} stays at {values[start]:g} for {counted(longest, 'hour')} from "
                f"{weather.days[start // 24]}. If the sensor was stuck, leave those values blank"
            )


def _mean(values: Floats) -> float | None:
    return None if np.isnan(values).all() else float(np.nanmean(values))
