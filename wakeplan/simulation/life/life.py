"""One life of the farm: components age and fail, and work is ordered for them."""

import math
import random
from dataclasses import dataclass, field
from functools import partial
from itertools import product

from wakeplan.access.vessel import Vessel
from wakeplan.ledger.life_log import LifeLog, Outage, frame_of
from wakeplan.ledger.rates import YEAR_H
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.state import SiteState
from wakeplan.notes import warn
from wakeplan.planner.greedy import GreedyPlanner
from wakeplan.simulation.failures import draw_hours_to_failure
from wakeplan.simulation.life.climate import Climate
from wakeplan.simulation.life.network import Place, places_of
from wakeplan.simulation.life.pool import Pool
from wakeplan.simulation.life.replacement import Yard
from wakeplan.simulation.life.settings import ACTIONS, Component, LifetimeSettings, Replacement
from wakeplan.simulation.life.world import LifeWorld, Process
from wakeplan.simulation.loop import run_site
from wakeplan.site.farm import Farm


@dataclass(eq=False, slots=True)
class Part:
    """One component in one place. It ages by the calendar, whether or not its turbines run."""

    place: Place
    component: Component
    #: The part's own random numbers, so that its times to failure are the same under every policy.
    luck: random.Random
    born_h: float = 0
    life_h: float = 0
    #: A counter that rises whenever the part's age is reset, which cancels its earlier alarms.
    version: int = 0
    #: The part's open job, if it has one.
    job: Job | None = None
    #: The share of power that the part's turbines can still make, the hour since which that has
    #: held, and the action that the outage is for.
    power_left: float = 1
    out_since_h: float = 0
    out_for: str = ""
    repaired_in_cycle: int = -1
    #: The part's job for each action, made when it is first ordered.
    jobs: dict[str, Job] = field(default_factory=dict)


def live_components(
    settings: LifetimeSettings,
    vessels: dict[str, Vessel],
    climate: Climate,
    method: Replacement | None,
    seed: str,
) -> LifeLog:
    """Simulate one life of `settings.components`, served by the life's fleet and by `method`."""
    world = LifeWorld(settings, vessels, climate)
    life = Life(world, climate.site.losses.engine.model.farm, method, seed)
    life.run()
    for reason in life.impossible_work:
        warn(reason)
    workloads = {name: pool.workloads for name, pool in life.pools.items()}
    log = LifeLog(world.rows, frame_of(Outage, world.outages), world.vessel_types, workloads)
    world.rows, world.outages = [], []  # or only the garbage collector could free them
    return log


