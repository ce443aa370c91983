"""Both policies side by side, in the recorded weather and in harsher and milder weather."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.notes import counted, warn
from wakeplan.schedule.dispatch import POLICIES, Decision, Dispatcher, harsher
from wakeplan.site.farm import Farm
from wakeplan.site.tasks import Task

DECISION_COLUMNS = [
    "policy", "task", "date", "decision", "technicians", "p_transfer", "p_seasick", "p_success",
    "cost_loss_ratio", "cost", "loss_if_failed", "expected_cost", "turbine", "reason",
]  # fmt: skip


def dispatch_tables(
    dispatcher: Dispatcher, tasks: list[Task], farm: Farm, changes_pct: tuple[float, ...]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The summary, the decisions and the sensitivity."""
    decided = {policy: dispatcher.work_off(tasks, policy) for policy in POLICIES}
    rows = [
        vars(attempt)
        | {
            "policy": policy,
            "task": task.name,
            "turbine": farm.names[task.turbine],
            "date": dispatcher.weather.first_day + day,
        }
        for policy, decisions in decided.items()
        for task, day, attempt in decisions
    ]
    summary = [_summary(dispatcher, tasks, policy, decided[policy]) for policy in POLICIES]
    for row in summary:
        if left := row["tasks"] - row["tasks_done"]:
            warn(
                f"Under {row['policy']}, {counted(left, 'task')} found no day before the weather "
                "record ends; the costs leave them out"
            )

    sensitivity = [{"weather_change_pct": 0.0} | row for row in summary]
    for change in sorted(set(changes_pct) - {0}):
        changed = replace(dispatcher, weather=harsher(dispatcher.weather, change))
        for policy in POLICIES:
            row = _summary(changed, tasks, policy, changed.work_off(tasks, policy))
            sensitivity.append({"weather_change_pct": float(change)} | row)
    by_change = pd.DataFrame(sensitivity).sort_values(
        "weather_change_pct", kind="stable", ignore_index=True
    )
    return pd.DataFrame(summary), pd.DataFrame(rows)[DECISION_COLUMNS], by_change


def _summary(
    dispatcher: Dispatcher, tasks: list[Task], policy: str, decisions: list[Decision]
) -> dict[str, Any]:
    """As in the paper, a failed attempt is repeated once; the repeat counts by its chance."""
    trips = [decision for decision in decisions if decision.attempt.decision == "go"]
    attempts = [trip.attempt for trip in trips]
    repeats = sum(1 - attempt.p_success for attempt in attempts)
    team, co2_t = dispatcher.trip.crew.technicians_per_turbine, dispatcher.trip.co2_tonnes
    lost_mwh, lost_revenue = dispatcher.standstill_loss(tasks, trips)

    def mean(values: list[Any]) -> float:
        return float(np.mean(values)) if values else np.nan

    return {
        "policy": policy,
        "tasks": len(tasks),
        "tasks_done": len(trips),
        "attempts": len(trips) + repeats,
        "success_rate": mean([attempt.p_success for attempt in attempts]),
        "cost": float(sum(attempt.cost for attempt in attempts)),
        "expected_cost": float(sum(attempt.expected_cost for attempt in attempts)),
        "mean_delay_days": mean([trip.day - dispatcher.day_of(trip.task) for trip in trips]),
        "mean_technicians": mean([attempt.technicians for attempt in attempts]),
        "larger_crew_share": mean([attempt.technicians > team for attempt in attempts]),
        "co2_t": (len(trips) + repeats) * co2_t,
        "co2_failed_t": repeats * co2_t,
        "lost_mwh": lost_mwh,
        "lost_revenue": lost_revenue,
    }
