"""Times that are written as periods: ranges, and hours or quarters numbered from 1."""

import re
from dataclasses import replace
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from wakeplan.arrays import Bools, Dates, Ints
from wakeplan.notes import warn
from wakeplan.site.tables.table import Column
from wakeplan.site.tables.zones import ZONE, local_clock, to_utc

HOUR = np.timedelta64(3600, "s")
_DASH = r"(?:[-\u2013\u2014]|to|bis)"
_ZONE_AFTER = re.compile(rf"\s*(?:\(({ZONE})\)|\b(?!UTC|GMT)({ZONE})\b)")
_CLOCK = r"\d\d?:\d\d(?::\d\d)?"
#: Patterns for a range of times. Each captures the start and the end.
_RANGES = (
    re.compile(rf"(.*\d:\d\d\S*(?:\s[AP]M)?)\s+{_DASH}\s+(.*\d:\d\d.*)"),
    re.compile(r"(.*T\d\d:[^/]*)/(.*T\d\d:.*)"),
    re.compile(rf"(\d\d?)\s*{_DASH}\s*(\d\d?)"),
)
#: A range with no spaces, as in 01:00-02:00. It could also be a time with its offset from UTC, but
#: then the second part would hardly vary.
_TIGHT_RANGE = re.compile(rf"(.*?{_CLOCK}){_DASH}((?:\S+ )?{_CLOCK})")
_NUMBERED = re.compile(r"(?:h|he)?\s*(\d{1,3})(?:\.0)?\s*[abx*]?", re.IGNORECASE)


def split_periods(column: Column) -> tuple[Column, Column | None, str | None]:
    """Split a column of times into starts, ends (for ranges) and the zone that its cells name."""
    first = str(column.cells[0]).strip() if len(column.cells) else ""
    forms = [*_RANGES, _TIGHT_RANGE]
    bare = _ZONE_AFTER.sub("", first)
    if column.cells.dtype.kind != "O" or (bare == first and not _parts(bare, forms)):
        return column, None, None
    texts = column.texts()
    zones = {name: None for text in texts for pair in _ZONE_AFTER.findall(text) for name in pair}
    texts = [_ZONE_AFTER.sub("", text) for text in texts]
    if not _parts(bare, list(_RANGES)):
        tails = {found[2] for found in map(_TIGHT_RANGE.fullmatch, texts) if found}
        forms = forms if len(tails) > 2 else []
    pairs = [_parts(text, forms) or (text, "") for text in texts]
    starts, ends = (
        replace(column, cells=np.array(each, object)) for each in zip(*pairs, strict=True)
    )
    return starts, ends if all(ends.cells) else None, "/".join(filter(None, zones)) or None


def period_numbers(column: Column) -> Ints | None:
    """Read a column that numbers each day's periods, up to 100; None if it holds anything else.

    A letter after a number is ignored, since markets mark a doubled hour with one.
    """
    found = [_NUMBERED.fullmatch(text) for text in column.texts()]
    numbers = np.array([int(each[1]) for each in found if each])
    return numbers if len(numbers) == len(found) and 0 < numbers.max(initial=0) <= 100 else None


def numbered_starts(
    days: Dates, numbers: Ints, zone: tzinfo | None, source: str, key: str
) -> Dates:
    """The clock time at which each numbered period begins, where a day's first is number 1.

    A day on which the clock changes is numbered either by the clock, with a number skipped or
    doubled, or straight through to 23 or 25. `key` is the study key that sets the zone.
    """
    dates, day_of, counts = np.unique(days, return_inverse=True, return_counts=True)
    last = np.zeros(len(dates), int)
    np.maximum.at(last, day_of, numbers)
    per_hour = np.maximum.accumulate(np.select([last <= 25, last <= 50], [1, 2], 4))
    per_hour[0] = per_hour[1 if len(dates) > 2 and last[0] < 23 else 0]
    is_long = last == 25 * per_hour
    in_spring = np.isin(dates.astype("datetime64[M]").astype(int) % 12 + 1, (3, 4, 9, 10))
    is_short = (last == 23 * per_hour) & (counts == last) & in_spring
    is_short &= np.is_busday(dates, weekmask="Sun")
    midnight = days.astype("datetime64[s]")
    elapsed = (numbers - 1) * HOUR // per_hour[day_of]
    change = is_long * 1 - is_short
    if zone is not None:
        first, after = (to_utc((dates + ahead).astype("datetime64[s]"), zone) for ahead in (0, 1))
        is_odd = (change != 0) & (after - first != (24 + change) * HOUR)
        if not is_odd.any():
            straight = local_clock(first[day_of] + elapsed, zone)
            return np.where(change[day_of] != 0, straight, midnight + elapsed)
        warn(
            f"{source}: {dates[is_odd][0]} has {24 + change[is_odd][0]} hours, but clocks in "
            f"{zone} do not change that day. Set {key} to the market's time zone, such as "
            "Europe/Berlin"
        )
    # Most markets change their clocks at 02:00 in winter time.
    shift = np.where(elapsed >= (2 + is_long[day_of]) * HOUR, -change[day_of], 0)
    return midnight + elapsed + shift * HOUR


def true_lengths(starts: Dates, ends: Dates) -> NDArray[np.timedelta64]:
    """The length of each period, corrected where a change of the clock adds or removes an hour."""
    lengths = ends - starts
    usual = np.sort(lengths)[len(lengths) // 2]
    return np.where(may_change_clocks(starts) & (np.abs(lengths - usual) == HOUR), usual, lengths)


def may_change_clocks(times: Dates) -> Bools:
    """Which local times fall early on a Sunday, when summer time may begin or end."""
    days = times.astype("datetime64[D]")
    return np.is_busday(days, weekmask="Sun") & (times - days <= 3 * HOUR)


def _parts(text: str, forms: list[re.Pattern[str]]) -> tuple[str, str] | None:
    found = next(filter(None, (form.fullmatch(text[:100]) for form in forms)), None)
    return (found[1], found[2]) if found else None
