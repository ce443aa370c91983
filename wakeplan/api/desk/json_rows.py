"""The desk's orders and plans as the JSON that programs get."""

import json
from collections.abc import Sequence
from typing import Any

import pandas as pd

from wakeplan.api.desk.known_work import with_hours_left
from wakeplan.api.desk.orders import editable_cells
from wakeplan.api.desk.plans import findings_of
from wakeplan.ledger.timetable import TIME_COLUMNS
from wakeplan.store.records import Record, Records

#: The columns of an order that JSON gives as numbers, and as true or false.
_NUMBERS = {
    "hours", "remaining_hours", "technicians", "power_left", "remote_share", "remote_hours",
    "diagnosis_hours", "lead_days", "max_teams", "setup_minutes", "late_cost_per_day",
}  # fmt: skip
_YES_OR_NO = {"stopped", "split", "daylight"}


def orders_as_json(records: Records, orders: Sequence[Record], now: str) -> list[dict[str, Any]]:
    """Each order's `id`, `version` and cells as they stand `now`, with null for each blank."""
    return [
        {"id": order.key, "version": order.version}
        | {column: _typed(column, cell) for column, cell in editable_cells(value).items()}
        for order, value in zip(orders, with_hours_left(records, orders, now), strict=True)
    ]


def _typed(column: str, cell: str) -> Any:
    if not cell:
        return None
    if column in _NUMBERS:
        return json.loads(cell)
    return cell == "yes" if column in _YES_OR_NO else cell


def plan_as_json(records: Records, number: int) -> dict[str, Any]:
    """A plan's facts and tables for JSON. Each table is a list of rows, with times as in CSV."""
    plan, issue = records.require("plans", number), records.get("issues", number)
    made = findings_of(records, plan)
    facts = {key: made.run.get(key) for key in ("now", "expected_cost", "warnings", "credits")}
    tables = {name: _rows_as_json(table) for name, table in made.tables.items()}
    return {"id": number, "issued": issue and issue.value["at"]} | facts | tables


def _rows_as_json(table: pd.DataFrame) -> list[dict[str, Any]]:
    times = {}
    for name, column in table.select_dtypes("datetime").items():
        are_dates = (
            name not in TIME_COLUMNS and (column.dropna().dt.normalize() == column.dropna()).all()
        )
        times[name] = column.dt.strftime("%Y-%m-%d" if are_dates else "%Y-%m-%d %H:%M")
    return json.loads(table.assign(**times).to_json(orient="records", double_precision=6))
