"""Plots of results. Each takes a result and optional matplotlib axes, and returns the axes."""

from wakeplan.report.plots.fleet import (
    availability,
    charter_search,
    cost_against_availability,
    cost_by_category,
    durations,
    step_waits,
)
from wakeplan.report.plots.hindcast import calendar, losses_by_year, progress, strategies
from wakeplan.report.plots.site import (
    crew_success,
    farm_map,
    loss_by_direction,
    wind_rose,
    workable_days,
)
from wakeplan.report.plots.sweep import sweep
from wakeplan.report.plots.trips import coming_days, cost_over_planner, success_by_weather

__all__ = [
    "availability",
    "calendar",
    "charter_search",
    "coming_days",
    "cost_against_availability",
    "cost_by_category",
    "cost_over_planner",
    "crew_success",
    "durations",
    "farm_map",
    "loss_by_direction",
    "losses_by_year",
    "progress",
    "step_waits",
    "strategies",
    "success_by_weather",
    "sweep",
    "wind_rose",
    "workable_days",
]
