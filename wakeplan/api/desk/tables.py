"""The desk's orders, log and pins as the tables that `wakeplan plan` reads."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import pandas as pd

from wakeplan.api.desk.order_cells import ORDER_COLUMNS, as_cell
from wakeplan.api.desk.pins import PIN_COLUMNS
from wakeplan.api.desk.work_log import LOG_COLUMNS, LogRow
from wakeplan.store.records import Record, Records, Value

#: An order list has these columns even where every cell of one is blank.
_ALWAYS_LISTED = ("order", "turbine", "hours", "status", "stopped")


def table_of(rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame([[row.get(key, "") for key in columns] for row in rows], columns=columns)


def orders_table(records: Records, orders: Sequence[Record], *more_columns: str) -> pd.DataFrame:
    """The order list of these orders, less the columns that none of them uses."""
    rows = with_hours_left(records, orders)
    used = {*_ALWAYS_LISTED, *(key for row in rows for key in row)}
    return table_of(rows, [key for key in (*ORDER_COLUMNS, *more_columns) if key in used])


def with_hours_left(records: Records, orders: Sequence[Record]) -> list[Value]:
    """The orders' values, with the work that was logged since taken off their `remaining_hours`."""
    given_at = {
        key: value["remaining_as_of"]
        for key, _, value in orders
        if "remaining_as_of" in value and value["status"] != "closed"
    }
    worked = defaultdict[int, float](float)
    # A night shift's work is logged under the date before.
    first = pd.Timestamp(min(given_at.values())) - pd.Timedelta(days=1) if given_at else None
    for day in records.log_from(f"{first:%Y-%m-%d}") if first else ():
        for row in (each for each in day.value["rows"] if each.get("order_key") in given_at):
            worked[row["order_key"]] += _hours_after(row, given_at[row["order_key"]])
    return [
        value
        | {"remaining_hours": as_cell(max(float(value["remaining_hours"]) - worked[key], 0.0))}
        if key in worked
        else value
        for key, _, value in orders
    ]


def _hours_after(row: LogRow, time: str) -> float:
    """The hours of a log row that were worked after `time`, spread evenly over the team's stay."""
    if not (row.get("drop_off") and row["drop_off"] < row.get("pick_up", "")):
        return float(row["hours"]) * (row["date"] > time[:10])
    start, end, since = map(datetime.fromisoformat, (row["drop_off"], row["pick_up"], time))
    return float(row["hours"]) * min(max((end - since) / (end - start), 0), 1)


def log_table(records: Records, unclosed_orders: Sequence[Record]) -> pd.DataFrame:
    """The whole log. Work on an unclosed order gets its present name, and closes nothing."""
    of_order = {key: {"work": value["order"], "status": ""} for key, _, value in unclosed_orders}
    rows = (row for day in records.every("log") for row in day.value["rows"])
    return table_of((row | of_order.get(row.get("order_key"), {}) for row in rows), LOG_COLUMNS)


def pins_table(pins: Sequence[Record]) -> pd.DataFrame:
    return table_of((pin.value for pin in pins), PIN_COLUMNS)
