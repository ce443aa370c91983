"""A job: the one kind of work, in a campaign, a task list and a farm's life alike."""

from dataclasses import dataclass
from typing import Literal

import numpy as np


@dataclass(frozen=True, eq=False, slots=True)
class Job:
    """Work on one turbine, for one team."""

    name: str
    #: Its place in the farm.
    turbine: int
    hours: float
    technicians: int
    not_before: np.datetime64 | None = None
    due: np.datetime64 | None = None
    #: When the turbine stands still for it: while a team is on it, from `not_before` until it is
    #: mended, or never.
    stops: Literal["working", "until-mended", "never"] = "working"
    spares_cost: float = 0.0
