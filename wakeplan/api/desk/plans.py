"""The desk's plans: getting a stored one back, and issuing it.

A plan is a draft until it is issued. Only the plan that was issued last is taken to be happening.
A plan's record holds the digest of its `document`; the `event` after which it read the records;
the time `now` that it plans from; the number of the `previous` issued plan; the study's
`fingerprint`; the `strategy`; and its `headline`.
"""

from typing import NamedTuple

import pandas as pd

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.plan_document import plan_in
from wakeplan.memo import Memo
from wakeplan.report.calls import vessel_label
from wakeplan.results.schedule import PlanFindings
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import PLAN_INPUTS, Record, Records

#: The setting that holds the number of the plan in force.
ISSUED = "issued_plan"
_recent: Memo[str, PlanFindings] = Memo(16)


class PlannedJob(NamedTuple):
    #: The vessel of its next visit, if it has one.
    vessel: str
    reason: str
    is_late: bool


def findings_of(records: Records, plan: Record) -> PlanFindings:
    """The tables and the record of a stored plan, as it was made."""
    digest = plan.value["document"]
    return _recent.get(digest, lambda: plan_in(records.file(digest)))


def issued_plan(records: Records) -> Record | None:
    number = records.setting(ISSUED)
    return records.get("plans", number) if number else None


def planned_jobs(records: Records) -> dict[tuple[str, str], PlannedJob]:
    """What the newest plan does with each order, by the order's number and turbine."""
    if (plan := records.latest("plans")) is None:
        return {}
    jobs = findings_of(records, plan).jobs
    return {
        (job.work, job.turbine): PlannedJob(job.vessel, job.reason, job.on_time is False)
        for job in jobs[jobs["is_order"]][::-1].astype({"on_time": object}).itertuples()
    }


def first_overtaken_step(draft: PlanFindings, now: str) -> str:
    """In words, the first departure or landing of a draft whose time has passed; empty if none.

    Issuing the draft says that this step has happened.
    """
    steps = [
        (time, f"{vessel_label(draft.strategy, berth)} {action} at {time:%H:%M}")
        for table, column, action in (
            (draft.trips, "departs", "leaving"),
            (draft.visits, "drop_off", "landing a team"),
        )
        for time, berth in zip(table[column], table["berth"], strict=True)
        if pd.Timestamp(draft.run["now"]) <= time < pd.Timestamp(now)
    ]
    return min(steps)[1] if steps else ""


def issue_plan(desk: Desk, number: int, seen_event: int | None = None) -> int:
    """Put a draft in force, and return the event's number.

    `seen_event` is the newest event that the user's page told of. Left out, it is the newest that
    the draft was made with.
    """
    with desk.writing() as records:
        plan, in_force = records.require("plans", number), records.setting(ISSUED)
        if in_force == number:
            raise ConflictError(f"Plan {number} has been issued already")
        if plan.value["previous"] != in_force:
            raise ConflictError(
                f"Plan {number} was made before the last change of the issued plan, and does not "
                "know where the vessels are. Issue the newest draft"
            )
        if (last := records.last_change_in(*PLAN_INPUTS)) > (seen_event or plan.value["event"]):
            raise ConflictError(
                f'Plan {number} was not issued, as there is news: "{records.event(last).summary}" '
                "Check the plan again, or wait for the next draft"
            )
        return records.append(
            f"Plan {number} was issued.",
            {
                ("issues", number): {"at": records.site_time},
                ("settings", ISSUED): {"value": number},
            },
        )
