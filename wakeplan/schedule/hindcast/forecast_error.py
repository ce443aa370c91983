"""A made-up forecast of a true record, for seeing how much of a saving survives its errors."""

from dataclasses import replace

import numpy as np

from wakeplan.costs.losses import LossModel
from wakeplan.schedule.outlook import Member, Outlook
from wakeplan.schedule.strategy import ForecastError
from wakeplan.site.weather.record import Weather


def as_forecast(truth: Outlook, forecast: LossModel) -> Outlook:
    """What the rules see. A trip that the true weather forbids is called off at the quay."""
    fleet = truth.fleet
    seen = fleet.days(truth.season.dates, forecast.weather)
    seen = replace(seen, can_sail=seen.can_sail & truth.season.can_sail)
    return Outlook(fleet, seen, [Member(seen, forecast)])


def perturbed(weather: Weather, error: ForecastError, seed: int) -> Weather:
    """One error a day for each quantity, fixed by the seed and the date."""
    days = weather.days
    year_starts = days.astype("datetime64[Y]")
    years, day_of_year = year_starts.astype(int) + 1970, (days - year_starts).astype(int)
    by_year = [
        np.random.default_rng([seed, year, 2**31]).normal(size=(366, 3))
        for year in range(years[0], years[-1] + 1)
    ]
    wind, waves, turn = np.repeat(np.array(by_year)[years - years[0], day_of_year], 24, axis=0).T

    def factor(draw: np.ndarray, spread_pct: float) -> np.ndarray:
        """Log-normal, with a mean of one."""
        sigma = np.sqrt(np.log1p((spread_pct / 100) ** 2))
        return np.exp(sigma * draw - sigma**2 / 2)

    return replace(
        weather,
        wind_speed_10m=weather.wind_speed_10m * factor(wind, error.wind_speed_pct),
        wind_speed_hub=weather.wind_speed_hub * factor(wind, error.wind_speed_pct),
        wave_height_m=weather.wave_height_m * factor(waves, error.wave_height_pct),
        wind_direction_deg=(weather.wind_direction_deg + turn * error.wind_direction_deg) % 360,
    )
