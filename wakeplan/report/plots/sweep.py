"""The plot of a sweep."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from wakeplan.report.plots.style import DASHES, axes, colours_of, finish, label
from wakeplan.results.schedule import Sweep, value_in_words

#: The most curves in a plot. If there would be more, only the best strategy's are drawn.
MOST_CURVES = 8


def sweep(result: Sweep, ax: Axes | None = None) -> Axes:
    """Plot a sweep against its first key, with a curve per strategy and value of the other keys.

    The curves show total cost if that is the objective or if waiting costs money, and otherwise
    lost energy. A cross marks a case with unfinished years.
    """
    ax, table, measure = axes(ax), result.sweep, result.measure_shown
    (first, *others), words = result.keys, table[result.keys].map(value_in_words)
    place, ticks = pd.factorize(words[first])
    table = table.assign(place=place, curve=words[others].agg(", ".join, axis=1) if others else "")
    x_label = first
    if others and table.groupby(["strategy", "curve"]).ngroups > MOST_CURVES:
        best = table["strategy"][result.best_row(measure)]
        table, x_label = table[table["strategy"] == best], f"{first}\nunder {label(best)}"
    scale, unit = (
        (1e6, f"Total cost (million {label(result.studies[0].currency)} a year)")
        if measure == "total_cost"
        else (1, "Energy lost (MWh a year)")
    )
    names, curves = (list(table[column].unique()) for column in ("strategy", "curve"))
    colours = colours_of(curves if others else names)
    lines: dict[str, Any] = {}
    for (name, curve), rows in table.groupby(["strategy", "curve"], sort=False):
        parts = [curve] * bool(others) + [name] * (len(names) > 1 or not others)
        (lines[", ".join(parts)],) = ax.plot(
            rows["place"],
            rows[measure] / scale,
            DASHES[names.index(name) % len(DASHES)],
            color=colours[curve if others else name],
            marker="o",
            markersize=4,
        )
    if len(behind := table[table["years_incomplete"] > 0]):
        (lines["unfinished"],) = ax.plot(
            behind["place"], behind[measure] / scale, "x", color="black"
        )
    ax.set_xticks(
        range(len(ticks)), [label(tick) for tick in ticks], rotation=45 if len(ticks) > 6 else 0
    )
    ax.set_ylim(bottom=min(0, table[measure].min() / scale), top=None)
    if scale == 1:
        ax.yaxis.set_major_formatter("{x:,.0f}")
    finish(ax, x_label.replace("$", r"\$"), unit, lines)
    if others and (legend := ax.get_legend()):
        legend.set_title(", ".join(others).replace("$", r"\$"))
    return ax
