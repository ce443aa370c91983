"""What becomes of a planned voyage in the true weather."""

import numpy as np

from wakeplan.access.risk import chance_enough_fit
from wakeplan.access.windows import allows_work
from wakeplan.arrays import Dates
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.voyage import Stay, Voyage, busiest_teams
from wakeplan.planner.forecast_days import ForecastDays
from wakeplan.planner.sailing_windows import windows_by_day
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.simulation.turn_back import shortened


class Sea:
    """One year's true weather, and one replication's random draws for transfers and seasickness."""

    def __init__(self, truth: ForecastDays, year_days: Dates, seed: int, replication: int) -> None:
        """Draw the crews' luck for the days of `truth`, which are some or all of `year_days`."""
        self.truth, self.logistics = truth, truth.logistics
        self.first_day, year = day_number(truth.dates[0]), year_days[0].item().year
        self._vessel_shifts = {each[:2]: each for each in self.logistics.vessel_shifts}
        # Drawn by vessel, shift and day alone, so that every strategy meets the same luck.
        days_before = self.first_day - day_number(year_days[0])
        self._luck = {
            (berth, shift): draws.random((days_before + len(truth.dates), 2))[days_before:]
            for berth, shift in self._vessel_shifts
            for draws in [
                np.random.default_rng([seed, year, berth, replication, *[shift] * (shift > 0)])
            ]
        }

    def truth_of(self, expected: ShiftForecast) -> ShiftForecast:
        """The `expected` shift, with the true weather in place of its forecast."""
        return ShiftForecast(
            self.truth, expected.day - self.first_day, expected.day, expected.shift
        )

    def carry_out(self, voyage: Voyage, now: int) -> Voyage | None:
        """How a voyage planned at minute `now` really goes; None if it is called off at no cost."""
        strategy, at, sailed = self.logistics.strategy, voyage.day - self.first_day, voyage
        if not voyage.stays:  # it has been called back
            return voyage
        if strategy.has_forecast:
            # A live planner that weighs the doubt sees the sea at departure, and plans again.
            looks_first = voyage.is_standby or (strategy.go, strategy.replan) == ("learned", "live")
            if looks_first and not self._may_leave(at, voyage):
                return _stood_down(voyage)
            sailed = self._under_wind(at, self._within_limits(at, voyage, now))
            costs_trip = strategy.errors.costs_trip and voyage.ends_at is None
            if not (sailed.stays or costs_trip):
                return _stood_down(voyage)
        if strategy.has_crew_risk:
            p_transfer, p_seasick = self.truth.chances(at, voyage)
            sailed = self._without_seasick_teams(at, sailed) if sailed.stays else sailed
            sailed = sailed._replace(p_transfer=p_transfer, p_seasick=p_seasick)
        return sailed._replace(stays_lost=len(voyage.stays) - len(sailed.stays))

    def _may_leave(self, at: int, voyage: Voyage) -> bool:
        """Whether the sea is inside the vessel's limits in the hour of its departure."""
        column = (voyage.departs - DAY * voyage.day) // 60 - self.logistics.hours.start
        return bool(self.truth.is_within_limits[voyage.berth, at, max(column, 0)])

    def _within_limits(self, at: int, voyage: Voyage, now: int) -> Voyage:
        """Fit the voyage into the true weather window, or return it with no stays if it can't fit.

        Only on a routed day can the skipper leave late or turn back early to make it fit.
        """
        logistics, berth, midnight = self.logistics, voyage.berth, DAY * voyage.day
        vessel_shift, is_within = (
            self._vessel_shifts[berth, voyage.shift],
            self.truth.is_within_limits,
        )
        (windows,) = windows_by_day(logistics, vessel_shift, is_within[berth, [at]], [voyage.day])
        starts, ends, _ = midnight + np.reshape(windows, (-1, 3)).T
        departs, returns = voyage.departs, voyage.returns
        if not logistics.is_routed:
            departs, returns = midnight + vessel_shift.opens, midnight + vessel_shift.closes
        shared = np.minimum(ends, returns) - np.maximum(starts, departs)
        if voyage.is_standby:  # it leaves on time or not at all
            shared = shared * (starts <= departs)
        if shared.max(initial=0) == returns - departs:
            return voyage
        if not logistics.is_routed or shared.max(initial=0) <= 0:
            return voyage._replace(stays=())
        start, end = int(starts[shared.argmax()]), int(ends[shared.argmax()])
        end = min(
            end,
            midnight + DAY + logistics.first_opening if voyage.day == self.truth.last_day else end,
        )
        if logistics.roster or logistics.crew.max_hours:  # their duty may end before the window
            last_pick_up = max(each.pick_up for each in voyage.stays)
            end = min(end, returns + voyage.latest_pick_up - last_pick_up)
        return shortened(voyage, (max(start, min(now, departs)), end), logistics)

    def _under_wind(self, at: int, voyage: Voyage) -> Voyage:
        """The voyage without the stays whose jobs the true wind at the hub forbids."""

        def is_allowed(stay: Stay) -> bool:
            first_hour = 24 * voyage.day + self.logistics.hours.start
            hours = slice(stay.drop_off // 60 - first_hour, -(-stay.pick_up // 60) - first_hour)
            hub_wind = self.truth.hub_wind[at, hours]
            return all(allows_work(order.job, hub_wind).all() for order, _ in stay.work)

        return voyage._replace(stays=tuple(filter(is_allowed, voyage.stays)))

    def _without_seasick_teams(self, at: int, voyage: Voyage) -> Voyage:
        """The voyage with the most pressing stays that the technicians who arrive fit can staff.

        If the transfer to the turbines fails, no stay is kept.
        """
        p_transfer, p_seasick = self.truth.chances(at, voyage)
        transfer, health = self._luck[voyage.berth, voyage.shift][at]
        enough = chance_enough_fit(voyage.technicians, np.array(p_seasick))[-1, 1:]
        fit = int((health < enough).sum()) if transfer < p_transfer else 0
        stays: tuple[Stay, ...] = ()
        for stay in voyage.stays:
            if sum(busiest_teams((*stays, stay))) <= fit:
                stays += (stay,)
        return voyage._replace(stays=stays)


def _stood_down(voyage: Voyage) -> Voyage | None:
    """A trip that does not sail, kept only if it is a standby that must pay its day rate and wages.

    Any other trip is called off at no cost, and a vessel that waits at the farm is paid anyway.
    """
    if not voyage.is_standby or voyage.starts_at is not None:
        return None
    return voyage._replace(stays=(), stays_lost=len(voyage.stays), km=0.0, ends_at=None)
