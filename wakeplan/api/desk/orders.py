"""Adding, editing, holding and closing the desk's orders.

An order's record holds its cells, and beside them any of: a `note`; `closed_at`; `closed_by_day`,
the date whose log finished it; and `remaining_as_of`, when its `remaining_hours` were given.
"""

from collections.abc import Mapping
from typing import Any

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.order_cells import (
    ORDER_COLUMNS,
    Cells,
    cells_of,
    identity_of,
    label_of,
    read_rows,
)
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.typed_rows import as_cell, typed_cell
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.job import Job
from wakeplan.names import known_name
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Changes, Record, Records, Value, WritableRecords
from wakeplan.work.order_keys import order_number
from wakeplan.work.order_list import MAX_JOBS
from wakeplan.work.statuses import read_statuses

#: The columns of an order that a user can change.
EDITABLE = (*ORDER_COLUMNS, "note")
_STATUS_CHANGES = {"open": "opened again", "on-hold": "put on hold", "closed": "closed"}


class OrderConflictError(ConflictError):
    """Someone else has changed the order. `merged` has their changes with this user's on top."""

    def __init__(self, message: str, merged: Cells, version: int) -> None:
        super().__init__(message)
        self.merged, self.version = merged, version


def add_order(desk: Desk, typed: Mapping[str, object]) -> Record:
    """Add an order from the cells of a row of an order list, and return its record."""
    site, cells = desk.site().require_readable(), _typed_cells(typed)
    with desk.writing() as records:
        return _append_order(records, site, cells, records.next_key("orders"))


def report_fault(desk: Desk, typed: Mapping[str, object]) -> Record:
    """Add an order for a turbine that has stopped, or is derated to its `power_left`.

    Blank cells get defaults: an order number from the desk, the present time, and the hours of the
    fault's kind of work.
    """
    site, cells = desk.site().require_readable(), _typed_cells(typed)
    kinds = {kind.name: kind for kind in site.inputs.workload.kinds}
    kind = kinds.get(known_name(cells.get("work", ""), kinds) or "")
    is_derated = cells.get("power_left") or (kind and kind.power_left)
    with desk.writing() as records:
        key = records.next_key("orders")
        usual = {
            "order": f"F-{key}",
            "since": records.site_time,
            "stopped": as_cell(not is_derated),
            "hours": as_cell(kind and kind.hours),
        }
        given = {column: cell for column, cell in cells.items() if cell}
        fault = _append_order(records, site, usual | given, key)
        if "order" not in given:
            _refuse_repeated_fault(records, fault)
    return fault


def edit_order(desk: Desk, key: int, version: int, typed: Mapping[str, object]) -> int:
    """Change some cells of an order that the user saw at `version`; return the event's number.

    A `remaining_hours` cell counts as the hours left now, even if it repeats the stored figure.
    """
    site, cells = desk.site(), _typed_cells(typed)
    with desk.writing() as records:
        old, now = records.require("orders", key), records.site_time
        if old.version != version:
            raise _conflict(records, old, version, cells)
        edited = (
            editable_cells(old.value) | ({"hours": ""} if "person_hours" in cells else {}) | cells
        )
        edited["status"] = _state_of(edited["status"], site)
        notes: list[str] = []
        # An order that no longer fits the study can still be closed as it stands.
        if edited["status"] != "closed" or differences(old.value, edited).keys() - {"status"}:
            edited, notes = _validated_cells(records, site.require_readable(), edited, key)
        value, changed = with_cells(old.value, edited, now), differences(old.value, edited)
        if cells.get("remaining_hours"):
            value["remaining_as_of"] = now
        if value == old.value:
            raise InputError("Nothing was changed, so there is nothing to save")
        changes: Changes = {("orders", key): value}
        if "order" in changed:
            changes |= _references_renamed(records, key, *changed["order"])
        return records.append(_edit_in_words(old.value, value), changes, notes)


