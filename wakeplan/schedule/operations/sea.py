"""What becomes of a day's routes in the true weather."""

import numpy as np

from wakeplan.access.risk import chance_enough_fit
from wakeplan.access.route import Route, Stay, busiest_teams
from wakeplan.access.windows import is_within
from wakeplan.schedule.day_loop import Decision
from wakeplan.schedule.operations.days import Days
from wakeplan.work.orders import OrderBook, day_number


class Sea:
    """One year's true weather, and one replication's luck in it."""

    def __init__(self, truth: Days, seed: int, replication: int) -> None:
        self.truth, self.logistics = truth, truth.logistics
        self.first_day, year = day_number(truth.dates[0]), truth.dates[0].item().year
        # Drawn by vessel and day alone, so that every strategy meets the same luck.
        self._luck = [
            np.random.default_rng([seed, year, berth, replication]).random((len(truth.dates), 2))
            for berth in self.logistics.berths
        ]

    def carry_out(self, day: int, decision: Decision[Route], book: OrderBook) -> tuple[Route, ...]:
        routes, at = decision.vessel_days, day - self.first_day
        if self.logistics.strategy.forecast_error:
            routes = tuple(
                self._under_wind(at, each) for each in routes if self._can_sail(at, each)
            )
        if self.logistics.strategy.has_crew_risk:
            routes = tuple(self._with_the_fit(at, each) if each.stays else each for each in routes)
        return routes

    def _hours(self, start: int, end: int) -> slice:
        first = self.logistics.hours.start
        return slice(start // 60 - first, -(-end // 60) - first)

    def _can_sail(self, at: int, route: Route) -> bool:
        """If not, it is called off at the quay."""
        logistics, truth = self.logistics, self.truth
        away = (
            (route.departs, route.returns) if logistics.is_routed else logistics.at_sea[route.berth]
        )
        hours, vessel = self._hours(*away), logistics.vessels[route.berth]
        within = is_within(vessel, truth.waves[at, hours], truth.wind[at, hours])
        return bool((within & truth.has_data[at, hours]).all())

    def _under_wind(self, at: int, route: Route) -> Route:
        """A team whose job the wind at the hub forbids stays aboard."""

        def is_allowed(stay: Stay) -> bool:
            wind = self.truth.hub_wind[at, self._hours(stay.drop_off, stay.pick_up)].max()
            return all(wind < order.job.max_hub_wind for order, _ in stay.work)

        return route._replace(stays=tuple(filter(is_allowed, route.stays)))

    def _with_the_fit(self, at: int, route: Route) -> Route:
        """If they can step across, those who arrive fit take the most pressing stays."""
        p_transfer, p_seasick = self.truth.chances(at, route)
        transfer, health = self._luck[route.berth][at]
        enough = chance_enough_fit(route.technicians, np.array(p_seasick))[-1, 1:]
        fit = int((health < enough).sum()) if transfer < p_transfer else 0
        stays: tuple[Stay, ...] = ()
        for stay in route.stays:
            if sum(busiest_teams((*stays, stay))) <= fit:
                stays += (stay,)
        return route._replace(stays=stays)
