"""Running a life, and reading its totals off its log."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wakeplan.access.vessel import Vessel
from wakeplan.lifecycle.climate import Climate, Site
from wakeplan.lifecycle.downtime import Downtime
from wakeplan.lifecycle.life import Life
from wakeplan.lifecycle.scheduled import ScheduledWork
from wakeplan.lifecycle.settings import LifetimeSettings, Replacement
from wakeplan.lifecycle.world import Event, Outage, World, frame_of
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
#: The event that each total counts.
COUNTED = {"failures": "failure", "tasks_done": "done", "cycles": "cycle"}


@dataclass(frozen=True, eq=False)
class Case:
    """All that a life depends on but its luck."""

    site: Site
    settings: LifetimeSettings
    vessels: dict[str, Vessel]
    method: Replacement | None = None
    scheduled: ScheduledWork | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    case: Case
    climate: Climate
    events: pd.DataFrame
    downtime: Downtime
    #: By the name of each vessel.
    vessel_types: dict[str, str]
    #: By vessel type, each number of tasks that a charter decision was made on.
    workloads: dict[str, set[int]]

    @cached_property
    def running_mw(self) -> np.ndarray:
        return self.case.site.losses.production.running_mw(self.climate.hours)

    @cached_property
    def totals(self) -> dict[str, float]:
        """Money and counts are per year."""
        case, events, outages = self.case, self.events, self.downtime.outages
        farm, lost = case.site.losses.engine.model.farm, self.downtime.amounts.sum()
        costs = events.groupby("category")["cost"].sum()
        sums = {f"{name}_cost": costs.get(name, 0.0) for name in CATEGORIES}
        sums |= lost[["lost_mwh", "lost_revenue"]].to_dict()
        sums["total_cost"] = costs.sum() + lost["lost_revenue"]
        by_event = (events["end_h"] - events["start_h"]).groupby(events["event"])
        counts, hours = by_event.size(), by_event.sum()
        sums |= {name: counts.get(event, 0) for name, event in COUNTED.items()}
        sums["waiting_hours"] = hours.get("waiting", 0.0) + hours.get("step waiting", 0.0)
        if case.method:
            alone = Downtime(self.climate, outages[outages["is_replacement"]])
            sums["replacement_lost_revenue"] = alone.amounts["lost_revenue"].sum()

        totals = {name: float(value) / case.settings.years for name, value in sums.items()}
        totals["time_availability"] = 1 - lost["down_hours"] / (len(farm) * len(self.climate.hours))
        totals["energy_availability"] = 1 - lost["lost_mwh"] / max(self.running_mw.sum(), 1e-9)
        totals["cost_k_per_mw"] = totals["total_cost"] / (1000 * farm.rated_mw.sum())
        if case.scheduled:
            totals["standing_cost"] = costs.get("standing", 0.0) / case.settings.years
            totals["routine_done"] = case.scheduled.share_done(self.climate.years)
        return totals


def live(case: Case, seed: int, replication: int) -> Outcome:
    settings, farm = case.settings, case.site.losses.engine.model.farm
    climate = case.site.climate(settings.years, settings.resample, seed, replication)
    world = World(settings, case.vessels, climate)
    life = Life(world, farm, case.method, f"{seed} {replication}")
    life.run()
    for reason in world.hopeless:
        warn(reason)
    events, outages = frame_of(Event, world.events), frame_of(Outage, world.outages)
    if case.scheduled:
        events, outages = case.scheduled.added_to(events, outages, climate.years)
        world.vessel_types |= case.scheduled.vessel_types
    workloads = {name: pool.workloads for name, pool in life.pools.items()}
    return Outcome(case, climate, events, Downtime(climate, outages), world.vessel_types, workloads)
