"""The most that a farm may deliver, through curtailment and grid outages."""

from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.series_file import periods_of, read_series
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading, wanted_by
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.table import Table
from wakeplan.site.tables.zones import local_clock
from wakeplan.site.weather.clock import Instants
from wakeplan.site.weather.hourly import HOUR_S, steady_spans_s
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings, TimeColumnNames

HEADINGS = {"max_mw": Heading("max limit export_limit", "power")}
DAY = np.timedelta64(1, "D")
#: The middle of each quarter of an hour. An hour's limit is the mean of the limits at these times.
QUARTERS = np.array([450, 1350, 2250, 3150], "timedelta64[s]")


class LimitColumns(TimeColumnNames):
    max_mw: str | None = None


class LimitSettings(SeriesSettings):
    """The `export_limits` section of a study: how to read the file of limits."""

    key: ClassVar[str] = "export_limits"
    headings = HEADINGS

    columns: LimitColumns = LimitColumns()


@dataclass(frozen=True, eq=False)
class ExportLimit:
    """A farm's export limit over time, in MW, where infinity means no limit.

    Each limit holds from its time, on the site's clock, until the next limit's time.
    """

    times: Dates
    max_mw: Floats
    #: The farm's rated power. In an hour that is only partly limited, it stands for the other part.
    rated_mw: float

    @classmethod
    def flat(cls, max_mw: float) -> "ExportLimit":
        return cls(np.array(["0001-01-01"], "datetime64[s]"), np.array([float(max_mw)]), max_mw)

    def during(self, weather: Weather) -> Floats:
        """The export limit in MW in each hour of `weather`; infinite where there is none."""
        in_force = self.times.searchsorted(weather.times[:, None] + QUARTERS, side="right")
        quarters = np.append(np.inf, self.max_mw)[in_force]
        mean = np.minimum(quarters, self.rated_mw).mean(axis=1)
        return np.where(np.isinf(quarters).all(axis=1), np.inf, mean)

    def warn_if_idle(self, weather: Weather) -> None:
        """Warn if no hour of `weather` has an export limit."""
        if np.isinf(self.during(weather)).all():
            warn(
                "farm.export_limit_mw sets no limit within the weather's years, so it changes "
                "nothing there. Check the file's dates"
            )


def read_export_limit(
    path: Path, settings: LimitSettings, site: SiteSettings, rated_mw: float
) -> ExportLimit:
    """Read a file of export limits. A blank cell means that there is no limit."""
    table, header = read_series(path, settings, wanted_by(HEADINGS)), settings.columns.max_mw
    fields = Fields(table, HEADINGS, settings)
    column, unit = fields.require("max_mw"), fields.unit("max_mw")
    if unit is None and not header:
        raise InputError(
            f'{path}: column "{column.header}" must state one unit of power. Call it max_mw, '
            "or set export_limits.units.max_mw"
        )
    limits = numbers_of(table, column) * (unit.size / 1000 if unit else 1)
    if (limits < 0).any():
        row = int((limits < 0).argmax())
        raise InputError(
            f"{table.place(row)}: a limit of {limits[row]:g} MW is negative. Give 0 or more, or "
            "leave it blank for no limit"
        )
    if not len(table):
        raise InputError(
            f"{path}: there are no rows under the header. Check that the file is whole"
        )
    instants = periods_of(table, [column], ~np.isnan(limits), settings, site)
    limits = np.where(np.isnan(limits), np.inf, limits)
    rows = ordered_rows(table, instants.times, np.minimum(limits, 1e12), settings)
    times, limits = instants.times[rows], limits[rows]
    if (ends := _ends(table, instants, rows)) is not None:
        before_gap = np.flatnonzero(np.append(ends[:-1] < times[1:], True))
        times = np.insert(times, before_gap + 1, ends[before_gap])
        limits = np.insert(limits, before_gap + 1, np.inf)
    if instants.site_zone:  # the clock shows an hour twice in autumn
        times = np.maximum.accumulate(local_clock(times, instants.site_zone))
    return ExportLimit(times, limits, rated_mw)


def _ends(table: Table, instants: Instants, rows: Ints) -> Dates | None:
    """When each row's limit ends: as the file says, or else one time step after it starts.

    Returns None if the file lists changes, so that each limit holds until the next row.
    """
    times, source = instants.times[rows], table.source
    if instants.lengths is not None and len(rows):
        ends = times + instants.lengths[rows]
        if (is_wrong := (ends <= times) | np.append(ends[:-1] > times[1:], False)).any():
            raise InputError(
                f"{table.place(rows[is_wrong.argmax()])}: this period ends before it starts, or "
                "after the next one does. Correct its times"
            )
        return ends
    if len(rows) < 2:
        raise InputError(
            f"{source}: it takes two rows or more to tell how long a limit lasts. Add a row for "
            "when it ends, or give farm.export_limit_mw one number"
        )
    spans, steady_s = np.diff(times), steady_spans_s(times.astype(int))
    steps = np.maximum((steady_s * (steady_s <= HOUR_S)).astype("timedelta64[s]"), spans.min())
    if spans.min() > DAY or (spans == steps).mean() < 0.5:
        assume(
            f"{source} lists changes: each limit holds until the next row, and the last for good."
        )
        return None
    lengths = " or ".join(f"{each:g}" for each in np.unique(steps) / np.timedelta64(1, "h"))
    assume(f"{source}: each row holds for {lengths} h, and other times have no export limit.")
    return times + np.append(steps, steps[-1])
