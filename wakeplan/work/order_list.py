"""Open orders: the jobs beyond a study's routine work, as a maintenance system lists them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, counted
from wakeplan.settings import Settings
from wakeplan.site.tables.fields import TIME, Conventions, Fields, Heading, wanted_by
from wakeplan.site.tables.read import TableSource, read_any
from wakeplan.site.tables.table import Column, Table
from wakeplan.work.job import Job
from wakeplan.work.kinds import WorkKind, Workload
from wakeplan.work.orders import Order
from wakeplan.work.task_list import HOURS, MAX_TASKS, STOPPED

#: A task list's `date` is both of the first two times.
HEADINGS = {
    "order": Heading("order task work_order order_id order_number wo job"),
    "turbine": Heading("turbine wtg asset"),
    "hours": HOURS,
    "technicians": Heading("technicians techs", "count", matters=True),
    "not_before": Heading("not_before earliest_start date", TIME),
    "since": Heading("since stopped_since date", TIME),
    "due": Heading("due due_date deadline", TIME, matters=True),
    "stopped": STOPPED,
    "power_left": Heading("power_left", "share", known=r"0 ?(-|to) ?1$", matters=True),
    "work": Heading("work"),
    "status": Heading("status", matters=True),
}
CLOSED = {"closed", "done", "complete", "completed", "finished", "cancelled", "canceled"}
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
    source: TableSource, settings: OrderSettings, workload: Workload, conventions: Conventions
) -> list[Job]:
    """In an order that does not depend on that of the rows."""
    chosen = {key: header for key, header in settings.columns if header is not None}
    table = read_any(source, wanted_by(HEADINGS, chosen), "the orders")
    if not (len(table) or table.headers):
        return []
    fields = _open_rows(Fields(table, HEADINGS, chosen, "orders"))
    table = fields.table
    if len(table) > MAX_TASKS:
        raise InputError(
            f"{table.source}: {len(table):,} orders, past the limit of {MAX_TASKS:,}. Keep the "
            "open ones"
        )
    names, turbines = fields.require("order"), fields.require("turbine")
    lengths = fields.numbers("hours", required=True)
    not_before, since, due = (
        _times(fields, key, conventions) for key in ("not_before", "since", "due")
    )
    teams, power_left = fields.numbers("technicians"), _power_left(fields)
    kinds = _kinds(table, fields.find("work"), names.texts(), workload.kinds)
    says_stopped = fields.find("stopped") is not None
    fields.note_unused()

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
            power_left=_share(power_left[row], job, says_stopped),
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


def _open_rows(fields: Fields) -> Fields:
    is_closed = np.array([text.lower() in CLOSED for text in fields.texts("status")], bool)
    if is_closed.any():
        header, left_out = fields.require("status").header, counted(is_closed.sum(), "order")
        assume(f'{fields.table.source}: left out by "{header}": {left_out}.')
    return fields.rows(~is_closed)


def _power_left(fields: Fields) -> Floats:
    """NaN where a row says neither that the turbine is stopped nor that it is derated."""
    table, shares = fields.table, fields.numbers("power_left")
    stopped = np.array(fields.yes_or_no("stopped"), bool)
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


def _times(fields: Fields, key: str, conventions: Conventions) -> list[Time]:
    texts = fields.texts(key)
    found: list[Time] = [None] * len(texts)
    rows = np.flatnonzero([text.lower() not in ("", "nat", "-", "n/a") for text in texts])
    if len(rows):
        times = fields.rows(rows).times(key, conventions).astype("datetime64[m]")
        for row, time in zip(rows, times, strict=True):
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
