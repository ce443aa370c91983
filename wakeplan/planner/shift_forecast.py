"""The forecast that a planner is shown: one shift of one day, and nothing of any later one."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress

import numpy as np

from wakeplan.access.windows import limit_passed
from wakeplan.arrays import Bools, Floats, any_along
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.people import Technician
from wakeplan.model.voyage import Voyage
from wakeplan.planner.forecast_days import ForecastDays, Outline
from wakeplan.planner.sailing_windows import Window, usable
from wakeplan.site.calendar import clock_of


class ShiftForecast:
    """One shift's forecast weather and losses, and its vessels' windows for sailing.

    Arrays cover the shift's own `hours`. Windows are in minutes after `midnight`.
    """

    def __init__(self, days: ForecastDays, at: int, day: int, shift: int) -> None:
        self._days, self._at, logistics = days, at, days.logistics
        #: The date on which the shift begins, in days from 1970; its index among the site's shifts;
        #: and the minute from 1970 at which that date begins.
        self.day, self.shift, self.midnight = day, shift, DAY * day
        self.vessel_shifts = own = logistics.by_shift[shift]
        #: The minutes from 1970 between which any of its vessels may be out.
        self.opens = self.midnight + min(each.opens for each in own)
        self.closes = self.midnight + max(each.closes for each in own)
        self.hours = logistics.hours_of(own)
        first_row, first_hour = logistics.vessel_shifts.index(own[0]), logistics.hours.start
        self._rows = {each.berth: row for row, each in enumerate(own, first_row)}
        self._columns = slice(self.hours.start - first_hour, self.hours.stop - first_hour)
        #: By berth, the weather windows that leave time for work. A vessel that is expected to have
        #: none gets its possible windows instead, so that it can be put on standby.
        self.windows = {berth: days.windows[row][at] for berth, row in self._rows.items()}
        for each in own if days.doubt else ():
            if not self.windows[each.berth]:
                self.windows[each.berth] = usable(
                    logistics, each, self.possible_windows(each.berth)
                )

    @classmethod
    def every(cls, days: ForecastDays) -> Iterator["ShiftForecast"]:
        """The forecast of each shift on each of the days, in the order in which the shifts open."""
        first = day_number(days.dates[0])
        for at in range(len(days.dates)):
            for shift in days.logistics.by_shift:
                yield cls(days, at, first + at, shift)

    def corrected(self, now: int, truth: ForecastDays) -> "ShiftForecast":
        """This forecast, corrected by the weather that is observed in the hour of minute `now`."""
        day = self._days.corrected(self._at, (now - self.midnight) // 60, truth)
        return ShiftForecast(day, 0, self.day, self.shift)

    def vessels_within_limits(self, now: int) -> list[bool]:
        """Whether each of the shift's vessels is inside its weather limits at the minute `now`."""
        column = (now - self.midnight) // 60 - self._days.logistics.hours.start
        return self._days.is_within_limits[list(self._rows), self._at, column].tolist()

    def is_surprised_by(self, truth: "ShiftForecast", now: int) -> bool:
        """Whether the true weather at `now` opens or closes a window, unlike this forecast."""
        observed = truth.vessels_within_limits(now)
        if observed != self.vessels_within_limits(now):
            return True
        column = (now - self.midnight) // 60 - self._days.logistics.hours.start
        possible = self._days.is_possible[list(self._rows.values()), self._at, column]
        return bool((possible > observed).any())

    def every_window(self, berth: int) -> list[Window]:
        """The vessel's weather windows in time order, including those too short for a trip."""
        return self._days.every_window[self._rows[berth]][self._at]

    def possible_windows(self, berth: int) -> list[Window]:
        """The vessel's windows in time order, widened by the hours that are worth trying."""
        return self._days.every_possible_window[self._rows[berth]][self._at]

    @property
    def is_in_doubt(self) -> bool:
        return self._days.doubt is not None

    @property
    def skipper_turns_back(self) -> bool:
        """Whether any trip may try the hours that are in doubt, and not only one on standby."""
        return self._days.doubt is not None and self._days.doubt.skipper_turns_back

    def chance_of_work(self, berth: int) -> Floats:
        """The chance, in each hour of the shift, that the weather lets a vessel's teams work.

        Shape: (hour,).
        """
        return self._days.chance_of_work[self._rows[berth], self._at, self._columns]

    @cached_property
    def minutes_in_doubt(self) -> dict[int, Floats]:
        """The running total of minutes that the sea is expected to cost, by berth and hour."""
        return {at: np.append(0, 60 * (1 - self.chance_of_work(at)).cumsum()) for at in self._rows}

    def chance_of_stay(self, berth: int, drop_off: int, pick_up: int) -> float:
        """The mean chance that the sea lets a team work between two minutes from 1970."""
        if not self.is_in_doubt:
            return 1.0
        lost = self.minutes_in_doubt[berth]
        hours = [(each - self.midnight) / 60 - self.hours.start for each in (drop_off, pick_up)]
        before, after = np.interp(hours, np.arange(len(lost)), lost).tolist()
        return 1 - (after - before) / max(pick_up - drop_off, 1)

    def shares_paid(
        self, berth: int, start: int, end: int, is_standby: bool
    ) -> tuple[float, float]:
        """The expected shares of a trip's day rate and wages, and of its fuel, that are paid.

        The trip is to begin and end between two minutes from 1970. Its chance of sailing is taken
        to be that of its best hour.
        """
        may_be_called_off = is_standby or not self._days.logistics.strategy.errors.costs_trip
        if not (self.is_in_doubt and may_be_called_off):
            return 1.0, 1.0
        origin = self.midnight + 60 * self.hours.start
        hours = slice(max(start - origin, 0) // 60, -(-(end - origin) // 60))
        chance = float(self.chance_of_work(berth)[hours].max(initial=0))
        return 1.0 if is_standby else chance, chance

    @property
    def is_working_day(self) -> bool:
        return bool(self._days.is_working_day[self._at])

    @property
    def on_duty(self) -> list[Technician]:
        """The technicians on the roster who are on duty on this date, and may work this shift."""
        logistics = self._days.logistics
        assert logistics.roster
        works = logistics.roster.works(logistics.shifts[self.shift].name)
        return list(compress(logistics.roster.people, works & self._days.on_duty[:, self._at]))

    @property
    def hub_wind(self) -> Floats:
        return self._days.hub_wind[self._at, self._columns]

    @property
    def outline(self) -> Outline:
        return self._days.outlines(self.shift)[self._at]

    @property
    def wind_speed_10m(self) -> float:
        """The shift's representative wind speed at 10 m, in m/s."""
        return self.outline[0]

    @property
    def loss(self) -> Floats:
        """The loss of stopping that turbine alone, in MWh or money. Shape: (hour, place)."""
        loss = self._days.loss[self._at, self._columns]
        others = len(self._days.logistics.places) - loss.shape[1]
        return np.pad(loss, ((0, 0), (0, others))) if others else loss

    @property
    def hours_on_site(self) -> Bools:
        return any_along(
            self._days.on_site[list(self._rows.values()), self._at, self._columns] > 0, 0
        )

    def loss_by_minute_on_site(self) -> Floats:
        """The loss for each minute that a turbine is stopped, in the hours when a team can land.

        If no team can land, all the shift's hours are given. Shape: (hour, place).
        """
        return self.loss[self.hours_on_site if self.hours_on_site.any() else slice(None)] / 60

    def loss_beside(self, turbines: list[int], down: list[int], in_turn: int) -> Floats:
        return self._days.loss_beside(self._at, turbines, down, in_turn)[:, self._columns]

    def chances(self, voyage: Voyage) -> tuple[float, float]:
        return self._days.chances(self._at, voyage)

    def obstacle(self) -> str:
        """Sentences that say why each vessel with no usable weather window can't sail."""
        days, logistics = self._days, self._days.logistics
        if not (self.is_working_day or logistics.workload.has_call_outs):
            return "It is a day off or a blackout date."
        causes = (
            self._obstacle_of(berth, opens, closes)
            for berth, _, opens, closes in self.vessel_shifts
            if not days.is_workable[self._rows[berth], self._at]
        )
        return " ".join(dict.fromkeys(causes))

    def _obstacle_of(self, berth: int, opens: int, closes: int) -> str:
        days, at, logistics = self._days, self._at, self._days.logistics
        name, vessel = logistics.strategy.vessel[berth], logistics.vessels[berth]
        hours = slice(opens // 60 - logistics.hours.start, -(-closes // 60) - logistics.hours.start)
        waves, wind = (np.fmax.reduce(each[at, hours]) for each in (days.waves, days.wind))
        if not logistics.fleet.is_available(days.dates[[at]])[berth, 0]:
            return (
                f"{name} is unavailable" + " or on a port call" * bool(vessel.port_call_days) + "."
            )
        if not days.is_open[self._rows[berth], at]:
            return "No one on the roster is on duty."
        if passed := limit_passed(vessel, waves, wind, f"the limit of {name}"):
            return passed
        if (visibility := np.fmin.reduce(days.visibility[at, hours])) < vessel.min_visibility_m:
            limit = f"{vessel.min_visibility_m:,.0f} m"
            return f"Visibility falls to {visibility:,.0f} m, and {name} needs at least {limit}."
        if not days.has_data[at, hours].all():
            return "The forecast covers too few of this day's hours to plan a trip."
        if not days.is_within[berth, at, hours].all():
            return f"The chance that technicians can step from {name} onto a turbine is too low."
        if vessel.unavailable and [w[:2] for w in self.every_window(berth)] != [(opens, closes)]:
            return f"{name} is unavailable for too much of the shift."
        return (
            f"{name} has too little time to sail out, land a team and return "
            f"between {clock_of(opens / 60)} and {clock_of(closes / 60)}."
        )
