"""One life of the farm: components age and fail, and work is ordered for them."""

import math
import random
from dataclasses import dataclass
from functools import partial

from wakeplan.costs.rates import YEAR_H
from wakeplan.lifecycle import replacement
from wakeplan.lifecycle.pool import Pool
from wakeplan.lifecycle.settings import ACTIONS, Component, Replacement
from wakeplan.lifecycle.world import Order, Process, World
from wakeplan.work.job import Job


@dataclass(eq=False, slots=True)
class Part:
    """One component of one turbine. It ages by the calendar, whether or not the turbine runs."""

    turbine: int
    component: Component
    #: Its own stream, so that its lives are the same under every policy.
    luck: random.Random
    born_h: float = 0
    life_h: float = 0
    #: Raised whenever its age changes, which cancels the alarms that were set before.
    version: int = 0
    order: Order | None = None
    down_since_h: float | None = None
    repaired_in_cycle: int = -1


class Life:
    def __init__(self, world: World, turbines: int, method: Replacement | None, seed: str) -> None:
        self.world, self.method, self.cycles = world, method, world.settings.cycles
        names = [
            *world.settings.fleet,
            *(r.vessel for c in world.settings.components for r in c.repairs.values()),
        ]
        self.pools = {
            name: Pool(world, name, self._end_cycle_if_done)
            for name in dict.fromkeys(names)
            if name
        }
        self.parts = [
            Part(turbine, component, random.Random(f"{seed} {turbine} {component.name}"))
            for turbine in range(turbines)
            for component in world.settings.components
        ]
        self.cycle = 0
        self.cycle_start_h: float | None = None

    def run(self) -> None:
        world = self.world
        for part in self.parts:
            self._renew(part)
        world.clock.run(until=world.end_h)
        for part in self.parts:
            self._restart(part)
        if self.cycle_start_h is not None:
            self._close_cycle(self.cycle_start_h)
        for pool in self.pools.values():
            for boat in [] if self.cycles else pool.own:
                pool.pay_technicians(boat, 0, world.end_h)
        if fixed := world.settings.fixed_cost_per_year * world.end_h / YEAR_H:
            world.log(0, world.end_h, "fixed costs", category="fixed", cost=fixed)

    def _renew(self, part: Part) -> None:
        component, now = part.component, self.world.now
        if component.every_days:  # on the calendar, with the turbines spread over the period
            period_h = 24 * component.every_days
            due_h = (
                part.born_h + part.life_h + period_h
                if part.life_h
                else part.luck.random() * period_h
            )
            part.life_h = max(due_h - now, 1e-6)
        elif component.weibull:
            part.life_h = part.luck.weibullvariate(
                24 * component.weibull.scale_days, component.weibull.shape
            )
        else:
            part.life_h = part.luck.expovariate((component.failures_per_year or 0) / YEAR_H)
        self._set_age(part, 0)

    def _set_age(self, part: Part, age_h: float) -> None:
        part.born_h, part.version = self.world.now - age_h, part.version + 1
        alarms = [(1.0, "scheduled" if part.component.every_days else "corrective")]
        if self.cycles and part.component.preventive:
            alarms.append((self.cycles.preventive_from, "preventive"))
        for share, action in alarms:
            if (in_h := max(share * part.life_h - age_h, 0)) < self.world.end_h - self.world.now:
                self.world.clock.timeout(in_h).callbacks.append(
                    partial(self._alarm, part, part.version, action)
                )

    def _alarm(self, part: Part, version: int, action: str, _: object) -> None:
        if version != part.version:
            return
        if action == "corrective":
            self.world.log(
                self.world.now, self.world.now, "failure", "", part.turbine, part.component.name
            )
            if part.component.failure_stops_turbine:
                self._stop(part)
        self._order(part, action)
        if self.cycles and self.cycle_start_h is None and part.order and part.order.vessel:
            self.cycle, self.cycle_start_h = self.cycle + 1, self.world.now
            self.world.clock.process(self._checks(self.cycle, 24 * self.cycles.check_days))

    def _order(self, part: Part, action: str) -> None:
        """Work that is more urgent replaces work that waits; work under way is finished first."""
        world, waiting = self.world, part.order
        if waiting and (waiting.is_taken or ACTIONS.index(action) >= ACTIONS.index(waiting.action)):
            return
        repair = getattr(part.component, action)
        turn = (ACTIONS.index(action), part.born_h + part.life_h)
        name = f"{part.component.name}: {action}"
        job = Job(name, part.turbine, repair.hours, repair.technicians, spares_cost=repair.cost)
        order = Order(job, action, repair.vessel, turn, job.hours, partial(self._done, part))
        pool = self.pools.get(repair.vessel)
        obstacle = (
            pool.obstacle(order)
            if pool
            else self.method and replacement.obstacle(world, self.method, order)
        )
        if obstacle:
            world.hopeless[f"{order.job.name} work can never be done: {obstacle}"] = None
            return
        if waiting and waiting.vessel:
            self.pools[waiting.vessel].orders.remove(waiting)
        part.order = order
        if pool:
            pool.add(order)
            if not self.cycles:
                pool.review()
        elif self.method:
            order.is_taken = True
            world.clock.process(
                replacement.replace_component(world, self.method, order, partial(self._stop, part))
            )

    def _done(self, part: Part, order: Order) -> None:
        world, age_h = self.world, self.world.now - part.born_h
        category = "repairs" if order.vessel else "replacement"
        world.log(
            world.now,
            world.now,
            "done",
            "",
            part.turbine,
            order.job.name,
            category,
            order.job.spares_cost,
        )
        part.order = None
        if order.action not in ("major", "minor"):
            self._restart(part, order)
            self._renew(part)
        elif age_h >= part.life_h:  # it failed while the lesser repair was under way
            self._order(part, "corrective")
        else:
            part.repaired_in_cycle = self.cycle
            self._set_age(part, age_h * (1 - getattr(self.cycles, f"{order.action}_age_cut")))

    def _stop(self, part: Part) -> None:
        if part.down_since_h is None:
            part.down_since_h = self.world.now

    def _restart(self, part: Part, order: Order | None = None) -> None:
        if part.down_since_h is not None:
            work = order or part.component.corrective
            event = "down" if work and work.vessel else "down for replacement"
            self.world.log(
                part.down_since_h, self.world.now, event, "", part.turbine, part.component.name
            )
            part.down_since_h = None

    def _checks(self, cycle: int, every_h: float) -> Process:
        """At a cycle's start, then regularly: sort the parts into zones, and charter to match."""
        while self.cycles and self.cycle == cycle and self.cycle_start_h is not None:
            for part in self.parts:
                used = (self.world.now - part.born_h) / part.life_h
                action = "major" if used >= self.cycles.major_from else "minor"
                if used >= 1 and part.component.corrective:  # it failed while other work held it
                    self._order(part, "corrective")
                elif (
                    used >= self.cycles.minor_from
                    and part.repaired_in_cycle != cycle
                    and getattr(part.component, action)
                ):
                    self._order(part, action)
            for pool in self.pools.values():
                pool.review()
            self._end_cycle_if_done()
            yield self.world.clock.timeout(every_h)

    def _end_cycle_if_done(self) -> None:
        if self.cycle_start_h is not None and not any(
            pool.orders or pool.is_at_sea for pool in self.pools.values()
        ):
            self._close_cycle(self.cycle_start_h)

    def _close_cycle(self, start_h: float) -> None:
        world, self.cycle_start_h = self.world, None
        days_over = (
            math.ceil(max((world.now - start_h) / 24 - self.cycles.allowed_days, 0))
            if self.cycles
            else 0
        )
        penalty = days_over * self.cycles.penalty_per_day if self.cycles else 0
        world.log(
            start_h, world.now, "cycle", detail=str(self.cycle), category="penalty", cost=penalty
        )
        for pool in self.pools.values():
            for boat in pool.own:
                pool.pay_technicians(boat, start_h, world.now)
            pool.release()
