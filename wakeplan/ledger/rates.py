"""What vessels and people cost, in the study's currency, and what vessels emit."""

from typing import NamedTuple

from wakeplan.access.trip import Trip
from wakeplan.access.vessel import Crew, Vessel
from wakeplan.arrays import Floats, Ints

#: The hours in a simulated or salaried year, which has no leap day.
YEAR_H = 8760


def charter_cost(vessel: Vessel, days: float) -> float:
    return vessel.day_rate * days


def fuel_cost(vessel: Vessel, distance_km: float) -> float:
    return vessel.fuel_cost_per_km * distance_km


def wages(crew: Crew, technicians: Ints, hours: float) -> Floats:
    """The wages of technicians who are paid by the hour."""
    return technicians * crew.wage_per_hour * hours


def salaries(vessel: Vessel, hours: float) -> float:
    """The salaries of a technician in every seat of the vessel, for `hours` in service."""
    return vessel.seats * vessel.technician_cost_per_year * hours / YEAR_H


class TripCost(NamedTuple):
    charter: Floats | float
    fuel: Floats | float
    wages: Floats

    @property
    def total(self) -> Floats:
        return self.charter + self.fuel + self.wages


def cost_of_trip(
    vessel: Vessel, crew: Crew, km: Floats | float, technicians: Ints, hours: Floats | float
) -> TripCost:
    """The cost of one trip: a day's charter, fuel for `km`, and wages for `hours`."""
    fuel = fuel_cost(vessel, 1) * km
    return TripCost(charter_cost(vessel, 1), fuel, wages(crew, technicians, 1) * hours)


def fixed_trip_cost(trip: Trip, technicians: Ints, hours_on_site: float) -> Floats:
    """The cost of a fixed day's trip, with wages from port to port."""
    hours = hours_on_site + 2 * trip.transit_hours
    return cost_of_trip(trip.vessel, trip.crew, 2 * trip.distance_km, technicians, hours).total


def co2_tonnes(vessel: Vessel, hours_sailed: float) -> float:
    litres = hours_sailed * vessel.fuel_litres_per_hour
    return litres * vessel.fuel_kg_per_litre * vessel.co2_kg_per_kg_fuel / 1000


def trip_co2_tonnes(trip: Trip) -> float:
    return co2_tonnes(trip.vessel, 2 * trip.transit_hours)
