"""What a megawatt-hour is worth, hour by hour."""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import InputError
from wakeplan.site.weather.record import HOUR, Weather


@dataclass(frozen=True, eq=False)
class Prices:
    source: str
    #: Hours since 1970 on the site's clock, rising, and the price in each; one price if flat.
    hours: Ints | None
    per_mwh: Floats

    @classmethod
    def flat(cls, per_mwh: float) -> "Prices":
        return cls("price", None, np.array([float(per_mwh)]))

    def during(self, weather: Weather, indices: Ints) -> Floats:
        """The price in each of these hours of `weather`."""
        if self.hours is None:
            return np.broadcast_to(self.per_mwh[0], indices.shape)
        times = weather.first_day + indices * HOUR
        at = np.minimum(np.searchsorted(self.hours, times.astype(int)), len(self.hours) - 1)
        missing = self.hours[at] != times.astype(int)
        if missing.any():
            raise InputError(
                f"{self.source}: no price for {times[missing].min().item():%Y-%m-%d %H:%M}. Give a "
                "price for every hour of the period that is studied, or one flat price"
            )
        return self.per_mwh[at]
