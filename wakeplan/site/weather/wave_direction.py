"""The direction of the waves. Only a hull's motions need it, so it is read apart."""

import re
from typing import Any

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.notes import assume
from wakeplan.site.tables.marks import marks_of, warn_of_unknown
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.table import Column, Table
from wakeplan.site.tables.units import usual_unit
from wakeplan.site.weather.clock import instants_of
from wakeplan.site.weather.columns import wave_direction_column
from wakeplan.site.weather.hourly import to_hourly, usual_step_s
from wakeplan.site.weather.load import read_sheets
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings

_TOWARDS = r"towards?|going.to|wave.to.direction"


def read_wave_direction(
    weather: Weather, settings: WeatherSettings, site: SiteSettings, data: Any = None
) -> Floats:
    """Read the direction that the waves come from in each hour of `weather`, in degrees.

    Hours for which no file gives a direction are NaN.
    """
    found, first_h = np.full(len(weather), np.nan), 24 * weather.first_day.astype(int)
    for sheet, own in reversed(read_sheets(settings, site, data)):  # the first counts
        table = sheet.table
        if (column := wave_direction_column(table, own)) is None:
            continue
        instants = instants_of(table, own, site, sheet.publisher, sheet.timezone)
        degrees = _degrees(table, column)
        if len(rows := ordered_rows(table, instants.times, degrees, own)):
            times, zone = instants.times[rows], instants.site_zone
            hourly = to_hourly(
                times, degrees[rows], zone, usual_step_s(times), own.max_gap_hours, True
            )
            is_inside = (hourly.hours >= first_h) & (hourly.hours < first_h + len(weather))
            found[hourly.hours[is_inside] - first_h] = hourly.values[is_inside]
    return found


def _degrees(table: Table, column: Column) -> Floats:
    marks = marks_of(table, column, "angle", "wave.*direction", f"from|true|{_TOWARDS}")
    unit = next(iter(marks.units), usual_unit("angle"))
    warn_of_unknown(
        table, column, marks, unit, "Check that the mark does not change what the values mean"
    )
    degrees = numbers_of(table, column) * unit.size
    said = " ".join([column.header, column.stated_unit, column.legend, column.standard_name])
    goes_to = bool(re.search(_TOWARDS, said, re.IGNORECASE))
    assume(
        f'{table.source}: "{column.header}" is where the waves {"go" if goes_to else "come from"}.'
    )
    return np.where(
        np.abs(degrees) <= 360, (degrees + 180 * goes_to) % 360, np.nan
    )  # as 999 is not
