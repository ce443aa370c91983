"""Importing a log of the work that was done before the desk was used."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from wakeplan.api.desk.clock import time_as_text
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.known_work import LogRow, issued_visits
from wakeplan.api.desk.typed_rows import as_cell
from wakeplan.api.desk.uploads import UploadedFile, read_uploads
from wakeplan.api.plan import log_of
from wakeplan.errors import InputError
from wakeplan.ledger.timetable import DONE
from wakeplan.notes import counted, some_of
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Changes, WritableRecords
from wakeplan.work.work_log import WorkLog


def import_log(desk: Desk, file: UploadedFile) -> int:
    """Add a log file's work to the desk's log, and return the event's number."""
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


def _rows_of_log(log: WorkLog, places: Sequence[str]) -> Iterator[LogRow]:
    for row, at in np.argwhere(log.turbines).tolist():
        times: Mapping[str, str] = {
            column: time_as_text((log.dates[row] + np.timedelta64(round(60 * hour), "m")).item())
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
    logged, issued = records.log_from(dates[0]), issued_visits(records)
    if known := sorted({*(day.key for day in logged), *(row["date"] for row in issued)} & {*dates}):
        raise ConflictError(
            f"The desk has work on {some_of(known, 5)} already, so nothing was imported. Remove "
            f"those dates from {name}, and close or correct those days at the desk"
        )
