"""A table's times: in one column, as a date beside a time, or as year, month, day and hour."""

import datetime as dt
import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.tables.dates import (
    CENTURY_PIVOT,
    FIRST_YEAR,
    LAST_YEAR,
    DateOrder,
    read_clock,
    readings_of_date,
)
from wakeplan.site.tables.numbers import required_numbers
from wakeplan.site.tables.periods import split_periods, true_lengths
from wakeplan.site.tables.table import Column, Table

ORDER_REMEDY = "Write dates as 2024-01-31, or set date_order: day-first (or month-first)"
SECOND = np.timedelta64(1, "s")
EXCEL_EPOCH = np.datetime64("1899-12-30T00:00:00")

#: A pattern that splits a text into its date and the rest, which is the time of day.
_DATE_THEN_CLOCK = re.compile(
    r"\s*'?(\d{8}|(?:[A-Za-z]{3,9}\.?,? )??\w{1,9}?[-/. ]+\w{1,9}?[-/., ]+\d{1,4})"
    r"(?:\.(?=\d{6})|[-T_ ,:]*)(.*)",  # SWAN writes 20240603.010000
    re.DOTALL,
)


@dataclass(frozen=True, eq=False)
class Times:
    #: The times as the file's clock shows them, to the second.
    clock: Dates
    #: Each time's offset from UTC, if the file writes one beside it.
    utc_offsets: NDArray[np.timedelta64] | None = None
    #: A zone that the cells name, as they write it.
    zone: str | None = None
    #: The length of each row's period, if the cells are ranges.
    lengths: NDArray[np.timedelta64] | None = None
    #: Whether the file's days run to 24:00 and have no 00:00.
    runs_to_24: bool = False
    #: Whether each time ends its row's period.
    are_ends: bool = False


def read_times(
    table: Table,
    column: Column,
    clock_column: Column | None = None,
    order: DateOrder | None = None,
    order_remedy: str = ORDER_REMEDY,
) -> Times:
    """Read a column of times, or of dates with the times of day in `clock_column`.

    A range of times counts as its start.
    """
    order = _order_in_header(table, column, order)
    column, ends, zone = split_periods(column)
    times = _stored_times(column) or _spelled_times(table, column, order, order_remedy)
    if clock_column is not None:
        clock_column, ends, zone = split_periods(clock_column)
        since_midnight, offsets = _clocks(table, clock_column, _clock_texts(clock_column))
        times = _on_days(times.clock.astype("datetime64[D]"), since_midnight, offsets)
    lengths = lengths_until(table, times.clock, ends, order) if ends else None
    times = replace(times, zone=zone, lengths=lengths)
    years = times.clock.astype("datetime64[Y]").astype(int) + 1970
    impossible = (years < FIRST_YEAR) | (years > LAST_YEAR)
    if impossible.any():
        raise _unreadable(table, column, int(impossible.argmax()))
    return times


def lengths_until(
    table: Table, starts: Dates, ends: Column, order: DateOrder | None
) -> NDArray[np.timedelta64]:
    """The length of each period, from `starts` to `ends`. An end may be a time of day alone."""
    if holds_dates(ends):
        return true_lengths(starts, read_times(table, ends, None, order).clock)
    until = starts.astype("datetime64[D]") + _clocks(table, ends, _clock_texts(ends))[0]
    is_next_day = until - starts < -np.timedelta64(1, "h")
    return true_lengths(starts, until + is_next_day * np.timedelta64(1, "D"))


def holds_dates(column: Column) -> bool:
    """Tell a column that holds whole dates from one that holds times of day."""
    sample, _, _ = split_periods(replace(column, cells=column.cells[:5]))
    texts = sample.texts()
    return not any(read_clock(text) is not None and len(text.split(":")[0]) <= 4 for text in texts)


def _order_in_header(table: Table, column: Column, order: DateOrder | None) -> DateOrder | None:
    """The order of day and month that a header states, as in "Date (MM/DD/YYYY)"; else `order`.

    The header overrules the study's `order`, which is a rule for all its files.
    """
    text = f"{column.header} {column.stated_unit} {column.legend}"
    found = re.search(r"(?<![-/.\w])(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy", text, re.IGNORECASE)
    if not found:
        return order
    stated: DateOrder = "day-first" if found[0][0] in "dD" else "month-first"
    if order not in (None, stated):
        warn(f'{table.source}: column "{column.header}" is read {stated}, whatever date_order says')
    return stated


