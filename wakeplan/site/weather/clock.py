"""A sheet's times: which columns hold them, in which zone, and the same instants on one axis."""

from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.dates import read_clock
from wakeplan.site.tables.table import Column, Table
from wakeplan.site.tables.times import Times, read_times, times_from_parts
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.columns import named_column
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings, zone_of
from wakeplan.site.weather.sheet import Sheet


@dataclass(frozen=True, eq=False)
class Instants:
    #: In UTC if `site_zone` is given; else as the site's clock shows them.
    times: Dates
    site_zone: tzinfo | None
    #: The file's zone, in words.
    zone: str
    columns: list[Column]


def instants_of(sheet: Sheet, settings: WeatherSettings, site: SiteSettings) -> Instants:
    source = sheet.table.source
    times, columns = _written_times(sheet.table, settings)
    marks = [text for column in columns for text in (column.header, column.stated_unit)]
    stated = sheet.timezone or next(filter(None, map(vocabulary.zone_in, marks)), None)
    stated = stated or _zone_in_title(sheet.table)

    if times.utc_offsets is not None:
        zone = "UTC" if not times.utc_offsets.any() else "as written beside each time"
        utc = times.clock - times.utc_offsets
    elif name := settings.timezone or stated:
        if stated and settings.timezone and zone_of(stated) != zone_of(settings.timezone):
            warn(
                f"{source}: its times are in {stated}, but are read in {name} because of "
                f"{settings.section}.timezone"
            )
        zone, utc = name, _to_utc(times.clock, zone_of(name), settings.section)
    else:
        assume("Times in a file that names no zone are taken as the site's local time.")
        return Instants(times.clock, None, "local time", columns)

    if site.timezone:
        return Instants(utc, zone_of(site.timezone), zone, columns)
    if zone in ("UTC", "GMT"):
        hours = (
            None if sheet.longitude is None else round(((sheet.longitude + 180) % 360 - 180) / 15)
        )
        solar = f" (by its longitude the site is near UTC{hours:+d})" if hours else ""
        warn(
            "The weather's times are in UTC and site.timezone is not set, so the working day is "
            f"timed in UTC. Set site.timezone{solar}"
        )
    else:
        assume(f"site.timezone is not set, so the site keeps the weather's clock ({zone}).")
    return Instants(times.clock, None, zone, columns)


def _written_times(table: Table, settings: WeatherSettings) -> tuple[Times, list[Column]]:
    plain = {replace(c, header=vocabulary.without_zone(c.header)): c for c in table.columns}
    unzoned = replace(table, columns=list(plain))

    def find(chosen: str | None, *names: str) -> Column | None:
        column = named_column(table, chosen, settings.section) if chosen else None
        found = None if column else unzoned.find(*names)
        return plain[found] if found else column

    chosen = settings.columns
    stamp = find(chosen.time, *vocabulary.TIME_NAMES)
    if not (stamp or chosen.date):
        parts = [find(None, *names) for names in vocabulary.PART_NAMES]
        if all(parts[:4]):
            present = [part for part in parts if part]
            return times_from_parts(table, present), present
    date = find(chosen.date, *vocabulary.DATE_NAMES)
    clock = find(chosen.time, *vocabulary.CLOCK_NAMES)
    if stamp and _holds_dates(stamp):
        date, clock = stamp, None
    if date is None:
        raise InputError(
            f"{table.source}: no column of dates among {table.listed_headers}. Name it in "
            f"{settings.section}.columns.time (with {settings.section}.columns.date if the date "
            "stands apart)"
        )
    remedy = f"Set {settings.section}.date_order: day-first (or month-first)"
    times = read_times(table, date, clock, settings.date_order, remedy)
    return times, [date, clock] if clock else [date]


def _holds_dates(column: Column) -> bool:
    """Tell a column called "time" that holds whole dates from one that holds times of day."""
    sample = [str(cell) for cell in column.cells[:5]]
    is_clock = [read_clock(text) is not None and len(text.split(":")[0]) <= 4 for text in sample]
    return not any(is_clock)


def _zone_in_title(table: Table) -> str | None:
    """From a line such as "Time zone: UTC+1" or "All times in UTC"."""
    about_clock = ("zone", "times", "time is", "time in")
    lines = [
        line for line in table.title_lines if any(word in line.lower() for word in about_clock)
    ]
    return next(filter(None, map(vocabulary.zone_in, lines)), None)


def _to_utc(clock: Dates, zone: tzinfo, section: str) -> Dates:
    """An hour that the clock shows twice is summer time when it first appears."""
    index = pd.DatetimeIndex(clock)
    newest_first = len(clock) > 1 and clock[0] > clock[-1]
    is_summer = ~index.duplicated(keep="last" if newest_first else "first")
    zoned = index.tz_localize(zone, ambiguous=is_summer, nonexistent="NaT")
    skipped = np.asarray(zoned.isna())
    if skipped.any():
        warn(
            f"The weather has a row at {index[skipped][0]}, an hour that clocks in {zone} skip; "
            f"such rows are left out. If the file keeps no summer time, give {section}.timezone "
            "as an offset such as UTC+1"
        )
    return zoned.tz_convert(None).to_numpy("datetime64[s]")


def local_clock(utc: Dates, zone: tzinfo) -> Dates:
    zoned = pd.DatetimeIndex(utc).tz_localize("UTC").tz_convert(zone)
    return zoned.tz_localize(None).to_numpy("datetime64[s]")
