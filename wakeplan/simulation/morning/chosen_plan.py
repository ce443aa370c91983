"""Choosing among the plans of a forecast's days, and costing the chosen one and its pins."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.logbook import Period
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.quick_loss import QuickMeanLoss
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJobs
from wakeplan.model.plan import ExpectedCost, Pin
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Voyage
from wakeplan.planner.alternatives import Alternatives
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.expected_cost import PlanCosting
from wakeplan.planner.least_cost import LeastCost
from wakeplan.planner.plan_search import STEPS, PlanSearch, SteeredPlanner
from wakeplan.simulation.loop import run_site
from wakeplan.simulation.shift_world import ShiftWorld

#: The most pins that are costed, since each pin's cost needs the days to be planned again.
MOST_PINS_COSTED = 50


class ChosenPlan:
    """The plan of least expected cost, or the rule's own plan if the rule does not weigh cost."""

    def __init__(
        self,
        planner: DayPlanner,
        new_world: Callable[[], ShiftWorld],
        state: SiteState,
        opening: OpenJobs,
        period: Period,
        members: list[LossModel],
        guide: LossGuide,
        earlier_days: Mapping[Job, int],
    ) -> None:
        """Search from `state`, which has the past trips and the pins, and the `opening` jobs."""
        rule, self.new_world, self.state = planner.rule, new_world, state
        if not isinstance(rule, LeastCost):
            rule = LeastCost(replace(planner.context, start=planner.start))
        members = sorted(members, key=lambda each: -each.production.has_wind.sum())  # fullest first
        mean_loss = QuickMeanLoss(members, guide, planner.logistics.fleet.in_money)
        costing = PlanCosting(rule, new_world().shifts, opening, period, members[0], mean_loss)
        self.search = PlanSearch(planner, costing, self._roll_out, earlier_days)
        self.searched = self.search.best_plan(state.pins)
        self.plan = self.search.with_thorough_routes(self.searched)
        self.alternatives = Alternatives(self.search, self.searched, self.plan)

    def planner(self) -> SteeredPlanner:
        """A planner that decides each shift as the chosen plan does."""
        self.search.planner.steering = self.plan.steering
        return self.search.planner

    def expected_cost(self, counts_work_left: bool) -> ExpectedCost:
        return self.search.costing.assess(self.plan.voyages, self.plan.pins, counts_work_left).cost

    def chances_of_orders(self) -> dict[Job, float]:
        """The chance that each work order is finished by its due date, under the chosen plan."""
        p_miss = self.search.costing.assess(self.plan.voyages, self.plan.pins).p_miss
        return {job: 1 - p_miss.get(job, 0) for job in self.search.orders if not job.keeps_season}

    def pin_costs(self) -> dict[tuple[str, str, int], float]:
        """What each pin adds to the expected cost, by `Pin.key`; NaN past `MOST_PINS_COSTED`."""
        costs = dict.fromkeys((pin.key for pin in self.state.pins), math.nan)
        keys = list(costs)[:MOST_PINS_COSTED]
        for key in keys:
            others = tuple(pin for pin in self.state.pins if pin.key != key)
            best = self.search.best_with_other_pins(self.searched, others, STEPS // len(keys))
            cost = self.searched.cost.total - best.cost.total
            # The pinned plan could be sailed without the pin too, so a search loses nothing by it.
            costs[key] = max(cost, 0) if self.search.weighs_cost else cost
        return costs

    def _roll_out(
        self, planner: SteeredPlanner, pins: tuple[Pin, ...]
    ) -> tuple[list[Voyage], SiteState]:
        world, last_decided = self.new_world(), replace(self.state, pins=pins)
        for state, _ in run_site(last_decided, world, planner):
            last_decided = state
        left = world.state_after(last_decided)
        return world.traffic.sailed, left
