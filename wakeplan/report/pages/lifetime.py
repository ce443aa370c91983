"""The report of a lifetime simulation."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.results.fleet import Lifetime


def answer(result: Lifetime) -> list[str]:
    summary, currency = result.summary, result.run["study"]["currency"]
    best = summary.loc[summary["total_cost"].idxmin()]
    under = f"The cheapest strategy is \u201c{best.strategy}\u201d. " if len(summary) > 1 else ""
    return [
        f"{under}Maintenance and downtime cost {best.total_cost:,.0f} {currency} a year, or "
        f"{best.cost_k_per_mw:.1f} thousand per MW.",
        f"Turbines are available {best.time_availability:.1%} of the time, and make "
        f"{best.energy_availability:.1%} of the energy that they could.",
    ]


def sections(result: Lifetime) -> Iterator[Section]:
    currency = result.run["study"]["currency"]
    columns = {
        "strategy": ("Strategy", ""),
        "total_cost": (f"{currency} a year", "{:,.0f}"),
        "cost_k_per_mw": (f"k{currency} per MW", "{:.1f}"),
        "cost_k_per_mw_margin": ("Margin", "{:.1f}"),
        "time_availability": ("Time available", "{:.1%}"),
        "energy_availability": ("Energy available", "{:.1%}"),
    }
    yield Section(
        "Cost and availability", grid=Grid(result.summary, columns, "summary.csv"), is_wide=True
    )
    yield Section("Cost by category", plot=partial(fleet.cost_by_category, result))
    if len(result.vessels):
        columns = {"strategy": ("Strategy", ""), "vessel": ("Vessel", "")}
        columns |= {
            "chartered_hours": ("Chartered", "{:,.0f}"),
            "sailing_hours": ("Sailing", "{:,.0f}"),
            "team_working_hours": ("Team working", "{:,.0f}"),
            "waiting_hours": ("Waiting", "{:,.0f}"),
        }
        yield Section(
            "Vessel use",
            "Hours a year. Waiting is for the weather or the next shift.",
            grid=Grid(result.vessels, columns),
            is_wide=True,
        )
    for name in [] if result.waits is None else result.waits["strategy"].unique():
        yield Section(
            f"Waiting for weather: {name}", plot=partial(fleet.step_waits, result, strategy=name)
        )
