"""Made-up forecasts of a true record, for seeing how much of a saving survives their errors."""

import math
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.forecasts.errors import with_errors
from wakeplan.site.weather.record import Weather
from wakeplan.strategies.forecast_error import ForecastError

YEAR_DAYS = 366


@dataclass(frozen=True, eq=False)
class MadeUpForecasts:
    """The record plus random errors. Earlier issues add to later ones' errors, so they converge.

    The errors are fixed by the seed and the date.
    """

    record: Weather
    error: ForecastError
    seed: int

    @property
    def days_ahead(self) -> int:
        return self.error.days_ahead or 1

    def leads(self, step: int, dates: Dates) -> Ints:
        return np.full(len(dates), step + self.error.first_lead)

    def members(self, step: int, dates: Dates) -> list[Weather]:
        truth = self.record.between(dates[0] - 1, dates[-1] + 2)
        growth = self.error.growth(np.arange(step + self.error.first_lead + 1))
        # (3, lead): each lead's own draws add the variance that its day of lead adds.
        weights = np.sqrt(np.diff(growth**2, prepend=0)) / growth[:, -1:]
        draws = sum(
            weights[:, [lead]] * self._draws(truth.days, lead) for lead in range(weights.shape[1])
        )
        return [with_errors(truth, self.error, growth[:, -1], *np.asarray(draws))]

    def _draws(self, days: Dates, lead: int) -> Floats:
        """Standard normal errors of wind speed, waves and direction, for one lead.

        Shape: (3, hour).
        """
        starts = days.astype("datetime64[Y]")
        years, day_of_year = starts.astype(int) + 1970, (days - starts).astype(int)
        by_year = np.array(
            [self._draws_of_year(year, lead) for year in range(years[0], years[-1] + 1)]
        )
        return by_year[years - years[0], day_of_year].reshape(-1, 3).T

    def _draws_of_year(self, year: int, lead: int) -> Floats:
        """A year's errors of wind speed, waves and direction, at one lead.

        Shape: (day, hour, 3).
        """
        from scipy.signal import lfilter  # slow to import

        random, error = np.random.default_rng([self.seed, year, 2**31 + lead]), self.error
        draws = np.repeat(random.normal(size=(YEAR_DAYS, 1, 3)), 24, axis=1)
        wind, waves = error.wind_correlation_hours, error.wave_correlation_hours
        for at, hours in enumerate((wind, waves, wind)):
            if hours:
                correlation = math.exp(-1 / hours)
                fresh, before = random.normal(size=24 * YEAR_DAYS), [correlation * random.normal()]
                series, _ = lfilter(
                    [math.sqrt(1 - correlation**2)], [1, -correlation], fresh, zi=before
                )
                draws[..., at] = series.reshape(YEAR_DAYS, 24)
        return draws
