"""One date, or one time of day, in any common spelling."""

import calendar
import re
from datetime import date, timedelta
from typing import Literal

DateOrder = Literal["day-first", "month-first"]

FIRST_YEAR, LAST_YEAR = 1850, 2200
#: Two-digit years from this one on are of the 1900s; ERA5 begins in 1940.
CENTURY_PIVOT = 40

_MONTHS = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*")
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h.]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?)?\s*([ap])?\.?(?(4)m\.?)\s*"
    r"(?:(z|utc|gmt)?\s*(?:([-+])(\d\d?):?(\d\d)?)?)"
)


def readings_of_date(text: str) -> dict[DateOrder, date]:
    """The date that `text` spells if read day-first, and if read month-first, where valid."""
    text = _WEEKDAY.sub("", text.strip().lower())
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        day_first = month_first = (first, second, third)
    elif second.isalpha():
        day_first = month_first = (third, second, first)
    elif first.isalpha():
        day_first = month_first = (third, first, second)
    else:
        day_first, month_first = (third, second, first), (third, first, second)
    readings: dict[DateOrder, date | None] = {
        "day-first": _date(*day_first),
        "month-first": _date(*month_first),
    }
    return {order: day for order, day in readings.items() if day}


def _date(year: str, month: str, day: str) -> date | None:
    try:
        number = int(year)
        if len(year) == 2:
            number += 1900 if number >= CENTURY_PIVOT else 2000
        made = date(number, _MONTHS.get(month[:3]) or int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return made if FIRST_YEAR <= made.year <= LAST_YEAR else None


def read_clock(text: str) -> tuple[timedelta, timedelta | None] | None:
    """Read a time of day as the time since midnight and its offset from UTC, if one is written.

    Returns None if `text` is not a time of day.
    """
    match = _CLOCK.fullmatch(text.strip().lower() or "0")
    if not match:
        return None
    hours, minutes = int(match[1]), int(match[2] or 0)
    seconds = float((match[3] or "0").replace(",", "."))
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if match[4] == "p" else 0)
    since_midnight = timedelta(hours=hours, minutes=minutes, seconds=round(seconds))
    if minutes > 59 or seconds > 60 or since_midnight > timedelta(hours=24):
        return None
    if not (match[5] or match[6]):
        return since_midnight, None
    offset = timedelta(hours=int(match[7] or 0), minutes=int(match[8] or 0))
    return since_midnight, -offset if match[6] == "-" else offset
