"""The page of people who are away, vessels that are out, and pinned jobs."""

from fastapi import APIRouter, Request, Response

from wakeplan.api.desk import pins
from wakeplan.web.forms import Typed, redirect_after
from wakeplan.web.page import Number, TheDesk, viewing

router = APIRouter()


@router.get("/pins")
def list_pins(request: Request) -> Response:
    with viewing(request) as view:
        orders = view.records.unclosed_orders()
        in_force = pins.pins_in_force(view.records, view.now, orders)
        costs = pins.costs_in_newest_plan(view.records, in_force)
        return view.page(
            "pins.html",
            rows=[(pin.key, pins.pin_in_words(pin.value), costs.get(pin.key)) for pin in in_force],
            jobs=pins.job_names(view.site, orders, view.now),
            meanings=pins.PIN_MEANINGS,
        )


@router.post("/pins")
def add_pin(request: Request, desk: TheDesk, typed: Typed) -> Response:
    return redirect_after(request, pins.add_pin(desk, typed))


@router.post("/pins/{number}/remove")
def remove_pin(request: Request, desk: TheDesk, number: Number, typed: Typed) -> Response:
    return redirect_after(request, pins.remove_pin(desk, number))
