"""The page that reviews the desk's own history."""

from fastapi import APIRouter, Request, Response

from wakeplan.web.forms import Typed, redirect_after
from wakeplan.web.page import viewing, work_of

router = APIRouter()


@router.get("/review")
def show_review(request: Request) -> Response:
    reviewing, shown = work_of(request).reviewing, {}
    if result := reviewing.result:
        from wakeplan.report.pages import review  # matplotlib is slow to import

        tables = [each for each in review.sections(result) if not each.plot]
        shown = {"answer": review.answer(result), "sections": tables, "run": result.run}
    with viewing(request) as view:
        return view.page("review.html", review=shown, failure=reviewing.failure)


@router.post("/review")
def ask_for_review(request: Request, typed: Typed) -> Response:
    work_of(request).reviewing.ask(typed.get("start", ""), typed.get("end", ""))
    return redirect_after(request, None)
