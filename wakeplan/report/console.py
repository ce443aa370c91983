"""Results as a terminal shows them."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wakeplan.notes import printable
from wakeplan.schedule.summary import MEASURES

#: Wide enough that a table which is piped to a file never has a cell cut.
PIPED_WIDTH = 200


def say(text: str = "", style: str = "") -> None:
    """A line break at either end of `text` is a blank line; any other is a user's, and is shown."""
    line = text.removeprefix("\n").removesuffix("\n")
    Console().print(Text(text.replace(line, printable(line), 1), style), soft_wrap=True)


def show_table(columns: Mapping[str, Iterable[object]], left: int = 1) -> None:
    """The first `left` columns are words, and the rest are figures. No cell is read as markup."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
    for at, header in enumerate(columns):
        table.add_column(
            Text("\n".join(map(printable, header.split("\n")))),
            justify="left" if at < left else "right",
            overflow="fold",
        )
    for row in zip(*columns.values(), strict=True):
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    console = Console()
    if not console.is_terminal:
        console.width = PIPED_WIDTH
    console.print()
    console.print(table)
    console.print()


def figures(values: Iterable[float], pattern: str = "{:,.0f}", missing: str = "-") -> list[str]:
    return [missing if pd.isna(value) else pattern.format(value) for value in values]


def show_written(paths: list[Path]) -> None:
    names = ", ".join(path.name for path in paths)
    say(f"Wrote {names} in {paths[0].parent}" if len(paths) > 1 else f"Wrote {paths[0]}")


def show_hindcast(summary: pd.DataFrame, run: dict[str, Any]) -> None:
    study, years, first = run["study"], run["years"], summary.iloc[0]
    say(f"{study['name']}, {years[0]} to {years[-1]}: means per year", "bold")
    say(f"AEP {first.aep_mwh:,.0f} MWh with wakes, {first.aep_no_wakes_mwh:,.0f} MWh without")
    strategies = {
        each["name"]: each | {"objective": each["objective"] or study["objective"]}
        for each in study["strategies"]
    }
    ranked = summary.sort_values(
        MEASURES[study["objective"]],
        kind="stable",
        key=lambda loss: loss.round(6),
    )
    crews = ranked["strategy"].map(lambda name: strategies[name]["crew"])
    for has_risk in (False, True):
        rows = ranked[((crews != "ignore") == has_risk) & ~ranked["does_less_work"]]
        if len(rows):
            say(
                f"\nWith crew risk ({study['replications']} replications)"
                if has_risk
                else "\nIf every trip succeeds",
                "bold",
            )
            show_table(_hindcast_columns(rows, strategies, has_risk), left=2)
    if len(apart := ranked[ranked["does_less_work"]]):
        say("Not comparable: these do clearly less of the work", "bold")
        show_table(
            {
                "strategy": apart["strategy"],
                "shifts\ndone": figures(apart["shifts_done"]),
                "of": figures(apart["shifts_required"]),
                "years not\nfinished": apart["years_incomplete"],
            }
        )
    if (searched := summary["strategy"][summary["ranking"] == "searched"]).size:
        say(f"Rankings are searched, not complete, for: {', '.join(searched)}")
    say(
        f"Loss charges for any work left undone. Savings are against {first.strategy} under the "
        "same crew key (n/c: it was not run so, and is not comparable)."
    )


def rules_of(strategy: dict[str, Any]) -> str:
    vessels = "+".join(strategy["vessel"])
    sets = "" if strategy["go"] == "foresight" else f" {strategy['sets']}"
    return f"{vessels}, {strategy['go']}, {strategy['set_size']}{sets}" + (
        ", forecast" if strategy["forecast_error"] else ""
    )


def show_sweep(sweep: pd.DataFrame, run: dict[str, Any]) -> None:
    say(f"{run['study']['name']}: means per year; gains are against the first values", "bold")
    columns = {"strategy": sweep["strategy"]} | {
        key.split(".")[-1]: sweep[key] for key in run["vary"]
    }
    columns |= {
        "loss\nMWh": figures(sweep["lost_with_backlog_mwh"]),
        "gain\nMWh": figures(sweep["gain_mwh"]),
        f"gain\n{run['study']['currency']}": figures(sweep["gain_money"]),
        "years not\nfinished": sweep["years_incomplete"],
    }
    show_table(columns)
    if sweep["gain_mwh"].isna().any():
        say("A dash marks a case that does clearly less of the work, and is not comparable.")


def _hindcast_columns(
    rows: pd.DataFrame, strategies: dict[str, Any], has_risk: bool
) -> dict[str, Any]:
    def rules(each: dict[str, Any]) -> str:
        return each["crew"] if has_risk else rules_of(each)

    columns = {
        "strategy": rows["strategy"],
        "crew" if has_risk else "vessel, go, sets": [
            rules(strategies[name]) for name in rows["strategy"]
        ],
        "loss\nMWh": figures(rows["lost_with_backlog_mwh"]),
        "saving": figures(rows["saving_pct"], "{:.1f}%", "n/c"),
    }
    if not has_risk:
        if rows["ratio_to_foresight"].notna().any():
            columns["times\nforesight"] = figures(rows["ratio_to_foresight"], "{:.2f}")
        if any(each["objective"] == "cost" for each in strategies.values()):
            columns["total\ncost"] = figures(rows["total_cost"])
        if rows["turbines_late"].any():
            columns["turbines\nlate"] = figures(rows["turbines_late"], "{:.2f}")
        return columns | {"years not\nfinished": rows["years_incomplete"]}
    low, high = (figures(rows[f"lost_with_backlog_{end}_mwh"]) for end in ("low", "high"))
    return columns | {
        "95% of\nruns": [f"{a}-{b}" for a, b in zip(low, high, strict=True)],
        "chance to\nfinish": figures(rows["p_finish"], "{:.0%}"),
        "trips": figures(rows["trips"], "{:.1f}"),
        "failed": figures(rows["failed_trips"], "{:.1f}"),
    }


def show_rankings(rankings: pd.DataFrame, run: dict[str, Any]) -> None:
    for facts in run["rankings"]:
        how = "from the cache" if facts["from_cache"] else "computed"
        say(
            f"Sets of {facts['set_size']}, {facts['method']}: {facts['sets']:,} sets in "
            f"{facts['directions']} "
            "directions "
            f"({facts['directions_computed']} {how}) at {facts['wind_speed']:g} m/s",
            "bold",
        )
        say(f"Cached in {facts['file']}")
        rows = rankings[
            (rankings["set_size"] == facts["set_size"]) & (rankings["direction_deg"] % 30 == 0)
        ]
        best, worst = (rows.drop_duplicates("direction_deg", keep=end) for end in ("first", "last"))
        columns = {
            "wind from": figures(best["direction_deg"]),
            "best set": best["turbines"],
            "worst set": worst["turbines"],
            "best loses": figures(best["loss_pct"], "{:.2f}%"),
            "worst loses": figures(worst["loss_pct"], "{:.2f}%"),
        }
        show_table(columns, left=3)


def show_dispatch(summary: pd.DataFrame, sensitivity: pd.DataFrame, run: dict[str, Any]) -> None:
    currency = run["study"]["currency"]
    lines = {
        "tasks done": ("tasks_done", "{:,.0f}"),
        "attempts, with repeats": ("attempts", "{:,.1f}"),
        "success rate": ("success_rate", "{:.1%}"),
        f"expected cost, {currency}": ("expected_cost", "{:,.0f}"),
        "mean delay, days": ("mean_delay_days", "{:,.1f}"),
        "mean crew": ("mean_technicians", "{:.2f}"),
        "trips with a larger crew": ("larger_crew_share", "{:.0%}"),
        "CO2 in all, t": ("co2_t", "{:,.1f}"),
        "CO2 of repeated trips, t": ("co2_failed_t", "{:,.1f}"),
        "energy lost, MWh": ("lost_mwh", "{:,.0f}"),
    }
    say(f"{run['study']['name']}: {summary['tasks'].iloc[0]:,} tasks", "bold")
    sides = {
        row["policy"]: [figures([row[name]], pattern)[0] for name, pattern in lines.values()]
        for _, row in summary.iterrows()
    }
    show_table({"": lines} | sides)
    say("If waves and wind were higher or lower", "bold")
    columns = {
        "weather": figures(sensitivity["weather_change_pct"], "{:+g}%"),
        "policy": sensitivity["policy"],
        "done": sensitivity["tasks_done"],
        "success": figures(sensitivity["success_rate"], "{:.1%}"),
        f"cost, {currency}": figures(sensitivity["expected_cost"]),
        "delay, days": figures(sensitivity["mean_delay_days"], "{:,.1f}"),
    }
    show_table(columns, left=2)


def show_plan(plan: pd.DataFrame, alerts: pd.DataFrame, run: dict[str, Any]) -> None:
    for alert in alerts.itertuples():
        say(
            f"Alert, {alert.kind}: {alert.message}" + "\n" * (alert.Index == len(alerts) - 1),
            "bold",
        )
    left = f"{run['shifts_left_before']} of {run['shifts_required']} turbine-shifts left"
    say(f"{run['study']['name']}, strategy {run['strategy']}: {left}\n", "bold")
    for day in plan.itertuples():
        trip = f"{day.turbines}, with {day.technicians} technicians" if day.decision == "go" else ""
        say(f"{day.date:%a %Y-%m-%d}  {day.decision:<4}  {trip}".rstrip(), "bold" if trip else "")
        say(f"    {day.reason}")
    say()
    for season in run["seasons"]:
        say(
            f"Chance of finishing the season of {season['season']}: {season['p_finish']:.0%} (the "
            "share of past years that would, from the plan's end)"
        )
