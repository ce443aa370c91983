"""The work that the desk takes to be done: its log, and the issued visits that are not yet in it.

The log has a record for each date, whose `rows` hold the cells of a log file. A row may also hold
the `order_key` of its order, the `trip_key` of the issued trip that it was part of, and when its
work `ends`, which is before the pick-up if the team went on to another job.
"""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date as calendar_date
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from wakeplan.api.desk.clock import time_as_text
from wakeplan.api.desk.issued_trips import called_off, issued_rows, trip_key
from wakeplan.api.desk.plans import issued_plan
from wakeplan.api.desk.typed_rows import as_cell
from wakeplan.store.errors import UnknownRecordError
from wakeplan.store.records import Record, Records, Value

LOG_COLUMNS = (
    "date", "turbines", "work", "hours", "status", "vessel", "berth", "drop_off", "pick_up",
    "people",
)  # fmt: skip
LogRow = dict[str, Any]
#: The columns of an order that decide whether a planned visit finishes it.
_DECIDE_THE_FINISH = ("hours", "diagnosis_hours", "remaining_hours", "remaining_as_of", "since")


class DayOfWork(NamedTuple):
    """A date's work: the rows of the log, and the issued visits that are not among them."""

    date: str
    logged: list[LogRow]
    planned: list[LogRow]

    @property
    def rows(self) -> list[LogRow]:
        return [*self.logged, *self.planned]

    @property
    def over_at(self) -> str:
        """The time of the last planned pick-up, or the start of the day if none is planned."""
        return max((row["pick_up"] for row in self.planned), default=self.date)

    @property
    def version(self) -> str:
        """A digest of the rows, used to check that a submitted form showed these same rows."""
        return hashlib.sha256(json.dumps([self.logged, self.planned]).encode()).hexdigest()[:16]


def day_of_work(records: Records, typed_date: str) -> DayOfWork:
    try:
        date = calendar_date.fromisoformat(typed_date)
    except ValueError:
        date = calendar_date.min
    if date.year < 1970:
        raise UnknownRecordError(f'"{typed_date:.30}" is no date. Write it as 2027-06-14')
    return _days(records, issued_visits(records), [date.isoformat()])[0]


def days_to_close(records: Records, now: str) -> list[DayOfWork]:
    """The days whose issued work is over, and is not yet in the log."""
    visits = issued_visits(records)
    days = _days(records, visits, sorted({row["date"] for row in visits if row["date"] <= now}))
    return [day for day in days if day.planned and day.over_at <= now]


def issued_visits(records: Records) -> list[LogRow]:
    """The issued plan's visits as log rows, without those of trips that did not sail.

    Each visit has its order's present name. A visit no longer finishes its job if the order has
    since been put on hold or had its hours or start changed, or if earlier work fell short.
    """
    if (plan := issued_plan(records)) is None:
        return []
    as_planned = _as_log_rows(issued_rows(records, plan, "visits"), plan.value["order_keys"])
    absent = called_off(records, plan)
    sailed = [row for row in as_planned if tuple(row["trip_key"]) not in absent]
    behind = _jobs_behind_plan(records, plan, as_planned, sailed)
    then, visits = records.as_of(plan.value["event"]), []
    for row in sailed:
        is_finish_in_doubt = _job_of(row) in behind
        order = records.get("orders", row["order_key"]) if "order_key" in row else None
        if order and order.version > plan.value["event"]:
            before = then.require("orders", order.key).value
            is_finish_in_doubt |= order.value["status"] == "on-hold" or any(
                before.get(key) != order.value.get(key) for key in _DECIDE_THE_FINISH
            )
            row = row | {"work": order.value["order"]}
        visits.append(row | {"status": ""} if is_finish_in_doubt else row)
    return visits


