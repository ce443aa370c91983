"""A learned rule on one page, and what its certainty costs."""

import numpy as np
import pandas as pd

from wakeplan.notes import warn
from wakeplan.schedule.rules.learned import learn, samples_of
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.stopping import follow, sorties
from wakeplan.schedule.strategy import Strategy

SHARES_LEFT_PCT = (100, 90, 80, 70, 60, 50, 40, 30, 20, 10)
MOST_DATES = 16


def wind_limit_table(setting: Setting, strategy: Strategy) -> pd.DataFrame:
    """By date and share of the work left: sail if the representative 10 m wind is under this.

    Learned from every year. A limit on cost becomes the wind that as many days stay under.
    """
    year = setting.years[-1]
    lessons = learn(setting, strategy, year, from_all=True)
    table, dates = lessons.table, setting.campaign.season_days(year)
    at_start = table.at(len(dates))
    p_finish = min(at_start.p_independent[0, -1], at_start.p_replayed[0, -1])
    if not at_start.reaches(strategy.finish_probability)[0, -1]:
        warn(
            f"{strategy.name} asks for a {strategy.finish_probability:.1%} chance of finishing, "
            f"and starts with {p_finish:.1%}, "
            "so it sails on every workable day until it has that. Add vessels or days, or lower "
            "its finish_probability"
        )
    seasons = setting.other_seasons(strategy, None)
    speeds = np.sort(
        np.concatenate([season.wind_speed_10m[season.is_reachable] for season in seasons])
    )
    costs = np.sort(lessons.samples.cost[lessons.samples.reach[0] > 0])
    highest = max(trip.vessel.max_wind_speed for trip in setting.trips(strategy))

    days = np.arange(0, len(dates), 7 * -(-len(dates) // (7 * MOST_DATES)))
    limits = np.array(
        [
            next(sorties(table.at(len(dates) - 1 - day), table.chances, lessons.trips)).limit[0]
            for day in days.tolist()
        ]
    )
    columns = {"strategy": strategy.name, "from": [str(date)[5:] for date in dates[days]]}
    for share in SHARES_LEFT_PCT:
        left = -(-(limits.shape[1] - 1) * share // 100)
        share_under = np.searchsorted(costs, limits[:, left]) / max(len(costs), 1)
        columns[f"left_{share}_pct"] = np.append(speeds, highest)[
            (share_under * len(speeds)).astype(int)
        ].round(1)
    return pd.DataFrame(columns)


def certainty_rows(setting: Setting, strategy: Strategy, year: int) -> pd.DataFrame:
    """How `year` goes under each chance of finishing, from single-turbine losses and full sets."""
    lessons, season = learn(setting, strategy, year), setting.season(strategy, year)
    samples = samples_of(setting, strategy, [season], len(season.dates))
    cost, left = follow(lessons.table, samples, lessons.trips, lessons.is_open)
    columns = {"finish_probability": lessons.table.chances, "is_incomplete": left > 0, "cost": cost}
    return pd.DataFrame(columns).sort_values("finish_probability")


def certainty_table(rows: pd.DataFrame) -> pd.DataFrame:
    """The price of each chance, against the cheapest.

    A rule for a higher chance also gives a lower one, so a chance costs what the cheapest of those
    does. Otherwise the luck of a few years could make certainty look like a saving.
    """
    table = rows.groupby(["strategy", "finish_probability"], sort=False).agg(
        years_incomplete=("is_incomplete", "sum"), cost=("cost", "mean")
    )
    cost = table.pop("cost").iloc[::-1].groupby("strategy").cummin().iloc[::-1]
    cheapest = cost.groupby("strategy").transform("min")
    table["extra_pct"] = 100 * (cost - cheapest) / cheapest.abs()
    return table.reset_index()
