"""Optimal stopping: the expected cost of the work left, if it is always done on the best days.

Time is counted in days left until the season ends, and work in turbine-shifts. A vessel sails if
the work costs less today than it is expected to cost later. It also sails, whatever the cost, if
waiting would take the chance of finishing below its target. The expected cost allows for those
forced days, so the price of waiting rises with the work left and as the days run out.

Several target chances are solved side by side.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.strategies.strategy import CHANCE_TOLERANCE


@dataclass(frozen=True, eq=False)
class DaySamples:
    """The days of past seasons, or of a forecast's members.

    Shapes end in (season, day), with days counted back from the season's last.
    """

    #: (season, day): the loss of stopping one turbine for a shift, in MWh or money.
    cost: Floats
    #: (berth, season, day): the share of its set of turbines that the first, second, ... vessel to
    #: sail could expect to serve; 0 if no such vessel could sail.
    reach: Floats
    #: (season, day): 1 for a day with weather data, and else 0.
    weight: Floats


@dataclass(frozen=True, eq=False)
class TripCosts:
    """What sailing and waiting cost beside the lost energy: money, or 0 if the aim is MWh."""

    set_size: int
    #: The cost of sending vessels for 0, 1, 2, ... turbines.
    by_turbines: Floats
    #: (day,): the hire cost of a day that starts with work left, counted back from the last.
    waiting: Floats


class Prospect(NamedTuple):
    """The expected cost and chance of finishing from some day on, with work left as last axis."""

    #: The expected cost of the rest of the season, in MWh or money.
    cost: Floats
    #: The chance of finishing, if each day's weather were independent of the others'.
    p_independent: Floats
    #: The share of past seasons in which the work is finished. This allows for spells of weather.
    p_replayed: Floats

    def reaches(self, chance: Floats | float) -> Bools:
        """Whether the chance of finishing is `chance` or more, by both measures."""
        return np.minimum(self.p_independent, self.p_replayed) >= chance - CHANCE_TOLERANCE


@dataclass(frozen=True, eq=False)
class ValueTable:
    """The expected later cost and chance of finishing, for each of the target `chances`."""

    chances: Floats
    #: (chance, days left, measure, work left), where the measures are those of a `Prospect`.
    values: Floats
    trips: TripCosts
    #: The cost charged for each turbine-shift that is left undone when the season ends.
    undone_cost: float

    @property
    def prospects(self) -> Prospect:
        """The prospects under the first of `chances`, as (days left, work left) arrays."""
        return Prospect(*self.values[0].swapaxes(0, 1))

    def limits(self, days_left: int, rule: int = 0, work: int | None = None) -> Floats:
        """The highest cost of a turbine-shift at which the learned rule sends each vessel.

        `days_left` counts the days after today, and `rule` is an index into `chances`. If `work` is
        given, the result has only the column for that much work left. Shape: (berth, work left).
        """
        from wakeplan.learning.recursion import set_limits

        set_size, costs = self.trips.set_size, self.trips.by_turbines
        columns = self.values.shape[-1] if work is None else 1
        limits = np.zeros((math.ceil((len(costs) - 1) / set_size), columns))
        chance = self.chances[rule] - CHANCE_TOLERANCE
        set_limits(limits, self.values[rule, days_left], chance, set_size, costs, work or 0)
        return limits


def solve(
    samples: DaySamples,
    trips: TripCosts,
    is_open: Bools,
    chances: Floats,
    work: int,
    undone_cost: float,
    pool_days: int,
) -> ValueTable:
    """Fill a value table from the season's end back, pooling weather `pool_days` either side."""
    values = np.zeros((len(chances), len(is_open) + 1, 3, work + 1))
    values[:, 0, 0], values[:, 0, 1:, 0] = undone_cost * np.arange(work + 1), 1
    table = ValueTable(chances, values, trips, undone_cost)
    _fill_values(table, is_open, samples, pool_days, replays=True)
    return table


def extended(
    table: ValueTable, days_left: int, trips: TripCosts, days: DaySamples, is_open: Bools
) -> Prospect:
    """The prospect when `days` are followed by the table's last `days_left` days.

    The prospect is for the first of `table.chances`.
    """
    values = np.empty((1, len(is_open) + 1, *table.values.shape[2:]))
    values[0, 0] = table.values[0, days_left]
    short = ValueTable(table.chances[:1], values, trips, table.undone_cost)
    _fill_values(short, is_open, days, pool_days=0, replays=False)
    return Prospect(*values[0, -1])


def _fill_values(
    table: ValueTable, is_open: Bools, samples: DaySamples, pool_days: int, replays: bool
) -> None:
    from wakeplan.learning.recursion import fill_prospects  # Numba is slow to import

    in_order = np.unravel_index(samples.cost.T.argsort(axis=None), samples.cost.T.shape)
    fill_prospects(
        table.values,
        table.chances - CHANCE_TOLERANCE,
        table.trips.set_size,
        table.trips.by_turbines,
        np.ascontiguousarray(table.trips.waiting),
        np.ascontiguousarray(is_open),
        np.ascontiguousarray(samples.cost.T),
        np.ascontiguousarray(np.moveaxis(samples.reach, 2, 0)),
        np.ascontiguousarray(samples.weight.T),
        np.column_stack(in_order),
        pool_days,
        replays,
    )


def follow(table: ValueTable, rule: int, season: DaySamples, is_open: Bools) -> tuple[float, float]:
    """One season's cost under `table.chances[rule]`, and the turbine-shifts left undone.

    The work starts `len(is_open)` days before the season ends.
    """
    from wakeplan.learning.recursion import sortie

    left, trips = table.values.shape[-1] - 1.0, table.trips
    spent = float(trips.waiting[: len(is_open)].sum())
    for day in np.flatnonzero(is_open & (season.reach[0, 0, : len(is_open)] > 0))[::-1].tolist():
        work, cost = math.ceil(left - 1e-9), season.cost[0, day]
        for berth, (limit,) in enumerate(table.limits(day, rule, work).tolist()):
            if cost < limit:
                _, turbines, trip_cost = sortie(work, berth, trips.set_size, trips.by_turbines)
                spent += season.reach[berth, 0, day] * (turbines * cost + trip_cost)
                left -= season.reach[berth, 0, day] * turbines
        if left < 0.5:
            return spent - trips.waiting[:day].sum(), 0
    return spent + left * table.undone_cost, left
