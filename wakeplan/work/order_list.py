"""Open orders: the jobs beyond a study's routine work, as a maintenance system lists them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, counted
from wakeplan.settings import Settings
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.read import TableSource, read_any
from wakeplan.site.tables.table import Column, Table, header_key, named, quoted
from wakeplan.site.tables.times import read_times
from wakeplan.site.weather.clock import local_clock
from wakeplan.site.weather.settings import zone_of
from wakeplan.site.weather.sheet import same_header
from wakeplan.work.job import Job
from wakeplan.work.kinds import WorkKind, Workload
from wakeplan.work.orders import Order
from wakeplan.work.task_list import MAX_TASKS, yes_or_no

#: Each column's names, from the likeliest. A task list's `date` is both of the first two times.
NAMES = {
    "order": ("order", "task", "work_order", "order_id", "order_number", "wo", "job"),
    "turbine": ("turbine", "wtg", "asset"),
    "hours": ("hours", "estimated_hours", "duration", "duration_hours", "duration_minutes"),
    "technicians": ("technicians", "techs"),
    "not_before": ("not_before", "earliest_start", "date"),
    "since": ("since", "stopped_since", "date"),
    "due": ("due", "due_date", "deadline"),
    "stopped": ("stopped",),
    "power_left": ("power_left",),
    "work": ("work",),
    "status": ("status",),
}
CLOSED = {"closed", "done", "complete", "completed", "finished", "cancelled", "canceled"}
HOURS_PER = dict.fromkeys(["h", "hr", "hrs", "hours"], 1.0) | dict.fromkeys(
    ["min", "mins", "minutes"], 1 / 60
)
Time = np.datetime64 | None


class OrderColumns(Settings):
    """The header of each column, where it is not one that wakeplan knows."""

    order: str | None = None
    turbine: str | None = None
    hours: str | None = None
    technicians: str | None = None
    not_before: str | None = None
    since: str | None = None
    due: str | None = None
    stopped: str | None = None
    power_left: str | None = None
    work: str | None = None
    status: str | None = None


class OrderSettings(Settings):
    """The `orders` section of a study: how to read them."""

    columns: OrderColumns = OrderColumns()


def read_orders(
    source: TableSource,
    settings: OrderSettings,
    workload: Workload,
    date_order: DateOrder | None,
    timezone: str | None,
) -> list[Job]:
    """In an order that does not depend on that of the rows."""
    chosen, is_known = (
        [header for _, header in settings.columns if header],
        named(*chain(*NAMES.values())),
    )

    def is_wanted(header: str) -> bool:
        return is_known(header) or any(same_header(header, each) for each in chosen)

    table = read_any(source, is_wanted, "the orders")
    if not (len(table) or table.headers):
        return []
    table = _open_rows(table, settings)
    if len(table) > MAX_TASKS:
        raise InputError(
            f"{table.source}: {len(table):,} orders, past the limit of {MAX_TASKS:,}. Keep the "
            "open ones"
        )
    found = {key: _column(table, settings, key) for key in NAMES}
    used = [each.header for each in found.values() if each]
    if unused := [header for header in table.headers if header and header not in used]:
        assume(f"{table.source}: not used are the columns {quoted(unused[:20])} (orders.columns).")
    names, turbines, hours = (_needed(table, found, key) for key in ("order", "turbine", "hours"))
    not_before, since, due = (
        _times(table, found[key], date_order, timezone) for key in ("not_before", "since", "due")
    )
    teams, lengths, power_left = (
        _numbers(table, found["technicians"]),
        _hours(table, hours),
        _power_left(table, found),
    )
    kinds = _kinds(table, found["work"], names.texts(), workload.kinds)

    jobs: dict[tuple[str, int, Time], Job] = {}
    for row, (name, written) in enumerate(zip(names.texts(), turbines.texts(), strict=True)):
        place, team, kind = table.place(row), teams[row], kinds[row]
        if not name:
            raise InputError(f"{place}: the order has no name. Give it one")
        if not 0 < lengths[row] <= 8760:
            raise InputError(
                f'{place}: "{name}" has {lengths[row]:g} hours. Give over 0, up to 8,760'
            )
        if not (math.isnan(team) or (team % 1 == 0 and 1 <= team <= 150)):
            raise InputError(
                f'{place}: "{name}" has {team:g} technicians. Give 1 to 150, or a blank'
            )
        turbine = workload.farm.index_of(written, place)
        job = workload.job(kind or WorkKind(name="order", hours=1), turbine, not_before[row])
        last_day = due[row]
        job = replace(
            job,
            name=name,
            hours=float(lengths[row]),
            technicians=job.technicians if math.isnan(team) else int(team),
            due=None if last_day is None else last_day.astype("datetime64[D]"),
            power_left=_share(power_left[row], job, found["stopped"] is not None),
            since=since[row],
            keeps_season=False,
        )
        if (key := (name, turbine, job.since or job.not_before)) in jobs:
            raise InputError(
                f'{place}: "{name}" on {written} is listed twice. Remove or rename one'
            )
        jobs[key] = job
    return sorted(jobs.values(), key=lambda job: (Order.of(job).since, job.turbine, job.name))


def _share(given: float, kind: Job, says_stopped: bool) -> float | None:
    """What the row says comes before what its kind of work does."""
    if not math.isnan(given):
        return None if given == 1 and not kind.is_fault else float(given)
    return None if says_stopped and kind.is_down else kind.power_left


def _column(table: Table, settings: OrderSettings, key: str) -> Column | None:
    chosen = {name: header for name, header in settings.columns if header is not None}
    if key not in chosen:
        free = [
            c for c in table.columns if not any(same_header(c.header, h) for h in chosen.values())
        ]
        return replace(table, columns=free).find(*NAMES[key])
    exact = [each for each in table.columns if each.header == chosen[key]]
    found = exact or [each for each in table.columns if same_header(each.header, chosen[key])]
    if len(found) != 1:
        raise InputError(
            f'{table.source}: orders.columns.{key} is "{chosen[key]}", and {len(found) or "none"} '
            "of "
            f"its columns {table.listed_headers} are called that. Correct the key or the header"
        )
    return found[0]


def _needed(table: Table, found: dict[str, Column | None], key: str) -> Column:
    if (column := found[key]) is None:
        raise InputError(
            f'{table.source}: no column "{key}" among {table.listed_headers}. Add it, or name it '
            "in "
            f"orders.columns.{key}"
        )
    return column


def _open_rows(table: Table, settings: OrderSettings) -> Table:
    if not len(table) or (status := _column(table, settings, "status")) is None:
        return table
    is_closed = np.array([text.lower() in CLOSED for text in status.texts()])
    if is_closed.any():
        assume(
            f'{table.source}: left out by "{status.header}": {counted(is_closed.sum(), "order")}.'
        )
    return table.rows(~is_closed)


def _numbers(table: Table, column: Column | None) -> Floats:
    return np.full(len(table), np.nan) if column is None else numbers_of(table, column)


def _hours(table: Table, column: Column) -> Floats:
    marks = [*map(str.lower, column.remarks), header_key(column.header).rpartition("_")[2]]
    if any(
        named("d", "days", "man_hours", "person_hours")(mark) for mark in [*marks, column.header]
    ):
        raise InputError(
            f'{table.source}: column "{column.header}" is not the time on the turbine. Give the '
            "hours of one team"
        )
    return required_numbers(table, column) * next(
        (HOURS_PER[m] for m in marks if m in HOURS_PER), 1
    )


def _power_left(table: Table, found: dict[str, Column | None]) -> Floats:
    """NaN where a row says neither that the turbine is stopped nor that it is derated."""
    column, shares = found["power_left"], _numbers(table, found["power_left"])
    shares = shares / 100 if column and "%" in column.header + column.stated_unit else shares
    stopped = np.array(yes_or_no(table, found["stopped"]), bool)
    for row in np.flatnonzero((shares < 0) | (shares > 1) | (stopped & (shares > 0))):
        raise InputError(
            f"{table.place(row)}: power_left is {shares[row]:g}"
            + (
                ", but the turbine is stopped. Clear one of them"
                if 0 < shares[row] <= 1
                else ". Give 0 to 1, so 0.6 for 60%"
            )
        )
    return np.where(stopped, 0, shares)


def _times(
    table: Table, column: Column | None, order: DateOrder | None, zone: str | None
) -> list[Time]:
    found: list[Time] = [None] * len(table)
    if column is None:
        return found
    rows = np.flatnonzero([text.lower() not in ("", "nat", "-", "n/a") for text in column.texts()])
    if len(rows):
        given = replace(table, columns=[column]).rows(rows)
        times = read_times(given, given.columns[0], None, order)
        clock = times.clock
        if zone and times.utc_offsets is not None:
            clock = local_clock(clock - times.utc_offsets, zone_of(zone))
        for row, time in zip(rows, clock.astype("datetime64[m]"), strict=True):
            found[row] = time
    return found


def _kinds(
    table: Table, column: Column | None, names: list[str], kinds: Sequence[WorkKind]
) -> list[WorkKind | None]:
    """The kind of work that lends each order its limits: the one that it names, or is named as."""
    by_name = {kind.name: kind for kind in kinds}
    given = column.texts() if column and kinds else [""] * len(table)
    for row, name in enumerate(given):
        if name and name not in by_name:
            raise InputError(
                f'{table.place(row)}: the study has no work "{name}", so leave it blank or correct '
                f"it. {nearest_hint(name, by_name)}"
            )
    return [by_name.get(own or name) for own, name in zip(given, names, strict=True)]
