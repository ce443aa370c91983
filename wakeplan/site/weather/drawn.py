"""Weather drawn from distributions, as in Li et al. 2024."""

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.notes import assume, counted
from wakeplan.site.weather.profile import height_factor
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import DrawnSettings, WeatherSettings

FIRST_YEAR = 2001


def drawn_weather(
    drawn: DrawnSettings, settings: WeatherSettings, hub_m: float, seed: int
) -> Weather:
    first, end = (np.datetime64(f"{FIRST_YEAR + ahead}-01-01") for ahead in (0, drawn.years))
    hours = 24 * int((end - first).astype(int))
    random, count = np.random.default_rng([seed, FIRST_YEAR]), -(-hours // drawn.step_hours)

    def hourly(draws: Floats) -> Floats:
        return draws.repeat(drawn.step_hours)[:hours]

    wind, waves = (
        hourly(each.scale * random.weibull(each.shape, count))
        for each in (drawn.wind_speed, drawn.wave_height)
    )
    at_10_m, at_hub = (
        wind * height_factor(settings.wind_height_m, to_m, settings) for to_m in (10, hub_m)
    )
    assume(
        f"The weather is drawn anew every {counted(drawn.step_hours, 'hour')}, with every wind "
        "direction equally likely. It has no seasons and no calm or stormy spells, and wind and "
        "waves are independent."
    )
    directions, no_periods = hourly(random.uniform(0, 360, count)), np.full(hours, np.nan)
    return Weather(first, at_10_m, at_hub, directions, waves, no_periods, kind="drawn")
