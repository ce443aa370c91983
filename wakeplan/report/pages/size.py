"""The report of a sizing."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.results.fleet import Sizing

LEAVES_OUT = (
    "This model compares a year's hours of work with a year's hours on site. It leaves out nights, "
    "waits for weather and queues, so real downtime is several times what it counts, and this "
    "fleet may be too small. Test it with wakeplan lifetime --fleet, or size by simulation with "
    "sizing.options."
)


def answer(result: Sizing) -> list[str]:
    run, currency = result.run, result.run["study"]["currency"]
    chosen = result.summary.set_index("plan").loc[run["plan"]]
    vessels = [
        f"{row['count']} {row['vessel']}" + " charter" * (row["basis"] == "charter")
        for row in result.fleet.to_dict("records")
        if row["count"]
    ]
    sentences = [
        f"Hold {result.staff['count'].sum()} technicians and these vessels: {', '.join(vessels)}.",
        f"The {run['plan']} plan costs {chosen.total_cost:,.0f} {currency} a year with its "
        f"downtime, within {chosen.gap_pct:.2f}% of the best possible.",
    ]
    if run.get("value_of_stochastic_solution") is not None:
        sentences.append(
            f"Planning for all {run['scenarios']} scenarios saves "
            f"{run['value_of_stochastic_solution']:,.0f} {currency} a year over planning "
            "for the mean. Knowing the failure rates beforehand would save "
            f"{run['value_of_perfect_information']:,.0f} more."
        )
    return [*sentences, LEAVES_OUT]


def sections(result: Sizing) -> Iterator[Section]:
    counts = {
        column: (name, WHOLE)
        for column, name in result.count_columns.items()
        if column in result.summary and result.summary[column].any()
    }
    total = {"total_cost": (f"{result.run['study']['currency']} a year", WHOLE)}
    yield Section(
        "Plans compared",
        grid=Grid(
            result.summary,
            {"plan": ("Plan", "")} | total | counts,
            "summary.csv",
            result.run["plan"],
        ),
        is_wide=True,
    )
    yield Section("Cost by category", plot=partial(fleet.cost_by_category, result))
    hours = {
        "category": ("Category", ""),
        "jobs": ("Jobs", "{:,.1f}"),
        "vessel_hours": ("Vessel hours", WHOLE),
        "technician_hours": ("Technician hours", WHOLE),
        "down_hours": ("Turbine-hours down", WHOLE),
        "downtime_cost": ("Cost of downtime", WHOLE),
    }
    yield Section("A year's work", grid=Grid(result.categories, hours), is_wide=True)
    yield Section(
        "Port facilities and training",
        grid=Grid(
            result.needs,
            {"need": ("Need", ""), "count": ("Number", WHOLE), "because_of": ("Needed by", "")},
        ),
    )
    yield Section(
        "Fleet",
        grid=Grid(
            result.fleet,
            {
                "vessel": ("Vessel", ""),
                "count": ("Units", WHOLE),
                "basis": ("Counted per", ""),
                "work": ("Work", ""),
            },
        ),
        is_wide=True,
    )
    yield Section(
        "Staff",
        grid=Grid(
            result.staff,
            {"technician": ("Technician", ""), "count": ("People", WHOLE), "work": ("Work", "")},
        ),
        is_wide=True,
    )
    columns = {"parameter": ("Parameter", ""), "value": ("Value", "{:g}")} | total | counts
    yield Section(
        "Sensitivity",
        "Each row is the deterministic plan with failure rates scaled, or with another number of "
        "turbines.",
        grid=Grid(result.sensitivity, columns),
        is_wide=True,
    )
