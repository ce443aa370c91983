"""Days of the year and times of day, as a study writes them."""

import re
from datetime import date
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator


def _month_day(given: Any) -> str:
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


MonthDay = Annotated[str, BeforeValidator(_month_day)]
TimeOfDay = Annotated[str, BeforeValidator(_time_of_day)]


def date_in(year: int, month_day: str) -> np.datetime64:
    """29 February is the 28th in a year without one."""
    month = np.datetime64(f"{year}-{month_day[:2]}")
    last = (month + 1).astype("datetime64[D]") - 1
    return min(month.astype("datetime64[D]") + int(month_day[3:]) - 1, last)


def first_from(start: np.datetime64, month_day: str) -> np.datetime64:
    """The first such day on or after `start`."""
    year = int(str(start)[:4])
    return next(
        day for day in (date_in(year, month_day), date_in(year + 1, month_day)) if day >= start
    )


def hours_of(time_of_day: str) -> float:
    return int(time_of_day[:2]) + int(time_of_day[3:]) / 60


def clock_of(hours: float) -> str:
    minutes = round(hours * 60)
    return "{:02}:{:02}".format(*divmod(minutes if minutes == 24 * 60 else minutes % (24 * 60), 60))
