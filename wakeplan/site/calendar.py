"""Days of the year and times of day, as a study writes them."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import BeforeValidator

from wakeplan.arrays import Bools, Dates

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def month_day(given: Any) -> str:
    """Check a day of the year that is written month first, and return it as "MM-DD"."""
    try:
        month, day = map(int, str(given).split("-"))
        return date(2000, month, day).strftime("%m-%d")
    except (ValueError, OverflowError):
        raise ValueError(
            f'"{given}" is not a day of the year. Write month then day, as "04-01"'
        ) from None


def _time_of_day(given: Any) -> str:
    match = re.fullmatch(r"(\d\d?)(?::([0-5]\d)(?::00)?)?", str(given).strip())
    if not match or 60 * int(match[1]) + int(match[2] or 0) > 24 * 60:
        raise ValueError(f'"{given}" is not a time of day. Write it as "08:00"')
    return f"{int(match[1]):02}:{match[2] or '00'}"


def weekday(given: Any) -> str:
    """The full name of a day of the week, from its first three letters or more."""
    typed = str(given).strip().lower()
    for name in WEEKDAYS:
        if len(typed) > 2 and name.lower().startswith(typed):
            return name
    raise ValueError(
        f'"{given}" is not a day of the week. Write it as Sunday; dates go under blackout'
    )


def _date_span(given: Any) -> tuple[str, str]:
    ends = given if isinstance(given, list | tuple) else re.split(r"\s+to\s+|\.\.", str(given))
    days = [
        str(date.fromisoformat(end)) if re.match(r"\d{4}-", end) else month_day(end)
        for end in map(str.strip, map(str, ends))
    ]
    first, last = (days[0], days[-1]) if 0 < len(days) < 3 else ("", "?")
    if len(first) != len(last) or (len(first) > 5 and last < first):
        raise ValueError(
            f'"{given}" is not a span of days. Write "08-01 to 08-14" or "2024-08-01 to 2024-08-14"'
        )
    return first, last


def absence(given: Any) -> tuple[str, str]:
    """Read an absence as its start and its end, which are either days or dates with times.

    Where one end has a time of day, a date alone at the other end stands for that whole day.
    """
    ends = given if isinstance(given, list | tuple) else re.split(r"\s+to\s+|\.\.", str(given))
    if not any(":" in str(end) for end in ends):
        return _date_span(given)
    try:
        first, last = (str(end).strip() for end in ends)
        start = _time_on(first, "", "00:00")
        if start < (end := _time_on(last, first[:10], "24:00")):
            return f"{start:%Y-%m-%d %H:%M}", f"{end:%Y-%m-%d %H:%M}"
    except ValueError:
        pass
    raise ValueError(
        f'"{given}" is not a span of time. Write "2027-06-14 07:00 to 2027-06-14 13:00", with the '
        "earlier time first"
    )


def _time_on(written: str, day: str, time_of_day: str) -> datetime:
    """Read a date and a time. `day` or `time_of_day` stands in for a part that is not written."""
    if not (parts := re.fullmatch(r"(\d{4}-\d\d-\d\d)?[ T]?(\d\d?:[\d:]+)?", written)):
        raise ValueError(written)
    hours = hours_of(_time_of_day(parts[2] or time_of_day))
    return datetime.fromisoformat(parts[1] or day) + timedelta(minutes=round(60 * hours))


Weekday = Annotated[str, BeforeValidator(weekday)]
DateSpan = Annotated[tuple[str, str], BeforeValidator(_date_span)]
Absence = Annotated[tuple[str, str], BeforeValidator(absence)]
MonthDay = Annotated[str, BeforeValidator(month_day)]
TimeOfDay = Annotated[str, BeforeValidator(_time_of_day)]


@lru_cache(maxsize=4096)
def date_in(year: int, day_of_year: str) -> np.datetime64:
    """The date of `day_of_year` ("MM-DD") in `year`. 29 February is the 28th in a common year."""
    month = np.datetime64(f"{year}-{day_of_year[:2]}")
    last = (month + 1).astype("datetime64[D]") - 1
    return min(month.astype("datetime64[D]") + int(day_of_year[3:]) - 1, last)


def year_of(day: np.datetime64) -> int:
    return int(str(day)[:4])


def first_from(start: np.datetime64, day_of_year: str) -> np.datetime64:
    """The first date on or after `start` that falls on `day_of_year` ("MM-DD")."""
    year = year_of(start)
    return next(
        day for day in (date_in(year, day_of_year), date_in(year + 1, day_of_year)) if day >= start
    )


def hours_of(time_of_day: str) -> float:
    """Convert a time of day, "HH:MM", to hours after midnight."""
    return int(time_of_day[:2]) + int(time_of_day[3:]) / 60


def clock_of(hours: float) -> str:
    """Write hours after midnight as a time of day, "HH:MM"."""
    minutes = round(hours * 60)
    return "{:02}:{:02}".format(*divmod(minutes if minutes == 24 * 60 else minutes % (24 * 60), 60))


def is_on(dates: Dates, weekdays: tuple[str, ...]) -> Bools:
    """Which of `dates` fall on one of the named `weekdays`."""
    thursday = WEEKDAYS.index("Thursday")  # 1 January 1970
    return np.array([name in weekdays for name in WEEKDAYS])[(dates.astype(int) + thursday) % 7]


def date_in_words(time: Any) -> str:
    """A date as in 4 June 2011, with its time of day unless that is midnight."""
    time = pd.Timestamp(time)
    return f"{time.day} {time:%B %Y}" + (f" at {time:%H:%M}" if time != time.normalize() else "")


def day_in_words(time: Any) -> str:
    """Write a date by its day of the week and of the month, as in Monday 6 June."""
    day = pd.Timestamp(time)
    return f"{day:%A} {day.day} {day:%B}"


def has_year(span: tuple[str, str]) -> bool:
    return len(span[0]) > len("01-01")


def whole_days_of(absences: tuple[tuple[str, str], ...]) -> tuple[tuple[str, str], ...]:
    """The absences that last whole days."""
    return tuple(each for each in absences if ":" not in each[0])


@lru_cache(maxsize=4096)
def part_days_of(absences: tuple[tuple[str, str], ...]) -> tuple[tuple[int, int], ...]:
    """The start and the end of each absence that has times of day, in minutes from 1970."""
    timed = np.array([each for each in absences if ":" in each[0]], "datetime64[m]")
    return tuple(map(tuple, timed.astype(int).tolist()))


def is_in_span(dates: Dates, span: tuple[str, str]) -> Bools:
    """Which of `dates` lie in `span`, ends included. A span with no year repeats every year."""
    first, last = span
    if has_year(span):
        return (dates >= np.datetime64(first)) & (dates <= np.datetime64(last))
    months = dates.astype("datetime64[M]")
    month_days = 100 * (months.astype(int) % 12 + 1) + (dates - months).astype(int) + 1
    from_first = month_days >= int(first.replace("-", ""))
    to_last = month_days <= int(last.replace("-", ""))
    return from_first & to_last if first <= last else from_first | to_last


def is_in_any(dates: Dates, spans: tuple[tuple[str, str], ...]) -> Bools:
    inside = np.zeros(len(dates), bool)
    for span in spans:
        inside |= is_in_span(dates, span)
    return inside
