"""Plots of the site: its weather, its wakes and its crews' chances."""

import calendar
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Polygon, Wedge
from matplotlib.ticker import MaxNLocator

from wakeplan.report.plots.style import (
    BAD,
    DASHES,
    GOOD,
    NEUTRAL,
    PALE,
    SHADES,
    axes,
    finish,
    label,
)
from wakeplan.results.schedule import Dispatch, Hindcast
from wakeplan.results.site import Check, Rankings
from wakeplan.wakes.ranking import nearest_direction

#: The most turbines whose names are drawn. More names would hide the map.
MOST_NAMED = 40


def workable_days(result: Hindcast | Check, ax: Axes | None = None) -> Axes:
    """Plot each vessel's mean workable days in each month, from a hindcast or a check."""
    ax, table, bars = axes(ax), result.site.workable, {}
    vessels = table["vessel"].unique()
    for at, name in enumerate(vessels):
        rows, width = table[table["vessel"] == name], 0.8 / len(vessels)
        bars[name] = ax.bar(
            rows["month"] - 0.4 + (at + 0.5) * width,
            rows["workable_days"],
            width,
            color=SHADES[(2 * at + 1 + at // 2) % 4],
        )
    ax.set_xticks(range(1, 13), [name[0] for name in calendar.month_abbr[1:]])
    return finish(ax, "Month", "Workable days", bars)


def wind_rose(result: Hindcast | Check, ax: Axes | None = None) -> Axes:
    """Plot the wind rose at hub height, from a hindcast or a check. `ax` must not be polar."""
    ax, rose = axes(ax), result.site.rose
    reach, half = rose.cumsum(axis=1), 0.45 * 360 / len(rose)
    most = reach.to_numpy().max()
    rings = [ring for ring in MaxNLocator(4).tick_values(0, most) if 0 < ring <= 1.1 * most]
    for ring in rings:
        ax.add_artist(Wedge((0, 0), ring, 0, 360, width=0, edgecolor=PALE, zorder=0))
        ax.text(ring * 0.72, -ring * 0.72, f"{ring:g}%", fontsize=8, color=NEUTRAL)
    for speed, shade in reversed(list(zip(rose.columns, SHADES, strict=True))):
        for direction, radius in reach[speed].items():
            ax.add_artist(
                Wedge(
                    (0, 0),
                    radius,
                    90 - direction - half,
                    90 - direction + half,
                    color=shade,
                    linewidth=0,
                )
            )
    edge = 1.2 * most
    for name, (x, y) in {"N": (0, 1), "E": (1, 0), "S": (0, -1), "W": (-1, 0)}.items():
        ax.text(0.95 * edge * x, 0.95 * edge * y, name, ha="center", va="center")
    ax.set(xlim=(-edge, edge), ylim=(-edge, edge), aspect="equal")
    ax.set_axis_off()
    speeds = list(rose.columns)
    names = [f"{low}\u2013{high}" for low, high in pairwise(speeds)] + [f"over {speeds[-1]}"]
    ax.legend(
        [Patch(color=shade) for shade in SHADES],
        names,
        title="Hub wind (m/s)",
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        frameon=False,
    )
    return ax


def loss_by_direction(result: Hindcast | Rankings, ax: Axes | None = None) -> Axes:
    """Plot the farm power lost by stopping the best and the worst set, against wind direction.

    The result is a hindcast or a ranking. The sets are of its smallest size.
    """
    ax, sets, lines = axes(ax), result.extremes.sets, {}
    ax.fill_between(
        sets["direction_deg"],
        sets["best_loss_pct"],
        sets["worst_loss_pct"],
        color=PALE,
        alpha=0.5,
        linewidth=0,
    )
    for name, colour, dashes in (("best", GOOD, "-"), ("worst", BAD, "--")):
        (lines[f"{name} set of {len(sets['best'][0])}"],) = ax.plot(
            sets["direction_deg"], sets[f"{name}_loss_pct"], dashes, color=colour
        )
    ax.set(
        xticks=range(0, 361, 45), xlim=(0, 360), ylim=(min(0, sets["best_loss_pct"].min()), None)
    )
    return finish(ax, "Wind from (degrees)", "Farm power lost (%)", lines)


def farm_map(
    result: Hindcast | Rankings, ax: Axes | None = None, direction_deg: float = 270
) -> Axes:
    """Map the best set to stop in one wind direction, and sketch the running turbines' wakes.

    The result is a hindcast or a ranking.
    """
    ax, farm, sets = axes(ax), result.run["farm"], result.extremes.sets
    row = sets.iloc[nearest_direction(direction_deg, len(sets))]
    places = (
        np.array(farm["x"]) - min(farm["x"]) + 1j * (np.array(farm["y"]) - min(farm["y"]))
    ) / 1000
    is_stopped = np.isin(np.arange(len(places)), row["best"])
    downwind = (
        -1j * np.exp(-1j * np.radians(row["direction_deg"])) * max(farm["rotor_diameter_m"]) / 1000
    )
    for place in places[~is_stopped]:
        corners = place + downwind * np.array([-0.5j, 0.5j, 12 + 1.1j, 12 - 1.1j])
        ax.add_artist(
            Polygon(
                np.column_stack([corners.real, corners.imag]), color=GOOD, alpha=0.13, linewidth=0
            )
        )
    size = min(40, 1500 / len(places) + 6)
    dots = {
        "running": ax.scatter(
            places.real[~is_stopped], places.imag[~is_stopped], size, NEUTRAL, zorder=3
        ),
        f"best to stop from {row['direction_deg']:g}\u00b0": ax.scatter(
            places.real[is_stopped], places.imag[is_stopped], 2 * size, BAD, marker="s", zorder=3
        ),
    }
    for name, place in zip(farm["name"], places, strict=True) if len(places) <= MOST_NAMED else []:
        ax.annotate(
            label(name),
            (place.real, place.imag),
            (0, 6),
            textcoords="offset points",
            ha="center",
            fontsize=8,
        )
    ax.margins(0.12)
    ax.set_aspect("equal", adjustable="datalim")
    return finish(ax, "East (km)", "North (km)", dots, grid=None)


def crew_success(result: Hindcast | Dispatch, ax: Axes | None = None) -> Axes:
    """Plot the share of turbines that get a fit team against crew size, at four wave heights.

    The result is a hindcast or a dispatch. The plot assumes that the crew can step across.
    """
    ax, crew = axes(ax), result.crew
    lines: dict[str, Any] = {}
    for waves, share, shade, dashes in zip(
        crew.wave_height_m, crew.share_served, (*SHADES[1:], "black"), DASHES, strict=True
    ):
        (lines[f"{waves:g} m waves"],) = ax.plot(
            crew.technicians, 100 * share, dashes, color=shade, marker="."
        )
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return finish(ax, "Technicians aboard", "Turbines that get a fit team (%)", lines)
