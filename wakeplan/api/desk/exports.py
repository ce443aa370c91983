"""What the desk hands out: its tables and forecast, a plan's files, the calendar, and JSON."""

import json
import shlex
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.api.desk.issued_work import sailed_plan
from wakeplan.api.desk.orders import editable_cells
from wakeplan.api.desk.pins import pins_in_force
from wakeplan.api.desk.plan_files import (
    forecast_file_names,
    write_files_of_stored_plan,
    write_plan_tables,
)
from wakeplan.api.desk.plans import findings_of, issued_plan
from wakeplan.api.desk.tables import log_table, orders_table, pins_table
from wakeplan.files import sha256_of
from wakeplan.ledger.timetable import TIME_COLUMNS
from wakeplan.report.calendar import calendar_of, empty_calendar, revision_at
from wakeplan.report.csv import write_csv
from wakeplan.store.errors import UnknownRecordError
from wakeplan.store.records import Record, Records

TABLE_FILES = ("orders.csv", "log.csv", "pins.csv")
#: The columns of an order that JSON gives as numbers, and as true or false.
_NUMBERS = {
    "hours", "remaining_hours", "technicians", "power_left", "remote_share", "remote_hours",
    "diagnosis_hours", "lead_days", "max_teams", "setup_minutes", "late_cost_per_day",
}  # fmt: skip
_YES_OR_NO = {"stopped", "split", "daylight"}


def exported_file(records: Records, name: str, now: str) -> bytes:
    """One of the `TABLE_FILES` as it stands now, or a file of the newest forecast."""
    if name in TABLE_FILES:
        with tempfile.TemporaryDirectory() as folder:
            write_csv(_table(records, name, now), path := Path(folder) / "table.csv")
            return path.read_bytes()
    forecast = records.latest("forecasts")
    if not (digest := forecast and forecast_file_names(forecast).get(name)):
        raise UnknownRecordError("The desk exports no file of that name")
    return records.file(digest)


def _table(records: Records, name: str, now: str) -> pd.DataFrame:
    if name == "orders.csv":
        return orders_table(records, records.every("orders"), "note", "closed_at")
    unclosed = records.unclosed_orders()
    if name == "log.csv":
        return log_table(records, unclosed)
    return pins_table(pins_in_force(records, now, unclosed))


def plan_archive(records: Records, number: int) -> bytes:
    """A zip of what a plan was made from, the command that makes it again, and its tables."""
    plan = records.require("plans", number)
    made = findings_of(records, plan)
    with tempfile.TemporaryDirectory() as temporary:
        (folder := Path(temporary) / "files").mkdir()
        files = write_files_of_stored_plan(folder, records, plan)
        write_plan_tables(folder / "desk-plan", made.tables, made.run)
        lines = [
            f"# Run this here to make plan {number} again, with wakeplan "
            f"{made.run['versions']['wakeplan']}. The desk's own tables are in desk-plan.",
            *(
                f"# The result may differ, as this file has changed since: {path!r}"
                for path, digest in made.run["inputs"].items()
                if not Path(path).is_file() or digest != f"sha256:{sha256_of(Path(path))}"
            ),
            shlex.join(files.command),
        ]
        (folder / "command.txt").write_text("\n".join([*lines, ""]), encoding="utf-8")
        return Path(shutil.make_archive(str(folder), "zip", folder)).read_bytes()


def calendar_feed(records: Records) -> bytes:
    """The issued plan's trips as iCalendar. Those that did not sail are cancelled."""
    if (plan := issued_plan(records)) is None:
        return empty_calendar().to_ical()
    event = records.event(records.last_change_in("issues", "called_off"))
    # The event's number makes the revision rise even between two events of one second.
    revision = revision_at(event.recorded_at) + event.number
    return calendar_of(sailed_plan(records, plan), event.recorded_at, revision)


def order_as_json(order: Record) -> dict[str, Any]:
    """An order's `id`, `version` and cells, with null for each blank."""

    def typed(column: str, cell: str) -> Any:
        if column in _NUMBERS:
            return json.loads(cell)
        return cell == "yes" if column in _YES_OR_NO else cell

    cells = editable_cells(order.value)
    values = {column: typed(column, cell) if cell else None for column, cell in cells.items()}
    return {"id": order.key, "version": order.version} | values


def plan_as_json(records: Records, number: int) -> dict[str, Any]:
    """A plan's facts, and each of its tables as a list of rows with the times of its CSV file."""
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
