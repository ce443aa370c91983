"""The one vessel type, and the `crew` section of a study."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from wakeplan.access.risk import RiskTables
from wakeplan.arrays import Bools, Dates
from wakeplan.settings import KeyFault, NonNegative, Positive, as_list
from wakeplan.site.calendar import DateSpan, is_in_any

#: What is hired is paid on the days that it sails, or on every day of the others.
Term = Literal["day", "campaign", "season", "year"]


class Vessel(RiskTables):
    """Its limits are a significant wave height in metres and a wind speed at 10 m in m/s.

    Rates and fuel are those of Kontos 2025. A table that it does not give is the crew's.
    """

    max_wave_height: Annotated[float, Field(gt=0, le=30)] = 1.5
    max_wind_speed: Annotated[float, Field(gt=0, le=100)] = 15
    seats: Annotated[int, Field(ge=1, le=150)] = 12
    speed_knots: Annotated[float, Field(ge=1, le=200)] = 22
    day_rate: NonNegative = 8000
    fuel_cost_per_km: NonNegative = 5
    fuel_litres_per_hour: NonNegative = 290
    fuel_kg_per_litre: Positive = 0.89
    co2_kg_per_kg_fuel: NonNegative = 3.21
    #: Replaces `hire.vessels`.
    hire: Term | None = None
    unavailable: Annotated[tuple[DateSpan, ...], BeforeValidator(as_list)] = ()
    # On a routed day, and over a farm's life.
    transfer_minutes: Annotated[float, Field(ge=0, le=600)] = 20
    min_window_hours: Annotated[float, Field(ge=0.1)] = 1

    # How it works and is chartered over a farm's life.
    teams: Annotated[int, Field(ge=1, le=50)] = 1
    stays_offshore: bool = False
    round_the_clock: bool = False
    #: Above 0, it jacks up to lift, and then only the wind at the hub limits it.
    jack_hours: NonNegative = 0
    max_lift_wind_speed: Positive = 15
    mobilisation_days: NonNegative = 0
    mobilisation_cost: NonNegative = 0
    charter_days: Annotated[float, Field(ge=1, le=3660)] = 30
    #: 0: a charter is never extended.
    extension_days: Annotated[int, Field(ge=0, le=3660)] = 15
    late_factor: NonNegative = 2
    technician_cost_per_year: NonNegative = 0

    def is_available(self, dates: Dates) -> Bools:
        return ~is_in_any(dates, self.unavailable)


class Crew(RiskTables):
    technicians_per_turbine: Annotated[int, Field(ge=1, le=50)] = 2
    wage_per_hour: NonNegative = 60
    #: On the payroll, and the most offshore at once. Left out: a full set for each vessel.
    technicians: Annotated[int, Field(ge=1, le=100_000)] | None = None

    @model_validator(mode="after")
    def _makes_a_team(self) -> "Crew":
        if self.technicians and self.technicians < self.technicians_per_turbine:
            raise KeyFault(
                f"{self.technicians} can't make a team of {self.technicians_per_turbine}. Give "
                "more, or lower technicians_per_turbine",
                "technicians",
            )
        return self

    def most_aboard(self, vessel: Vessel) -> int:
        return min(vessel.seats, self.technicians or vessel.seats)

    def aboard(self, vessel: Vessel) -> Vessel:
        """`vessel`, with these tables wherever it has none of its own."""
        own = {name: getattr(vessel.transfer, name) for name in vessel.transfer.model_fields_set}
        seasickness = (vessel if "seasickness" in vessel.model_fields_set else self).seasickness
        return vessel.model_copy(
            update={"transfer": self.transfer.model_copy(update=own), "seasickness": seasickness}
        )


#: The two crew transfer vessels of Bussolati 2023, and the one of Kontos 2025.
BUILT_IN_VESSELS: dict[str, dict[str, float]] = {
    "regular": {},
    "novel": {"max_wave_height": 2.0, "seats": 24},
    "ctv": {"max_wave_height": 2.2, "max_wind_speed": 25},
}
