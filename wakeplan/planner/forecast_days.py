"""The hourly weather windows and losses that one fleet expects over a run of days."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from wakeplan.access.period import peak_periods
from wakeplan.access.risk import chance_of_transfer
from wakeplan.access.windows import may_sail
from wakeplan.arrays import Bools, Dates, Floats, Ints, any_along
from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.losses import LossModel
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.voyage import Voyage
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.sailing_windows import Window, cut, usable, windows_by_day
from wakeplan.planner.sea_doubt import PossibleSeas, SeaDoubt, narrowed
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.site.weather.representative import (
    LEAD_HOURS,
    representative_direction,
    representative_speed,
)

#: A day's representative wind at 10 m and at the hub, its direction, and the highest waves.
Outline = tuple[float, float, float, float]
#: A failed trip is paid for twice, so the cost-loss rule needs a chance above this.
EVEN_CHANCE = 0.5


class ForecastDays:
    """Access and losses in recorded or forecast weather. Shapes are (day, hour) unless stated.

    An ensemble's wind and waves are the upper median of the members that have data for the hour.
    """

    def __init__(
        self,
        logistics: Logistics,
        guide: LossGuide,
        dates: Dates,
        members: Sequence[LossModel],
        keeps_calendar: bool = True,
        by_turbine: bool = True,
    ) -> None:
        self.by_turbine = by_turbine
        self.logistics, self.guide, self.dates, self.members = logistics, guide, dates, members
        self.waves = self._median(lambda weather: weather.wave_height_m)
        self.wind = self._median(lambda weather: weather.wind_speed_10m)
        self.hub_wind = self._median(lambda weather: weather.wind_speed_hub)
        #: Visibility in m, or NaN where unknown. An ensemble's is the lower median of its members.
        self.visibility = np.full(self.waves.shape, np.nan)
        if any(each.weather.visibility_m is not None for each in members):
            self.visibility = -self._median(less_visibility)
        direction = self._median(lambda weather: weather.wind_direction_deg)
        self.has_data: Bools = np.isfinite(self.waves + self.wind + self.hub_wind + direction)
        #: (day,): whether the date is neither a day off nor a blackout date.
        self.is_working_day = logistics.fleet.campaign.is_open(dates) | (not keeps_calendar)
        #: (vessel-shift, day): whether that vessel may sail, if the weather allows.
        self.is_open: Bools = logistics.is_manned(dates) | (not keeps_calendar)
        self.is_open &= self.is_working_day | logistics.workload.has_call_outs
        #: The last of `dates`, counted from 1970. Vessels must be back before the next day's first
        #: shift opens, since that day is planned separately.
        self.last_day = day_number(dates[-1])
        #: The forecast's uncertainty; None if the weather is known or the rule takes it as certain.
        self.doubt: SeaDoubt | None = None
        self._outlines: dict[int, list[Outline]] = {}

    def corrected(self, at: int, hour: int, truth: "ForecastDays") -> "ForecastDays":
        """The forecast of day `at`, corrected by one observed hour of the true weather.

        The correction fades away from that hour with the forecast errors' correlation times, and
        the uncertainty grows back at the same rate.
        """
        day = ForecastDays(self.logistics, self.guide, self.dates[[at]], self.members)
        day.last_day, errors = self.last_day, self.logistics.strategy.errors
        ahead = np.array(self.logistics.hours) - hour
        column, weights = self.logistics.hours.index(hour), {}
        for name, fades_in in (
            ("waves", errors.wave_correlation_hours),
            ("wind", errors.wind_correlation_hours),
            ("hub_wind", errors.wind_correlation_hours),
        ):
            expected = getattr(day, name)
            error = np.nan_to_num(getattr(truth, name)[at, column] - expected[0, column])
            weights[name] = np.exp(-np.abs(ahead) / (fades_in or np.inf))
            setattr(day, name, np.maximum(expected + error * weights[name], 0))
        day.visibility[0, column] = truth.visibility[at, column]
        day.has_data[0, column] &= truth.has_data[at, column]
        if self.doubt:
            waves, wind, visibility = (each[:, [at]] for each in self.doubt.seas)
            visibility[:, 0, column] = truth.visibility[at, column]
            waves = narrowed(waves, self.waves[at], day.waves, weights["waves"])
            wind = narrowed(wind, self.wind[at], day.wind, weights["wind"])
            day.doubt = self.doubt.of_day(at, PossibleSeas(waves, wind, visibility))
            if self._may_sail[at]:  # an observation leaves the losses as they were
                day.loss = self.loss[[at]]
        return day

    def hours_in(self, weather: Weather) -> Ints:
        hours = self.logistics.hours
        return weather.hour_indices(self.dates, hours.start, hours.stop)

    @cached_property
    def on_duty(self) -> Bools:
        """Whether each technician on the roster is on duty on each forecast day.

        Shape: (person, day).
        """
        assert self.logistics.roster
        return self.logistics.roster.is_on_duty(self.dates)

    @cached_property
    def is_within_limits(self) -> Bools:
        """Whether the weather is known, and inside a vessel's limits. Shape: (berth, day, hour)."""
        weather = self.waves, self.wind, self.visibility
        return (
            np.array([may_sail(each, *weather) for each in self.logistics.vessels]) & self.has_data
        )

    @cached_property
    def is_within(self) -> Bools:
        """Whether the strategy lets a vessel be at sea. Shape: (berth, day, hour)."""
        return self.is_within_limits & self._can_step_across

    @cached_property
    def _can_step_across(self) -> Bools:
        """Whether the strategy's crew rule allows transfers in that hour.

        Shape: (berth, day, hour).
        """
        if self.logistics.strategy.crew == "cost-loss" and self.logistics.is_routed:
            return self.p_transfer > EVEN_CHANCE
        return np.ones_like(self.is_within_limits)

    @cached_property
    def is_possible(self) -> Bools:
        """Whether a trip may be planned in each hour, going by the forecast.

        That is so if the hour is workable or, where the forecast may be wrong, likely enough to be.
        Shape: (vessel-shift, day, hour).
        """
        vessel_shifts = self.logistics.vessel_shifts
        berths = [each.berth for each in vessel_shifts]
        if not self.doubt:
            return self.is_within[berths]
        opens = np.add.outer([each.opens for each in vessel_shifts], DAY * self.dates.astype(int))
        may_be = self.doubt.is_worth_trying(self.logistics) & self._can_step_across[berths]
        may_be &= self.has_data & (opens < self.doubt.standby_until)[..., None]
        return self.is_within[berths] | may_be

    @cached_property
    def chance_of_work(self) -> Floats:
        """The chance that the weather in each hour lets a team work; 1 if the forecast is exact.

        Shape: (vessel-shift, day, hour).
        """
        if not self.doubt:
            return np.ones(self.is_possible.shape)
        return self.doubt.chance_of_work(self.logistics)

    @cached_property
    def every_window(self) -> list[list[list[Window]]]:
        """Every weather window, however short, by vessel-shift and day and in time order."""
        return self._windows_in(self.is_within[[s.berth for s in self.logistics.vessel_shifts]])

    @cached_property
    def every_possible_window(self) -> list[list[list[Window]]]:
        """The weather windows by vessel-shift and day, widened by the hours worth trying."""
        return self._windows_in(self.is_possible) if self.doubt else self.every_window

    @cached_property
    def _may_sail(self) -> Bools:
        """Whether any vessel may have a weather window on each day. Shape: (day,)."""
        return np.array([any(day) for day in zip(*self.every_possible_window, strict=True)], bool)

    def _windows_in(self, is_allowed: Bools) -> list[list[list[Window]]]:
        """The weather windows by vessel-shift and day, from a (vessel-shift, day, hour) mask."""
        logistics, days = self.logistics, self.dates.astype(int).tolist()
        windows = [
            windows_by_day(logistics, each, own, days)
            for each, own in zip(
                logistics.vessel_shifts, is_allowed & self.is_open[..., None], strict=True
            )
        ]
        if logistics.is_routed and days[-1] == self.last_day:
            for own in windows:
                own[-1] = cut(own[-1], [(DAY + logistics.first_opening, 3 * DAY)])
        return windows

    @cached_property
    def windows(self) -> list[list[list[Window]]]:
        """The weather windows that leave time for work, by vessel-shift and day, longest first."""
        return [
            [own and usable(self.logistics, each, own) for own in by_day]
            for each, by_day in zip(self.logistics.vessel_shifts, self.every_window, strict=True)
        ]

    @cached_property
    def on_site(self) -> Floats:
        """The minutes of each hour that a team can spend on a turbine, in the best weather window.

        Shape: (vessel-shift, day, hour).
        """
        logistics = self.logistics
        best = np.array([[own[0] if own else (0, 0, 0) for own in each] for each in self.windows])
        start, end, aboard_by = np.moveaxis(best, 2, 0)[..., None] * 1.0
        if logistics.is_routed:
            berths = [each.berth for each in logistics.vessel_shifts]
            approach = logistics.mean_approach[berths, None, None]
            end = np.minimum(end, start + logistics.most_on_duty) - approach
            end = np.minimum(end, aboard_by - np.take(logistics.transfers, berths)[:, None, None])
            start = start + approach
        else:
            end = np.where(end > start, logistics.fixed_start + logistics.fixed_minutes, 0)
            start = 0 * start + logistics.fixed_start
        hours = 60 * np.array(logistics.hours)
        return np.maximum(np.minimum(end, hours + 60) - np.maximum(start, hours), 0)

    @cached_property
    def is_workable(self) -> Bools:
        """Whether the best weather window has time for a team's stay.

        Shape: (vessel-shift, day).
        """
        logistics = self.logistics
        least = np.array([[logistics.least_stays[each.berth]] for each in logistics.vessel_shifts])
        return self.on_site.sum(axis=2) >= np.maximum(least * logistics.is_routed, 1)

    @cached_property
    def p_transfer(self) -> Floats:
        """The chance that a crew can step across from that vessel. Shape: (berth, day, hour)."""
        recorded = self._median(lambda weather: weather.peak_period_s)
        period = peak_periods(recorded, self.waves, self.members[0].weather.kind)
        sea = self.waves[..., None], period[..., None], self.wind[..., None]
        chances = [chance_of_transfer(*sea, each.transfer) for each in self.logistics.vessels]
        return np.nan_to_num(chances)

    @cached_property
    def loss(self) -> Floats:
        """The loss of stopping that turbine alone, in MWh or money. Shape: (day, hour, turbine).

        The loss is 0 on days when no vessel can sail.
        """
        sails = self._may_sail
        total = np.zeros((*self.waves.shape, len(self.logistics.farm) if self.by_turbine else 1))
        count = np.zeros(self.waves.shape)
        for each in self.members:
            hours = self.hours_in(each.weather)[sails]
            in_money, together = self.logistics.fleet.in_money, self.logistics.most_teams
            loss = self.guide.by_hour(each, hours.ravel(), together, in_money, self.by_turbine)
            total[sails] += loss.reshape(*hours.shape, total.shape[2])
            count[sails] += at_hours(each.production.has_wind, hours) == 1
        return total / np.maximum(count, 1)[..., None]

    def outlines(self, shift: int) -> list[Outline]:
        """Each day's `Outline` of that shift: wind at 10 m and at the hub, direction and waves."""
        if shift not in self._outlines:
            opens, closes = (each / 60 for each in self.logistics.shifts[shift][1:])

            def by_member(quantity: str, lead_h: float = LEAD_HOURS) -> list[Floats]:
                """Each member's (day, hour) `quantity`, in the shift and `lead_h` hours before."""
                weathers = (each.weather for each in self.members)
                return [
                    at_hours(w.series[quantity], w.hour_indices(self.dates, opens - lead_h, closes))
                    for w in weathers
                ]

            wind, hub = (
                upper_median(np.array(list(map(representative_speed, by_member(quantity)))))
                for quantity in ("wind_speed_10m", "wind_speed_hub")
            )
            directions = map(representative_direction, by_member("wind_direction_deg"))
            direction = representative_direction(np.transpose(list(directions)))
            highest = upper_median(np.fmax.reduce(by_member("wave_height_m", lead_h=0), axis=2))
            outlines = np.transpose([wind, hub, direction, highest]).tolist()
            self._outlines[shift] = list(map(tuple, outlines))
        return self._outlines[shift]

    def chances(self, at: int, voyage: Voyage) -> tuple[float, float]:
        """The voyage's chance of a successful transfer, and a technician's of being seasick."""
        trip = self.logistics.fleet.trips[voyage.berth]
        first, last = min(s.drop_off for s in voyage.stays), max(s.pick_up for s in voyage.stays)
        times = (first - DAY * voyage.day) / 60, (last - DAY * voyage.day) / 60
        chances = [trip.chances(each.weather, self.dates[[at]], *times) for each in self.members]
        p_transfer, p_seasick = np.ma.masked_invalid(chances).mean(axis=0).filled(0)[:, 0]
        return float(p_transfer), float(p_seasick)

    def loss_beside(self, at: int, turbines: list[int], down: list[int], in_turn: int) -> Floats:
        """The wake model's loss of stopping each turbine while others are `down`.

        The first `in_turn` turbines are stopped one after another, so their losses add up to the
        loss of stopping them all. Each later turbine is costed in place of the last of those. In an
        ensemble, the wake interaction is solved for one member and added to the members' mean
        single-turbine losses. Shape: (turbine, hour).
        """
        stopped = np.zeros((1 + len(turbines), len(self.logistics.farm)), bool)
        stopped[:, down] = True
        before = np.minimum(np.arange(len(turbines)), max(in_turn - 1, 0))
        for case, turbine in enumerate(turbines):
            stopped[1 + case, [*turbines[: before[case]], turbine]] = True
        losses = max(self.members, key=lambda each: self._has_wind(each, at).sum())
        known = any_along(self.is_possible[:, at], 0) & self._has_wind(losses, at)
        hours, loss = self.hours_in(losses.weather)[at][known], self.loss[at][:, turbines].T
        power = losses.engine.power_mw(
            *losses.production.wind(np.tile(hours, len(stopped))),
            stopped.repeat(len(hours), axis=0),
        ).reshape(len(stopped), -1)
        terms = hours, self.logistics.most_teams, self.logistics.fleet.in_money
        solved = losses.worth_of_drop(power[:1].T, (power[before] - power[1:]).T, *terms)
        loss[:, known] += (solved - self.guide.by_hour(losses, *terms)[:, turbines]).T
        return loss

    def _has_wind(self, member: LossModel, at: int) -> Bools:
        """Whether a member of the forecast has wind data in each hour of day number `at`.

        Shape: (hour,).
        """
        return at_hours(member.production.has_wind, self.hours_in(member.weather)[at]) == 1

    def _median(self, quantity: Callable[[Weather], Floats]) -> Floats:
        weathers = (each.weather for each in self.members)
        return upper_median(np.array([at_hours(quantity(w), self.hours_in(w)) for w in weathers]))


def upper_median(by_member: Floats) -> Floats:
    """The median over the members that have data; of two in the middle, the higher."""
    if len(by_member) == 1:
        return by_member[0]
    middle = np.isfinite(by_member).sum(axis=0, keepdims=True) // 2
    return np.take_along_axis(np.sort(by_member, axis=0), middle, axis=0)[0]


def less_visibility(weather: Weather) -> Floats:
    """Visibility in m, negated so that higher is worse, as it is for wind and waves."""
    return np.full(len(weather), np.nan) if weather.visibility_m is None else -weather.visibility_m
