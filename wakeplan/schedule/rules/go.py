"""Whether to sail on a workable day, by the rules of Bussolati 2023."""

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.notes import assume
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.dates import first_from
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import GoRule, Setting
from wakeplan.schedule.strategy import Strategy, WindLimit, reference_wind_limits


def binary(setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    """Sail on every workable day."""
    return lambda day, backlog, due: np.minimum(backlog.unfinished_count, day.capacity)


def non_binary(setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    """Sail only under a wind limit, which rises through the season while work is behind."""
    limits = wind_limits_of(strategy, setting.campaign)
    period_of = _periods(limits, season)

    def turbines_to_stop(day: Day, backlog: Backlog, due: Ints) -> Ints:
        period = period_of[day.number]
        current, previous = limits[period], limits[max(period - 1, 0)]
        is_behind = backlog.share_done < current.while_done_under
        limit = np.where(is_behind, current.max_wind_speed, previous.max_wind_speed)
        return np.where(
            day.wind_speed_10m < limit, np.minimum(backlog.unfinished_count, day.capacity), due
        )

    return turbines_to_stop


def wind_limits_of(strategy: Strategy, campaign: Campaign) -> tuple[WindLimit, ...]:
    if strategy.wind_limits:
        return strategy.wind_limits
    limits = reference_wind_limits(strategy.set_size)
    if not campaign.spans_new_year:
        return limits
    assume("The season spans the new year, so the default wind_limits start six months later.")
    return tuple(
        limit.model_copy(update={"start": f"{(int(limit.start[:2]) + 5) % 12 + 1:02}-01"})
        for limit in limits
    )


def _periods(limits: tuple[WindLimit, ...], season: Season) -> list[int]:
    """Each day's period. The first, which starts within half a year of the season, has no start."""
    starts = [first_from(season.dates[0] - 182, limits[0].start)]
    for limit in limits[1:]:
        starts.append(first_from(starts[-1], limit.start))
    return np.searchsorted(
        np.array(starts[1:], "datetime64[D]"), season.dates, side="right"
    ).tolist()
