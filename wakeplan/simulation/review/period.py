"""The dates that a review covers."""

from collections.abc import Sequence
from datetime import date, datetime

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.weather.coverage import hours_with_data
from wakeplan.site.weather.record import Weather
from wakeplan.work.listed_orders import ListedOrder

#: A review with no `start` reaches back to any fault that arose up to this many days before the
#: log's first row.
DAYS_BEFORE_LOG = 14
#: A review that reaches more than this many days beyond its log gets a warning.
MOST_DAYS_UNLOGGED = 21
GivenDate = str | date | np.datetime64 | None


def dates_to_review(
    start: GivenDate, end: GivenDate, logged: Dates, orders: Sequence[ListedOrder], weather: Weather
) -> Dates:
    """The dates to review, from `start` to `end`.

    By default they span the log, and any faults that arose just before it.
    """
    known = weather.days[np.flatnonzero(hours_with_data(weather))[[0, -1]] // 24]
    first, last = _date(start, "start", logged.min()), _date(end, "end", logged.max())
    if first < known[0] or known[1] < last:
        asked = "" if start is end is None else f", and the review from {first} to {last}"
        raise InputError(
            f"The log runs from {logged.min()} to {logged.max()}{asked}, but the weather runs from "
            f"{known[0]} to {known[1]}. Add weather for those dates, as with wakeplan fetch "
            "--years, or give a start and an end within it"
        )
    if last < first:
        raise InputError(
            f"The review would end on {last}, before it starts on {first}. The log runs from "
            f"{logged.min()} to {logged.max()}. Correct the start or the end"
        )
    if start is None:
        faults = [each.job.raised_at for each in orders if each.job.is_fault]
        came = np.array([each for each in faults if each is not None], "datetime64[D]")
        first = min([first, *came[came >= max(first - DAYS_BEFORE_LOG, known[0])]])
    _note_what_is_not_covered(logged, first, last, weather)
    return np.arange(first, last + 1)


def _date(given: GivenDate, name: str, otherwise: np.datetime64) -> np.datetime64:
    if given is None:
        return otherwise
    try:
        return np.datetime64(datetime.fromisoformat(str(given).strip()).date())
    except ValueError:
        raise InputError(f'{name}: "{given}" is no date. Write it as 2027-06-14') from None


def _note_what_is_not_covered(
    logged: Dates, first: np.datetime64, last: np.datetime64, weather: Weather
) -> None:
    if outside := int(((logged < first) | (last < logged)).sum()):
        assume(
            f"The log has {counted(outside, 'row')} outside the dates reviewed. Such rows show "
            "how far each job had come, and how long it took, and are not costed."
        )
    idle = max(logged.min() - first, last - logged.max()).astype(int)
    if idle > MOST_DAYS_UNLOGGED:
        warn(
            f"The review runs from {first} to {last}, but the log only from {logged.min()} to "
            f"{logged.max()}. The site is taken to have done nothing on the other days"
        )
    if missing := int((~hours_with_data(weather.between(first, last))).sum()):
        warn(
            f"The dates reviewed have no weather data for {counted(missing, 'hour')}. The planner "
            "does not sail in those hours, and where the wind is unknown a stopped turbine loses "
            "no energy"
        )
