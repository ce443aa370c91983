"""The `lifetime` section of a study. Vessels are those of the study's `vessels`."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from wakeplan.access.motions import MotionLimits
from wakeplan.settings import Fraction, KeyFault, NonNegative, Positive, Settings
from wakeplan.site.calendar import TimeOfDay

Count = Annotated[int, Field(ge=0, le=1000)]
NO_LIMIT = 99
#: From the most urgent.
ACTIONS = ("corrective", "preventive", "major", "minor", "scheduled")


class Repair(Settings):
    hours: Annotated[float, Field(gt=0, le=10_000)]
    cost: NonNegative = 0
    #: Without one, the work follows the steps of each of `replacements`.
    vessel: str | None = None
    technicians: Count = 2


class Weibull(Settings):
    shape: Annotated[float, Field(ge=0.2, le=100)]
    scale_days: Annotated[float, Field(ge=1)]


class Component(Settings):
    """A part of every turbine. It fails by `weibull` or at `failures_per_year`, or is serviced."""

    name: str
    weibull: Weibull | None = None
    failures_per_year: Annotated[float, Field(gt=0, le=365)] | None = None
    #: If not, the turbine runs on until the crew arrives.
    failure_stops_turbine: bool = True
    every_days: Annotated[float, Field(ge=1)] | None = None
    corrective: Repair | None = None
    preventive: Repair | None = None
    major: Repair | None = None
    minor: Repair | None = None
    scheduled: Repair | None = None

    @model_validator(mode="after")
    def _has_one_life(self) -> "Component":
        if (
            sum(
                each is not None for each in (self.weibull, self.failures_per_year, self.every_days)
            )
            != 1
        ):
            raise ValueError("give one of weibull, failures_per_year and every_days")
        needed = "scheduled" if self.every_days else "corrective"
        if getattr(self, needed) is None:
            raise KeyFault(
                "this is missing. Add it, as {hours: 8, cost: 1000, vessel: regular}", needed
            )
        return self

    @property
    def repairs(self) -> dict[str, Repair]:
        return {action: getattr(self, action) for action in ACTIONS if getattr(self, action)}


class Cycles(Settings):
    """Opportunistic maintenance (Li et al. 2024). Zones begin at shares of a component's life."""

    minor_from: Fraction = 0.5
    major_from: Fraction = 0.8
    preventive_from: Fraction = 0.95
    minor_age_cut: Fraction = 0.3
    major_age_cut: Fraction = 0.5
    check_days: Annotated[float, Field(ge=1)] = 15
    allowed_days: NonNegative = 60
    penalty_per_day: NonNegative = 50_000

    @model_validator(mode="after")
    def _zones_rise(self) -> "Cycles":
        if not 0 < self.minor_from <= self.major_from <= self.preventive_from:
            raise ValueError("zones must rise: 0 < minor_from <= major_from <= preventive_from")
        return self


class Holding(Settings):
    """How vessels of one type are come by."""

    #: Free of charter, and on charter for the farm's whole life.
    owned: Count = 0
    held: Count = 0
    #: More are chartered until there is one for every so many tasks, once `least_tasks` wait.
    tasks_per_vessel: Annotated[int, Field(ge=1)] | None = None
    least_tasks: Annotated[int, Field(ge=1)] = 1


class Step(Settings):
    """It lasts `hours`, plus the voyage at `speed_knots`, plus `repair_factor` times the repair."""

    name: str
    hours: NonNegative = 0
    speed_knots: Positive | None = None
    repair_factor: NonNegative = 0
    vessels: tuple[str, ...] = ()
    max_wave_height: Positive = NO_LIMIT
    max_wind_speed: Positive = NO_LIMIT
    motions: tuple[str, ...] = ()
    #: If given, the step can pause, and needs only this long a window.
    min_window_hours: Positive | None = None
    #: What happens to the turbine when the step ends.
    turbine: Literal["stops", "restarts"] | None = None


class Replacement(Settings):
    name: str
    steps: Annotated[tuple[Step, ...], Field(min_length=1)]
    technician_day_rate: NonNegative = 2400


class LifetimeSettings(Settings):
    years: Annotated[int, Field(ge=1, le=60)] = 25
    #: If not, the record's years are taken in order.
    resample: bool = True
    shift: tuple[TimeOfDay, TimeOfDay] = ("08:00", "20:00")
    components: Annotated[tuple[Component, ...], Field(max_length=200)] = ()
    cycles: Cycles | None = None
    fleet: dict[str, Holding] = Field(default={})
    #: Staff and other costs that no event causes.
    fixed_cost_per_year: NonNegative = 0
    replacements: tuple[Replacement, ...] = ()
    motions: dict[str, MotionLimits] = Field(default={})
    #: The replications whose events are written out.
    logged_replications: Annotated[int, Field(ge=1)] = 1
    #: For `wakeplan charter`.
    search_steps: Annotated[int, Field(ge=1, le=10_000)] = 200

    @model_validator(mode="after")
    def _fits_together(self) -> "LifetimeSettings":
        for key, entries in (("components", self.components), ("replacements", self.replacements)):
            if len({each.name for each in entries}) < len(entries):
                raise KeyFault("two have the same name. Rename one", key)
        for at, component in enumerate(self.components):
            for action, repair in component.repairs.items():
                if repair.vessel is None and not self.replacements:
                    raise KeyFault(
                        "name its vessel, or add lifetime.replacements", "components", at, action
                    )
                if action in ("preventive", "major", "minor") and self.cycles is None:
                    raise KeyFault(
                        "only cycles do such work. Add lifetime.cycles: {}",
                        "components",
                        at,
                        action,
                    )
        for at, replacement in enumerate(self.replacements):
            for name in {
                name for step in replacement.steps for name in step.motions
            } - self.motions.keys():
                raise KeyFault(
                    f'no motion limits are called "{name}". Add them under lifetime.motions',
                    "replacements",
                    at,
                )
        return self

    @property
    def vessel_names(self) -> list[str]:
        repairs = [repair.vessel for each in self.components for repair in each.repairs.values()]
        steps = [name for each in self.replacements for step in each.steps for name in step.vessels]
        return list(dict.fromkeys(filter(None, [*self.fleet, *repairs, *steps])))
