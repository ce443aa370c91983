"""Passing a sized fleet and staff to a lifetime simulation, and comparing the two sets of costs."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.simulation.life.settings import Holding, LifetimeSettings
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import any_header, named
from wakeplan.sizing.settings import Category, SizingSettings

#: A `tasks_per_vessel` so large that a second charter is never ordered while the first lasts.
ONE_AT_A_TIME = 1000
#: The share of a scheduled service's jobs that a life may leave undone without a warning.
SHARE_THAT_MAY_BE_LEFT = 0.05
#: The columns that make up each cost: first in a sizing's summary, then in a life's.
ALIKE = {
    "vessels": (
        ["vessel_fixed_cost", "vessel_variable_cost", "mother_ship_cost"],
        ["charter_cost", "mobilisation_cost", "fuel_cost"],
    ),
    "technicians": (["personnel_cost"], ["technicians_cost"]),
    "spares": (["spares_cost"], ["repairs_cost"]),
    "downtime": (["downtime_cost"], ["lost_revenue"]),
    "other": (["short_notice_cost"], ["replacement_cost", "penalty_cost", "fixed_cost"]),
    "total": (["total_cost"], ["total_cost"]),
}


@dataclass(frozen=True, eq=False)
class Sized:
    """The tables of `wakeplan size`."""

    fleet: pd.DataFrame
    staff: pd.DataFrame | None
    summary: pd.DataFrame | None


def read_sized(path: Path) -> Sized:
    """Read a sizing's fleet.csv, with any staff.csv and summary.csv in the same folder."""
    fleet = _read(path, ["vessel", "basis", "work"], ["count", "owned"])
    if not (beside := path.with_name("staff.csv")).is_file():
        warn(f"There is no staff.csv beside {path}, so the life has the study's own staff")
        return Sized(fleet, None, None)
    staff, costs = _read(beside, ["technician", "work"], ["count"]), path.with_name("summary.csv")
    names = [name for planned, _ in ALIKE.values() for name in planned]
    table = read_table(costs, any_header) if costs.is_file() else None
    if table is None or not {"plan", *names} <= set(table.headers):  # a later run replaced it
        return Sized(fleet, staff, None)
    columns = {name: numbers_of(table, table.require(name)) for name in names}
    return Sized(fleet, staff, pd.DataFrame(columns | {"plan": table.require("plan").texts()}))


def _read(path: Path, texts: list[str], numbers: list[str]) -> pd.DataFrame:
    table = read_table(path, named(*texts, *numbers))
    return pd.DataFrame(
        {name: table.require(name).texts() for name in texts}
        | {name: required_numbers(table, table.require(name)) for name in numbers}
    )


def lifetime_keys(
    sized: Sized,
    sizing: SizingSettings,
    lifetime: LifetimeSettings,
    turbines: int,
    distance_km: float,
) -> dict[str, Any]:
    """The study keys that give a lifetime simulation the sized fleet and staff.

    Vessels sized by the year are held. The others are chartered on demand, up to the sized number
    of charters a year.
    """
    holdings: dict[str, Any] = {}
    for row in sized.fleet[sized.fleet["count"] > 0].to_dict("records"):
        rule = lifetime.fleet.get(row["vessel"], Holding())
        on_demand = {
            "tasks_per_vessel": rule.tasks_per_vessel or ONE_AT_A_TIME,
            "least_tasks": rule.least_tasks,
            "charters_per_year": row["count"],
        }
        held = {"owned": row["owned"], "held": row["count"] - row["owned"]}
        holdings[row["vessel"]] = (held if row["basis"] == "year" else on_demand) | {
            "season": rule.season
        }
    keys: dict[str, Any] = {"lifetime.fleet": holdings, "lifetime.strategies": []}
    if sized.staff is not None:
        keys["lifetime.staff"] = _staff_keys(sized.staff, sizing, lifetime)
    if not lifetime.components:
        assume(
            "The components are the sizing's categories at their mean rates. Cable work is shared "
            "among the turbines' cables, and preventive work stops turbines only while it goes on."
        )
        places = _count_of_places(lifetime, turbines)
        keys["lifetime.components"] = [
            _component(
                each,
                sized,
                each.mean_per_year * sizing.units(each, turbines, distance_km) / places[each.unit],
            )
            for each in sizing.categories
            if each.mean_per_year
        ]
    return keys


