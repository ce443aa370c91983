"""The desk's log of work done: closing a day, correcting it, and importing an earlier log.

The log has a record for each date, whose `rows` hold the cells of a log file. A row may also hold
the `order_key` of its order, and the `trip_key` of the issued trip that it was part of.
"""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date as calendar_date
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wakeplan.api.desk.clock import day_in_words, written
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.issued_work import issued_rows, trip_key
from wakeplan.api.desk.order_cells import as_cell, label_of
from wakeplan.api.desk.orders import with_status
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.uploads import UploadedFile, read_uploads, typed_cell
from wakeplan.api.plan import log_of
from wakeplan.errors import InputError, nearest_hint
from wakeplan.ledger.timetable import DONE
from wakeplan.names import known_name
from wakeplan.notes import counted, some_of
from wakeplan.store.errors import ConflictError, UnknownRecordError
from wakeplan.store.records import Changes, Record, Records, Value, WritableRecords
from wakeplan.work.work_log import WorkLog

LOG_COLUMNS = (
    "date", "turbines", "work", "hours", "status", "vessel", "berth", "drop_off", "pick_up",
    "people",
)  # fmt: skip
LogRow = dict[str, Any]


class DayOfWork(NamedTuple):
    """A date's work: what the log has, and what the issued plan had beside that."""

    date: str
    logged: list[LogRow]
    planned: list[LogRow]

    @property
    def rows(self) -> list[LogRow]:
        return [*self.logged, *self.planned]

    @property
    def over_at(self) -> str:
        """When the last of the planned teams is picked up; with none, the start of the day."""
        return max((row["pick_up"] for row in self.planned), default=self.date)

    @property
    def version(self) -> str:
        """Changes with any of the rows, so that a form is known to be of these very ones."""
        return hashlib.sha256(json.dumps([self.logged, self.planned]).encode()).hexdigest()[:16]


class HoursWorked(NamedTuple):
    """What a user says of one job on one day. A planned row has its own turbine and work."""

    hours: str
    is_finished: bool
    turbine: str = ""
    work: str = ""


def day_of_work(records: Records, date: str) -> DayOfWork:
    try:
        date = calendar_date.fromisoformat(date).isoformat()
    except ValueError:
        raise UnknownRecordError(f'"{date:.30}" is no date. Write it as 2027-06-14') from None
    return _day_of_work(records, date, _issued_by_date(records).get(date, []))


def days_to_close(records: Records, now: str) -> list[DayOfWork]:
    """The days up to today on which the issued plans had work that is not yet in the log."""
    by_date = _issued_by_date(records)
    days = (_day_of_work(records, date, by_date[date]) for date in sorted(by_date) if date <= now)
    return [day for day in days if day.planned]


def close_day(
    desk: Desk,
    date: str,
    version: str,
    corrections: Sequence[HoursWorked] | None = None,
    unplanned: Sequence[HoursWorked] = (),
) -> int:
    """Put a day's work in the log and close the orders that it finished, as one event.

    `corrections` has an entry for each of the day's rows; left out, all went as planned.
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
            raise InputError("The log has the day like this already, so there is nothing to save")
        statuses = dict(_new_statuses(orders, rows, day.date, records.site_time))
        changes: Changes = {("orders", key): value for key, value in statuses.items()}
        changes["log", day.date] = {"rows": rows} if rows else None
        return records.append(_closing_in_words(day, rows, list(statuses.values())), changes)


def import_log(desk: Desk, file: UploadedFile) -> int:
    """Add a log of the work that was done before the desk was used."""
    site = desk.site().require_readable()

    def read(paths: list[Path]) -> WorkLog:
        return log_of(site.inputs, paths[0], site.strategy)

    log, notes = read_uploads(read, [file])
    by_date = defaultdict(list)
    for row in _rows_of_log(log, site.inputs.farm.places.names):
        by_date[row["date"]].append(row)
    with desk.writing() as records:
        _require_new_past_dates(records, sorted(by_date), file.shown_name)
        changes: Changes = {("log", date): {"rows": rows} for date, rows in by_date.items()}
        summary = f"{file.shown_name} was imported: the work of {counted(len(by_date), 'day')}."
        return records.append(summary, changes, notes)


def _issued_by_date(records: Records) -> dict[str, list[LogRow]]:
    """The issued plan's visits as rows of a log, by date."""
    by_date = defaultdict(list)
    for visit in issued_rows(records, "visits"):
        date, berth, _ = key = trip_key(visit)
        cells = (date, visit.turbine, visit.work, as_cell(float(visit.hours)), visit.status)
        times = (written(visit.drop_off), written(visit.pick_up))
        row = dict(
            zip(LOG_COLUMNS, (*cells, visit.vessel, berth, *times, visit.people), strict=True)
        )
        by_date[date].append(row | {"trip_key": list(key)})
    return by_date


