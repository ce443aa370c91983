"""A table read by the headings that a reader knows: which column is which, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError
from wakeplan.notes import mention, warn
from wakeplan.site.tables.cell_units import holds_units, sizes_of_units, split_off_units
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.header import ColumnsOfWords
from wakeplan.site.tables.headings import TIME, UNIT_COLUMN, Heading, wanted_by
from wakeplan.site.tables.marks import marks_of, warn_of_overruled_unit, warn_of_unknown
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.read import TableSource, read_any
from wakeplan.site.tables.settings import NO_KEYS, TableSettings, TimedTableSettings
from wakeplan.site.tables.stated_zone import written_zone, zone_to_read_in
from wakeplan.site.tables.table import Column, Table, header_key, named_column, quoted, same_header
from wakeplan.site.tables.times import read_times
from wakeplan.site.tables.units import Unit, usual_unit
from wakeplan.site.tables.zones import local_clock, to_utc, zone_of

MOST_LISTED = 20
_YES, _NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0", ""}

#: What exports write for "no date": a blank, only zeros, or the last day of the year 9999, which
#: a spreadsheet may hold as its day number.
_NO_DATE = re.compile(
    r"nat|n/a|[-0./: ]*|(\w+\W\w+\W+)?9999(\D.*)?|99991231|2958465([.,]0*)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Conventions:
    """The study's date order, time zone and currency, by which its tables are read."""

    date_order: DateOrder | None
    timezone: str | None
    currency: str


