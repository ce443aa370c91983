"""The most that a farm may deliver, through curtailment and grid outages."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.notes import assume, warn
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Column, header_key
from wakeplan.site.weather.clock import instants_of, local_clock
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings
from wakeplan.site.weather.sheet import Request, Sheet

NAMES = ("max", "limit", "export_limit")
MW_PER = {"kw": 1e-3, "mw": 1.0, "gw": 1e3}
DAY = np.timedelta64(1, "D")
#: An hour's limit is the mean of those in force at the middle of its quarters.
QUARTERS = np.array([450, 1350, 2250, 3150], "timedelta64[s]")


@dataclass(frozen=True, eq=False)
class ExportLimit:
    """Each limit holds from its time, on the site's clock, until the next. Infinite is none."""

    times: Dates
    max_mw: Floats
    #: The farm's, which stands for no limit in an hour that has one for only a part.
    rated_mw: float

    @classmethod
    def flat(cls, max_mw: float) -> "ExportLimit":
        return cls(np.array(["0001-01-01"], "datetime64[s]"), np.array([float(max_mw)]), max_mw)

    def during(self, weather: Weather) -> Floats:
        """In each hour of `weather`."""
        in_force = self.times.searchsorted(weather.times[:, None] + QUARTERS, side="right")
        quarters = np.append(np.inf, self.max_mw)[in_force]
        mean = np.minimum(quarters, self.rated_mw).mean(axis=1)
        return np.where(np.isinf(quarters).all(axis=1), np.inf, mean)

    def warn_if_idle(self, weather: Weather) -> None:
        if np.isinf(self.during(weather)).all():
            warn(
                "farm.export_limit_mw sets no limit within the weather's years, so it changes "
                "nothing there. Check the file's dates"
            )


def read_export_limit(
    path: Path, site: SiteSettings, date_order: DateOrder | None, rated_mw: float
) -> ExportLimit:
    """Times are read as those of weather files are. A blank cell is no limit."""
    settings = WeatherSettings(date_order=date_order)
    is_time = Request(settings, site).wanted
    table = read_table(path, lambda header: is_time(header) or _is_limit(header), 100 * MB)
    columns = [column for column in table.columns if _is_limit(column.header)]
    if len(columns) != 1:
        raise InputError(
            f'{path}: one column must be called "max_mw", among {table.listed_headers}. Give '
            "time,max_mw"
        )
    if len(table) < 2:
        raise InputError(
            f"{path}: it takes two rows or more to tell how long a limit lasts. Add a row for when "
            "it ends, or give farm.export_limit_mw one number"
        )
    limits = numbers_of(table, columns[0]) * _mw_per_unit(columns[0], path)
    if (limits < 0).any():
        row = int((limits < 0).argmax())
        raise InputError(
            f"{table.place(row)}: a limit of {limits[row]:g} MW. Give 0 or more, or none"
        )
    limits = np.where(np.isnan(limits), np.inf, limits)
    instants = instants_of(Sheet(table, "table"), settings, site)
    rows = ordered_rows(table, instants.times, np.minimum(limits, 1e12), settings)
    times, limits = _with_ends(instants.times[rows], limits[rows], path)
    if instants.site_zone:  # the clock shows an hour twice in autumn
        times = np.maximum.accumulate(local_clock(times, instants.site_zone))
    return ExportLimit(times, limits, rated_mw)


def _with_ends(times: Dates, limits: Floats, path: Path) -> tuple[Dates, Floats]:
    """A file is a series with a regular step, whose gaps have no limit, or a list of changes."""
    steps = np.diff(times)
    if not len(steps) or steps.min() > DAY or (steps == steps.min()).mean() < 0.5:
        assume(f"{path} lists changes: each limit holds until the next row, and the last for good.")
        return times, limits
    step = steps.min()
    assume(
        f"{path}: each row holds for {step / np.timedelta64(1, 'h'):g} h, and other times have no "
        "export limit."
    )
    ends = np.flatnonzero(np.append(steps > step, True))
    return np.insert(times, ends + 1, times[ends] + step), np.insert(limits, ends + 1, np.inf)


def _is_limit(header: str) -> bool:
    name, _, unit = (key := header_key(header)).rpartition("_")
    return key in NAMES or (name in NAMES and unit in MW_PER)


def _mw_per_unit(column: Column, path: Path) -> float:
    marks = [*column.remarks, column.stated_unit, header_key(column.header).split("_")[-1]]
    factors = {MW_PER[mark.lower()] for mark in marks if mark.lower() in MW_PER}
    if len(factors) != 1:
        raise InputError(
            f'{path}: column "{column.header}" must state one unit of power. Call it max_mw'
        )
    return factors.pop()
