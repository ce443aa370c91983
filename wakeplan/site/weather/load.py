"""The weather of a study: every file read, brought to hourly local time, and merged."""

import glob
from collections import defaultdict
from dataclasses import MISSING, fields, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from wakeplan.errors import InputError
from wakeplan.notes import counted, some_of, warn
from wakeplan.site.tables.fields import note_unused
from wakeplan.site.tables.table import same_header
from wakeplan.site.tables.where import kept_rows
from wakeplan.site.weather.columns import refuse_unknown_names
from wakeplan.site.weather.formats.detect import sheets_of
from wakeplan.site.weather.formats.parts import with_parts_joined
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import (
    ForecastSettings,
    SiteSettings,
    WeatherFile,
    WeatherSettings,
)
from wakeplan.site.weather.sheet import Request, Sheet, models_of
from wakeplan.site.weather.source import Source, source_of
from wakeplan.site.weather.vocabulary import Member

MAX_FILES = 2000
#: The hourly fields that every record has.
FIELDS = [field.name for field in fields(Weather)[1:] if field.default is MISSING]
#: The fields without which nothing can be planned, each with its key under weather.columns.
NEEDED = {
    "wind_speed_10m": "wind_speed",
    "wind_direction_deg": "wind_direction",
    "wave_height_m": "wave_height",
}
#: The fields that are enough to judge whether a trip can sail, but not its lost energy.
WITHOUT_DIRECTION = ("wind_speed_10m", "wave_height_m")


def weather_paths(entry: WeatherFile) -> list[Path]:
    if entry.file.exists() or not glob.has_magic(str(entry.file)):
        return [entry.file]
    # The study's own folder may have brackets in its name.
    root = next(folder for folder in entry.file.parents if folder.exists())
    paths = sorted(path for path in root.glob(str(entry.file.relative_to(root))) if path.is_file())
    if not paths:
        raise InputError(
            f"{entry.file}: no file matches. Check the pattern, or download the site's weather "
            "with wakeplan fetch"
        )
    if len(paths) > MAX_FILES:
        raise InputError(
            f"{entry.file}: {counted(len(paths), 'file')} match, past the limit of {MAX_FILES:,}. "
            "Give a narrower pattern, or join the files"
        )
    return paths


def read_sources(
    settings: WeatherSettings, site: SiteSettings, hub_height_m: float, data: Any = None
) -> list[Source]:
    """Read the study's weather files, or else `data`: a DataFrame, a Dataset or a list of them."""
    sheets = read_sheets(settings, site, data)
    sources = [source_of(sheet, own, site, hub_height_m) for sheet, own in sheets]
    note_unused_weather(sources)
    return sources


def note_unused_weather(sources: list[Source]) -> None:
    """Tell the user which weather columns were not used, once for files with the same ones."""
    files: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for source in sources:
        files[tuple(source.unused)][source.name] = None
    for unused, names in files.items():
        note_unused(some_of(list(names), 1), list(unused))


def read_sheets(
    settings: WeatherSettings, site: SiteSettings, data: Any = None
) -> list[tuple[Sheet, WeatherSettings]]:
    """The sheets of the study's files, or else of `data`, each with the settings to read it by."""
    if data is not None:
        groups = [(settings, data if isinstance(data, list) else [data])]
    elif settings.file:
        groups = [
            (settings.for_file(at), weather_paths(each)) for at, each in enumerate(settings.file)
        ]
    else:
        raise InputError("weather.file: the study names no weather. Add: weather: {file: site.csv}")
    # Files that follow each other with the same settings may be the parts of one forecast.
    sheets = []
    for _, alike in groupby(groups, key=lambda each: each[0].model_dump(exclude={"file"})):
        entries = list(alike)
        own, inputs = entries[0][0], [each for _, given in entries for each in given]
        read = [sheet for each in inputs for sheet in _sheets(each, Request(own, site))]
        sheets += [(sheet, own) for sheet in with_parts_joined(read)]
    for sheet, _ in sheets:
        for cell in sheet.cells:
            cell.note(sheet.table.source)
    for columns, own in {own.columns: own for _, own in reversed(sheets)}.items():
        refuse_unknown_names([each for each, other in sheets if other.columns == columns], own)
    return [(_where_asked(sheet, own, sheets), own) for sheet, own in sheets]


