"""`start: best` for any go rule: try every start day on the record's other years."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.campaign.backlog import first_of
from wakeplan.campaign.mornings import Mornings
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.rules.interface import GoRule
from wakeplan.errors import InputError


class Trial(NamedTuple):
    """How one past season ends under a go rule, for each day on which the work might start."""

    #: (start day,): the season's cost in MWh or money, from single-turbine losses.
    cost: Floats
    #: (start day,): the turbine-shifts left undone.
    work_left: Ints


def require_other_years(strategy: str, years: int) -> None:
    if not years:
        raise InputError(
            f'Strategy "{strategy}": start: best is chosen from the other years, and the weather '
            "has none. Add years, or give a date"
        )


def trial_of(rule: GoRule, season: Outlook) -> Trial:
    """Run `rule` from every start day at once, one case each. Each trip does its expected work."""
    fleet, days = season.fleet, len(season.season.dates)
    trip_costs, waiting = fleet.trip_costs(), fleet.waiting_costs(season.season.dates)
    backlog, starts = rule.context.backlog.replicated(days), np.arange(days)
    cost, part_served = np.zeros(days), np.zeros(days)
    success = season.reach.sum(axis=0) / np.maximum(season.season.can_sail.sum(axis=0), 1)
    for day in Mornings([season]):
        is_hired = (starts <= day.number) & (backlog.total_left > 0)
        cost += is_hired * waiting[day.number]
        if day.capacity[0] and success[day.number]:
            count = is_hired * rule.decide(day, backlog, 0 * starts).turbines
            served, part_served = np.divmod(part_served + count * success[day.number], 1)
            cost += served * day.typical_loss + trip_costs[count]
            chosen = first_of(backlog.priority(fleet.capacity), served.astype(int))
            backlog = backlog.after(backlog.hours_on(chosen))
    losses = season.typical_loss[season.season.is_reachable]
    undone_cost = np.abs(losses).sum() / max(len(losses), 1) + trip_costs[-1] / fleet.capacity
    return Trial(cost + backlog.total_left * undone_cost, backlog.total_left)


def cheapest_start(trials: Sequence[Trial], chance: float, latest: int) -> int:
    """The cheapest start day, up to `latest`, that finishes in a share `chance` of the years.

    If no day does, the cheapest of those that leave the least work is chosen.
    """
    days = min(latest + 1, *(len(each.cost) for each in trials))
    cost = np.mean([each.cost[:days] for each in trials], axis=0)
    left = np.array([each.work_left[:days] for each in trials])
    is_acceptable = (left == 0).mean(axis=0) >= chance - 1e-9
    if not is_acceptable.any():
        is_acceptable = left.sum(axis=0) == left.sum(axis=0).min()
    return int(np.where(is_acceptable, cost, np.inf).argmin())
