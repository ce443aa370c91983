"""The `work` section of a study: the kinds of routine job and of fault, and the jobs they give."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from wakeplan.errors import InputError
from wakeplan.model.campaign import Campaign
from wakeplan.model.job import Job, Stops
from wakeplan.model.minutes import DAY, whole_minutes
from wakeplan.notes import warn
from wakeplan.settings import Fraction, KeyFault, NonNegative, Positive, Settings, as_list
from wakeplan.site.calendar import MonthDay, date_in, first_from
from wakeplan.site.farm import Farm
from wakeplan.site.site_clock import SiteClock
from wakeplan.work.skills import Needs, checked_needs

MAX_KINDS = 200
MAX_FAULTS_PER_YEAR = 100_000
MAX_TEAMS_ON_A_JOB = 8

Names = Annotated[tuple[str, ...], BeforeValidator(as_list), Field(min_length=1)]


class VisitKeys(Settings):
    """The steps of a job and the rules for its visits, which an order may state for itself."""

    #: How many of the team must hold each skill.
    needs: Needs = ()
    #: The share of these faults that are cleared from shore, and how long that takes.
    remote_share: Fraction = 0
    remote_hours: Annotated[float, Field(ge=0, le=8760)] = 2
    #: The hours of a first visit, and then the days of waiting for a part, before the repair
    #: begins.
    diagnosis_hours: Annotated[float, Field(ge=0, le=8760)] = 0
    lead_days: Annotated[float, Field(ge=0, le=3660)] = 0
    #: How many teams may share the job's hours at once.
    max_teams: Annotated[int, Field(ge=1, le=MAX_TEAMS_ON_A_JOB)] = 1
    #: The minutes that each visit spends on climbing, isolating and packing up.
    setup_minutes: Annotated[float, Field(ge=0, le=720)] = 0
    #: Whether the job may be split over several visits.
    split: bool = True
    #: Whether the work may be done only between sunrise and sunset.
    daylight: bool = False
    #: What each day past its due date costs, in money or, under `objective: energy`, in MWh.
    late_cost_per_day: NonNegative | None = None


class WorkKind(VisitKeys):
    """A kind of work: routine work that each turbine needs once a season, or a random fault."""

    name: Annotated[str, Field(min_length=1, max_length=100)]
    #: The hours that one team works on the turbine.
    hours: Annotated[float, Field(gt=0, le=8760)]
    #: The size of the team. The default is `crew.technicians_per_turbine`.
    technicians: Annotated[int, Field(ge=1, le=150)] | None = None
    turbines: Names | None = None
    vessels: Names | None = None
    not_before: MonthDay | None = None
    due: MonthDay | None = None
    within_days: Annotated[int, Field(ge=0, le=3660)] | None = None
    stops: Stops = "working"
    #: The mean number of faults a year on each turbine. Setting it makes the work a fault.
    failures_per_year: Annotated[float, Field(ge=0, le=10_000)] | None = None
    power_left: Annotated[float, Field(ge=0, le=1)] | None = None
    max_hub_wind: Positive | None = None
    spares_cost: NonNegative = 0

    @model_validator(mode="after")
    def _is_one_or_the_other(self) -> "WorkKind":
        if not self.is_fault and self.power_left is not None:
            raise KeyFault(
                "only a fault derates. Add failures_per_year, or remove power_left", "power_left"
            )
        if not self.is_fault and self.remote_share:
            raise KeyFault(
                "only a fault is cleared from shore. Add failures_per_year, or remove remote_share",
                "remote_share",
            )
        for key in ("not_before", "due"):
            if self.is_fault and getattr(self, key):
                raise KeyFault(
                    "a fault comes at random, and is mended at the first chance. Remove this date",
                    key,
                )
        if self.is_fault and self.stops == "never" and not self.power_left:
            raise KeyFault(
                "a fault stops its turbine until it is mended. For one that does not, add "
                "power_left: 1",
                "stops",
            )
        return self

    @property
    def is_fault(self) -> bool:
        return self.failures_per_year is not None

    def check_dates(self, campaign: Campaign, *place: str | int) -> None:
        days = {}
        for key in ("not_before", "due"):
            if (date := getattr(self, key)) is not None:
                if (day := campaign.day_of(date)) is None:
                    raise KeyFault(
                        f"{date} is outside the season, and routine work must be done in it. "
                        "Give a day within it, or widen campaign.season",
                        *place,
                        key,
                    )
                days[key] = day
        if days.get("due", math.inf) < days.get("not_before", 0):
            raise KeyFault(
                f"the due date is before not_before, {self.not_before}. Swap them",
                *place,
                "due",
            )


@dataclass(frozen=True, eq=False)
class Workload:
    """A study's work on its farm. With no `kinds`, it is the campaign's one job a turbine."""

    kinds: tuple[WorkKind, ...]
    campaign: Campaign
    farm: Farm
    #: The size of a team, unless its kind of work gives another.
    team: int
    #: Whether the work is part of a simulated life, whose components may also stop turbines.
    is_part_of_life: bool = False
    #: The skills that the roster's people hold; None for a site with no roster.
    skills: Collection[str] | None = None
    clock: SiteClock = SiteClock()  # noqa: RUF009 (it is frozen)
    #: How many different jobs may go on side by side on one turbine.
    teams_per_turbine: int = 1
    #: Whether faults are mended on days off and blackout dates.
    has_call_outs: bool = False

    def __post_init__(self) -> None:
        checked = tuple(self.checked(kind, f"work.{kind.name}") for kind in self.kinds)
        object.__setattr__(self, "kinds", checked)
        rates = [(each.failures_per_year or 0) * len(self.turbines[each]) for each in self.kinds]
        if sum(rates) > MAX_FAULTS_PER_YEAR:
            raise InputError(
                f"work: the farm would have {sum(rates):,.0f} faults a year, past the limit of "
                f"{MAX_FAULTS_PER_YEAR:,}. Give failures_per_year for one turbine"
            )

    def checked(self, kind: WorkKind, place: str) -> WorkKind:
        """Check a kind of work against the site, and return it with skills spelled as the roster's.

        A skill that no one on the roster has is refused.
        """
        if kind.daylight:
            self.clock.require_position(place)
        needs = checked_needs(kind.needs, kind.technicians or self.team, self.skills, place)
        return kind if needs == kind.needs else kind.model_copy(update={"needs": needs})

    def power_left_at(self, place: int, power_left: float | None, name: str) -> float | None:
        """A job's `power_left` at `place`. A fault away from the turbines loses no energy."""
        if place < len(self.farm) or power_left in (None, 1):
            return power_left
        warn(
            f'"{name}" is a fault at {self.farm.places.names[place]}, which is not a turbine. '
            "It takes priority over routine work, but no lost energy is counted. If it stops "
            "turbines, list those too"
        )
        return 1.0

    @cached_property
    def turbines(self) -> dict[WorkKind, list[int]]:
        return {
            kind: sorted(
                {
                    self.farm.places.index_of(name, f"work.{kind.name}.turbines")
                    for name in kind.turbines
                }
                if kind.turbines
                else range(len(self.farm))
            )
            for kind in self.kinds
        }

    @property
    def has_faults(self) -> bool:
        return any(each.failures_per_year for each in self.kinds)

    @property
    def largest_team(self) -> int:
        return max((each.technicians or self.team for each in self.kinds), default=self.team)

    @cached_property
    def as_campaign(self) -> Campaign | None:
        """The same work as a `Campaign`; None unless each turbine has at most one plain job."""
        if not self.kinds:
            return self.campaign
        hours, due = dict.fromkeys(self.farm.names, 0.0), dict[str, str]()
        for kind, turbines in self.turbines.items():
            names = [self.farm.places.names[turbine] for turbine in turbines]
            is_plain = (kind.technicians or self.team) == self.team and all(
                getattr(kind, key) == field.default
                for key, field in WorkKind.model_fields.items()
                if key not in ("name", "hours", "technicians", "turbines", "due", "spares_cost")
            )
            if not is_plain or any(hours.get(name, 1) for name in names):
                return None
            hours |= dict.fromkeys(names, kind.hours)
            due |= dict.fromkeys(names, kind.due) if kind.due else {}
        return self.campaign.model_copy(update={"turbine_hours": hours, "due_dates": due})

    def routine(self, year: int) -> list[Job]:
        """The jobs of that year's season."""
        if not self.kinds:
            return [job for job in self.campaign.jobs(self.farm, year, self.team) if job.hours]
        opens = date_in(year, self.campaign.season[0])
        return [
            self.job(
                kind,
                turbine,
                first_from(opens, kind.not_before) if kind.not_before else opens,
                first_from(opens, kind.due) if kind.due else None,
            )
            for kind, turbines in self.turbines.items()
            if not kind.is_fault
            for turbine in turbines
        ]

    @cached_property
    def fault_rates(self) -> list[tuple[Job, float]]:
        """A job for each kind of fault and turbine, with how many of them a year need a visit."""
        return [
            (self.job(kind, turbine), kind.failures_per_year * (1 - kind.remote_share))
            for kind, turbines in self.turbines.items()
            if kind.failures_per_year and kind.remote_share < 1
            for turbine in turbines
        ]

    def job(
        self,
        kind: WorkKind,
        turbine: int,
        not_before: np.datetime64 | None = None,
        due: np.datetime64 | None = None,
    ) -> Job:
        diagnosis = whole_minutes(kind.diagnosis_hours) if kind.diagnosis_hours else 0
        power_left = (kind.power_left or 0.0) if kind.is_fault else None
        return Job(
            kind.name,
            turbine,
            kind.hours + diagnosis / 60,
            kind.technicians or self.team,
            not_before,
            due,
            kind.stops if turbine < len(self.farm) else "never",
            kind.spares_cost,
            self.power_left_at(turbine, power_left, kind.name),
            kind.within_days,
            kind.max_hub_wind or math.inf,
            kind.vessels or (),
            skills=kind.needs,
            diagnosis_minutes=diagnosis,
            lead_minutes=round(DAY * kind.lead_days),
            max_teams=kind.max_teams,
            setup_minutes=math.ceil(kind.setup_minutes),
            may_split=kind.split,
            needs_daylight=kind.daylight,
            late_cost_per_day=kind.late_cost_per_day,
        )
