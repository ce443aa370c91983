"""An order list as it was read: its open orders, and those that it calls closed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wakeplan.model.job import Job
from wakeplan.work.kinds import WorkKind
from wakeplan.work.statuses import Status


@dataclass(frozen=True, eq=False)
class ListedOrder:
    """A row of the order list that the list does not call closed."""

    job: Job
    status: Status
    #: What the list says is left of the job, if it says.
    remaining_hours: float | None
    #: The kind of the study's work that lends the order its limits, if any does.
    kind: WorkKind | None
    #: The share of such faults that are cleared from shore, and how long that takes.
    remote_share: float = 0
    remote_hours: float = 0
    #: Where the list has a row for each operation of an order: the number of this row's.
    operation: str = ""
    #: From an earlier plan that had the same row: when it cleared the fault from shore; and what
    #: its work has left of the `remaining_hours`.
    cleared_at: np.datetime64 | None = None
    hours_left_as_planned: float | None = None

    @property
    def has_new_remaining_hours(self) -> bool:
        return self.remaining_hours is not None and self.hours_left_as_planned is None


class ClosedOrder(NamedTuple):
    """An order that the order list marks as closed. It is only listed, so it is not checked."""

    name: str
    turbine: str
    hours: float
    status: Status
    operation: str = ""


class OrderList(NamedTuple):
    #: Oldest first, in an order that does not depend on that of the rows.
    unclosed: Sequence[ListedOrder] = ()
    closed: Sequence[ClosedOrder] = ()
    #: The columns that the list has, by wakeplan's names for them.
    columns: frozenset[str] = frozenset()
