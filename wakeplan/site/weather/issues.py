"""Forecasts with a column that says when each row was issued."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.notes import assume
from wakeplan.progress import track
from wakeplan.site.tables.table import named
from wakeplan.site.tables.zones import local_clock, without_zone
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.clock import instants_of
from wakeplan.site.weather.load import merged_runs, note_unused_weather, read_sheets
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import ColumnNames, SiteSettings, WeatherSettings
from wakeplan.site.weather.sheet import Sheet
from wakeplan.site.weather.source import Source, source_of

MAX_ISSUES = 20_000
_IS_ISSUE = named(*vocabulary.ISSUE_NAMES)


def read_latest(
    settings: WeatherSettings, site: SiteSettings, hub_height_m: float, data: Any
) -> tuple[list[Source], np.datetime64 | None]:
    """Read the latest issue of each forecast file.

    Also returns the oldest of their issue times, on the site's clock; None if no file states one.
    """
    sources, times = [], []
    for sheet, own in read_sheets(settings, site, data):
        if (issued := _issue_times(sheet, own, site)) is not None:
            times.append(issued.max())
            if (issued != times[-1]).any():
                assume(
                    f"{sheet.table.source} holds several issues of the forecast; the latest is "
                    "used."
                )
            sheet = replace(sheet, table=sheet.table.rows(issued == times[-1]))
        sources.append(source_of(sheet, own, site, hub_height_m))
    note_unused_weather(sources)
    return sources, min(times, default=None)


def read_archive(
    settings: WeatherSettings, site: SiteSettings, hub_height_m: float
) -> tuple[Dates, list[list[Weather]]]:
    """Read an archive of forecasts: the issue times, rising, and each issue's ensemble members."""
    parts: dict[np.datetime64, list[tuple[Sheet, WeatherSettings]]] = {}
    for sheet, own in read_sheets(settings, site):
        for time, part in _by_issue(sheet, own, site):
            parts.setdefault(time, []).append((part, own))
    runs, sources = [], []
    for time in track(sorted(parts), "Reading past forecasts", len(parts)):
        sources = [source_of(*each, site, hub_height_m) for each in parts[time]]
        runs.append(in_one_order(merged_runs(sources)))
    note_unused_weather(sources)
    return np.array(sorted(parts)), runs


def in_one_order(members: list[Weather]) -> list[Weather]:
    """Sort ensemble members by their values, so that their order in the file changes nothing."""
    return sorted(
        members,
        key=lambda each: (
            float(np.nansum(each.wind_speed_hub)),
            *(
                values.tobytes()
                for values in (each.wave_height_m, each.wind_direction_deg, each.wind_speed_hub)
            ),
        ),
    )


def _by_issue(
    sheet: Sheet, settings: WeatherSettings, site: SiteSettings
) -> Iterator[tuple[np.datetime64, Sheet]]:
    table = sheet.table
    if (issued := _issue_times(sheet, settings, site)) is None:
        raise InputError(
            f'{table.source}: no rows with an "issue_time" among {table.listed_headers}. An '
            "archive takes issue_time, valid_time, the weather and, for an ensemble, member"
        )
    order = issued.argsort(kind="stable")
    times, starts = np.unique(issued[order], return_index=True)
    if len(times) > MAX_ISSUES:
        raise InputError(
            f"{table.source}: {len(times):,} forecast issues, past the limit of {MAX_ISSUES:,}. "
            "Keep one a day"
        )
    for time, rows in zip(times, np.split(order, starts[1:]), strict=True):
        yield time, replace(sheet, table=table.rows(rows))


def _issue_times(sheet: Sheet, settings: WeatherSettings, site: SiteSettings) -> Dates | None:
    """Each row's issue time on the site's clock; None if the sheet has no such column.

    Issue times are taken to be in the zone of the valid times, unless they state their own.
    """
    column = next(
        (each for each in sheet.table.columns if _IS_ISSUE(without_zone(each.header))), None
    )
    if column is None or not len(sheet.table):
        return None
    as_time = settings.model_copy(update={"columns": ColumnNames(time=column.header)})
    instants = instants_of(sheet.table, as_time, site, sheet.publisher, sheet.timezone)
    return local_clock(instants.times, instants.site_zone) if instants.site_zone else instants.times
