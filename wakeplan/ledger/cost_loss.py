"""The cost-loss rule: whether a trip that may fail is worth making (Kontos 2025)."""

import numpy as np

from wakeplan.arrays import Floats, Ints


def loss_if_failed(trip_cost: Floats, spares_cost: float = 0, waiting_cost: float = 0) -> Floats:
    """The cost if a trip fails: the wasted trip, a second one, the spares and the lost revenue."""
    return 2 * trip_cost + spares_cost + waiting_cost


def cost_loss_ratio(cost: Floats, loss: Floats) -> Floats:
    """Cost divided by loss, which a trip's chance of success must exceed; 0 if the loss is 0."""
    return np.divide(cost, loss, out=np.zeros(np.shape(cost)), where=loss > 0)


def expected_cost(p_success: Floats, cost: Floats, loss: Floats) -> Floats:
    return p_success * cost + (1 - p_success) * loss


def smallest_crew(p_success: Floats, ratio: Floats, least: int) -> Ints:
    """The fewest technicians, `least` or more, that pass the cost-loss rule; 0 if none do.

    The last axis of both arrays is the crew size.
    """
    passes = (p_success > ratio) & (np.arange(p_success.shape[-1]) >= least)
    return passes.argmax(axis=-1)