def _where_asked(
    sheet: Sheet, settings: WeatherSettings, sheets: list[tuple[Sheet, WeatherSettings]]
) -> Sheet:
    """Apply the study's `where` to one weather file.

    A file that lacks a column of `where` keeps its rows, if another of `sheets` has that column.
    """

    def has(one: Sheet, header: str) -> bool:
        return any(same_header(each, header) for each in one.table.headers)

    where = {
        header: cells
        for header, cells in settings.where.items()
        if has(sheet, header)
        or not any(has(one, header) for one, own in sheets if header in own.where)
    }
    return replace(
        sheet, table=kept_rows(sheet.table, settings.model_copy(update={"where": where}))
    )


def _sheets(given: Any, request: Request) -> list[Sheet]:
    """Read the sheets of one input, a second time if its headers name weather models.

    A model's control run can be recognised only once its members' headers have been seen.
    """
    sheets = sheets_of(given, request)
    models = frozenset(
        model for sheet in sheets for model in models_of(sheet, request.settings.columns)
    )
    return sheets_of(given, replace(request, models=models)) if models else sheets


def merged_runs(sources: list[Source], needed: tuple[str, ...] = tuple(NEEDED)) -> list[Weather]:
    """Merge the files into one record per run of an ensemble. A file with one run serves all."""
    _refuse_missing(sources, needed)
    ensembles = [source for source in sources if len(source.runs) > 1]
    members = sorted({member for source in ensembles for member in source.runs})
    for source in ensembles:
        if lacking := len(members) - len(source.runs):
            warn(
                f"{source.name}: it lacks {lacking} of the {len(members)} members of the other "
                "files, and its first run stands in for them"
            )
    return [_merged(sources, member, needed) for member in members or [Member()]]


def merged(sources: list[Source], needed: tuple[str, ...] = tuple(NEEDED)) -> Weather:
    ensemble = next((source for source in sources if len(source.runs) > 1), None)
    if ensemble:
        raise InputError(
            f"{ensemble.name}: this holds {len(ensemble.runs)} runs of an ensemble, where one "
            "record is needed. Keep one run"
        )
    return merged_runs(sources, needed)[0]


def _refuse_missing(sources: list[Source], needed: tuple[str, ...]) -> None:
    if not any(run for source in sources for run in source.runs.values()):
        needed = needed or WITHOUT_DIRECTION  # files with no weather at all are always refused
    missing = [NEEDED[name] for name in needed if not any(name in s.origins for s in sources)]
    if missing:
        names = ", ".join(dict.fromkeys(source.name for source in sources[:3]))
        headers = " and ".join(dict.fromkeys(source.headers for source in sources[:3]))
        left_out = [each for source in sources for each in source.left_out]
        raise InputError(
            f"{names}: no {' and no '.join(key.replace('_', ' ') for key in missing)} among the "
            f"columns {headers}{''.join(f'; {each}' for each in left_out[:3])}. Add a file that "
            f"has it {sources[0].settings.more_files}, or name the "
            f"column in {sources[0].settings.section}.columns.{missing[0]}"
        )
    for source in sources:
        if len(source.origins) == 1:
            warn(
                f"{source.name}: no weather among the columns {source.headers}; the file is "
                "not used"
            )


def _merged(sources: list[Source], member: Member, needed: tuple[str, ...]) -> Weather:
    """Merge the files into one member's record. Where they overlap, the first listed is used."""
    first_runs = [next(iter(source.runs.values())) for source in sources]
    runs = [
        first | source.runs.get(member, {})
        for source, first in zip(sources, first_runs, strict=True)
    ]
    spans = [each.hours[[0, -1]] // 24 for run in runs for each in run.values() if len(each.hours)]
    first_day, last_day = (np.min(spans), np.max(spans)) if spans else (0, 0)
    names = {*FIELDS, *(name for run in runs for name in run)}
    record = {name: np.full((last_day - first_day + 1) * 24, np.nan) for name in names}
    for source, run in zip(sources, runs, strict=True):
        for name, hourly in run.items():
            places = hourly.hours - 24 * first_day
            known = record[name][places]
            if (np.abs(known - hourly.values) > 0.01).any():
                warn(
                    f"{source.name}: overlaps a file listed before it, with different values; the "
                    "file listed first is used"
                )
            record[name][places] = np.where(np.isnan(known), hourly.values, known)
    if np.isnan(sum(record[name] for name in needed)).all():
        raise InputError(
            f"{', '.join(source.name for source in sources[:3])}: no hour has wind speed, wind "
            "direction and wave height together. Give wind and waves for the same period"
        )
    is_forecast = isinstance(sources[0].settings, ForecastSettings)
    return Weather(
        np.datetime64(int(first_day), "D"), **record, kind="forecast" if is_forecast else "history"
    )
