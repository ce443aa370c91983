"""What the desk hands out: its tables and forecast, a plan's files, and the calendar."""

import shlex
import shutil
import tempfile
from pathlib import Path

import pandas as pd

from wakeplan.api.desk.issued_trips import sailed_plan
from wakeplan.api.desk.pins import pins_in_force
from wakeplan.api.desk.plan_files import (
    forecast_file_names,
    write_files_of_stored_plan,
    write_plan_tables,
)
from wakeplan.api.desk.plans import findings_of, issued_plan
from wakeplan.api.desk.tables import log_table, orders_table, pins_table
from wakeplan.files import sha256_of
from wakeplan.report.calendar import calendar_of, empty_calendar, revision_at
from wakeplan.report.csv import write_csv
from wakeplan.store.errors import UnknownRecordError
from wakeplan.store.records import Records

TABLE_FILES = ("orders.csv", "log.csv", "pins.csv")


def exported_file(records: Records, name: str, now: str) -> bytes:
    """The content of one of the `TABLE_FILES` as of `now`, or of a file of the newest forecast."""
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
        return orders_table(records, records.every("orders"), now, "note", "closed_at")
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
