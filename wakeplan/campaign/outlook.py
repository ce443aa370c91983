"""A season's access and losses, as a strategy expects them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wakeplan.access.season import Season, consensus_of, lower_median
from wakeplan.access.windows import limit_passed
from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.campaign.crewing import Crewing
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.losses import LossModel
from wakeplan.site.weather.record import at_hours


class MemberSeason(NamedTuple):
    """A season's access and losses in one weather: the record, or one member of a forecast."""

    season: Season
    losses: LossModel


class Outlook:
    """A season's access and losses, in MWh or money.

    With an ensemble, a day's loss is the mean over the members in which a vessel can sail.
    """

    def __init__(
        self,
        fleet: Fleet,
        season: Season,
        members: Sequence[MemberSeason],
        guide: LossGuide | None = None,
    ) -> None:
        """With a `guide`, single-turbine losses are looked up in it instead of solved exactly."""
        self.fleet, self.season, self.members, self.guide = fleet, season, members, guide
        #: (day,): the most turbines that the vessels able to sail can serve.
        sets = fleet.strategy.set_size * season.can_sail.sum(axis=0) * season.is_open
        self.capacity: Ints = np.minimum(sets, fleet.capacity)
        self._member_count = np.maximum(sum(each.season.is_reachable * 1 for each in members), 1)

    @cached_property
    def loss_alone(self) -> Floats:
        """Each turbine's loss if stopped alone for a shift; 0 if none can sail.

        Shape: (day, turbine).
        """
        campaign = self.fleet.campaign
        total = np.zeros((len(self.season.dates), self.fleet.turbines))
        for season, losses in self.members:
            dates = season.dates[season.is_reachable]
            if self.guide:
                total[season.is_reachable] += self._estimated_loss_alone(self.guide, losses, dates)
                continue
            loss = losses.of_each_alone(dates, campaign.shift_start_h, campaign.shift_end_h)
            total[season.is_reachable] += loss.measured(self.fleet.in_money)
        return total / self._member_count[:, None]

    @cached_property
    def typical_loss(self) -> Floats:
        """The mean loss of a turbine-shift, in MWh or money. Shape: (day,).

        If sets are chosen by loss, the mean is over the cheaper half of the turbines, or over a
        full day's turbines if those are more.
        """
        turbines = self.fleet.turbines
        among = max(turbines // 2, self.fleet.capacity) if self.fleet.sets_vary else turbines
        return np.sort(self.loss_alone, axis=1)[:, :among].mean(axis=1)

    @cached_property
    def wave_height(self) -> Floats:
        """The highest wave height in the weather window, in m; the members' median.

        Shape: (day,).
        """
        highest = []
        for season, _ in self.members:
            hours = season.weather.hour_indices(season.dates, *self.fleet.campaign.window_h)
            highest.append(at_hours(season.weather.wave_height_m, hours).max(axis=1))
        return lower_median(highest)

    def loss_of(self, days: Ints, hours: Floats) -> Floats:
        """The expected loss, in MWh or money, of stopping turbines in each of several shifts.

        `days` has each shift's day, and `hours` the (shift, turbine) hours of work. Shape:
        (shift,).
        """
        total, start_h = np.zeros(len(days)), self.fleet.campaign.shift_start_h
        for season, losses in self.members:
            rows = season.is_reachable[days]
            midnights = losses.weather.hours_until(season.dates[days[rows]])
            loss = losses.of_shifts(midnights + start_h, hours[rows])
            total[rows] += loss.measured(self.fleet.in_money)
        return total / self._member_count[days]

    @cached_property
    def crewings(self) -> list[Crewing]:
        """Each vessel's crew sizes and chances of success, in the order of the fleet."""
        return self._new_crewings()

    @cached_property
    def reach(self) -> Floats:
        """The share of a full set of turbines that each vessel is expected to serve on each day.

        On each day the vessels are sorted from the best to the worst. Shape: (berth, day).
        """
        shares = [each.p_success[:, -1] for each in self._new_crewings()]
        return np.sort(np.where(self.season.can_sail, shares, 0.0), axis=0)[::-1]

    def share_reachable(self, day: int) -> float:
        """The share of the members with data for that day in which some vessel could sail."""
        inside, known = self._members_inside(day)
        return inside / max(known, 1)

    def _members_inside(self, day: int) -> tuple[int, int]:
        """How many members stay inside the limits on that day, and how many have data for it."""
        seasons = [each.season for each in self.members]
        return (
            sum(bool(each.is_reachable[day]) for each in seasons),
            sum(bool(each.has_data[day]) for each in seasons),
        )

    def obstacle(self, day: int) -> str:
        """A sentence that says why no vessel can sail on that day of the season."""
        is_available = self.fleet.is_available(self.season.dates[[day]])[:, 0]
        if not is_available.any():
            return "No vessel is available."
        if not self.season.is_open[day]:
            return "It is a day off or a blackout date."
        if not self.season.has_data[day]:
            return "The forecast does not cover all of this day's hours."
        if len(self.members) > 1:
            inside, known = self._members_inside(day)
            which = " that have data" if known < len(self.members) else ""
            return (
                f"Only {inside} of the forecast's {known} members{which} stay inside the vessel's "
                "limits."
            )
        trips = dict(zip(self.fleet.strategy.vessel, self.fleet.trips, strict=True))
        weather, causes = self.season.weather, []
        for name, trip in trips.items():
            at_sea = self.fleet.campaign.hours_at_sea(trip.transit_hours)
            hours = weather.hour_indices(self.season.dates[[day]], *at_sea)
            waves = at_hours(weather.wave_height_m, hours).max()
            wind = at_hours(weather.wind_speed_10m, hours).max()
            whose = f"the limit of {name}" if len(trips) > 1 else "the vessel's limit"
            if not is_available[self.fleet.strategy.vessel.index(name)]:
                causes.append(f"{name} is unavailable.")
            else:
                passed = limit_passed(trip.vessel, waves, wind, whose)
                causes.append(passed or f"The forecast does not cover the transit of {name}.")
        return " ".join(causes)

    def _estimated_loss_alone(self, guide: LossGuide, losses: LossModel, dates: Dates) -> Floats:
        """Each turbine's loss if stopped for a shift, looked up in `guide` and not solved.

        Shape: (date, turbine).
        """
        start_h, end_h = self.fleet.campaign.shift_start_h, self.fleet.campaign.shift_end_h
        hours = losses.weather.hour_indices(dates, start_h, end_h)
        clock = np.arange(start_h // 1, end_h)
        by_hour = guide.by_hour(losses, hours.ravel(), 1, self.fleet.in_money)
        shares = np.minimum(clock + 1, end_h) - np.maximum(clock, start_h)
        return shares @ by_hour.reshape(*hours.shape, self.fleet.turbines)

    def _new_crewings(self) -> list[Crewing]:
        """Build `crewings` without caching, since they are too large to keep for past seasons."""
        seasons = [each.season for each in self.members]
        return [Crewing(self.fleet, trip, seasons) for trip in self.fleet.trips]


def outlook_of(fleet: Fleet, dates: Dates, members: Sequence[LossModel]) -> Outlook:
    """The outlook for `dates` that a forecast gives, whether a single run or an ensemble."""
    seasons = [fleet.days(dates, each.weather) for each in members]
    season = consensus_of(seasons) if len(seasons) > 1 else seasons[0]
    return Outlook(fleet, season, list(map(MemberSeason, seasons, members)))