class Life:
    """The farm's parts: they age, fail and raise jobs, and are renewed when a job is done."""

    def __init__(self, world: LifeWorld, farm: Farm, method: Replacement | None, seed: str) -> None:
        self.world, self.cycles, world.listener = world, world.settings.cycles, self
        self.yard = Yard(world, method) if method else None
        names = [
            *world.settings.fleet,
            *(r.vessel for c in world.settings.components for r in c.repairs.values()),
        ]
        self.pools = {name: Pool(world, name) for name in dict.fromkeys(names) if name}
        places = places_of(world.settings.network, farm)
        parts = [
            Part(place, component, random.Random(f"{seed} {place.number} {component.name}"))
            for component in world.settings.components
            for place in places[component.unit]
        ]
        self.parts = sorted(parts, key=lambda part: part.place.number)
        #: Why each job can never be done, by the job's name; None if it can be done.
        self._obstacles: dict[str, str | None] = {}
        #: The warnings about jobs that can never be done, in the order in which they arose.
        self.impossible_work: dict[str, None] = {}
        #: The part that each job is for, and which of `ACTIONS` the job is.
        self._purposes: dict[Job, tuple[Part, str]] = {}
        self.cycle = 0
        self.cycle_start_h: float | None = None

    def run(self) -> None:
        world = self.world
        for part in self.parts:
            self._renew(part)
        for _ in run_site(SiteState(), world, GreedyPlanner()):
            pass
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
        else:
            part.life_h = draw_hours_to_failure(
                component.weibull, component.failures_per_year, part.luck
            )
        self._set_age(part, 0)

    def _set_age(self, part: Part, age_h: float) -> None:
        part.born_h, part.version = self.world.now - age_h, part.version + 1
        if self.cycles and part.component.preventive:
            self._set_alarm(part, "preventive", self.cycles.preventive_from * part.life_h - age_h)
        else:
            self._set_alarm(part, part.component.own_action, part.life_h - age_h)

    def _set_alarm(self, part: Part, action: str, in_h: float) -> None:
        world = self.world
        if in_h < world.end_h - world.now:
            alarm = world.clock.timeout(max(in_h, 0))
            alarm.callbacks.append(partial(self._alarm, part, part.version, action))

    def _alarm(self, part: Part, version: int, action: str, _: object) -> None:
        if version != part.version:
            return
        if action == "preventive":
            self._set_alarm(
                part, part.component.own_action, part.born_h + part.life_h - self.world.now
            )
        if action == "corrective":
            now, name = self.world.now, part.component.name
            self.world.log(
                now, now, "failure", "", part.place.turbine, name, work=f"{name}: {action}"
            )
            if part.component.power_when_failed <= part.power_left:
                self._set_power(part, part.component.power_when_failed, action)
        self._order(part, action)
        if self.cycles and self.cycle_start_h is None and part.job and part.job.vessels:
            self.cycle, self.cycle_start_h = self.cycle + 1, self.world.now
            self.world.clock.process(self._checks(self.cycle, 24 * self.cycles.check_days))

    def _order(self, part: Part, action: str) -> None:
        """Raise a job for `action` on the part, in place of any less urgent job that is waiting.

        A job that is under way is finished first.
        """
        world, urgency = self.world, ACTIONS.index(action)
        if earlier := part.job and world.jobs[part.job.vessels][part.job]:
            is_begun = earlier.exact_hours < earlier.job.hours and earlier.job.stops == "until-done"
            if urgency >= earlier.turn[0] or earlier.has_team or is_begun:
                return
        job = part.jobs.get(action) or self._job(part, action)
        pool = self.pools[job.vessels[0]] if job.vessels else None
        if job.name not in self._obstacles and (server := pool or self.yard):
            self._obstacles[job.name] = server.obstacle(job)
        if obstacle := self._obstacles[job.name]:
            self.impossible_work[f"{job.name} work can never be done: {obstacle}"] = None
            return
        if earlier:
            world.report_job("closed", earlier)
        part.job, turn = job, (urgency, part.born_h + part.life_h)
        opened = OpenJob.queued(job, turn, job.hours, has_team=not pool)
        world.report_job("raised", opened)
        if pool:
            world.wake(pool.name)
            if not self.cycles:
                pool.review_charters()
        elif self.yard:
            power_left = part.power_left if job.stops == "never" else 0
            turbine_stops = partial(self._set_power, part, power_left, action)
            world.clock.process(self.yard.replace(opened, turbine_stops))

    def _job(self, part: Part, action: str) -> Job:
        repair, name = getattr(part.component, action), f"{part.component.name}: {action}"
        keys = {"stops": repair.stops, "spares_cost": repair.cost}
        keys["power_left"] = part.component.power_when_failed if action == "corrective" else None
        keys["vessels"] = (repair.vessel,) if repair.vessel else ()
        keys["staff"] = repair.staff or next(iter(self.world.free_staff), None)
        job = Job(name, part.place.turbine, repair.hours, repair.technicians, **keys)
        part.jobs[action], self._purposes[job] = job, (part, action)
        return job

    def work_begins(self, job: Job, hours: float) -> None:
        """Stop the turbines that the job affects, as a team begins `hours` of work on it."""
        world, (part, action) = self.world, self._purposes[job]
        if part.power_left and job.stops == "until-done":
            self._set_power(part, 0, action)
        elif part.power_left and job.stops == "working":
            for each in part.place.behind:
                world.outages.append(
                    (each, world.now, min(world.now + hours, world.end_h), 0, job.name, False)
                )

    def work_done(self, job: Job) -> None:
        """Restart the turbines, and renew the part or, after a lesser repair, make it younger."""
        world, now, (part, action) = self.world, self.world.now, self._purposes[job]
        category, age_h = "repairs" if job.vessels else "replacement", now - part.born_h
        world.log(now, now, "done", "", job.turbine, job.name, category, job.spares_cost, job.name)
        is_repair = action in ("major", "minor")
        has_failed = is_repair and age_h >= part.life_h  # while the lesser repair was under way
        is_broken = has_failed and part.component.own_action == "corrective"
        self._set_power(part, part.component.power_when_failed if is_broken else 1, "corrective")
        part.job = None
        if not is_repair:
            self._renew(part)
        elif has_failed:
            self._order(part, part.component.own_action)
        else:
            part.repaired_in_cycle = self.cycle
            self._set_age(part, age_h * (1 - getattr(self.cycles, f"{action}_age_cut")))

    def _set_power(self, part: Part, power_left: float, action: str = "") -> None:
        """Set the share of power that the part's turbines keep, and log any outage that ends."""
        world, component, was = self.world, part.component, part.power_left
        if power_left == was and action == part.out_for:
            return
        if was < 1:
            since_h, work = part.out_since_h, f"{component.name}: {part.out_for}"
            is_replacement = getattr(component, part.out_for).vessel is None
            event = "derated" if was else "down for replacement" if is_replacement else "down"
            world.log(
                since_h, world.now, event, "", part.place.turbine, component.name, "", 0.0, work
            )
            for each in part.place.behind:
                world.outages.append((each, since_h, world.now, was, work, is_replacement))
        part.power_left, part.out_since_h, part.out_for = power_left, world.now, action

    def _checks(self, cycle: int, every_h: float) -> Process:
        """Order repairs by each part's age zone, and charter vessels to match.

        The check runs at a maintenance cycle's start, and then every `every_h` hours.
        """
        while self.cycles and self.cycle == cycle and self.cycle_start_h is not None:
            now, minor_from = self.world.now, self.cycles.minor_from
            major_from = self.cycles.major_from
            for part in self.parts:
                if (used := (now - part.born_h) / part.life_h) < minor_from:
                    continue
                action = "major" if used >= major_from else "minor"
                if used >= 1 and part.component.corrective:  # it failed while other work held it
                    self._order(part, "corrective")
                elif part.repaired_in_cycle != cycle and getattr(part.component, action):
                    self._order(part, action)
            for pool in self.pools.values():
                pool.review_charters()
            self.end_cycle_if_done()
            yield self.world.clock.timeout(every_h)

    def end_cycle_if_done(self) -> None:
        if self.cycle_start_h is not None and not any(
            pool.jobs or pool.is_at_sea for pool in self.pools.values()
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
            pool.end_charters()
