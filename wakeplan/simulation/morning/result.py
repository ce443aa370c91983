"""The result of planning one season's days, on either engine."""

from dataclasses import dataclass
from typing import Any

from wakeplan.ledger.alerts.alert import Alert
from wakeplan.ledger.jobs_table import JobOutcome
from wakeplan.ledger.ledger import Ledger
from wakeplan.model.plan import ExpectedCost
from wakeplan.work.accounts import Account

PLAN_COLUMNS = [
    "date", "decision", "turbines", "technicians", "lost_mwh", "reason", "start", "end",
    "p_workable", "p_success", "wind_speed_10m", "shifts_left", "p_finish",
]  # fmt: skip


@dataclass(frozen=True)
class Progress:
    """A season's turbine-shifts left before and after the plan, and its chance of finishing."""

    season: int
    shifts_required: int
    shifts_left_before: int
    shifts_left: int
    p_finish: float
    #: The first day of hire and of work, as YYYY-MM-DD.
    start: str


@dataclass(frozen=True, eq=False)
class SeasonPlan:
    days: list[dict[str, Any]]
    alerts: list[Alert]
    progress: Progress
    ledger: Ledger
    #: What becomes of each job, from the plan's first day to the last day of this season's part.
    outcomes: dict[Account, JobOutcome]
    #: The least-cost planner's expected cost (site engine only), and what each pin adds to it, by
    #: `Pin.key`.
    expected_cost: ExpectedCost | None = None
    pin_costs: dict[tuple[str, str, int], float] | None = None


def allowing_for_lost_day(p_workable: float, if_sailed: float, if_lost: float) -> float:
    """The chance of finishing, if today's trips go as planned only with the chance `p_workable`."""
    return round(if_sailed - (1 - p_workable) * max(if_sailed - if_lost, 0), 6)
