"""Wind at one height from wind at another."""

import math

from wakeplan.site.weather.settings import WeatherSettings


def log_law_factor(from_m: float, to_m: float, roughness_m: float) -> float:
    return math.log(to_m / roughness_m) / math.log(from_m / roughness_m)


def power_law_factor(from_m: float, to_m: float, exponent: float) -> float:
    return (to_m / from_m) ** exponent


def height_factor(from_m: float, to_m: float, settings: WeatherSettings) -> float:
    if settings.profile == "log":
        return log_law_factor(from_m, to_m, settings.roughness_m)
    return power_law_factor(from_m, to_m, settings.shear_exponent)
