"""Which columns of a series hold its times, and the times as they are written."""

import re
from dataclasses import dataclass, replace
from itertools import chain

from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.periods import numbered_starts, period_numbers
from wakeplan.site.tables.table import UNNAMED, Column, Table, header_key, named, named_column
from wakeplan.site.tables.times import (
    Times,
    holds_dates,
    lengths_until,
    read_times,
    times_from_parts,
)
from wakeplan.site.tables.zones import without_zone, zone_in, zone_of
from wakeplan.site.weather import vocabulary as names
from wakeplan.site.weather.hourly import steps_before
from wakeplan.site.weather.settings import SeriesSettings

#: The columns that give the time where a file has no other: an index of pandas, or Unix times.
_LAST_RESORTS = (header_key(UNNAMED), "epoch_time", "unix_time", "epoch")
_IS_TIME = named(
    *chain(names.TIME_NAMES, names.DATE_NAMES, names.CLOCK_NAMES, names.ISSUE_NAMES),
    *chain(names.START_NAMES, names.END_NAMES, names.ZONE_NAMES, *names.PART_NAMES),
    *_LAST_RESORTS,
)
_MARKS_AN_END = re.compile(r"(?<![a-z])(end|ending|ends|he)(?![a-z])", re.IGNORECASE)
_SAYS_END = re.compile(
    r"(stamp|times?|hours?)\b.*\bend(ing)? of\b|(hour|period|interval|time)[- ]ending", re.I
)


def is_time_header(header: str) -> bool:
    return _IS_TIME(without_zone(header))


@dataclass(frozen=True, eq=False)
class TimeColumns:
    table: Table
    section: str
    #: One column of whole times or of dates, or else three of year, month and day.
    dates: list[Column]
    #: The column of the time of day, or those of hour and minute, if separate from the dates.
    clocks: list[Column]
    ends: Column | None
    #: Whether each row stands for a span of time, as a price does.
    are_periods: bool

    @property
    def all(self) -> list[Column]:
        return [*self.dates, *self.clocks, *filter(None, [self.ends])]

    def read(self, order: DateOrder | None, zone: str | None) -> Times:
        """Read the times as the file's clock shows them.

        `zone` is the file's time zone, which places the numbered hours of a day with 23 or 25.
        """
        table, clock = self.table, self.clocks[0] if self.clocks else None
        numbers = (
            period_numbers(clock) if self.are_periods and len(self.clocks) == 1 and clock else None
        )
        if clock and numbers is not None and numbers.min() == 1:
            if numbers.max() >= 23 or self._says_end or named("period")(clock.header):
                assume(
                    f'{table.source}: "{clock.header}" counts from 1, and period 1 is taken to '
                    "begin at midnight."
                )
                days = self._times([], order).clock.astype("datetime64[D]")
                known, key = zone_of(zone) if zone else None, f"{self.section}.timezone"
                return Times(numbered_starts(days, numbers, known, table.source, key))
            warn(
                f'{table.source}: hour 1 in column "{clock.header}" is taken as 01:00 to 02:00. If '
                'it is the day\'s first hour, call the column "hour ending"'
            )
        times = self._times(self.clocks, order)
        if self.ends and times.lengths is None:
            times = replace(times, lengths=lengths_until(table, times.clock, self.ends, order))
        if times.lengths is None and (self._says_end or (self.are_periods and times.runs_to_24)):
            assume(f"{table.source}: each time is taken as the end of its row's period.")
            # Numbered hours keep to the clock when it changes; whole times mark true instants.
            if times.runs_to_24:
                return replace(times, clock=times.clock - steps_before(times.clock))
            return replace(times, are_ends=True)
        return times

    def _times(self, clocks: list[Column], order: DateOrder | None) -> Times:
        if len(self.dates) == 3:
            return times_from_parts(self.table, self.dates + clocks)
        remedy = f"Set {self.section}.date_order: day-first (or month-first)"
        return read_times(self.table, self.dates[0], next(iter(clocks), None), order, remedy)

    @property
    def _says_end(self) -> bool:
        column = (self.clocks or self.dates)[0]
        said = [each for each in (*self.table.clauses, column.legend) if _SAYS_END.search(each)]
        return bool(_MARKS_AN_END.search(f"{column.header} {column.stated_unit}")) or (
            named(*names.END_NAMES)(without_zone(column.header))
            or any(not re.search("begin|start", each, re.IGNORECASE) for each in said)
        )


def time_columns(table: Table, settings: SeriesSettings, are_periods: bool) -> TimeColumns:
    def find(*called: str) -> Column | None:
        """The column with the first name that is found; of several, the one that states a zone."""
        for name in called:
            found = [each for each in table.columns if named(name)(without_zone(each.header))]
            zoned = [each for each in found if zone_in(each.header, any_case=True)]
            if len({each.header for each in found}) < len(found) or (len(found) > 1 and not zoned):
                raise InputError(
                    f'{table.source}: {len(found)} columns are called "{found[0].header}". Keep one'
                )
            if found:
                return (zoned or found)[0]
        return None

    section, chosen = settings.section, settings.columns
    own_time, own_date = (
        named_column(table, each, f"{section}.columns") for each in (chosen.time, chosen.date)
    )
    stamp = own_time or find(*names.TIME_NAMES)
    start, end = find(*names.START_NAMES), find(*names.END_NAMES)
    date = own_date or find(*names.DATE_NAMES)
    if not (stamp or own_date):
        year, month, day, hour, minute = (find(*each) for each in names.PART_NAMES)
        hour = hour or (find(*names.PERIOD_NAMES) if are_periods else None)
        if year and month and day and hour:
            clocks = [hour, *filter(None, [minute])]
            return TimeColumns(table, section, [year, month, day], clocks, None, are_periods)
    clock = own_time or find(*names.CLOCK_NAMES) or start
    clock = clock or (find(*names.PERIOD_NAMES) if are_periods else None) or end
    whole = [stamp] if date else [stamp, clock, start, end, find(*_LAST_RESORTS)]
    whole += [clock] if date and clock in (start, end) and are_periods else []
    if dated := next((each for each in whole if each and holds_dates(each)), None):
        date, clock = dated, None
    elif clock in (start, end) and clock and (holds_dates(clock) or _has_times_of_day(date)):
        clock = None
    if date is None:
        raise InputError(
            f"{table.source}: no column of dates among {table.listed_headers}. Name it in "
            f"{section}.columns.time (with {section}.columns.date if the date stands apart)"
        )
    ends = end if are_periods and end not in (date, clock) else None
    return TimeColumns(table, section, [date], [clock] if clock else [], ends, are_periods)


def _has_times_of_day(column: Column | None) -> bool:
    cells = list(column.cells[:5]) if column else []
    return any(re.search(r"[ T](?!00:00)\d\d?:\d\d", str(cell)) for cell in cells)
