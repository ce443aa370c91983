"""A day trip to the farm: how long it takes, and what it risks."""

import math
from dataclasses import dataclass

import numpy as np

from wakeplan.access.period import peak_periods
from wakeplan.access.risk import chance_of_seasickness, chance_of_transfer
from wakeplan.access.vessel import Crew, Vessel
from wakeplan.arrays import Dates, Floats
from wakeplan.site.weather.record import Weather, at_hours

KM_PER_NAUTICAL_MILE = 1.852


def sailing_hours(distance_km: float, speed_knots: float) -> float:
    return distance_km / (speed_knots * KM_PER_NAUTICAL_MILE)


def leg_minutes(vessel: Vessel, km: float) -> int:
    """The minutes that the vessel takes to sail `km`, rounded up like all of a routed day."""
    return math.ceil(60 * sailing_hours(km, vessel.speed_knots) - 1e-9)


def transfer_minutes(vessel: Vessel) -> int:
    return math.ceil(vessel.transfer_minutes - 1e-9)


def least_stay_minutes(vessel: Vessel) -> int:
    return math.ceil(60 * vessel.min_window_hours - 1e-9)


@dataclass(frozen=True)
class Trip:
    """One vessel's trip with its crew, from the port to the farm and back."""

    vessel: Vessel
    crew: Crew
    distance_km: float

    @property
    def transit_hours(self) -> float:
        """The hours of sailing one way, rounded up to a quarter of an hour."""
        return math.ceil(4 * sailing_hours(self.distance_km, self.vessel.speed_knots)) / 4

    def chances(
        self, weather: Weather, days: Dates, arrival_h: float, end_h: float
    ) -> tuple[Floats, Floats]:
        """Each day's chance that the crew can transfer, and that a technician arrives seasick."""
        on_site = weather.hour_indices(days, arrival_h, end_h)
        waves = at_hours(weather.wave_height_m, on_site)
        wind = at_hours(weather.wind_speed_10m, on_site)
        period = peak_periods(at_hours(weather.peak_period_s, on_site), waves, weather.kind)
        outbound = weather.hour_indices(days, arrival_h - max(self.transit_hours, 0.25), arrival_h)
        roughest = np.fmax.reduce(at_hours(weather.wave_height_m, outbound), axis=1)
        return (
            chance_of_transfer(waves, period, wind, self.vessel.transfer),
            chance_of_seasickness(roughest, self.vessel.seasickness),
        )
