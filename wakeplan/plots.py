"""Plots of results. Each takes a result and optional matplotlib axes, and returns the axes."""

from wakeplan.report.plots.hindcast import calendar, losses_by_year, progress, strategies, sweep
from wakeplan.report.plots.site import (
    crew_success,
    farm_map,
    loss_by_direction,
    wind_rose,
    workable_days,
)
from wakeplan.report.plots.trips import coming_days, success_by_weather

__all__ = [
    "calendar",
    "coming_days",
    "crew_success",
    "farm_map",
    "loss_by_direction",
    "losses_by_year",
    "progress",
    "strategies",
    "success_by_weather",
    "sweep",
    "wind_rose",
    "workable_days",
]
