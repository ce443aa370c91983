"""The tables that explain `go: learned`: its wind limits, and the cost of a surer finish."""

import numpy as np
import pandas as pd

from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.learning.value_function import DaySamples, Prospect, ValueTable
from wakeplan.notes import warn

#: The columns of wind_limits.csv, each with its percentage of the work left.
SHARES_LEFT_PCT = {f"left_{share}_pct": share for share in range(100, 0, -10)}
MOST_DATES = 16


def wind_limit_table(
    context: CampaignContext, table: ValueTable, samples: DaySamples, start: int
) -> pd.DataFrame:
    """The 10 m wind in m/s under which the rule sails, by date (row) and share of work left.

    The rule's limits are on cost. Each is converted to the wind speed at the same percentile of the
    record's days.
    """
    strategy, dates = context.strategy, context.dates
    at_start = Prospect(*(each[-1 - start, -1] for each in table.prospects))
    if not at_start.reaches(strategy.finish_probability):
        p_finish = min(at_start.p_independent, at_start.p_replayed)
        warn(
            f"{strategy.name} asks for a {strategy.finish_probability:.1%} chance of finishing, "
            f"but its chance at the start is only {p_finish:.1%}. It sails on every workable day "
            "until the chance is high enough. Add vessels or days, or lower its finish_probability"
        )
    seasons = [year.season for year in context.history]
    speeds = np.sort(np.concatenate([each.wind_speed_10m[each.is_reachable] for each in seasons]))
    costs = np.sort(samples.cost[samples.reach[0] > 0])
    highest = max(trip.vessel.max_wind_speed for trip in context.fleet.trips)

    days = range(start, len(dates), 7 * -(-len(dates) // (7 * MOST_DATES)))
    limits = np.array([table.limits(len(dates) - 1 - day)[0] for day in days])
    columns = {"from": np.array([str(dates[day])[5:] for day in days])}
    for name, share in SHARES_LEFT_PCT.items():
        left = -(-(limits.shape[1] - 1) * share // 100)
        share_under = np.searchsorted(costs, limits[:, left]) / max(len(costs), 1)
        columns[name] = np.append(speeds, highest)[(share_under * len(speeds)).astype(int)].round(1)
    return pd.DataFrame(columns)


def certainty_table(reviews: pd.DataFrame) -> pd.DataFrame:
    """A row per chance of finishing: the years left incomplete, and the extra cost in percent.

    The extra cost is over the cheapest row. A rule for a higher chance also meets a lower one, so
    each chance gets the lowest cost among the rules that meet it. Otherwise the luck of a few years
    could make certainty look like a saving.
    """
    table = reviews.groupby("finish_probability").agg(
        years_incomplete=("is_incomplete", "sum"), cost=("cost", "mean")
    )
    cost = table.pop("cost").iloc[::-1].cummin()
    return table.assign(extra_pct=100 * (cost - cost.min()) / abs(cost.min())).reset_index()
