"""`sets: hourly`: stop the turbines that lose least in today's shift, compared with later days."""

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.campaign.backlog import Backlog, first_of
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.interface import Needs, SetRule

#: An exchange tries this many of a set's costliest turbines, and this many of the cheapest others.
EXCHANGE_BREADTH = 4
EXCHANGE_ROUNDS = 3


class HourlySets(SetRule):
    needs = Needs.LOSSES
    description = "those that lose least in that day's wind"

    def choose(self, day: CampaignDay, backlog: Backlog, count: Ints) -> Bools:
        premium = self.context.premium_later
        allowed, required = backlog.choice(self.capacity, count)
        estimate = net_losses(day.loss_alone, premium, backlog)
        turbines = first_of(np.where(required, -np.inf, np.where(allowed, estimate, np.inf)), count)
        # Stopped turbines share wakes, so a set does not cost the sum of its turbines.
        improving = np.flatnonzero(allowed.sum(axis=1) > count)
        for _ in range(EXCHANGE_ROUNDS):
            if not len(improving):
                break
            sets = _exchanges(
                turbines[improving], allowed[improving], required[improving], estimate[improving]
            )
            cases = np.repeat(improving, sets.shape[1])
            hours = backlog.hours_on(sets.reshape(len(cases), -1), cases)
            net = day.loss_of(hours) - hours @ premium / backlog.shift_hours
            best = net.reshape(sets.shape[:2]).round(9).argmin(axis=1)
            turbines[improving] = sets[np.arange(len(sets)), best]
            improving = improving[best > 0]
        return turbines


def net_losses(today: Floats, premium_later: Floats, backlog: Backlog) -> Floats:
    """Each turbine's loss in today's shift, less its `premium_later`. Shape: (case, turbine)."""
    shares = backlog.hours_on(backlog.unfinished) / backlog.shift_hours
    return np.round((today - premium_later) * shares, 9)


def _exchanges(turbines: Bools, allowed: Bools, required: Bools, estimate: Floats) -> Bools:
    """The sets of turbines to try: each set as it is, and with one turbine swapped for another.

    Shape: (case, option, turbine).
    """
    can_leave, can_join = turbines & ~required, allowed & ~turbines
    leaving = np.argsort(np.where(can_leave, -estimate, np.inf), axis=1, kind="stable")
    joining = np.argsort(np.where(can_join, estimate, np.inf), axis=1, kind="stable")
    one_hot = np.eye(turbines.shape[1], dtype=bool)
    leaves = (one_hot[leaving[:, :EXCHANGE_BREADTH]] & can_leave[:, None])[:, :, None]
    joins = (one_hot[joining[:, :EXCHANGE_BREADTH]] & can_join[:, None])[:, None]
    flips = (leaves | joins) & leaves.any(axis=3, keepdims=True) & joins.any(axis=3, keepdims=True)
    # The unchanged set replaces the least likely exchange: 16 options fill the SIMD lanes.
    flips = flips.reshape(len(turbines), -1, turbines.shape[1])[:, : EXCHANGE_BREADTH**2 - 1]
    return np.concatenate([turbines[:, None], turbines[:, None] ^ flips], axis=1)
