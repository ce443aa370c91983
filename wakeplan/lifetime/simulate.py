"""Running lives, and reading their totals off the event log."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.access.vessel import Vessel
from wakeplan.arrays import Floats, Ints
from wakeplan.lifetime.climate import Climate, Site
from wakeplan.lifetime.life import Life
from wakeplan.lifetime.settings import LifetimeSettings, Replacement
from wakeplan.lifetime.world import Event, World
from wakeplan.notes import warn
from wakeplan.site.weather.record import at_hours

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
    #: By vessel type, each number of tasks that a charter decision was made on.
    workloads: dict[str, set[int]]


def live(case: Case, seed: int, replication: int) -> Outcome:
    settings, farm = case.settings, case.site.engine.model.farm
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
        np.nansum(at_hours(case.site.running_mw, climate.hours)), 1e-9
    )
    totals["cost_k_per_mw"] = totals["total_cost"] / sum(
        turbine.rated_power_kw for turbine in farm.turbines
    )
    return Outcome(totals, events, {name: pool.workloads for name, pool in life.pools.items()})


def _standstill(climate: Climate, spans: pd.DataFrame) -> tuple[float, float, float]:
    """Turbine-hours, MWh and revenue lost. Turbines that stand still together share their wakes."""
    site, (starts, ends, turbine) = (
        climate.site,
        (spans[name].to_numpy() for name in ("start_h", "end_h", "turbine")),
    )
    edges: Floats = np.unique(
        np.concatenate([starts, ends, _whole_hours_within(starts, ends, len(climate.hours))])
    )
    change = np.zeros((len(edges), len(site.engine.model.farm)), dtype=np.int8)
    np.add.at(change, (np.searchsorted(edges, starts), turbine), 1)
    np.add.at(change, (np.searchsorted(edges, ends), turbine), -1)
    stopped, lengths = change.cumsum(axis=0, dtype=np.int8)[:-1] > 0, np.diff(edges)
    hours = climate.hours[edges[:-1].astype(int)]
    running_mw, count = at_hours(site.running_mw, hours), stopped.sum(axis=1)
    loses = (count > 0) & (running_mw > 0)
    wind = site.weather.wind_direction_deg[hours[loses]], site.weather.wind_speed_hub[hours[loses]]
    lost_mwh = (running_mw[loses] - site.engine.power_mw(*wind, stopped[loses])) * lengths[loses]
    return (
        float((count * lengths).sum()),
        float(lost_mwh.sum()),
        float((lost_mwh * site.prices.during(site.weather, hours[loses])).sum()),
    )


def _whole_hours_within(starts: Floats, ends: Floats, length: int) -> Ints:
    opened, closed = (
        np.bincount(np.ceil(each).astype(int), minlength=length + 1) for each in (starts, ends)
    )
    return np.flatnonzero((opened - closed).cumsum())
