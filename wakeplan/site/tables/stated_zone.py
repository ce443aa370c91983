"""What a file says of the clock that its times are on."""

import re

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.notes import warn
from wakeplan.site.tables.table import Column, Table, quoted
from wakeplan.site.tables.zones import meant_zone, to_utc, without_zone, zone_in, zone_of

_ON_THE_CLOCK = re.compile(
    r"time ?zone|^\W*(tz|zone)\b|\btimes?\b|stamp|\bhours?\b|clock|zeit", re.I
)
#: Words that show a clause to be about when the file was made, and not about its rows.
_ON_ITS_MAKING = re.compile(r"creat|generat|download|export|print|issued|updated|\bUTM\b", re.I)
_ON_A_ZONE = re.compile(r"time ?zone\W+(?!\W*local\b)\w|standard time|\bLST\b", re.IGNORECASE)
_HARMLESS = re.compile(
    r"iso ?8601|unix ?time|local|time|date|start|begin\w*|end\w*|hours?|\b(in|of|ts|lt|smp|"
    r"step|h|hr|yr|mn|mo|dy|[ymdhsjt]+|interval|period|[01]|2[34]|optional)\b|[\W_]",
    re.IGNORECASE,
)


def written_zone(table: Table, columns: list[Column], remedy: str) -> str | None:
    """The zone in the headers of `columns`, in their legends, or in the lines above the table."""
    for column in columns:
        for text in (column.header, column.stated_unit):
            if zone := zone_in(text, any_case=True):
                return zone
    # A legend with a time of day gives an example, perhaps on several clocks.
    legends = [
        c.legend for c in columns if not re.search(r"\d:\d\d\b(?!\))", without_zone(c.legend))
    ]
    clauses = [clause for clause in table.clauses if not _ON_ITS_MAKING.search(clause)]
    telling = [
        clause
        for clause in clauses
        if _ON_THE_CLOCK.search(clause) or not re.search(r"\w", without_zone(clause))
    ]
    if zone := next(filter(None, map(zone_in, legends + telling)), None):
        return zone
    unused = [each for each in clauses + legends if zone_in(each) or _ON_A_ZONE.search(each)]
    unused += [mark for each in columns for mark in each.remarks if _HARMLESS.sub("", mark)]
    if unused and remedy:
        warn(
            f"{table.source}: {quoted(each[:60] for each in unused[:3])} is not used as the zone "
            f"of its times. {remedy}"
        )
    return None


def zone_to_read_in(
    written: str | None, given: str | None, clock: Dates, table: Table, section: str
) -> str | None:
    """The time zone of a table's times: the one `given` in the study, or else the file's own.

    `written` is the zone as the file writes it. A warning says if the two disagree.
    """
    key = f"{section}.timezone"
    if not written:
        return given
    if not given:
        return _known_zone(written, clock, table.source, f"Set {key}")
    meant = [each for each in meant_zone(written, clock) if each]
    as_given = to_utc(clock, zone_of(given))
    if meant and not any(
        np.array_equal(to_utc(clock, zone_of(each)), as_given, equal_nan=True) for each in meant
    ):
        warn(
            f"{table.source}: its times are in {written}, but are read in {given} because of {key}"
        )
    return given


def _known_zone(written: str, clock: Dates, source: str, remedy: str) -> str | None:
    """Turn a zone as a file writes it into a name that `zone_of` accepts; warn if in doubt."""
    zone, other = meant_zone(written, clock)
    if zone is None:
        warn(
            f'{source}: "{written}" does not identify one time zone, so the times are taken as '
            f"local. {remedy}"
        )
    elif other:
        warn(
            f'{source}: "{written}" could be {zone} or {other}, which differ by summer time; the '
            f"first is taken. {remedy}"
        )
    return zone
