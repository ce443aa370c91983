"""Issuing a draft plan, which puts it in force. An `issues` record holds the time, as `at`."""

import pandas as pd

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.issued_trips import sailed_plan
from wakeplan.api.desk.plans import ISSUED, findings_of, issued_plan
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.report.calls import vessel_label
from wakeplan.results.schedule import PlanFindings
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import PLAN_INPUTS, Changes, Record, Records


def issue_plan(desk: Desk, number: int, seen_event: int | None = None) -> int:
    """Put a draft plan in force, and return the event's number.

    `seen_event` is the last event that the user was shown, along with the page's cautions. Any
    later change to the plan's inputs blocks the issue. Without `seen_event`, as when a program
    calls, the draft must be fully up to date.
    """
    site = desk.site()
    with desk.writing() as records:
        plan = records.require("plans", number)
        obstacle = why_not_issuable(records, site, plan)
        last_change = records.last_change_in(*PLAN_INPUTS)
        if not obstacle and last_change > (seen_event or plan.value["event"]):
            obstacle = f'There is news: "{records.event(last_change).summary}" Check the plan again'
        if not obstacle and seen_event is None:
            obstacle = overtaken_step(records, plan, records.site_time)
        if obstacle:
            raise ConflictError(f"Plan {number} was not issued. {obstacle}")
        changes: Changes = {("issues", number): {"at": records.site_time}}
        changes["settings", ISSUED] = {"value": number}
        return records.append(f"Plan {number} was issued.", changes)


def why_not_issuable(records: Records, site: DeskSite, plan: Record) -> str:
    """The reason why a plan can't be put in force; empty if it can."""
    if records.get("issues", plan.key):
        return "It has been issued already"
    if plan.value["previous"] != records.setting(ISSUED):
        return (
            "The plan in force has changed since, so this draft does not know where the vessels are"
        )
    if (plan.value["fingerprint"], plan.value["strategy"]) != (
        site.fingerprint,
        site.strategy.name,
    ):
        return "The study or one of its files has changed since it was made"
    return ""


def overtaken_step(records: Records, draft: Record, now: str) -> str:
    """A caution if issuing the draft would rewrite what has already happened; else empty.

    The caution names the first departure or landing, between the draft's start and `now`, that is
    in only one of the draft and the plan in force.
    """
    span = pd.Timestamp(draft.value["now"]), pd.Timestamp(now)
    drafted, in_force = _steps_within(findings_of(records, draft), *span), issued_plan(records)
    issued = _steps_within(sailed_plan(records, in_force), *span) if in_force else set()
    if not (differing := drafted ^ issued):
        return ""
    time, words = step = min(differing)
    source, claim = ("this draft", "did") if step in drafted else ("the plan in force", "did not")
    return (
        f"According to {source}, {words} at {time:%H:%M}, and that time has passed. Issuing the "
        f"draft says that it {claim}. If that is untrue, plan again"
    )


def _steps_within(
    plan: PlanFindings, start: pd.Timestamp, end: pd.Timestamp
) -> set[tuple[pd.Timestamp, str]]:
    trips, visits = plan.trips, plan.visits
    steps = [
        *zip(trips["departs"], trips["berth"], ["leaves"] * len(trips), strict=True),
        *zip(
            visits["drop_off"], visits["berth"], "lands a team on " + visits["turbine"], strict=True
        ),
    ]
    return {
        (time, f"{vessel_label(plan.strategy, berth)} {action}")
        for time, berth, action in steps
        if start <= time < end
    }
