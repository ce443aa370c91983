"""What a sizing problem takes from the site, unless the study gives it."""

from collections.abc import Callable

import numpy as np

from wakeplan.access.season import days_of
from wakeplan.access.trip import KM_PER_NAUTICAL_MILE, Trip, sailing_hours
from wakeplan.access.vessel import Crew, Vessel
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.rates import charter_cost, fuel_cost
from wakeplan.ledger.stops import Stop
from wakeplan.model.campaign import Campaign
from wakeplan.notes import assume
from wakeplan.simulation.life.network import NetworkSettings, places_of
from wakeplan.site.farm import Farm
from wakeplan.site.weather.record import Weather
from wakeplan.sizing.problem import Craft
from wakeplan.sizing.settings import SizingSettings

#: The cost of downtime is sampled once in this many hours. It is a prime, so that every hour of the
#: day is sampled.
SAMPLE_EVERY_H = 23


def craft_of(
    name: str,
    vessel: Vessel,
    settings: SizingSettings,
    distance_km: float,
    campaign: Campaign,
    weather: Callable[[], Weather],
) -> Craft:
    use, speed_kmh = settings.vessels[name], vessel.speed_knots * KM_PER_NAUTICAL_MILE
    days, fixed_cost = (
        (365.0, 0.0) if use.basis == "year" else (vessel.charter_days, vessel.mobilisation_cost)
    )
    working_days = use.working_days
    if working_days is None:
        # Here the window runs from port to port, so no transit is added to it.
        record = days_of(weather().days, weather(), campaign, [Trip(vessel, Crew(), 0)])
        working_days = days * record.is_reachable.sum() / max(record.has_data.sum(), 1)
        assume(f"By the site's weather, {name} can work {working_days:.0f} of {days:g} days.")
    return Craft(
        fixed_cost + charter_cost(vessel, days) if use.fixed_cost is None else use.fixed_cost,
        fuel_cost(vessel, speed_kmh) if use.cost_per_hour is None else use.cost_per_hour,
        sailing_hours(
            settings.mother_ship.distance_km if use.daughter_ship else distance_km,
            vessel.speed_knots,
        ),
        24 if vessel.round_the_clock else campaign.window_h[1] - campaign.window_h[0],
        float(working_days),
        vessel.seats,
        vessel.teams,
    )


def turbines_behind_array_cable(network: NetworkSettings, farm: Farm) -> float:
    """The mean number of turbines that stop when one of the network's cables is out."""
    return float(np.mean([len(each.behind) for each in places_of(network, farm)["cable"]]))


def downtime_cost_per_hour(losses: LossModel) -> float:
    """The mean revenue lost by stopping one turbine for an hour, the turbines taking turns."""
    hours = np.flatnonzero(losses.production.has_wind)[::SAMPLE_EVERY_H].astype(float)
    cases = np.arange(len(hours))
    stops = Stop(cases % losses.turbines, hours, hours + 1, cases)
    cost = float(losses.of_stops(stops, len(cases)).revenue.mean())
    assume(
        f"By the wake model, an hour of one turbine's downtime costs {cost:,.1f} in the study's "
        "currency."
    )
    return max(cost, 0.0)
