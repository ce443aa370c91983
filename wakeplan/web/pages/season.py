"""The page of the season's progress."""

from fastapi import APIRouter, Request, Response

from wakeplan.api.desk.season import season_progress
from wakeplan.web.page import viewing

router = APIRouter()


@router.get("/season")
def season(request: Request) -> Response:
    with viewing(request) as view:
        return view.page("season.html", season=season_progress(view.records))
