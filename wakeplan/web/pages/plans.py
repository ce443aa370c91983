"""Today's page, the stored plans, and issuing one."""

from typing import Any

import pandas as pd
from fastapi import APIRouter, Request, Response

from wakeplan.api.desk import plans
from wakeplan.api.desk.exports import plan_archive
from wakeplan.api.desk.forecasts import hours_old
from wakeplan.api.desk.issued_work import sailed_plan, trips_to_confirm
from wakeplan.api.desk.work_log import days_to_close
from wakeplan.report import plan_parts
from wakeplan.report.day_sheet import sheets_of
from wakeplan.report.plan_changes import changes_between
from wakeplan.store.records import Record, Records
from wakeplan.web.forms import Typed, done, whole_number
from wakeplan.web.page import (
    ROWS_ON_A_PAGE,
    Number,
    PageNumber,
    TheDesk,
    download,
    viewing,
    work_of,
)

#: Of the events since a plan was made, or between two plans, so many are listed.
MOST_NEWS = 20

router = APIRouter()


@router.get("/")
def today(request: Request) -> Response:
    with viewing(request) as view:
        records, now = view.records, view.now
        plan, forecast = records.latest("plans"), records.latest("forecasts")
        age = forecast and hours_old(forecast.value, now)
        return view.page(
            "today.html",
            plan=plan and _shown(records, plan, now, now),
            forecast=forecast and forecast.value,
            forecast_hours_old=age,
            forecast_age=plan_parts.age_in_words(age or 0),
            days_to_close=[day for day in days_to_close(records, now) if day.over_at <= now],
            trips_to_confirm=trips_to_confirm(records, now[:10], now),
        )


@router.get("/status")
def status(request: Request) -> dict[str, Any]:
    with viewing(request) as view:
        return view.status()


@router.get("/plans")
def list_plans(request: Request, page: PageNumber = 1) -> Response:
    with viewing(request) as view:
        listed = view.records.newest("plans", ROWS_ON_A_PAGE, (page - 1) * ROWS_ON_A_PAGE)
        rows = [(plan, view.records.get("issues", plan.key)) for plan in listed]
        in_force = view.records.setting(plans.ISSUED)
        return view.page("plans.html", rows=rows, page=page, in_force=in_force)


@router.get("/plans/{number}")
def show_plan(request: Request, number: Number) -> Response:
    with viewing(request) as view:
        records, plan = view.records, view.records.require("plans", number)
        previous = records.get("plans", plan.value["previous"] or 0)
        since = previous.value["event"] if previous else 0
        return view.page(
            "plan.html",
            plan=_shown(records, plan, plan.value["now"], view.now),
            causes=records.input_events_between(since, plan.value["event"], MOST_NEWS),
        )


@router.get("/plans/{number}/files.zip")
def plan_files(desk: TheDesk, number: Number) -> Response:
    with desk.reading() as records:
        return download(plan_archive(records, number), f"plan-{number}.zip", "application/zip")


@router.post("/plans")
def plan_again(request: Request, typed: Typed) -> Response:
    work_of(request).planning.ask()
    return done(request, None)


@router.post("/plans/{number}/issue")
def issue(request: Request, desk: TheDesk, number: Number, typed: Typed) -> Response:
    return done(request, plans.issue_plan(desk, number, whole_number(typed, "seen_event")))


def _shown(records: Records, plan: Record, seen_from: str, now: str) -> dict[str, Any]:
    """What plan_body.html shows of a plan: its days from the time `seen_from` on."""
    issue = records.get("issues", plan.key)
    made = plans.findings_of(records, plan)
    time, days = pd.Timestamp(seen_from), made.plan
    coming = days[days["date"] >= time.normalize()]
    day = next(coming.itertuples(), None)
    previous = records.get("plans", plan.value["previous"] or 0)
    earlier = previous and sailed_plan(records.as_of(plan.value["event"]), previous)
    in_force, last_event = records.setting(plans.ISSUED), records.last_event()
    return {
        "number": plan.key,
        "now": plan.value["now"],
        "issued_at": issue and issue.value["at"],
        "is_in_force": in_force == plan.key,
        "can_be_issued": not issue and plan.value["previous"] == in_force,
        "previous": plan.value["previous"],
        "changes": earlier and changes_between(earlier, made),
        "news": records.input_events_between(plan.value["event"], last_event, MOST_NEWS),
        "seen_event": last_event,
        "overtaken": plans.first_overtaken_step(made, now),
        "run": made.run,
        "alerts": made.alerts.to_dict("records"),
        "day": day,
        "next_sailing": plan_parts.next_sailing_in_words(made, coming),
        "totals": plan_parts.totals_in_words(made),
        "sheets": list(sheets_of(made, time)),
        "drawings": list(plan_parts.weather_sections(made, day.date)) if day else [],
        "days": plan_parts.days_grid(made),
        "forecast": plan_parts.forecast_in_words(made),
    }
