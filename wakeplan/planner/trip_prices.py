"""The estimated cost of a later trip, before it is routed. It is 0 under `objective: energy`.

`held` lists the terms of hire that are paid whether or not anyone sails.
"""

import math
from collections.abc import Collection

from wakeplan.model.job import Job
from wakeplan.planner.logistics import Logistics


def trip_cost(
    logistics: Logistics, job: Job, held: Collection[str], km: float | None = None
) -> float:
    """The day rate and fuel of the job's cheapest vessel, for a return trip to a place `km` out.

    `km` defaults to the mean distance from the port to the turbines.
    """
    km = logistics.port.mean_km if km is None else km
    costs = (
        charter + 2 * km * per_km * (not logistics.stays_offshore[berth])
        for berth in logistics.resources_for(job).berths
        for charter, per_km, _ in [logistics.added_costs(berth, held)]
    )
    return min(costs, default=0.0) * logistics.fleet.in_money


def distance_factor(logistics: Logistics, job: Job) -> float:
    """The cost of a trip to the job's turbine, as a multiple of a trip to the mean turbine."""
    if not (logistics.is_routed and (mean := trip_cost(logistics, job, ("year",)))):
        return 1.0
    return trip_cost(logistics, job, ("year",), float(logistics.port.km[job.turbine])) / mean


def wages_for(logistics: Logistics, job: Job, minutes: int, held: Collection[str]) -> float:
    """The wages of a team that does `minutes` of the job, from leaving port to returning."""
    resources = logistics.resources_for(job)
    berth = next(iter(resources.berths), 0)
    if not (wage := logistics.added_costs(berth, held)[2] * logistics.fleet.in_money):
        return 0.0
    visits = math.ceil(minutes / resources.full_stay)
    away: float
    if logistics.is_routed:
        away = minutes + visits * (job.setup_minutes + 2 * logistics.approach[berth][job.turbine])
    else:
        away = visits * (logistics.fixed_minutes + 120 * logistics.fleet.trips[berth].transit_hours)
    return wage * job.technicians * away


def dearest_trip(logistics: Logistics) -> float:
    """The cost of the dearest vessel's trip for a whole shift, with every seat taken."""
    costs = (
        logistics.added_cost(each, logistics.seats[each.berth], ())
        for each in logistics.vessel_shifts
    )
    return max(costs) * logistics.fleet.in_money
