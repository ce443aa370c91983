"""`go: foresight`: the benchmark that knows the whole season's weather."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.costs import costs_in, measure_the_record
from wakeplan.schedule.crewing import expected_reach
from wakeplan.schedule.rules.hourly import hourly
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import GoRule, SetRule, Setting
from wakeplan.schedule.strategy import Strategy


def foresight(setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    """Follow the plan. After a failed trip, take the cheapest days left, with one to spare."""
    plan = _plan(setting, strategy, season)
    cost = costs_in(setting, strategy, season).alone.mean(axis=1)
    yields = (
        expected_reach(setting, strategy, season).sum(axis=0) * strategy.set_size * season.is_open
    )

    def turbines_to_stop(day: Day, backlog: Backlog, due: Ints) -> Ints:
        cheaper_later = yields[day.number + 1 :][cost[day.number + 1 :] < cost[day.number]].sum()
        is_needed = cheaper_later < (backlog.days_needed(strategy.capacity) + 1) * strategy.capacity
        off_plan = is_needed * np.minimum(backlog.unfinished_count, day.capacity)
        return np.where(plan.is_followed(day, backlog), plan.turbines[day.number].sum(), off_plan)

    return turbines_to_stop


def planned(setting: Setting, strategy: Strategy, season: Season) -> SetRule:
    """The plan's set, as long as the plan holds."""
    plan = _plan(setting, strategy, season)

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        as_planned = plan.turbines[day.number]
        holds = plan.is_followed(day, backlog) & (count == as_planned.sum())
        if holds.all():
            return np.tile(as_planned, (len(count), 1))
        return np.where(
            holds[:, None],
            as_planned,
            hourly(setting, strategy, season)(day, backlog, count * ~holds),
        )

    return choose


class _Plan:
    def __init__(self, turbines: Bools, shifts: Ints) -> None:
        #: (day, turbine)
        self.turbines = turbines
        self._shifts_left: Floats = shifts - turbines.cumsum(axis=0) + turbines

    def is_followed(self, day: Day, backlog: Backlog) -> Bools:
        return np.all(backlog.shifts_left == self._shifts_left[day.number], axis=1)


def _plan(setting: Setting, strategy: Strategy, season: Season) -> _Plan:
    def make() -> _Plan:
        from wakeplan.schedule.best_season import Problem, best_season

        measure_the_record(setting, strategy)
        backlog = setting.campaign.backlog(setting.farm, season.year)
        costs = costs_in(setting, strategy, season)
        problem = Problem(
            costs, backlog, season.capacity, strategy.set_size, setting.trip_costs(strategy)
        )
        return _Plan(best_season(problem), backlog.shifts_left[0])

    return setting.once(("plan", season, setting.minimises_cost(strategy)), make)
