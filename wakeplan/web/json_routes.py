"""The routes under /api/, for programs. Their docstrings are the OpenAPI description."""

import asyncio
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Request, UploadFile
from fastapi.concurrency import run_in_threadpool

from wakeplan.api.desk import orders
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.issuing import issue_plan
from wakeplan.api.desk.json_rows import orders_as_json, plan_as_json
from wakeplan.store.records import Record
from wakeplan.web.forms import REQUEST_LIMITS, uploaded
from wakeplan.web.page import Number, TheDesk, work_of

Json = dict[str, Any]
_AN_ORDER = {"order": "WO-103", "turbine": "T13", "hours": 3, "stopped": True}

router = APIRouter(prefix="/api")


@router.get("/", include_in_schema=False)
def description(request: Request) -> Json:
    return request.app.openapi()


@router.get("/orders")
def list_orders(desk: TheDesk) -> list[Json]:
    """List the orders that are open or on hold, each with its `id`, `version` and columns."""
    now = desk.now()
    with desk.reading() as records:
        return orders_as_json(records, records.unclosed_orders(), now)


@router.post("/orders", status_code=201)
def add_order(desk: TheDesk, cells: Annotated[Json, Body(examples=[_AN_ORDER])]) -> Json:
    """Add an order, given as an object with the columns of an order list."""
    return _with_warnings(desk, orders.add_order(desk, cells))


@router.patch("/orders/{number}")
def change_order(
    desk: TheDesk,
    number: Number,
    version: Annotated[int, Query(ge=0, lt=10**15)],
    cells: Annotated[Json, Body(examples=[{"status": "closed"}])],
) -> Json:
    """Change some columns of the order with this `id`. An outdated `version` gets status 409."""
    orders.edit_order(desk, number, version, cells)
    with desk.reading() as records:
        order = records.require("orders", number)
    return _with_warnings(desk, order)


@router.post("/forecasts", status_code=201, max_body_size=REQUEST_LIMITS["forecast"])
def upload_forecast(desk: TheDesk, file: list[UploadFile]) -> Json:
    """Add a forecast in any weather format. Repeat `file` if wind and waves are in two files."""
    forecast = add_forecast(desk, uploaded(file), "upload")
    facts = {key: forecast.value[key] for key in ("runs", "first_hour", "last_hour", "issued")}
    return {"id": forecast.key, **facts, "warnings": _warnings_of(desk, forecast)}


@router.post("/plans")
async def make_plan(request: Request, desk: TheDesk) -> Json:
    """Draft a plan from now, and answer with its tables when it is made."""
    number = await asyncio.wrap_future(await run_in_threadpool(work_of(request).planning.ask))
    return await run_in_threadpool(get_plan, desk, number)


@router.get("/plans/{number}")
def get_plan(desk: TheDesk, number: Number) -> Json:
    """Get a plan's `visits`, `trips`, `alerts` and other tables, as lists of rows."""
    with desk.reading() as records:
        return plan_as_json(records, number)


@router.post("/plans/{number}/issue")
def issue(desk: TheDesk, number: Number) -> Json:
    """Put a draft plan in force. A draft that is out of date gets status 409."""
    issue_plan(desk, number)
    return get_plan(desk, number)


def _with_warnings(desk: Desk, order: Record) -> Json:
    now = desk.now()
    with desk.reading() as records:
        (cells,) = orders_as_json(records, [order], now)
    return cells | {"warnings": _warnings_of(desk, order)}


def _warnings_of(desk: Desk, record: Record) -> list[str]:
    with desk.reading() as records:
        return records.event(record.version).notes
