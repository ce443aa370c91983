"""A plan's expected cost, which the least-cost planner minimises.

    lost revenue + trips + weather risk + the work left + lateness

The first two are what the plan costs if it goes as planned, as a mean over the forecast's members.
The weather risk is Kontos's cost-loss rule: a stay that the sea may spoil, by keeping the vessel in
port or the team from crossing, adds what its work would then cost later, times that chance. The
work left is priced by `LaterCost`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import dropwhile, pairwise
from typing import NamedTuple

import numpy as np

from wakeplan.ledger.downtime import SpanLosses
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Logbook, Period
from wakeplan.ledger.losses import LossModel
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.model.plan import ExpectedCost, Pin
from wakeplan.model.state import after_work
from wakeplan.model.voyage import Stay, Voyage
from wakeplan.planner.later_cost import JobCost, LaterCost, due_minute
from wakeplan.planner.least_cost import LeastCost
from wakeplan.planner.overdue_work import is_overdue_work, is_repair
from wakeplan.planner.shift_forecast import ShiftForecast


class ShiftOfPlan(NamedTuple):
    """One shift of a plan: its forecast, its open jobs and its voyages."""

    forecast: ShiftForecast
    #: The jobs that are open as the shift begins, and the voyages that it has.
    jobs: OpenJobs
    voyages: list[Voyage]

    @property
    def has_overdue_work(self) -> bool:
        return any(is_overdue_work(each, self.forecast.day) for each in self.jobs)


class CostedPlan(NamedTuple):
    """A plan's expected cost, and the chances behind the lateness in it."""

    cost: ExpectedCost
    #: The chance of missing the due date, for each job with its own table or a visit at risk.
    p_miss: dict[Job, float]


