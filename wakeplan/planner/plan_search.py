"""The search for the plan of least expected cost, over all the days of a forecast.

The first plan takes each shift in turn, against the learned cost of the work that it leaves. Then
visits are moved to other days for as long as that lowers the cost. A move only *steers* the shifts,
which are planned again in turn, so every plan that is tried keeps all the site's rules.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, NO_DAY
from wakeplan.model.plan import NO_STEERING, ExpectedCost, Pin, Plan, Steering
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Voyage
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.expected_cost import PlanCosting
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.trip_prices import trip_cost
from wakeplan.progress import tell_count

#: The search's budget in steps, granted once to find the plan, again for its reasons, and again for
#: its pins. Routing a shift or costing a plan takes one step for each open job, and at least
#: `FEWEST_STEPS_EACH`.
STEPS, FEWEST_STEPS_EACH = 5_000, 10
#: A site with at most this many open jobs is small, and its search tries more kinds of move.
MOST_JOBS_OF_A_SMALL_SITE = 12
#: A small site gets this many times the steps to find its plan, and seldom uses them all.
SMALL_SITE_STEP_FACTOR = 3


class TriedPlan(NamedTuple):
    """A plan that the search has tried, with the steering that produced it and its cost."""

    steering: Steering
    pins: tuple[Pin, ...]
    voyages: list[Voyage]
    #: By job, the days of its visits that are still to begin; and the state after the last shift.
    days: dict[Job, list[int]]
    left: SiteState
    cost: ExpectedCost
    #: The expected cost plus penalties for unmet `must` pins, unfinished jobs and changed days.
    score: float

    def next_day(self, job: Job) -> int | None:
        """The day of the job's next visit; None if the plan has none for it."""
        return self.days[job][0] if job in self.days else None


class Move(NamedTuple):
    """A change to a job's visits: one is taken from day `source`, added on `target`, or both."""

    job: Job
    source: int | None
    target: int | None


class SteeredPlanner:
    """A `DayPlanner` under the search's steering, with a cache so that no shift is routed twice."""

    def __init__(self, planner: DayPlanner) -> None:
        self.planner, self.steering = planner, NO_STEERING
        self.plans: dict[object, Plan] = {}

    def decide(self, state: SiteState, today: ShiftForecast) -> Plan:
        steering, past = self.steering.on(today.day), state.past
        trips = (v for own in past.latest.values() for v in own)
        key = (
            (state.time, today.day, today.shift, steering, state.pins, *state.jobs),
            (*state.voyages.values(), *state.booked, *past.duties.items()),
            tuple(each for each in trips if each.day == today.day or each.ends_at is not None),
        )
        if key not in self.plans:
            self.plans[key] = self.planner.decide(state, today, steering)
        return self.plans[key]


#: Gives a planner's voyages under some pins, and the state that they leave.
RollOut = Callable[[SteeredPlanner, tuple[Pin, ...]], tuple[list[Voyage], SiteState]]


