"""The list of events, and undoing one."""

from fastapi import APIRouter, Request, Response

from wakeplan.api.desk.undo import undo_event
from wakeplan.web.forms import Typed, redirect_after
from wakeplan.web.page import ROWS_ON_A_PAGE, Number, PageNumber, TheDesk, viewing

router = APIRouter()


@router.get("/history")
def history(request: Request, page: PageNumber = 1) -> Response:
    with viewing(request) as view:
        events = view.records.newest_events(ROWS_ON_A_PAGE, (page - 1) * ROWS_ON_A_PAGE)
        return view.page("history.html", events=events, page=page)


@router.post("/history/{number}/undo")
def undo(request: Request, desk: TheDesk, number: Number, typed: Typed) -> Response:
    return redirect_after(request, undo_event(desk, number))