class PlanCosting:
    """Costs any voyages that begin from the `opening` jobs, on a forecast's `shifts`."""

    def __init__(
        self,
        rule: LeastCost,
        shifts: Sequence[ShiftForecast],
        opening: OpenJobs,
        period: Period,
        first_member: LossModel,
        mean_loss: SpanLosses,
    ) -> None:
        """Set up the costing of any plan for those `shifts` that have a forecast.

        A stop's times are counted in the hours of the forecast's `first_member`, and `mean_loss`
        gives its loss as a mean over all the members.
        """
        self.rule, self.logistics, self.opening = rule, rule.logistics, opening
        with_forecast = [s for s in shifts if s.closes <= period.ends or any(s.windows.values())]
        self.shifts = list(shifts[: shifts.index(with_forecast[-1]) + 1 if with_forecast else 1])
        self.period = period._replace(ends=self.shifts[-1].closes)
        self.first_member, self.mean_loss = first_member, mean_loss

    def assess(
        self, voyages: Sequence[Voyage], pins: Sequence[Pin], counts_work_left: bool = True
    ) -> CostedPlan:
        """The voyages' expected cost.

        Pass `counts_work_left=False` if another plan goes on with the work that is left.
        """
        shifts = self.by_shift(voyages)
        jobs_left = after_work(shifts[-1].jobs, shifts[-1].voyages)
        counted = jobs_left if counts_work_left else OpenJobs.of(())
        later = self.rule.later_cost(self.shifts[-1], counted, pins)
        as_opened = self.rule.later_cost(self.shifts[-1], self.opening, pins)
        behind = self._cost_of_being_behind(shifts, later, pins)
        behind += self._cost_of_repairs_left(shifts, counted, as_opened)
        other_work = [(order.job, later.cost_of_job(order)) for order in later.with_own_tables()]
        risks = list(self._weather_risks(shifts, pins))
        to_come = [*other_work, *risks]
        p_miss, cost_of_lateness = self._lateness(shifts, jobs_left, to_come, as_opened)
        cost = ExpectedCost(
            lost_revenue=self._lost(voyages),
            trips=sum(map(self._cost_of_trips, shifts)),
            weather_risk=sum(each.cost for _, each in risks),
            work_left=later.cost_of_bulk_work() + sum(each.cost for _, each in other_work),
            lateness=behind + cost_of_lateness,
        )
        return CostedPlan(cost, p_miss)

    def by_shift(self, voyages: Sequence[Voyage]) -> list[ShiftOfPlan]:
        """The plan shift by shift. The first also takes the trips of shifts that have closed."""
        own: dict[tuple[int, int], list[Voyage]] = {(s.day, s.shift): [] for s in self.shifts}
        for each in voyages:
            own.get(each.key[:2], next(iter(own.values()))).append(each)
        shifts, jobs = [], self.opening
        for forecast, sailing in zip(self.shifts, own.values(), strict=True):
            shifts.append(ShiftOfPlan(forecast, jobs, sailing))
            jobs = after_work(jobs, sailing)
        return shifts

    def cost_of_voyage(self, shift: ShiftOfPlan, voyage: Voyage) -> float:
        """A voyage's cost beyond the hire that is paid anyway, in the objective's unit."""
        return sum(self._hire_and_fuel(shift, voyage))

    def _hire_and_fuel(self, shift: ShiftOfPlan, voyage: Voyage) -> tuple[float, float]:
        """The voyage's day rate with its wages, and its fuel."""
        held, in_money = (
            self.rule.terms_paid_anyway(voyage.day, shift.jobs),
            self.logistics.fleet.in_money,
        )
        day_rate, per_km, wage = self.logistics.added_costs(voyage.berth, held)
        hire = day_rate * (voyage.trip == 0 and voyage.starts_at is None)
        hire += wage * voyage.technicians * (voyage.returns - voyage.departs)
        return hire * in_money, per_km * voyage.km * in_money

    def without_work(
        self, later: LaterCost, order: OpenJob, minutes: int, ends: int
    ) -> tuple[float, JobCost]:
        """The extra cost if a visit of `minutes` that ends at the minute `ends` does not happen.

        Returns the extra loss within the shift, which is negative if the work would stop a running
        turbine; and the job's extra cost and lateness after the shift.
        """
        today, job = later.today, order.job
        after = order._replace(
            minutes_left=max(order.minutes_left - minutes, 0),
            started=today.day if order.started is None else order.started,
            opens=ends + job.lead_minutes if minutes >= order.step_minutes else order.opens,
        )
        so_far = np.append(0, today.loss[:, job.turbine].cumsum())
        hours = (np.array([ends - minutes, ends, today.closes]) - today.midnight) / 60
        working, rest = np.diff(np.interp(hours - today.hours.start, range(len(so_far)), so_far))
        regained = (after.power_left if after.minutes_left else 1) - order.power_left
        lost = regained * rest - order.power_left * (job.stops != "never") * working
        return float(lost), JobCost(
            *np.subtract(later.cost_of_job(order), later.cost_of_job(after)).tolist()
        )

    def _cost_of_being_behind(
        self, shifts: list[ShiftOfPlan], at_end: LaterCost, pins: Sequence[Pin]
    ) -> float:
        """The cost of routine work being behind: the mean of its final and its worst value.

        Catching up on the forecast's last days does not undo the risk of having waited for them.
        """
        before = (
            self.rule.later_cost(shift.forecast, following.jobs, pins)
            for shift, following in pairwise(shifts)
        )
        costs = [each.cost_of_bulk_work_behind() for each in (*before, at_end)]
        return (costs[-1] + max(costs)) / 2

    def _cost_of_repairs_left(
        self, shifts: list[ShiftOfPlan], jobs_left: OpenJobs, as_opened: LaterCost
    ) -> float:
        """The penalty on a plan for leaving repairs unfinished while other work is overdue.

        It starts with the first shift that has overdue work. It goes on once that work is done, or
        a plan could escape it by doing that work first.
        """
        if not any(map(is_repair, self.opening)):
            return 0.0
        charged = list(dropwhile(lambda each: not each.has_overdue_work, shifts))
        if not charged or not (overdue := as_opened.overdue_work):
            return 0.0
        cost = overdue.days_waiting * overdue.daily_charge(jobs_left, self.period.ends)
        for shift, following in pairwise(charged):
            days = (following.forecast.closes - shift.forecast.closes) / DAY
            cost += days * overdue.daily_charge(following.jobs, shift.forecast.closes)
        return cost

    def _lost(self, voyages: Sequence[Voyage]) -> float:
        book = Logbook.of_voyages(self.period, list(self.opening), [], voyages)
        loss = Ledger(
            book, self.logistics.fleet, self.first_member, self.mean_loss
        ).downtime.span_loss
        return float(loss.measured(self.logistics.fleet.in_money).sum())

    def _cost_of_trips(self, shift: ShiftOfPlan) -> float:
        """The cost of the shift's trips, and its share of any hire that routine work prolongs."""
        day, logistics = shift.forecast.day, self.logistics
        cost = sum(self.cost_of_voyage(shift, each) for each in shift.voyages)
        if "campaign" in self.rule.terms_paid_anyway(day, shift.jobs):
            hire = logistics.fleet.waiting_costs(np.array([day], "datetime64[D]"))
            cost += float(hire[0]) / len(logistics.by_shift)
        return cost

    def _weather_risks(
        self, shifts: list[ShiftOfPlan], pins: Sequence[Pin]
    ) -> Iterator[tuple[Job, JobCost]]:
        """Each job whose stay the sea may spoil, with the cost of that weighted by its chance."""
        for shift in shifts:
            today, jobs, voyages = shift
            later = self.rule.later_cost(today, jobs, pins)
            for voyage, stay in ((each, stay) for each in voyages for stay in each.stays):
                p_sails, p_crosses = self._chances(today, voyage, stay)
                if (chance_lost := 1 - p_sails * p_crosses) > 1e-9:
                    saved = self._saved_if_spoilt(shift, voyage) / len(list(voyage.work))
                    saved *= (1 - p_sails) / chance_lost
                    for (order, minutes), ends in zip(stay.work, stay.ends(), strict=True):
                        lost, added = self.without_work(later, order, minutes, ends)
                        cost = max(added.cost + lost - saved, 0)  # no plan counts on being spoilt
                        risk = chance_lost * np.array(added._replace(cost=cost))
                        yield order.job, JobCost(*risk.tolist())

    def _saved_if_spoilt(self, shift: ShiftOfPlan, voyage: Voyage) -> float:
        """The cost that is saved if the sea keeps the voyage in port.

        A standby saves only its fuel. Any other trip saves its whole cost, unless the strategy pays
        for trips that a wrong forecast calls off.
        """
        hire, fuel = self._hire_and_fuel(shift, voyage)
        if voyage.is_standby:
            return fuel
        return 0.0 if self.logistics.strategy.errors.costs_trip else hire + fuel

    def _chances(self, today: ShiftForecast, voyage: Voyage, stay: Stay) -> tuple[float, float]:
        """The chance that the sea allows a stay, and then that its team is fit and gets across."""
        if stay.drop_off < self.period.begins or voyage.key[:2] != (today.day, today.shift):
            return 1.0, 1.0
        # As in the jobs' tables, a team counts on no help from others aboard.
        p_crosses = voyage.p_transfer * (1 - voyage.p_seasick) ** stay.technicians
        return today.chance_of_stay(voyage.berth, stay.drop_off, stay.pick_up), p_crosses

    def _lateness(
        self,
        shifts: list[ShiftOfPlan],
        jobs_left: OpenJobs,
        to_come: list[tuple[Job, JobCost]],
        as_opened: LaterCost,
    ) -> tuple[dict[Job, float], float]:
        """Each job's chance of missing its due date, and the total cost of lateness.

        `to_come` holds each job's expected lateness beyond what the planned visits show.
        `as_opened` prices the jobs as they stood when the plan began.
        """
        #: Each job as it last stood open, with any deadline that beginning it has set.
        latest = {o.job: o for jobs in (*(each.jobs for each in shifts), jobs_left) for o in jobs}
        due_minutes = {
            job: due_minute(order) if order.started is None else as_opened.own_due_minute(order)
            for job, order in latest.items()
            if order.needs_a_team
        }
        by_job = defaultdict[Job, list[JobCost]](list)
        for job, each in (*self._late_in_plan(shifts, due_minutes, jobs_left), *to_come):
            by_job[job].append(each)
        p_miss = {job: min(sum(each.p_miss for each in own), 1) for job, own in by_job.items()}
        return p_miss, sum(
            as_opened.cost_of_lateness(latest[job], p_miss[job], sum(o.days_late for o in own))
            for job, own in by_job.items()
        )

    def _late_in_plan(
        self, shifts: list[ShiftOfPlan], due_minutes: dict[Job, int | None], jobs_left: OpenJobs
    ) -> Iterator[tuple[Job, JobCost]]:
        """Each job that is late by the last shift, with whether it misses its date and by how long.

        Lateness from before the plan can't be changed, and is not counted.
        """
        last, begins = self.shifts[-1], self.period.begins
        last_landing = self.rule.prospects.first_landing(last.day, last.shift)
        stays = (stay for shift in shifts for voyage in shift.voyages for stay in voyage.stays)
        ends = {
            order.job: end
            for stay in sorted(stays, key=lambda each: each.pick_up)
            for (order, _), end in zip(stay.work, stay.ends(), strict=True)
        }
        ends |= dict.fromkeys((order.job for order in jobs_left), last_landing + 1)
        for job, due in due_minutes.items():
            if due and due < ends[job]:
                days_late = math.ceil((ends[job] - max(due, begins)) / DAY)
                yield job, JobCost(p_miss=float(due > begins), days_late=days_late)
