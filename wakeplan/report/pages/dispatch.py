"""The report of a dispatch."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import site, trips
from wakeplan.results.schedule import Dispatch


def answer(result: Dispatch) -> list[str]:
    fixed, sized = result.summary.itertuples()
    done = (
        f"Of {fixed.tasks:,} tasks, a fixed crew finds a day for {fixed.tasks_done:,} and the "
        f"cost-loss rule for {sized.tasks_done:,}."
    )
    if not (fixed.tasks_done and sized.tasks_done):
        return [done]
    costs = (
        f"Expected cost goes from {fixed.expected_cost:,.0f} to {sized.expected_cost:,.0f} "
        f"{result.run['study']['currency']}"
    )
    return [
        f"Sizing the crew by its risk takes the success rate from {fixed.success_rate:.0%} to "
        f"{sized.success_rate:.0%}.",
        f"{costs}, the CO2 of repeated trips from {fixed.co2_failed_t:,.1f} to "
        f"{sized.co2_failed_t:,.1f} t, and a task's "
        f"mean wait from {fixed.mean_delay_days:.1f} to {sized.mean_delay_days:.1f} days.",
        done
        + (
            ""
            if fixed.tasks_done == sized.tasks_done
            else " Their costs are therefore not comparable."
        ),
    ]


def sections(result: Dispatch) -> Iterator[Section]:
    columns = {
        "policy": ("Policy", ""),
        "attempts": ("Attempts", "{:,.1f}"),
        "success_rate": ("Success", "{:.1%}"),
        "expected_cost": (f"Expected cost, {result.run['study']['currency']}", "{:,.0f}"),
        "mean_delay_days": ("Mean delay, days", "{:.1f}"),
        "mean_technicians": ("Mean crew", "{:.2f}"),
        "co2_t": ("CO2, t", "{:,.1f}"),
        "lost_mwh": ("Energy lost, MWh", "{:,.0f}"),
    }
    yield Section("Policies compared", grid=Grid(result.gains, columns, "gains.csv"), is_wide=True)
    yield Section(
        "Success in harsher and milder weather", plot=partial(trips.success_by_weather, result)
    )
    yield Section("Crew size against success", plot=partial(site.crew_success, result))
    columns = {
        "task": ("Task", ""),
        "date": ("Date", ""),
        "decision": ("Decision", ""),
        "technicians": ("Crew", "{:.0f}"),
        "reason": ("Reason", ""),
    }
    decisions = result.decisions[result.decisions["policy"] == "cost-loss"].drop_duplicates(
        ["date", "decision"]
    )
    text = (
        "Each row is a day's trip, or the first task that waited on that day. decisions.csv has "
        "every decision of both policies."
    )
    yield Section(
        "The first decisions of the cost-loss rule",
        text,
        grid=Grid(decisions[:25], columns),
        is_wide=True,
    )
