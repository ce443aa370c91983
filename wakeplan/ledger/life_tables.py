"""The tables that break one life down by month, job, cycle, vessel, step and queue."""

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.ledger.life_ledger import COST_CATEGORIES, COUNTED, LifeLedger
from wakeplan.ledger.life_log import month_edges_h, month_of

#: The column of vessels.csv that each event's hours go to.
VESSEL_HOURS = {
    "charter": "chartered_hours",
    "sailing": "sailing_hours",
    "working": "team_working_hours",
    "waiting": "waiting_hours",
}


def breakdown_of(ledger: LifeLedger, on_demand: list[str]) -> dict[str, pd.DataFrame]:
    """One life's breakdown tables, by name. `on_demand` lists vessel types chartered on demand."""
    events = ledger.events.assign(hours=lambda rows: rows["end_h"] - rows["start_h"])
    by_event = events.groupby("event").indices

    def rows(*names: str) -> pd.DataFrame:
        places = [by_event.get(name, np.empty(0, int)) for name in names]
        return events.iloc[np.sort(np.concatenate(places))]

    counted = {name: rows(event) for name, event in COUNTED.items() if name != "cycles"}
    paid = events[events["cost"] != 0]
    queues = rows("queue").query("hours > 0").groupby("detail")["hours"]
    return {
        "months": _months(ledger, paid, counted),
        "components": _components(ledger, paid, counted, rows("working")),
        "vessels": _vessel_hours(rows(*VESSEL_HOURS), ledger.vessel_types),
        "waits": _step_waits(rows("step", "step waiting")),
        "cycles": _cycles(ledger, rows("cycle"), rows("mobilising"), on_demand),
        "queues": queues.agg(wait_hours="sum", times="size").rename_axis("resource").reset_index(),
    }


def _months(
    ledger: LifeLedger, paid: pd.DataFrame, counted: dict[str, pd.DataFrame]
) -> pd.DataFrame:
    edges_h = month_edges_h(ledger.years)
    year, month = np.divmod(np.arange(len(edges_h) - 1), 12)
    by_category = dict(list(paid.groupby("category")))
    costs = {
        f"{name}_cost": _spread(by_category.get(name, paid[:0]), edges_h)
        for name in (*COST_CATEGORIES, *([] if ledger.routine_done is None else ["standing"]))
    }
    lost, turbines = ledger.losses_by_month(), len(ledger.farm)
    return pd.DataFrame(
        {"year": year + 1, "month": month + 1}
        | costs
        | {name: lost[name] for name in ("lost_mwh", "lost_revenue")}
        | {"total_cost": sum(costs.values()) + lost["lost_revenue"]}
        | {name: np.histogram(each["start_h"], edges_h)[0] for name, each in counted.items()}
        | {
            "down_hours": lost["down_hours"],
            "turbine_hours": turbines * np.diff(edges_h),
            "possible_mwh": ledger.possible_mwh,
        }
    )


def _spread(paid: pd.DataFrame, edges_h: Floats) -> Floats:
    """The costs in each month, with each cost spread evenly over its event's duration.

    Shape: (month,).
    """
    start_h, end_h, cost = (paid[name].to_numpy() for name in ("start_h", "end_h", "cost"))
    first, last = (edges_h[1:-1].searchsorted(each, side="right") for each in (start_h, end_h))
    is_long = last > first
    sums = np.bincount(first[~is_long], cost[~is_long], len(edges_h) - 1)
    passed = (edges_h[:, None] - start_h[is_long]) / (end_h - start_h)[is_long]
    return sums + np.diff(passed.clip(0, 1) @ cost[is_long])


def _components(
    ledger: LifeLedger,
    paid: pd.DataFrame,
    counted: dict[str, pd.DataFrame],
    working: pd.DataFrame,
) -> pd.DataFrame:
    """The counts, hours, costs and losses of each kind of job.

    The cost of the fleet's vessels is left out, since they serve many jobs at once.
    """
    is_spares = paid["event"] == "done"
    columns = {name: each.groupby("work").size() for name, each in counted.items()} | {
        "team_working_hours": working.groupby("work")["hours"].sum(),
        "spares_cost": paid[is_spares].groupby("work")["cost"].sum(),
        "work_cost": paid[~is_spares & (paid["work"] != "")].groupby("work")["cost"].sum(),
    }
    table = pd.concat([pd.DataFrame(columns), ledger.losses_by_work()], axis=1).fillna(0.0)
    return table.rename_axis("work").reset_index()


def _vessel_hours(rows: pd.DataFrame, vessel_types: dict[str, str]) -> pd.DataFrame:
    hours = rows["hours"].groupby([rows["vessel"].map(vessel_types), rows["event"]]).sum().unstack()
    hours = hours.reindex(columns=list(VESSEL_HOURS)).fillna(0).rename(columns=VESSEL_HOURS)
    return hours.rename_axis(columns=None).reset_index()


def _step_waits(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each replacement step taken: the month it was reached in, and its hours waited."""
    rows = rows.sort_values(["turbine", "work", "start_h"], kind="stable")
    is_next = (
        (rows["detail"] != rows["detail"].shift())
        | (rows["turbine"] != rows["turbine"].shift())
        | ((rows["start_h"] - rows["end_h"].shift()).abs() > 1e-6)
    )
    rows = rows.assign(wait_hours=rows["hours"] * (rows["event"] == "step waiting"))
    taken = rows.groupby(is_next.cumsum()).agg(
        step=("detail", "first"),
        number=("step", "first"),
        start_h=("start_h", "first"),
        wait_hours=("wait_hours", "sum"),
    )
    return taken.assign(month=month_of(taken["start_h"].to_numpy()))


def _cycles(
    ledger: LifeLedger, cycles: pd.DataFrame, mobilised: pd.DataFrame, on_demand: list[str]
) -> pd.DataFrame:
    """Each maintenance cycle, with the vessels that were chartered in it."""
    types, start_h = mobilised["vessel"].map(ledger.vessel_types), cycles["start_h"].to_numpy()
    columns = {
        "cycle": np.arange(len(cycles)) + 1,
        "start_day": start_h / 24,
        "days": cycles["hours"].to_numpy() / 24,
        "penalty_cost": cycles["cost"].to_numpy(),
    }
    for name in on_demand:
        ordered_h = np.sort(mobilised["start_h"][types == name])
        columns[f"chartered: {name}"] = np.diff(ordered_h.searchsorted(np.append(start_h, np.inf)))
    return pd.DataFrame(columns)
