"""One weather file as it was understood: each field of each run, hourly."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, credit, warn
from wakeplan.site.tables.numbers import is_blank
from wakeplan.site.tables.table import quoted
from wakeplan.site.weather.clock import LOCAL, Instants, instants_of
from wakeplan.site.weather.columns import understand_columns, wave_direction_column
from wakeplan.site.weather.hourly import HOUR_S, LONGEST_STEP_H, Hourly, to_hourly, usual_step_s
from wakeplan.site.weather.members import split_members
from wakeplan.site.weather.quantities import Quantities, Quantity
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings
from wakeplan.site.weather.sheet import Sheet
from wakeplan.site.weather.vocabulary import ISSUE_NAMES, MEMBER_NAMES, Member


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    settings: WeatherSettings
    format_name: str
    headers: str
    rows: int
    step_s: int
    zone: str
    #: A description, for each field, of the columns and the conversions that it came from.
    origins: dict[str, str]
    #: The hourly series of each field, for each run of an ensemble.
    runs: dict[Member, dict[str, Hourly]]
    unused: list[str]
    #: Columns that only look like weather, or are blank, each with what it is.
    left_out: list[str]

    @property
    def facts(self) -> dict[str, Any]:
        return {
            "file": self.name,
            "format": self.format_name,
            "rows": self.rows,
            "step_minutes": self.step_s / 60,
            "zone": self.zone,
            "columns": dict(self.origins),
            "unused": self.unused,
        }


def source_of(sheet: Sheet, settings: WeatherSettings, site: SiteSettings, hub_m: float) -> Source:
    table = sheet.table
    if not len(table):
        raise InputError(
            f"{table.source}: no rows of data under a header. Check that the file is whole"
        )
    if sheet.publisher.credit:
        credit(sheet.publisher.credit, sheet.publisher.link)
    instants = instants_of(table, settings, site, sheet.publisher, sheet.timezone)
    if not site.timezone and instants.zone != LOCAL:
        longitude = sheet.cells[0].longitude if sheet.cells else sheet.longitude
        _note_kept_clock(instants.zone, longitude)
    step_s = usual_step_s(instants.times[~np.isnat(instants.times)])
    if step_s > LONGEST_STEP_H * HOUR_S:
        raise InputError(
            f"{table.source}: rows are {step_s / HOUR_S:g} hours apart, and {LONGEST_STEP_H} is "
            "the most that can be brought to hourly. Give a finer record, with the time of day"
        )
    understood, left_out = understand_columns(sheet, settings)
    columns = [each for each in understood if each.column not in instants.columns]
    origins = {"time": quoted(column.header for column in instants.columns)}
    used = [*instants.columns, table.find(*MEMBER_NAMES), table.find(*ISSUE_NAMES)]
    runs: dict[Member, dict[str, Hourly]] = {}
    for member, in_run, own_columns in split_members(table, columns):
        runs[member] = {}
        for name, choices in Quantities(sheet, own_columns, settings, hub_m).by_field().items():
            make = _hourly_maker(sheet, instants, settings, step_s, name == "wind_direction_deg")
            if filled := _filled(choices, in_run, make):
                runs[member][name], origin, parts = filled
                origins.setdefault(name, origin)
                used += [column for part in parts for column in part.columns]
                for assumption in filter(None, (part.assumption for part in parts)):
                    assume(assumption)
    _note_steps(table.source, runs, step_s, settings.max_gap_hours)
    if left_out:
        assume(f"{table.source}: not used, since {'; '.join(left_out[:5])}.")
    if wave_direction := wave_direction_column(table, settings):
        origins["wave_direction_deg"] = quoted([wave_direction.header])
    blank = [
        f'"{each.column.header}" in {table.source} is null or blank in all '
        f"{counted(len(table), 'row')}{sheet.publisher.blank_means}"
        for each in columns
        if each.column not in used and is_blank(each.column)
    ]
    return Source(
        table.source,
        settings,
        sheet.publisher.name,
        table.listed_headers,
        len(table),
        step_s,
        instants.zone,
        origins,
        runs,
        table.headers_beside([*used, wave_direction]),
        left_out + blank,
    )


def _hourly_maker(
    sheet: Sheet, instants: Instants, settings: WeatherSettings, step_s: int, on_circle: bool
) -> Callable[[Floats], Hourly | None]:
    def make(values: Floats) -> Hourly | None:
        rows = ordered_rows(sheet.table, instants.times, values, settings)
        if not len(rows):
            return None
        times, zone = instants.times[rows], instants.site_zone
        return to_hourly(times, values[rows], zone, step_s, settings.max_gap_hours, on_circle)

    return make


def _filled(
    choices: Iterator[Quantity], in_run: Bools, make: Callable[[Floats], Hourly | None]
) -> tuple[Hourly, str, list[Quantity]] | None:
    """Make an hourly series from the best of `choices`, filling its gaps from the next ones.

    Returns the series, a description of its origin and the choices used; None if none has data.
    """
    hourly, origin, parts, lacking = None, "", [], in_run
    try:
        for choice in choices:
            if (more := make(np.where(in_run, choice.values, np.nan))) is None:
                continue
            if hourly is None:
                hourly, origin, parts = more, choice.origin, [choice]
            elif (new := ~np.isin(more.hours, hourly.hours)).any():
                hours = np.append(hourly.hours, more.hours[new])
                values = np.append(hourly.values, more.values[new])
                hourly = replace(hourly, hours=np.sort(hours), values=values[hours.argsort()])
                origin += f"; in {counted(new.sum(), 'hour')} without it, {choice.origin}"
                parts.append(choice)
            if not (lacking := lacking & np.isnan(choice.values)).any():
                break
    except InputError as fault:
        if hourly is None:
            raise
        warn(f"{fault}. Until then that column does not fill the gaps in {parts[0].origin}")
    return (hourly, origin, parts) if hourly else None


def _note_kept_clock(zone: str, longitude: float | None) -> None:
    if zone not in ("UTC", "GMT"):
        assume(f"site.timezone is not set, so the site keeps the weather's clock ({zone}).")
        return
    hours = 0 if longitude is None else round(((longitude + 180) % 360 - 180) / 15)
    solar = f" (by its longitude the site is near UTC{hours:+d})" if hours else ""
    warn(
        "The weather's times are in UTC and site.timezone is not set, so the working day is "
        f"timed in UTC. Set site.timezone{solar}"
    )


def _note_steps(
    source: str, runs: dict[Member, dict[str, Hourly]], step_s: int, max_gap_hours: int
) -> None:
    series = [each for run in runs.values() for each in run.values()]
    if filled := max((each.filled for each in series), default=0):
        assume(
            f"{source}: {counted(filled, 'hour')} in gaps of up to {max_gap_hours} hours filled "
            "by interpolation (weather.max_gap_hours)."
        )
    if step_s != HOUR_S:
        way = "averaged" if step_s < HOUR_S else "interpolated"
        assume(f"Weather rows {step_s / 60:g} minutes apart are {way} to hourly.")
    if widest_s := max((each.wider_step_s for each in series), default=0):
        assume(
            f"{source}: the step between rows widens to {widest_s / HOUR_S:g} hours; those rows "
            "are interpolated to hourly."
        )
