"""The loops of `value_function`, compiled, since a hindcast runs them for every day of every year.

A prospect is a (3, work left) array: the expected later cost, the chance of finishing if days were
independent, and the share of past seasons that finish. Days count back from the season's last.
"""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import compiled, routine

COST, INDEPENDENT, REPLAYED = range(3)


@compiled
def sortie(work: int, berth: int, set_size: int, trip_costs: Floats) -> tuple[int, int, float]:
    """Vessel `berth`'s work left, turbines served and trip cost, if the vessels before it sail."""
    ahead = min(berth * set_size, len(trip_costs) - 1)
    left = max(work - ahead, 0)
    turbines = min(left, set_size, len(trip_costs) - 1 - ahead)
    return left, turbines, trip_costs[ahead + turbines] - trip_costs[ahead]


@compiled
def set_limits(
    limits: Floats, tomorrow: Floats, chance: float, set_size: int, trip_costs: Floats, least: int
) -> None:
    """Fill `limits` with the cost of a turbine-shift below which each vessel sails.

    `limits` is (berth, work left), and its first column is for `least` turbine-shifts left.
    """
    for work in range(limits.shape[1]):
        limit = np.inf
        for berth in range(len(limits)):
            left, turbines, trip_cost = sortie(least + work, berth, set_size, trip_costs)
            if min(tomorrow[INDEPENDENT, left], tomorrow[REPLAYED, left]) >= chance:
                saved = tomorrow[COST, left] - tomorrow[COST, left - turbines] - trip_cost
                limit = min(limit, saved / max(turbines, 1))
            limits[berth, work] = limit


@compiled
def fill_prospects(
    prospects: Floats,
    chances: Floats,
    set_size: int,
    trip_costs: Floats,
    waiting: Floats,
    is_open: Bools,
    cost: Floats,
    reach: Floats,
    weight: Floats,
    cheapest_first: Ints,
    pool_days: int,
    replays: bool,
) -> None:
    """Fill `prospects[chance, days left]` from one day left upwards, each from the one before.

    Each day's weather is drawn from the samples within `pool_days` of it. `cheapest_first` lists
    the samples' (day, season) indices in order of cost. With `replays`, the samples are past
    seasons, and each is also followed day by day to find the share that finish.
    """
    berths, seasons, states = reach.shape[1], cost.shape[1], prospects.shape[3]
    limits, pool_costs = np.zeros((berths, states)), np.zeros(len(cheapest_first))
    #: (berth, n, 2): over the pool's n cheapest days, the sums of chance and of chance times cost.
    sums = np.zeros((berths, len(cheapest_first) + 1, 2))
    finishes = np.zeros((len(chances), seasons, states if replays else 1))
    finishes[:, :, 0], scratch = 1, np.zeros((2, states))
    zero = len(chances) * 0  # for a literal, Numba would compile `set_limits` once more
    for day in range(len(is_open)):
        pool_weight, count = 0.0, 0
        for at in range(len(cheapest_first) if is_open[day] else 0):
            other, season = cheapest_first[at, 0], cheapest_first[at, 1]
            if abs(other - day) <= pool_days:
                pool_weight += weight[other, season]
                pool_costs[count] = cost[other, season]
                for berth in range(berths):
                    share = weight[other, season] * reach[other, berth, season]
                    sums[berth, count + 1, 0] = sums[berth, count, 0] + share
                    sums[berth, count + 1, 1] = sums[berth, count, 1] + share * pool_costs[count]
                count += 1
        for rule in range(len(chances)):
            tomorrow, today = prospects[rule, day], prospects[rule, day + 1]
            set_limits(limits, tomorrow, chances[rule], set_size, trip_costs, zero)
            for measure in range(3):
                for work in range(states):
                    today[measure, work] = tomorrow[measure, work]
            for work in range(1, states):
                today[COST, work] += waiting[day]
            for berth in range(berths if pool_weight else 0):
                cheaper = 0  # the days under the limit, which moves little from one to the next
                for work in range(states):
                    left, turbines, trip_cost = sortie(work, berth, set_size, trip_costs)
                    while cheaper and pool_costs[cheaper - 1] >= limits[berth, work]:
                        cheaper -= 1
                    while cheaper < count and pool_costs[cheaper] < limits[berth, work]:
                        cheaper += 1
                    p_sail = sums[berth, cheaper, 0] / pool_weight
                    lost = sums[berth, cheaper, 1] / pool_weight
                    today[COST, work] += turbines * lost + p_sail * trip_cost
                    for measure in range(3):
                        change = tomorrow[measure, left - turbines] - tomorrow[measure, left]
                        today[measure, work] += p_sail * change
            if replays and is_open[day]:
                past = finishes[rule]
                _replay(past, today, limits, cost[day], reach[day], set_size, trip_costs, scratch)


@routine
def _replay(
    finishes: Floats,
    today: Floats,
    limits: Floats,
    cost: Floats,
    reach: Floats,
    set_size: int,
    trip_costs: Floats,
    scratch: Floats,
) -> None:
    """Add an earlier day to `finishes`, each past season's chance of finishing by work left."""
    seasons, states = finishes.shape
    change, finishing = scratch[0], scratch[1]  # all 0, and left so
    for season in range(seasons):
        own, price = finishes[season], cost[season]
        for berth in range(len(limits)):
            share = reach[berth, season]
            if share == 0:
                continue
            # From so much work on, the vessel takes a full set: a loop that is vectorised.
            full = min((berth + 1) * set_size, len(trip_costs) - 1, states)
            for work in range(full):
                left, _, _ = sortie(work, berth, set_size, trip_costs)
                change[work] += (price < limits[berth, work]) * share * (own[0] - own[left])
            _, turbines, _ = sortie(full, berth, set_size, trip_costs)
            changes, limit, before = change[full:], limits[berth, full:], own[turbines:]
            for at in range(states - full):
                changes[at] += (price < limit[at]) * share * (own[at] - before[at])
        for work in range(states):
            own[work] += change[work]
            finishing[work] += own[work]
            change[work] = 0
    for work in range(states):
        today[REPLAYED, work] = finishing[work] / seasons
        finishing[work] = 0
