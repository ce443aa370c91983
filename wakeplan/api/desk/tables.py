"""The desk's orders, log and pins as the tables that `wakeplan plan` reads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from wakeplan.api.desk.known_work import LOG_COLUMNS, with_hours_left
from wakeplan.api.desk.order_cells import ORDER_COLUMNS
from wakeplan.api.desk.pins import PIN_COLUMNS
from wakeplan.store.records import Record, Records

#: An order list has these columns even where every cell of one is blank.
_ALWAYS_LISTED = ("order", "turbine", "hours", "status", "stopped")


def frame_of(rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame([[row.get(key, "") for key in columns] for row in rows], columns=columns)


def orders_table(
    records: Records, orders: Sequence[Record], now: str, *more_columns: str
) -> pd.DataFrame:
    """The order list of these orders, less the columns that none of them uses."""
    rows = with_hours_left(records, orders, now)
    used = {*_ALWAYS_LISTED, *(key for row in rows for key in row)}
    return frame_of(rows, [key for key in (*ORDER_COLUMNS, *more_columns) if key in used])


def log_table(records: Records, unclosed_orders: Sequence[Record]) -> pd.DataFrame:
    """The work log of every day that the desk holds, as one table with a row for each visit.

    Rows of an unclosed order get its present name and a blank status, so that they don't close it.
    """
    of_order = {key: {"work": value["order"], "status": ""} for key, _, value in unclosed_orders}
    rows = (row for day in records.every("log") for row in day.value["rows"])
    return frame_of((row | of_order.get(row.get("order_key"), {}) for row in rows), LOG_COLUMNS)


def pins_table(pins: Sequence[Record]) -> pd.DataFrame:
    return frame_of((pin.value for pin in pins), PIN_COLUMNS)
