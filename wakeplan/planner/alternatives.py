"""What each job would cost on a day other than its planned one, and the sentences that say so.

The cost comes from the best plan that the search tried with the job on that other day. If the
search ran out of steps before it reached the job, the cost is an estimate: the visit's cost in its
shift, compared with the learned cost of leaving the work for later.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, NO_DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import PARTS_IN_WORDS, ExpectedCost
from wakeplan.notes import counted
from wakeplan.planner.expected_cost import ShiftOfPlan
from wakeplan.planner.overdue_work import is_repair
from wakeplan.planner.plan_search import PlanSearch, TriedPlan
from wakeplan.planner.trip_prices import trip_cost, wages_for
from wakeplan.site.calendar import day_in_words

#: A reason leaves out any part of the extra cost that is under this share of the total.
LEAST_PART_SHOWN = 0.02


class Alternative(NamedTuple):
    """Another day for a job's next visit, and how much more it would cost than the chosen plan."""

    #: The day of the job's next visit; None if that lies after the forecast, or is not known.
    day: int | None
    #: What the alternative adds to the plan's expected cost, by part.
    extra: ExpectedCost
    #: The plan that was tried with this alternative; None if the extra cost is an estimate.
    trial: TriedPlan | None = None


class Alternatives:
    """The other days on which a chosen plan's jobs could be done, and the extra cost of each."""

    def __init__(self, search: PlanSearch, searched: TriedPlan, plan: TriedPlan) -> None:
        """`searched` is the search's best plan, and `plan` is the same with its final routes."""
        self.search, self.searched, self.plan = search, searched, plan
        self.examined = dict(search.examined)  # the search goes on, for the costs of the pins
        self.costing, self.logistics = search.costing, search.rule.logistics
        self.shifts, self.tried = self.costing.by_shift(plan.voyages), list(search.tried(plan.pins))
        self._later = [search.rule.later_cost(s.forecast, s.jobs, plan.pins) for s in self.shifts]

    def if_put_off(self, job: Job) -> Alternative:
        """The cheapest alternative in which the job's next visit is not on its planned day."""
        day = self.plan.days[job][0]
        if best := self._best_of(job, lambda days: day not in days):
            return best._replace(day=best.trial and best.trial.next_day(job))
        extra = np.zeros(len(ExpectedCost._fields))
        for at, shift in enumerate(self.shifts):
            for voyage in (each for each in shift.voyages if each.day == day):
                for stay in voyage.stays:
                    for (order, minutes), ends in zip(stay.work, stay.ends(), strict=True):
                        if order.job is job:
                            is_alone = len(list(voyage.work)) == 1
                            trip = self.costing.cost_of_voyage(shift, voyage) * is_alone
                            extra += self._without_visit(at, order, minutes, ends, trip)
        return Alternative(None, ExpectedCost(*extra.tolist()))

    def if_visited(self, job: Job, day: int) -> Alternative | None:
        """The cheapest alternative with a visit to the job on `day`; None if no team is free."""
        if best := self._best_of(job, lambda days: day in days):
            return best._replace(day=day)
        found = (
            self._estimate_visit(at, shift, order)
            for at, shift in enumerate(self.shifts)
            if shift.forecast.day == day and shift.forecast.hours_on_site.any()
            for order in [shift.jobs.find(job)]
            if order
        )
        extra = min(found, key=lambda each: each.total, default=None)
        return Alternative(day, extra) if extra and extra.total > 0 else None

    def why_on_its_day(self, job: Job) -> str:
        """A clause that says why the job is not put off, as in "leaving it for later would ..."."""
        if any(pin.job is job for pin in self.plan.pins):
            return "a pin asks for this visit"
        day, extra, trial = self.if_put_off(job)
        if not trial and self._is_behind(job):
            return "routine work like this is behind schedule, so not all of it can be put off"
        if day is not None:
            other = f"moving it to its next best day, {day_in_words(np.datetime64(day, 'D'))},"
        else:
            other = "leaving it until after the forecast ends" if trial else "leaving it for later"
        if extra.total < -self.search.rule.preference:
            return f"the search found no cheaper plan, though {other} might be worth trying"
        return f"{other} would {self._in_words(job, extra, with_parts=False)}"

    def why_waiting(self, jobs: Sequence[Job], days: Sequence[int]) -> tuple[Job, str]:
        """The job that would cost least to visit on one of `days`, and a clause on why it waits."""
        found = [
            (job, other) for job in jobs for day in days if (other := self.if_visited(job, day))
        ]
        if not found:
            return jobs[0], "the teams and vessels that could do it have other jobs that save more"
        job, other = min(found, key=lambda each: each[1].extra.total)
        day = day_in_words(np.datetime64(other.day or 0, "D"))
        visit = f"a visit on its best day, {day}," if len(days) > 1 else f"a visit on {day}"
        return job, f"{visit} would {self._stays_off(job, other)}{self._in_words(job, other.extra)}"

    def _is_behind(self, job: Job) -> bool:
        """Whether the job is routine work that is behind on the day of its next visit."""
        return any(
            later.is_behind(order)
            for later in self._later
            if later.today.day == self.plan.days[job][0] and (order := later.jobs.find(job))
        )

    def _best_of(self, job: Job, accepts: Callable[[list[int]], bool]) -> Alternative | None:
        """The cheapest tried plan whose visit days for the job pass the test `accepts`.

        Returns None unless the search tried all of the job's other days.
        """
        if job not in self.examined:
            return None
        start, trials = self.examined[job]
        if start.next_day(job) != self.plan.next_day(job):
            return None
        trials = self.tried if start is self.searched else trials
        wanted = (each for each in trials if accepts(each.days.get(job, [])))
        best = min(wanted, key=lambda each: each.score, default=None)
        return best and Alternative(None, best.cost.minus(start.cost), best)

    def _without_visit(
        self, at: int, order: OpenJob, minutes: int, ends: int, trip: float
    ) -> ExpectedCost:
        later = self._later[at]
        lost, (cost, p_miss, days_late) = self.costing.without_work(later, order, minutes, ends)
        lateness = later.cost_of_lateness(order, max(p_miss, 0), max(days_late, 0))
        return ExpectedCost(lost, -trip, 0, cost, lateness)

    def _estimate_visit(self, at: int, shift: ShiftOfPlan, order: OpenJob) -> ExpectedCost:
        """Estimate the extra cost of visiting the job from the shift's first hour on site.

        The cost of a trip is included if no vessel sails in that shift.
        """
        today, logistics, job = shift.forecast, self.logistics, order.job
        minutes = min(order.step_minutes, round(logistics.team_day(job)))
        lands = today.midnight + 60 * today.hours[int(today.hours_on_site.argmax())]
        held = self._later[at].terms_paid_anyway
        trip = wages_for(logistics, job, minutes, held)
        trip += trip_cost(logistics, job, held) * (not shift.voyages)
        return ExpectedCost().minus(self._without_visit(at, order, minutes, lands + minutes, trip))

    def _stays_off(self, job: Job, other: Alternative) -> str:
        """A clause on how long a begun job would keep its turbine off while no vessel can sail."""
        order, start = self.search.orders[job], other.day or 0
        is_one_visit = order.minutes_left <= self.logistics.most_work_a_day(job)
        if job.stops != "until-done" or not order.power_left or is_one_visit:
            return ""
        after = [day for day in self.search.sailing_days if day > start]
        resumes = min(after, default=self.shifts[-1].forecast.day + 1)
        if resumes == start + 1:
            return ""
        return (
            f"keep its turbine off for {'' if after else 'at least '}"
            f"{counted(resumes - start, 'day')}, "
            "since the job takes more than a day and no vessel can sail from "
            f"{day_in_words(np.datetime64(start + 1, 'D'))}, and would "
        )

    def _in_words(self, job: Job, extra: ExpectedCost, with_parts: bool = True) -> str:
        """An alternative's effect as a clause, as in "cost 1,240 EUR more than this plan"."""
        amount, rule = self.logistics.fleet.amount, self.search.rule
        is_about_lateness = extra.lateness > extra.total / 2 > 0
        if is_about_lateness and job.late_cost_per_day is None:
            order = self.search.orders[job]
            if (due := order.deadline) < self.costing.period.begins // DAY:
                return "delay overdue work (this job or another) or a repair"
            if is_repair(order) and due == NO_DAY and self.shifts[0].has_overdue_work:
                if (real := extra.total - extra.lateness) > rule.negligible:
                    return f"put off a repair, and cost {amount(real)} more than this plan"
                return "put off a repair while other work is overdue"
            return (
                "put a due date at risk (its own or another job's)"
                if job.due or due < NO_DAY
                else "risk missing a due date or leaving the season's routine work unfinished"
            )
        if extra.total < -rule.preference:
            return "be cheaper by a rough estimate, though the search could not confirm that"
        if extra.total < rule.negligible:
            return "cost about the same as this plan"
        parts = [
            f"{amount(abs(each))} {'more' if each > 0 else 'less'} in {name}"
            for each, name in zip(extra, PARTS_IN_WORDS, strict=True)
            if (with_parts or is_about_lateness) and abs(each) > LEAST_PART_SHOWN * extra.total
        ]
        by_part = f" ({'; '.join(parts)})" * bool(parts)
        return f"cost {amount(extra.total)} more than this plan{by_part}"
