"""A stored plan as the desk shows it: its standing, its changes, and its sheets and drawings."""

from typing import Any, NamedTuple

import pandas as pd

from wakeplan.api.desk.issued_trips import sailed_plan
from wakeplan.api.desk.issuing import overtaken_step, why_not_issuable
from wakeplan.api.desk.plans import ISSUED, findings_of, issued_plan
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.report import plan_parts
from wakeplan.report.calls import vessel_labels
from wakeplan.report.day_sheet import DaySheet, next_trips, sheet_of, sheets_of
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plan_changes import PlanChanges, changes_between
from wakeplan.store.records import Record, Records, StoredEvent

#: The most events that a page lists as a plan's causes, or as news since it was made.
MOST_EVENTS_LISTED = 20


class PlanStanding(NamedTuple):
    """Whether a plan is a draft or issued, and what has happened since it was made."""

    number: int
    #: The time that the plan starts from, and the number of the issued plan that it follows.
    now: str
    previous: int | None
    issued_at: str | None
    is_in_force: bool
    #: Why the plan can't be issued; empty if it can.
    obstacle: str
    #: A caution if issuing the plan would rewrite what has already happened; else empty.
    overtaken: str
    news: list[StoredEvent]
    last_event: int


class PlanView(NamedTuple):
    standing: PlanStanding
    #: The events that prompted the plan, and how it differs from the issued plan that it follows.
    causes: list[StoredEvent]
    changes: PlanChanges | None
    run: dict[str, Any]
    alerts: list[dict[str, str]]
    #: The row of plan.csv for the first day that is shown; None if the plan is over by then.
    day: Any
    next_sailing: str
    totals: list[str]
    forecast: str
    sheets: list[DaySheet]
    drawings: list[Section]
    days: Grid


class SkippersView(NamedTuple):
    """One vessel's next sailing day in the issued plan, and its later trips."""

    issue: Record | None
    sheets: list[DaySheet]
    sails_today: bool
    later_trips: list[Any]


def plan_view(
    records: Records, site: DeskSite, plan: Record, now: str, shown_from: str
) -> PlanView:
    """A plan as it stands `now`, with its days from the time `shown_from` on."""
    made, time = findings_of(records, plan), pd.Timestamp(shown_from)
    coming = made.plan[made.plan["date"] >= time.normalize()]
    day = next(coming.itertuples(), None)
    event, previous = plan.value["event"], records.get("plans", plan.value["previous"] or 0)
    since = previous.value["event"] if previous else 0
    return PlanView(
        _standing_of(records, site, plan, now),
        records.input_events_between(since, event, MOST_EVENTS_LISTED),
        changes_between(sailed_plan(records.as_of(event), previous), made) if previous else None,
        made.run,
        made.alerts.to_dict("records"),
        day,
        plan_parts.next_sailing_in_words(made, coming),
        plan_parts.totals_in_words(made),
        plan_parts.forecast_in_words(made),
        list(sheets_of(made, time)),
        list(plan_parts.weather_sections(made, day.date)) if day else [],
        plan_parts.days_grid(made),
    )


def skippers_view(records: Records, vessel: str, now: str) -> SkippersView:
    """The issued plan as the skipper of `vessel` sees it. A skipper never sees a draft."""
    if (plan := issued_plan(records)) is None:
        return SkippersView(None, [], False, [])
    made, time = sailed_plan(records, plan), pd.Timestamp(now)
    berths = [berth for berth, label in enumerate(vessel_labels(made.strategy)) if label == vessel]
    own = made.trips[made.trips["berth"].isin(berths)]
    shown = next_trips(own, time)
    return SkippersView(
        records.require("issues", plan.key),
        list(filter(None, (sheet_of(made, trip) for trip in shown.itertuples()))),
        bool((shown["date"] <= time).any()),
        list(own[own["date"] > shown["date"].max()].itertuples()),
    )


def _standing_of(records: Records, site: DeskSite, plan: Record, now: str) -> PlanStanding:
    issue, last_event = records.get("issues", plan.key), records.last_event()
    obstacle = why_not_issuable(records, site, plan)
    return PlanStanding(
        plan.key,
        plan.value["now"],
        plan.value["previous"],
        issue.value["at"] if issue else None,
        records.setting(ISSUED) == plan.key,
        obstacle,
        "" if obstacle else overtaken_step(records, plan, now),
        records.input_events_between(plan.value["event"], last_event, MOST_EVENTS_LISTED),
        last_event,
    )
