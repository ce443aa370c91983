"""A value function whose next days are drawn from a forecast, and the later ones as learned."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.learning.value_function import DaySamples, Prospect, ValueTable, extended


def prospect_after(
    day: int,
    table: ValueTable,
    past: DaySamples,
    is_open: Bools,
    steps: Sequence[tuple[DaySamples, Floats]],
) -> Prospect:
    """The expected cost and chance of finishing after `day`, for the first of `table.chances`.

    Each forecast step holds its members' samples and, by day, the weight given to the `past` years.
    That weight is indexed from the season's start, while samples and `is_open` count back from its
    end.
    """
    days_left = len(is_open) - 1 - day
    coming = [
        (days_left - 1 - at, forecast, doubt[day + 1 + at])
        for at, (forecast, doubt) in enumerate(steps[:days_left])
    ]
    while coming and not coming[-1][1].weight[:, coming[-1][0]].any():
        coming.pop()
    if not coming:
        return Prospect(*table.values[0, days_left])
    most = max(len(forecast.cost) for _, forecast, _ in coming)
    cost, weight = np.zeros((2, most + len(past.cost), len(coming)))
    reach = np.zeros((len(past.reach), *cost.shape))
    days = slice(days_left - len(coming), days_left)
    cost[most:], reach[:, most:] = past.cost[:, days], past.reach[..., days]
    for at, (days_to_end, forecast, doubt) in enumerate(reversed(coming)):
        members, known = len(forecast.cost), forecast.weight[:, days_to_end]
        cost[:members, at] = forecast.cost[:, days_to_end]
        reach[:, :members, at] = forecast.reach[..., days_to_end]
        weight[:members, at] = (1 - doubt) * known / max(known.sum(), 1)
        years = past.weight[:, days_to_end]
        weight[most:, at] = (doubt if known.any() else 1) * years / max(years.sum(), 1)
    trips = replace(table.trips, waiting=table.trips.waiting[days])
    return extended(table, days.start, trips, DaySamples(cost, reach, weight), is_open[days])
