"""`sets: hourly`: by the whole shift's winds, and by which turbines are cheaper later."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.notes import assume
from wakeplan.schedule.backlog import Backlog, first_of
from wakeplan.schedule.costs import costs_in, measure_the_record
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import SetRule, Setting
from wakeplan.schedule.strategy import Strategy

#: So many of the dearest turbines in the set are tried against so many of the cheapest outside.
EXCHANGE_BREADTH = 4
EXCHANGE_ROUNDS = 3


def hourly(setting: Setting, strategy: Strategy, season: Season) -> SetRule:
    costs = costs_in(setting, strategy, season)
    later = dearer_later(setting, strategy, season.year)

    def true_net_cost(day: Day, backlog: Backlog, runs: Ints, sets: Bools) -> Floats:
        hours = backlog.hours_on(sets, runs)
        return costs.of(np.full(len(runs), day.number), hours) - hours @ later / backlog.shift_hours

    def choose(day: Day, backlog: Backlog, count: Ints) -> Bools:
        allowed, required = backlog.choice(strategy.capacity, count)
        guide = net_costs(costs.alone[day.number], later, backlog)
        turbines = first_of(np.where(required, -np.inf, np.where(allowed, guide, np.inf)), count)
        # Stopped turbines share wakes, so a set does not cost the sum of its turbines.
        improving = np.flatnonzero(allowed.sum(axis=1) > count)
        for _ in range(EXCHANGE_ROUNDS):
            if not len(improving):
                break
            sets = _exchanges(
                turbines[improving], allowed[improving], required[improving], guide[improving]
            )
            runs = np.repeat(improving, sets.shape[1])
            net = true_net_cost(day, backlog, runs, sets.reshape(len(runs), -1))
            best = net.reshape(sets.shape[:2]).round(9).argmin(axis=1)
            turbines[improving] = sets[np.arange(len(sets)), best]
            improving = improving[best > 0]
        return turbines

    return choose


def net_costs(today: Floats, later: Floats, backlog: Backlog) -> Floats:
    """(run, turbine): today's cost of its shift, less what makes it dearer than others later."""
    return np.round((today - later) * backlog.hours_on(backlog.unfinished) / backlog.shift_hours, 9)


def dearer_later(setting: Setting, strategy: Strategy, year: int | None) -> Floats:
    """How much more than the mean each turbine costs, in other years, on days like those worked."""

    def learn() -> Floats:
        seasons = setting.other_seasons(strategy, year)
        if not any(season.workable.any() for season in seasons):
            assume("With no other year to learn from, sets: hourly weighs the day's losses alone.")
            return np.zeros(len(setting.farm))
        measure_the_record(setting, strategy)
        days = np.vstack(
            [costs_in(setting, strategy, each).alone[each.workable] for each in seasons]
        )
        if strategy.go != "binary":  # then only the cheapest days are worked
            needed = setting.campaign.backlog(setting.farm).days_needed(strategy.capacity)[0]
            days = days[np.argsort(days.mean(axis=1))[: max(needed, 1) * len(seasons)]]
        return days.mean(axis=0) - days.mean()

    return setting.once(("later", strategy.name, year), learn)


def _exchanges(turbines: Bools, allowed: Bools, required: Bools, guide: Floats) -> Bools:
    """(run, option, turbine): each run's set as it is, then with one turbine exchanged."""
    can_leave, can_join = turbines & ~required, allowed & ~turbines
    leaving = np.argsort(np.where(can_leave, -guide, np.inf), axis=1, kind="stable")[
        :, :EXCHANGE_BREADTH
    ]
    joining = np.argsort(np.where(can_join, guide, np.inf), axis=1, kind="stable")[
        :, :EXCHANGE_BREADTH
    ]
    one = np.eye(turbines.shape[1], dtype=bool)
    leaves, joins = (
        (one[leaving] & can_leave[:, None])[:, :, None],
        (one[joining] & can_join[:, None])[:, None],
    )
    flips = (leaves | joins) & leaves.any(axis=3, keepdims=True) & joins.any(axis=3, keepdims=True)
    # The least likely exchange gives way to the set itself, so that 16 options fill the lanes.
    flips = flips.reshape(len(turbines), -1, turbines.shape[1])[:, : EXCHANGE_BREADTH**2 - 1]
    return np.concatenate([turbines[:, None], turbines[:, None] ^ flips], axis=1)
