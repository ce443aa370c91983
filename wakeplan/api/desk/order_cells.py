"""An order as the desk stores it: the cells of one row of an order list, in wakeplan's own words.

Whatever is typed or imported goes through the reader of `plan`, and is written back as these
cells. So the desk refuses what `plan` would, and stores nothing that depends on a file's habits.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from wakeplan.api.desk.study_file import DeskSite
from wakeplan.api.desk.typed_rows import as_cell, read_typed
from wakeplan.ledger.jobs_table import due_as_listed
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY
from wakeplan.model.people import skills_in_words
from wakeplan.names import known_name
from wakeplan.store.records import Record
from wakeplan.work.kinds import WorkKind, Workload
from wakeplan.work.listed_orders import ListedOrder, OrderList
from wakeplan.work.order_keys import VISIT_HEADINGS, order_number
from wakeplan.work.order_list import OrderSettings, read_orders

Cells = dict[str, str]
ORDER_COLUMNS = (
    "order", "turbine", "work", "status", "hours", "remaining_hours", "technicians", "stopped",
    "power_left", "since", "not_before", "due", "after", *VISIT_HEADINGS,
)  # fmt: skip


def read_rows(rows: Sequence[Mapping[str, Any]], site: DeskSite) -> tuple[OrderList, list[str]]:
    """The orders that these rows of cells stand for, with the reader's remarks."""
    inputs = site.inputs
    columns = (*ORDER_COLUMNS, "person_hours")
    return read_typed(
        lambda frame: read_orders(frame, OrderSettings(), inputs.workload, inputs.conventions),
        [{key: row[key] for key in columns if key in row} for row in rows],
    )


def cells_of(order: ListedOrder, workload: Workload) -> Cells:
    """An order's cells, without blank ones and those that only repeat its kind of work's values."""
    job, kind = order.job, order.kind or WorkKind(name="order", hours=1)
    own = _overruling_cells(job, order.remote_share, order.remote_hours)
    usual = _overruling_cells(workload.job(kind, 0), kind.remote_share, kind.remote_hours)
    # A fault at a place that is no turbine keeps a share of 1, since it loses no energy.
    is_stopped = job.is_down or (job.is_fault and job.turbine >= len(workload.farm))
    cells = {
        "order": job.name,
        "turbine": workload.farm.places.names[job.turbine],
        "work": order.kind and order.kind.name,
        "status": order.status.state or "open",
        "hours": job.hours - job.diagnosis_minutes / 60,
        "remaining_hours": order.remaining_hours,
        "stopped": is_stopped,
        "power_left": None if is_stopped else job.power_left,
        "since": job.since,
        "not_before": job.not_before,
        "due": due_as_listed(job),
        "after": job.after,
    } | {key: each for key, each in own.items() if each != usual[key]}
    return {key: text for key in ORDER_COLUMNS if (text := as_cell(cells.get(key)))}


def _overruling_cells(job: Job, remote_share: float, remote_hours: float) -> dict[str, object]:
    """The values of the columns in which an order may overrule its kind of work."""
    return {
        "technicians": job.technicians,
        "needs": skills_in_words(job.skills),
        "remote_share": remote_share,
        "remote_hours": remote_hours,
        "diagnosis_hours": job.diagnosis_minutes / 60,
        "lead_days": job.lead_minutes / DAY,
        "max_teams": job.max_teams,
        "setup_minutes": job.setup_minutes,
        "split": job.may_split,
        "daylight": job.needs_daylight,
        "late_cost_per_day": job.late_cost_per_day,
    }


def name_and_place(name: str, turbine: str) -> tuple[str, str]:
    """An order's number and turbine, normalised to ignore letter case and leading zeros."""
    return order_number(name).casefold(), turbine.casefold()


def is_named_as_work(name: str, workload: Workload) -> bool:
    """Whether an order is named as a kind of work, such as "reset", and has no number."""
    return known_name(name, [kind.name for kind in workload.kinds]) is not None


def identity_of(cells: Mapping[str, Any], workload: Workload) -> tuple[str, ...]:
    """The key that identifies an order: its number and its turbine.

    An order named after a kind of work, such as "reset", also needs the time that it was raised.
    """
    raised = cells.get("since") or cells.get("not_before", "")
    is_recurring = is_named_as_work(cells["order"], workload)
    return *name_and_place(cells["order"], cells["turbine"]), raised if is_recurring else ""


def order_worked_on(orders: Sequence[Record], name: str, turbine: str, ends: str) -> Record | None:
    """The first of `orders` with this name and turbine that was raised by the time `ends`."""
    for order in orders:
        cells = order.value
        if (cells["order"], cells["turbine"]) == (name, turbine) and cells.get("since", "") <= ends:
            return order
    return None


def label_of(cells: Mapping[str, Any]) -> str:
    return f"{cells['order']} on {cells['turbine']}"
