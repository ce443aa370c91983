"""The page of forecasts and files: uploads, fetching, exports, a safe copy, and the clock."""

import shutil
import tempfile
from pathlib import Path

from fastapi import APIRouter, Request, Response, UploadFile
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from wakeplan.api.desk.exports import TABLE_FILES, exported_file
from wakeplan.api.desk.forecast_fetching import FETCHES
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.plan_files import forecast_file_names
from wakeplan.api.desk.work_log import import_log
from wakeplan.fetching.downloads import FREE_USE
from wakeplan.web.forms import REQUEST_LIMITS, Typed, done, uploaded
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
    return done(request, add_forecast(desk, uploaded(file), "upload").version)


@router.post("/fetching")
def turn_fetching(request: Request, typed: Typed) -> Response:
    return done(request, work_of(request).fetching.turn(typed.get("turn") == "on"))


@router.post("/fetching/now")
def fetch_now(request: Request, typed: Typed) -> Response:
    work_of(request).fetching.ask()
    return done(request, None)


@router.post("/log", max_body_size=REQUEST_LIMITS["table"])
def upload_log(request: Request, desk: TheDesk, typed: Typed, file: UploadFile) -> Response:
    return done(request, import_log(desk, *uploaded([file])))


@router.get("/export/{name}")
def export(request: Request, name: str) -> Response:
    with viewing(request) as view:
        content = exported_file(view.records, name, view.now)
    media_type = "text/csv" if name in TABLE_FILES else "application/octet-stream"
    return download(content, name, media_type)


@router.get("/backup")
def backup(desk: TheDesk) -> Response:
    folder = tempfile.mkdtemp()
    try:
        desk.database.copy_to(copy := Path(folder) / "copy.db")
    except BaseException:
        shutil.rmtree(folder)
        raise
    name = f"wakeplan-desk-{desk.now().replace(' ', '-').replace(':', '')}.db"
    return FileResponse(copy, filename=name, background=BackgroundTask(shutil.rmtree, folder))


@router.post("/clock")
def put_clock_forward(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return done(request, desk.put_clock_forward(typed.get("time", "")))
