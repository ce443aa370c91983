"""The report of a sweep."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import hindcast as plots
from wakeplan.results.schedule import Sweep
from wakeplan.schedule.hindcast.summary import MEASURES
from wakeplan.schedule.policies.table import is_benchmark


def answer(result: Sweep) -> list[str]:
    keys, table = list(result.run["vary"]), result.sweep
    followed = [each.name for each in result.study.strategies if not is_benchmark(each)]
    rivals = table[~table["does_less_work"]]
    if rivals["strategy"].isin(followed).any():
        rivals = rivals[rivals["strategy"].isin(followed)]
    objective = result.study.objective
    best = rivals.loc[rivals[MEASURES[objective]].idxmin()]
    least = (
        f"cost, {best.total_cost:,.0f} {result.run['study']['currency']}"
        if objective == "cost"
        else f"loss, {best.lost_with_backlog_mwh:,.0f} MWh"
    )
    values = " and ".join(f"{key} = {best[key]}" for key in keys)
    return [
        f"The least {least} a year, is that of \u201c{best.strategy}\u201d with {values}.",
        f"Against the first values tried, that is worth {best.gain_mwh:,.0f} MWh and "
        f"{best.gain_money:,.0f} "
        f"{result.run['study']['currency']} a year. It leaves {best.years_incomplete} of "
        f"{best.years} years unfinished.",
    ]


def sections(result: Sweep) -> Iterator[Section]:
    yield Section("Loss against the values tried", plot=partial(plots.sweep, result))
    columns = {"strategy": ("Strategy", "")} | {
        key: (key.split(".")[-1].replace("_", " "), "") for key in result.run["vary"]
    }
    columns |= {
        "lost_with_backlog_mwh": ("Loss, MWh", "{:,.0f}"),
        "gain_mwh": ("Gain, MWh", "{:,.0f}"),
        "gain_money": (f"Gain, {result.run['study']['currency']}", "{:,.0f}"),
        "years_incomplete": ("Years unfinished", "{:.0f}"),
    }
    text = (
        "Means per year. A gain is against the same strategy under the first values; a dash marks "
        "a case that does clearly less of the work."
    )
    yield Section("Every case", text, grid=Grid(result.sweep, columns, "sweep.csv"), is_wide=True)
