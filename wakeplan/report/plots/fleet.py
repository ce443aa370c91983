"""Plots of a farm's life, its charters and its fleet."""

import numpy as np
from matplotlib.axes import Axes

from wakeplan.errors import InputError
from wakeplan.report.plots.style import COLOURS, GOOD, PALE, axes, colours_of, finish, label
from wakeplan.results.fleet import Charter, Lifetime, Sizing

MONTHS = list("JFMAMJJASOND")
NO_REPLACEMENTS = "The result has no replacements. Add lifetime.replacements to the study"


def cost_by_category(result: Lifetime | Charter | Sizing, ax: Axes | None = None) -> Axes:
    """One bar for each row of the summary."""
    ax, table, bars = axes(ax), result.summary, {}
    parts = [
        name
        for name in table
        if name.endswith("_cost") and name not in ("total_cost", "extra_cost")
    ]
    left = np.zeros(len(table))
    for name, colour in zip([*parts, "lost_revenue"], COLOURS, strict=False):
        if name in table and table[name].any():
            bars[name.removesuffix("_cost").replace("_", " ")] = ax.barh(
                range(len(table)), table[name] / 1e6, 0.6, left, color=colour
            )
            left = left + table[name].to_numpy() / 1e6
    ax.set_yticks(range(len(table)), [label(name) for name in table.iloc[:, 0]])
    ax.set_ylim(len(table) - 0.4, -0.6)
    return finish(
        ax, f"Million {label(result.run['study']['currency'])} a year", "", bars, grid="x"
    )


def step_waits(result: Lifetime, ax: Axes | None = None, strategy: str | None = None) -> Axes:
    """The mean wait for each step of a replacement, by the month in which it was reached."""
    if result.waits is None:
        raise InputError(NO_REPLACEMENTS)
    ax, rows = (
        axes(ax),
        result.waits[result.waits["strategy"] == (strategy or result.summary["strategy"][0])],
    )
    days = (
        rows.pivot(index="step", columns="month", values="wait_hours").reindex(
            index=rows["step"].unique(), columns=range(1, 13)
        )
        / 24
    )
    days = days[(days > 0).any(axis=1)] if (days > 0).any(axis=None) else days
    image = ax.imshow(days, "Blues", aspect="auto", vmin=0, interpolation="none")
    ax.figure.colorbar(image, ax=ax, label="Mean wait (days)")
    ax.set_xticks(range(12), MONTHS)
    ax.set_yticks(range(len(days)), [label(step) for step in days.index], fontsize=9)
    return finish(ax, "Month", "", grid=None)


def availability(result: Lifetime, ax: Axes | None = None, by: str = "year") -> Axes:
    """The share of the possible energy that is made, by `year` of the life or `month`."""
    ax, table = axes(ax), result.years if by == "year" else result.months
    lines = {}
    for name, colour in colours_of(table["strategy"]).items():
        own = table[table["strategy"] == name]
        (lines[name],) = ax.plot(own[by], 100 * own["energy_availability"], ".-", color=colour)
    if by == "month":
        ax.set_xticks(range(1, 13), MONTHS)
    else:
        ax.locator_params("x", integer=True)
    return finish(ax, by.capitalize(), "Energy available (%)", lines)


def durations(result: Lifetime, ax: Axes | None = None) -> Axes:
    """The median days of a replacement by its first month. Dashed: by the weather alone."""
    if result.durations is None:
        raise InputError(NO_REPLACEMENTS)
    ax, lines = axes(ax), {}
    colours = colours_of(result.summary["strategy"])
    for (name, access), own in result.durations.groupby(["strategy", "access"], sort=False):
        style = "--" if access == "weather" else "-"
        (lines[name],) = ax.plot(own["month"], own["median_days"], style, color=colours[name])
    ax.set_xticks(range(1, 13), MONTHS)
    ax.set_ylim(bottom=0)
    return finish(ax, "Month in which it begins", "Days", lines)


def charter_search(result: Charter, ax: Axes | None = None) -> Axes:
    """The cost of the thresholds tried at each step, and the best so far."""
    ax, millions = axes(ax), result.search["total_cost"] / 1e6
    lines = {
        "tried": ax.plot(millions, ".", color=PALE)[0],
        "best so far": ax.plot(millions.cummin(), color=GOOD)[0],
    }
    return finish(ax, "Step", f"Million {label(result.run['study']['currency'])} a year", lines)
