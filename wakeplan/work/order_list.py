"""Reading a list of jobs: a maintenance system's orders for `plan`, or the tasks of `dispatch`."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from pydantic import Field

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.job import Job
from wakeplan.names import known_name
from wakeplan.notes import assume, counted, run_with_notes, some_of, warn
from wakeplan.settings import Settings
from wakeplan.site.farm import Places
from wakeplan.site.tables.fields import Conventions, Fields, read_fields
from wakeplan.site.tables.headings import TIME, Heading
from wakeplan.site.tables.money import warn_of_other_currency
from wakeplan.site.tables.read import TableSource
from wakeplan.site.tables.settings import TimedTableSettings
from wakeplan.site.tables.table import quoted
from wakeplan.work.kinds import WorkKind, Workload
from wakeplan.work.listed_orders import ClosedOrder, ListedOrder, OrderList
from wakeplan.work.operations import as_whole_orders, with_order_cells_filled
from wakeplan.work.order_keys import VISIT_HEADINGS, kinds_with_own_keys, linked_in_turn
from wakeplan.work.person_hours import PERSON_HOURS, team_hours, with_person_hours_found
from wakeplan.work.statuses import OrderState, Status, read_statuses

#: Every column of a job list. Read as orders, a task list's `date` is `not_before` and `since`.
HEADINGS = {
    "order": Heading("order task work_order order_id order_number wo job"),
    "turbine": Heading("turbine wtg asset"),
    "hours": Heading(
        "hours estimated_hours duration normal_duration",
        "duration",
        r"duration|\bhours\b",
        r"per (task|team|turbine)|h+ ?: ?mm",
    ),
    "person_hours": PERSON_HOURS,
    "operation": Heading("operation op operation_number op_no operation_activity activity_number"),
    "remaining_hours": Heading("remaining_hours remaining hours_left", "duration"),
    "technicians": Heading("technicians techs", "count", matters=True),
    "not_before": Heading("not_before earliest_start date", TIME),
    "since": Heading("since stopped_since date", TIME),
    "due": Heading("due due_date deadline", TIME, matters=True),
    "stopped": Heading("stopped turbine_stopped is_stopped wtg_stopped", matters=True),
    "power_left": Heading("power_left", "share", known=r"0 ?(-|to) ?1$", matters=True),
    "work": Heading("work"),
    "status": Heading("status system_status", matters=True),
    "task": Heading("task"),
    "date": Heading("date", TIME),
    "spares_cost": Heading("spares_cost", "money", "cost|spares|money|amounts"),
    "after": Heading("after"),
    **VISIT_HEADINGS,
}
#: The columns that `dispatch` reads. Those that `plan` reads are the fields of `OrderColumns`.
TASK_COLUMNS = ("task", "turbine", "date", "hours", "spares_cost", "stopped")
MAX_JOBS, MAX_ORDER_HOURS, MAX_TASK_HOURS = 10_000, 8760, 24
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
    remaining_hours: str | None = None
    needs: str | None = None
    remote_share: str | None = None
    remote_hours: str | None = None
    diagnosis_hours: str | None = None
    lead_days: str | None = None
    max_teams: str | None = None
    setup_minutes: str | None = None
    split: str | None = None
    daylight: str | None = None
    late_cost_per_day: str | None = None
    after: str | None = None
    person_hours: str | None = None
    operation: str | None = None


class TaskSettings(TimedTableSettings):
    """The study's `tables.tasks` section: how to read the task list of `dispatch`."""

    key = "tables.tasks"
    # A task list knows its turbine column by that header alone.
    headings = {key: HEADINGS[key] for key in TASK_COLUMNS} | {"turbine": Heading("turbine")}


class OrderSettings(TimedTableSettings):
    """The `orders` section of a study: how to read an order list."""

    key, may_be_empty = "orders", True
    headings = MappingProxyType({key: HEADINGS[key] for key in OrderColumns.model_fields})

    columns: OrderColumns = OrderColumns()  # type: ignore[assignment]
    #: What the site's own statuses mean, as in {PARKED: on-hold}.
    statuses: dict[str, OrderState] = Field(default={})


class _Row(NamedTuple):
    """What an order and a task both state. `place` is the row's file and line, for messages."""

    place: str
    name: str
    turbine: int
    hours: float
    is_stopped: bool