class PlanSearch:
    """Tries plans under different steering, and keeps each so that none is made twice."""

    def __init__(
        self,
        planner: DayPlanner,
        costing: PlanCosting,
        roll_out: RollOut,
        earlier_days: Mapping[Job, int],
    ) -> None:
        """`earlier_days` has the day of each job's next visit in the previous plan."""
        self.planner, self.costing, self.roll_out = SteeredPlanner(planner), costing, roll_out
        self.earlier_days, self.rule = earlier_days, costing.rule
        self.weighs_cost = planner.weighs_cost
        self.is_thorough = planner.is_thorough
        self.orders = {each.job: each for each in costing.opening if not each.job.is_on_hold}
        self.shifts = [each for each in costing.shifts if any(each.windows.values())]
        self.sailing_days = list(dict.fromkeys(each.day for each in self.shifts))
        self.trials: dict[tuple[Steering, tuple[Pin, ...]], TriedPlan] = {}
        #: By job, the last plan from which all its other days were tried, and the plans so tried.
        self.examined: dict[Job, tuple[TriedPlan, list[TriedPlan]]] = {}
        self._costs: dict[object, ExpectedCost] = {}
        open_jobs = sum(each.opens < costing.period.ends for each in self.orders.values())
        self._steps_each = max(open_jobs, FEWEST_STEPS_EACH)
        self._step_limit = 0
        self._is_small = open_jobs <= MOST_JOBS_OF_A_SMALL_SITE
        #: By day, each place's mean loss per minute over the hours on site.
        self._loss = {s.day: s.loss_by_minute_on_site().mean(axis=0) for s in reversed(self.shifts)}

    def best_plan(self, pins: tuple[Pin, ...]) -> TriedPlan:
        """The best plan with quick routes, once the other days of its jobs have been tried too."""
        starts = [self.trial(NO_STEERING, pins)]
        if self.earlier_days and self.weighs_cost:
            moves = [
                Move(job, self.costing.shifts[0].day, day) for job, day in self.earlier_days.items()
            ]
            starts.append(self.trial(self._moved(NO_STEERING, moves), pins))
        return self._improved(min(starts, key=_score), STEPS)

    def _improved(self, plan: TriedPlan, steps: int) -> TriedPlan:
        """Improve a plan: spend `steps` on moving visits, and as many on each job's other days.

        If the other days give a better plan and the first stage had steps left, the search repeats.
        """
        while True:
            self.grant(steps * (SMALL_SITE_STEP_FACTOR if self._is_small else 1))
            plan, had_steps_left = self.descend(plan), self._has_steps
            self.grant(steps)
            self._try_other_days(plan)
            if not self._is_better(other := min(self.tried(plan.pins), key=_score), plan):
                return plan
            if not had_steps_left:
                return other
            plan = other

    def with_thorough_routes(self, plan: TriedPlan) -> TriedPlan:
        """The plan with a longer route search on its next sailing day, under `effort: thorough`.

        The later days will be planned again before they are sailed.
        """
        if not (self.is_thorough and self.weighs_cost):
            return self.trial(plan.steering._replace(routes_thoroughly=self.is_thorough), plan.pins)
        next_day = min((days[0] for days in plan.days.values()), default=0)
        steering = plan.steering._replace(routes_thoroughly=True, last_thorough_day=next_day)
        routed = self.trial(steering, plan.pins)
        return min(plan, routed, key=_score)

    def best_with_other_pins(self, plan: TriedPlan, pins: tuple[Pin, ...], steps: int) -> TriedPlan:
        """The best plan under `pins` that a search of `steps` steps finds, starting from `plan`."""
        starts = [self.trial(each, pins) for each in (NO_STEERING, plan.steering)]
        return min((self._improved(each, steps // 2) for each in starts), key=_score)

    def tried(self, pins: tuple[Pin, ...]) -> Iterator[TriedPlan]:
        """The plans with quick routes that have been tried under those pins."""
        own = (each for each in self.trials.values() if each.pins == pins)
        return (each for each in own if not each.steering.routes_thoroughly)

    def trial(self, steering: Steering, pins: tuple[Pin, ...]) -> TriedPlan:
        """Plan the shifts in turn under that steering and those pins, and cost the result."""
        if (steering, pins) not in self.trials:
            self.planner.steering = steering
            voyages, left = self.roll_out(self.planner, pins)
            if (key := (*voyages, pins)) not in self._costs:
                self._costs[key] = self.costing.assess(voyages, pins).cost
            days: dict[Job, list[int]] = {}
            for voyage in voyages:
                to_begin = (s for s in voyage.stays if s.drop_off >= self.costing.period.begins)
                for job in (order.job for stay in to_begin for order, _ in stay.work):
                    days[job] = sorted({*days.get(job, ()), voyage.day})
            cost = self._costs[key]
            score = cost.total + self._dislike(days, left)
            self.trials[steering, pins] = TriedPlan(
                steering, pins, voyages, days, left, cost, score
            )
            tell_count("Plans tried", len(self.trials))
        return self.trials[steering, pins]

    def grant(self, steps: int) -> None:
        """Allow the search `steps` more steps, if it is thorough and its rule weighs cost."""
        if self.is_thorough and self.weighs_cost:
            self._step_limit = self._steps_taken + steps

    def descend(self, plan: TriedPlan, keeps_off: tuple[Job, int] | None = None) -> TriedPlan:
        """Move visits for as long as that lowers the score and steps are left.

        `keeps_off` is a (job, day) on which the job must get no visit.
        """
        while True:
            for steering in self._neighbours(plan):
                if not self._has_steps:
                    return plan
                if keeps_off and keeps_off not in steering.barred:
                    continue
                if self._is_better(other := self.trial(steering, plan.pins), plan):
                    plan = other
                    break
            else:
                return plan

    def _neighbours(self, plan: TriedPlan) -> Iterator[Steering]:
        """The steering for each move, under which the other visits are free to make way.

        On a small site, a move that did shift them is tried again with them held to their days.
        """
        for moves in self._moves_from(plan):
            yield (steering := self._moved(plan.steering, moves))
            if self._is_small and (tried := self.trials.get((steering, plan.pins))):
                visits = _visits(plan) - {(job, source) for job, source, _ in moves}
                visits |= {(job, target) for job, _, target in moves if target is not None}
                if visits != _visits(tried):
                    yield self._held_to(visits, steering)

    def _held_to(self, visits: set[tuple[Job, int]], steering: Steering) -> Steering:
        """Steering that asks for each (job, day) in `visits`, and bars other, earlier days."""
        earlier = {(job, day) for job, last in visits for day in self.sailing_days if day < last}
        return Steering((steering.barred | earlier) - visits, frozenset(visits))

    @property
    def _steps_taken(self) -> int:
        # A trial whose shifts have all been routed before still takes a little time.
        taken = len(self.planner.plans) + len(self._costs) + len(self.trials) // 4
        return taken * self._steps_each

    @property
    def _has_steps(self) -> bool:
        return self._steps_taken < self._step_limit

    def _is_better(self, plan: TriedPlan, than: TriedPlan) -> bool:
        return plan.score < than.score - self.rule.negligible

    def _dislike(self, days: dict[Job, list[int]], left: SiteState) -> float:
        """The penalty for unmet `must` pins, begun jobs left open, and jobs that change day."""
        unmet = sum(pin.kind == "must" and pin.job is not None for pin in left.pins)
        unfinished = sum(each.started is not None for each in left.jobs)
        changed = sum(days.get(job, [None])[0] != day for job, day in self.earlier_days.items())
        rule = self.rule
        return (
            unmet * rule.must_prize
            + unfinished * rule.finishing_preference
            + changed * rule.preference
        )

    def _try_other_days(self, plan: TriedPlan) -> None:
        """Try each job's next visit on every other day: faults and orders first, and the soonest.

        With steps to spare, look for the best plan that keeps each job off its day.
        """
        jobs = sorted(self.orders, key=lambda job: (job.is_routine, plan.days.get(job, [NO_DAY])))
        kept_off = []
        for job in jobs:
            if not self._has_steps:
                return
            source = plan.next_day(job)
            moves = self._moves_of([job], source)
            trials = [self.trial(self._moved(plan.steering, each), plan.pins) for each in moves]
            self.examined[job] = plan, trials
            if source is not None:
                kept_off.append((min(trials, key=_score), (job, source)))
        for start, job_and_day in kept_off:  # for the plans that this tries, which the reasons read
            self.descend(start, job_and_day)

    def _moves_from(self, plan: TriedPlan) -> Iterator[list[Move]]:
        """Moves of one visit, of a day's visits, and of two that trade days; likeliest first."""
        on_day: dict[int | None, list[Job]] = {}
        for job in self.orders:
            days: list[int | None] = [*plan.days.get(job, ())]
            if plan.left.jobs.find(job):  # its work that is left may be given one more visit
                days.append(None)
            for day in days:
                on_day.setdefault(day, []).append(job)
        moves = [
            each
            for day, own in on_day.items()
            for job in own
            for each in self._moves_of([job], day)
        ]
        for day, own in on_day.items():
            running = [job for job in own if not job.is_fault]
            groups = [own] if running == own else [own, running]
            moves += (
                each for jobs in groups if len(jobs) > 1 for each in self._moves_of(jobs, day)
            )
        if self._is_small:
            visits = [(job, day) for day, own in on_day.items() for job in own]
            for (one, first), (other, second) in combinations(visits, 2):
                if first != second and one is not other:
                    moves.append([Move(one, first, second), Move(other, second, first)])
        return iter(sorted(moves, key=lambda each: self._likely_cost(each, on_day)))

    def _moves_of(self, jobs: Sequence[Job], source: int | None) -> Iterator[list[Move]]:
        """The jobs' visits on the `source` day, moved to each other day or only taken away."""
        for target in (None, *self.sailing_days):
            able = [job for job in jobs if target is None or self._may_visit(job, target)]
            if target != source and able:
                yield [Move(job, source, target) for job in able]

    def _may_visit(self, job: Job, day: int) -> bool:
        order, planner = self.orders[job], self.planner.planner
        shifts = (each for each in self.shifts if each.day == day)
        return any(
            order.opens < s.closes and (job.is_fault or planner.may_work_on(s, order))
            for s in shifts
        )

    def _moved(self, steering: Steering, moves: Iterable[Move]) -> Steering:
        """Steering that keeps each moved job off its old day, and asks for it on its new one.

        A job that moves to a later day is also kept off the days between.
        """
        barred, wanted = set(steering.barred), set(steering.wanted)
        for job, source, target in moves:
            if source is not None:
                days = {
                    (job, day)
                    for day in (source, *range(source, source if target is None else target))
                }
                barred, wanted = barred | days, wanted - days
            if target is not None:
                barred, wanted = barred - {(job, target)}, wanted | {(job, target)}
        return Steering(frozenset(barred), frozenset(wanted))

    def _likely_cost(self, moves: list[Move], on_day: Mapping[int | None, list[Job]]) -> float:
        """A rough guess at what the moves add, from the days' mean losses and the trips alone."""
        cost, logistics = 0.0, self.rule.logistics
        for job, source, target in moves:
            order = self.orders[job]
            minutes = min(order.minutes_left, logistics.team_day(job))
            if source in self._loss and target in self._loss:
                change = self._loss[target][job.turbine] - self._loss[source][job.turbine]
                standing = self._loss[source][job.turbine] * DAY * (target - source)
                cost += order.power_left * change * minutes + (1 - order.power_left) * standing
            else:  # the planner has weighed this already, and for routine work most reliably
                cost += self.rule.preference * (1 + 10 * job.is_routine)
        _, source, target = moves[0]
        trips = (target is not None and target not in on_day) - (
            source is not None and len(on_day[source]) == len(moves)
        )
        return cost + trips * trip_cost(logistics, moves[0].job, ("year",))


def _visits(plan: TriedPlan) -> set[tuple[Job, int]]:
    return {(job, day) for job, days in plan.days.items() for day in days}


def _score(plan: TriedPlan) -> float:
    return plan.score
