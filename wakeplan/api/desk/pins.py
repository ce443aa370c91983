"""The desk's pins: people who are away, vessels that are out, and jobs that are forced or barred.

A pin's record holds the cells `pin, subject, from, to`; `ends`, the time at which it is over; and
`is_on_order`, since such a pin lapses with its order.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.plans import findings_of
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.typed_rows import as_cell, read_typed, typed_cell
from wakeplan.errors import InputError
from wakeplan.model.minutes import DAY, day_number, minute_in_words
from wakeplan.model.plan import Pin
from wakeplan.report.plan_cost import pins_with_costs
from wakeplan.simulation.morning.pin_file import (
    MAX_PINS,
    PinSettings,
    PinSubjects,
    PinTable,
    read_pins,
)
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Record, Records

PIN_COLUMNS = ("pin", "subject", "from", "to")
PIN_MEANINGS = {
    "must": "must be visited",
    "not": "is not to be visited",
    "in-port": "stays in port",
    "away": "is away",
}


def add_pin(desk: Desk, typed: Mapping[str, object]) -> int:
    """Add a pin from the cells of a row of a pins file, and return the event's number."""
    site = desk.site().require_readable()
    row = {column: typed_cell(column, typed.get(column)) for column in PIN_COLUMNS}
    with desk.writing() as records:
        now, orders = records.site_time, records.unclosed_orders()
        (pin,), notes = read_pin_rows([row], site, orders, now)
        # In a pins file a date alone, or 00:00, means the end of that day.
        last = np.datetime64(pin.end if pin.end % DAY else pin.end - DAY, "m")
        is_on_job = pin.kind in ("must", "not") and pin.turbine is None
        value = {
            "pin": pin.kind,
            "subject": pin.subject,
            "from": minute_in_words(pin.start),
            "to": as_cell(last),
            "ends": minute_in_words(pin.end),
            "is_on_order": is_on_job and pin.subject not in _routine_names(site, now),
        }
        _refuse_needless(value, [each.value for each in records.pins_ending_after(now)], now)
        key = records.next_key("pins")
        return records.append(f"{pin_in_words(value)}.", {("pins", key): value}, notes)


def remove_pin(desk: Desk, key: int) -> int:
    with desk.writing() as records:
        if (pin := records.get("pins", key)) is None:
            raise ConflictError("That pin has been removed already")
        summary = f"A pin was removed: {pin_in_words(pin.value)}."
        return records.append(summary, {("pins", key): None})


def pins_in_force(records: Records, now: str, unclosed_orders: Sequence[Record]) -> list[Record]:
    """The pins that have not ended, except those on closed orders."""
    names = {each.value["order"] for each in unclosed_orders}
    return [
        pin
        for pin in records.pins_ending_after(now)
        if pin.value["subject"] in names or not pin.value["is_on_order"]
    ]


def costs_in_newest_plan(records: Records, pins: Sequence[Record]) -> dict[int, str]:
    """What each pin adds to the newest plan's expected cost, as text by the pin's key.

    Pins that the plan did not know of are left out.
    """
    if (plan := records.latest("plans")) is None:
        return {}
    made = findings_of(records, plan)
    planned = [tuple(each[column] for column in PIN_COLUMNS) for each in made.run["pins"]]
    costs = dict.fromkeys(planned, "not costed")
    costs |= zip(planned, pins_with_costs(made)["cost"], strict=False)
    own = {key: (pin["pin"], pin["subject"], pin["from"], pin["ends"]) for key, _, pin in pins}
    return {key: costs[cells] for key, cells in own.items() if cells in costs}


def pin_in_words(value: Mapping[str, Any]) -> str:
    """A pin as a sentence: Tech-04 is away from 2027-06-14 to the end of 2027-06-15."""
    end = value["to"] if value["to"] == value["ends"] else f"the end of {value['to']}"
    start = value["from"].removesuffix(" 00:00")
    return f"{value['subject']} {PIN_MEANINGS[value['pin']]} from {start} to {end}"


def job_names(site: DeskSite, unclosed_orders: Sequence[Record], now: str) -> list[str]:
    """The names of the routine work and of the orders that a pin can be on."""
    orders = (each.value["order"] for each in unclosed_orders)
    return list(dict.fromkeys([*_routine_names(site, now), *orders]))


def _routine_names(site: DeskSite, now: str) -> list[str]:
    """The names of the routine work in this year's season."""
    return list(dict.fromkeys(job.name for job in site.inputs.workload.routine(int(now[:4]))))


def read_pin_rows(
    rows: Sequence[Mapping[str, Any]], site: DeskSite, unclosed_orders: Sequence[Record], now: str
) -> tuple[list[Pin], list[str]]:
    """The pins that these rows of cells stand for, as `plan` reads them, with its remarks."""
    inputs, today = site.inputs, day_number(np.datetime64(now))
    names = job_names(site, unclosed_orders, now)
    subjects = PinSubjects(inputs.farm.places, names, site.strategy, inputs.roster)
    closes = max(shift.closes for shift in inputs.workload.campaign.shifts)
    return read_typed(
        lambda frame: read_pins(
            PinTable(frame, PinSettings(), inputs.conventions), subjects, today, closes
        ),
        [{column: row[column] for column in PIN_COLUMNS} for row in rows],
    )


def _refuse_needless(value: Mapping[str, Any], others: list[dict[str, Any]], now: str) -> None:
    if value["ends"] <= now:
        raise InputError(f"The pin would end at {value['ends']}, which has passed. Check its dates")
    if value in others:
        raise ConflictError(f"That pin is there already: {pin_in_words(value)}")
    if len(others) >= MAX_PINS:
        raise InputError(
            f"The desk has {MAX_PINS:,} pins, which is the limit. Remove some, and put long "
            "absences in the roster instead"
        )
