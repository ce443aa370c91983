"""The tables of `wakeplan lifetime`."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
import pandas as pd

from wakeplan.ledger.life_ledger import LifeLedger
from wakeplan.ledger.life_tables import breakdown_of
from wakeplan.ledger.timetable import stacked_rows
from wakeplan.notes import Notes, run_with_notes, warn
from wakeplan.parallel import parallel_map
from wakeplan.progress import track
from wakeplan.simulation.life.durations import replacement_tables
from wakeplan.simulation.life.simulate import Case, live

Kept = TypeVar("Kept")
#: A function that extracts the wanted results from a life's ledger, case and replication number.
Keeper = Callable[[LifeLedger, Case, int], Kept]
#: The most lives in one parallel task. Several share a task to repay the cost of sending it.
MOST_LIVES_PER_TASK = 5
WITH_MARGINS = ["total_cost", "cost_k_per_mw", "time_availability", "energy_availability"]


def lives(
    cases: list[Case], seed: int, replications: list[int], keep: Keeper[Kept]
) -> Iterator[list[Kept]]:
    """Simulate each replication's life under every case, and yield what `keep` extracts."""
    cores = cases[0].site.losses.engine.cores
    if replications:
        cases[0].site.solve_every_hour()
    size = min(max(math.ceil(len(replications) / cores), 1), MOST_LIVES_PER_TASK)
    batches = [replications[at : at + size] for at in range(0, len(replications), size)]
    tasks = [(cases, seed, batch, keep) for batch in batches]
    return passing_on_notes(parallel_map(live_each, tasks, cores, "processes"))


def live_each(
    cases: list[Case], seed: int, replications: list[int], keep: Keeper[Kept]
) -> tuple[list[list[Kept]], Notes]:
    def kept_of(replication: int) -> list[Kept]:
        lived = zip(live(cases, seed, replication), cases, strict=True)
        return [keep(ledger, case, replication) for ledger, case in lived]

    return run_with_notes(lambda: list(map(kept_of, replications)))


def passing_on_notes(done: Iterable[tuple[list[Kept], Notes]]) -> Iterator[Kept]:
    said: dict[str, str] = {}  # each life has a longest window of its own, and one will do
    for kept, notes in done:
        notes.warnings = [
            said.setdefault(each.partition(", and its longest")[0], each) for each in notes.warnings
        ]
        notes.pass_on()
        yield from kept


def margin(values: pd.Series) -> float:
    """Half the width of the 95% confidence interval of the mean of `values`."""
    from scipy.special import stdtrit

    return float(stdtrit(len(values) - 1, 0.975) * values.sem()) if len(values) > 1 else np.nan


def lifetime_tables(
    cases: dict[str, Case], seed: int, replications: int
) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    lived = lives(list(cases.values()), seed, list(range(replications)), _life_tables)
    by_case = zip(*track(lived, "Simulating lives", replications), strict=True)
    for (name, case), each_life in zip(cases.items(), by_case, strict=True):
        if case.strategy:
            _warn_of_undone_work(name, each_life)
        for tables in (*each_life, replacement_tables(case)):
            for table, rows in tables.items():
                rows.insert(0, "strategy", name)
                parts[table].append(rows)
    tables = {name: stacked_rows(frames) for name, frames in parts.items()}
    case = next(iter(cases.values()))
    yearly = partial(_means, count=replications * case.settings.years)
    waits = tables["waits"].groupby(["strategy", "number", "step", "month"])["wait_hours"]
    tables |= {
        "summary": _summary(tables["replications"]),
        "vessels": yearly(tables["vessels"], "vessel"),
        "years": _with_availability(
            _means(tables["months"].drop(columns="month"), "year", replications)
        ),
        "months": _with_availability(yearly(tables["months"].drop(columns="year"), "month")),
        "components": _with_actions(yearly(tables["components"], "work")),
        "queues": yearly(tables["queues"], "resource"),
        "waits": waits.agg(wait_hours="mean", times="size").reset_index().drop(columns="number"),
    }
    optional = ("waits", "cycles", "queues")
    return {name: rows for name, rows in tables.items() if len(rows) or name not in optional}


def _warn_of_undone_work(name: str, lives: Iterable[dict[str, pd.DataFrame]]) -> None:
    if (done := np.mean([each["replications"]["routine_done"] for each in lives])) < 0.999:
        warn(
            f"{name} leaves {1 - done:.1%} of the routine work undone. Its costs include no "
            "charge for that work"
        )


def _life_tables(ledger: LifeLedger, case: Case, replication: int) -> dict[str, pd.DataFrame]:
    on_demand = [name for name, each in case.settings.fleet.items() if each.tasks_per_vessel]
    tables = breakdown_of(ledger, on_demand) | {"replications": pd.DataFrame([ledger.totals])}
    if replication < case.settings.logged_replications:
        names = np.array([*ledger.farm.places.names, ""])
        events = ledger.events.drop(columns="step").sort_values("start_h", kind="stable")
        tables["events"] = events.assign(turbine=names[events["turbine"]])
    for name in tables.keys() & {"replications", "events", "cycles"}:
        tables[name].insert(0, "replication", replication)
    return tables


def _summary(lives: pd.DataFrame) -> pd.DataFrame:
    by_case = lives.drop(columns="replication").groupby("strategy", sort=False)
    summary = by_case.mean().join(by_case[WITH_MARGINS].agg(margin).add_suffix("_margin"))

    def over_first(costs: pd.Series) -> pd.Series:
        return costs / (costs.iloc[0] or np.nan)

    summary["cost_ratio"] = over_first(summary["total_cost"])
    if "replacement_lost_revenue" in summary:
        with_downtime = summary["replacement_cost"] + summary["replacement_lost_revenue"]
        summary["replacement_ratio"] = over_first(with_downtime)
    return summary.reset_index()


def _means(rows: pd.DataFrame, key: str, count: int) -> pd.DataFrame:
    return (rows.groupby(["strategy", key], sort=False).sum() / count).reset_index()


def _with_availability(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(
        time_availability=1 - rows["down_hours"] / rows["turbine_hours"],
        energy_availability=1 - rows["lost_mwh"] / rows["possible_mwh"].clip(lower=1e-9),
    ).drop(columns=["turbine_hours", "possible_mwh"])


def _with_actions(rows: pd.DataFrame) -> pd.DataFrame:
    """Split the `work` column, with names like "gearbox: minor", into `component` and `action`."""
    names = [name.rpartition(": ") for name in rows.pop("work")]
    rows.insert(1, "component", [each[0] for each in names])
    rows.insert(2, "action", [each[2] for each in names])
    by_strategy = [
        own.sort_values(["component", "action"]) for _, own in rows.groupby("strategy", sort=False)
    ]
    return pd.concat(by_strategy or [rows], ignore_index=True)
