"""The vessels of one type, the work that waits for them, and their charters."""

import bisect
import math
from collections.abc import Callable
from operator import attrgetter

from wakeplan.costs.rates import charter_cost, late_return_cost, salaries
from wakeplan.lifecycle.boat import Boat, window_needed
from wakeplan.lifecycle.settings import Holding
from wakeplan.lifecycle.world import Order, Process, World

MOST_CHARTERS = 200


class Pool:
    def __init__(self, world: World, name: str, on_return: Callable[[], None]) -> None:
        self.world, self.name, self.vessel, self.on_return = (
            world,
            name,
            world.vessels[name],
            on_return,
        )
        self.holding = world.settings.fleet.get(name, Holding())
        self.orders: list[Order] = []
        #: Fires when an idle vessel should look again.
        self.news = world.clock.event()
        self.own = [
            Boat(world, self, f"{name} {at + 1}")
            for at in range(self.holding.owned + self.holding.held)
        ]
        self.chartered: list[Boat] = []
        self.charters_made = 0
        #: Each number of tasks that a charter decision was made on.
        self.workloads: set[int] = set()
        for boat in self.own:
            world.clock.process(boat.serve())
        for boat in self.own[self.holding.owned :]:
            world.log(
                0,
                world.end_h,
                "charter",
                boat.name,
                category="charter",
                cost=charter_cost(self.vessel, world.end_h / 24),
            )

    @property
    def is_at_sea(self) -> bool:
        return any(boat.is_at_sea for boat in (*self.own, *self.chartered))

    def obstacle(self, order: Order) -> str | None:
        """Why no vessel of this type can ever do the task."""
        vessel, world = self.vessel, self.world
        work = world.climate.for_work(vessel, world.settings.shift)
        if not (self.own or self.holding.tasks_per_vessel):
            return f"lifetime.fleet has no {self.name}"
        if order.job.technicians > vessel.seats:
            return (
                f"it takes {order.job.technicians} technicians, and {self.name} has "
                f"{vessel.seats} seats"
            )
        needs = [(work, window_needed(vessel, world.climate.site.distance_km, order.hours_left))]
        if vessel.jack_hours:
            needs = [
                (work, vessel.jack_hours),
                (world.climate.for_lifting(vessel), order.hours_left),
            ]
        for windows, hours in needs:
            if windows.longest_h < hours:
                return (
                    f"{self.name} needs a window of {hours:.3g} hours, and its longest is "
                    f"{windows.longest_h}"
                )
        return None

    def add(self, order: Order) -> None:
        bisect.insort(self.orders, order, key=attrgetter("turn"))
        self._wake()

    def next_order(self, turbine: int | None = None) -> Order | None:
        for order in self.orders:
            if not order.is_taken and turbine in (None, order.job.turbine):
                return order
        return None

    def hand_back(self, order: Order) -> None:
        order.is_taken = False
        if order.hours_left > 1e-6:
            self._wake()
        else:
            self.orders.remove(order)
            order.when_done(order)

    def review(self) -> None:
        """Order vessels until there is one for every `tasks_per_vessel` tasks."""
        while len(self.chartered) < self._wanted():
            self.charters_made += 1
            boat = Boat(self.world, self, f"{self.name} charter {self.charters_made}")
            self.chartered.append(boat)
            self.world.clock.process(self._charter(boat))

    def release(self) -> None:
        """End every charter, and every mobilisation. What was ordered is still paid for."""
        for boat in self.chartered:
            boat.leaves_h = self.world.now
        self.chartered = []
        self._wake()

    def pay_technicians(self, boat: Boat, start_h: float, end_h: float) -> None:
        if cost := salaries(self.vessel, min(end_h, self.world.end_h) - start_h):
            self.world.log(start_h, end_h, "crew", boat.name, category="technicians", cost=cost)

    def _wanted(self) -> int:
        if not self.holding.tasks_per_vessel or len(self.orders) < self.holding.least_tasks:
            return 0
        self.workloads.add(len(self.orders))
        return min(
            math.ceil(len(self.orders) / self.holding.tasks_per_vessel) - len(self.own),
            MOST_CHARTERS,
        )

    def _wake(self) -> None:
        if self.news.callbacks:
            news, self.news = self.news, self.world.clock.event()
            news.succeed()

    def _charter(self, boat: Boat) -> Process:
        """A period is paid in full. It is extended while the work still calls for the vessel."""
        world, vessel = self.world, self.vessel
        ready_h = world.now + 24 * vessel.mobilisation_days
        world.log(
            world.now,
            ready_h,
            "mobilising",
            boat.name,
            category="mobilisation",
            cost=vessel.mobilisation_cost,
        )
        yield world.clock.timeout(ready_h - world.now)
        days, paid_until = vessel.charter_days, world.now
        while boat in self.chartered:
            start_h = world.now
            # The days by which it overran the last period belong to this one.
            days *= max(math.ceil((start_h - paid_until) / (24 * days) + 1e-9), 1)
            world.log(
                paid_until,
                paid_until + 24 * days,
                "charter",
                boat.name,
                category="charter",
                cost=charter_cost(vessel, days),
            )
            boat.leaves_h = paid_until = paid_until + 24 * days
            yield from boat.serve()
            self.pay_technicians(boat, start_h, world.now)
            days = vessel.extension_days
            if boat in self.chartered and not (days and len(self.chartered) <= self._wanted()):
                self.chartered.remove(boat)
        if world.now > paid_until:
            late_cost = late_return_cost(vessel, math.ceil((world.now - paid_until) / 24))
            world.log(
                paid_until, world.now, "late return", boat.name, category="charter", cost=late_cost
            )
        if not world.settings.cycles:
            self.review()
