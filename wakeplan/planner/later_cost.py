"""The learned cost of the work that is left after a shift: its lost energy, trips and lateness.

The season's routine work is priced in bulk, by `WorkPrices`. Each other job has a table of its own.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.learning.job_recursion import NOT_BEGUN, LatePrice, late_cost
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, NO_DAY, minute_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.model.plan import Pin
from wakeplan.planner.forecast_days import EVEN_CHANCE
from wakeplan.planner.job_prospects import JobCase, JobProspects, pins_on
from wakeplan.planner.lateness import cost_of_a_day_behind, dearest_day, late_price, risk_allowed
from wakeplan.planner.overdue_work import OverdueWork, is_overdue_work, is_repair
from wakeplan.planner.prices import MinutePrice, WorkPrices
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.trip_prices import distance_factor, wages_for

#: The factor on a later trip's cost. Such a trip is priced straight out and back, but a real one
#: also sails between turbines and waits.
DETOUR_FACTOR = 1.05
#: A plan is charged twice for each team-day that it is behind: once for the work as a whole, and
#: once for the job itself.
COUNTS_OF_A_DAY_BEHIND = 2


class JobCost(NamedTuple):
    """What a job is expected to cost later, in the objective's unit, and how late it may be."""

    cost: float = 0
    p_miss: float = 0
    days_late: float = 0


