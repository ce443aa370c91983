"""Optimal stopping: what the work that is left will cost, if each day is taken or left wisely.

Time runs in days left until the season ends, and work in turbine-shifts. A vessel sails if the day
is cheaper than the same work is expected to be later. Whatever the day costs, it also sails if
waiting would leave less than the chance of finishing that was asked for. The cost to come allows
for those forced days, so the price of waiting rises with the work left and as the days run out.

Several chances are solved side by side, as the first axis of each array.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints

#: Chances are sums of many rounded terms, and a chance of 1 must be within reach.
CHANCE_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class DaySamples:
    """The days of past seasons, or of a forecast's members.

    Shapes end in (season, day), with days counted back from the season's last.
    """

    #: Of one turbine-shift, in MWh or money.
    cost: Floats
    #: (berth, season, day): the share of its set that the first, second, ... vessel to sail could
    #: expect to serve; 0 if there was none.
    reach: Floats
    #: 1 for a day with data, and else 0.
    weight: Floats


@dataclass(frozen=True, eq=False)
class TripCosts:
    """What sailing costs beside the lost energy, in MWh (so nothing) or money."""

    set_size: int
    #: Of sending vessels for 0, 1, 2, ... turbines.
    by_turbines: Floats


class Prospect(NamedTuple):
    """How the season will go from some day on. Shapes end in the work left."""

    #: The cost to come.
    cost: Floats
    #: The chance of finishing, were days independent of each other.
    p_independent: Floats
    #: The share of past seasons that finish. Their calms and storms come in spells.
    p_replayed: Floats

    def reaches(self, chance: Floats | float) -> Bools:
        """Whether the chance of finishing is `chance` or more, by both measures."""
        return np.minimum(self.p_independent, self.p_replayed) >= chance - CHANCE_TOLERANCE


@dataclass(frozen=True, eq=False)
class ValueTable:
    """The prospect for each (chance asked for, days left, work left)."""

    chances: Floats
    prospects: Prospect
    #: What a turbine-shift that is left undone is charged.
    undone_cost: float

    def at(self, days_left: int) -> Prospect:
        """(chance, work left)"""
        return Prospect(*(each[:, days_left] for each in self.prospects))


class Sortie(NamedTuple):
    """One vessel's choice on a day, for each amount of work left that morning."""

    #: The work left if it stays in port and if it sails, given that the vessels before it sail.
    staying: Ints
    sailing: Ints
    trip_cost: Floats
    #: (chance, work left): it sails if a turbine-shift costs less than this today.
    limit: Floats


def sorties(tomorrow: Prospect, chances: Floats, trips: TripCosts) -> Iterator[Sortie]:
    """The choice of the first vessel, then of the second, and so on."""
    staying, limit = np.arange(tomorrow.cost.shape[-1]), np.array(np.inf)
    may_wait = tomorrow.reaches(chances[:, None])
    for ahead in range(0, len(trips.by_turbines) - 1, trips.set_size):
        turbines = np.minimum(staying, trips.set_size)
        sailing = staying - turbines
        trip_cost = trips.by_turbines[ahead + turbines] - trips.by_turbines[ahead]
        saved = tomorrow.cost[:, staying] - tomorrow.cost[:, sailing] - trip_cost
        break_even = np.where(may_wait[:, staying], saved / np.maximum(turbines, 1), np.inf)
        limit = np.minimum(limit, break_even)
        yield Sortie(staying, sailing, trip_cost, limit)
        staying = sailing


def one_day_earlier(
    tomorrow: Prospect, choices: list[Sortie], samples: DaySamples, days: slice
) -> Prospect:
    """The prospect with one more day in hand, which is drawn from `days` of all the samples."""
    order = np.argsort(samples.cost[:, days], axis=None)
    cost, weight = samples.cost[:, days].ravel()[order], samples.weight[:, days].ravel()[order]
    today = Prospect(*(each.copy() for each in tomorrow))
    for choice, reach in zip(choices, samples.reach[:, :, days], strict=True):
        share = weight * reach.ravel()[order] / max(weight.sum(), 1e-12)
        cheaper = np.searchsorted(cost, choice.limit)
        p_sail = np.append(0, share.cumsum())[cheaper]
        lost = (choice.staying - choice.sailing) * np.append(0, (share * cost).cumsum())[cheaper]
        today.cost[:] += lost + p_sail * choice.trip_cost
        for now, then in zip(today, tomorrow, strict=True):
            now += p_sail * (then[:, choice.sailing] - then[:, choice.staying])
    return today


def solve(
    samples: DaySamples,
    trips: TripCosts,
    is_open: Bools,
    chances: Floats,
    work: int,
    undone_cost: float,
    pool_days: int,
) -> ValueTable:
    """Backwards from the season's end. A date's weather is drawn from `pool_days` either side."""
    shape = (len(chances), len(is_open) + 1, work + 1)
    table = ValueTable(chances, Prospect(*np.zeros((3, *shape))), undone_cost)
    is_done = np.tile(np.arange(work + 1) == 0, (len(chances), 1)).astype(float)
    prospect = Prospect(
        np.tile(undone_cost * np.arange(work + 1), (len(chances), 1)), is_done, is_done
    )
    #: (season, chance, work left): whether that season, as it was, finishes from here.
    finishes = np.tile(is_done.astype(np.float32), (len(samples.cost), 1, 1))
    for day in range(len(is_open) + 1):
        for column, values in zip(table.at(day), prospect, strict=True):
            column[:] = values
        if day < len(is_open) and is_open[day]:
            choices = list(sorties(prospect, chances, trips))
            pool = slice(max(day - pool_days, 0), day + pool_days + 1)
            finishes = _replayed(finishes, choices, samples, day)
            prospect = one_day_earlier(prospect, choices, samples, pool)._replace(
                p_replayed=finishes.mean(axis=0, dtype=float)
            )
    return table


def _replayed(finishes: Floats, choices: list[Sortie], samples: DaySamples, day: int) -> Floats:
    """`finishes` from one day earlier, with each season meeting its own weather on that day."""
    seasons = np.flatnonzero(samples.reach[0, :, day])
    tomorrow = finishes[seasons]
    for choice, reach in zip(choices, samples.reach[:, seasons, day], strict=True):
        change = tomorrow.take(choice.sailing, axis=2) - tomorrow.take(choice.staying, axis=2)
        change *= samples.cost[seasons, day, None, None] < choice.limit
        finishes[seasons] += change * reach[:, None, None].astype(np.float32)
    return finishes


def follow(
    table: ValueTable, season: DaySamples, trips: TripCosts, is_open: Bools
) -> tuple[Floats, Floats]:
    """For each chance, what all the work costs in one season, and how much of it is left undone."""
    left = np.full(len(table.chances), table.prospects.cost.shape[-1] - 1.0)
    spent, each = np.zeros_like(left), np.arange(len(left))
    for day in np.flatnonzero(is_open & (season.reach[0, 0] > 0))[::-1]:
        whole, cost = np.ceil(left - 1e-9).astype(int), season.cost[0, day]
        choices = sorties(table.at(day), table.chances, trips)
        for choice, reach in zip(choices, season.reach[:, 0, day], strict=True):
            sails = reach * (cost < choice.limit[each, whole])
            turbines = (choice.staying - choice.sailing)[whole]
            spent += sails * (turbines * cost + choice.trip_cost[whole])
            left = np.maximum(left - sails * turbines, 0)
        left[left < 0.5] = 0
    return spent + left * table.undone_cost, left
