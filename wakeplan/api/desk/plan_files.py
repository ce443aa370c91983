"""The files from which `wakeplan plan` makes the desk's plan.

The desk itself plans on these files, and exports the same ones, so that the two can't differ.
"""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from wakeplan.api.desk.clock import time_as_text
from wakeplan.api.desk.forecasts import with_forecast_keys_for
from wakeplan.api.desk.pins import pins_in_force
from wakeplan.api.desk.plans import findings_of, issued_plan
from wakeplan.api.desk.previous_plan import previous_tables, what_is_gone
from wakeplan.api.desk.tables import log_table, orders_table, pins_table
from wakeplan.errors import InputError
from wakeplan.notes import counted, some_of
from wakeplan.report.calls import places_of
from wakeplan.report.csv import write_csv
from wakeplan.store.records import Record, Records
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study
from wakeplan.study.record import recorded_keys, write_study_keys

#: How long closed orders and finished trips stay among a plan's inputs.
RECENT = timedelta(days=7)
STUDY_FILE, PREVIOUS_FOLDER = "study.yaml", "previous"
_PLAIN_ENDING = re.compile(r"\.[A-Za-z0-9]{1,8}$")


class PlanFiles(NamedTuple):
    """The arguments of `plan`, with each file named relative to the folder that holds them."""

    forecast: list[str]
    options: dict[str, str]
    #: Warnings about records that were left out of the files, as they no longer fit the study.
    warnings: list[str]

    @property
    def command(self) -> list[str]:
        flags = [*(("forecast", name) for name in self.forecast), *self.options.items()]
        return ["wakeplan", "plan", STUDY_FILE, *(w for k, v in flags for w in (f"--{k}", v))]


def write_plan_files(
    folder: Path,
    records: Records,
    now: str,
    study: Study,
    strategy: Strategy,
    places: Collection[str],
) -> PlanFiles:
    """Write the input files of a plan that starts at `now`.

    `places` names the study's turbines and other places of work.
    """
    if (forecast := records.latest("forecasts")) is None:
        raise InputError("The desk has no forecast yet. Upload one, or turn fetching on")
    keys = keys_for_the_desks_tables(with_forecast_keys_for(forecast.value["origin"], study))
    write_study_keys(keys, folder / STUDY_FILE)
    forecast_files = forecast_file_names(forecast)
    for name, digest in forecast_files.items():
        (folder / name).write_bytes(records.file(digest))

    recently = time_as_text(datetime.fromisoformat(now) - RECENT)
    unclosed = records.unclosed_orders()
    log, warnings = _on_known_places(log_table(records, unclosed), places)
    closed = _closed_orders(records, unclosed, recently)
    tables = {
        "orders": orders_table(records, [*unclosed, *closed], now),
        "done": log,
        "pins": pins_table(pins_in_force(records, now, unclosed)),
    }
    options = {"orders": "orders.csv", "done": "log.csv", "pins": "pins.csv"}
    for option, table in tables.items():
        write_csv(table, folder / options[option])
    options |= {"strategy": strategy.name, "now": now}

    if previous := issued_plan(records):
        earlier = previous_tables(records, previous, strategy, recently)
        if gone := what_is_gone(earlier, places):
            warnings.append(
                f"Plan {previous.key}, which was issued, has {gone}, and the study no longer does. "
                "So this plan takes every vessel to be in port, and counts only the work of the "
                "days that are closed"
            )
        else:
            write_plan_tables(folder / PREVIOUS_FOLDER, earlier, findings_of(records, previous).run)
            options["previous"] = PREVIOUS_FOLDER
    return PlanFiles(list(forecast_files), options, warnings)


def write_files_of_stored_plan(folder: Path, records: Records, plan: Record) -> PlanFiles:
    """Write the files that a stored plan was made from, as they were then."""
    made, then = findings_of(records, plan), records.as_of(plan.value["event"])
    places = places_of(made.run["farm"])
    return write_plan_files(folder, then, plan.value["now"], made.study, made.strategy, places)


def write_plan_tables(
    folder: Path, tables: Mapping[str, pd.DataFrame], run: dict[str, Any]
) -> None:
    """Write a plan's tables and its run.json, as `plan --previous` reads them."""
    folder.mkdir()
    for name, table in tables.items():
        write_csv(table, folder / f"{name}.csv")
    (folder / "run.json").write_text(json.dumps(run, indent=2), encoding="utf-8")


def forecast_file_names(forecast: Record) -> dict[str, str]:
    """The digest of each of a forecast's files, by a safe name such as forecast-1.csv."""
    return {
        f"forecast-{number}{''.join(_PLAIN_ENDING.findall(file['name']))}": file["digest"]
        for number, file in enumerate(forecast.value["files"], 1)
    }


def keys_for_the_desks_tables(study: Study) -> dict[str, Any]:
    """The study's keys, without those for reading the site's own orders, log and pins."""
    keys = recorded_keys(study)
    del keys["orders"], keys["tables"]["log"], keys["tables"]["pins"]
    return keys


def _closed_orders(records: Records, unclosed: Sequence[Record], since: str) -> list[Record]:
    """The closed orders that a plan should know of: recent ones, and those that others wait for."""
    awaited = {each.value["after"] for each in unclosed if "after" in each.value}
    awaited -= {each.value["order"] for each in unclosed}
    named = (each for name in awaited for each in records.orders_with("order", name))
    closed = [*records.closed_orders(since=since), *named]
    by_key = {each.key: each for each in closed if each.value["status"] == "closed"}
    return [by_key[key] for key in sorted(by_key)]


def _on_known_places(log: pd.DataFrame, places: Collection[str]) -> tuple[pd.DataFrame, list[str]]:
    is_known = log["turbines"].isin(places)
    if is_known.all():
        return log, []
    unknown, count = some_of(sorted(set(log["turbines"][~is_known]))), int((~is_known).sum())
    return log[is_known], [
        f"The study no longer has {unknown}, so {counted(count, 'row')} of the log can't be "
        "counted. If a turbine was renamed, give it its old name back"
    ]
