"""A day trip to the farm: what it costs, what it risks, and the crew that makes it worthwhile."""

import math
from dataclasses import dataclass

import numpy as np

from wakeplan.access.period import peak_periods
from wakeplan.access.risk import chance_of_seasickness, chance_of_transfer
from wakeplan.access.vessel import Crew, Vessel
from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.site.weather.record import Weather, at_hours

KM_PER_NAUTICAL_MILE = 1.852


@dataclass(frozen=True)
class Trip:
    """Out from port and back, in the study's currency."""

    vessel: Vessel
    crew: Crew
    distance_km: float

    @property
    def transit_hours(self) -> float:
        """One way, up to the next quarter hour."""
        return (
            math.ceil(4 * self.distance_km / (self.vessel.speed_knots * KM_PER_NAUTICAL_MILE)) / 4
        )

    @property
    def fuel_litres(self) -> float:
        return 2 * self.transit_hours * self.vessel.fuel_litres_per_hour

    @property
    def co2_tonnes(self) -> float:
        return (
            self.fuel_litres * self.vessel.fuel_kg_per_litre * self.vessel.co2_kg_per_kg_fuel / 1000
        )

    def cost(self, technicians: Ints, hours_on_site: float) -> Floats:
        """Charter, fuel, and wages from port to port."""
        wages = technicians * self.crew.wage_per_hour * (hours_on_site + 2 * self.transit_hours)
        return self.vessel.day_rate + 2 * self.distance_km * self.vessel.fuel_cost_per_km + wages

    def chances(
        self, weather: Weather, days: Dates, arrival_h: float, end_h: float
    ) -> tuple[Floats, Floats]:
        """For each day: that the crew can step across, and that a technician arrives seasick."""
        on_site = weather.hour_indices(days, arrival_h, end_h)
        waves, wind = (
            at_hours(weather.wave_height_m, on_site),
            at_hours(weather.wind_speed_10m, on_site),
        )
        period = peak_periods(at_hours(weather.peak_period_s, on_site), waves)
        outbound = weather.hour_indices(days, arrival_h - max(self.transit_hours, 0.25), arrival_h)
        roughest = np.fmax.reduce(at_hours(weather.wave_height_m, outbound), axis=1)
        return (
            chance_of_transfer(waves, period, wind, self.vessel.transfer),
            chance_of_seasickness(roughest, self.vessel.seasickness),
        )


def loss_if_failed(trip_cost: Floats, spares_cost: float = 0, waiting_cost: float = 0) -> Floats:
    """The wasted attempt, a second trip with the same spares, and the energy lost until then."""
    return 2 * trip_cost + spares_cost + waiting_cost


def cost_loss_ratio(cost: Floats, loss: Floats) -> Floats:
    """What the chance of success must pass. A trip that risks nothing need only have a chance."""
    return np.divide(cost, loss, out=np.zeros(np.shape(cost)), where=loss > 0)


def expected_cost(p_success: Floats, cost: Floats, loss: Floats) -> Floats:
    return p_success * cost + (1 - p_success) * loss


def smallest_crew(p_success: Floats, ratio: Floats, least: int) -> Ints:
    """The fewest technicians, `least` or more, that pass the cost-loss rule; 0 if none do.

    The last axis of both arrays is the crew size.
    """
    passes = (p_success > ratio) & (np.arange(p_success.shape[-1]) >= least)
    return passes.argmax(axis=-1)
