"""The recursion of optimal stopping, against arithmetic and every sequence of days."""

import itertools

import numpy as np
import pytest

from wakeplan.learning.value_function import DaySamples, TripCosts, follow, solve

ALWAYS_OPEN = np.ones(3, bool)
FREE = TripCosts(1, np.zeros(2), np.zeros(3))


def test_one_shift_left_follows_the_recursion_of_optimal_stopping():
    """Days cost 1 or 3, equally often, and an undone shift 2: V = (1 + min(3, V')) / 2.

    To be sure of finishing, the last day is taken at any cost.
    """
    samples = DaySamples(np.array([[1.0] * 3, [3.0] * 3]), np.ones((1, 2, 3)), np.ones((2, 3)))
    table = solve(samples, FREE, ALWAYS_OPEN, np.array([0, 1.0]), 1, 2.0, 0)
    cost, p_independent, p_replayed = table.values[..., 1].transpose(2, 0, 1).tolist()
    assert cost == [[2, 1.5, 1.25, 1.125], [2, 2, 1.5, 1.25]]
    assert p_independent == [[0, 0.5, 0.75, 0.875], [0, 1, 1, 1]]
    assert p_replayed == [[0, 0.5, 0.5, 0.5], [0, 1, 1, 1]]


def test_the_worked_example_of_the_manual_is_what_the_rule_does():
    """In docs/learned-rule.md a shift loses 2, 8 or 20 MWh, equally often, in three days."""
    lost_mwh = np.repeat([[2.0], [8.0], [20.0]], 3, axis=1)
    samples = DaySamples(lost_mwh, np.ones((1, 3, 3)), np.ones((3, 3)))
    table = solve(samples, FREE, ALWAYS_OPEN, np.array([0.99]), 1, 10.0, 0)
    assert table.prospects.cost[1:, 1] == pytest.approx([10, 20 / 3, (2 + 40 / 3) / 3])
    limits = [table.limits(days_left)[0, 1] for days_left in range(3)]
    assert limits == pytest.approx([np.inf, 10, 20 / 3])


@pytest.mark.parametrize("vessels", [1, 2])
@pytest.mark.parametrize("waiting", [0, np.arange(5)])
def test_the_table_gives_the_mean_over_every_sequence_of_days(vessels, waiting):
    """With every sequence as a past season, both chances and the cost are plain averages."""
    kinds = np.array(list(itertools.product(range(3), repeat=5)))
    cost, reach = np.array([1.0, 6.0, 0.0])[kinds], np.tile(kinds < 2, (vessels, 1, 1)) * 1.0
    samples = DaySamples(cost, reach, np.ones(cost.shape))
    trips = TripCosts(
        2, np.array([0, 1.0, 1.5, 2.5, 3.0])[: 2 * vessels + 1], waiting + np.zeros(5)
    )
    is_open, chances = np.array([True, True, False, True, True]), np.array([0.2, 0.6, 0.9])
    table = solve(samples, trips, is_open, chances, 4, 3.0, 0)
    seasons = (DaySamples(cost[[at]], reach[:, [at]], np.ones((1, 5))) for at in range(len(kinds)))
    followed = [[follow(table, rule, each, is_open) for rule in range(3)] for each in seasons]
    (spent, left), start = np.moveaxis(followed, 2, 0), table.values[:, 5, :, 4].T
    assert start[0] == pytest.approx(spent.mean(axis=0))
    assert start[1] == pytest.approx((left == 0).mean(axis=0)) == start[2]
    at_best = ((kinds < 2) & is_open).sum(axis=1) * vessels >= 2
    assert (start[1] >= np.minimum(chances, at_best.mean()) - 1e-9).all()
