"""What a megawatt-hour is worth, hour by hour."""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.weather.record import HOUR, Weather


@dataclass(frozen=True, eq=False)
class Prices:
    source: str
    #: The hours that have a price, rising, counted from 1970 on the site's clock; and the price in
    #: each. A flat price has None for `hours`, and one value.
    hours: Ints | None
    per_mwh: Floats
    #: The prices to fall back on in other hours, if this series covers only the next few days.
    otherwise: "Prices | None" = None

    @classmethod
    def flat(cls, per_mwh: float) -> "Prices":
        return cls("price", None, np.array([float(per_mwh)]))

    def during(self, weather: Weather, indices: Ints) -> Floats:
        """The price per MWh in the hours of `weather` at `indices`, in the shape of `indices`."""
        if self.hours is None:
            return np.broadcast_to(self.per_mwh[0], indices.shape)
        times = weather.first_day + indices * HOUR
        times = times if self.otherwise else self._within_file(times, self.hours)
        at = np.minimum(np.searchsorted(self.hours, times.astype(int)), len(self.hours) - 1)
        missing = self.hours[at] != times.astype(int)
        if self.otherwise:
            prices = self.per_mwh[at]
            prices[missing] = self.otherwise.during(weather, indices[missing])
            return prices
        if missing.any():
            raise InputError(
                f"{self.source}: no price for "
                f"{str(times[missing].min()).replace('T', ' ')}:00. Give "
                "a price for every hour of a year or more, or one flat price"
            )
        return self.per_mwh[at]

    def _within_file(self, times: Dates, hours: Ints) -> Dates:
        """Move times that lie beyond either end of the price file into it, by whole years."""
        first, last = hours[[0, -1]].astype("datetime64[h]")
        if not ((times < first) | (times > last)).any() or last - first < 360 * 24 * HOUR:
            return times
        warn(
            f"{self.source} ends or starts within the weather; other years get the same date's "
            "prices from its nearest year"
        )
        months = times.astype("datetime64[M]")
        years = np.maximum(-((months - first.astype("datetime64[M]")).astype(int) // 12), 0)
        years -= np.maximum(-((last.astype("datetime64[M]") - months).astype(int) // 12), 0)

        def moved(by_years: Ints) -> Dates:
            return (months + 12 * by_years).astype("datetime64[h]") + (times - months)

        return moved(years + (moved(years) < first) - (moved(years) > last))
