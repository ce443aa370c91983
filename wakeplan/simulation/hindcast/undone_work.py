"""Charging for work left undone, which would otherwise look free since it loses no energy.

Each turbine-shift left undone is charged the mean cost of a turbine-shift.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.access.season import Season
from wakeplan.campaign.history import fleet_of
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.rates import fixed_trip_cost
from wakeplan.ledger.stops import Stop
from wakeplan.model.campaign import Campaign
from wakeplan.notes import assume
from wakeplan.scenario.scenario import Scenario
from wakeplan.strategies.strategy import Strategy


class ShiftCharge(NamedTuple):
    """What a turbine-shift of work is charged if it is left undone."""

    #: The mean lost energy and lost revenue of one turbine-shift on the fleet's workable days.
    mwh: float
    revenue: float
    #: One turbine-shift's share of the cost of a fully crewed trip.
    trip_cost: float

    def cost_of(self, shifts_left: Any, shifts_that_stop: Any) -> Any:
        """The cost of `shifts_left` turbine-shifts, of which `shifts_that_stop` stop a turbine."""
        return shifts_that_stop * self.revenue + shifts_left * self.trip_cost


def with_undone_work(
    scenario: Scenario, strategies: tuple[Strategy, ...], totals: pd.DataFrame
) -> pd.DataFrame:
    left, charged = totals["shifts_required"] - totals["shifts_done"], totals["shifts_charged"]
    totals = totals.assign(
        complete=left == 0,
        lost_with_backlog_mwh=totals["lost_mwh"],
        total_cost=totals["cost"]
        + totals["standing_cost"]
        + totals["lost_revenue"]
        + totals["spares_cost"],
    )
    for strategy in strategies:
        behind = (totals["strategy"] == strategy.name) & (left > 0)
        if not behind.any():
            continue
        charge = charge_for_a_shift(scenario, strategy)
        assume(
            f"Each turbine-shift left undone with vessel {' and '.join(strategy.vessel)} is "
            f"charged {charge.mwh:.2f} MWh in lost_with_backlog_mwh: the mean energy lost in "
            "one turbine-shift on that fleet's workable days."
        )
        totals.loc[behind, "lost_with_backlog_mwh"] += charged * charge.mwh
        totals.loc[behind, "total_cost"] += charge.cost_of(left, charged)
    return totals


def charge_for_a_shift(scenario: Scenario, strategy: Strategy) -> ShiftCharge:
    fleet, campaign = fleet_of(scenario, strategy), scenario.campaign
    mwh, revenue = _mean_loss(scenario.losses, campaign, scenario.seasons(fleet).values())
    size = min(strategy.teams_by_berth[0], fleet.capacity)
    full_trip = fixed_trip_cost(fleet.trips[0], np.array(size * fleet.team), campaign.shift_hours)
    return ShiftCharge(mwh, revenue, float(full_trip) / size)


def _mean_loss(
    losses: LossModel, campaign: Campaign, seasons: Collection[Season]
) -> tuple[float, float]:
    """The mean MWh and revenue lost by stopping one turbine for a shift on a workable day.

    The turbines take turns, one a day.
    """
    dates = np.concatenate([season.dates[season.is_workable] for season in seasons])
    if not len(dates):  # then any day is as good a guide as another
        dates = np.concatenate([season.dates[season.has_data] for season in seasons])
    if not len(dates):
        return np.nan, np.nan
    days = np.arange(len(dates))
    start_h = losses.weather.hours_until(dates) + campaign.shift_start_h
    loss = losses.of_stops(
        Stop(days % losses.turbines, start_h, start_h + campaign.shift_hours, days), len(days)
    )
    return float(loss.mwh.mean()), float(loss.revenue.mean())
