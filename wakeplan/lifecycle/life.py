"""One life of the farm: components age and fail, and work is ordered for them."""

import math
import random
from dataclasses import dataclass
from functools import partial
from itertools import product

from wakeplan.costs.rates import YEAR_H
from wakeplan.lifecycle.network import Place, places_of
from wakeplan.lifecycle.pool import Pool
from wakeplan.lifecycle.replacement import Yard
from wakeplan.lifecycle.settings import ACTIONS, Component, Replacement
from wakeplan.lifecycle.world import Order, Outage, Process, World
from wakeplan.site.farm import Farm
from wakeplan.work.job import Job


@dataclass(eq=False, slots=True)
class Part:
    """One component in one place. It ages by the calendar, whether or not its turbines run."""

    place: Place
    component: Component
    #: Its own stream, so that its lives are the same under every policy.
    luck: random.Random
    born_h: float = 0
    life_h: float = 0
    #: Raised whenever its age changes, which cancels the alarms that were set before.
    version: int = 0
    order: Order | None = None
    #: The share of their power that it leaves its turbines, since when, and for which action.
    power_left: float = 1
    out_since_h: float = 0
    out_for: str = ""
    repaired_in_cycle: int = -1


class Life:
    def __init__(self, world: World, farm: Farm, method: Replacement | None, seed: str) -> None:
        self.world, self.cycles = world, world.settings.cycles
        self.yard = Yard(world, method) if method else None
        names = [
            *world.settings.fleet,
            *(r.vessel for c in world.settings.components for r in c.repairs.values()),
        ]
        self.pools = {
            name: Pool(world, name, self._end_cycle_if_done)
            for name in dict.fromkeys(names)
            if name
        }
        places = places_of(world.settings.network, farm)
        parts = [
            Part(place, component, random.Random(f"{seed} {place.number} {component.name}"))
            for component in world.settings.components
            for place in places[component.unit]
        ]
        self.parts = sorted(parts, key=lambda part: part.place.number)
        #: By the name of each job, why it can never be done.
        self._obstacles: dict[str, str | None] = {}
        self.cycle = 0
        self.cycle_start_h: float | None = None

    def run(self) -> None:
        world = self.world
        for part in self.parts:
            self._renew(part)
        world.clock.run(until=world.end_h)
        for part in self.parts:
            self._set_power(part, 1)
        if self.cycle_start_h is not None:
            self._close_cycle(self.cycle_start_h)
        for pool in self.pools.values():
            for boat, span in [] if self.cycles else product(pool.own, pool.seasons):
                pool.pay_technicians(boat, *span)
        for name, staff in world.settings.staff.items():
            if cost := staff.count * staff.salary * world.end_h / YEAR_H:
                world.log(0, world.end_h, "staff", detail=name, category="technicians", cost=cost)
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
        alarms = [(1.0, part.component.own_action)]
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
            now, name = self.world.now, part.component.name
            self.world.log(
                now, now, "failure", "", part.place.turbine, name, work=f"{name}: {action}"
            )
            if part.component.power_when_failed <= part.power_left:
                self._set_power(part, part.component.power_when_failed, action)
        self._order(part, action)
        if self.cycles and self.cycle_start_h is None and part.order and part.order.vessel:
            self.cycle, self.cycle_start_h = self.cycle + 1, self.world.now
            self.world.clock.process(self._checks(self.cycle, 24 * self.cycles.check_days))

    def _order(self, part: Part, action: str) -> None:
        """Work that is more urgent replaces work that waits; work under way is finished first."""
        world, waiting = self.world, part.order
        if waiting and (
            waiting.is_taken
            or waiting.is_half_done
            or ACTIONS.index(action) >= ACTIONS.index(waiting.action)
        ):
            return
        repair, name = getattr(part.component, action), f"{part.component.name}: {action}"
        job = Job(
            name,
            part.place.turbine,
            repair.hours,
            repair.technicians,
            None,
            None,
            repair.stops,
            repair.cost,
        )
        order = Order(
            job,
            action,
            repair.vessel,
            repair.staff or world.staff.first_type,
            (ACTIONS.index(action), part.born_h + part.life_h),
            job.hours,
            partial(self._working, part),
            partial(self._done, part),
        )
        pool = self.pools.get(repair.vessel)
        if name not in self._obstacles and (server := pool or self.yard):
            self._obstacles[name] = server.obstacle(order)
        if obstacle := self._obstacles[name]:
            world.hopeless[f"{name} work can never be done: {obstacle}"] = None
            return
        if waiting and waiting.vessel:
            self.pools[waiting.vessel].orders.remove(waiting)
        part.order = order
        if pool:
            pool.add(order)
            if not self.cycles:
                pool.review()
        elif self.yard:
            order.is_taken = True
            power_left = part.power_left if repair.stops == "never" else 0
            world.clock.process(
                self.yard.replace(order, partial(self._set_power, part, power_left, action))
            )

    def _working(self, part: Part, order: Order, hours: float) -> None:
        if part.power_left and order.job.stops == "until-done":
            self._set_power(part, 0, order.action)
        elif part.power_left and order.job.stops == "working":
            now, end_h = self.world.now, min(self.world.now + hours, self.world.end_h)
            self.world.outages += [
                Outage(each, now, end_h, 0, order.job.name) for each in part.place.behind
            ]

    def _done(self, part: Part, order: Order) -> None:
        world, now, job = self.world, self.world.now, order.job
        category, age_h = "repairs" if order.vessel else "replacement", now - part.born_h
        world.log(now, now, "done", "", job.turbine, job.name, category, job.spares_cost, job.name)
        is_repair = order.action in ("major", "minor")
        has_failed = is_repair and age_h >= part.life_h  # while the lesser repair was under way
        is_broken = has_failed and part.component.own_action == "corrective"
        self._set_power(part, part.component.power_when_failed if is_broken else 1, "corrective")
        part.order = None
        if not is_repair:
            self._renew(part)
        elif has_failed:
            self._order(part, part.component.own_action)
        else:
            part.repaired_in_cycle = self.cycle
            self._set_age(part, age_h * (1 - getattr(self.cycles, f"{order.action}_age_cut")))

    def _set_power(self, part: Part, power_left: float, action: str = "") -> None:
        """Log the outage that this ends, and begin the next."""
        world, name = self.world, part.component.name
        if (power_left, action) == (part.power_left, part.out_for):
            return
        if part.power_left < 1:
            span, work = (part.out_since_h, world.now), f"{name}: {part.out_for}"
            is_replacement = getattr(part.component, part.out_for).vessel is None
            event = "derated" if part.power_left else "down" + " for replacement" * is_replacement
            world.log(*span, event, "", part.place.turbine, name, work=work)
            world.outages += [
                Outage(each, *span, part.power_left, work, is_replacement)
                for each in part.place.behind
            ]
        part.power_left, part.out_since_h, part.out_for = power_left, world.now, action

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
