"""The tables of `dispatch`: fixed and cost-loss crews, in recorded, harsher and milder weather."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.campaign.crewing import CREW_RULES, least_crew_if_it_passes
from wakeplan.campaign.dispatch.conditions import Conditions
from wakeplan.campaign.dispatch.run import Assessed, standstill_loss, work_off
from wakeplan.ledger.rates import trip_co2_tonnes
from wakeplan.model.job import Job
from wakeplan.notes import counted, warn
from wakeplan.site.farm import Farm
from wakeplan.site.weather.scaling import harsher

DECISION_COLUMNS = [
    "policy", "task", "date", "decision", "technicians", "p_transfer", "p_seasick", "p_success",
    "cost_loss_ratio", "cost", "loss_if_failed", "expected_cost", "turbine", "reason",
]  # fmt: skip


def dispatch_tables(
    conditions: Conditions, jobs: list[Job], farm: Farm, changes_pct: tuple[float, ...]
) -> dict[str, pd.DataFrame]:
    assessed = {name: work_off(jobs, conditions, rule) for name, rule in CREW_RULES.items()}
    rows = [
        vars(assessment)
        | {
            "policy": policy,
            "task": assessment.job.name,
            "turbine": farm.names[assessment.job.turbine],
            "date": conditions.weather.first_day + day,
            "decision": "go" if assessment.technicians else "wait",
        }
        for policy, days in assessed.items()
        for day, assessment in days
    ]
    summary = _summaries(conditions, jobs, assessed)
    for row in summary:
        if left := row["tasks"] - row["tasks_done"]:
            warn(
                f"Under {row['policy']}, {counted(left, 'task')} found no day for a trip before "
                "the weather record ends. The costs leave that work out"
            )

    sensitivity = [{"weather_change_pct": 0.0} | row for row in summary]
    for change in sorted(set(changes_pct) - {0}):
        changed = replace(conditions, weather=harsher(conditions.weather, change))
        worked = {name: work_off(jobs, changed, rule) for name, rule in CREW_RULES.items()}
        for row in _summaries(changed, jobs, worked):
            sensitivity.append({"weather_change_pct": float(change)} | row)
    by_change = pd.DataFrame(sensitivity).sort_values(
        "weather_change_pct", kind="stable", ignore_index=True
    )
    with_fixed_crew = {"cost-loss, fixed crew": work_off(jobs, conditions, least_crew_if_it_passes)}
    _, between = _summaries(conditions, jobs, {"fixed": assessed["fixed"]} | with_fixed_crew)
    return {
        "summary": pd.DataFrame(summary),
        "decisions": pd.DataFrame(rows, columns=DECISION_COLUMNS),
        "sensitivity": by_change,
        "gains": pd.DataFrame([summary[0], between, summary[1]]),
    }


def _summaries(
    conditions: Conditions, jobs: list[Job], assessed: dict[str, list[Assessed]]
) -> list[dict[str, Any]]:
    """One summary row per policy, with its mean delay in days beyond that of the fixed crew."""
    days = {
        policy: {each.job: day for day, each in own if each.technicians}
        for policy, own in assessed.items()
    }
    rows = []
    for policy, own in days.items():
        later = [day - days["fixed"][job] for job, day in own.items() if job in days["fixed"]]
        extra = {"extra_delay_days": float(np.mean(later)) if later else np.nan}
        rows.append(_summary(conditions, jobs, policy, assessed[policy]) | extra)
    return rows


def _summary(
    conditions: Conditions, jobs: list[Job], policy: str, assessed: list[Assessed]
) -> dict[str, Any]:
    """One policy's totals. A failed trip is repeated once, weighted by its chance (Kontos 2025)."""
    trips = [each for each in assessed if each.assessment.technicians]
    attempts = [trip.assessment for trip in trips]
    repeats, co2_t = sum(1 - each.p_success for each in attempts), trip_co2_tonnes(conditions.trip)
    lost_mwh, lost_revenue = standstill_loss(jobs, trips, conditions)

    def mean(values: list[Any]) -> float:
        return float(np.mean(values)) if values else np.nan

    return {
        "policy": policy,
        "tasks": len(jobs),
        "tasks_done": len(trips),
        "attempts": len(trips) + repeats,
        "success_rate": mean([each.p_success for each in attempts]),
        "cost": float(sum(each.cost for each in attempts)),
        "expected_cost": float(sum(each.expected_cost for each in attempts)),
        "mean_delay_days": mean([day - conditions.first_day(each.job) for day, each in trips]),
        "mean_technicians": mean([each.technicians for each in attempts]),
        "larger_crew_share": mean([each.technicians > each.job.technicians for each in attempts]),
        "co2_t": (len(trips) + repeats) * co2_t,
        "co2_failed_t": repeats * co2_t,
        "lost_mwh": lost_mwh,
        "lost_revenue": lost_revenue,
    }
