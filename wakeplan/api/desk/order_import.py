"""Importing a maintenance system's export of orders: previewing its changes, then making them."""

from dataclasses import dataclass, field
from pathlib import Path

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.order_cells import (
    ORDER_COLUMNS,
    Cells,
    cells_of,
    identity_of,
    is_named_as_work,
    label_of,
    name_and_place,
)
from wakeplan.api.desk.orders import (
    differences,
    differences_in_words,
    editable_cells,
    require_room_for,
    with_cells,
    with_status,
)
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.uploads import UploadedFile, read_uploads
from wakeplan.errors import InputError
from wakeplan.notes import counted, warn
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Record, Records, Value
from wakeplan.work.listed_orders import ListedOrder, OrderList
from wakeplan.work.order_list import read_orders


@dataclass
class ImportPreview:
    """What an export would do to the desk's orders."""

    #: The last event that changed an order, used to check that the preview is still true.
    orders_version: int
    remarks: list[str]
    added: list[Cells] = field(default_factory=list)
    #: Each order that differs, with all its new cells.
    changed: list[tuple[Record, Cells]] = field(default_factory=list)
    closed: list[Record] = field(default_factory=list)
    #: Orders closed at the desk but still open in the file, as when the other system lags.
    stay_closed: list[Record] = field(default_factory=list)
    #: Orders that are not closed at the desk, and are missing from the file.
    unlisted: list[Record] = field(default_factory=list)
    unchanged_count: int = 0
    #: The number of the file's closed orders that match no unclosed order at the desk.
    already_closed_count: int = 0

    @property
    def changes_in_words(self) -> list[tuple[str, str]]:
        return [
            (label_of(old.value), differences_in_words(differences(old.value, new)))
            for old, new in self.changed
        ]


def store_upload(desk: Desk, file: UploadedFile) -> str:
    """Keep a readable export until its user has seen the preview, and return its digest."""
    _read_export(desk.site().require_readable(), file)
    with desk.writing() as records:
        return records.keep_file(file.content)


def preview_import(desk: Desk, digest: str, name: str) -> ImportPreview:
    with desk.reading() as records:
        file, version = UploadedFile(name, records.file(digest)), records.last_change_in("orders")
        stored = records.every("orders")
    site = desk.site().require_readable()
    listed, remarks = _read_export(site, file)
    return _fill_preview(listed, stored, site, ImportPreview(version, remarks))


def import_orders(
    desk: Desk, digest: str, name: str, orders_version: int, closes_unlisted: bool
) -> int:
    """Make the changes that the user saw in the preview of `orders_version`, as one event."""
    preview = preview_import(desk, digest, name)
    closed = preview.closed + (preview.unlisted if closes_unlisted else [])
    with desk.writing() as records:
        _require_same_orders(records, orders_version, preview.orders_version)
        now, first_key = records.site_time, records.next_key("orders")
        values = {key: with_cells({}, new, now) for key, new in enumerate(preview.added, first_key)}
        values |= {old.key: with_cells(old.value, new, now) for old, new in preview.changed}
        values |= {old.key: with_status(old.value, "closed", now) for old in closed}
        if not values:
            raise InputError("The file changes no order, so there is nothing to import")
        require_room_for(len(records.unclosed_orders()) + len(preview.added) - len(closed))
        return records.append(
            f"{UploadedFile(name, b'').shown_name} was imported: "
            f"{counted(len(preview.added), 'order')} added, {len(preview.changed):,} changed and "
            f"{len(closed):,} closed.",
            {("orders", key): value for key, value in values.items()},
            preview.remarks,
        )


def _require_same_orders(records: Records, *versions: int) -> None:
    if set(versions) != {last := records.last_change_in("orders")}:
        raise ConflictError(
            f'The orders have changed since you saw the preview: "{records.event(last).summary}" '
            "Nothing was imported. Check the new preview, and import again"
        )


def _read_export(site: DeskSite, file: UploadedFile) -> tuple[OrderList, list[str]]:
    inputs = site.inputs

    def read(paths: list[Path]) -> OrderList:
        listed = read_orders(paths[0], site.study.orders, inputs.workload, inputs.conventions)
        for status in sorted({o.status.written for o in listed.unclosed if not o.status.is_known}):
            warn(
                f'The status "{status}" is not known, so a new order with it is open, and an '
                "existing order keeps its status. Give the status a meaning in orders.statuses"
            )
        return listed

    return read_uploads(read, [file])


def _fill_preview(
    listed: OrderList, stored: list[Record], site: DeskSite, preview: ImportPreview
) -> ImportPreview:
    """Sort the file's orders and the `stored` ones into the lists of the `preview`."""
    workload = site.inputs.workload
    by_identity = {identity_of(each.value, workload): each for each in stored}
    listed_names = {each.job.name for each in listed.unclosed} | {
        each.name for each in listed.closed
    }
    seen = set()
    for order in listed.unclosed:
        cells = cells_of(order, workload)
        if (identity := identity_of(cells, workload)) in seen:
            raise InputError(
                f"The file has two open orders {label_of(cells)}. Give each its own number"
            )
        seen.add(identity)
        if (old := by_identity.get(identity)) is None:
            preview.added.append(cells)
        elif old.value["status"] == "closed":
            preview.stay_closed.append(old)
        else:
            new = _merged(old.value, cells, order, listed.columns, listed_names)
            if differences(old.value, new):
                preview.changed.append((old, new))
            else:
                preview.unchanged_count += 1
    # A closed row that is named as a kind of work may be of any earlier time, so it closes nothing.
    closed = {
        name_and_place(each.name, each.turbine)
        for each in listed.closed
        if not is_named_as_work(each.name, workload)
    }
    for identity, old in by_identity.items():
        if old.value["status"] != "closed" and identity not in seen:
            (preview.closed if identity[:2] in closed else preview.unlisted).append(old)
    preview.already_closed_count = len(listed.closed) - len(preview.closed)
    return preview


def _merged(
    old: Value, cells: Cells, order: ListedOrder, columns: frozenset[str], listed_names: set[str]
) -> Cells:
    """A stored order's cells, overwritten by those for which the imported file gives a value."""
    # An order keeps the desk's spelling of its number, by which the issued plan and pins know it.
    given = {*columns, "hours"} - {"order"}
    # These cells can also follow from other columns than their own.
    given |= {key for key in ("remaining_hours", "power_left") if key in cells}
    if "power_left" in cells or ("since" in columns and cells["stopped"] == "yes"):
        given.add("stopped")
    if not (order.status.state and order.status.is_known):
        given.discard("status")
    if "after" not in cells and old.get("after") not in listed_names:
        given.discard("after")  # the reader drops a wait for an order that the file lacks
    merged = editable_cells(old) | {
        key: cells.get(key, "") for key in ORDER_COLUMNS if key in given
    }
    return merged | {"power_left": ""} if merged["stopped"] == "yes" else merged
