"""The page for closing a day, and for saying that a trip did not sail."""

from itertools import count, takewhile
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from wakeplan.api.desk.close_day import HoursWorked, close_day
from wakeplan.api.desk.issued_trips import call_off_trip, trips_to_confirm
from wakeplan.api.desk.known_work import day_of_work, days_to_close
from wakeplan.web.forms import Typed, redirect_after, whole_number
from wakeplan.web.page import TheDesk, viewing

#: The blank rows of a day's form, for work that was not planned.
UNPLANNED_ROWS = 3

router = APIRouter()


@router.get("/days")
def choose_day(desk: TheDesk, date: str = "") -> Response:
    return RedirectResponse(f"/days/{quote(date.strip() or desk.now()[:10], safe='')}", 303)


@router.get("/days/{date}")
def show_day(request: Request, date: str) -> Response:
    with viewing(request) as view:
        day = day_of_work(view.records, date)
        return view.page(
            "day.html",
            day=day,
            unplanned_rows=UNPLANNED_ROWS,
            days_to_close=days_to_close(view.records, view.now),
            trips_to_confirm=trips_to_confirm(view.records, day.date, view.now),
        )


@router.post("/days/{date}/as-planned")
def close_as_planned(request: Request, desk: TheDesk, date: str, typed: Typed) -> Response:
    return redirect_after(request, close_day(desk, date, typed.get("version", "")))


@router.post("/days/{date}")
def close_with_hours(request: Request, desk: TheDesk, date: str, typed: Typed) -> Response:
    def rows(kind: str) -> list[HoursWorked]:
        names = takewhile(lambda row: f"{row}-hours" in typed, (f"{kind}-{at}" for at in count()))
        return [
            HoursWorked(
                typed[f"{row}-hours"],
                f"{row}-finished" in typed,
                typed.get(f"{row}-turbine", ""),
                typed.get(f"{row}-work", ""),
            )
            for row in names
        ]

    unplanned = [each for each in rows("unplanned") if any(each)]
    event = close_day(desk, date, typed.get("version", ""), rows("listed"), unplanned)
    return redirect_after(request, event)


@router.post("/days/{date}/did-not-sail")
def did_not_sail(request: Request, desk: TheDesk, date: str, typed: Typed) -> Response:
    plan, berth, trip = (whole_number(typed, field) for field in ("plan", "berth", "trip"))
    return redirect_after(request, call_off_trip(desk, plan, (date, berth, trip)))
