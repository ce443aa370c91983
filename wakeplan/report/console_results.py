"""Results as a terminal shows them."""

from collections import Counter
from typing import Any

import pandas as pd

from wakeplan.campaign.rules.table import go_rule
from wakeplan.ledger.summary import COMPARABLE_WORK, MEASURES
from wakeplan.report.calls import calls_of, hours_at_sea, trip_label
from wakeplan.report.console import figures, say, show_table
from wakeplan.report.hindcast_answer import opening
from wakeplan.report.plan_cost import cost_in_words, pins_with_costs
from wakeplan.report.plan_parts import chance_of_finishing_in_words, past_days_in_words
from wakeplan.report.strategy_words import engines_in_words, in_quotes
from wakeplan.report.sweep_answer import sweep_in_words
from wakeplan.results.schedule import Hindcast, PlanFindings, Sweep, value_in_words
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study, strategy_called
from wakeplan.wakes.uncertainty import direction_in_words


def show_hindcast(result: Hindcast) -> None:
    study, summary, years = result.study, result.summary, result.run["years"]
    first = summary.iloc[0]
    say(f"{study.name}, in the weather of {years[0]} to {years[-1]}\n", "bold")
    verdict, *terms = opening(result)
    say(verdict, "bold")
    for paragraph in terms:
        say(f"\n{paragraph}")
    say(
        f"\nWith no turbine stopped, the farm makes {first.aep_mwh:,.0f} MWh a year (its AEP). "
        f"Without wakes it would make {first.aep_no_wakes_mwh:,.0f}."
    )
    shows_cost = summary["standing_cost"].any() or any(
        (each.objective or study.objective) == "cost" for each in study.strategies
    )
    ranked = summary.sort_values(
        MEASURES[study.objective], kind="stable", key=lambda loss: loss.round(6)
    )
    risks = ranked["strategy"].map(lambda name: strategy_called(study, name).has_crew_risk)
    for has_risk in (False, True):
        rows = ranked[(risks == has_risk) & ~ranked["does_less_work"]]
        if len(rows):
            say(
                f"\nMeans per year, if crews can be seasick or fail to step across "
                f"({study.replications} replications)"
                if has_risk
                else "\nMeans per year, if no crew is seasick or fails to step across",
                "bold",
            )
            show_table(_hindcast_columns(rows, study, has_risk, shows_cost), left=2)
    if len(apart := ranked[ranked["does_less_work"]]):
        say(
            f"Not comparable: these do under {COMPARABLE_WORK:.0%} of the first strategy's work",
            "bold",
        )
        show_table(
            {
                "strategy": apart["strategy"],
                "turbine-shifts\ndone": figures(apart["shifts_done"]),
                "turbine-shifts\nneeded": figures(apart["shifts_required"]),
                "years not\nfinished": apart["years_incomplete"],
            }
        )
    if result.work is not None:
        show_table(
            {
                "strategy": ranked["strategy"],
                "MWh lost to\nroutine work": figures(ranked["lost_routine_mwh"]),
                "MWh lost\nto faults": figures(ranked["lost_fault_mwh"]),
                "time\navailability": figures(ranked["time_availability"], "{:.2%}"),
                "energy\navailability": figures(ranked["energy_availability"], "{:.2%}"),
                "hours to\nrepair": figures(ranked["time_to_repair_h"], "{:.1f}"),
                "jobs\nlate": figures(ranked["jobs_late"], "{:.1f}"),
                "jobs that\noverran": figures(ranked["jobs_overran"], "{:.1f}"),
            }
        )
    if (searched := summary["strategy"][summary["ranking"] == "searched"]).size:
        say(
            "These strategies have too many sets of turbines to rank them all, so their best sets "
            f"are found by a search: {', '.join(searched)}"
        )
    say(
        "The energy lost includes a charge for any work left undone. Each saving is against "
        f"{in_quotes(first.strategy)} with the same assumption on crew risk."
        + " A dash means that the study has no such strategy to compare with."
        * bool(summary["saving_pct"][~summary["does_less_work"]].isna().any())
    )
    say(" ".join(engines_in_words(result.run)))
    say(direction_in_words(study.wakes.direction_std_deg))


