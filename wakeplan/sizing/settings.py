"""The `sizing` section of a study. Vessels are those of the study's `vessels`."""

import math
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from wakeplan.errors import nearest_hint
from wakeplan.ledger.availability import Warranty
from wakeplan.settings import Fraction, KeyFault, NonNegative, Positive, Settings, as_list
from wakeplan.sizing.search.options import OptionSettings

Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]
Hours = Annotated[float, Field(gt=0, le=24)]
Days = Annotated[float, Field(ge=0, le=366)]
Most = Annotated[int, Field(ge=0)] | None
MAX_SCENARIOS = 2187


class TechnicianType(Settings):
    salary: NonNegative
    hours_per_day: Hours = 12
    days_per_year: Days = 180
    #: Whether these technicians live on the mother ship, and travel only by its daughter ships.
    offshore: bool = False
    most: Most = None
    training: Names = ()

    @property
    def hours_per_year(self) -> float:
        return self.hours_per_day * self.days_per_year


class VesselUse(Settings):
    #: Whether one unit is a vessel for the year, or one charter period of it.
    basis: Literal["year", "charter"] = "year"
    #: The cost of one unit (a vessel-year or a charter period). Default: the day rate for that
    #: long, plus mobilisation for a charter.
    fixed_cost: NonNegative | None = None
    #: The cost of an hour of the vessel's use. Default: the fuel that it burns under way.
    cost_per_hour: NonNegative | None = None
    #: The days that one unit can work. Default: the workable days in the site's weather.
    working_days: Days | None = None
    preparation_hours: NonNegative = 0
    daughter_ship: bool = False
    #: The number of units that are already owned, and cost nothing to hold.
    owned: Annotated[int, Field(ge=0)] = 0
    most: Most = None
    facilities: Names = ()


class MotherShip(Settings):
    #: The mother ship's cost per year; 0 if it is owned.
    fixed_cost: NonNegative = 0
    berths: Annotated[int, Field(ge=0)] = 4
    distance_km: NonNegative = 2


class Level(Settings):
    per_year: NonNegative
    probability: Fraction


class Category(Settings):
    name: str
    unit: Literal["turbine", "substation", "cable"] = "turbine"
    kind: Literal["preventive", "corrective"] = "corrective"
    #: The jobs per year for one unit: a turbine, a substation, or 100 km of cable. Default: the
    #: mean of `levels`.
    per_year: NonNegative | None = None
    levels: tuple[Level, ...] = ()
    hours: Positive
    logistics_hours: NonNegative = 0
    technicians: Annotated[int, Field(ge=1)] = 2
    spares_cost: NonNegative = 0
    #: The types of technician and of vessel that can do this work (the paper's compatibility
    #: tables).
    staff: Names
    vessels: Names

    @model_validator(mode="after")
    def _has_a_rate(self) -> "Category":
        if self.per_year is None and not self.levels:
            raise ValueError("give per_year, or levels")
        if self.levels and not math.isclose(
            total := sum(each.probability for each in self.levels), 1, abs_tol=1e-6
        ):
            raise KeyFault(
                f"the probabilities add up to {total:g}. Make them add up to 1", "levels"
            )
        return self

    @property
    def mean_per_year(self) -> float:
        return (
            sum(each.per_year * each.probability for each in self.levels)
            if self.per_year is None
            else self.per_year
        )


class SizingSettings(Settings):
    staff: dict[str, TechnicianType] = Field(default={})
    vessels: dict[str, VesselUse] = Field(default={})
    mother_ship: MotherShip = MotherShip()
    categories: Annotated[tuple[Category, ...], Field(max_length=100)] = ()
    turbines_per_substation: Positive = 100
    array_cable_km_per_turbine: NonNegative = 1.2
    #: The cost of an hour of one turbine's downtime. Default: its mean lost energy by the wake
    #: model, at the study's price.
    downtime_cost_per_hour: NonNegative | None = None
    #: What hiring at short notice costs in a bad year, as a multiple of the yearly cost.
    spot_premium: Annotated[float, Field(gt=1)] = 2
    gap_pct: Annotated[float, Field(ge=0, le=100)] = 1
    time_limit_s: Positive = 100
    #: The options to search. If given, `wakeplan size` searches them by simulation, and the keys
    #: above are not used.
    options: OptionSettings | None = None
    availability: Warranty | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> "SizingSettings":
        for at, category in enumerate(self.categories):
            if category.name in [each.name for each in self.categories[:at]]:
                raise KeyFault(
                    "two categories have this name. Rename one", "categories", at, "name"
                )
            for key, known in (("staff", self.staff), ("vessels", self.vessels)):
                for name in set(getattr(category, key)) - known.keys():
                    raise KeyFault(
                        f'sizing.{key} has no "{name}". {nearest_hint(name, known)}',
                        "categories",
                        at,
                        key,
                    )
        if (count := math.prod(len(each.levels) or 1 for each in self.categories)) > MAX_SCENARIOS:
            raise KeyFault(
                f"the categories' levels make {count:,} scenarios, past the limit of "
                f"{MAX_SCENARIOS:,}. Give fewer levels",
                "categories",
            )
        return self

    def cable_km(self, turbines: int, distance_km: float) -> tuple[float, float]:
        """The km of array cable, and of export cable: one to the shore from each substation."""
        substations = turbines / self.turbines_per_substation
        return turbines * self.array_cable_km_per_turbine, distance_km * substations

    def units(self, category: Category, turbines: int, distance_km: float) -> float:
        """How many of the category's units the farm has (Eq. 1).

        A unit is a turbine, a substation, or 100 km of array and export cable.

        Cable counts both array and export cable.
        """
        substations = turbines / self.turbines_per_substation
        cable_km = sum(self.cable_km(turbines, distance_km))
        return {"turbine": turbines, "substation": substations, "cable": cable_km / 100}[
            category.unit
        ]
