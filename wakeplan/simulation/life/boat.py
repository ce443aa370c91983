"""One vessel in a life. It asks the planner what to do next, and does that in the true weather."""

import math

import simpy

from wakeplan.access.windows import Windows
from wakeplan.ledger.life_log import NO_TURBINE
from wakeplan.ledger.rates import fuel_cost
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Voyage
from wakeplan.planner.greedy import BoatOutlook, BoatType
from wakeplan.simulation.life.world import LifeWorld, Process, Question


class Boat:
    def __init__(self, world: LifeWorld, kind: BoatType, name: str) -> None:
        self.world, self.kind, self.vessel, self.name = world, kind, kind.vessel, name
        self.berth, world.vessel_types[name] = len(world.vessel_types), kind.name
        #: The hour at which the boat's charter ends. It starts no work after that, but finishes a
        #: lift.
        self.leaves_h = math.inf
        self.is_at_sea = False
        self._fuel_cost = fuel_cost(self.vessel, kind.distance_km)
        self._jobs = world.jobs[(kind.name,)]

    def serve(self) -> Process:
        """Work until the charter ends, and then return to port."""
        world, kind = self.world, self.kind
        while world.now < self.leaves_h:
            if not (self._may_begin_work() and (voyage := (yield self._ask()))):
                yield from self._stay_idle()
            elif not kind.is_day_boat:
                yield self._depart(voyage)
                yield from self._work_from_the_farm()
                yield from self._return(voyage)
            elif (window := self._window_of(voyage))[0] > world.now:
                yield self._wait_until(window[0])
            else:
                jobs = self._take_jobs(voyage)
                yield self._depart(voyage)
                yield from self._work_with_teams(jobs, window[1] - kind.transit_h)
                yield from self._return(voyage)

    def _may_begin_work(self) -> bool:
        """Whether the boat is still on hire, and some job for its type has no team."""
        world = self.world
        return world.now < self.leaves_h and len(self._jobs) > world.teams_out[self.kind.name]

    def _ask(self, stops_h: float | None = None, turbine: int | None = None) -> Question:
        world = self.world
        staff, on_duty = world.free_staff, world.on_duty
        return world.ask(
            BoatOutlook(world.now, self.berth, self.kind, staff, on_duty, stops_h, turbine)
        )

    def _stay_idle(self) -> Process:
        """Wait in port for work, for technicians, or for the charter's end."""
        world = self.world
        world.idle[self.kind.name].append(woken := simpy.Event(world.clock))
        if self.leaves_h < math.inf:
            woken |= world.until(self.leaves_h)
        if self._may_begin_work():
            waiting = (each for each in self._jobs.values() if not each.has_team)
            staff = min(waiting, key=lambda each: each.turn).job.staff
            yield from world.wait_for(woken, "queue", self.name, detail=staff)
        else:
            yield woken

    def _window_of(self, voyage: Voyage) -> tuple[float, float]:
        """The hours at which the weather opens and closes for the voyage's first job."""
        return self.kind.next_window(self.world.now, voyage.stays[0].work[0][0])

    def _wait_until(self, start_h: float) -> simpy.Timeout:
        """Wait for a window. The boat then asks again, since more urgent work may have come."""
        world = self.world
        end_h = min(start_h, self.leaves_h, world.end_h + 1)
        return world.spend(end_h - world.now, "waiting", self.name)

    def _sail(self) -> simpy.Timeout:
        return self.world.spend(
            self.kind.transit_h, "sailing", self.name, NO_TURBINE, "", "fuel", self._fuel_cost
        )

    def _depart(self, voyage: Voyage) -> simpy.Timeout:
        self.is_at_sea = True
        self.world.report_voyage("departure", voyage)
        return self._sail()

    def _return(self, voyage: Voyage) -> Process:
        yield self._sail()
        self.is_at_sea = False
        self.world.report_voyage("return", voyage)
        self.world.listener.end_cycle_if_done()

    def _work_from_the_farm(self) -> Process:
        """Stay offshore for as long as the planner has work for the boat."""
        while self._may_begin_work() and (voyage := (yield self._ask())):
            if self.vessel.jack_hours:
                yield from self._lift(voyage)
            elif (window := self._window_of(voyage))[0] > self.world.now:
                yield self._wait_until(window[0])
            else:
                yield from self._work_with_teams(self._take_jobs(voyage), window[1])

    def _take_jobs(self, voyage: Voyage) -> list[OpenJob]:
        """Give each of the voyage's jobs a team, which is held until it leaves the turbine."""
        world, jobs = self.world, [stay.work[0][0] for stay in voyage.stays]
        for each in jobs:
            with_team = OpenJob.queued(each.job, each.turn, each.exact_hours, has_team=True)
            world.report_job("assigned", with_team)
            if each.job.staff:
                world.free_staff[each.job.staff] -= each.job.technicians
        world.teams_out[self.kind.name] += len(jobs)
        return jobs

    def _hand_back(self, taken: OpenJob, hours_done: float) -> None:
        """Free the job's team. The job is closed, or waits for another team to do the rest."""
        world, job, hours_left = self.world, taken.job, taken.exact_hours - hours_done
        world.teams_out[self.kind.name] -= 1
        if job.staff:
            world.free_staff[job.staff] += job.technicians
            world.wake(*world.idle)
        if hours_left <= 1e-6:
            world.report_job("closed", taken)
            world.listener.work_done(job)
        else:
            world.report_job("worked", OpenJob.queued(job, taken.turn, hours_left))
            world.wake(self.kind.name)

    def _work_with_teams(self, jobs: list[OpenJob], leave_by_h: float) -> Process:
        """Work on the jobs, dropping the teams off in turn and picking them up in reverse order."""
        clock, transfer_h = self.world.clock, self.kind.transfer_h
        teams = [
            clock.process(self._team(job, at * transfer_h, leave_by_h - (at + 1) * transfer_h))
            for at, job in enumerate(jobs)
        ]
        return self.world.wait_for(clock.all_of(teams), "on site", self.name)

    def _team(self, job: OpenJob, delay_h: float, stop_h: float) -> Process:
        """One team works on `job`, and on any that the planner adds, until `stop_h` at most."""
        world, transfer_h = self.world, self.kind.transfer_h
        while True:
            yield simpy.Timeout(world.clock, delay_h + transfer_h)
            delay_h, hours = 0, min(job.exact_hours, max(stop_h - world.now, 0))
            yield self._work(job, hours)
            self._hand_back(job, hours)
            if not (self._may_begin_work() and (voyage := (yield self._ask(stop_h)))):
                break
            (job,) = self._take_jobs(voyage)
        yield simpy.Timeout(world.clock, transfer_h)

    def _work(self, taken: OpenJob, hours: float) -> simpy.Timeout:
        world, job, category, cost = self.world, taken.job, "", 0.0
        if wage := world.settings.wage_per_hour:
            paid_h = min(hours, world.end_h - world.now)
            category, cost = "technicians", job.technicians * wage * paid_h
        if hours > 0:
            world.listener.work_begins(job, hours)
        return world.spend(
            hours, "working", self.name, job.turbine, job.name, category, cost, job.name
        )

    def _lift(self, voyage: Voyage) -> Process:
        """Jack up beside a turbine, do all its lifts, each in one window, and jack down."""
        world, (job,) = self.world, self._take_jobs(voyage)
        turbine, lifting = job.job.turbine, world.climate.for_lifting(self.vessel)
        yield world.spend(self.kind.transfer_h, "moving", self.name, turbine)
        yield from self._jack(turbine)
        while True:
            yield from self._wait_at(turbine, lifting, job.exact_hours)
            yield self._work(job, job.exact_hours)
            self._hand_back(job, job.exact_hours)
            if not (self._may_begin_work() and (voyage := (yield self._ask(turbine=turbine)))):
                break
            (job,) = self._take_jobs(voyage)
        yield from self._jack(turbine)

    def _jack(self, turbine: int) -> Process:
        yield from self._wait_at(turbine, self.kind.windows, self.vessel.jack_hours)
        yield self.world.spend(self.vessel.jack_hours, "jacking", self.name, turbine)

    def _wait_at(self, turbine: int, windows: Windows, hours: float) -> Process:
        """Wait beside a turbine for a weather window of `hours`, or else until the life ends."""
        world = self.world
        if (wait_h := windows.first(world.now, hours)[0] - world.now) > 0:
            yield world.spend(min(wait_h, world.end_h), "waiting", self.name, turbine)
