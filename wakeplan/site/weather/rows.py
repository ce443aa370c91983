"""Putting a table's rows in time order, with each time only once."""

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.sources import has_facts_on
from wakeplan.site.tables.table import Table
from wakeplan.site.tables.where import several_series
from wakeplan.site.weather.settings import SeriesSettings

DAY = np.timedelta64(1, "D")


def ordered_rows(table: Table, times: Dates, values: Floats, settings: SeriesSettings) -> Ints:
    """The indices of the rows that have a value, in time order and with each time once.

    The study's `duplicates` decides what happens if one time has two different values.
    """
    on_repeat, section = settings.duplicates, settings.section
    rows = np.flatnonzero(~np.isnan(values) & ~np.isnat(times))
    if on_repeat == "last":
        rows = rows[::-1]
    rows = rows[np.argsort(times[rows], kind="stable")]
    repeats = np.flatnonzero(times[rows][1:] == times[rows][:-1]) + 1
    if not len(repeats):
        return rows
    differing = repeats[values[rows[repeats]] != values[rows[repeats - 1]]]
    if not len(differing):
        assume(f"{table.source}: {counted(len(repeats), 'repeated row')} counted once.")
        return np.delete(rows, repeats)
    is_clock_change = _is_end_of_summer_time(times[rows[differing]])
    shared = np.sort(rows[np.union1d(repeats, repeats - 1)])
    headers = [each.header for each in table.columns if not has_facts_on(each.header)]
    advice = not is_clock_change and several_series(
        table.rows(shared), times[shared], headers, section
    )
    if advice and on_repeat == "refuse":
        raise InputError(f"{table.source}: {advice}")
    if advice:
        warn(f"{table.source}: the {on_repeat} row of each time is used, but {advice}")
    elif on_repeat != "refuse":
        assume(f"{table.source}: of rows with the same time, the {on_repeat} is used.")
    elif is_clock_change:
        warn(
            f"{table.source}: one night hour comes twice, as at the end of summer time; the first "
            f"is used. To be sure of its clock, set {section}.timezone and site.timezone"
        )
    else:
        earlier, later = rows[differing[0] - 1], rows[differing[0]]
        raise InputError(
            f"{table.place(later)}: the same time as {table.line_word} {table.lines[earlier]}, "
            f"with other values. Remove one, or set {section}.duplicates: first (or last)"
        )
    return np.delete(rows, repeats)


def _is_end_of_summer_time(times: Dates) -> bool:
    hours = np.unique(times.astype("datetime64[h]"))
    days = hours.astype("datetime64[D]")
    on_sunday_night = np.is_busday(days, weekmask="Sun") & ((hours - days).astype(int) <= 3)
    in_autumn = np.isin(days.astype("datetime64[M]").astype(int) % 12 + 1, (3, 4, 9, 10, 11))
    return bool((on_sunday_night & in_autumn).all() and (np.diff(days) > 300 * DAY).all())