def _checked_rows(
    fields: Fields, noun: str, lengths: Floats, max_hours: int, farm: Places
) -> list[_Row]:
    """Check the name, turbine and hours of each row of an order list or a task list.

    `noun` is "order" or "task", and `lengths` are the rows' hours.
    """
    table, rows = fields.table, []
    if len(table) > MAX_JOBS:
        raise InputError(
            f"{table.source}: {len(table):,} {noun}s that are not closed, past the limit of "
            f"{MAX_JOBS:,}. Keep those that are due soonest"
        )
    names, turbines = fields.require(noun).texts(), fields.require("turbine").texts()
    stopped = fields.yes_or_no("stopped")
    for row, (name, hours) in enumerate(zip(names, lengths.tolist(), strict=True)):
        place = table.place(row)
        if not name:
            raise InputError(f"{place}: the {noun} has no name. Give it one")
        if not 0 < hours <= max_hours:
            remedy = f"Give more than 0, up to {max_hours:,}" + "; split longer work" * (hours > 0)
            raise InputError(f'{place}: "{name}" has {hours:g} hours. {remedy}')
        rows.append(_Row(place, name, farm.index_of(turbines[row], place), hours, stopped[row]))
    return rows


def read_tasks(
    path: Path,
    settings: TaskSettings,
    farm: Places,
    conventions: Conventions,
    technicians: int,
    days: Dates | None = None,
) -> list[Job]:
    """The jobs of a task list. Each date must lie within the weather's `days`, if they are given.

    As in Kontos 2025, only a turbine that is already stopped loses energy.
    """
    fields = read_fields(path, settings, "the tasks")
    fields.require("task")
    lengths = fields.numbers("hours", required=True)
    if not (rows := _checked_rows(fields, "task", lengths, MAX_TASK_HOURS, farm)):
        raise InputError(f"{path}: 0 tasks, where a list takes 1 to {MAX_JOBS:,}. Check the file")
    dates = fields.times("date", conventions).astype("datetime64[D]")
    if unit := fields.unit("spares_cost"):
        warn_of_other_currency(fields.table.source, unit.currency, conventions.currency)
    spares = np.nan_to_num(fields.numbers("spares_cost", large=True)).tolist()
    fields.note_unused()

    tasks: dict[str, Job] = {}
    for (place, name, turbine, hours, stopped), date, cost in zip(rows, dates, spares, strict=True):
        if name in tasks:
            raise InputError(
                f'{place}: a second task is called "{name}". Give each task its own name'
            )
        if cost < 0:
            raise InputError(
                f'{place}: task "{name}" has a negative spares_cost, {cost:g}. Give 0 or more'
            )
        if days is not None and not days[0] <= date <= days[-1]:
            raise InputError(
                f'{place}: task "{name}" is dated {date}, outside the weather record ({days[0]} to '
                f"{days[-1]}). Correct the date, or add weather for it"
            )
        job = Job(name, turbine, hours, technicians, date, stops="never", spares_cost=cost)
        tasks[name] = replace(job, power_left=0.0) if stopped else job
    return list(tasks.values())


def read_orders(
    source: TableSource,
    settings: OrderSettings,
    workload: Workload,
    conventions: Conventions,
    is_history: bool = False,
) -> OrderList:
    """Read an order list. With `is_history`, completed orders are read as if they were open."""
    fields = read_fields(source, settings, "the orders")
    if not (len(fields.table) or fields.table.headers):
        return OrderList()
    fields.require("order")
    fields.require("turbine")
    fields = with_person_hours_found(fields, [kind.name for kind in workload.kinds])
    fields = with_order_cells_filled(fields)
    statuses = read_statuses(fields.texts("status"), settings.statuses)
    is_closed = np.array(
        [each.state == "closed" and not (is_history and each.is_done) for each in statuses], bool
    )
    closed, unclosed = (
        [statuses[row] for row in np.flatnonzero(rows)] for rows in (is_closed, ~is_closed)
    )
    closed_names = fields.rows(is_closed).texts("order")
    orders = as_whole_orders(
        _unclosed_orders(fields.rows(~is_closed), unclosed, closed_names, workload, conventions),
        _closed_orders(fields.rows(is_closed), closed, workload),
        workload.farm.places.names,
        fields.table.source,
    )
    fields.note_unused()
    _warn_if_no_column_tells_of_stops(fields)
    _warn_if_remaining_hours_are_unlike_the_rest(fields)
    return orders._replace(columns=frozenset(filter(fields.find, fields.headings)))