class LaterCost:
    """The expected later cost of the `jobs` that are still open when the shift `today` closes."""

    def __init__(
        self,
        prices: WorkPrices,
        prospects: JobProspects,
        today: ShiftForecast,
        jobs: OpenJobs,
        pins: Sequence[Pin],
        terms_paid_anyway: Collection[str],
    ) -> None:
        """`terms_paid_anyway` lists the terms of hire that are paid whether or not anyone sails."""
        self.prices, self.prospects, self.context = prices, prospects, prices.context
        self.logistics, self.today, self.jobs = self.context.logistics, today, jobs
        self.pins, self.terms_paid_anyway = pins, terms_paid_anyway
        self._next_shift = prospects.shift_after(today.day, today.shift)
        self._last_day = prices.first_day + len(self.context.dates) - 1
        self._curves: dict[tuple[Job, bool, int, int | None], Floats] = {}

    def is_in_bulk(self, order: OpenJob) -> bool:
        """Whether the job is priced with the rest of the season's routine work."""
        job = order.job
        needs_own_table = not order.power_left or order.deadline < order.due
        needs_own_table |= order.due <= self.today.day or job.late_cost_per_day is not None
        return job.keeps_season and job in self.prices.group_of and not needs_own_table

    @cached_property
    def bulk_prices(self) -> dict[Job, MinutePrice]:
        """The expected later cost of a minute's work, for each job that is priced in bulk."""
        return defaultdict(MinutePrice, self.prices.on(self.today.day, self.jobs.routine.values()))

    def with_own_tables(self) -> list[OpenJob]:
        """The open jobs that need a team and are priced by their own tables, not in bulk."""
        return [each for each in self._servable if not self.is_in_bulk(each)]

    def cost_of_bulk_work(self) -> float:
        """The expected later cost of all the work that is priced in bulk."""
        cost = self.prices.cost(self.today.day, self._in_bulk)
        return cost + sum(map(self._cost_of_staying_off, self._in_bulk))

    def cost_of_bulk_work_behind(self) -> float:
        """The cost of the team-days by which the work priced in bulk is behind schedule."""
        own = self.prices.cost_of_being_behind(self.today.day, self._in_bulk)
        return own + COUNTS_OF_A_DAY_BEHIND * sum(map(self._cost_of_crowding_out, self._servable))

    @cached_property
    def _in_bulk(self) -> list[OpenJob]:
        return list(filter(self.is_in_bulk, self.jobs.routine.values()))

    def cost_of_job(self, order: OpenJob) -> JobCost:
        """The expected later cost of one job. `order` may show any amount of work left."""
        job = order.job
        if not order.minutes_left:
            return JobCost()
        if self.is_in_bulk(order):
            in_bulk = self.bulk_prices[job].cost * order.minutes_left
            return JobCost(in_bulk + self._cost_of_staying_off(order))
        return self._by_own_table(order)

    def _cost_of_staying_off(self, order: OpenJob) -> float:
        """What a job that keeps its turbine off costs beyond its bulk price.

        The bulk price assumes that the work can pick cheap days, but such a job can't once it is
        begun. If the teams need several rounds to do all such jobs, each round gets an equal share
        of the days left.
        """
        if order.job.stops != "until-done":
            return 0.0
        in_bulk = self.bulk_prices[order.job].cost * order.minutes_left
        rounds = math.ceil(self._staying_off / (self.logistics.resources_for(order.job).teams or 1))
        last_day = min(order.due, self._last_day)
        last_round = last_day - max(last_day - self.today.day, 0) // rounds
        in_last_round = order._replace(opens=max(order.opens, DAY * last_round))
        return max(self._by_own_table(in_last_round).cost - in_bulk, 0)

    @cached_property
    def _staying_off(self) -> int:
        """The number of open routine jobs that keep their turbines off until they are done."""
        return sum(each.job.stops == "until-done" for each in self.jobs.routine.values())

    def _by_own_table(self, order: OpenJob) -> JobCost:
        job = order.job
        own = self._of_step(order, order.step_minutes, order.awaits_diagnosis, order.opens)
        if not order.awaits_diagnosis:
            return own
        part_comes = max(order.opens, self.today.closes) + job.lead_minutes
        begun = order._replace(started=self.today.day if order.started is None else order.started)
        repair = self._of_step(begun, order.minutes_left - order.step_minutes, False, part_comes)
        return JobCost(
            own.cost + repair.cost,
            max(own.p_miss, repair.p_miss),
            max(own.days_late, repair.days_late),
        )

    def cost_with_lateness(self, order: OpenJob) -> float:
        """The job's expected later cost, including the cost of being late or behind schedule."""
        cost, p_miss, days_late = self.cost_of_job(order)
        behind = self.is_behind(order) and self.bulk_prices[order.job].risk * order.minutes_left
        behind += self._cost_of_crowding_out(order)
        if is_repair(order) and (overdue := self.overdue_work):
            behind += overdue.days_waiting * overdue.daily_charge([order], self.today.closes)
        return cost + behind + self.cost_of_lateness(order, p_miss, days_late)

    def _cost_of_crowding_out(self, order: OpenJob) -> float:
        """The cost of the later team-days that an open fault takes from the routine work.

        It is charged only while that work is behind, so being behind never puts off a repair.
        """
        if not (order.job.is_fault and self._is_any_behind):
            return 0.0
        return cost_of_a_day_behind(self.context, order.job) * self._days_of_work(order)

    @cached_property
    def overdue_work(self) -> OverdueWork | None:
        """The overdue work that a repair must outweigh today; None if there is none."""
        overdue = [each for each in self._servable if is_overdue_work(each, self.today.day)]
        if not overdue:
            return None
        logistics, transfers = self.logistics, 2 * min(self.logistics.transfers)
        return OverdueWork(
            min(min(60 * o.job.hours + transfers, logistics.team_day(o.job)) for o in overdue),
            dearest_day(self.context),
            max(1, *(self.cost_of_job(each).days_late for each in overdue)),
        )

    @cached_property
    def _is_any_behind(self) -> bool:
        return any(map(self.is_behind, self.jobs.routine.values()))

    def cost_of_lateness(self, order: OpenJob, p_miss: float, days_late: float) -> float:
        """The cost of a chance `p_miss` of missing the job's deadline, and of `days_late`.

        Beginning a job starts its `within_days` deadline. The job must bear that risk whenever it
        begins, so only a likely miss counts against beginning it now.
        """
        price, as_it_is = self.late_price(order.job), self.jobs.find(order.job)
        if as_it_is and order.deadline < as_it_is.deadline:
            price = price._replace(risk_allowed=EVEN_CHANCE)
        return late_cost(price, p_miss, days_late)

    def is_behind(self, order: OpenJob) -> bool:
        """Whether the job is priced in bulk, and its work can't wait without risking a date."""
        return self.is_in_bulk(order) and self.bulk_prices[order.job].risk > 0

    def late_price(self, job: Job) -> LatePrice:
        """The highest price of lateness among the job and the dated orders that wait for it."""
        dated = (each.job for each in self._followers(job) if each.deadline < NO_DAY)
        own = [job] if job.due is not None or job.within_days is not None else []
        prices = [late_price(self.context, each) for each in (*own, *dated)]
        if self._lapses_unfinished(job):  # beginning it must not shed the cost of being behind
            team_days = math.ceil(60 * job.hours / self.logistics.team_day(job))
            prices.append(
                LatePrice(
                    0.0,
                    COUNTS_OF_A_DAY_BEHIND * team_days * cost_of_a_day_behind(self.context, job),
                    risk_allowed(self.context),
                )
            )
        return max(
            prices, key=lambda each: (each.per_miss, each.per_day), default=LatePrice(0.0, 0.0, 0.0)
        )

    def _of_step(self, order: OpenJob, minutes: int, is_diagnosis: bool, opens: int) -> JobCost:
        job, whole = order.job, max(whole_minutes(order.job.hours), order.minutes_left)
        if (key := (job, is_diagnosis, opens, self._due(order))) not in self._curves:
            self._curves[key] = self._curve(order, whole, is_diagnosis, opens)
        curve = self._curves[key]
        if job.stops == "until-done" and order.started is None:  # its turbine still runs
            prospect = curve[NOT_BEGUN] * [minutes / whole, 1, 1, 1]
        else:
            below, above = divmod(minutes / whole * (len(curve) - 2), 1)
            prospect = curve[int(below)] * (1 - above) + curve[int(below) + 1] * above
        energy, trips, p_miss, days_late = prospect.tolist()
        wages = wages_for(self.logistics, job, minutes, self.terms_paid_anyway)
        trips = (trips * self._share_of_trips(order) + wages) * DETOUR_FACTOR
        cost = energy * self._share_of_energy(order) + trips
        return JobCost(cost, min(p_miss, 1), days_late)

    def _curve(self, order: OpenJob, whole: int, is_diagnosis: bool, opens: int) -> Floats:
        job, due = order.job, self._due(order)
        if is_diagnosis and due is not None:
            due -= job.lead_minutes + int(self._days_of_work(order)) * DAY
        case = JobCase(
            job,
            whole,
            (0.0 if job.power_left is None else 1.0 - job.power_left) + self.power_awaiting(job),
            due,
            self.late_price(job),
            job.is_routine and order.due > self.today.day,
            pins_on(job, self.pins),
        )
        was_workable = any(self.today.windows.values())
        queued = 0 if job.is_fault else self._days_queued.get(job, 0)
        return self.prospects.prospect(case, self._next_shift, was_workable, opens, queued)

    def own_due_minute(self, order: OpenJob) -> int | None:
        """The minute by which the job itself is due; None if it has no deadline.

        A routine job that would leave its turbine off is due by the end of the season.
        """
        season_ends = DAY * (self._last_day + 1) if self._lapses_unfinished(order.job) else None
        dues = (each for each in (due_minute(order), season_ends) if each is not None)
        return min(dues, default=None)

    def _due(self, order: OpenJob) -> int | None:
        """The minute by which the job must be done, for itself or for orders that wait for it."""
        times = [self.own_due_minute(order)]
        for each in self._followers(order.job):
            if (due := due_minute(each)) is not None:
                times.append(due - each.minutes_left - int(self._days_of_work(each)) * DAY)
        return min((each for each in times if each is not None), default=None)

    def _lapses_unfinished(self, job: Job) -> bool:
        """Whether the season's end would leave the job undone for good, and its turbine off."""
        return job.is_routine and job.stops == "until-done" and job.due is None

    def power_awaiting(self, job: Job) -> float:
        """The power lost by the orders that wait for this job, where 1 is a stopped turbine."""
        return sum(1 - each.power_left for each in self._followers(job))

    def _followers(self, job: Job) -> list[OpenJob]:
        """The open orders that wait for the job, directly or through others."""
        followers = list(self._waiting_for.get(job.name, ()))
        for each in followers:
            followers += (o for o in self._waiting_for.get(each.job.name, ()) if o not in followers)
        return followers

    @cached_property
    def _waiting_for(self) -> dict[str, list[OpenJob]]:
        waiting: dict[str, list[OpenJob]] = {}
        for each in self._servable:
            if each.job.after:
                waiting.setdefault(each.job.after, []).append(each)
        return waiting

    @cached_property
    def _servable(self) -> list[OpenJob]:
        jobs = (*self.jobs.oldest_faults(), *self.jobs.routine.values())
        return [each for each in jobs if each.needs_a_team]

    def _days_of_work(self, order: OpenJob) -> float:
        """The days of good weather that one team needs for the job, rounded up for fixed days."""
        days = order.minutes_left / self.logistics.team_day(order.job)
        return days if self.logistics.is_routed else math.ceil(days - 1e-9)

    def _latest_start(self, order: OpenJob) -> float:
        """The latest minute from 1970 at which one team can begin the job and meet its due date."""
        due = due_minute(order)
        return math.inf if due is None else due - DAY * math.ceil(self._days_of_work(order))

    @cached_property
    def _days_queued(self) -> dict[Job, int]:
        """The workable days that each job waits for a team.

        Jobs whose turbines are stopped or derated go first, and then the jobs that must start
        soonest.
        """
        closes = self.prospects.closes[self._next_shift]
        queue = [each for each in self.with_own_tables() if each.opens < closes]
        queue.sort(key=lambda each: (each.power_left == 1, self._latest_start(each)))
        queued, free_from, turbine_free_from = {}, [0.0], dict[int, float]()
        for each in queue:
            teams, days = (
                self.logistics.resources_for(each.job).teams or 1,
                self._days_of_work(each),
            )
            free_from += [0.0] * (teams - len(free_from))
            team = min(range(teams), key=free_from.__getitem__)
            start = max(free_from[team], turbine_free_from.get(each.job.turbine, 0))
            queued[each.job], free_from[team] = int(start + min(days, 1) / 2), start + days
            if self.logistics.workload.teams_per_turbine == 1:
                turbine_free_from[each.job.turbine] = start + days
        return queued

    def _share_of_energy(self, order: OpenJob) -> float:
        """The job's loss as a multiple of the mean turbine's. Faults on one turbine share it."""
        turbine, premium = order.job.turbine, self.prices.premium
        if turbine >= len(premium):
            return float(bool(self._followers(order.job)))
        if not order.job.is_fault:
            return float(premium[turbine])
        return float(self.prices.premium_in_any_wind[turbine]) / max(self._faults_on[turbine], 1)

    @cached_property
    def _faults_on(self) -> Counter[int]:
        return Counter(o.job.turbine for o in self.jobs.oldest_faults() if o.power_left < 1)

    def _share_of_trips(self, order: OpenJob) -> float:
        """The share of a trip's cost that the job bears, since other open jobs may join it."""
        job = order.job
        own = min(self._days_of_work(order), 1)
        if (last_chance := due_minute(order)) is None:
            last_chance = self.today.closes + DAY if job.is_fault else DAY * NO_DAY
        opens, so_far = self._work_by_opening
        work = so_far[opens.searchsorted(last_chance)] + self.context.fault_work
        berths = self.logistics.resources_for(job).berths
        teams = max((self.logistics.teams(at, job.technicians) for at in berths), default=1)
        return own / max(min(work, teams), own) * distance_factor(self.logistics, job)

    @cached_property
    def _work_by_opening(self) -> tuple[Floats, Floats]:
        """The jobs' opening minutes, sorted; and the cumulative team-days that are open by each."""
        season_opens = DAY * self.prices.first_day
        rows = sorted(
            (
                max(o.opens, season_opens if self.is_in_bulk(o) else LONG_AGO),
                min(self._days_of_work(o), 1),
            )
            for o in self._servable
        )
        opens, work = np.reshape(rows, (-1, 2)).T
        return opens, np.append(0, work.cumsum())


def due_minute(order: OpenJob) -> int | None:
    """The minute from 1970 by which the job is due, by its due date or `within_days`; or None."""
    if order.job.due_time is not None and order.deadline == order.due:
        return minute_number(order.job.due_time)
    return DAY * (order.deadline + 1) if order.deadline < NO_DAY else None
