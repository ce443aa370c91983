"""`wakeplan.audit`: check a schedule against the rules of its study."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.api.inputs import Inputs
from wakeplan.api.written import Tables, tables_and_run
from wakeplan.auditing.records import EARLIEST_MINUTE, NEEDED, Rows, Schedule, minutes_of
from wakeplan.auditing.run import COLUMNS, breaches_of
from wakeplan.errors import InputError, nearest_hint
from wakeplan.ledger.timetable import stacked_rows
from wakeplan.notes import run_with_notes
from wakeplan.results.base import Findings
from wakeplan.site.weather.record import Weather
from wakeplan.study.load import StudySource, load_study


def audit(
    study: StudySource,
    schedule: Findings | Tables | str | os.PathLike[str],
    *,
    weather: Any = None,
) -> pd.DataFrame:
    """Check a hindcast or a plan against the study's rules, and list the breaches.

    - `study`: a YAML file, a dict of its keys, or a `Study`.
    - `schedule`: a result, the folder that it was written to, or a dict of its `trips`, `visits`
      and `stops` tables. The tables may have been edited, or made by another program.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files. A
      plan is always checked against the forecast that it was made from.

    Returns a DataFrame with one row for each breach. It is empty if no rule is broken.
    """
    inputs = Inputs(load_study(study), weather)
    tables, run = _tables_of(schedule)
    if "conditions" in tables:
        return audit_tables(inputs, tables, _forecast_of(tables["conditions"]), run)
    record, _ = run_with_notes(lambda: inputs.weather)  # its warnings were given with the result
    return audit_tables(inputs, tables, record, run)


def audit_tables(
    inputs: Inputs, tables: Tables, weather: Weather | None, run: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """Check a schedule's tables against the study's rules, and list the breaches.

    `run` is the content of a plan's run.json, which has its pins and its time.
    """
    study, found, run = inputs.study, [pd.DataFrame(columns=COLUMNS)], run or {}
    strategies = {each.name: each for each in study.strategies}
    names = {name: _strategy_names(tables, name, list(strategies)) for name in NEEDED}
    roster, manifest = run_with_notes(lambda: inputs.roster)[0], tables.get("manifest")
    if roster and manifest is None:
        raise InputError(
            "The study has a roster, and the schedule has no table manifest. Add that table, "
            "which says who was aboard each trip"
        )
    for name in dict.fromkeys(each for own in names.values() for each in own.unique()):
        if name not in strategies:
            raise InputError(
                f'The study has no strategy "{name}". {nearest_hint(name, strategies)}'
            )
        trips, visits, stops = (Rows(each, tables[each][names[each] == name]) for each in NEEDED)
        schedule = Schedule(
            *(study, strategies[name], inputs.farm, inputs.port.km, weather, trips, visits, stops),
            inputs.site_clock,
            tables.get("jobs"),
            roster.by_name if roster else None,
            manifest
            if manifest is None or "strategy" not in manifest
            else manifest[manifest["strategy"] == name],
            run.get("pins", ()),
            int(minutes_of(run["now"])) if run.get("now") else EARLIEST_MINUTE,
        )
        found.append(breaches_of(schedule))
    return stacked_rows(found)


def _strategy_names(tables: Tables, name: str, strategies: list[str]) -> pd.Series:
    if name not in tables:
        raise InputError(f"The schedule has no table {name}. Give {', '.join(NEEDED)}")
    if "strategy" not in tables[name] and len(strategies) > 1:
        raise InputError(f"{name} has no column strategy, and the study has several. Add it")
    return tables[name].get("strategy", pd.Series(strategies[0], tables[name].index))


def _forecast_of(conditions: pd.DataFrame) -> Weather:
    wind, hub, waves = (
        conditions[["wind_speed_10m", "wind_speed_hub", "wave_height"]].to_numpy(float).T
    )
    first_day = np.datetime64(str(conditions["time"][0])[:10])
    visibility = (
        conditions["visibility_m"].to_numpy(float) if "visibility_m" in conditions else None
    )
    return Weather(first_day, wind, hub, 0 * wind, waves, 0 * wind, visibility_m=visibility)


def _tables_of(
    schedule: Findings | Tables | str | os.PathLike[str],
) -> tuple[Tables, dict[str, Any]]:
    if isinstance(schedule, Mapping):
        return schedule, {}
    tables, run = tables_and_run(schedule, [*NEEDED, "manifest", "jobs", "conditions"])
    if run.get("command") != "plan":
        return {name: tables[name] for name in tables.keys() - {"jobs", "conditions"}}, run
    named = {
        name: tables[name].assign(strategy=run["strategy"]) for name in NEEDED if name in tables
    }
    return tables | named, run
