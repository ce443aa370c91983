"""The base class of the site engine's `go` rules, and the simple rules that weigh no cost."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection
from functools import cached_property
from typing import ClassVar

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.campaign.rules.non_binary import limits_of, periods_of
from wakeplan.campaign.rules.sets import places_in_sequence
from wakeplan.campaign.rules.start import require_other_years
from wakeplan.campaign.rules.value_table import POOL_DAYS, check_enough_years
from wakeplan.model.minutes import DAY, NO_DAY, day_number, whole_minutes
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.planner.groups import groups_of
from wakeplan.planner.history import SeasonContext
from wakeplan.planner.offers import Bid, TripRates, Weights
from wakeplan.planner.prices import WorkPrices
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.situation import Situation
from wakeplan.planner.start import start_by_trial
from wakeplan.strategies.day_rules import Day

#: The size of a tie-breaking cost, as a share of what is at stake. Ties go to fewer vessels, fewer
#: km and less downtime.
TIE = 1e-4


class WorkRule(ABC):
    """Decides what each open job is worth today. One is made for each year."""

    weights: ClassVar[Weights]
    #: Whether a fixed day takes bids in the queue's order. If not, it takes the largest gain first.
    keeps_turns: ClassVar[bool] = False
    #: Whether the rule minimises one expected cost. If not, it routes urgent work before the rest.
    weighs_cost: ClassVar[bool] = False
    pool_days: ClassVar[int] = POOL_DAYS

    def __init__(self, context: SeasonContext) -> None:
        self.context, self.logistics = context, context.logistics
        self.first_day, self.last_day = map(day_number, context.dates[[0, -1]])
        farm, places = self.logistics.farm, self.logistics.places
        self.places = [*places_in_sequence(farm).tolist(), *range(len(farm), len(places))]
        #: The minutes of a drop-off and a pick-up, which finishing a job saves on a later day.
        self.transfers = 2 * max(*self.logistics.transfers, 1)

    @cached_property
    def prices(self) -> WorkPrices:
        """The learned later cost of routine work. It also gives any rule's chance of finishing."""
        seasons = self.context.seasons()
        if self.pool_days:
            check_enough_years(self.logistics.strategy.name, len(seasons))
        return WorkPrices(self.context, seasons, self.pool_days)

    @cached_property
    def start(self) -> int:
        """The day of the season on which hire and routine work start."""
        best = self.best_start() if self.context.start is None else self.context.start
        return min(best, self.context.started_by)

    def is_in_campaign(self, day: int) -> bool:
        return self.first_day + self.start <= day <= self.last_day

    def terms_paid_anyway(self, day: int, open_jobs: OpenJobs) -> Collection[str]:
        """The terms of hire ("campaign", "season", "year") that cost the same whoever sails."""
        terms = {
            "campaign": self.is_in_campaign(day) and open_jobs.routine,
            "season": self.first_day <= day <= self.last_day,
            "year": True,
        }
        return [term for term, is_held in terms.items() if is_held]

    @property
    @abstractmethod
    def must_prize(self) -> float:
        """The worth to this rule of meeting a `must` pin: more than any other work can earn."""

    @abstractmethod
    def best_start(self) -> int: ...

    @abstractmethod
    def urgent(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        """Bids for the faults and the jobs that keep a turbine off. `orders` come oldest first."""

    @abstractmethod
    def routine(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        """Bids for the jobs in `orders` that the rule would work on today, in order of priority."""

    @abstractmethod
    def trip_costs(self, situation: Situation, berth: int) -> TripRates:
        """The rule's cost of that vessel's trip, of each km, and of each technician's minute."""

    @abstractmethod
    def loss(self, situation: Situation, turbines: list[int], routine: list[int]) -> Floats:
        """The rule's cost of each of `turbines` standing still in each hour.

        `routine` lists the turbines that only routine work would stop, in order of priority.
        Shape: (turbine, hour).
        """

    def why_not(self, today: ShiftForecast, open_jobs: OpenJobs, orders: list[OpenJob]) -> str:
        """A sentence on why the rule does no routine work, though `orders` could be served."""
        return (
            "No routine job fits into the time that the teams and vessels have left in this shift."
        )


class FirstCome(WorkRule):
    """The `binary` rule: faults first, then jobs with a due date, then other routine work.

    Every spare team gets work. Worth is counted in minutes of work, and lost energy is ignored. One
    more vessel sails only if it adds at least half of a shortest stay.
    """

    weights = Weights(working=0.01, waiting=0.1)
    keeps_turns = True
    #: The price of a minute of work that has a due date. Rank in the queue at most doubles a price,
    #: so such work always comes before other routine work.
    DUE = 3

    @property
    def must_prize(self) -> float:
        return 2000.0 * DAY

    def best_start(self) -> int:
        seasons = self.context.seasons()
        require_other_years(self.logistics.strategy.name, len(seasons))
        return start_by_trial(self.context, groups_of(self.context, seasons))

    def urgent(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        return [self._bid(order, 1) for order in orders]

    def routine(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        days = {order.job: self._days(order) for order in orders}
        needed, turns = self._days_needed(orders), self._turns(situation.today)
        queue = sorted(
            orders,
            key=lambda each: (each.deadline, days[each.job] < needed, turns[each.job.turbine]),
        )
        return [self._bid(order, self.DUE if order.deadline < NO_DAY else 1) for order in queue]

    def trip_costs(self, situation: Situation, berth: int) -> TripRates:
        return TripRates(self._least_stay / 2 * (1 + TIE * berth), TIE * 10, TIE)

    def loss(self, situation: Situation, turbines: list[int], routine: list[int]) -> Floats:
        return np.full((len(turbines), len(situation.today.hours)), 60.0)

    @property
    def _least_stay(self) -> int:
        return min(*self.logistics.least_stays, self.logistics.fixed_minutes)

    def _bid(self, order: OpenJob, price: float) -> Bid:
        """A bid whose bonus for finishing outweighs the tie-breaking cost of km and people."""
        return Bid(order, price, price * max(2 * self.transfers, self._least_stay), True)

    def _days_needed(self, orders: list[OpenJob]) -> int:
        days = [self._days(order) for order in orders]
        teams = max(
            (self.logistics.resources_for(order.job).teams for order in orders[:1]), default=1
        )
        return max([0, *days, math.ceil(sum(days) / teams)])

    def _days(self, order: OpenJob) -> int:
        """The working days that the job still needs."""
        return -(-order.minutes_left // self.logistics.resources_for(order.job).full_stay)

    def _turns(self, today: ShiftForecast) -> list[float]:
        """Each turbine's sort key among equally urgent jobs, as the strategy's `sets` asks."""
        if (sets := self.logistics.strategy.sets) == "sequential":
            return self.places
        return (
            today.loss[today.hours_on_site].sum(axis=0) * (-1 if sets == "worst" else 1)
        ).tolist()


class PicksDays(FirstCome):
    """A `FirstCome` rule under which work with no due date waits for a day that the rule picks."""

    @abstractmethod
    def objection(self, today: ShiftForecast, open_jobs: OpenJobs) -> str:
        """A sentence on why work with no due date waits today; empty if it may go ahead."""

    def routine(self, situation: Situation, orders: list[OpenJob]) -> list[Bid]:
        due = [order for order in orders if order.deadline < NO_DAY]
        rest_waits = len(due) < len(orders) and self.objection(situation.today, situation.jobs)
        return super().routine(situation, due if rest_waits else orders)

    def why_not(self, today: ShiftForecast, open_jobs: OpenJobs, orders: list[OpenJob]) -> str:
        return self.objection(today, open_jobs) or super().why_not(today, open_jobs, orders)


class UnderWindLimit(PicksDays):
    """The `non-binary` rule: picks days under a wind limit, which rises while work is behind."""

    def __init__(self, context: SeasonContext) -> None:
        super().__init__(context)
        self.limits = limits_of(self.logistics.strategy, self.logistics.fleet.campaign)
        self.period_of = periods_of(self.limits, context.dates)
        self.minutes = max(sum(whole_minutes(job.hours) for job in context.jobs), 1)

    def objection(self, today: ShiftForecast, open_jobs: OpenJobs) -> str:
        day, wind = today.day - day_number(self.context.dates[0]), today.wind_speed_10m
        if not 0 <= day < len(self.period_of):  # an order outside the season
            return ""
        period = self.period_of[day]
        done = 1 - sum(order.minutes_left for order in open_jobs.routine.values()) / self.minutes
        is_behind = done < self.limits[period].while_done_under
        if wind < (
            limit := self.limits[period if is_behind else max(period - 1, 0)].max_wind_speed
        ):
            return ""
        return (
            f"Routine work with no due date waits for a wind under {limit:g} m/s, "
            f"and this shift's wind is {wind:.1f} m/s."
        )


class ByDayRule(PicksDays):
    """Does routine work on the days that a `DayRule` picks, such as a user's own rule."""

    def objection(self, today: ShiftForecast, open_jobs: OpenJobs) -> str:
        rule, left = self.logistics.strategy.own_rule, open_jobs.routine.values()
        assert rule
        shifts_in = self.logistics.fleet.campaign.shifts_in
        required = max(shifts_in(job.hours for job in self.context.jobs), 1)
        share_done = (required - shifts_in(each.hours_left for each in left)) / required
        days_left = day_number(self.context.dates[-1]) - today.day
        progress = share_done, days_left, self.logistics.good_days_for(left)
        sails = rule.sails(Day(np.datetime64(today.day, "D").item(), *today.outline, *progress))
        return "" if sails else f'The rule "{rule.name}" says wait.'
