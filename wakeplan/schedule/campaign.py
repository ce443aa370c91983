"""The `campaign` section of a study: how much work a year holds, and when it can be done."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field, model_validator

from wakeplan.arrays import Dates
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.dates import MonthDay, TimeOfDay, date_in, first_from, hours_of
from wakeplan.settings import Settings
from wakeplan.site.farm import Farm


class Campaign(Settings):
    hours_per_turbine: Annotated[float, Field(gt=0, le=8760)] = 80
    shift_hours: Annotated[float, Field(ge=0.25, le=24)] = 10
    season: tuple[MonthDay, MonthDay] = ("04-01", "10-31")
    window: tuple[TimeOfDay, TimeOfDay] = ("08:00", "20:00")
    shift_start: TimeOfDay | None = None

    @model_validator(mode="after")
    def _shift_fits_window(self) -> "Campaign":
        if self.shift_start_h < self.window_h[0] or self.shift_end_h > self.window_h[1] + 1e-9:
            raise ValueError(
                f"a shift of {self.shift_hours:g} hours does not fit the window from "
                f"{self.window[0]} to {self.window[1]}. Change shift_hours, shift_start or window"
            )
        return self

    @property
    def window_h(self) -> tuple[float, float]:
        """In hours after the day's midnight. A night window ends past 24."""
        start, end = map(hours_of, self.window)
        return start, end if end > start else end + 24

    @property
    def shift_start_h(self) -> float:
        """Unless it is given, the whole hours that the window has to spare fall either side."""
        start, end = self.window_h
        if self.shift_start is None:
            return start + math.floor((end - start - self.shift_hours) / 2 + 1e-9)
        return start + (hours_of(self.shift_start) - start) % 24

    @property
    def shift_end_h(self) -> float:
        return self.shift_start_h + self.shift_hours

    @property
    def spans_new_year(self) -> bool:
        return self.season[1] < self.season[0]

    def backlog(self, farm: Farm, runs: int = 1) -> Backlog:
        """At the season's start."""
        return Backlog.at_start(
            np.full(len(farm), float(self.hours_per_turbine)), self.shift_hours, runs
        )

    def season_days(self, year: int) -> Dates:
        """A season belongs to the year that it starts in."""
        start = date_in(year, self.season[0])
        return np.arange(start, first_from(start, self.season[1]) + 1)
