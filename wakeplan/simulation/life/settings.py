"""The `lifetime` section of a study. Vessels are those of the study's `vessels`."""

import math
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from wakeplan.access.motions import MotionLimits
from wakeplan.errors import nearest_hint
from wakeplan.model.job import Stops
from wakeplan.settings import Fraction, KeyFault, NonNegative, Positive, Settings, as_list
from wakeplan.simulation.failures import Weibull
from wakeplan.simulation.life.network import NetworkSettings, Unit
from wakeplan.site.calendar import DateSpan, TimeOfDay, has_year

Count = Annotated[int, Field(ge=0, le=1000)]
Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]
NO_LIMIT = 99
#: The maintenance actions, from the most urgent to the least.
ACTIONS = ("corrective", "preventive", "major", "minor", "scheduled")


class Repair(Settings):
    hours: Annotated[float, Field(gt=0, le=10_000)]
    cost: NonNegative = 0
    #: The vessel type that does the repair. Without one, the repair follows the steps of each
    #: method in `lifetime.replacements`.
    vessel: str | None = None
    technicians: Count = 2
    #: The type of the technicians. Default: the first in `lifetime.staff`.
    staff: str | None = None
    stops: Stops = "until-done"


class Component(Settings):
    """A component that every `unit` (turbine, cable or substation) has.

    It fails by `weibull` or at `failures_per_year`, or is serviced every `every_days` days.
    """

    name: str
    unit: Unit = "turbine"
    weibull: Weibull | None = None
    failures_per_year: Annotated[float, Field(gt=0, le=365)] | None = None
    #: Whether a failure stops the turbine at once. If not, it runs on until the team arrives.
    failure_stops_turbine: bool = True
    #: The share of their power that the turbines keep, if a failure only derates them.
    power_left: Fraction | None = None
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
        if getattr(self, self.own_action) is None:
            raise KeyFault(
                "this repair is missing. Add it, as in {hours: 8, cost: 1000, vessel: regular}",
                self.own_action,
            )
        if self.power_left is not None and (self.every_days or not self.failure_stops_turbine):
            raise KeyFault(
                "only a failure that would stop its turbine can derate it. Remove power_left, or "
                "else remove every_days and failure_stops_turbine",
                "power_left",
            )
        return self

    @property
    def own_action(self) -> str:
        """The action that the end of the component's life calls for."""
        return "scheduled" if self.every_days else "corrective"

    @property
    def mean_life_days(self) -> float:
        if self.weibull:
            return self.weibull.scale_days * math.gamma(1 + 1 / self.weibull.shape)
        return self.every_days or 365 / (self.failures_per_year or 1)

    @property
    def power_when_failed(self) -> float:
        return (self.power_left or 0.0) if self.failure_stops_turbine else 1.0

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
    """How the farm gets its vessels of one type: owned, held on charter, or chartered on demand."""

    #: The number of vessels that the farm owns. They pay no charter, unlike the `held` ones, which
    #: are on charter for the farm's whole life.
    owned: Count = 0
    held: Count = 0
    #: The open tasks per vessel. Once `least_tasks` tasks are open, vessels are chartered until
    #: there is one for every `tasks_per_vessel` tasks.
    tasks_per_vessel: Annotated[int, Field(ge=1)] | None = None
    least_tasks: Annotated[int, Field(ge=1)] = 1
    #: The most charter periods that are ordered in a year. An extension counts by its length.
    charters_per_year: Annotated[int, Field(ge=1)] | None = None
    #: The dates between which the vessels serve. Held vessels are chartered for this season every
    #: year.
    season: DateSpan | None = None

    @model_validator(mode="after")
    def _comes_every_year(self) -> "Holding":
        if self.season and has_year(self.season):
            raise KeyFault(
                'a simulated life has no calendar years. Write the season as "05-01 to 09-30"',
                "season",
            )
        return self


class StaffType(Settings):
    #: The most technicians of this type who can be on jobs at once.
    count: Annotated[int, Field(ge=0, le=100_000)]
    salary: NonNegative = 0


class ReplacementStep(Settings):
    """One step of a major replacement.

    It lasts `hours`, plus the voyage at `speed_knots`, plus `repair_factor` times the repair's
    hours.
    """

    name: str
    hours: NonNegative = 0
    speed_knots: Positive | None = None
    repair_factor: NonNegative = 0
    vessels: tuple[str, ...] = ()
    max_wave_height: Positive = NO_LIMIT
    max_wind_speed: Positive = NO_LIMIT
    motions: tuple[str, ...] = ()
    #: Whether the motion limits replace `max_wave_height`. If so, that height is used only to
    #: compare with access by the weather alone.
    motions_replace_waves: bool = False
    #: The names in `lifetime.resources` that the step needs, besides its vessels.
    resources: Names = ()
    #: Whether the step follows the one before at once, so that both must fit in one weather window.
    same_window: bool = False
    #: The shortest weather window that the step can use, in hours. If given, the step can pause.
    min_window_hours: Positive | None = None
    #: What happens to the turbine when the step ends.
    turbine: Literal["stops", "restarts"] | None = None

    @model_validator(mode="after")
    def _has_its_motions(self) -> "ReplacementStep":
        if self.motions_replace_waves and not self.motions:
            raise KeyFault(
                "the step names no motion limits. Add motions, or remove this key",
                "motions_replace_waves",
            )
        return self

    @property
    def by_weather_alone(self) -> "ReplacementStep":
        return self.model_copy(update={"motions": (), "motions_replace_waves": False})


