"""Running lives, and reading their totals off the event log."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.access.vessel import Vessel
from wakeplan.costs.stops import Stop, standstills_of
from wakeplan.lifecycle.climate import Climate, Site
from wakeplan.lifecycle.life import Life
from wakeplan.lifecycle.settings import LifetimeSettings, Replacement
from wakeplan.lifecycle.world import Event, World
from wakeplan.notes import warn

CATEGORIES = (
    "charter",
    "mobilisation",
    "fuel",
    "technicians",
    "repairs",
    "replacement",
    "penalty",
    "fixed",
)
#: The events during which a turbine stands still.
STANDSTILLS = ("down", "down for replacement", "working")


@dataclass(frozen=True, eq=False)
class Case:
    """All that a life depends on but its luck."""

    site: Site
    settings: LifetimeSettings
    vessels: dict[str, Vessel]
    method: Replacement | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    #: Money and counts are per year.
    totals: dict[str, float]
    events: pd.DataFrame
    #: By the name of each vessel.
    vessel_types: dict[str, str]
    #: By vessel type, each number of tasks that a charter decision was made on.
    workloads: dict[str, set[int]]


def live(case: Case, seed: int, replication: int) -> Outcome:
    settings, farm = case.settings, case.site.losses.engine.model.farm
    climate = case.site.climate(settings.years, settings.resample, seed, replication)
    world = World(settings, case.vessels, climate)
    life = Life(world, len(farm), case.method, f"{seed} {replication}")
    life.run()
    for reason in world.hopeless:
        warn(reason)
    events = pd.DataFrame(world.events, columns=Event._fields).astype(
        {"start_h": float, "end_h": float, "turbine": int, "cost": float}
    )

    costs = events.groupby("category")["cost"].sum()
    sums = {f"{name}_cost": costs.get(name, 0.0) for name in CATEGORIES}
    down_h, sums["lost_mwh"], sums["lost_revenue"] = _standstill(
        climate, events[events["event"].isin(STANDSTILLS)]
    )
    sums["total_cost"] = costs.sum() + sums["lost_revenue"]
    counts, hours = (
        events["event"].value_counts(),
        (events["end_h"] - events["start_h"]).groupby(events["event"]).sum(),
    )
    sums |= {
        "failures": counts.get("failure", 0),
        "tasks_done": counts.get("done", 0),
        "cycles": counts.get("cycle", 0),
    }
    sums["waiting_hours"] = hours.get("waiting", 0.0) + hours.get("step waiting", 0.0)
    if case.method:
        sums["replacement_lost_revenue"] = _standstill(
            climate, events[events["event"] == "down for replacement"]
        )[2]

    totals = {name: float(value) / settings.years for name, value in sums.items()}
    totals["time_availability"] = 1 - down_h / (len(farm) * world.end_h)
    totals["energy_availability"] = 1 - sums["lost_mwh"] / max(
        np.nansum(case.site.losses.production.running_mw(climate.hours)), 1e-9
    )
    totals["cost_k_per_mw"] = totals["total_cost"] / sum(
        turbine.rated_power_kw for turbine in farm.turbines
    )
    return Outcome(
        totals,
        events,
        world.vessel_types,
        {name: pool.workloads for name, pool in life.pools.items()},
    )


def _standstill(climate: Climate, events: pd.DataFrame) -> tuple[float, float, float]:
    """Turbine-hours, MWh and revenue lost."""
    losses = climate.site.losses
    turbine, start_h, end_h = (events[name].to_numpy() for name in ("turbine", "start_h", "end_h"))
    stops = Stop(turbine, start_h, end_h, case=np.zeros(len(events), int))
    spans = standstills_of(stops, losses.turbines)
    loss = losses.of_standstills(spans, climate.hours)
    turbine_hours = spans.stopped.sum(axis=1) @ (spans.end_h - spans.start_h)
    return float(turbine_hours), float(loss.mwh.sum()), float(loss.revenue.sum())
