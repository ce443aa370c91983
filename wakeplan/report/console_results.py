"""Results as a terminal shows them."""

from collections import Counter
from typing import Any

import pandas as pd

from wakeplan.campaign.rules.table import go_rule
from wakeplan.ledger.alerts.alert import percent
from wakeplan.ledger.summary import MEASURES
from wakeplan.report.advice import engines_in_words, in_a_line, sweep_in_words
from wakeplan.report.calls import calls_of, trip_label
from wakeplan.report.console import figures, say, show_table
from wakeplan.report.plan_cost import cost_in_words, pins_with_costs
from wakeplan.results.schedule import Hindcast, PlanFindings, Sweep, value_in_words
from wakeplan.strategies.strategy import Strategy
from wakeplan.wakes.uncertainty import direction_in_words


def show_hindcast(result: Hindcast) -> None:
    study, summary, years = result.study, result.summary, result.run["years"]
    first = summary.iloc[0]
    say(f"{study.name}, {years[0]} to {years[-1]}: means per year", "bold")
    say(f"AEP {first.aep_mwh:,.0f} MWh with wakes, {first.aep_no_wakes_mwh:,.0f} MWh without")
    strategies = {each.name: each for each in study.strategies}
    shows_cost = summary["standing_cost"].any() or any(
        (each.objective or study.objective) == "cost" for each in study.strategies
    )
    if study.objective == "cost":
        summary = summary.assign(saving_pct=summary["cost_saving_pct"])
    ranked = summary.sort_values(
        MEASURES[study.objective], kind="stable", key=lambda loss: loss.round(6)
    )
    risks = ranked["strategy"].map(lambda name: strategies[name].has_crew_risk)
    for has_risk in (False, True):
        rows = ranked[(risks == has_risk) & ~ranked["does_less_work"]]
        if len(rows):
            say(
                f"\nWith crew risk ({study.replications} replications)"
                if has_risk
                else "\nIf every trip succeeds",
                "bold",
            )
            show_table(_hindcast_columns(rows, strategies, has_risk, shows_cost), left=2)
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
    if result.work is not None:
        show_table(
            {
                "strategy": ranked["strategy"],
                "routine\nMWh": figures(ranked["lost_routine_mwh"]),
                "faults\nMWh": figures(ranked["lost_fault_mwh"]),
                "available\nin time": figures(ranked["time_availability"], "{:.2%}"),
                "in\nenergy": figures(ranked["energy_availability"], "{:.2%}"),
                "hours to\nrepair": figures(ranked["time_to_repair_h"], "{:.1f}"),
                "jobs\nlate": figures(ranked["jobs_late"], "{:.1f}"),
                "over-\nran": figures(ranked["jobs_overran"], "{:.1f}"),
            }
        )
    if (searched := summary["strategy"][summary["ranking"] == "searched"]).size:
        say(f"Rankings are searched, not complete, for: {', '.join(searched)}")
    say(
        f"Loss charges for any work left undone. Savings are in {study.objective}, against "
        f"{first.strategy} under the same crew key (n/c: it was not run so, and is not comparable)."
    )
    say(" ".join(engines_in_words(result.run)))
    say(f"\nAdvice: {in_a_line(result)}", "bold")


def rules_of(strategy: Strategy) -> str:
    sets = "" if go_rule(strategy).chooses_sets else f" {strategy.sets}"
    more = ", routed" * (strategy.day == "routed") + ", forecast" * strategy.has_forecast
    fleet = (
        name if count == 1 else f"{count} {name}"
        for name, count in Counter(strategy.vessel).items()
    )
    return f"{'+'.join(fleet)}, {strategy.go}, {strategy.set_size}{sets}{more}"


def show_sweep(result: Sweep) -> None:
    sweep, run = result.sweep, result.run
    say(f"{run['study']['name']}: means per year; gains are against the first values", "bold")
    columns = {"strategy": sweep["strategy"]} | {
        name: sweep[key].map(value_in_words) for key, name in result.key_names.items()
    }
    columns |= {
        "loss\nMWh": figures(sweep["lost_with_backlog_mwh"]),
        "standing\ncost": figures(sweep["standing_cost"]),
        "total\ncost": figures(sweep["total_cost"]),
        "gain\nMWh": figures(sweep["gain_mwh"]),
        f"gain\n{run['study']['currency']}": figures(sweep["gain_money"]),
        "years not\nfinished": sweep["years_incomplete"],
    }
    show_table(columns)
    if sweep["gain_mwh"].isna().any():
        say("A dash marks a case that does clearly less of the work, and is not comparable.")
    for sentence in engines_in_words(run) + sweep_in_words(result):
        say(sentence)


def _hindcast_columns(
    rows: pd.DataFrame, strategies: dict[str, Strategy], has_risk: bool, shows_cost: bool
) -> dict[str, Any]:
    def rules(each: Strategy) -> str:
        return each.crew if has_risk else rules_of(each)

    columns = {
        "strategy": rows["strategy"],
        "crew" if has_risk else "vessel, go, sets": [
            rules(strategies[name]) for name in rows["strategy"]
        ],
        "loss\nMWh": figures(rows["lost_with_backlog_mwh"]),
        "saving": figures(rows["saving_pct"], "{:.1f}%", "n/c"),
    }
    if shows_cost:
        if rows["standing_cost"].any():
            columns["standing\ncost"] = figures(rows["standing_cost"])
        columns["total\ncost"] = figures(rows["total_cost"])
    if not has_risk:
        if rows["ratio_to_foresight"].notna().any():
            columns["times\nforesight"] = figures(rows["ratio_to_foresight"], "{:.2f}")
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
    say(direction_in_words(run["rankings"][0]["direction_std_deg"]))
    for facts in run["rankings"]:
        how = "from the cache" if facts["from_cache"] else "computed"
        say(
            f"Sets of {facts['set_size']}, {facts['method']}: {facts['sets']:,} sets in "
            f"{facts['directions']} directions ({facts['directions_computed']} {how}) at "
            f"{facts['wind_speed']:g} m/s",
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


def show_plan(result: PlanFindings) -> None:
    plan, alerts, run, trips = result.plan, result.alerts, result.run, result.trips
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
        for each in trips[trips["date"] == day.date].itertuples():
            stays = dict.fromkeys(call.turbine for call in calls_of(result, each))
            vessel = trip_label(result, each)
            vessel += " on standby" * each.standby
            say(f"    {vessel}, {each.departs:%H:%M} to {each.returns:%H:%M}: {' '.join(stays)}")
        say(f"    {day.reason}")
    say("\n" + " ".join(engines_in_words(run)))
    for sentence in cost_in_words(result):
        say(sentence)
    for pin, subject, cost in pins_with_costs(result).itertuples(index=False):
        say(f'Cost of the pin "{pin}" on {subject}: {cost}')
    for season in run["seasons"]:
        say(
            f"Chance of finishing the season of {season['season']}: "
            f"{percent(season['p_finish'])} (the share of past years that would, given the "
            "forecast)"
        )
