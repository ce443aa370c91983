"""Remakes the manual's charts: `python -m docs.make_figures [FOLDER]`."""

import sys
from pathlib import Path

import pandas as pd
from matplotlib.dates import DateFormatter
from matplotlib.figure import Figure

import wakeplan
from wakeplan.campaign.rules.learned_tables import SHARES_LEFT_PCT
from wakeplan.report.plots.style import BAD, GOOD, NEUTRAL, PALE, axes, finish

#: The default example's strategies that the README shows, in words that need no manual.
STRATEGY_LABELS = {
    "case0": "Sail whenever the weather allows",
    "case1": "The same, stopping the best turbines",
    "case6": "Wait for wind under a set limit*",
    "learned": "Learn from past years when to wait*",
    "foresight": "Know the whole season beforehand*",
}
#: The worked example of least-cost.md, in EUR: the order's lost energy by its day, and a trip.
LOST_EUR, TRIP_EUR = {"today": 3456, "tomorrow": 0, "after the\nforecast": 600}, 4900


def draw_strategies(figure, result):
    lost_mwh = result.summary.set_index("strategy")["lost_with_backlog_mwh"][[*STRATEGY_LABELS]]
    ax = axes(figure.add_subplot())
    colours = [GOOD if name == "learned" else PALE for name in STRATEGY_LABELS]
    bars = ax.barh(list(STRATEGY_LABELS.values()), lost_mwh, color=colours)
    ax.bar_label(bars, fmt="{:,.0f}", padding=3)
    ax.margins(x=0.1)
    ax.invert_yaxis()
    finish(ax, "Energy lost to servicing 25 turbines off New York, MWh a year", "", grid="x")
    note = "Each day's weather is known on that morning. * With a vessel for 2 m waves, not 1.5 m."
    figure.supxlabel(note, size="small")


def draw_learned_rule(figure, result):
    limits = result.wind_limits.query("strategy == 'learned'")
    dates, ax = pd.to_datetime("2001-" + limits["from"]), axes(figure.add_subplot())
    columns = {share: column for column, share in SHARES_LEFT_PCT.items()}
    lines = {
        f"{share}% of the work left": ax.plot(dates, limits[columns[share]], color=colour)[0]
        for share, colour in {100: BAD, 50: GOOD, 10: NEUTRAL}.items()
    }
    ax.xaxis.set_major_formatter(DateFormatter("%b"))
    ax.set_ylim(bottom=0)
    finish(ax, "", "Wind limit at 10 m, m/s", lines)


def draw_least_cost(figure, _):
    trips = {
        "The order alone": [TRIP_EUR] * 3,
        "If a vessel sails today anyway": [0, TRIP_EUR, TRIP_EUR],
    }
    days, lost = list(LOST_EUR), list(LOST_EUR.values())
    for ax, (title, trip) in zip(figure.subplots(1, 2, sharey=True), trips.items(), strict=True):
        ax.bar(days, trip, color=PALE, label="its own trip")
        ax.bar_label(
            ax.bar(days, lost, bottom=trip, color=BAD, label="lost energy"),
            [f"{sum(parts):,}" for parts in zip(trip, lost, strict=True)],
        )
        axes(ax).set(title=title, ylim=(0, 9500))
    figure.axes[0].set_ylabel("Expected cost of the order, EUR")
    figure.axes[1].legend(frameon=False, ncols=2)


def make_figures(out):
    result = wakeplan.hindcast()
    drawings = {
        "strategies": draw_strategies,
        "learned-rule": draw_learned_rule,
        "least-cost": draw_least_cost,
    }
    for name, draw in drawings.items():
        figure = Figure((8, 3.2), layout="constrained")
        draw(figure, result)
        figure.savefig(out / f"{name}.png", dpi=110)


if __name__ == "__main__":
    make_figures(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
