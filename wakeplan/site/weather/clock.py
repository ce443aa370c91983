"""Finding the time zone of a series' times, and converting them for the site's clock."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from wakeplan.arrays import Bools, Dates
from wakeplan.notes import assume, warn
from wakeplan.site.sources import Publisher
from wakeplan.site.tables.stated_zone import written_zone, zone_to_read_in
from wakeplan.site.tables.table import Column, Table
from wakeplan.site.tables.zones import meant_zone, to_utc, zone_in, zone_of
from wakeplan.site.weather import vocabulary as names
from wakeplan.site.weather.hourly import steps_before
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings
from wakeplan.site.weather.time_columns import time_columns

LOCAL = "local time"


@dataclass(frozen=True, eq=False)
class Instants:
    #: Each row's time: in UTC if `site_zone` is given, and otherwise as the site's clock shows it.
    times: Dates
    site_zone: tzinfo | None
    #: The file's zone, in words.
    zone: str
    columns: list[Column]
    #: The length of each row's period, if the file says when the periods end.
    lengths: NDArray[np.timedelta64] | None = None


def instants_of(
    table: Table,
    settings: SeriesSettings,
    site: SiteSettings,
    publisher: Publisher,
    zone: str | None = None,
    periods: Bools | None = None,
) -> Instants:
    """Read a table's times, and work out which time zone they are in.

    `zone` is a zone that the file's format states beyond doubt. Give `periods` if each row stands
    for a span of time, as a price does: it marks the rows that have a value.
    """
    found = time_columns(table, settings, are_periods=periods is not None)
    remedy = f"Set {settings.section}.timezone"
    zone_column = table.find(*names.ZONE_NAMES)
    written = zone or written_zone(table, found.all, "" if settings.timezone else remedy)
    written = written or _zone_in_cells(table, zone_column)
    says_local = any("local" in each.header.lower() for each in found.all)
    usual = None if says_local else publisher.zone
    likely = written and meant_zone(written, np.array(["2001-01", "2001-07"], "datetime64[s]"))[0]
    times = found.read(
        publisher.date_order or settings.date_order,
        settings.timezone or likely or usual or site.timezone,
    )
    has_value = np.ones(len(table), bool) if periods is None else periods

    name: str | None
    if times.utc_offsets is not None:
        name = "UTC" if not times.utc_offsets.any() else "as written beside each time"
        utc = times.clock - times.utc_offsets
    elif name := zone_to_read_in(
        written or times.zone or usual,
        settings.timezone,
        times.clock[has_value],
        table,
        settings.section,
    ):
        utc = to_utc(times.clock, zone_of(name))
        if (skipped := np.isnat(utc) & has_value).any():
            warn(
                f"{table.place(skipped.argmax())}: clocks in {name} skip this hour; such rows are "
                f"left out. If the file keeps no summer time, give {settings.section}.timezone as "
                "an offset such as UTC+1"
            )
    else:
        assume("Times in a file that names no zone are taken as the site's local time.")
    site_zone = zone_of(site.timezone) if name and site.timezone else None
    instants = utc if site_zone else times.clock
    return Instants(
        instants - steps_before(instants) if times.are_ends else instants,
        site_zone,
        name or LOCAL,
        [*found.all, *filter(None, [zone_column])],
        times.lengths,
    )


def _zone_in_cells(table: Table, column: Column | None) -> str | None:
    """The time zone that a column's cells name: one name, or its winter and summer names."""
    texts = sorted(set(column.texts()) - {""}) if column else []
    if not column or not texts or all("local" in text.lower() for text in texts):
        return None
    return "/".join(zone_in(text, any_case=True) or text for text in texts[:3])