def _on_days(
    days: Dates, since_midnight: NDArray[np.timedelta64], offsets: NDArray[np.timedelta64] | None
) -> Times:
    minutes = since_midnight // np.timedelta64(1, "m")
    runs_to_24 = bool(len(days) and minutes.min() > 0 and minutes.max() == 1440)
    return Times(days + since_midnight, offsets, runs_to_24=runs_to_24)


def read_hours_of_day(table: Table, column: Column) -> Floats:
    """Read a column of times of day, as hours after midnight."""
    return _clocks(table, column, _clock_texts(column))[0] / np.timedelta64(1, "h")


def times_from_parts(table: Table, parts: list[Column]) -> Times:
    """Read times from columns of year, month, day and perhaps hour and minute."""
    year, month, day, *clock = (required_numbers(table, part) for part in parts)
    year = np.where(year < 100, year + np.where(year < CENTURY_PIVOT, 2000, 1900), year)
    minutes = sum((each * size for each, size in zip(clock, (60, 1), strict=False)), 0 * day)
    good = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (minutes >= 0) & (minutes <= 1440)
    good &= (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(good, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(good, day - 1, 0).astype(int)
    good &= days.astype("datetime64[M]") == months
    if not good.all():
        row = int(good.argmin())
        written = " ".join(str(part.cells[row]) for part in parts)
        raise InputError(
            f'{table.place(row)}: "{written}" is not a valid year, month, day and hour. Correct it'
        )
    return _on_days(days, np.rint(60 * minutes).astype(int) * SECOND, None)


def _stored_times(column: Column) -> Times | None:
    """Read times that the file holds as times or as numbers; None if it holds them as text."""
    cells = column.cells
    if cells.dtype.kind == "M":
        return Times((cells + np.timedelta64(500, "ms")).astype("datetime64[s]"))
    if len(cells) and all(isinstance(cell, pd.Timestamp) and cell.tz for cell in cells):
        zoned = pd.DatetimeIndex(pd.to_datetime(cells, utc=True))
        clock = zoned.tz_convert(cells[0].tz).tz_localize(None).to_numpy("datetime64[s]")
        return Times(clock, clock - zoned.tz_localize(None).to_numpy("datetime64[s]"))
    try:
        numbers = np.array([str(cell).replace(",", ".") for cell in cells[:1]], dtype=float)
        numbers = np.char.replace(cells.astype(str), ",", ".").astype(float)
    except ValueError:
        return None
    return _counted_times(numbers)


def _counted_times(numbers: Floats) -> Times | None:
    if ((numbers > 10_000) & (numbers < 110_000)).all():  # a spreadsheet's days, 1927 to 2201
        return Times(EXCEL_EPOCH + np.rint(numbers * 1440).astype(int) * 60 * SECOND)
    in_milliseconds = ((numbers > 1e12) & (numbers < 4e12)).all()
    seconds = numbers / 1000 if in_milliseconds else numbers
    if not ((seconds > 1e8) & (seconds < 4e9)).all():
        return None
    if in_milliseconds or (seconds % 60 == 0).all() or not _spell_dates(seconds):
        return Times(
            seconds.round().astype("int64").astype("M8[s]"), np.zeros(len(seconds), "m8[s]")
        )
    return None


def _spell_dates(numbers: Floats) -> bool:
    """Whether most of these ten-digit numbers spell a date and time, and so are not Unix times."""
    digits = pd.Series([f"{each:010.0f}" for each in numbers[:100]])
    return any(
        (pd.to_datetime(digits, format=form, errors="coerce").dt.year >= FIRST_YEAR).mean() > 0.5
        for form in ("%Y%m%d%H", "%y%m%d%H%M")
    )


def _spelled_times(table: Table, column: Column, order: DateOrder | None, remedy: str) -> Times:
    texts = column.texts() if column.cells.dtype.kind == "f" else list(map(str, column.cells))
    dates, clocks = _split_at_one_place(texts) or _split_each(table, column, texts)
    codes, spellings = pd.factorize(np.array(dates, dtype=object))
    readings = [readings_of_date(spelling) for spelling in spellings]

    def first_row(spelling: int) -> int:
        return int((codes == spelling).argmax())

    if not all(readings):
        raise _unreadable(table, column, first_row(readings.index({})))
    orders: list[DateOrder] = [order] if order else ["day-first", "month-first"]
    fitting = [each for each in orders if all(each in reading for reading in readings)]
    if not fitting:
        odd = max(next(at for at, r in enumerate(readings) if each not in r) for each in orders)
        raise InputError(
            f'{table.place(first_row(odd))}: "{spellings[odd]}" does not have day and month in '
            f"the order of {'the study' if order else 'the dates above it'}. {remedy}"
        )
    for at, reading in enumerate(readings if len(fitting) == 2 else []):
        # No country writes the month first with dots.
        if reading["day-first"] != reading["month-first"] and "." not in spellings[at]:
            raise InputError(
                f'{table.place(first_row(at))}: "{spellings[at]}" could be day-first or '
                f"month-first, and no other date tells which. {remedy}"
            )
    days = np.array([reading[fitting[0]] for reading in readings], dtype="datetime64[D]")
    since_midnight, offsets = _clocks(table, column, clocks)
    return _on_days(days[codes], since_midnight, offsets)


def _split_each(table: Table, column: Column, texts: list[str]) -> tuple[list[str], list[str]]:
    """Split each text into its date and its time of day."""
    split = [_DATE_THEN_CLOCK.fullmatch(text) for text in texts]
    if not all(split):
        raise _unreadable(table, column, split.index(None))
    return [match[1] for match in split if match], [match[2] for match in split if match]


def _split_at_one_place(texts: list[str]) -> tuple[list[str], list[str]] | None:
    """Split texts into dates and times of day quickly, if they all have the same layout.

    Returns None unless every date is ten characters long and a space or a T follows it.
    """
    first = _DATE_THEN_CLOCK.fullmatch(texts[0]) if texts else None
    if first and first.span(1) == (0, 10) and {text[10:11] for text in texts} <= {" ", "T"}:
        return [text[:10] for text in texts], [text[11:] for text in texts]
    return None


def _clock_texts(column: Column) -> list[str]:
    def spelled(cell: object) -> str:
        if isinstance(cell, dt.datetime):
            return str(cell.time())
        if isinstance(cell, dt.timedelta):
            cell = cell / dt.timedelta(days=1) % 1
        if isinstance(cell, float) and 0 < cell < 1:  # a spreadsheet's share of a day
            return "{}:{:02}".format(*divmod(round(cell * 1440), 60))
        return f"{cell:g}" if isinstance(cell, float) else str(cell).strip() or "?"

    texts = [spelled(cell) for cell in column.cells]
    # Where 100 is one o'clock, 10 is ten past midnight.
    if any(text.isdigit() and len(text) > 2 for text in texts):
        return [text.zfill(4) for text in texts]
    return texts


def _clocks(
    table: Table, column: Column, texts: list[str]
) -> tuple[NDArray[np.timedelta64], NDArray[np.timedelta64] | None]:
    codes, spellings = pd.factorize(np.array(texts, dtype=object))
    read = [read_clock(spelling) for spelling in spellings]
    if None in read:
        raise _unreadable(table, column, int((codes == read.index(None)).argmax()))
    clocks = [clock for clock in read if clock]
    since_midnight = np.array([since for since, _ in clocks], dtype="m8[s]")[codes]
    zoned = np.array([offset is not None for _, offset in clocks], dtype=bool)[codes]
    if not zoned.any():
        return since_midnight, None
    if not zoned.all():
        raise InputError(
            f"{table.place((zoned != zoned[0]).argmax())}: some times have a UTC offset and some "
            "have none. Write them all alike"
        )
    return since_midnight, np.array([offset for _, offset in clocks], dtype="m8[s]")[codes]


def _unreadable(table: Table, column: Column, row: int) -> InputError:
    return InputError(
        f'{table.place(row)}: "{str(column.cells[row])[:40]}" in column "{column.header}" is not '
        "a date or time. Write it as 2024-01-31 or 2024-01-31 08:00"
    )