def _count_of_places(lifetime: LifetimeSettings, turbines: int) -> dict[str, int]:
    """The number of turbines, cables and substations in a life's farm, by unit."""
    substations = lifetime.network.substations(turbines)
    return {"turbine": turbines, "cable": turbines, "substation": substations}


def _staff_keys(
    staff: pd.DataFrame, sizing: SizingSettings, lifetime: LifetimeSettings
) -> dict[str, Any]:
    counts = {row["technician"]: row["count"] for row in staff.to_dict("records") if row["count"]}
    for name in counts.keys() - sizing.staff.keys():
        raise InputError(
            f'sizing.staff has no "{name}", which was sized. Size it again with this study'
        )
    assume("All of the sized technicians can be on jobs at once, on any day.")
    if lifetime.fixed_cost_per_year:
        warn(
            "The sized staff are paid in addition to lifetime.fixed_cost_per_year. Take any "
            "salaries out of that figure"
        )
    return {
        name: {"count": count, "salary": sizing.staff[name].salary}
        for name, count in counts.items()
    }


def _component(category: Category, sized: Sized, per_year: float) -> dict[str, Any]:
    def chosen(rows: pd.DataFrame, kind: str) -> str:
        for name, work in zip(rows[kind], rows["work"], strict=True):
            if category.name in work.split("; "):
                return str(name)
        raise InputError(
            f'The plan has no {kind} for "{category.name}". Size it again with this study'
        )

    repair = {
        "hours": category.hours,
        "cost": category.spares_cost,
        "vessel": chosen(sized.fleet, "vessel"),
        "technicians": category.technicians,
        "staff": None if sized.staff is None else chosen(sized.staff, "technician"),
    }
    life = (
        {"every_days": 365 / per_year, "scheduled": repair | {"stops": "working"}}
        if category.kind == "preventive"
        else {"failures_per_year": per_year, "corrective": repair}
    )
    return {"name": category.name, "unit": category.unit} | life


def planned_beside(plans: pd.DataFrame, lives: pd.DataFrame) -> pd.DataFrame:
    """A table of each yearly cost as the sizing planned it and as the lives simulated it."""
    plan = plans[plans["plan"].isin(["deterministic", "stochastic"])].iloc[-1]
    return pd.DataFrame(
        [
            (life["strategy"], name, plan[planned].sum(), life[simulated].sum())
            for _, life in lives.iterrows()
            for name, (planned, simulated) in ALIKE.items()
        ],
        columns=["strategy", "cost", "planned", "simulated"],
    )


def warn_of_services_undone(
    components: pd.DataFrame, lifetime: LifetimeSettings, turbines: int
) -> None:
    """Warn of each scheduled service that was done too seldom, by a life's `components` table."""
    places = _count_of_places(lifetime, turbines)
    # The jobs of a life's last weeks are still open when it ends, however large the fleet.
    may_be_left = SHARE_THAT_MAY_BE_LEFT * (1 + 2 / lifetime.years)
    done = components[components["action"] == "scheduled"].groupby("component")["tasks_done"].min()
    for component in lifetime.components:
        due = places[component.unit] * 365 / (component.every_days or math.inf)
        if due - (finished := done.get(component.name, 0)) > max(due * may_be_left, 0.5):
            warn(
                f"The sized fleet and staff finish {finished:,.1f} of the {due:,.1f} jobs of "
                f'"{component.name}" that are due each year, and the costs include no charge for '
                "the rest. Hold more vessels or technicians, or size by simulation with "
                "sizing.options"
            )
