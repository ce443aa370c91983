"""The one vessel type, and the `crew` section of a study."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from wakeplan.access.risk import RiskTables
from wakeplan.arrays import Bools, Dates
from wakeplan.model.minutes import DAY, day_number
from wakeplan.names import known_name
from wakeplan.settings import KeyFault, NonNegative, Positive, StudyPath, as_list
from wakeplan.site.calendar import Absence, is_in_any, part_days_of, whole_days_of
from wakeplan.site.shifts import Shift

#: The term of a hire. Under day, only days with a trip are paid; under the others, every day of the
#: campaign, season or year is.
Term = Literal["day", "campaign", "season", "year"]
#: Port calls are counted from this Monday, unless a vessel gives the date of one.
FIRST_MONDAY = date(1970, 1, 5)


class Vessel(RiskTables):
    """A type of vessel: its weather limits, speed, seats and costs.

    The default rates and fuel use are those of Kontos 2025. A vessel with no transfer or
    seasickness table of its own takes the crew's.
    """

    #: The vessel sails only under this significant wave height, in m.
    max_wave_height: Annotated[float, Field(gt=0, le=30)] = 1.5
    #: The vessel sails only under this wind speed at 10 m, in m/s.
    max_wind_speed: Annotated[float, Field(gt=0, le=100)] = 15
    seats: Annotated[int, Field(ge=1, le=150)] = 12
    speed_knots: Annotated[float, Field(ge=1, le=200)] = 22
    day_rate: NonNegative = 8000
    fuel_cost_per_km: NonNegative = 5
    fuel_litres_per_hour: NonNegative = 290
    fuel_kg_per_litre: Positive = 0.89
    co2_kg_per_kg_fuel: NonNegative = 3.21
    #: The term for which this vessel is hired. If given, it replaces `hire.vessels`.
    hire: Term | None = None
    #: The dates or spans in which the vessel is out of service, such as "08-01 to 08-14".
    unavailable: Annotated[tuple[Absence, ...], BeforeValidator(as_list)] = ()
    # These keys apply on a routed day, and over a farm's life.
    #: The minutes that it takes to land or fetch one team.
    transfer_minutes: Annotated[float, Field(ge=0, le=600)] = 20
    #: The shortest spell of work that is worth going out for, in hours.
    min_window_hours: Annotated[float, Field(ge=0.1)] = 1
    stays_offshore: bool = False
    round_the_clock: bool = False
    #: The names of the shifts in `site.shifts` that the vessel works. If left out, it works the
    #: first, or all of them with `round_the_clock`.
    shifts: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()
    # These keys apply on a routed day only.
    trips_per_shift: Annotated[int, Field(ge=1, le=12)] = 1
    #: The last team must be back aboard this many minutes before the weather passes a limit.
    margin_minutes: Annotated[int, Field(ge=0, le=720)] = 0
    min_visibility_m: Annotated[float, Field(ge=0, le=50_000)] = 0
    #: A vessel that stays offshore spends one day in port in every this many days.
    port_call_days: Annotated[int, Field(ge=2, le=3660)] | None = None
    #: The date of any one port call, from which the others are counted.
    port_call_on: date | None = None

    # How the vessel works and is chartered over a farm's life.
    #: The number of teams that the vessel has at work at once.
    teams: Annotated[int, Field(ge=1, le=50)] = 1
    #: The hours that jacking up takes. Above 0, the vessel jacks up to lift, and while it is up
    #: only the wind at the hub limits it.
    jack_hours: NonNegative = 0
    #: A jack-up vessel lifts only under this wind speed at the hub, in m/s.
    max_lift_wind_speed: Positive = 15
    mobilisation_days: NonNegative = 0
    mobilisation_cost: NonNegative = 0
    charter_days: Annotated[float, Field(ge=1, le=3660)] = 30
    #: The days by which a charter is extended while work remains. 0 means that it never is.
    extension_days: Annotated[int, Field(ge=0, le=3660)] = 15
    #: Each day of late return from a charter costs this many times the day rate.
    late_factor: NonNegative = 2
    technician_cost_per_year: NonNegative = 0

    @model_validator(mode="after")
    def _calls_at_port_from_the_farm(self) -> "Vessel":
        if self.port_call_days and not self.stays_offshore:
            raise KeyFault(
                "only a vessel that stays offshore makes port calls. Add stays_offshore: true, or "
                "remove it",
                "port_call_days",
            )
        if self.port_call_on and not self.port_call_days:
            raise KeyFault(
                "nothing says how often the vessel calls at port. Add port_call_days",
                "port_call_on",
            )
        return self

    def is_available(self, dates: Dates, hours: tuple[float, float] = (0, 24)) -> Bools:
        """Whether the vessel is available on each date for all of these `hours` after midnight."""
        is_out = is_in_any(dates, whole_days_of(self.unavailable))
        first, last = (DAY * dates.astype(int) + 60 * each for each in hours)
        for start, end in part_days_of(self.unavailable):
            is_out |= (start < last) & (first < end)
        return ~is_out

    def is_kept_in_port(self, dates: Dates) -> Bools:
        """Whether the vessel stays in port on each date, in the yard or on a port call."""
        in_port = is_in_any(dates, whole_days_of(self.unavailable))
        if self.port_call_days:
            a_call = day_number(np.datetime64(self.port_call_on or FIRST_MONDAY))
            in_port |= (dates.astype(int) - a_call) % self.port_call_days == 0
        return in_port

    def shifts_worked(self, shifts: Sequence[Shift]) -> list[int]:
        """The indices, in the site's `shifts`, of the shifts that this vessel works."""
        names = [each.name for each in shifts]
        listed = {names.index(name) for each in self.shifts if (name := known_name(each, names))}
        return sorted(listed) or list(range(len(shifts) if self.round_the_clock else 1))


class Crew(RiskTables):
    technicians_per_turbine: Annotated[int, Field(ge=1, le=50)] = 2
    wage_per_hour: NonNegative = 60
    #: The number of technicians in each shift: all are on the payroll, and no more can be offshore
    #: at once. If left out, each vessel has a full set of teams.
    technicians: Annotated[int, Field(ge=1, le=100_000)] | None = None
    #: The file that lists the technicians by name, with their skills and rotas.
    roster: StudyPath | None = None
    #: The most hours that anyone may be on duty at a stretch.
    max_hours: Annotated[float, Field(ge=1, le=24)] | None = None
    #: The least hours of rest between two duties, for people on a roster.
    rest_hours: Annotated[float, Field(ge=0, le=168)] = 11

    @model_validator(mode="after")
    def _makes_a_team(self) -> "Crew":
        if self.technicians and self.technicians < self.technicians_per_turbine:
            raise KeyFault(
                f"{self.technicians} can't make a team of {self.technicians_per_turbine}. Give "
                "more technicians, or lower technicians_per_turbine",
                "technicians",
            )
        return self

    def most_aboard(self, vessel: Vessel) -> int:
        return min(vessel.seats, self.technicians or vessel.seats)

    def aboard(self, vessel: Vessel) -> Vessel:
        """A copy of `vessel` that has the crew's risk tables wherever it has none of its own."""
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
