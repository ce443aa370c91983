"""The records' one unit of time: minutes on the site's clock, counted from 1970.

A *day* is a whole number of days from 1970.
"""

import math

import numpy as np

DAY = 24 * 60
#: Later than any real day: the due day of a job that has none.
NO_DAY = 10**7
#: Earlier than any real minute. That is not 0, since weather records go back before 1970.
LONG_AGO = -DAY * NO_DAY


def day_number(date: np.datetime64) -> int:
    return int(date.astype("datetime64[D]").astype(int))


def minute_number(time: np.datetime64) -> int:
    return int(time.astype("datetime64[m]").astype(int))


def whole_minutes(hours: float) -> int:
    """Hours of work, rounded up to a minute."""
    return max(math.ceil(60 * hours - 1e-6), 1)


def minute_in_words(minute: int) -> str:
    """A minute number as messages write it: 2011-06-10 14:30."""
    return f"{np.datetime64(minute, 'm').item():%Y-%m-%d %H:%M}"
