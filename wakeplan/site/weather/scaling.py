"""Weather made harsher or milder, to see how much a result depends on it."""

from dataclasses import replace

import numpy as np

from wakeplan.site.weather.record import Weather


def harsher(weather: Weather, change_pct: float) -> Weather:
    """Raise wave heights and wind speeds by `change_pct`, and cut recorded periods by as much."""
    up, down = 1 + change_pct / 100, 1 - change_pct / 100
    return replace(
        weather,
        wave_height_m=np.round(weather.wave_height_m * up, 9),
        wind_speed_10m=np.round(weather.wind_speed_10m * up, 9),
        wind_speed_hub=weather.wind_speed_hub * up,
        peak_period_s=np.round(weather.peak_period_s * down, 9),
    )