class Replacement(Settings):
    name: str
    steps: Annotated[tuple[ReplacementStep, ...], Field(min_length=1)]
    technician_day_rate: NonNegative = 2400

    @model_validator(mode="after")
    def _legs_are_unbroken(self) -> "Replacement":
        for at, step in enumerate(self.steps):
            if step.same_window and (
                not at or step.min_window_hours or self.steps[at - 1].min_window_hours
            ):
                raise KeyFault(
                    "same_window needs a step before this one, and neither step may pause. Remove "
                    "same_window, or remove min_window_hours from both steps",
                    *("steps", at, "same_window"),
                )
        return self


class LifetimeSettings(Settings):
    years: Annotated[int, Field(ge=1, le=60)] = 25
    #: Whether a life's years are drawn at random from the weather record, or else taken in order.
    resample: bool = True
    shift: tuple[TimeOfDay, TimeOfDay] = ("08:00", "20:00")
    components: Annotated[tuple[Component, ...], Field(max_length=200)] = ()
    cycles: Cycles | None = None
    fleet: dict[str, Holding] = Field(default={})
    #: The yearly costs that do not depend on failures or work.
    fixed_cost_per_year: NonNegative = 0
    staff: dict[str, StaffType] = Field(default={})
    #: The wage for one technician's hour of work from a vessel of the fleet.
    wage_per_hour: NonNegative = 0
    #: The number available of each vessel or other resource that the replacements' steps name.
    resources: dict[str, Annotated[int, Field(ge=1, le=1000)]] = Field(default={})
    network: NetworkSettings = NetworkSettings()
    #: The study's strategies that plan the routine work. Each is simulated in lives of its own.
    strategies: Names = ()
    replacements: tuple[Replacement, ...] = ()
    motions: dict[str, MotionLimits] = Field(default={})
    #: How lost energy is computed. With `sampled`, a life with many hours of outage solves the
    #: wakes in a sample of them, which is accurate to within 0.2%.
    losses: Literal["sampled", "exact"] = "sampled"
    #: The number of replications whose events are written out.
    logged_replications: Annotated[int, Field(ge=1)] = 1
    #: The number of steps in the search of `wakeplan charter`.
    search_steps: Annotated[int, Field(ge=1, le=10_000)] = 200
    #: The thresholds that other policies and the sensitivities are compared with: the search's
    #: winner, or the study's own.
    compare_at: Literal["winner", "study"] = "winner"

    @model_validator(mode="after")
    def _fits_together(self) -> "LifetimeSettings":
        for key, entries in (("components", self.components), ("replacements", self.replacements)):
            if len({each.name for each in entries}) < len(entries):
                raise KeyFault("two entries have the same name. Rename one", key)
        for at, component in enumerate(self.components):
            for action, repair in component.repairs.items():
                if repair.vessel is None and not self.replacements:
                    raise KeyFault(
                        "this repair has no vessel. Name one, or add lifetime.replacements",
                        "components",
                        at,
                        action,
                    )
                if repair.staff is not None and repair.staff not in self.staff:
                    raise KeyFault(
                        f'lifetime.staff has no "{repair.staff}". '
                        + nearest_hint(repair.staff, self.staff),
                        *("components", at, action, "staff"),
                    )
                if action in ("preventive", "major", "minor") and self.cycles is None:
                    raise KeyFault(
                        "such work is done only in maintenance cycles. Add lifetime.cycles: {}",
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

    @model_validator(mode="after")
    def _resources_fit(self) -> "LifetimeSettings":
        steps = [step for each in self.replacements for step in each.steps]
        needed = {name for step in steps for name in step.resources}
        for name in sorted(needed - self.resources.keys()):
            raise KeyFault(
                f'a replacement step needs "{name}". Add it, with the number available', "resources"
            )
        named = needed.union(*(step.vessels for step in steps))
        for name in sorted(self.resources.keys() - named):
            raise KeyFault(f"no step names it. {nearest_hint(name, named)}", "resources", name)
        return self

    @property
    def vessel_names(self) -> list[str]:
        repairs = [repair.vessel for each in self.components for repair in each.repairs.values()]
        steps = [name for each in self.replacements for step in each.steps for name in step.vessels]
        return list(dict.fromkeys(filter(None, [*self.fleet, *repairs, *steps])))
