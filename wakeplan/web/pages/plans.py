"""Today's page, the stored plans, and issuing one."""

from typing import Any

from fastapi import APIRouter, Request, Response

from wakeplan.api.desk.exports import plan_archive
from wakeplan.api.desk.forecasts import age_of
from wakeplan.api.desk.issued_trips import trips_to_confirm
from wakeplan.api.desk.issuing import issue_plan
from wakeplan.api.desk.known_work import days_to_close
from wakeplan.api.desk.plan_view import plan_view
from wakeplan.api.desk.plans import ISSUED
from wakeplan.web.forms import Typed, redirect_after, whole_number
from wakeplan.web.page import (
    ROWS_ON_A_PAGE,
    Number,
    PageNumber,
    TheDesk,
    download,
    viewing,
    work_of,
)

router = APIRouter()


@router.get("/")
def today(request: Request) -> Response:
    with viewing(request) as view:
        records, now = view.records, view.now
        plan, forecast = records.latest("plans"), records.latest("forecasts")
        unclosed = days_to_close(records, now)
        dates = sorted({now[:10], *(day.date for day in unclosed)})
        return view.page(
            "today.html",
            plan=plan and plan_view(records, view.site, plan, now, shown_from=now),
            forecast=forecast and forecast.value,
            forecast_age=forecast and age_of(forecast.value, now),
            days_to_close=unclosed,
            trips_to_confirm=[t for date in dates for t in trips_to_confirm(records, date, now)],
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
        in_force = view.records.setting(ISSUED)
        return view.page("plans.html", rows=rows, page=page, in_force=in_force)


@router.get("/plans/{number}")
def show_plan(request: Request, number: Number) -> Response:
    with viewing(request) as view:
        plan = view.records.require("plans", number)
        shown = plan_view(view.records, view.site, plan, view.now, shown_from=plan.value["now"])
        return view.page("plan.html", plan=shown)


@router.get("/plans/{number}/files.zip")
def plan_files(desk: TheDesk, number: Number) -> Response:
    with desk.reading() as records:
        return download(plan_archive(records, number), f"plan-{number}.zip", "application/zip")


@router.post("/plans")
def plan_again(request: Request, typed: Typed) -> Response:
    work_of(request).planning.ask()
    return redirect_after(request, None)


@router.post("/plans/{number}/issue")
def issue(request: Request, desk: TheDesk, number: Number, typed: Typed) -> Response:
    return redirect_after(request, issue_plan(desk, number, whole_number(typed, "seen_event")))
