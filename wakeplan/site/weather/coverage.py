"""The years that a record covers."""

from collections.abc import Callable
from itertools import chain

import numpy as np

from wakeplan.arrays import Bools, Dates, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.weather.record import Weather, at_hours

#: The hours that a record may lack at either end and still cover the year. A record in UTC misses
#: some hours of its first or last local day.
END_SLACK_HOURS = 24


def covered_years(
    weather: Weather, min_coverage: float, season_days: Callable[[int], Dates] | None = None
) -> list[int]:
    """The years that the record covers in full, seasons included. A warning names the others."""
    known = hours_with_data(weather)
    first, last = np.flatnonzero(known)[[0, -1]]
    times = weather.times
    whole, partial = [], []
    for year in range(times[first].item().year, times[last].item().year + 1):
        start = np.datetime64(f"{year}-01-01")
        end = np.datetime64(f"{year}-12-31")
        end = max(end, season_days(year)[-1]) if season_days else end
        hours = weather.hour_indices(np.arange(start, end + 1), 0, 24).ravel()
        present = at_hours(known, hours) == 1
        reaches_ends = first - hours[0] < END_SLACK_HOURS and hours[-1] - last < END_SLACK_HOURS
        if reaches_ends and present.mean() >= min_coverage:
            whole.append(year)
        elif reaches_ends or present[: 366 * 24].sum() >= END_SLACK_HOURS:
            partial.append(f"{year} ({np.floor(100 * present.mean()):.0f}% of its hours)")
    if not whole:
        raise InputError(
            f"The weather runs from {times[first].item():%Y-%m-%d} to "
            f"{times[last].item():%Y-%m-%d} "
            f"and covers no year whole{': ' if partial else ''}{', '.join(partial)}. Give at least "
            "one year from January to December; weather.min_coverage sets how much of it may "
            "be gaps"
        )
    if partial:
        warn(
            "These years are left out, since the weather record covers them only in part: "
            f"{', '.join(partial)}"
        )
    return whole


def hours_with_data(weather: Weather) -> Bools:
    return ~np.isnan(weather.wind_speed_hub + weather.wind_direction_deg + weather.wave_height_m)


def stand_in_hours(weather: Weather, hours: Ints) -> Ints:
    """Replace each of `hours` that has no data by the same hour of another day that has data.

    That day is the same date in the nearest year or, failing that, the nearest day.
    """
    known, found = hours_with_data(weather), hours.ravel().copy()
    lacking = np.flatnonzero(at_hours(known, found) != 1)
    years = np.round(365.25 * np.arange(1, len(weather) // 8760 + 1)).astype(int)
    for days in chain(years.tolist(), range(1, 367)):
        for shift_h in (-24 * days, 24 * days) if len(lacking) else ():
            has_data = at_hours(known, found[lacking] + shift_h) == 1
            found[lacking[has_data]] += shift_h
            lacking = lacking[~has_data]
    with_data = np.flatnonzero(known)  # for an hour of the day that never has any
    found[lacking] = with_data.take(with_data.searchsorted(found[lacking]), mode="clip")
    return found.reshape(hours.shape)
