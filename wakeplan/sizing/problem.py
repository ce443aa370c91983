"""A sizing problem in plain numbers, and the plan that answers it."""

import itertools
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from wakeplan.sizing.settings import Category, SizingSettings

COSTS = (
    "personnel",
    "vessel_fixed",
    "vessel_variable",
    "mother_ship",
    "downtime",
    "spares",
    "short_notice",
)


class Craft(NamedTuple):
    """One vessel or one charter period of a vessel type, with its defaults filled in."""

    fixed_cost: float
    cost_per_hour: float
    travel_hours: float
    hours_per_day: float
    working_days: float
    seats: int
    #: The most teams that the vessel has at work at once.
    teams: int = 1

    def teams_on(self, category: Category) -> int:
        """How many jobs of the category the vessel serves at once, as far as its seats allow."""
        return max(min(self.teams, self.seats // category.technicians), 1)

    @property
    def hours_on_site(self) -> float:
        """The hours a year that the vessel can spend at the farm, after its travel."""
        return max(self.hours_per_day - 2 * self.travel_hours, 0) * self.working_days


class FailureScenario(NamedTuple):
    probability: float
    #: Each category's jobs per year for one unit: a turbine, a substation or 100 km of cable.
    rates: tuple[float, ...]


@dataclass(frozen=True)
class SizingProblem:
    settings: SizingSettings
    crafts: dict[str, Craft]
    turbines: int
    distance_km: float
    downtime_cost_per_hour: float
    scenarios: tuple[FailureScenario, ...]
    #: The mean number of turbines that stop when an array cable is out.
    turbines_behind_array_cable: float = 1

    def turbines_stopped(self, category: Category) -> float:
        """How many turbines one job of the category stops, as a mean.

        A job on a cable is on an array cable or an export cable, in proportion to their lengths.
        """
        settings = self.settings
        behind_substation = min(settings.turbines_per_substation, self.turbines)
        if category.unit != "cable":
            return behind_substation if category.unit == "substation" else 1
        array_km, export_km = settings.cable_km(self.turbines, self.distance_km)
        weighted = array_km * self.turbines_behind_array_cable + export_km * behind_substation
        return weighted / (array_km + export_km) if weighted else 0

    def units(self, category: Category) -> float:
        return self.settings.units(category, self.turbines, self.distance_km)

    def jobs(self, scenario: FailureScenario) -> dict[Category, float]:
        """The number of jobs a year in each category that has any in this scenario."""
        rates = zip(self.settings.categories, scenario.rates, strict=True)
        return {category: rate * self.units(category) for category, rate in rates if rate > 0}

    def only(self, rates: tuple[float, ...]) -> "SizingProblem":
        return replace(self, scenarios=(FailureScenario(1.0, rates),))

    def at_mean_rates(self, failure_factor: float = 1) -> "SizingProblem":
        return self.only(
            tuple(
                each.mean_per_year * (failure_factor if each.kind == "corrective" else 1)
                for each in self.settings.categories
            )
        )


def scenarios_of(settings: SizingSettings) -> tuple[FailureScenario, ...]:
    """A scenario for every combination of the categories' failure levels, which are independent."""
    levels = [
        [(each.per_year, each.probability) for each in category.levels if each.probability]
        or [(category.mean_per_year, 1.0)]
        for category in settings.categories
    ]
    return tuple(
        FailureScenario(math.prod(p for _, p in each), tuple(rate for rate, _ in each))
        for each in itertools.product(*levels)
    )


@dataclass(frozen=True)
class Deployment:
    """The second stage: who does what in one scenario. Keys are (type, category)."""

    staff: dict[tuple[str, str], int]
    vessels: dict[tuple[str, str], int]
    extra_staff: dict[str, int]
    extra_vessels: dict[str, int]
    has_mother_ship: bool


@dataclass(frozen=True)
class SizingPlan:
    """The vessels and staff held in all scenarios (the first stage), and how each uses them."""

    staff: dict[str, int]
    vessels: dict[str, int]
    deployments: tuple[Deployment, ...]
    cost: float
    #: A lower bound on the cost of any plan.
    bound: float
