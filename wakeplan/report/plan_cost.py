"""A plan's expected cost and the costs of its pins, in words and as a table."""

import pandas as pd

from wakeplan.model.plan import PARTS_IN_WORDS, ExpectedCost
from wakeplan.notes import cost_with_unit
from wakeplan.results.schedule import PlanFindings

LATENESS_IS_A_PENALTY = (
    " Unless a job has a late_cost_per_day, its lateness is only a penalty that steers the plan, "
    "and not a real cost."
)


def cost_in_words(result: PlanFindings) -> list[str]:
    """A sentence giving a plan's expected cost and its parts; an empty list if it has none."""
    if not (cost := result.run.get("expected_cost")):
        return []
    parts = [
        f"{_amount(result, cost[part])} in {words}"
        for part, words in zip(ExpectedCost._fields, PARTS_IN_WORDS, strict=True)
        if cost[part] > cost["total"] / 1e6
    ]
    total = f"The plan's expected cost is {_amount(result, cost['total'])}"
    sentence = f"{total}: {'; '.join(parts)}." if parts else f"{total}."
    return [sentence + LATENESS_IS_A_PENALTY * (cost["lateness"] > cost["total"] / 1e6)]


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
