"""The report of a sweep."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import sweep as plots
from wakeplan.report.sweep_answer import sweep_in_words
from wakeplan.results.schedule import Sweep, value_in_words


def answer(result: Sweep) -> list[str]:
    return sweep_in_words(result)


def sections(result: Sweep) -> Iterator[Section]:
    currency, table = result.studies[0].currency, result.sweep
    yield Section("The values tried", plot=partial(plots.sweep, result))
    columns = {"strategy": ("Strategy", "")} | {
        key: (name, "") for key, name in result.key_names.items()
    }
    columns |= {
        "lost_with_backlog_mwh": ("Energy lost, MWh a year", "{:,.0f}"),
        "standing_cost": (f"Paid while waiting, {currency} a year", "{:,.0f}"),
        "total_cost": (f"Total cost, {currency} a year", "{:,.0f}"),
        "gain_mwh": ("Saving in energy, MWh a year", "{:,.0f}"),
        "gain_money": (f"Saving in cost, {currency} a year", "{:,.0f}"),
        "years_incomplete": ("Years unfinished", "{:.0f}"),
    }
    shown: pd.DataFrame = table.assign(
        **{key: table[key].map(value_in_words) for key in result.keys}
    )
    text = (
        "Each saving is measured against the same strategy under the sweep's first values. No "
        "saving is given for a case that does clearly less of the work."
    )
    grid = Grid(shown, columns, "sweep.csv", chart=result.measure_shown)
    yield Section("Every case", text, grid=grid, is_wide=True, in_overview=True)
