"""What all plots share: colours, labels, and turning one into a file."""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wakeplan.notes import printable

#: The colours of series, from the colour-blind-safe schemes of Okabe and Ito, and of Paul Tol.
COLOURS = (
    "#555555", "#E69F00", "#882255", "#56B4E9", "#999933", "#CC79A7", "#D55E00", "#332288",
    "#0072B2", "#009E73", "#AAAAAA", "#AA4499", "#DDCC77", "#44AA99",
)  # fmt: skip
DASHES = ("-", "--", "-.", ":")
GOOD, BAD, NEUTRAL, PALE = "#0072B2", "#D55E00", "#555555", "#C9D3DD"
#: Shades from light to dark, for ordered classes.
SHADES = ("#C6DBEF", "#6BAED6", "#2171B5", "#08306B")
LONGEST_LABEL = 24

Plot = Callable[..., Axes]


def colours_of(names: Iterable[str]) -> dict[str, str]:
    """A colour for each name by its order, so that a strategy keeps its colour in every plot."""
    return {name: COLOURS[at % len(COLOURS)] for at, name in enumerate(dict.fromkeys(names))}


def label(name: object) -> str:
    """A user's name as plain text: matplotlib would set what lies between two $ as maths."""
    text = printable(str(name))
    return (text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "\u2026").replace(
        "$", r"\$"
    )


def axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def finish(ax: Axes, x: str, y: str, legend: dict[Any, Any] | None = None, grid: Any = "y") -> Axes:
    """Label the axes, and put the legend (handles by name) above them, where it hides nothing."""
    ax.set(xlabel=x, ylabel=y)
    if grid:
        ax.grid(axis=grid, color="#E4E9EE")
    if legend:
        names = [label(name) for name in legend]
        columns = max(min(66 // (max(map(len, names)) + 6), len(names)), 1)
        ax.legend(
            legend.values(),
            names,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            borderaxespad=0.2,
            columnspacing=1.2,
            handlelength=1.6,
        )
    return ax


@contextmanager
def _drawn(plot: Plot) -> Iterator[Figure]:
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "font.size": 10}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph")  # the browser has more letters than our font
        figure = Figure((5.3, 3.9), layout="constrained")
        plot(ax=figure.add_subplot())
        yield figure


def as_svg(plot: Plot) -> str:
    text = io.StringIO()
    with _drawn(plot) as figure:
        figure.savefig(
            text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    # Matplotlib's style sheet would apply to the whole page.
    return re.sub(
        r"<style.*?</style>", "", text.getvalue()[text.getvalue().index("<svg") :], flags=re.DOTALL
    )


def save_png(plot: Plot, path: Path) -> None:
    with _drawn(plot) as figure:
        figure.savefig(path, format="png", dpi=160)
