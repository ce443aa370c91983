"""A sized fleet as the keys of a lifetime simulation."""

from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.lifecycle.settings import LifetimeSettings
from wakeplan.notes import assume
from wakeplan.site.tables.numbers import required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import named
from wakeplan.sizing.settings import SizingSettings

#: So many that a second charter is never ordered while the first lasts.
ONE_AT_A_TIME = 1000


def read_fleet(path: Path) -> pd.DataFrame:
    table = read_table(path, named("vessel", "count", "basis", "owned", "work"))
    texts = {name: table.require(name).texts() for name in ("vessel", "basis", "work")}
    return pd.DataFrame(
        texts | {name: required_numbers(table, table.require(name)) for name in ("count", "owned")}
    )


def lifetime_keys(
    fleet: pd.DataFrame, sizing: SizingSettings, lifetime: LifetimeSettings
) -> dict[str, Any]:
    """Yearly vessels are held. Chartered ones are ordered on demand, by the study's rule if any."""
    holdings: dict[str, Any] = {}
    for row in fleet[fleet["count"] > 0].to_dict("records"):
        rule = lifetime.fleet.get(row["vessel"])
        on_demand = (
            rule.model_dump()
            if rule and rule.tasks_per_vessel
            else {"tasks_per_vessel": ONE_AT_A_TIME}
        )
        holdings[row["vessel"]] = (
            {"owned": row["owned"], "held": row["count"] - row["owned"]}
            if row["basis"] == "year"
            else on_demand
        )
    if lifetime.components:
        return {"lifetime.fleet": holdings}
    vessel_for = {work: row.vessel for row in fleet.itertuples() for work in row.work.split("; ")}
    components = []
    for each in (
        each for each in sizing.categories if each.unit == "turbine" and each.mean_per_year
    ):
        if each.name not in vessel_for:
            raise InputError(
                f'The fleet has no vessel for "{each.name}". Size it again with this study'
            )
        repair = {
            "hours": each.hours,
            "cost": each.spares_cost,
            "vessel": vessel_for[each.name],
            "technicians": each.technicians,
        }
        life = (
            {"every_days": 365 / each.mean_per_year, "scheduled": repair}
            if each.kind == "preventive"
            else {"failures_per_year": each.mean_per_year, "corrective": repair}
        )
        components.append({"name": each.name} | life)
    assume(
        "The components are the sizing's turbine categories at their mean rates; its other work "
        "and its staff are left out."
    )
    return {"lifetime.fleet": holdings, "lifetime.components": components}
