"""Weather with errors of a given size: to make a forecast of the truth, or to widen a forecast."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.site.weather.coverage import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.strategies.forecast_error import ForecastError

#: The number of members, at equally likely errors, into which a single run is spread for a rule.
WIDTH = 7
#: A single run's chances are found from so many equally likely errors, and so to a per cent.
CHANCE_WIDTH = 100
#: An ensemble in which few members have data is repeated up to about this many times `WIDTH`.
MOST_WIDENING = 4


def with_errors(
    weather: Weather,
    error: ForecastError,
    growth: Floats,
    wind: Floats | float,
    waves: Floats | float,
    turn: Floats | float,
) -> Weather:
    """`weather` with the forecast `error`, scaled by `growth`, applied to wind and waves.

    `wind`, `waves` and `turn` (direction) are standard normal draws, and `growth` has a row for
    each of the three. All may be given by hour.
    """
    wind_growth, wave_growth, turn_growth = growth
    hub = _perturbed(
        weather.wind_speed_hub,
        wind_growth * error.wind_speed_pct,
        wind_growth * error.wind_speed_ms,
        wind,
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
        wave_height_m=_perturbed(
            weather.wave_height_m,
            wave_growth * error.wave_height_pct,
            wave_growth * error.wave_height_m,
            waves,
        ),
        wind_direction_deg=(
            weather.wind_direction_deg + turn * turn_growth * error.wind_direction_deg
        )
        % 360,
    )


def widened(
    runs: Sequence[Weather], error: ForecastError, growth: Floats, width: int = WIDTH
) -> list[Weather]:
    """Spread `runs` into at least `width` equally likely members, from calm errors to rough.

    The `runs` span the same days, and `growth` is (3, hour). The wind and the waves each get errors
    only on the days on which they have a single run: an ensemble has its own spread.
    """
    wind_is_single, waves_are_single = (each.repeat(24) for each in single_run_days(runs))
    has_data = np.array([hours_with_data(each).reshape(-1, 24).any(axis=1) for each in runs])
    fewest = has_data.sum(axis=0)[has_data.any(axis=0)].min(initial=len(runs))
    repeats = min(-(-width // fewest), -(-MOST_WIDENING * width // len(runs)))
    members = []
    for at, by_day in enumerate(_even_draws(np.tile(has_data, (repeats, 1)))):
        run, draw = runs[at % len(runs)], by_day.repeat(24)
        wind, waves = (
            with_errors(run, error, growth * is_single, draw, draw, 0)
            for is_single in (wind_is_single, waves_are_single)
        )
        members.append(replace(wind, wave_height_m=waves.wave_height_m))
    return members


def _even_draws(has_data: Bools) -> Floats:
    """A forecast error for each ensemble member, in standard deviations.

    The members with data share evenly spaced quantiles of the normal distribution. Shape: (member,
    day).
    """
    has_data = has_data | ~has_data.any(axis=0)
    draws = np.zeros(has_data.shape)
    for count in np.unique(counts := has_data.sum(axis=0)):
        even = np.array([NormalDist().inv_cdf((at + 0.5) / count) for at in range(count)])
        turn = has_data[:, counts == count].cumsum(axis=0) - 1
        draws[:, counts == count] = (even / (even.std() or 1))[turn]
    return draws


def single_run_days(runs: Sequence[Weather]) -> tuple[Bools, Bools]:
    """Two (day,) masks, for wind and for waves: whether all the runs with data are the same."""

    def is_single(by_run: list[Floats]) -> Bools:
        spread = (np.fmax.reduce(by_run) - np.fmin.reduce(by_run)).reshape(-1, 24)
        return np.fmax.reduce(spread, axis=1) == 0

    return (
        is_single([each.wind_speed_hub for each in runs]),
        is_single([each.wave_height_m for each in runs]),
    )


def _perturbed(
    values: Floats, pct: Floats | float, absolute: Floats | float, draw: Floats | float
) -> Floats:
    """`values` times a log-normal error of `pct` %, plus an absolute error added in quadrature."""
    sigma, spread = np.sqrt(np.log1p((pct / 100) ** 2)), values * pct / 100
    more = np.hypot(spread, absolute) - spread
    return np.maximum(values * np.exp(sigma * draw - sigma**2 / 2) + more * draw, 0)
