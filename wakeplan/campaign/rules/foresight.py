"""`go: foresight`: the benchmark that knows the whole season's weather."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.hourly import HourlySets
from wakeplan.campaign.rules.interface import GoRule, Needs, Verdict, full_sets


class Foresight(GoRule):
    """A benchmark rule that knows the whole season's weather, and sails on its cheapest days.

    After a failed trip, it takes the cheapest days that are left, with one day to spare.
    """

    needs = Needs.LOSSES | Needs.FORESIGHT
    default_sets = "hourly"
    chooses_sets = weighs_waiting = True
    description = "on the season's best days, as if all of its weather were known beforehand"

    def __init__(self, context: CampaignContext) -> None:
        super().__init__(context)
        truth, set_size = context.ahead, context.strategy.set_size
        assert truth is not None
        fleet, waiting = context.fleet, context.fleet.waiting_costs(context.dates)
        self.own_sets = self.plan = Planned(context, _best_season_plan(context, truth, waiting))
        # A later day is dearer by the hire until then.
        self.mean_loss = truth.loss_alone.mean(axis=1) + waiting.cumsum() / fleet.capacity
        self.expected_shifts = truth.reach.sum(axis=0) * set_size * context.is_open

    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        later, capacity = slice(day.number + 1, None), self.context.fleet.capacity
        is_cheaper = self.mean_loss[later] < self.mean_loss[day.number]
        is_needed = (
            self.expected_shifts[later][is_cheaper].sum()
            < (backlog.days_needed(capacity) + 1) * capacity
        )
        holds = self.plan.holds(day, backlog)
        count = np.where(
            holds, self.plan.turbines[day.number].sum(), is_needed * full_sets(day, backlog)
        )
        among = "a working day in the best plan" if holds[0] else "one of the cheapest days left"
        return Verdict(count, f"This is {'' if count[0] else 'not '}{among} for the season.")

    def best_start(self) -> int:
        """The day of the plan's first trip, or the season's last day if the plan has no trip."""
        days, _ = self.plan.turbines.nonzero()
        return int(days[0]) if len(days) else len(self.context.dates) - 1


def _best_season_plan(context: CampaignContext, truth: Outlook, waiting: Floats) -> Bools:
    fleet, backlog, season = context.fleet, context.backlog, truth.season
    terms = (truth.capacity, fleet.strategy.set_size, fleet.trip_costs(), waiting, context.start)

    def inputs() -> object:
        work = (backlog.hours_left, backlog.due_day, backlog.shift_hours)
        days = (season.dates, season.is_reachable, truth.typical_loss)
        return terms, work, days, fleet.campaign.shift_start_h, fleet.in_money

    def search() -> Bools:
        from wakeplan.campaign.rules.best_season import SeasonProblem, best_season  # slow to import

        return best_season(SeasonProblem(truth, backlog, *terms))

    return truth.members[0].losses.stored(inputs, search) if len(truth.members) == 1 else search()


class Planned(HourlySets):
    """The set rule of `go: foresight`: the best plan's turbines, or `hourly` once off the plan."""

    def __init__(self, context: CampaignContext, turbines: Bools) -> None:
        super().__init__(context)
        #: (day, turbine): whether the plan serves that turbine on that day.
        self.turbines = turbines
        self._shifts_left = context.backlog.shifts_left[0] - turbines.cumsum(axis=0) + turbines

    def holds(self, day: CampaignDay, backlog: Backlog) -> Bools:
        """Whether the work left this morning is what the plan expects. Shape: (case,)."""
        return np.all(backlog.shifts_left == self._shifts_left[day.number], axis=1)

    def choose(self, day: CampaignDay, backlog: Backlog, count: Ints) -> Bools:
        as_planned = self.turbines[day.number]
        holds = self.holds(day, backlog) & (count == as_planned.sum())
        if holds.all():
            return np.tile(as_planned, (len(count), 1))
        return np.where(holds[:, None], as_planned, super().choose(day, backlog, count * ~holds))
