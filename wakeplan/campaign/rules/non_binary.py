"""`go: non-binary`: sail under a wind limit that rises while work is behind (Bussolati 2023)."""

import numpy as np

from wakeplan.arrays import Dates, Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.interface import GoRule, Verdict, full_sets
from wakeplan.model.campaign import PLAIN_YEAR, Campaign
from wakeplan.notes import assume
from wakeplan.site.calendar import date_in, first_from
from wakeplan.strategies.strategy import Strategy, WindLimit


class NonBinary(GoRule):
    description = "only on days whose wind is under a limit for the date"

    def __init__(self, context: CampaignContext) -> None:
        super().__init__(context)
        self.limits = limits_of(context.strategy, context.fleet.campaign)
        self.period_of = periods_of(self.limits, context.dates)
        self.shifts_required = max(context.backlog.shifts_required, 1)

    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        period = self.period_of[day.number]
        current, previous = self.limits[period], self.limits[max(period - 1, 0)]
        share_done = (self.shifts_required - backlog.total_left) / self.shifts_required
        is_behind = share_done < current.while_done_under
        limit = np.where(is_behind, current.max_wind_speed, previous.max_wind_speed)
        is_calm = day.wind_speed_10m < limit

        def reason() -> str:
            is_forced = due[0] and not is_calm[0]
            return (
                f"The wind of {day.wind_speed_10m[0]:.1f} m/s is "
                f"{'' if is_calm[0] else 'not '}under the strategy's limit of {limit[0]:g} m/s"
                + (
                    ", but work goes ahead to avoid putting a due date at risk."
                    if is_forced
                    else "."
                )
            )

        return Verdict(np.where(is_calm, full_sets(day, backlog), due), reason)


def limits_of(strategy: Strategy, campaign: Campaign) -> tuple[WindLimit, ...]:
    return strategy.wind_limits or _reference_limits(strategy.set_size, campaign.spans_new_year)


def _reference_limits(set_size: int, spans_new_year: bool) -> tuple[WindLimit, ...]:
    """The default wind limits of Bussolati 2023, which are 0.5 m/s lower for sets of six."""
    lower = 0.5 if set_size >= 6 else 0
    starts = (
        ("10-01", "12-01", "02-01", "03-01")
        if spans_new_year
        else ("04-01", "06-01", "08-01", "09-01")
    )
    if spans_new_year:
        assume("The season spans the new year, so the default wind_limits start six months later.")
    return (
        WindLimit(start=starts[0], max_wind_speed=3),
        WindLimit(start=starts[1], max_wind_speed=4.5 - lower, while_done_under=1 / 3),
        WindLimit(start=starts[2], max_wind_speed=5.5 - lower, while_done_under=2 / 3),
        WindLimit(start=starts[3], max_wind_speed=7 - lower),
    )


def periods_of(limits: tuple[WindLimit, ...], dates: Dates) -> list[int]:
    """The index of the wind limit in force. The first limit also covers any earlier days.

    The first limit starts within half a year of the season's start, on the same calendar date in
    leap years and other years. Shape: (day,).
    """
    half_a_year_before = str(date_in(PLAIN_YEAR, str(dates[0])[5:]) - 182)[5:]
    starts = [first_from(first_from(dates[0] - 365, half_a_year_before), limits[0].start)]
    for limit in limits[1:]:
        starts.append(first_from(starts[-1], limit.start))
    return np.searchsorted(np.array(starts[1:], "datetime64[D]"), dates, side="right").tolist()
