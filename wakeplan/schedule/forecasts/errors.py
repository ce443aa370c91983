"""Weather with errors of a given size: to make a forecast of the truth, or to widen a forecast."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.schedule.forecasts.settings import ForecastError
from wakeplan.site.weather.record import Weather

#: A single run is widened into so many, at equally likely errors.
WIDTH = 7
_QUANTILES = np.array([NormalDist().inv_cdf((at + 0.5) / WIDTH) for at in range(WIDTH)])


def with_errors(
    weather: Weather,
    error: ForecastError,
    growth: Floats | float,
    wind: Floats | float,
    waves: Floats | float,
    turn: Floats | float,
) -> Weather:
    """The last three are standard normal draws, and all four may be given by hour."""
    hub = _off(
        weather.wind_speed_hub, growth * error.wind_speed_pct, growth * error.wind_speed_ms, wind
    )
    # The wind at 10 m keeps its share of that at the hub. In a dead calm any share will do.
    share = np.divide(
        weather.wind_speed_10m,
        weather.wind_speed_hub,
        np.ones(len(hub)),
        where=weather.wind_speed_hub != 0,
    )
    return replace(
        weather,
        wind_speed_hub=hub,
        wind_speed_10m=weather.wind_speed_10m + share * (hub - weather.wind_speed_hub),
        wave_height_m=_off(
            weather.wave_height_m,
            growth * error.wave_height_pct,
            growth * error.wave_height_m,
            waves,
        ),
        wind_direction_deg=(weather.wind_direction_deg + turn * growth * error.wind_direction_deg)
        % 360,
    )


def widened(run: Weather, error: ForecastError, growth: Floats) -> list[Weather]:
    """From the calmest to the roughest. `growth` is by hour, and 0 leaves an hour as it is."""
    return [
        with_errors(run, error, growth, each, each, 0) for each in _QUANTILES / _QUANTILES.std()
    ]


def _off(
    values: Floats, pct: Floats | float, least: Floats | float, draw: Floats | float
) -> Floats:
    """A log-normal factor with a mean of one, and what more it takes to add `least` in squares."""
    sigma, spread = np.sqrt(np.log1p((pct / 100) ** 2)), values * pct / 100
    more = np.hypot(spread, least) - spread
    return np.maximum(values * np.exp(sigma * draw - sigma**2 / 2) + more * draw, 0)
