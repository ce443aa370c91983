"""The page of forecasts and files: uploads, fetching, exports, a safe copy, and the clock."""

import shutil

from fastapi import APIRouter, Request, Response, UploadFile
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from wakeplan.api.desk.exports import TABLE_FILES, exported_file
from wakeplan.api.desk.forecast_fetching import FETCHES
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.log_import import import_log
from wakeplan.api.desk.plan_files import forecast_file_names
from wakeplan.fetching.downloads import FREE_USE
from wakeplan.web.forms import REQUEST_LIMITS, Typed, redirect_after, uploaded
from wakeplan.web.page import TheDesk, download, viewing, work_of

router = APIRouter()


@router.get("/data")
def data(request: Request) -> Response:
    with viewing(request) as view:
        forecast, plan = view.records.latest("forecasts"), view.records.latest("plans")
        return view.page(
            "data.html",
            forecast=forecast and forecast.value,
            fetches=bool(view.records.setting(FETCHES)),
            free_use=FREE_USE,
            files=[*TABLE_FILES, *(forecast_file_names(forecast) if forecast else ())],
            newest_plan=plan and plan.key,
        )


@router.post("/forecasts", max_body_size=REQUEST_LIMITS["forecast"])
def upload_forecast(
    request: Request, desk: TheDesk, typed: Typed, file: list[UploadFile]
) -> Response:
    return redirect_after(request, add_forecast(desk, uploaded(file), "upload").version)


@router.post("/fetching")
def turn_fetching(request: Request, typed: Typed) -> Response:
    return redirect_after(request, work_of(request).fetching.turn(typed.get("turn") == "on"))


@router.post("/fetching/now")
def fetch_now(request: Request, typed: Typed) -> Response:
    work_of(request).fetching.ask()
    return redirect_after(request, None)


@router.post("/log", max_body_size=REQUEST_LIMITS["table"])
def upload_log(request: Request, desk: TheDesk, typed: Typed, file: UploadFile) -> Response:
    return redirect_after(request, import_log(desk, *uploaded([file])))


@router.get("/export/{name}")
def export(request: Request, name: str) -> Response:
    with viewing(request) as view:
        content = exported_file(view.records, name, view.now)
    media_type = "text/csv" if name in TABLE_FILES else "application/octet-stream"
    return download(content, name, media_type)


@router.get("/backup")
def backup(desk: TheDesk) -> Response:
    copy = desk.database.temporary_copy()
    name = f"wakeplan-desk-{desk.now().replace(' ', '-').replace(':', '')}.db"
    return FileResponse(copy, filename=name, background=BackgroundTask(shutil.rmtree, copy.parent))


@router.post("/clock")
def put_clock_forward(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return redirect_after(request, desk.put_clock_forward(typed.get("time", "")))
