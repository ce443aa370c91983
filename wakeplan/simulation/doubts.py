"""Adding a forecast's uncertainty to its days, for a rule that decides by expected cost."""

import math
from collections.abc import Sequence

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.forecasts.ahead import step_of
from wakeplan.forecasts.errors import CHANCE_WIDTH
from wakeplan.model.minutes import DAY
from wakeplan.planner.forecast_days import ForecastDays
from wakeplan.planner.history import SiteHistory
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.sea_doubt import PossibleSeas, SeaDoubt
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.strategies.forecast_error import ForecastError


def doubted(
    days: ForecastDays,
    history: SiteHistory,
    error: ForecastError,
    leads: Ints,
    plan_begins: int | None = None,
) -> ForecastDays:
    """Add to `days` the uncertainty from their ensemble members, or from `error` at `leads`.

    Only `go: learned` uses the uncertainty. `leads` are in days. A morning plan gives
    `plan_begins`, the minute at which it begins. Such a plan holds vessels on standby only for one
    day from then, and does not count on a skipper turning back early.
    """
    logistics, dates = days.logistics, days.dates
    if logistics.strategy.go != "learned":
        return days
    runs = [each.weather.between(dates[0] - 1, dates[-1] + 2) for each in days.members]
    step = step_of(days.members[0], runs, dates, leads, error, CHANCE_WIDTH)
    days.doubt = SeaDoubt(
        _seas(logistics, [(each.weather, dates) for each in step.members]),
        step.doubt,
        _usual_share(history, dates),
        math.inf if plan_begins is None else plan_begins + DAY,
        skipper_turns_back=plan_begins is None and logistics.is_routed,
    )
    return days


def _seas(logistics: Logistics, members: Sequence[tuple[Weather, Dates]]) -> PossibleSeas:
    """The waves, wind and visibility of each member, given as a weather record and its dates."""
    hours, by_member = logistics.hours, []
    for weather, dates in members:
        indices = weather.hour_indices(dates, hours.start, hours.stop)
        series = weather.wave_height_m, weather.wind_speed_10m, weather.visibility_m
        by_member.append(
            [np.nan * indices if each is None else at_hours(each, indices) for each in series]
        )
    return PossibleSeas(*np.swapaxes(by_member, 0, 1))


def _usual_share(history: SiteHistory, dates: Dates) -> Floats:
    """The share of a shift's hours that was workable on these dates in the record's other years.

    The shape is (vessel-shift, day).
    """
    logistics, scenario, year = history.logistics, history.scenario, dates[0].item().year
    back = [round(365.25 * (each - year)) for each in scenario.years if each != year]
    if not back:
        return np.full((len(logistics.vessel_shifts), len(dates)), 0.5)
    seas = _seas(logistics, [(scenario.losses.weather, dates + each) for each in back])
    shares = []
    for each in logistics.vessel_shifts:
        own = np.isin(logistics.hours, logistics.hours_of([each]))
        shares.append(seas.share_workable(logistics, each)[:, own].mean(axis=1))
    return (len(back) * np.array(shares) + 1) / (len(back) + 2)  # a few years make nothing certain
