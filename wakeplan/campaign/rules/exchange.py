"""Improving a season's plan on the true wake losses, by moving turbines between its days."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.outlook import Outlook

MOST_ROUNDS = 30
#: The most days times turbines squared to reprice in one season. It only binds on large farms.
REPRICING_BUDGET = 1_200_000
#: How many moves a round prices on the true losses, taking the best estimates first.
MOVES_TRIED = 150


def improved(
    plan: Bools,
    truth: Outlook,
    backlog: Backlog,
    capacity: Ints,
    trip_costs: Floats,
    is_late: Bools,
) -> Bools:
    """A copy of the (day, turbine) `plan`, after every move found to lower its true cost.

    A move sends a turbine from one day to another, and perhaps another turbine back. It keeps the
    work done, and makes no shift late.
    """
    plan, turbines = plan.copy(), plan.shape[1]

    one_hot = np.eye(turbines + 1, turbines, dtype=bool)  # and a last row of none
    cost = np.zeros(len(plan))
    #: (day, turbine): the change in that day's loss if the turbine joins its set, or leaves it.
    loss_change = truth.loss_alone.copy()
    changed, budget = np.flatnonzero(plan.any(axis=1)), REPRICING_BUDGET
    prices_joining = len(changed) * turbines**2 <= budget
    tried: set[tuple[int, ...]] = set()
    for _ in range(MOST_ROUNDS):
        # Where one round would use up the budget, a turbine that joins counts as if it were alone.
        is_priced = np.ones((len(changed), turbines + 1), bool)
        is_priced[:, :-1] = plan[changed] | prices_joining
        at, flipped = is_priced.nonzero()
        loss = np.zeros(is_priced.shape)
        loss[is_priced] = truth.loss_of(
            changed[at], (plan[changed[at]] ^ one_hot[flipped]) * backlog.shift_hours
        )
        loss_change[changed] = np.where(
            is_priced[:, :-1], loss[:, :-1] - loss[:, -1:], loss_change[changed]
        )
        cost[changed] = loss[:, -1] + trip_costs[plan[changed].sum(axis=1)]
        budget -= len(changed) * turbines**2

        moves = _promising_moves(plan, loss_change, capacity, trip_costs, is_late, tried)
        if not len(moves):
            break
        days = moves[:, :2]
        flips = one_hot[moves[:, 2]] | one_hot[moves[:, 3]]
        sets = plan[days] ^ flips[:, None]
        loss_after = truth.loss_of(days.ravel(), sets.reshape(-1, turbines) * backlog.shift_hours)
        after = loss_after.reshape(-1, 2) + trip_costs[sets.sum(axis=2)]
        gain = cost[days].sum(axis=1) - after.sum(axis=1)
        touched: set[int] = set()
        for move in np.argsort(-gain, kind="stable"):
            if gain[move] > 1e-6 and touched.isdisjoint(days[move]):
                plan[days[move]] = sets[move]
                touched.update(days[move].tolist())
        tried = {
            move for move in tried | set(map(tuple, moves.tolist())) if touched.isdisjoint(move[:2])
        }
        changed = np.array(sorted(touched), dtype=int)
        if budget < 0:
            break
    return plan


def _promising_moves(
    plan: Bools,
    loss_change: Floats,
    capacity: Ints,
    trip_costs: Floats,
    is_late: Bools,
    tried: set[tuple[int, ...]],
) -> Ints:
    """The moves of a turbine's shift to another day that are likely to make `plan` cheaper.

    Each row is a move: the old day, the new day, the turbine moved, and the turbine that moves the
    other way in exchange. The last is the number of turbines if there is no exchange.
    """
    used, open_days = np.flatnonzero(plan.any(axis=1)), np.flatnonzero(capacity)
    count = plan.sum(axis=1)

    def best_to_send(origins: Ints, ends: Ints) -> tuple[Floats, Ints]:
        can_go = plan[origins, None] & ~plan[ends] & (is_late[ends] <= is_late[origins, None])
        change = np.where(can_go, loss_change[origins, None] + loss_change[ends], np.inf)
        return change.min(axis=2), change.argmin(axis=2)

    change, goes = best_to_send(used, open_days)
    fewer = trip_costs[count[used] - 1] - trip_costs[count[used]]
    more = np.append(np.diff(trip_costs), np.inf)[count[open_days]]
    one_way = (
        change + fewer[:, None] + np.where(count[open_days] < capacity[open_days], more, np.inf)
    )
    among_used = np.searchsorted(open_days, used)
    both_ways = np.triu(change[:, among_used] + change[:, among_used].T, 1) + np.tril(
        np.full((len(used),) * 2, np.inf)
    )

    origin, end = np.indices(one_way.shape).reshape(2, -1)
    none_back = np.full(len(end), plan.shape[1])
    moves = [np.column_stack([used[origin], open_days[end], goes.ravel(), none_back])]
    origin, end = np.indices(both_ways.shape).reshape(2, -1)
    sent, sent_back = goes[origin, among_used[end]], goes[end, among_used[origin]]
    moves.append(np.column_stack([used[origin], used[end], sent, sent_back]))
    estimate = np.append(one_way, both_ways)
    hopeful = np.flatnonzero(estimate < -1e-6)
    in_order = np.vstack(moves)[hopeful[np.argsort(estimate[hopeful], kind="stable")]]
    untried = [move for move in in_order.tolist() if tuple(move) not in tried]
    return np.array(untried[:MOVES_TRIED], dtype=int).reshape(-1, 4)