def _edit_in_words(old: Value, new: Value) -> str:
    changed, statuses = differences(old, new), (old["status"], new["status"])
    if changed.keys() == {"status"}:
        action = "released" if statuses == ("on-hold", "open") else _STATUS_CHANGES[new["status"]]
        return f"{label_of(new)} was {action}."
    if not changed:
        return f"{label_of(new)} has {new['remaining_hours']} hours left."
    return f"{label_of(new)} was changed: {differences_in_words(changed)}."


def _references_renamed(
    records: WritableRecords, key: int, old_name: str, new_name: str
) -> Changes:
    """The orders that wait for a renamed order, and the pins on it, each with its new name."""
    others = [each for each in records.unclosed_orders() if each.key != key]
    if any(each.value["order"] == old_name for each in others):  # they mean that one now
        return {}
    changes: Changes = {}
    for order in (each for each in others if each.value.get("after") == old_name):
        changes["orders", order.key] = order.value | {"after": new_name}
    for pin in records.pins_ending_after(records.site_time):
        if pin.value["is_on_order"] and pin.value["subject"] == old_name:
            changes["pins", pin.key] = pin.value | {"subject": new_name}
    return changes


def most_pressing_first(orders: list[Record], holding: str) -> list[Record]:
    """The orders whose number or turbine contains `holding`: faults first, then by due date."""

    def urgency(order: Record) -> tuple[bool, bool, bool, str]:
        cells = order.value
        is_running, due = cells["stopped"] != "yes", cells.get("due", "")
        return is_running, "power_left" not in cells, not due, due

    wanted = holding.strip().casefold()
    return sorted((o for o in orders if wanted in label_of(o.value).casefold()), key=urgency)


def editable_cells(value: Mapping[str, Any]) -> Cells:
    return {column: value.get(column, "") for column in EDITABLE}


def differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, tuple[str, str]]:
    """The old and the new cell of each column in which two versions of an order differ."""
    before, after = editable_cells(old), editable_cells(new)
    return {key: (before[key], after[key]) for key in EDITABLE if before[key] != after[key]}


def differences_in_words(changed: Mapping[str, tuple[str, str]]) -> str:
    return "; ".join(
        f"{column} from {old or 'blank'} to {new or 'blank'}"
        for column, (old, new) in changed.items()
    )


def with_cells(old: Mapping[str, Any], cells: Mapping[str, str], now: str) -> Value:
    """An order's record with these cells in place of all its old ones, as of the time `now`."""
    value: Value = {column: cells[column] for column in EDITABLE if cells.get(column)}
    if remaining := value.get("remaining_hours"):
        is_unchanged = remaining == old.get("remaining_hours")
        value["remaining_as_of"] = old["remaining_as_of"] if is_unchanged else now
    if value["status"] == "closed":
        value["closed_at"] = now
        value |= {key: old[key] for key in ("closed_at", "closed_by_day") if key in old}
    return value


def with_status(old: Mapping[str, Any], status: str, now: str) -> Value:
    return with_cells(old, editable_cells(old) | {"status": status}, now)


def require_room_for(count: int) -> None:
    """Refuse more unclosed orders than a plan takes."""
    if count > MAX_JOBS:
        raise InputError(
            f"That would make {count:,} orders that are not closed, past the limit of "
            f"{MAX_JOBS:,}. Close some first"
        )


def _typed_cells(typed: Mapping[str, object]) -> Cells:
    known = (*EDITABLE, "person_hours")
    if unknown := [typed_cell("A column's name", each) for each in typed if each not in known]:
        raise InputError(
            f'An order has no column "{unknown[0]}". {nearest_hint(unknown[0], known)}'
        )
    return {column: typed_cell(column, cell) for column, cell in typed.items()}


def _append_order(records: WritableRecords, site: DeskSite, typed: Cells, key: int) -> Record:
    status = _state_of(typed.get("status", ""), site)
    cells, notes = _validated_cells(records, site, typed | {"status": status}, key)
    require_room_for(len(records.unclosed_orders()) + (status != "closed"))
    value = with_cells({}, cells, records.site_time)
    state = ", as stopped" * (cells["stopped"] == "yes")
    event = records.append(f"{label_of(cells)} was added{state}.", {("orders", key): value}, notes)
    return Record(key, event, value)


