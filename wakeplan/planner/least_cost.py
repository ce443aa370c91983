"""The site engine's `go: learned` rule, which values work by the later cost that it saves."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from wakeplan.arrays import Floats
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.model.plan import Pin
from wakeplan.planner.history import SeasonContext
from wakeplan.planner.job_prospects import JobProspects
from wakeplan.planner.lateness import cost_of_a_miss, dearest_day
from wakeplan.planner.later_cost import LaterCost
from wakeplan.planner.offers import Bid, TripRates, Weights
from wakeplan.planner.rules import TIE, WorkRule
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.situation import Situation

#: Tie-breaking costs, in units of `LeastCost.tie`: of a minute of downtime (so that a turbine
#: restarts early even in a calm), of a minute of work put off, of an open job, and of a trip.
TIE_STANDING, TIE_PUT_OFF, TIE_OPEN_JOB, TIE_TRIP = 10, 20, 200, 30
#: Tie-breaking costs, in the same units, of a km sailed and of a technician's minute at sea.
TIE_KM, TIE_PERSON = 0.1, 0.01
#: Meeting a `must` pin is worth as much as this many missed due dates.
MISSES_FOR_A_MUST = 100
#: Two plans cost about the same if they differ by less than a turbine loses in this many minutes at
#: rated power.
PREFERENCE_MINUTES = 10


class Savings(NamedTuple):
    """What work on a job today saves later, in the objective's unit."""

    if_finished: float
    per_minute: float
    #: The extra cost of beginning the job without finishing it, as when its turbine must stay off.
    start_cost: float