def _unclosed_orders(
    fields: Fields,
    statuses: list[Status],
    closed_names: list[str],
    workload: Workload,
    conventions: Conventions,
) -> list[ListedOrder]:
    teams, kinds = fields.numbers("technicians"), _kinds(fields, workload.kinds)
    lengths = team_hours(fields, _team_sizes(teams, kinds, workload.team))
    rows = _checked_rows(fields, "order", lengths, MAX_ORDER_HOURS, workload.farm.places)
    remaining, operations = fields.numbers("remaining_hours"), fields.texts("operation")
    not_before, since = (fields.optional_times(key, conventions) for key in ("not_before", "since"))
    power_left, due_times = (
        _power_left(fields, rows, since, kinds),
        fields.deadlines("due", conventions),
    )

    orders: dict[tuple[str, int, Time, str], ListedOrder] = {}
    for row, own in enumerate(kinds_with_own_keys(fields, kinds)):
        (place, name, turbine, hours, _), team, due_time = rows[row], teams[row], due_times[row]
        _check_order(place, name, remaining[row], team)
        sized = {"name": name, "hours": hours} | (
            {} if math.isnan(team) else {"technicians": int(team)}
        )
        own = workload.checked(own.model_copy(update=sized), f'{place}, "{name}"')
        job = replace(
            workload.job(own, turbine, not_before[row]),
            due=None if due_time is None else (due_time - 1).astype("datetime64[D]"),
            due_time=due_time,
            power_left=workload.power_left_at(turbine, power_left[row], name),
            since=since[row],
            keeps_season=False,
            is_on_hold=statuses[row].state == "on-hold",
        )
        if (key := (name, turbine, job.since or job.not_before, operations[row])) in orders:
            raise InputError(
                f'{place}: "{name}" on {fields.texts("turbine")[row]} is listed twice. Remove or '
                "rename one. If the rows are its operations, name the column that numbers them in "
                "orders.columns.operation"
            )
        hours_left = None if math.isnan(remaining[row]) else float(remaining[row])
        remote = own.remote_share, own.remote_hours
        orders[key] = ListedOrder(
            job, statuses[row], hours_left, kinds[row], *remote, operations[row]
        )
    jobs, places = [each.job for each in orders.values()], [row.place for row in rows]
    linked = linked_in_turn(jobs, fields.texts("after"), closed_names, places)
    return [replace(each, job=job) for each, job in zip(orders.values(), linked, strict=True)]


def _team_sizes(own: Floats, kinds: list[WorkKind | None], usual_team: int) -> Floats:
    """Each order's team size: its `own`, or else its kind of work's, or else the usual one."""
    return np.where(own >= 1, own, [(kind and kind.technicians) or usual_team for kind in kinds])


def _check_order(place: str, name: str, remaining_hours: float, team: float) -> None:
    if remaining_hours < 0 or remaining_hours > MAX_ORDER_HOURS:
        raise InputError(
            f'{place}: "{name}" has {remaining_hours:g} remaining hours. Give 0 to '
            f"{MAX_ORDER_HOURS:,}, or a blank"
        )
    if not (math.isnan(team) or (team % 1 == 0 and 1 <= team <= 150)):
        raise InputError(f'{place}: "{name}" has {team:g} technicians. Give 1 to 150, or a blank')


def _closed_orders(fields: Fields, statuses: list[Status], workload: Workload) -> list[ClosedOrder]:
    if not statuses:
        return []
    header, count = fields.require("status").header, counted(len(statuses), "order")
    assume(f'{fields.table.source}: marked as closed by "{header}", and so not planned: {count}.')
    hours = np.full(len(statuses), np.nan)
    with suppress(InputError):  # a closed row is only listed, so it is never refused
        hours = fields.numbers("hours")
    with suppress(InputError):
        kinds = _kinds(fields, workload.kinds)
        teams = _team_sizes(fields.numbers("technicians"), kinds, workload.team)
        hours = run_with_notes(team_hours, fields, teams)[0]
    written = fields.texts("turbine")
    spelled = {each: workload.farm.places.name_of(each) or each for each in set(written)}
    turbines = [spelled[each] for each in written]
    names, operations = fields.texts("order"), fields.texts("operation")
    return list(map(ClosedOrder, names, turbines, hours.tolist(), statuses, operations))


