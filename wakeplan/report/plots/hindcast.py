"""Plots of strategies over the years."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from wakeplan.campaign.rules.table import go_rule
from wakeplan.errors import InputError, nearest_hint
from wakeplan.report.plots.style import BAD, DASHES, GOOD, PALE, axes, colours_of, finish, label
from wakeplan.results.schedule import Hindcast
from wakeplan.simulation.hindcast.calendar import STATUSES

LOSS = "lost_with_backlog_mwh"
STATUS_COLOURS = dict(
    zip(STATUSES, (GOOD, BAD, "#F3DFA2", "#8794A1", PALE, "#F6F8FA", "#FFFFFF"), strict=True)
)


def strategies(result: Hindcast, ax: Axes | None = None) -> Axes:
    """Plot each strategy's mean lost energy a year, with the range of nine years in ten."""
    ax, colours = axes(ax), colours_of(result.summary["strategy"])
    ranked = result.summary.sort_values(["does_less_work", LOSS], ascending=False)
    by_year = result.years.groupby("strategy")[LOSS]
    low, high = (by_year.quantile(share)[ranked["strategy"]] for share in (0.05, 0.95))
    rows = np.arange(len(ranked))
    ax.barh(rows, ranked[LOSS], color=[colours[name] for name in ranked["strategy"]], height=0.7)
    ax.hlines(rows, low, high, color="#1C2733", linewidth=1)
    for row, end, incomplete in zip(
        rows, np.maximum(high, ranked[LOSS].to_numpy()), ranked["years_incomplete"], strict=True
    ):
        if incomplete:
            ax.annotate(
                f"{incomplete} unfinished",
                (end, row),
                (4, 0),
                textcoords="offset points",
                va="center",
                fontsize=8,
                color=BAD,
            )
    marks = np.where(ranked["does_less_work"], "\n(not comparable)", "")
    ax.set_yticks(
        rows, [label(name) + mark for name, mark in zip(ranked["strategy"], marks, strict=True)]
    )
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.xaxis.set_major_locator(MaxNLocator(4))
    return finish(ax, "Energy lost (MWh a year)", "", grid="x")


def losses_by_year(
    result: Hindcast, ax: Axes | None = None, strategies: Sequence[str] | None = None
) -> Axes:
    """Plot each strategy's lost energy by year. A cross marks a year with unfinished work."""
    ax, colours, lines = axes(ax), colours_of(result.summary["strategy"]), {}
    for at, name in enumerate(_shown(result, strategies)):
        years = result.years[result.years["strategy"] == name]
        (lines[name],) = ax.plot(
            years["year"], years[LOSS], DASHES[at % 4], color=colours[name], marker="."
        )
        if len(behind := years[~years["complete"]]):
            (lines["unfinished"],) = ax.plot(behind["year"], behind[LOSS], "x", color="black")
    ax.set_ylim(bottom=min(0, result.years[LOSS].min()))
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter("{x:,.0f}")
    return finish(ax, "Year", "Energy lost (MWh)", lines)


def progress(
    result: Hindcast, ax: Axes | None = None, strategies: Sequence[str] | None = None
) -> Axes:
    """Plot the share of work done through the season: the median year, and eight years in ten."""
    ax, colours, lines = axes(ax), colours_of(result.summary["strategy"]), {}
    for at, name in enumerate(_shown(result, strategies)):
        low, middle, high = 100 * np.quantile(
            result.calendars[name].share_done, [0.1, 0.5, 0.9], axis=0
        )
        ax.fill_between(range(len(middle)), low, high, color=colours[name], alpha=0.12, linewidth=0)
        (lines[name],) = ax.plot(middle, DASHES[at % 4], color=colours[name])
    ax.set_xticks(*zip(*month_starts(result), strict=True))
    return finish(ax, "Day of the season", "Work done (%)", lines)


def calendar(result: Hindcast, ax: Axes | None = None, strategy: str | None = None) -> Axes:
    """Plot what one strategy, by default the best, did on each day of each season."""
    ax, years = axes(ax), result.run["years"]
    (name,) = _shown(result, [strategy or result.headline.best])
    status = result.calendars[name].status
    ax.imshow(
        status,
        ListedColormap(list(STATUS_COLOURS.values())),
        vmin=-0.5,
        vmax=len(STATUSES) - 0.5,
        aspect="auto",
        interpolation="none",
    )
    rows = range(0, len(years), -(-len(years) // 8))
    ax.set_yticks(rows, [years[row] for row in rows])
    ax.set_xticks(*zip(*month_starts(result), strict=True))
    legend = {
        STATUSES[code]: Patch(facecolor=STATUS_COLOURS[STATUSES[code]], edgecolor=PALE)
        for code in np.unique(status)
    }
    return finish(ax, f"Day of the season under {label(name)}", "Year", legend, grid=None)


def month_starts(result: Hindcast) -> list[tuple[int, str]]:
    """Days of the season to label, and their labels."""
    dates = pd.DatetimeIndex(result.dates)
    firsts = [
        (day, f"{date:%b}")
        for day, date in enumerate(dates)
        if date.day == 1 and day < len(dates) - 8
    ]
    return (
        firsts
        if len(firsts) > 1
        else [(day, f"{dates[day]:%d %b}") for day in range(0, len(dates), -(-len(dates) // 4))]
    )


def _shown(result: Hindcast, names: Sequence[str] | None) -> list[str]:
    """The strategies to plot: `names` if given, or else few enough to read.

    Of more than four, those are the baseline, the best, and the best with each rule that picks
    days.
    """
    known = result.summary.sort_values(LOSS)["strategy"].tolist()
    for name in names or []:
        if name not in known:
            raise InputError(f'The result has no strategy "{name}". {nearest_hint(name, known)}')
    if names or len(known) <= 4:
        return list(names or result.summary["strategy"])
    strategies = {each.name: each for each in result.study.strategies}
    pickers = [name for name in known if go_rule(strategies[name]).picks_days]
    best_of_each_rule = {strategies[name].go: name for name in reversed(pickers)}
    headline = result.headline
    return list(dict.fromkeys([headline.baseline, *best_of_each_rule.values(), headline.best]))
