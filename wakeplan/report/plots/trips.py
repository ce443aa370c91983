"""Plots of a task list's policies, and of the coming days."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.patches import Patch

from wakeplan.report.plots.style import BAD, GOOD, NEUTRAL, PALE, axes, finish, label
from wakeplan.results.schedule import Dispatch, PlanFindings, Review

POLICY_COLOURS = {"fixed": NEUTRAL, "cost-loss": GOOD}


def success_by_weather(result: Dispatch, ax: Axes | None = None) -> Axes:
    """Plot each policy's share of trips that succeed, with wind and waves scaled down and up."""
    ax, bars = axes(ax), {}
    for at, (policy, colour) in enumerate(POLICY_COLOURS.items()):
        rows = result.sensitivity[result.sensitivity["policy"] == policy]
        bars[policy] = ax.bar(
            np.arange(len(rows)) + 0.38 * at - 0.19,
            100 * rows["success_rate"].fillna(0),
            0.36,
            color=colour,
        )
        ax.bar_label(bars[policy], fmt="%.0f", fontsize=9)
    ax.set_xticks(
        range(len(rows)),
        [f"{change:+g}%" if change else "as recorded" for change in rows["weather_change_pct"]],
    )
    ax.set_ylim(0, 105)
    return finish(ax, "Change in waves and wind", "Attempts that succeed (%)", bars)


def coming_days(result: PlanFindings, ax: Axes | None = None) -> Axes:
    """Plot the representative wind of each day of a plan, coloured by the day's decision."""
    ax, plan = axes(ax), result.plan
    kinds = {"go": GOOD, "wait": "#F3DFA2", "weathered out": PALE}
    kind = np.where(
        (plan["p_workable"] <= 0.5) & ~plan["standby"], "weathered out", plan["decision"]
    )
    ax.bar(
        range(len(plan)),
        plan["wind_speed_10m"].fillna(0),
        color=[kinds[each] for each in kind],
        edgecolor=NEUTRAL,
        linewidth=0.5,
    )
    days = range(0, len(plan), -(-len(plan) // 7))
    ax.set_xticks(days, [plan["date"][day].strftime("%a\n%d %b") for day in days], fontsize=9)
    return finish(
        ax,
        "",
        "Wind at 10 m (m/s)",
        {name: Patch(color=colour) for name, colour in kinds.items() if name in kind},
    )


def cost_over_planner(result: Review, ax: Axes | None = None) -> Axes:
    """Plot a review's cumulative lost revenue and trip costs, less those of the planner."""
    ax, days = axes(ax), result.days
    costs = days.assign(cost=days["lost_revenue"] + days["added_trip_cost"])
    so_far = costs.pivot(index="date", columns="strategy", values="cost").cumsum() / 1000
    lines = {
        name: ax.plot(so_far[name] - so_far["planner"], color=colour)[0]
        for name, colour in {"as-done": BAD, "planner": NEUTRAL, "hindsight": GOOD}.items()
    }
    ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))
    return finish(ax, "", f"Thousand {label(result.run['study']['currency'])}", lines)
