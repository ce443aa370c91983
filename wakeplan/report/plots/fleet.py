"""Plots of a farm's life, its charters and its fleet."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from wakeplan.errors import InputError
from wakeplan.report.plots.style import (
    BAD,
    COLOURS,
    GOOD,
    NEUTRAL,
    PALE,
    SHADES,
    axes,
    colours_of,
    finish,
    label,
)
from wakeplan.results.fleet import Charter, Lifetime, Sizing, SizingOptions

MONTHS = list("JFMAMJJASOND")
#: Costs that differ by more than this factor are drawn on a logarithmic scale.
FAR_DEARER = 3
NO_REPLACEMENTS = "The result has no replacements. Add lifetime.replacements to the study"


def cost_by_category(result: Lifetime | Charter | Sizing, ax: Axes | None = None) -> Axes:
    """Plot the yearly cost of each row of the summary as a bar, split by category of cost."""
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
    """Plot the mean wait for each step of a replacement, by the month in which it was reached."""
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
    """Plot the share of the possible energy that is made, by `year` of the life or `month`."""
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
    """Plot the median days that a replacement takes, by the month in which it begins.

    Dashed lines apply the weather limits alone, without the limits on motions.
    """
    if result.durations is None:
        raise InputError(NO_REPLACEMENTS)
    ax, lines = axes(ax), {}
    colours = colours_of(result.summary["strategy"])
    for (name, access), own in result.durations.groupby(["strategy", "access"], sort=False):
        style = "--" if access == "weather" else "-"
        (lines[name],) = ax.plot(own["month"], own["median_days"], style, color=colours[name])
    ax.set_xticks(range(1, 13), MONTHS)
    ax.set_ylim(bottom=0)
    return finish(ax, "Month in which the replacement begins", "Median duration (days)", lines)


def charter_search(result: Charter, ax: Axes | None = None) -> Axes:
    """Plot the yearly cost of the thresholds tried at each step of a search, and the best yet."""
    ax, millions = axes(ax), result.search["total_cost"] / 1e6
    lines = {
        "tried": ax.plot(millions, ".", color=PALE)[0],
        "best so far": ax.plot(millions.cummin(), color=GOOD)[0],
    }
    return finish(
        ax, "Step of the search", f"Million {label(result.run['study']['currency'])} a year", lines
    )


def cost_against_availability(result: SizingOptions, ax: Axes | None = None) -> Axes:
    """Plot the yearly cost of each option that a sizing tried against its P90 availability."""
    ax, options, summary = axes(ax), result.options, result.summary
    is_screened, is_behind = options["stage"] == "screened", options["does_less_work"]
    groups = {
        "leaves work undone": (options[is_behind], "x", NEUTRAL, 4),
        "screened": (options[is_screened & ~is_behind], "o", SHADES[1], 4),
        "finalists": (options[~is_screened & ~is_behind], "o", SHADES[3], 5),
        "today": (summary[summary["role"] == "today"], "s", BAD, 7),
        "chosen": (options[options["chosen"]], "*", COLOURS[1], 13),
    }
    marks = {
        name: ax.plot(
            100 * rows["availability_p90"], rows["total_cost"] / 1e6, shape, color=colour, ms=size
        )[0]
        for name, (rows, shape, colour, size) in groups.items()
        if len(rows)
    }
    if warranty := result.study.sizing.availability:
        marks["warranty"] = ax.axvline(100 * warranty.at_least, color=NEUTRAL, linestyle=":")
    # Options that can't keep up cost many times the rest, and would squeeze them into a corner.
    if options["total_cost"].max() > FAR_DEARER * options["total_cost"].min() > 0:
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
        ax.minorticks_off()
    currency = label(result.study.currency)
    return finish(
        ax, "Availability in nine years of ten, P90 (%)", f"Million {currency} a year", marks
    )
