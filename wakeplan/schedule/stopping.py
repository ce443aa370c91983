"""Optimal stopping: what the work that is left will cost, if each day is taken or left wisely.

Time runs in days left until the season ends, and work in turbine-shifts. Work left at the end is
charged a penalty per turbine-shift; a higher penalty buys a better chance of finishing. All
penalties on offer are solved side by side, as the first axis of each array.
"""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Offers:
    """What days held out, as (season, days left - 1). A day without data has no weight."""

    #: Of one turbine-shift.
    cost: Floats
    #: (berth, season, days left - 1): the share of its set that the first, second, ... vessel to
    #: sail could expect to serve; 0 if there was none.
    reach: Floats
    weight: Floats

    def of(self, seasons: Ints | slice) -> "Offers":
        return Offers(self.cost[seasons], self.reach[:, seasons], self.weight[seasons])


@dataclass(frozen=True, eq=False)
class Terms:
    set_size: int
    #: Of sending vessels for 0, 1, 2, ... turbines.
    trip_costs: Floats
    #: By days left - 1: False on days off.
    is_open: np.ndarray

    def sets(self, left: Ints, berth: int) -> tuple[Ints, Ints, Floats]:
        """For that vessel: the work left before it sails, the turbines it takes, and its cost."""
        before = np.maximum(left - berth * self.set_size, 0)
        turbines, ahead = np.minimum(before, self.set_size), berth * self.set_size
        return before, turbines, self.trip_costs[ahead + turbines] - self.trip_costs[ahead]


def one_day_earlier(
    value: Floats, finish: Floats, offers: Offers, days: slice, terms: Terms
) -> tuple[Floats, Floats]:
    """The cost to come and the chance of finishing, by work left, with one more day in hand.

    The day is drawn from `days` of all the offers' seasons. A vessel sails if the day's cost is
    under the limit at which sailing and waiting come out equal.
    """
    order = np.argsort(offers.cost[:, days], axis=None)
    cost, weight = offers.cost[:, days].ravel()[order], offers.weight[:, days].ravel()[order]
    earlier_value, earlier_finish = value.copy(), finish.copy()
    for berth, reach in enumerate(offers.reach[:, :, days]):
        chance = weight * reach.ravel()[order] / max(weight.sum(), 1e-12)
        before, turbines, trip_cost = terms.sets(np.arange(value.shape[-1]), berth)
        gain = value[:, before] - value[:, before - turbines] - trip_cost
        cheaper = np.searchsorted(cost, gain / np.maximum(turbines, 1))
        p_sail = np.append(0, chance.cumsum())[cheaper]
        earlier_value += turbines * np.append(0, (chance * cost).cumsum())[cheaper] - p_sail * gain
        earlier_finish += p_sail * (finish[:, before - turbines] - finish[:, before])
    return earlier_value, earlier_finish


def solve(
    offers: Offers, terms: Terms, penalties: Floats, work: int, pool_days: int
) -> tuple[Floats, Floats]:
    """The cost to come as (penalty, days left, work left), and the chance of finishing it all."""
    value = penalties[:, None] * np.arange(work + 1.0)
    finish = np.tile(np.arange(work + 1) == 0, (len(penalties), 1)).astype(float)
    values = [value]
    for day, is_open in enumerate(terms.is_open):
        if is_open:
            pool = slice(max(day - pool_days, 0), day + pool_days + 1)
            value, finish = one_day_earlier(value, finish, offers, pool, terms)
        values.append(value)
    return np.stack(values, axis=1), finish[:, -1]


def replay(
    values: Floats, offers: Offers, terms: Terms, days_left: int, work: int
) -> tuple[Floats, Floats]:
    """Follow the rule through each season as it was: (penalty, season) cost, and work left.

    Real calms and storms come in spells, which `solve` does not know of.
    """
    left = np.full((len(values), len(offers.cost)), float(work))
    spent, penalty = np.zeros_like(left), np.arange(len(values))[:, None]
    for day in np.flatnonzero(terms.is_open[:days_left])[::-1]:
        whole = np.ceil(left - 1e-9).astype(int)
        for berth, reach in enumerate(offers.reach[:, :, day]):
            before, turbines, trip_cost = terms.sets(whole, berth)
            cost = turbines * offers.cost[:, day] + trip_cost
            sails = reach * (
                cost < values[penalty, day, before] - values[penalty, day, before - turbines]
            )
            spent += sails * cost
            left = np.maximum(left - sails * turbines, 0)
        left[left < 0.5] = 0
    return spent, left