@dataclass(frozen=True, eq=False)
class Fields:
    table: Table
    headings: Mapping[str, Heading]
    #: The study's settings for reading this table.
    settings: TableSettings = NO_KEYS

    @property
    def section(self) -> str:
        return self.settings.section

    def rows(self, keep: np.ndarray) -> "Fields":
        return replace(self, table=self.table.rows(keep))

    def find(self, key: str) -> Column | None:
        table, chosen = self.table, self.settings.chosen_headers
        if key in chosen:
            if column := named_column(table, chosen[key], f"{self.section}.columns.{key}"):
                return column
            raise InputError(
                f'{table.source}: {self.section}.columns.{key} is "{chosen[key]}", and none of its '
                f"columns {table.listed_headers} are called that. Correct the key or the header"
            )
        free = [
            c for c in table.columns if not any(same_header(c.header, h) for h in chosen.values())
        ]
        ranks = {c: rank for c in free if (rank := self.headings[key].rank(c.header)) is not None}
        found = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        # One length in two units is still one length.
        is_restated = self.headings[key].dimension not in ("", TIME) and len(
            {header_key(each.header) for each in found}
        ) == len(found)
        if len(found) > 1 and not is_restated:
            raise InputError(
                f'{table.source}: {len(found)} columns are called "{found[0].header}". Keep one'
            )
        return min(found, key=lambda each: len(header_key(each.header)), default=None)

    def require(self, key: str) -> Column:
        if (column := self.find(key)) is None:
            remedy = "rename the one that holds it"
            raise InputError(
                f'{self.table.source}: no column "{key}" among {self.table.listed_headers}. Add '
                f"it, or {f'name it in {self.section}.columns.{key}' if self.section else remedy}"
            )
        return column

    def texts(self, key: str) -> list[str]:
        """The cells of the column for `key`, as text; all blank if the table has no such column."""
        column = self.find(key)
        return column.texts() if column else [""] * len(self.table)

    def yes_or_no(self, key: str) -> list[bool]:
        marks = [text.lower() for text in self.texts(key)]
        for row, mark in enumerate(marks):
            if mark not in _YES | _NO:
                raise InputError(
                    f'{self.table.place(row)}: "{mark}" in column "{self.require(key).header}" is '
                    "not understood. Write yes or no"
                )
        return [mark in _YES for mark in marks]

    def unit(self, key: str) -> Unit | None:
        """The unit of the column for `key`, if the study or the file states one."""
        table, column, heading = self.table, self.require(key), self.headings[key]
        topic = heading.topic or r"\b({})\b".format(
            "|".join(name.replace("_", ".?") for name in heading.names.split())
        )
        marks = marks_of(table, column, heading.dimension, topic, heading.known)
        usual = usual_unit(heading.dimension)
        if given := self.settings.unit_of(key):
            said = [each.name for each in marks.units if each.size != given.size] + marks.foreign
            warn_of_overruled_unit(table, column, said, given, f"{self.section}.units.{key}")
            return given
        if marks.foreign:
            raise InputError(
                f'{table.source}: column "{column.header}" is in {quoted(marks.foreign)}, which '
                f"can't be turned into {usual.name}. Give it in {usual.name}"
            )
        unit = next(iter(marks.units), None)
        warn_of_unknown(table, column, marks, unit or usual, "Correct the header if that is wrong")
        return unit

    def numbers(self, key: str, *, required: bool = False, large: bool = False) -> Floats:
        """The numbers in the column for `key`, converted to the usual unit of their dimension.

        A missing value or column gives NaN, or an error if `required`. `large` says that values may
        reach thousands, so that 1.234 could mean either of two numbers.
        """
        if not required and self.find(key) is None:
            return np.full(len(self.table), np.nan)
        unit, column, dimension = self.unit(key), self.require(key), self.headings[key].dimension
        size = unit.size if unit else 1
        read = required_numbers if required else numbers_of
        if dimension not in ("duration", "share"):
            return read(self.table, column, large=large and size < 1000) * size
        # A cell's own unit comes before its row's, and that before the header's.
        column, sizes = split_off_units(column, dimension, dimension == "duration" and size == 1)
        if units := self._unit_column(key):
            sizes = np.where(np.isnan(sizes), sizes_of_units(self.table, units, dimension), sizes)
        return read(self.table, column) * np.where(np.isnan(sizes), size, sizes)

    def _unit_column(self, key: str) -> Column | None:
        """The column of units for a duration: the next one to its right, or else the only one."""
        columns, column = self.table.columns, self.find(key)
        if column is None or self.headings[key].dimension != "duration":
            return None
        of_units = [
            each
            for each in columns
            if UNIT_COLUMN.rank(each.header) is not None and holds_units(each)
        ]
        following = [each for each in of_units if columns.index(each) > columns.index(column)]
        return next(iter(following or of_units * (len(of_units) == 1)), None)

    def times(self, key: str, conventions: Conventions, day_key: str | None = None) -> Dates:
        """The times in the column for `key`, on the site's clock.

        If that column holds only times of day, `day_key` is the column of their dates. A date with
        no time of day is the same date in any zone.
        """
        table, column = self.table, self.require(key)
        date, clock = (self.require(day_key), column) if day_key else (column, None)
        times = read_times(table, date, clock, self._date_order(conventions))
        site_zone = conventions.timezone
        if times.utc_offsets is None and (times.clock == times.clock.astype("datetime64[D]")).all():
            return times.clock
        remedy = f"Set {self.section}.timezone"
        if times.utc_offsets is not None:
            utc = times.clock - times.utc_offsets
        else:
            stated = self.stated_timezone
            written = times.zone or written_zone(table, [column], "" if stated else remedy)
            if not (zone := zone_to_read_in(written, stated, times.clock, table, self.section)):
                return times.clock
            utc = to_utc(times.clock, zone_of(zone))
        if site_zone is None:
            warn(
                f'{table.source}: column "{column.header}" is in a known zone, but the site has '
                "none, so its times are taken as written. Set site.timezone"
            )
            return times.clock
        is_date = np.array([":" not in text for text in (clock or date).texts()], bool)
        is_date &= times.clock == times.clock.astype("datetime64[D]")
        return np.where(np.isnat(utc) | is_date, times.clock, local_clock(utc, zone_of(site_zone)))

    @property
    def stated_timezone(self) -> str | None:
        """The time zone that the study gives for this table's times, if any."""
        return self.settings.timezone if isinstance(self.settings, TimedTableSettings) else None

    def _date_order(self, conventions: Conventions) -> DateOrder | None:
        own = self.settings.date_order if isinstance(self.settings, TimedTableSettings) else None
        return own or conventions.date_order

    def optional_times(self, key: str, conventions: Conventions) -> list[np.datetime64 | None]:
        """Each row's time on the site's clock, to the minute; None where no date is given."""
        texts = self.texts(key)
        found: list[np.datetime64 | None] = [None] * len(texts)
        rows = np.flatnonzero([not _NO_DATE.fullmatch(text) for text in texts])
        if len(rows):
            times = self.rows(rows).times(key, conventions).astype("datetime64[m]")
            for row, time in zip(rows, times, strict=True):
                found[row] = time
        return found

    def deadlines(self, key: str, conventions: Conventions) -> list[np.datetime64 | None]:
        """Read times as `optional_times` does, but take a date alone as the end of that day.

        Exports write such a date with 00:00, in any zone, so 00:00 also means the end of the day.
        """
        ends, cells = self.optional_times(key, conventions), self.texts(key)
        if len(rows := np.flatnonzero([each is not None for each in ends])):
            dated = self.rows(rows)
            written = read_times(
                dated.table, dated.require(key), None, self._date_order(conventions)
            ).clock
            for row, time in zip(rows, written.astype("datetime64[m]"), strict=True):
                if time == time.astype("datetime64[D]") and not re.search("[ T]24:00", cells[row]):
                    ends[row] = time + np.timedelta64(1, "D")
        return ends

    def unused_headers(self) -> list[str]:
        found = (each(key) for key in self.headings for each in (self.find, self._unit_column))
        return self.table.headers_beside(found)

    def note_unused(self) -> None:
        unused = self.unused_headers()
        note_unused(self.table.source, unused)
        for key in (each for each in self.settings.units if each in self.headings):
            if not self.find(key):
                warn(
                    f'{self.table.source}: no column "{key}", so {self.section}.units.{key} is '
                    "not used"
                )
        for key, heading in self.headings.items():
            words = re.compile(rf"(^|_)({'|'.join(heading.names.split())})(_|$)")
            near = [header for header in unused if words.search(header_key(header))]
            if near and heading.matters and not self.find(key):
                remedy = (
                    f"name it in {self.section}.columns.{key}"
                    if self.section
                    else "rename it to that"
                )
                warn(
                    f'{self.table.source}: column "{near[0]}" is not used. If it holds "{key}", '
                    f"{remedy}"
                )


def read_fields(source: TableSource, settings: TableSettings, name: str) -> Fields:
    """Read a file or a DataFrame by the headings and the study keys of its `settings`.

    Messages call a DataFrame by `name`.
    """
    wanted = wanted_by(settings.headings, settings.chosen_headers)
    table = read_any(
        source, ColumnsOfWords(wanted) if settings.is_of_words else wanted, name, settings
    )
    return Fields(table, settings.headings, settings)


def note_unused(source: str, headers: list[str]) -> None:
    if headers:
        more = ", ..." * (len(headers) > MOST_LISTED)
        mention(f"{source}: these columns are not used: {quoted(headers[:MOST_LISTED])}{more}.")
