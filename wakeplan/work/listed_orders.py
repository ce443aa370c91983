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
    #: The hours of work left according to the list; None if it does not say.
    remaining_hours: float | None
    #: The kind of work in the study whose limits apply to the order, if any.
    kind: WorkKind | None
    #: The share of such faults that are cleared from shore, and how long that takes.
    remote_share: float = 0
    remote_hours: float = 0
    #: The row's operation number, if the list has a row for each operation of an order.
    operation: str = ""
    #: What an earlier plan with the same row expected: when the fault is cleared from shore, and
    #: how many of the `remaining_hours` are left after that plan's work.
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
    #: The orders that are not closed, oldest first, whatever the order of the rows.
    unclosed: Sequence[ListedOrder] = ()
    closed: Sequence[ClosedOrder] = ()
    #: The columns that the list has, by wakeplan's names for them.
    columns: frozenset[str] = frozenset()
