"""`start: best` for rules that work on every workable day: tries each start in other years."""

from collections.abc import Sequence

import numpy as np

from wakeplan.campaign.rules.start import Trial, cheapest_start
from wakeplan.planner.groups import Group, rivalry
from wakeplan.planner.history import SeasonContext


def start_by_trial(context: SeasonContext, groups: Sequence[Group]) -> int:
    """The cheapest day of the season to start on that gives the strategy's chance of finishing.

    In each past season, routine work fills every team-day that faults leave free until it is done.
    """
    groups = [each for each in groups if each.supply.any()]
    if not groups:
        return 0
    days, seasons = len(context.dates), len(groups[0].supply)
    works = rivalry(groups) @ [each.work for each in groups]
    cost, left = np.zeros((2, seasons, days))
    for at, (group, work) in enumerate(zip(groups, works, strict=True)):
        supply = np.pad(group.supply[:, ::-1], ((0, 0), (0, days - group.days)))
        so_far = np.pad(supply.cumsum(axis=1), ((0, 0), (1, 0)))
        left += np.maximum(work - (so_far[:, -1:] - so_far[:, :-1]), 0)
        if at == works.argmax():
            a_team = group.samples.cost + group.trips.by_turbines[-1] / group.teams
            by_day = (group.supply * a_team + group.trips.waiting)[:, ::-1]
            spent = np.pad(by_day, ((0, 0), (1, days - group.days))).cumsum(axis=1)
            for season in range(seasons):
                end = np.interp(so_far[season, :-1] + work, so_far[season], spent[season])
                cost[season] = end - spent[season, :-1]
    trials = [Trial(*each) for each in zip(cost, np.ceil(left).astype(int), strict=True)]
    return cheapest_start(trials, context.logistics.strategy.finish_probability, days - 1)