def _power_left(
    fields: Fields, rows: list[_Row], since: list[Time], kinds: list[WorkKind | None]
) -> list[float | None]:
    """The share of its power that each row's turbine keeps; None for an order that is no fault.

    A time in `since` says that the turbine stopped then, unless a column says whether it did.
    """
    has_stopped_column, marks = fields.find("stopped") is not None, fields.texts("stopped")
    shares = _shares_given(fields, rows)
    found = [_share(*each, has_stopped_column) for each in zip(shares, kinds, strict=True)]
    column = fields.find("since")
    if column is None or HEADINGS["date"].rank(column.header) is not None:
        return found  # a task list's `date` stands in for `since`, and says nothing of a stop
    unsaid = [
        row
        for row, time in enumerate(since)
        if time is not None and found[row] is None and not marks[row] and math.isnan(shares[row])
    ]
    if unsaid:
        warn(
            f'{fields.table.source}: "{column.header}" gives a time at which the turbine stopped, '
            "but nothing says whether it still is, for "
            f"{some_of([rows[row].name for row in unsaid])}. It is taken as "
            f"{'running' if has_stopped_column else 'stopped'}. Write yes or no under stopped"
        )
    for row in [] if has_stopped_column else unsaid:
        found[row] = 0.0
    return found


def _share(given: float, kind: WorkKind | None, has_stopped_column: bool) -> float | None:
    """One row's `power_left`. The row's own value overrides that of its kind of work."""
    of_kind = (kind.power_left or 0.0) if kind and kind.is_fault else None
    if not math.isnan(given):
        return None if given == 1 and of_kind is None else float(given)
    return None if has_stopped_column and of_kind == 0 else of_kind


def _shares_given(fields: Fields, rows: list[_Row]) -> Floats:
    """Each row's `power_left`: 0 if it says stopped, and NaN if it says neither."""
    shares, stopped = fields.numbers("power_left"), np.array([row.is_stopped for row in rows], bool)
    for row in np.flatnonzero((shares < 0) | (shares > 1) | (stopped & (shares > 0))):
        raise InputError(
            f"{rows[row].place}: power_left is {shares[row]:g}"
            + (
                ", but the turbine is stopped. Clear one of them"
                if 0 < shares[row] <= 1
                else ". Give 0 to 1, so 0.6 for 60%, or write the % sign"
            )
        )
    return np.where(stopped, 0, shares)


def _kinds(fields: Fields, kinds: Sequence[WorkKind]) -> list[WorkKind | None]:
    """Each order's kind of work, found by its `work` cell or else by its name; None if unknown."""
    by_name, names = {kind.name: kind for kind in kinds}, fields.texts("order")
    given = fields.texts("work") if kinds else [""] * len(names)
    for row, name in enumerate(given):
        if name and not known_name(name, by_name):
            raise InputError(
                f'{fields.table.place(row)}: the study has no work "{name}". Correct the cell or '
                f"leave it blank. {nearest_hint(name, by_name)}"
            )
    return [
        by_name.get(known_name(own or name, by_name) or "")
        for own, name in zip(given, names, strict=True)
    ]


def _warn_if_remaining_hours_are_unlike_the_rest(fields: Fields) -> None:
    """Warn if `remaining_hours` has no unit, in a list whose work is not in a team's hours."""
    unit = fields.find("hours") and fields.unit("hours")
    is_unusual = not fields.find("hours") or (unit and unit.size != 1)
    if (
        is_unusual
        and (column := fields.find("remaining_hours"))
        and not fields.unit("remaining_hours")
    ):
        warn(
            f'{fields.table.source}: "{column.header}" is read as one team\'s hours, although the '
            "orders' work is given in another unit. If that is wrong, convert the column. Then "
            "state its unit in orders.units.remaining_hours"
        )


def _warn_if_no_column_tells_of_stops(fields: Fields) -> None:
    """Warn if no column says which turbines are stopped, and an unused column might.

    A stop that is recorded under an unknown header would leave its turbine out of the alerts.
    """
    unused = fields.unused_headers()
    if unused and not any(map(fields.find, ("stopped", "power_left"))):
        warn(
            f'{fields.table.source}: no column is called "stopped", and {quoted(unused[:10])} '
            f"{'are' if len(unused) > 1 else 'is'} not used. If one says which turbines stand "
            "still, name it in orders.columns.stopped"
        )
