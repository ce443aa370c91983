"""Closing a day: putting its work in the log, and closing the orders that it finished."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.known_work import DayOfWork, LogRow, day_of_work
from wakeplan.api.desk.order_cells import label_of, order_worked_on
from wakeplan.api.desk.orders import with_status
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.typed_rows import as_cell, typed_cell
from wakeplan.errors import InputError, nearest_hint
from wakeplan.ledger.timetable import DONE
from wakeplan.names import known_name
from wakeplan.notes import some_of
from wakeplan.site.calendar import day_in_words
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Changes, Record, Records, Value


class HoursWorked(NamedTuple):
    """The hours that a user enters for one job on one day, and whether the job is finished.

    `turbine` and `work` are needed only for work that was not planned.
    """

    hours: str
    is_finished: bool
    turbine: str = ""
    work: str = ""


def close_day(
    desk: Desk,
    date: str,
    version: str,
    corrections: Sequence[HoursWorked] | None = None,
    unplanned: Sequence[HoursWorked] = (),
) -> int:
    """Put a day's work in the log and close the orders that it finished, as one event.

    `corrections` has an entry for each of the day's rows. None means that all went as planned.
    """
    site = desk.site()
    with desk.writing() as records:
        day = day_of_work(records, date)
        _require_closable(day, version, corrections, records.site_time)
        orders = _orders_of_day(records, day)
        rows = day.rows if corrections is None else list(map(_corrected, day.rows, corrections))
        rows += (_unplanned_row(each, day.date, site, orders) for each in unplanned)
        # A planned visit stays in the log with 0 hours, to say that it did not happen.
        rows = [
            _with_order_key(row, orders)
            for row in rows
            if float(row["hours"]) or row["status"] or "trip_key" in row
        ]
        if rows == day.logged:
            raise InputError(
                "The log already has these hours for the day, so there is nothing to save"
            )
        statuses = dict(_new_statuses(orders, day, rows, records.site_time))
        changes: Changes = {("orders", key): value for key, value in statuses.items()}
        changes["log", day.date] = {"rows": rows} if rows else None
        return records.append(_closing_in_words(day, rows, list(statuses.values())), changes)


def _require_closable(
    day: DayOfWork, version: str, corrections: Sequence[HoursWorked] | None, now: str
) -> None:
    if version != day.version or (corrections is not None and len(corrections) != len(day.rows)):
        raise ConflictError(
            f"The work of {day_in_words(day.date)} has changed since you saw it, by a new plan or "
            "by someone else's entry. Nothing was saved. Check it, and enter your hours again"
        )
    if day.over_at > now:
        raise InputError(
            f"The work of {day_in_words(day.date)} goes on until {day.over_at}, so the day can't "
            'be closed yet. If a vessel stayed in port, press its "did not sail" button'
        )


def _orders_of_day(records: Records, day: DayOfWork) -> list[Record]:
    """The orders that a day's work may belong to: those unclosed, and those closed since then."""
    return [*records.unclosed_orders(), *records.closed_orders(since=day.date)]


def _corrected(row: LogRow, worked: HoursWorked) -> LogRow:
    job = f"{row['work']} on {row['turbines']}"
    try:
        hours = float(typed_cell("hours", worked.hours).replace(",", "."))
    except ValueError:
        hours = math.nan
    if not 0 <= hours <= 24:
        raise InputError(f'{job}: "{worked.hours:.20}" hours. Give 0 to 24, as in 4.5')
    if worked.is_finished and not hours and float(row["hours"]):
        raise InputError(
            f"{job} has 0 hours, but is marked finished. Clear the mark, or give hours"
        )
    return row | {"hours": as_cell(hours), "status": DONE * worked.is_finished}


def _unplanned_row(worked: HoursWorked, date: str, site: DeskSite, orders: list[Record]) -> LogRow:
    places, workload = site.require_readable().inputs.farm.places, site.inputs.workload
    at = places.index_of(typed_cell("turbine", worked.turbine), "Work that was not planned")
    turbine, typed = places.names[at], typed_cell("work", worked.work)
    jobs = [job.name for job in workload.routine(int(date[:4])) if job.turbine == at]
    jobs += (each.value["order"] for each in orders if each.value["turbine"] == turbine)
    if (work := known_name(typed, jobs)) is None:
        hint = nearest_hint(typed, jobs) if jobs else "Add an order for it first"
        raise InputError(f'{turbine} has no routine work and no order "{typed}". {hint}')
    return _corrected({"date": date, "turbines": turbine, "work": work, "hours": "0"}, worked)


def _with_order_key(row: LogRow, orders: list[Record]) -> LogRow:
    """Add the key of the order that the row names, if it was raised before the work ended."""
    ends = row.get("pick_up") or f"{row['date']} 24:00"
    order = order_worked_on(orders, row["work"], row["turbines"], ends)
    return ({"order_key": order.key} if order else {}) | row


def _new_statuses(
    orders: list[Record], day: DayOfWork, rows: list[LogRow], now: str
) -> Iterator[tuple[int, Value]]:
    """The orders that the day's new `rows` newly finish, and those that they no longer finish."""
    before, after = (
        {r.get("order_key") for r in each if r["status"]} for each in (day.logged, rows)
    )
    for key, _, order in orders:
        if key in after - before and order["status"] != "closed":
            yield key, with_status(order, "closed", now) | {"closed_by_day": day.date}
        elif key in before - after and order.get("closed_by_day") == day.date:
            yield key, with_status(order, "open", now)


def _closing_in_words(day: DayOfWork, rows: list[LogRow], orders: list[Value]) -> str:
    planned, worked = ([(r["hours"], r["status"]) for r in each] for each in (day.rows, rows))
    action = "closed as planned" if planned == worked else "closed" if day.planned else "corrected"
    hours = sum(float(row["hours"]) for row in rows)
    sentences = [f"{day_in_words(day.date)} was {action}, with {hours:.1f} hours of work."]
    for status, words in (("closed", "Finished"), ("open", "Open again")):
        if labels := [label_of(each) for each in orders if each["status"] == status]:
            sentences.append(f"{words}: {some_of(labels)}.")
    return " ".join(sentences)
