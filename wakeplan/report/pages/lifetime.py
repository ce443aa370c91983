"""The report of a lifetime simulation."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.results.fleet import Lifetime

#: The tables that are shown as they are, if the result has them.
TABLES = {
    "planned": (
        "Planned beside simulated",
        "Costs are per year. The sizing's plan allows for no queues and no waiting for weather.",
        {"cost": ("Cost", ""), "planned": ("Planned", WHOLE), "simulated": ("Simulated", WHOLE)},
    ),
    "components": (
        "By component",
        "Figures are per year. The fleet's vessels serve many jobs at once, so their cost is left "
        "out here.",
        {
            "component": ("Component", ""),
            "action": ("Action", ""),
            "tasks_done": ("Done", "{:,.2f}"),
            "spares_cost": ("Spares", WHOLE),
            "work_cost": ("Work", WHOLE),
            "down_hours": ("Hours down", WHOLE),
            "lost_revenue": ("Lost revenue", WHOLE),
        },
    ),
    "queues": (
        "Queues",
        "The table counts, per year, the waits of replacements for a resource and of vessels for "
        "technicians.",
        {
            "resource": ("Waiting for", ""),
            "times": ("Times", "{:,.1f}"),
            "wait_hours": ("Hours", WHOLE),
        },
    ),
    "access": (
        "Access",
        "The share of all hours that are inside each step's limits.",
        {
            "step": ("Step", ""),
            "weather_pct": ("By weather alone", "{:.1f}%"),
            "motions_pct": ("With motions", "{:.1f}%"),
        },
    ),
}


def answer(result: Lifetime) -> list[str]:
    summary, currency = result.summary, result.run["study"]["currency"]
    best = summary.loc[summary["total_cost"].idxmin()]
    under = f"The cheapest strategy is \u201c{best.strategy}\u201d. " if len(summary) > 1 else ""
    return [
        f"{under}Maintenance and downtime cost {best.total_cost:,.0f} {currency} a year, or "
        f"{best.cost_k_per_mw:.1f} thousand per MW.",
        f"Turbines are available {best.time_availability:.1%} of the time, and make "
        f"{best.energy_availability:.1%} of the energy that they could.",
        *_beside_the_plan(result, best.strategy, currency),
    ]


def _beside_the_plan(result: Lifetime, strategy: str, currency: str) -> list[str]:
    if result.planned is None:
        return []
    costs = result.planned[result.planned["strategy"] == strategy].set_index("cost")
    return [
        f"The sizing planned {costs.planned[name]:,.0f} {currency} a year for {name}, and the life "
        f"spends {costs.simulated[name]:,.0f} {currency}."
        for name in ("vessels", "downtime")
    ]


def sections(result: Lifetime) -> Iterator[Section]:
    currency = result.run["study"]["currency"]
    columns = {
        "strategy": ("Strategy", ""),
        "total_cost": (f"{currency} a year", "{:,.0f}"),
        "cost_k_per_mw": (f"k{currency} per MW", "{:.1f}"),
        "cost_k_per_mw_margin": ("95% margin", "{:.1f}"),
        "time_availability": ("Time available", "{:.1%}"),
        "energy_availability": ("Energy available", "{:.1%}"),
    }
    yield Section(
        "Cost and availability", grid=Grid(result.summary, columns, "summary.csv"), is_wide=True
    )
    yield Section("Cost by category", plot=partial(fleet.cost_by_category, result))
    yield Section("Availability by year", plot=partial(fleet.availability, result, by="year"))
    yield Section("Availability by month", plot=partial(fleet.availability, result, by="month"))
    for name, (title, text, columns) in TABLES.items():
        if (rows := result.tables.get(name)) is not None:
            shown = {"strategy": ("Strategy", "")} | {
                key: each for key, each in columns.items() if key in rows
            }
            yield Section(title, text, grid=Grid(rows, shown, f"{name}.csv"), is_wide=True)
    if result.cycles is not None:
        first = result.cycles[result.cycles["replication"] == 0]
        columns = {
            "strategy": ("Strategy", ""),
            "cycle": ("Cycle", WHOLE),
            "start_day": ("From day", WHOLE),
            "days": ("Days", WHOLE),
        }
        columns |= {
            name: (name[0].upper() + name[1:], WHOLE)
            for name in first
            if name.startswith("chartered")
        }
        yield Section(
            "The first life's cycles", grid=Grid(first, columns, "cycles.csv"), is_wide=True
        )
    if result.durations is not None:
        yield Section(
            "How long a replacement takes",
            "The lines show the median duration with no queue. Dashed lines apply the weather "
            "limits alone, without the limits on motions.",
            partial(fleet.durations, result),
        )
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
            "Figures are hours a year. Waiting is for the weather or the next shift.",
            grid=Grid(result.vessels, columns),
            is_wide=True,
        )
    for name in [] if result.waits is None else result.waits["strategy"].unique():
        yield Section(
            f"Waiting for weather: {name}", plot=partial(fleet.step_waits, result, strategy=name)
        )