def rules_of(strategy: Strategy) -> str:
    """A strategy in a table's cell: its vessels, its `go`, its set size and its `sets`."""
    sets = "" if go_rule(strategy).chooses_sets else f" {strategy.sets}"
    more = ", routed" * strategy.is_routed + ", forecast" * strategy.has_forecast
    fleet = (
        name if count == 1 else f"{count} {name}"
        for name, count in Counter(strategy.vessel).items()
    )
    return f"{'+'.join(fleet)}, {strategy.go}, {strategy.set_size}{sets}{more}"


def show_sweep(result: Sweep) -> None:
    sweep, run = result.sweep, result.run
    say(f"{run['study']['name']}: means per year, with savings against the first values", "bold")
    columns = {"strategy": sweep["strategy"]} | {
        name: sweep[key].map(value_in_words) for key, name in result.key_names.items()
    }
    columns |= {
        "MWh\nlost": figures(sweep["lost_with_backlog_mwh"]),
        "paid while\nwaiting": figures(sweep["standing_cost"]),
        "total\ncost": figures(sweep["total_cost"]),
        "saving in\nenergy, MWh": figures(sweep["gain_mwh"]),
        f"saving in\ncost, {run['study']['currency']}": figures(sweep["gain_money"]),
        "years not\nfinished": sweep["years_incomplete"],
    }
    show_table(columns)
    if sweep["gain_mwh"].isna().any():
        say("A dash marks a case that does clearly less of the work, and is not comparable.")
    for sentence in engines_in_words(run) + sweep_in_words(result):
        say(sentence)


def _hindcast_columns(
    rows: pd.DataFrame, study: Study, has_risk: bool, shows_cost: bool
) -> dict[str, Any]:
    def rules(each: Strategy) -> str:
        return each.crew if has_risk else rules_of(each)

    saving = "cost_saving_pct" if study.objective == "cost" else "saving_pct"
    columns = {
        "strategy": rows["strategy"],
        "crew" if has_risk else "vessel, go, sets": [
            rules(strategy_called(study, name)) for name in rows["strategy"]
        ],
        "MWh\nlost": figures(rows["lost_with_backlog_mwh"]),
        f"saving in\n{study.objective}": figures(rows[saving], "{:.1f}%"),
    }
    if shows_cost:
        if rows["standing_cost"].any():
            columns["paid while\nwaiting"] = figures(rows["standing_cost"])
        columns["total\ncost"] = figures(rows["total_cost"])
    if not has_risk:
        if rows["ratio_to_foresight"].notna().any():
            columns["times\nforesight"] = figures(rows["ratio_to_foresight"], "{:.2f}")
        if rows["turbines_late"].any():
            columns["turbines\nlate"] = figures(rows["turbines_late"], "{:.2f}")
        return columns | {"years not\nfinished": rows["years_incomplete"]}
    low, high = (figures(rows[f"lost_with_backlog_{end}_mwh"]) for end in ("low", "high"))
    return columns | {
        "MWh lost in\n95% of runs": [f"{a}-{b}" for a, b in zip(low, high, strict=True)],
        "chance to\nfinish": figures(rows["p_finish"], "{:.0%}"),
        "trips": figures(rows["trips"], "{:.1f}"),
        "failed\ntrips": figures(rows["failed_trips"], "{:.1f}"),
    }


def show_rankings(rankings: pd.DataFrame, run: dict[str, Any]) -> None:
    say(direction_in_words(run["rankings"][0]["direction_std_deg"]))
    for facts in run["rankings"]:
        how = "from the cache" if facts["from_cache"] else "computed"
        say(
            f"Sets of {facts['set_size']} turbines to stop, in a {facts['method']} ranking: "
            f"{facts['sets']:,} sets in {facts['directions']} wind directions "
            f"({facts['directions_computed']} {how}), at {facts['wind_speed']:g} m/s at the hub",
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
            "power lost\nwith the best": figures(best["loss_pct"], "{:.2f}%"),
            "power lost\nwith the worst": figures(worst["loss_pct"], "{:.2f}%"),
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
    if caution := past_days_in_words(result):
        say(f"{caution}\n", "bold")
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
            say(f"    {vessel}, {hours_at_sea(each)}: {' '.join(stays)}")
        say(f"    {day.reason}")
    say("\n" + " ".join(engines_in_words(run)))
    say(direction_in_words(result.study.wakes.direction_std_deg))
    for sentence in cost_in_words(result):
        say(sentence)
    for pin, subject, cost in pins_with_costs(result).itertuples(index=False):
        say(f'Cost of the pin "{pin}" on {subject}: {cost}')
    for season in run["seasons"]:
        say(chance_of_finishing_in_words(season["season"], season["p_finish"]))
