"""The tables of `wakeplan lifetime`."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wakeplan.costs.rates import YEAR_H
from wakeplan.lifecycle.simulate import Case, Outcome, live
from wakeplan.notes import Notes, run_with_notes
from wakeplan.parallel import parallel_map
from wakeplan.progress import track

#: Each task is sent the whole weather record, so it pays to give it several.
MOST_LIVES_PER_TASK = 10
#: The first hour of each month of a year with no leap day.
MONTH_STARTS_H = 24 * np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])
#: The column of vessels.csv that each event's hours go to.
VESSEL_HOURS = {
    "charter": "chartered_hours",
    "sailing": "sailing_hours",
    "working": "team_working_hours",
    "waiting": "waiting_hours",
}


def lives(case: Case, seed: int, replications: list[int]) -> Iterator[Outcome]:
    # Solved once, before the tasks part.
    case.site.losses.production.running_mw(np.arange(len(case.site.weather)))
    cores = case.site.losses.engine.cores
    size = min(max(math.ceil(len(replications) / cores), 2), MOST_LIVES_PER_TASK)
    batches = [replications[at : at + size] for at in range(0, len(replications), size)]
    done: Iterator[tuple[list[Outcome], Notes]] = parallel_map(
        run_with_notes, [(_live_each, case, seed, batch) for batch in batches], cores, "processes"
    )
    for outcomes, notes in done:
        notes.pass_on()
        yield from outcomes


def _live_each(case: Case, seed: int, replications: list[int]) -> list[Outcome]:
    return [live(case, seed, each) for each in replications]


def margin(values: pd.Series) -> float:
    """Half the width of the 95% confidence interval of their mean."""
    from scipy.special import stdtrit

    return float(stdtrit(len(values) - 1, 0.975) * values.sem()) if len(values) > 1 else np.nan


def lifetime_tables(
    cases: dict[str, Case], seed: int, replications: int
) -> dict[str, pd.DataFrame]:
    totals, logs, uses, waits = [], [], [], []
    for name, case in cases.items():
        names = np.array([*case.site.losses.engine.model.farm.names, ""])
        outcomes = track(
            lives(case, seed, list(range(replications))), f"Simulating {name}", replications
        )
        for replication, outcome in enumerate(outcomes):
            events, marks = outcome.events, {"strategy": name, "replication": replication}
            totals.append(marks | outcome.totals)
            uses.append(
                _vessel_hours(events, outcome.vessel_types)
                .div(case.settings.years * replications)
                .assign(strategy=name)
            )
            waits.append(_step_waits(events).assign(strategy=name))
            if replication < case.settings.logged_replications:
                in_order = events.assign(turbine=names[events["turbine"]]).sort_values(
                    "start_h", kind="stable"
                )
                logs.append(in_order.assign(**marks)[[*marks, *events.columns.drop("step")]])
    runs = pd.DataFrame(totals)
    by_case = runs.drop(columns="replication").groupby("strategy", sort=False)
    margins = by_case[
        ["total_cost", "cost_k_per_mw", "time_availability", "energy_availability"]
    ].agg(margin)
    summary = by_case.mean().join(margins.add_suffix("_margin")).reset_index()
    tables = {
        "summary": summary.assign(
            cost_ratio=summary["total_cost"] / (summary["total_cost"][0] or np.nan)
        ),
        "replications": runs,
        "vessels": pd.concat(uses).groupby(["strategy", "vessel"], sort=False).sum().reset_index(),
        "events": pd.concat(logs, ignore_index=True),
    }
    if len(steps := pd.concat(waits)):
        by_month = steps.groupby(["strategy", "number", "step", "month"])["wait_hours"]
        tables["waits"] = (
            by_month.agg(wait_hours="mean", times="size").reset_index().drop(columns="number")
        )
    return tables


def _vessel_hours(events: pd.DataFrame, vessel_types: dict[str, str]) -> pd.DataFrame:
    rows = events[events["event"].isin(VESSEL_HOURS)]
    kind = rows["vessel"].map(vessel_types)
    hours = (rows["end_h"] - rows["start_h"]).groupby([kind, rows["event"]]).sum().unstack()
    return (
        hours.reindex(columns=list(VESSEL_HOURS))
        .fillna(0)
        .rename(columns=VESSEL_HOURS)
        .rename_axis(columns=None)
    )


def _step_waits(events: pd.DataFrame) -> pd.DataFrame:
    """For each time that a step was taken: the month it was reached in, and its wait."""
    rows = events[events["event"].isin(["step", "step waiting"])].sort_values(
        ["turbine", "start_h"], kind="stable"
    )
    is_next = (
        (rows["detail"] != rows["detail"].shift())
        | (rows["turbine"] != rows["turbine"].shift())
        | (rows["start_h"] > rows["end_h"].shift() + 1e-6)
    )
    rows = rows.assign(
        wait_hours=(rows["end_h"] - rows["start_h"]) * (rows["event"] == "step waiting")
    )
    taken = rows.groupby(is_next.cumsum()).agg(
        step=("detail", "first"),
        number=("step", "first"),
        start_h=("start_h", "first"),
        wait_hours=("wait_hours", "sum"),
    )
    month = np.searchsorted(MONTH_STARTS_H, taken["start_h"] % YEAR_H, side="right")
    return taken.assign(month=month)
