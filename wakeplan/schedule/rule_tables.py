"""A learned rule on one page, and what its certainty costs."""

import numpy as np
import pandas as pd

from wakeplan.notes import warn
from wakeplan.schedule.rules.learned import learn, offers_of
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.stopping import replay
from wakeplan.schedule.strategy import Strategy

CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99, 0.999)
SHARES_LEFT_PCT = (100, 90, 80, 70, 60, 50, 40, 30, 20, 10)
MOST_DATES = 16


def wind_limit_table(setting: Setting, strategy: Strategy) -> pd.DataFrame:
    """By date and share of the work left: sail if the representative 10 m wind is under this.

    Learned from every year. A limit on cost becomes the wind that as many days stay under.
    """
    year = setting.years[-1]
    lessons = learn(setting, strategy, year, from_all=True)
    penalty = lessons.penalty_for(strategy.finish_probability)
    if lessons.share_finished[penalty] < strategy.finish_probability:
        warn(
            f"{strategy.name} asks for a {strategy.finish_probability:.1%} chance of finishing, "
            "but even at its "
            f"boldest it finishes {lessons.share_finished[penalty]:.0%} of the years. Add vessels "
            "or days"
        )
    value, dates = lessons.values[penalty], setting.campaign.season_days(year)
    seasons = setting.other_seasons(strategy, None)
    speeds = np.sort(
        np.concatenate([season.wind_speed_10m[season.is_reachable] for season in seasons])
    )
    costs = np.sort(lessons.offers.cost[lessons.offers.reach[0] > 0])
    highest = max(trip.vessel.max_wind_speed for trip in setting.trips(strategy))

    days = np.arange(0, len(dates), 7 * -(-len(dates) // (7 * MOST_DATES)))
    table = {"strategy": strategy.name, "from": [str(date)[5:] for date in dates[days]]}
    for share in SHARES_LEFT_PCT:
        left = np.array([-(-(value.shape[1] - 1) * share // 100)])
        _, turbines, trip_cost = lessons.terms.sets(left, 0)
        to_come = value[len(dates) - 1 - days]
        limit = (to_come[:, left] - to_come[:, left - turbines] - trip_cost)[:, 0] / np.maximum(
            turbines, 1
        )
        share_under = np.searchsorted(costs, limit) / max(len(costs), 1)
        table[f"left_{share}_pct"] = np.append(speeds, highest)[
            (share_under * len(speeds)).astype(int)
        ].round(1)
    return pd.DataFrame(table)


def certainty_rows(setting: Setting, strategy: Strategy, year: int) -> pd.DataFrame:
    """How `year` goes under each chance of finishing, from single-turbine losses and full sets."""
    lessons = learn(setting, strategy, year)
    season, work = setting.season(strategy, year), lessons.values.shape[2] - 1
    offers = offers_of(setting, strategy, [season], len(season.dates))
    spent, left = replay(lessons.values, offers, lessons.terms, len(season.dates), work)
    chances = sorted({*CHANCES, strategy.finish_probability})
    penalties = [lessons.penalty_for(chance) for chance in chances]
    with_backlog = spent + left * lessons.values[0, 0, min(work, 1)]
    columns = {
        "finish_probability": chances,
        "is_incomplete": left[penalties, 0] > 0,
        "estimate": with_backlog[penalties, 0],
    }
    return pd.DataFrame(columns)


def certainty_table(rows: pd.DataFrame) -> pd.DataFrame:
    """The price of each chance, against the cheapest."""
    table = rows.groupby(["strategy", "finish_probability"], sort=False).agg(
        years_incomplete=("is_incomplete", "sum"), estimate=("estimate", "mean")
    )
    cheapest = table["estimate"].groupby("strategy").transform("min")
    table["extra_pct"] = 100 * (table.pop("estimate") - cheapest) / cheapest.abs()
    return table.reset_index()
