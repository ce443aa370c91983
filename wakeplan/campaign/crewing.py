"""How many technicians sail, and the share of their turbines that they can expect to serve."""

from collections.abc import Callable, Sequence

import numpy as np

from wakeplan.access.risk import chance_enough_fit, expected_share_served
from wakeplan.access.season import Season
from wakeplan.access.trip import Trip
from wakeplan.arrays import Floats, Ints
from wakeplan.ledger.cost_loss import cost_loss_ratio, loss_if_failed, smallest_crew
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.rates import fixed_trip_cost

#: Gives each day's crew size, or 0 to wait, from the (day, crew size) chance of success, the
#: cost-loss ratio by crew size, and the smallest crew that can do the work.
CrewRule = Callable[[Floats, Floats, int], Ints]


def least_crew(p_success: Floats, ratio: Floats, least: int) -> Ints:
    return np.full(p_success.shape[:-1], least)


def least_crew_if_it_passes(p_success: Floats, ratio: Floats, least: int) -> Ints:
    return smallest_crew(p_success[..., : least + 1], ratio[: least + 1], least)


CREW_RULES: dict[str, CrewRule] = {"fixed": least_crew, "cost-loss": smallest_crew}


class Crewing:
    """One vessel's crew sizes and chances of success on each day of a season.

    With an ensemble forecast, the chances are means over its members.
    """

    def __init__(self, fleet: Fleet, trip: Trip, members: Sequence[Season]) -> None:
        strategy, campaign, days = fleet.strategy, fleet.campaign, len(members[0].dates)
        most, self.team = min(strategy.set_size, fleet.turbines, fleet.capacity), fleet.team
        #: (day, turbine count): the technicians who sail for that many turbines (0 cancels the
        #: day), and the share of those turbines that they can expect to serve.
        self.technicians = np.tile(self.team * np.arange(most + 1), (days, 1))
        self.p_success = np.ones(self.technicians.shape)
        self.p_transfer, self.p_seasick = np.ones(days), np.zeros(days)
        if not strategy.has_crew_risk:
            return
        shift = (members[0].dates, campaign.shift_start_h, campaign.shift_end_h)
        chances = np.ma.masked_invalid([trip.chances(each.weather, *shift) for each in members])
        self.p_transfer, self.p_seasick = chances.mean(axis=0).filled(0)
        seats = trip.crew.most_aboard(trip.vessel)
        #: (day, crew size, count): the chance that at least so many of the crew arrive fit.
        self.enough_fit = chance_enough_fit(seats, self.p_seasick)
        cost = fixed_trip_cost(trip, np.arange(seats + 1), campaign.shift_hours)
        ratio = cost_loss_ratio(cost, loss_if_failed(cost))
        for turbines in range(1, most + 1):
            by_crew = self.p_transfer[:, None] * expected_share_served(
                self.enough_fit, turbines, self.team
            )
            crew = CREW_RULES[strategy.crew](by_crew, ratio, self.team * turbines)
            self.technicians[:, turbines] = crew
            self.p_success[:, turbines] = by_crew[np.arange(days), crew]