class LeastCost(WorkRule):
    """The `learned` rule: minimises a shift's cost plus the learned cost of the work left over."""

    weights = Weights(working=1, waiting=1)
    weighs_cost = True

    def __init__(self, context: SeasonContext) -> None:
        super().__init__(context)
        #: The unit of tie-breaking costs: a tiny share of a minute's loss at rated power, in the
        #: objective's unit.
        self.tie = TIE * context.rated_loss / 60
        #: The extra cost that is accepted to get a plan that people prefer, such as one that keeps
        #: the previous plan's days. It is in the objective's unit.
        self.preference = PREFERENCE_MINUTES * context.rated_loss / 60
        #: The extra cost that is accepted to finish a begun job. It is below `preference`, so
        #: keeping the planned days comes first.
        self.finishing_preference = self.preference / 4
        #: A difference in cost that is too small to act on or to mention.
        self.negligible = self.preference / 100
        self._latest: tuple[Situation, LaterCost] | None = None

    def best_start(self) -> int:
        return self.prices.best_start() if self.context.jobs else 0

    @cached_property
    def must_prize(self) -> float:
        return MISSES_FOR_A_MUST * cost_of_a_miss(self.context)

    @cached_property
    def prospects(self) -> JobProspects:
        return JobProspects(self.context, self.pool_days)

    def later_cost(self, today: ShiftForecast, jobs: OpenJobs, pins: Sequence[Pin]) -> LaterCost:
        """The expected later cost of `jobs`, if they are still open when the shift closes."""
        held = self.terms_paid_anyway(today.day, jobs)
        return LaterCost(self.prices, self.prospects, today, jobs, pins, held)

    def urgent(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        by_place = sorted(
            orders, key=lambda each: (each.job.turbine, not each.job.is_fault, each.minutes_left)
        )
        return [self._bid(situation, order) for order in by_place]

    def routine(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        today, later = situation.today, self._later(situation)
        by_minute = today.loss_by_minute_on_site()
        least, mean = by_minute.min(axis=0).tolist(), by_minute.mean(axis=0).tolist()
        derating = situation.jobs.stopping_or_derating().values()
        down = {order.job.turbine for own in derating for order in own if not order.power_left}
        queue = []
        for order in orders:
            bid, turbine = self._bid(situation, order), order.job.turbine
            stops = order.job.stops != "never" and turbine not in down
            worth = bid.price + bid.bonus / order.step_minutes
            if worth > least[turbine] * stops:
                turn = self._turn(later, order, mean[turbine] * stops, worth, bid.price)
                queue.append((turn, bid))
        return [bid for _, bid in sorted(queue, key=lambda each: each[0])]

    def trip_costs(self, situation: Situation, berth: int) -> TripRates:
        in_money, held = self.logistics.fleet.in_money, self._later(situation).terms_paid_anyway
        per_trip, per_km, wage = (
            each * in_money for each in self.logistics.added_costs(berth, held)
        )
        per_trip *= not situation.starts[berth].is_day_paid
        per_trip += self.tie * (TIE_TRIP + berth)
        return TripRates(per_trip, per_km + self.tie * TIE_KM, wage + self.tie * TIE_PERSON)

    def loss(self, situation: Situation, turbines: list[int], routine: list[int]) -> Floats:
        today, count = situation.today, len(self.logistics.farm)
        by_hour = today.loss[:, turbines].T
        down = self._down_whatever_is_done(situation.jobs)
        running = [each for each in routine if each < count and each not in down]
        free_teams = self.logistics.most_teams - (len(turbines) - len(routine))
        if running and (down or min(free_teams, len(running)) > 1):
            rows = list(map(turbines.index, running))
            by_hour[rows] = today.loss_beside(running, down, free_teams)
        return by_hour + 60 * TIE_STANDING * self.tie

    def _down_whatever_is_done(self, jobs: OpenJobs) -> list[int]:
        """The turbines that stay stopped all shift, because a job on them can't be finished."""
        most_work = self.logistics.most_work_a_day
        return [
            turbine
            for turbine, orders in jobs.stopping_or_derating().items()
            if turbine < len(self.logistics.farm)
            and any(
                not each.power_left
                and (each.job.is_on_hold or each.minutes_left > most_work(each.job))
                for each in orders
            )
        ]

    def _later(self, situation: Situation) -> LaterCost:
        if self._latest is None or self._latest[0] is not situation:
            later = self.later_cost(situation.today, situation.jobs, situation.pins)
            self._latest = situation, later
        return self._latest[1]

    def _bid(self, situation: Situation, order: OpenJob) -> Bid:
        """Bid what work on the job saves later: per minute and for finishing, with a start cost."""
        later, job, minutes = self._later(situation), order.job, order.step_minutes
        if later.is_in_bulk(order) and job.stops != "until-done":
            price = sum(later.bulk_prices[job])
            saved = price * (
                minutes + (self.transfers + job.setup_minutes) * self.logistics.is_routed
            )
            start_cost = 0.0
        else:
            saved, price, start_cost = self._savings(later, order)
        bonus = max(saved - price * minutes, 0) + TIE_OPEN_JOB * self.tie
        bonus += self.finishing_preference * (order.started is not None)
        price += TIE_PUT_OFF * self.tie
        if (job, situation.today.day) in situation.steering.wanted:
            price += dearest_day(self.context) / min(minutes, self.logistics.team_day(job))
            start_cost = 0.0
        return Bid(
            order,
            price,
            bonus,
            False,
            start_cost=start_cost,
            power_awaiting=later.power_awaiting(job),
        )

    def _savings(self, later: LaterCost, order: OpenJob) -> Savings:
        """What work on the job today saves later.

        The savings are exact at two points: a full day's work, and finishing the job's current
        step.
        """
        today, job, minutes = later.today, order.job, order.step_minutes
        begun = order._replace(started=today.day if order.started is None else order.started)
        done = begun._replace(
            minutes_left=order.minutes_left - minutes, opens=today.closes + job.lead_minutes
        )
        as_it_is, if_begun = later.cost_with_lateness(order), later.cost_with_lateness(begun)
        part = min(minutes - 1, round(self.logistics.team_day(job) * job.max_teams))
        after_part = later.cost_with_lateness(
            begun._replace(minutes_left=order.minutes_left - part)
        )
        saved = as_it_is - later.cost_with_lateness(done)
        price = max(min((if_begun - after_part) / max(part, 1), saved / minutes), 0)
        return Savings(saved, price, max(after_part + price * part - as_it_is, 0))

    def _turn(
        self, later: LaterCost, order: OpenJob, loss: float, worth: float, price: float
    ) -> tuple[float, ...]:
        """A job's sort key in the queue. `loss`, `worth` and `price` are per minute of its work.

        Jobs with their own table, or that are behind, come first by their net gain. The rest follow
        as the strategy's `sets` asks.
        """
        sets, turbine = self.logistics.strategy.sets, order.job.turbine
        if not later.is_in_bulk(order) or price > self.context.rated_loss / 60:
            return 0, loss - (price if later.is_in_bulk(order) else worth)
        return 1, {"sequential": self.places[turbine], "worst": -loss}.get(sets, loss - price)


class LeastCostWithForesight(LeastCost):
    """The `foresight` rule: `learned`, with later costs from the planned year's own weather.

    It does not foresee faults.
    """

    pool_days = 0
