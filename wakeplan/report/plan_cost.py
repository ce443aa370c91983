"""A plan's expected cost and the costs of its pins, in words and as a table."""

import pandas as pd

from wakeplan.model.plan import PARTS_IN_WORDS, ExpectedCost
from wakeplan.notes import cost_with_unit
from wakeplan.results.schedule import PlanFindings

LATENESS_IS_A_PENALTY = (
    "Unless a job has a late_cost_per_day, that is only a penalty that steers the plan, and not a "
    "real cost."
)


def cost_in_words(result: PlanFindings) -> list[str]:
    """A paragraph on a plan's expected cost, with lateness set apart; none if it has no cost."""
    if not (cost := result.run.get("expected_cost")):
        return []
    without_lateness = cost["total"] - cost["lateness"]
    parts = [
        f"{_amount(result, cost[part])} in {words}"
        for part, words in zip(ExpectedCost._fields, PARTS_IN_WORDS, strict=True)
        if part != "lateness" and cost[part] > without_lateness / 1e6
    ]
    text = f"The plan's expected cost is {_amount(result, without_lateness)}"
    text += f": {'; '.join(parts)}." if parts else "."
    if cost["lateness"] > cost["total"] / 1e6:
        text += f" Lateness adds {_amount(result, cost['lateness'])}. {LATENESS_IS_A_PENALTY}"
    return [text]


def pins_with_costs(result: PlanFindings) -> pd.DataFrame:
    """The rows of pin_costs.csv, with each cost as text that has its unit."""
    if result.pin_costs is None:
        return pd.DataFrame(columns=["pin", "subject", "cost"])
    costs = result.pin_costs["cost"]
    return result.pin_costs.assign(
        cost=["not costed" if pd.isna(each) else _amount(result, each) for each in costs]
    )


def _amount(result: PlanFindings, cost: float) -> str:
    study = result.run["study"]
    return cost_with_unit(cost, study["currency"] if study["objective"] == "cost" else None)