def _state_of(typed: str, site: DeskSite) -> str:
    (status,) = read_statuses([typed], site.study.orders.statuses)
    if not status.is_known:
        raise InputError(f'The status "{typed}" is not known. Write open, on-hold or closed')
    return status.state or "open"


def _validated_cells(
    records: Records, site: DeskSite, typed: Cells, key: int
) -> tuple[Cells, list[str]]:
    """The cells to store for order number `key`, as the reader of `plan` understands them."""
    row = {column: cell for column, cell in typed.items() if cell} | {"status": "open"}
    for column in ("order", "turbine", "person_hours" if "person_hours" in row else "hours"):
        if column not in row:
            raise InputError(f'The order has nothing under "{column}". Fill that in')
    workload = site.inputs.workload
    (alone,) = read_rows([row | {"after": ""}], site)[0].unclosed
    cells = cells_of(alone, workload)
    refuse_namesake(records, cells, key, site)
    read_rows([cells], site)  # the cells as they are stored must be readable too
    # The orders that it waits for are read with it, since they may in turn wait for it.
    orders, notes = read_rows([row, *_awaited_by(row, records, key)], site)
    own = next(o for o in orders.unclosed if _is_same_job(o.job, alone.job))
    kept = {"status": typed["status"], "note": typed.get("note", "")}
    return cells | {"after": own.job.after or ""} | kept, notes


def _is_same_job(one: Job, other: Job) -> bool:
    return (one.name, one.turbine, one.raised_at) == (other.name, other.turbine, other.raised_at)


def _awaited_by(row: Mapping[str, Any], records: Records, own_key: int) -> list[Value]:
    """The orders that this one waits for, directly or through others."""
    found: dict[int, Value] = {}
    to_follow = [row["after"]] if "after" in row else []
    unclosed = records.unclosed_orders() if to_follow else []
    while to_follow:
        name = to_follow.pop()
        number = order_number(name).casefold()
        named = [
            each for each in unclosed if order_number(each.value["order"]).casefold() == number
        ]
        for each in named or records.orders_with("order", name):
            if each.key != own_key and each.key not in found:
                found[each.key] = each.value
                to_follow += filter(None, [each.value.get("after")])
    return list(found.values())


def refuse_namesake(records: Records, cells: Cells, own_key: int, site: DeskSite) -> None:
    """Refuse an order that has the same number and turbine as another, even a closed one.

    The hours logged on the other order would count for this one.
    """
    workload = site.inputs.workload
    identity = identity_of(cells, workload)
    for other in records.orders_with("turbine", cells["turbine"]):
        if other.key != own_key and identity_of(other.value, workload) == identity:
            raise ConflictError(
                f"The desk has {label_of(other.value)} already, and it is {other.value['status']}. "
                "Change that order, or give this one another number"
            )


def _refuse_repeated_fault(records: Records, fault: Record) -> None:
    """Refuse an unnumbered fault that matches an unclosed one, as it may have been sent twice."""
    for other in records.unclosed_orders():
        columns = ("turbine", "work", "stopped", "power_left")
        is_alike = all(other.value.get(each) == fault.value.get(each) for each in columns)
        if is_alike and other.key != fault.key:
            raise ConflictError(
                f"Such a fault is open already, as {label_of(other.value)}. Change that order or, "
                "if this is a second fault, give it an order number"
            )


def _conflict(records: Records, current: Record, version: int, typed: Cells) -> OrderConflictError:
    seen = records.as_of(version).get("orders", current.key) or current
    own = differences(seen.value, editable_cells(seen.value) | typed)
    # Hours left are only ever a new figure, so the stored ones must not come back in the form.
    merged = editable_cells(current.value) | {column: new for column, (_, new) in own.items()}
    merged["remaining_hours"] = typed.get("remaining_hours", "")
    theirs = differences_in_words(differences(seen.value, current.value)) or "later reverted"
    return OrderConflictError(
        f"{label_of(current.value)} was changed by someone else at "
        f"{records.event(current.version).site_time} ({theirs}). Your change was not saved "
        f"({differences_in_words(own) or 'there was none'}). Check the order, and save it again",
        merged,
        current.version,
    )
