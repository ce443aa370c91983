"""A job: work at one place, in a campaign, a task list and a farm's life alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from wakeplan.model.people import Skills

#: When work stops its turbine: while a team is on it, from the first visit to the last, or never.
Stops = Literal["working", "until-done", "never"]


class Requirements(NamedTuple):
    """What a job asks of a day's vessels, people, wind and light."""

    vessels: tuple[str, ...]
    technicians: int
    max_hub_wind: float
    skills: Skills
    needs_daylight: bool


@dataclass(frozen=True, eq=False, slots=True)
class Job:
    """Work at one place. A *fault* is a job that stops or derates its turbine until it is done.

    Its steps are a remote reset, or else any of a diagnosis, a wait for a part, and the repair.
    """

    name: str
    #: The job's index in `Farm.places`: the turbines come first, then other places of work.
    turbine: int
    #: The hours of work for one team, for the diagnosis and the repair together.
    hours: float
    technicians: int
    #: The earliest time for the work. A fault occurs at this minute.
    not_before: np.datetime64 | None = None
    due: np.datetime64 | None = None
    stops: Stops = "working"
    spares_cost: float = 0.0
    #: The share of its power that the turbine keeps until the repair. None if the job is no fault.
    power_left: float | None = None
    #: The most days allowed from the job's first visit to its last.
    within_days: int | None = None
    #: The limit on the wind at the hub throughout each visit, in m/s.
    max_hub_wind: float = math.inf
    #: The names of the vessels that can do the job; empty if all can.
    vessels: tuple[str, ...] = ()
    #: When a listed fault came, if that is not `not_before`.
    since: np.datetime64 | None = None
    #: Routine work keeps to the season; an order may be done at any time of year.
    keeps_season: bool = True
    #: The minute by which an order is due. Its `due` is then the last day to work on it.
    due_time: np.datetime64 | None = None
    #: An order on hold gets no team, but stops or derates its turbine like any other.
    is_on_hold: bool = False
    skills: Skills = ()
    #: The part of `hours` spent on a first visit to find what is wrong; 0 if none is needed.
    diagnosis_minutes: int = 0
    #: The wait for a spare part. It starts after the diagnosis, if any, or when the job is raised.
    lead_minutes: int = 0
    #: When a fault that gets no visit is cleared from shore.
    cleared_at: np.datetime64 | None = None
    #: How many teams may share the repair at once, and the minutes that each stay spends on set-up.
    max_teams: int = 1
    setup_minutes: int = 0
    #: Whether the work may be split over visits. If not, the diagnosis and repair take one each.
    may_split: bool = True
    needs_daylight: bool = False
    #: The name of the order that must be finished first.
    after: str | None = None
    late_cost_per_day: float | None = None
    #: The type of technician that the job needs, in a life that limits their number.
    staff: str | None = None

    @property
    def is_fault(self) -> bool:
        return self.power_left is not None

    @property
    def is_routine(self) -> bool:
        """Whether the job is part of the season's routine work, and not a fault or an order."""
        return self.keeps_season and not self.is_fault

    @property
    def raised_at(self) -> np.datetime64 | None:
        """When a fault came or an order was raised, if that is known."""
        return self.not_before if self.since is None else self.since

    def label(self, turbines: Sequence[str]) -> str:
        """The job as messages name it, given the farm's places: reset on T07."""
        return f"{self.name} on {turbines[self.turbine]}"

    @property
    def is_down(self) -> bool:
        """Whether the job's turbine stands still until the job is done."""
        return self.power_left == 0

    @property
    def requirements(self) -> Requirements:
        return Requirements(
            self.vessels, self.technicians, self.max_hub_wind, self.skills, self.needs_daylight
        )
