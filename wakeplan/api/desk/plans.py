"""The desk's plans: getting a stored one back, and finding the one in force.

A plan is a draft until it is issued. Only the plan that was issued last is taken to be happening.
A plan's record holds the digest of its `document`; the `event` after which it read the records;
the time `now` that it plans from; the number of the `previous` issued plan; the study's
`fingerprint`; the `strategy`; its `headline`; and `order_keys`, the key of the order of each of its
earlier visits and then of its own, or null for routine work.
"""

from typing import Any, NamedTuple

from wakeplan.api.desk.plan_document import plan_from_document
from wakeplan.memo import Memo
from wakeplan.results.schedule import PlanFindings
from wakeplan.store.records import Record, Records

#: The setting that holds the number of the plan in force.
ISSUED = "issued_plan"
_recent: Memo[str, PlanFindings] = Memo(16)


class OrderInPlan(NamedTuple):
    #: The vessel of the order's next visit, if one is planned.
    vessel: str
    reason: str
    is_late: bool


def findings_of(records: Records, plan: Record) -> PlanFindings:
    """The tables and the record of a stored plan, as it was made."""
    digest = plan.value["document"]
    return _recent.get(digest, lambda: plan_from_document(records.file(digest)))


def earlier_and_own_rows(plan: PlanFindings, name: str) -> list[Any]:
    """The rows of a plan's "trips" or "visits", after those of its matching earlier_ table."""
    tables = (plan.tables.get(each) for each in (f"earlier_{name}", name))
    return [row for table in tables if table is not None for row in table.itertuples()]


def issued_plan(records: Records) -> Record | None:
    number = records.setting(ISSUED)
    return records.get("plans", number) if number else None


def planned_jobs(records: Records) -> dict[tuple[str, str], OrderInPlan]:
    """What the newest plan does with each order, by the order's number and turbine."""
    if (plan := records.latest("plans")) is None:
        return {}
    jobs = findings_of(records, plan).jobs
    return {
        (job.work, job.turbine): OrderInPlan(job.vessel, job.reason, job.on_time is False)
        for job in jobs[jobs["is_order"]][::-1].astype({"on_time": object}).itertuples()
    }
