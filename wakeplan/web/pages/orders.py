"""The pages of orders: the lists, one order's form, a fault, and importing an export."""

from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response, UploadFile

from wakeplan.api.desk import order_import, orders
from wakeplan.api.desk.known_work import with_hours_left
from wakeplan.api.desk.plans import planned_jobs
from wakeplan.web.forms import REQUEST_LIMITS, Typed, redirect_after, uploaded, whole_number
from wakeplan.web.page import ROWS_ON_A_PAGE, Number, PageNumber, TheDesk, viewing

router = APIRouter()


@router.get("/orders")
def list_orders(request: Request, find: str = "", page: PageNumber = 1) -> Response:
    with viewing(request) as view:
        found = orders.most_pressing_first(view.records.unclosed_orders(), find)
        listed = found[(page - 1) * ROWS_ON_A_PAGE :][:ROWS_ON_A_PAGE]
        rows = list(zip(listed, with_hours_left(view.records, listed, view.now), strict=True))
        return view.page(
            "orders.html",
            rows=rows,
            count=len(found),
            planned=planned_jobs(view.records),
            find=find,
            page=page,
        )


@router.get("/orders/closed")
def list_closed_orders(request: Request, find: str = "", page: PageNumber = 1) -> Response:
    with viewing(request) as view:
        skip = (page - 1) * ROWS_ON_A_PAGE
        rows = view.records.closed_orders(holding=find, count=ROWS_ON_A_PAGE, skip=skip)
        return view.page("closed_orders.html", rows=rows, find=find, page=page)


@router.get("/orders/new")
def new_order(request: Request) -> Response:
    with viewing(request) as view:
        return view.page("order.html", order=None, cells=orders.editable_cells({}), events=[])


@router.get("/orders/{number}")
def show_order(request: Request, number: Number) -> Response:
    with viewing(request) as view:
        order = view.records.require("orders", number)
        return view.page(
            "order.html",
            order=order,
            cells=orders.editable_cells(order.value) | {"remaining_hours": ""},
            hours_left=with_hours_left(view.records, [order], view.now)[0].get("remaining_hours"),
            events=view.records.events_of("orders", number),
        )


@router.post("/orders")
def add_order(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return redirect_after(request, orders.add_order(desk, typed).version, "/orders")


@router.post("/faults")
def report_fault(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return redirect_after(request, orders.report_fault(desk, typed).version)


@router.post("/orders/{number}")
def edit_order(request: Request, desk: TheDesk, number: Number, typed: Typed) -> Response:
    cells = {column: cell for column, cell in typed.items() if column != "version"}
    if not cells.get("remaining_hours", "").strip():  # the form asks only for a new figure
        cells.pop("remaining_hours", None)
    return redirect_after(
        request, orders.edit_order(desk, number, whole_number(typed, "version"), cells)
    )


@router.post("/imports", max_body_size=REQUEST_LIMITS["table"])
def upload_export(request: Request, desk: TheDesk, typed: Typed, file: UploadFile) -> Response:
    (export,) = uploaded([file])
    digest = order_import.store_upload(desk, export)
    return redirect_after(
        request, None, f"/imports/{digest}?{urlencode({'name': export.shown_name})}"
    )


@router.get("/imports/{digest}")
def preview_import(request: Request, desk: TheDesk, digest: str, name: str = "") -> Response:
    preview = order_import.preview_import(desk, digest, name)
    with viewing(request) as view:
        return view.page("import.html", preview=preview, name=name)


@router.post("/imports/{digest}")
def import_orders(request: Request, desk: TheDesk, digest: str, typed: Typed) -> Response:
    name, version = typed.get("name", ""), whole_number(typed, "orders_version")
    event = order_import.import_orders(desk, digest, name, version, "closes_unlisted" in typed)
    return redirect_after(request, event, "/orders")
