"""The report of a charter search."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.results.fleet import Charter


def answer(result: Charter) -> list[str]:
    winner, start = result.summary.iloc[0], result.summary.iloc[1]
    currency = result.run["study"]["currency"]
    rule = ", ".join(f"one {name} per {winner[name]} tasks" for name in result.run["searched"])
    verdict = (
        "is cheaper than"
        if start.extra_cost > start.extra_cost_margin
        else "is not clearly cheaper than"
    )
    ranges = ", ".join(
        f"{row.least} to {row.most} for {row.vessel}" for row in result.plateau.itertuples()
    )
    # One life gives no margin.
    margin = f", give or take {start.extra_cost_margin:,.0f}" * bool(start.extra_cost_margin >= 0)
    return [
        f"The search's winner is {rule}, at {winner.total_cost:,.0f} {currency} a year.",
        f"On newly simulated lives the winner {verdict} the study's own thresholds: they cost "
        f"{start.extra_cost:+,.0f} {currency} a year "
        f"compared with the winner{margin}.",
        "Each threshold, moved on its own, is not clearly dearer than the winner within this range "
        f"of tasks per vessel: {ranges}.",
    ]


def sections(result: Charter) -> Iterator[Section]:
    columns = {"policy": ("Policy", "")} | {name: (name, WHOLE) for name in result.run["searched"]}
    columns |= {
        "total_cost": (f"{result.run['study']['currency']} a year", WHOLE),
        "cost_pct": ("Cost against the first row", "{:.1f}%"),
        "extra_cost": ("Over the winner", WHOLE),
        "extra_cost_margin": ("95% margin", WHOLE),
    }
    yield Section(
        "Other policies",
        "Thresholds are in tasks per vessel. Costs come from simulated lives that the search did "
        "not use.",
        grid=Grid(result.policies, columns, "policies.csv"),
        is_wide=True,
    )
    yield Section("Cost by category", plot=partial(fleet.cost_by_category, result))
    yield Section(
        "The search",
        "Every step of the search is judged on the same simulated lives.",
        partial(fleet.charter_search, result),
    )
    columns = {"parameter": ("Parameter", ""), "factor": ("Factor", "{:g}")}
    columns |= {
        f"{name}_cost": (name.capitalize(), WHOLE)
        for name in ("charter", "repairs", "penalty", "total")
    }
    yield Section(
        "Sensitivity",
        f"Costs are per year, under the {result.policies['policy'][0]}'s thresholds.",
        grid=Grid(result.sensitivity, columns | {"lost_revenue": ("Lost revenue", WHOLE)}),
        is_wide=True,
    )
