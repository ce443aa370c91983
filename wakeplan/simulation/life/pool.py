"""The boats of one type in a life: those that the farm keeps, and those that it charters."""

import math
from collections import defaultdict
from itertools import product

from wakeplan.ledger.rates import YEAR_H, charter_cost, salaries
from wakeplan.model.job import Job
from wakeplan.planner.greedy import BoatType
from wakeplan.simulation.life.boat import Boat
from wakeplan.simulation.life.settings import Holding
from wakeplan.simulation.life.world import LifeWorld, Process

MOST_CHARTERS = 200


class Pool:
    def __init__(self, world: LifeWorld, name: str) -> None:
        self.world, self.name = world, name
        self.vessel, self.holding = world.vessels[name], world.settings.fleet.get(name, Holding())
        climate, season = world.climate, self.holding.season
        windows = climate.for_work(self.vessel, world.settings.shift, season)
        self.kind = BoatType(name, self.vessel, climate.site.distance_km, windows)
        self.in_service = climate.on_days(season, self.vessel.unavailable)
        #: The spans of hours in which the farm's own vessels are held and crewed.
        self.seasons = climate.on_days(season).spans
        self.jobs, world.idle[name] = world.jobs[(name,)], []
        self.own = [
            Boat(world, self.kind, f"{name} {at + 1}")
            for at in range(self.holding.owned + self.holding.held)
        ]
        self.chartered: list[Boat] = []
        self.charters_made = 0
        #: The number of charter periods ordered in each year of the life.
        self._periods: dict[int, float] = defaultdict(float)
        #: Every count of open jobs on which a charter decision was made.
        self.workloads: set[int] = set()
        for boat in self.own:
            world.clock.process(self._keep(boat))
        for boat, (start_h, end_h) in product(self.own[self.holding.owned :], self.seasons):
            if season:
                self._pay_mobilisation(boat, start_h, start_h)
            self._pay_charter(boat, start_h, (end_h - start_h) / 24)

    @property
    def is_at_sea(self) -> bool:
        return any(boat.is_at_sea for boat in (*self.own, *self.chartered))

    def obstacle(self, job: Job) -> str | None:
        """Why no vessel of this type can ever do the job, or None if one can."""
        vessel, world, work = self.vessel, self.world, self.kind.windows
        if not (self.own or self.holding.tasks_per_vessel):
            return f"lifetime.fleet has no {self.name}"
        if not self.in_service.longest_h:
            return f"{self.name} is unavailable throughout its season"
        team, staff = job.technicians, world.settings.staff.get(job.staff or "")
        if staff and team > staff.count:
            return f'it takes {team} technicians, and there are {staff.count} of "{job.staff}"'
        if job.technicians > vessel.seats:
            return (
                f"it takes {job.technicians} technicians, and {self.name} has {vessel.seats} seats"
            )
        needs = [(work, self.kind.window_needed(job.hours))]
        if vessel.jack_hours:
            needs = [
                (work, vessel.jack_hours),
                (world.climate.for_lifting(vessel), job.hours),
            ]
        for windows, hours in needs:
            if windows.longest_h < hours:
                return (
                    f"{self.name} needs a window of {hours:.3g} hours, and its longest is "
                    f"{windows.longest_h:g}"
                )
        return None

    def review_charters(self) -> None:
        """Charter vessels until there is one for every `tasks_per_vessel` tasks."""
        while len(self.chartered) < self._charters_wanted():
            self.charters_made += 1
            boat = Boat(self.world, self.kind, f"{self.name} charter {self.charters_made}")
            self.chartered.append(boat)
            self.world.clock.process(self._charter(boat))

    def end_charters(self) -> None:
        """End every charter, and every mobilisation. What was ordered is still paid for."""
        for boat in self.chartered:
            boat.leaves_h = self.world.now
        self.chartered = []
        self.world.wake(self.name)

    def pay_technicians(self, boat: Boat, start_h: float, end_h: float) -> None:
        if cost := salaries(self.vessel, min(end_h, self.world.end_h) - start_h):
            self.world.log(start_h, end_h, "crew", boat.name, category="technicians", cost=cost)

    def _serve(self, boat: Boat) -> Process:
        world = self.world
        world.on_duty[self.name] += 1
        yield from boat.serve()
        world.on_duty[self.name] -= 1
        if world.free_staff:  # a team may have been kept for this boat
            world.wake(*world.idle)

    def _charters_wanted(self) -> int:
        """How many boats the open jobs call for, beyond the farm's own."""
        if not self.holding.tasks_per_vessel or len(self.jobs) < self.holding.least_tasks:
            return 0
        self.workloads.add(len(self.jobs))
        return min(
            math.ceil(len(self.jobs) / self.holding.tasks_per_vessel) - len(self.own),
            MOST_CHARTERS,
        )

    def _keep(self, boat: Boat) -> Process:
        """Run an owned or held boat whenever it is in season and not unavailable."""
        for start_h, end_h in self.in_service.spans:
            if start_h:
                yield self.world.until(start_h)
            boat.leaves_h = end_h if end_h < self.world.end_h else math.inf
            yield from self._serve(boat)
            if self.holding.season and self.own.index(boat) >= self.holding.owned:
                self._pay_late_return(boat, end_h, int((self.world.now - end_h) // 24))

    def _charter(self, boat: Boat) -> Process:
        """Charter a boat. Each period is paid in full, and extended while the work calls for it."""
        world, vessel = self.world, self.vessel
        while (order_h := self._next_order_time()) > world.now + 1e-6:
            yield world.until(order_h)
            if not self._is_called_for(boat):
                self.chartered = [each for each in self.chartered if each is not boat]
                return
        self._periods[int(world.now // YEAR_H)] += 1
        ready_h = world.now + 24 * vessel.mobilisation_days
        self._pay_mobilisation(boat, world.now, ready_h)
        yield world.clock.timeout(ready_h - world.now)
        days, paid_until = vessel.charter_days, world.now
        while boat in self.chartered:
            start_h = world.now
            # The days by which it overran the last period belong to this one.
            days *= max(math.ceil((start_h - paid_until) / (24 * days) + 1e-9), 1)
            self._pay_charter(boat, paid_until, days)
            boat.leaves_h = paid_until = paid_until + 24 * days
            yield from self._serve(boat)
            self.pay_technicians(boat, start_h, world.now)
            days, share = vessel.extension_days, vessel.extension_days / vessel.charter_days
            is_in_service = self.in_service.first(world.now, 0)[0] <= world.now
            if days and self._is_called_for(boat) and is_in_service and self._may_order(share):
                self._periods[int(world.now // YEAR_H)] += share
            elif boat in self.chartered:
                self.chartered.remove(boat)
        self._pay_late_return(boat, paid_until, math.ceil((world.now - paid_until) / 24))
        if not world.settings.cycles:
            self.review_charters()

    def _is_called_for(self, boat: Boat) -> bool:
        return boat in self.chartered and len(self.chartered) <= self._charters_wanted()

    def _may_order(self, periods: float) -> bool:
        ordered = self._periods[int(self.world.now // YEAR_H)]
        return ordered + periods <= (self.holding.charters_per_year or math.inf) + 1e-9

    def _next_order_time(self) -> float:
        """The first hour at which a charter may be ordered.

        The order must be within `charters_per_year`, and the boat must arrive on a day in service.
        """
        now, lead_h = self.world.now, 24 * self.vessel.mobilisation_days
        from_h = now if self._may_order(1) else (now // YEAR_H + 1) * YEAR_H
        if from_h + lead_h >= self.world.end_h:  # no one knows that the life is about to end
            return from_h
        return self.in_service.first(from_h + lead_h, 0)[0] - lead_h

    def _pay_mobilisation(self, boat: Boat, start_h: float, end_h: float) -> None:
        cost = self.vessel.mobilisation_cost
        self.world.log(start_h, end_h, "mobilising", boat.name, category="mobilisation", cost=cost)

    def _pay_charter(self, boat: Boat, start_h: float, days: float) -> None:
        cost = charter_cost(self.vessel, days)
        self.world.log(
            start_h, start_h + 24 * days, "charter", boat.name, category="charter", cost=cost
        )

    def _pay_late_return(self, boat: Boat, due_h: float, days: int) -> None:
        if days > 0:
            cost = self.vessel.late_factor * charter_cost(self.vessel, days)
            self.world.log(
                due_h, self.world.now, "late return", boat.name, category="charter", cost=cost
            )
