"""The `campaign` section of a study: how much work a year holds, and when it can be done."""

import math
from collections.abc import Iterable
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.model.job import Job
from wakeplan.settings import KeyFault, Settings, as_list
from wakeplan.site.calendar import (
    DateSpan,
    MonthDay,
    TimeOfDay,
    Weekday,
    date_in,
    first_from,
    hours_of,
    is_in_any,
    is_on,
)
from wakeplan.site.farm import Farm
from wakeplan.site.shifts import Shift

#: A year with no leap day, whose calendar is used wherever the year does not matter.
PLAIN_YEAR = 2001


class Campaign(Settings):
    hours_per_turbine: Annotated[float, Field(gt=0, le=8760)] = 80
    #: By turbine name: hours that replace `hours_per_turbine`, and due dates.
    turbine_hours: dict[str, Annotated[float, Field(ge=0, le=8760)]] = Field(default={})
    due_dates: dict[str, MonthDay] = Field(default={})
    shift_hours: Annotated[float, Field(ge=0.25, le=24)] = 10
    season: tuple[MonthDay, MonthDay] = ("04-01", "10-31")
    window: tuple[TimeOfDay, TimeOfDay] = ("08:00", "20:00")
    shift_start: TimeOfDay | None = None
    days_off: Annotated[tuple[Weekday, ...], BeforeValidator(as_list)] = ()
    blackout: Annotated[tuple[DateSpan, ...], BeforeValidator(as_list)] = ()

    _site_shifts: tuple[Shift, ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _fits_together(self) -> "Campaign":
        if self.shift_start_h < self.window_h[0] or self.shift_end_h > self.window_h[1] + 1e-9:
            raise ValueError(
                f"a shift of {self.shift_hours:g} hours does not fit the window from "
                f"{self.window[0]} to {self.window[1]}. Change shift_hours, shift_start or window"
            )
        for name, due in self.due_dates.items():
            if self.day_of(due) is None:
                raise KeyFault(
                    f"{due} is outside the season. Give a day within it", "due_dates", name
                )
        return self

    def with_shifts(self, site_shifts: tuple[Shift, ...]) -> "Campaign":
        """A copy of the campaign in which the site's shifts, if any, replace the working window."""
        campaign = self.model_copy()
        campaign._site_shifts = site_shifts
        return campaign

    @property
    def shifts(self) -> tuple[Shift, ...]:
        """The site's shifts; or the window, as one shift with no name."""
        return self._site_shifts or (Shift.between("", *self.window),)

    @property
    def window_h(self) -> tuple[float, float]:
        """The start of the day's first shift and the end of its last, in hours after midnight.

        A night's window ends past 24.
        """
        if shifts := self._site_shifts:
            return min(each.opens for each in shifts) / 60, max(each.closes for each in shifts) / 60
        start, end = map(hours_of, self.window)
        return start, end if end > start else end + 24

    @property
    def shift_start_h(self) -> float:
        """The start of the shift, in hours after midnight.

        Without `shift_start`, the shift is centred in the window, with its offset from the window's
        start rounded down to a whole hour.
        """
        start, end = self.window_h
        if self.shift_start is None:
            return start + math.floor((end - start - self.shift_hours) / 2 + 1e-9)
        return start + (hours_of(self.shift_start) - start) % 24

    @property
    def shift_end_h(self) -> float:
        return self.shift_start_h + self.shift_hours

    def hours_at_sea(self, transit_hours: float) -> tuple[float, float]:
        """The window's start and end in hours, widened if need be to cover the shift's transits."""
        opens, closes = self.window_h
        leaves, returns = self.shift_start_h - transit_hours, self.shift_end_h + transit_hours
        return (
            leaves if leaves < opens - 1e-9 else opens,
            returns if returns > closes + 1e-9 else closes,
        )

    @property
    def spans_new_year(self) -> bool:
        return self.season[1] < self.season[0]

    def season_days(self, year: int) -> Dates:
        """The dates of the season that starts in `year`."""
        start = date_in(year, self.season[0])
        return np.arange(start, first_from(start, self.season[1]) + 1)

    def year_days(self, year: int) -> Dates:
        """The calendar year's dates, or a year's from the start of a season that spans two."""
        first = self.season[0] if self.spans_new_year else "01-01"
        return np.arange(date_in(year, first), date_in(year + 1, first))

    def day_of(self, month_day: str, year: int = PLAIN_YEAR) -> int | None:
        """The index of `month_day` in that year's season, from 0; None if it is outside it."""
        days = self.season_days(year)
        day = int((first_from(days[0], month_day) - days[0]).astype(int))
        return day if day < len(days) else None

    def is_open(self, dates: Dates) -> Bools:
        return ~(is_on(dates, self.days_off) | is_in_any(dates, self.blackout))

    def shifts_in(self, hours: Iterable[float]) -> int:
        """The total turbine-shifts of jobs with these `hours`. Each job takes at least one."""
        return int(shifts_for(np.fromiter(hours, float), self.shift_hours).clip(1).sum())

    def jobs(self, farm: Farm, year: int, technicians: int) -> list[Job]:
        """That year's jobs: one for each turbine, in the farm's order."""
        start = date_in(year, self.season[0])
        hours = {
            farm.index_of(name, "campaign.turbine_hours"): each
            for name, each in self.turbine_hours.items()
        }
        due = {
            farm.index_of(name, "campaign.due_dates"): first_from(start, each)
            for name, each in self.due_dates.items()
        }
        return [
            Job(
                "service",
                at,
                hours.get(at, self.hours_per_turbine),
                technicians,
                start,
                due.get(at),
            )
            for at in range(len(farm))
        ]


def shifts_for(hours: Floats, shift_hours: float) -> Ints:
    """The turbine-shifts needed for `hours` of work, rounded up."""
    return np.ceil(hours / shift_hours - 1e-6).astype(int)
