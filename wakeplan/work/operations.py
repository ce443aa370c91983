"""Joining the rows of an order list that has one row for each operation of an order."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.notes import mention, some_of, warn
from wakeplan.site.tables.fields import Fields
from wakeplan.work.listed_orders import ClosedOrder, ListedOrder, OrderList

#: The columns that apply to a whole order. Exports often fill them in on its first row only.
ORDER_COLUMNS = ("not_before", "since", "due", "stopped", "power_left", "work")


def with_order_cells_filled(fields: Fields) -> Fields:
    """Fill each operation's blank dates and stop from the other rows of the same order.

    A blank is filled only where those rows give one value.
    """
    rows_of: dict[tuple[str, str], list[int]] = defaultdict(list)
    operations = fields.texts("operation")
    for row, order in enumerate(zip(fields.texts("order"), fields.texts("turbine"), strict=True)):
        rows_of[order] += [row] * bool(operations[row])
    orders = [
        rows for rows in rows_of.values() if 1 < len(rows) == len({operations[r] for r in rows})
    ]
    if not orders:
        return fields
    filled = {}
    for column in filter(None, map(fields.find, ORDER_COLUMNS)):
        texts, cells = (
            ["" if each == "NaT" else each for each in column.texts()],
            column.cells.copy(),
        )
        for rows in orders:
            if len(given := {texts[row]: row for row in rows if texts[row]}) == 1:
                cells[rows] = cells[given.popitem()[1]]
        filled[column] = replace(column, cells=cells)
    columns = [filled.get(each, each) for each in fields.table.columns]
    return replace(fields, table=replace(fields.table, columns=columns))


def as_whole_orders(
    unclosed: list[ListedOrder], closed: list[ClosedOrder], places: Sequence[str], source: str
) -> OrderList:
    """Join the operations that share an order number, a turbine and a first day into one order."""
    open_rows: dict[object, list[ListedOrder]] = defaultdict(list)
    for row in sorted(unclosed, key=lambda each: (len(each.operation), each.operation)):
        open_rows[row.job.name, row.job.turbine, row.job.raised_at].append(row)
    # An order that lists one operation twice recurs, so its closed rows are of earlier times.
    listed = Counter((each.job.name, places[each.job.turbine], each.operation) for each in unclosed)
    listed.update((each.name, each.turbine, each.operation) for each in closed)
    recurring = {key[:2] for key, count in listed.items() if count > 1}
    closed_rows: dict[object, list[ClosedOrder]] = defaultdict(list)
    for at, done in enumerate(closed):
        key = done.name, done.turbine
        closed_rows[key if done.operation and key not in recurring else at].append(done)

    orders, joined = [], []
    for rows in sorted(open_rows.values(), key=lambda each: _age(each[0].job)):
        job = rows[0].job
        finished = closed_rows.pop((job.name, places[job.turbine]), [])
        if len(rows) + len(finished) == 1:
            orders.append(rows[0])
        else:
            orders.append(_joined(rows, finished, source))
            joined.append(job.name)
    names = Counter((each.job.name, each.job.turbine) for each in orders if each.operation)
    if apart := [
        name
        for (name, at), count in names.items()
        if count > 1 and (name, places[at]) not in recurring
    ]:
        warn(
            f"{source}: the operations of {some_of(apart)} have different first days, so each is "
            "planned as an order of its own. To plan them as one, give them the same day"
        )
    if joined:
        mention(f"{source}: the operations of {some_of(joined)} are added up, as one order each.")
    whole = (own[0]._replace(hours=sum(each.hours for each in own)) for own in closed_rows.values())
    return OrderList(
        orders, sorted(whole, key=lambda each: (each.name, each.turbine, each.status.written))
    )


def _age(job: Job) -> tuple[int, int, str]:
    return OpenJob.of(job).since, job.turbine, job.name


def _joined(rows: list[ListedOrder], finished: list[ClosedOrder], source: str) -> ListedOrder:
    """Merge one order's open `rows` and `finished` operations into a single order.

    The hours add up. The order takes the largest team, the earliest due date and the lowest power
    left.
    """
    jobs, longest = [each.job for each in rows], max(rows, key=lambda each: each.job.hours)
    largest = max(jobs, key=lambda each: (each.technicians, len(each.skills)))
    soonest = min(jobs, key=lambda each: (each.due_time is None, each.due_time))
    shares = [each.power_left for each in jobs if each.power_left is not None]
    held = next((each for each in rows if each.job.is_on_hold), longest)
    done_hours = sum(
        each.hours for each in finished if each.status.is_done and not math.isnan(each.hours)
    )
    job = replace(
        longest.job,
        hours=sum(each.hours for each in jobs) + done_hours,
        technicians=largest.technicians,
        skills=largest.skills or longest.job.skills,
        due=soonest.due,
        due_time=soonest.due_time,
        power_left=min(shares, default=None),
        is_on_hold=held.job.is_on_hold,
        max_hub_wind=min(each.max_hub_wind for each in jobs),
        needs_daylight=any(each.needs_daylight for each in jobs),
        after=next((each.after for each in jobs if each.after), None),
    )
    if differing := [
        key
        for key in ("skills", "vessels", "stops", "lead_minutes", "diagnosis_minutes", "after")
        if any(getattr(each, key) and getattr(each, key) != getattr(job, key) for each in jobs)
    ]:
        warn(
            f'{source}: the operations of "{job.name}" differ in their '
            f"{' and '.join(each.removesuffix('_minutes') for each in differing)}, so the order "
            f"takes the values of its longest operation, {longest.operation}, and the skills of "
            "its largest team. To plan them apart, give each its own order number"
        )
    # The log may hold the hours of the finished operations or not, so the list says what is left.
    says_what_is_left = done_hours or any(each.remaining_hours is not None for each in rows)
    left = sum(
        each.job.hours if each.remaining_hours is None else each.remaining_hours for each in rows
    )
    return replace(
        longest, job=job, status=held.status, remaining_hours=left if says_what_is_left else None
    )