def _day_of_work(records: Records, date: str, issued: list[LogRow]) -> DayOfWork:
    record = records.get("log", date)
    logged = record.value["rows"] if record else []
    known = {(row["turbines"], row["work"], row.get("drop_off")) for row in logged}
    planned = [
        row
        for row in issued
        if known.isdisjoint((row["turbines"], row["work"], at) for at in (row["drop_off"], None))
    ]
    return DayOfWork(date, logged, planned)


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
            "be closed yet. If a vessel did not sail, say so"
        )


def _orders_of_day(records: Records, day: DayOfWork) -> list[Record]:
    """The orders that a day's work can be of: the unclosed ones, and those closed since."""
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
    """The row with the key of the order that it names, if that had come by the end of the work."""
    ends = row.get("pick_up") or f"{row['date']} 24:00"
    for key, _, order in orders:
        is_named = (order["order"], order["turbine"]) == (row["work"], row["turbines"])
        if is_named and order.get("since", "") <= ends:
            return {"order_key": key} | row
    return row


def _new_statuses(
    orders: list[Record], rows: list[LogRow], date: str, now: str
) -> Iterator[tuple[int, Value]]:
    """The orders that a day's rows finish; and those that they finished before a correction."""
    finished = {row.get("order_key") for row in rows if row["status"]}
    for key, _, order in orders:
        if key in finished and order["status"] != "closed":
            yield key, with_status(order, "closed", now) | {"closed_by_day": date}
        elif key not in finished and order.get("closed_by_day") == date:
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


def _rows_of_log(log: WorkLog, places: Sequence[str]) -> Iterator[LogRow]:
    for row, at in np.argwhere(log.turbines).tolist():
        times: Mapping[str, str] = {
            column: written((log.dates[row] + np.timedelta64(round(60 * hour), "m")).item())
            for column, hour in (("drop_off", log.starts_h[row]), ("pick_up", log.ends_h[row]))
            if not math.isnan(hour)
        }
        yield {
            "date": str(log.dates[row]),
            "turbines": places[at],
            "work": log.work[row],
            "hours": as_cell(float(log.hours[row, at])),
            "status": DONE * bool(log.is_done[row]),
            "vessel": log.vessels[row],
            "berth": int(log.berths[row]) if log.berths[row] >= 0 else "",
            "people": log.people[row],
            **times,
        }


def _require_new_past_dates(records: WritableRecords, dates: list[str], name: str) -> None:
    if not dates:
        raise InputError(f"{name} has no work, so there is nothing to import")
    if dates[-1] > records.site_time:
        raise InputError(f"{name} has work on {dates[-1]}, which is still to come. Remove that row")
    if known := sorted({each.key for each in records.log_from(dates[0])} & {*dates}):
        raise ConflictError(
            f"The desk's log has {some_of(known, 5)} already, so nothing was imported. Remove "
            f"those dates from {name}, or correct each day at the desk"
        )
