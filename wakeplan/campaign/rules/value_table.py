"""The value function of a season, from the record's other years and from a forecast."""

from collections.abc import Sequence

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.campaign.outlook import MemberSeason, Outlook
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.errors import InputError
from wakeplan.learning.value_function import (
    DaySamples,
    TripCosts,
    ValueTable,
    solve,
)
from wakeplan.ledger.losses import LossModel
from wakeplan.notes import warn

#: A date's weather is drawn from the past days within this many days either side of it.
POOL_DAYS = 15
#: The chances of finishing that are priced in addition to the strategy's own.
OTHER_CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99, 0.999)
FEWEST_YEARS, ENOUGH_YEARS = 3, 10


def learn(context: CampaignContext, samples: DaySamples, trips: TripCosts) -> ValueTable:
    """Solve the season's value table. The first of its chances of finishing is the strategy's."""
    strategy, capacity = context.strategy, len(trips.by_turbines) - 1
    reachable = samples.cost[samples.reach[0] > 0]
    mean_cost = np.abs(reachable).mean() if reachable.any() else 1.0
    return solve(
        samples,
        trips,
        context.fleet.is_open(context.dates)[::-1],
        np.array(list(dict.fromkeys([strategy.finish_probability, *OTHER_CHANCES]))),
        context.backlog.work_left(capacity),
        mean_cost + trips.by_turbines[-1] / capacity,
        POOL_DAYS,
    )


def past_days(context: CampaignContext) -> DaySamples:
    check_enough_years(context.strategy.name, len(context.history))
    return samples_of(context.history, len(context.dates))


def check_enough_years(strategy: str, years: int) -> None:
    if years < FEWEST_YEARS:
        raise InputError(
            f'Strategy "{strategy}": too few years to learn from. go: learned needs '
            f"{FEWEST_YEARS} whole years beside the one that it plans, and the weather has "
            f"{years}. Add years, or use go: non-binary"
        )
    if years < ENOUGH_YEARS:
        warn(
            f"go: learned has few years to learn from. With fewer than {ENOUGH_YEARS}, its "
            "chance of finishing is only a rough estimate"
        )


def samples_of(seasons: Sequence[Outlook], days: int) -> DaySamples:
    """Samples of each season's last `days` days, in reverse order.

    Seasons are lined up at their ends, since a leap year's may be a day longer.
    """
    lined_up = np.zeros((2 + len(seasons[0].reach), len(seasons), days))
    for at, each in enumerate(seasons):
        rows = np.vstack([each.typical_loss, each.season.has_data, each.reach])[:, : -days - 1 : -1]
        lined_up[:, at, : rows.shape[1]] = rows
    return DaySamples(lined_up[0], lined_up[2:], lined_up[1])


def forecast_days(context: CampaignContext) -> list[tuple[DaySamples, Floats]]:
    """The members' day samples and the `doubt` of each forecast step. Losses are estimated."""

    def samples(members: list[LossModel]) -> DaySamples:
        fleet, dates = context.fleet, context.dates
        seen = [MemberSeason(fleet.days(dates, each.weather), each) for each in members]
        return samples_of(
            [Outlook(fleet, each.season, [each], context.guide) for each in seen], len(dates)
        )

    return context.forecast.seen_as(samples) if context.forecast else []