def with_hours_left(records: Records, orders: Sequence[Record], now: str) -> list[Value]:
    """The orders' values, with `remaining_hours` as they stand `now`.

    Work done since the hours were entered is subtracted. The cell is left blank once a visit has
    finished the order, since a plan would read 0 hours left on an open order as an overrun.
    """
    given_at = {
        key: value["remaining_as_of"]
        for key, _, value in orders
        if "remaining_as_of" in value and value["status"] != "closed"
    }
    if not given_at:
        return [each.value for each in orders]
    # A night shift's work is logged under the date before.
    first = time_as_text(datetime.fromisoformat(min(given_at.values())) - timedelta(days=1))[:10]
    visits, worked, finished = issued_visits(records), defaultdict[int, float](float), set()
    dates = {each.key for each in records.log_from(first)} | {row["date"] for row in visits}
    for day in _days(records, visits, dates):
        for row in (each for each in day.rows if each.get("order_key") in given_at):
            key = row["order_key"]
            worked[key] += _hours_after(row, given_at[key]) - _hours_after(row, now)
            if row["status"] and row in day.planned and row["ends"] <= now:
                finished.add(key)

    def updated(key: int, value: Value) -> Value:
        minutes = max(round(60 * (float(value["remaining_hours"]) - worked[key])), 0)
        left = as_cell(minutes / 60)
        return value | {"remaining_hours": "" if key in finished else left}

    return [updated(key, value) if key in worked else value for key, _, value in orders]


def _hours_after(row: LogRow, time: str) -> float:
    """How many of a row's hours were worked after `time`. With no times, its date decides."""
    if "ends" not in row:
        return float(row["hours"]) * (row["date"] > time[:10])
    until_end = datetime.fromisoformat(row["ends"]) - datetime.fromisoformat(time)
    return min(max(until_end / timedelta(hours=1), 0), float(row["hours"]))


def _as_log_rows(visits: Sequence[Any], order_keys: Sequence[int | None]) -> list[LogRow]:
    rows, later_hours = [], defaultdict[object, float](float)
    # The jobs of a stay are listed in their turn, and the last one ends at the pick-up.
    for visit, order_key in reversed(list(zip(visits, order_keys, strict=True))):
        date, berth, _ = key = trip_key(visit)
        stay = key, visit.turbine, visit.drop_off
        ends = visit.pick_up - timedelta(minutes=round(60 * later_hours[stay]))
        later_hours[stay] += visit.hours
        work = visit.turbine, visit.work, as_cell(float(visit.hours)), visit.status
        times = time_as_text(visit.drop_off), time_as_text(visit.pick_up)
        cells = date, *work, visit.vessel, berth, *times, visit.people
        rows.append(
            dict(zip(LOG_COLUMNS, cells, strict=True))
            | {"trip_key": list(key), "ends": time_as_text(ends)}
            | ({"order_key": order_key} if order_key else {})
        )
    return rows[::-1]


def _days(records: Records, visits: Sequence[LogRow], dates: Iterable[str]) -> list[DayOfWork]:
    """The work of each date: its logged rows, and the issued `visits` that are not yet logged."""
    days = []
    for date in dates:
        logged = record.value["rows"] if (record := records.get("log", date)) else []
        known = {(_job_of(row), row.get("drop_off")) for row in logged}
        issued = (row for row in visits if row["date"] == date)
        planned = [row for row in issued if (_job_of(row), row["drop_off"]) not in known]
        days.append(DayOfWork(date, logged, planned))
    return days


def _job_of(row: Mapping[str, Any]) -> tuple[object, str]:
    return row.get("order_key") or row["work"], row["turbines"]


def _jobs_behind_plan(
    records: Records, plan: Record, as_planned: list[LogRow], sailed: list[LogRow]
) -> set[tuple[object, str]]:
    """The jobs that have had fewer hours of work than the issued plan counted on."""
    if records.last_change_in("log") <= plan.value["event"] and len(sailed) == len(as_planned):
        return set()
    corrected_dates = records.keys_changed_since("log", plan.value["event"])
    dates, lacking = {*corrected_dates, *(row["date"] for row in as_planned)}, Counter[Any]()
    for sign, days in (
        (1, _days(records.as_of(plan.value["event"]), as_planned, dates)),
        (-1, _days(records, sailed, dates)),
    ):
        for row in (row for day in days for row in day.rows):
            lacking[_job_of(row)] += sign * round(60 * float(row["hours"]))
    return {job for job, minutes in lacking.items() if minutes > 0}
