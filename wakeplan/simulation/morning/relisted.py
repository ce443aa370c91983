"""Carrying an earlier plan's progress over to orders that are listed again unchanged."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wakeplan.simulation.morning.known_trips import KnownTrip
from wakeplan.site.farm import Places
from wakeplan.work.listed_orders import ListedOrder, OrderList


def with_earlier_progress(
    orders: OrderList, earlier_jobs: pd.DataFrame | None, over: Sequence[KnownTrip], places: Places
) -> OrderList:
    """The orders, updated with the work that the earlier plan has done since they were listed.

    If an order's `remaining_hours` have not changed, the earlier plan's work is subtracted from
    them. A reset from shore keeps its earlier time. `over` has the trips that have ended.
    """
    if earlier_jobs is None or "remaining_hours" not in earlier_jobs:
        return orders
    rows = {(str(row.work), str(row.turbine)): row for row in earlier_jobs.itertuples()}
    done = Counter[tuple[str, int]]()
    for visit in (each for trip in over if not trip.is_from_before for each in trip.visits):
        done[visit.work.name, visit.work.turbine] += round(60 * visit.work.hours)

    def updated(order: ListedOrder) -> ListedOrder:
        job = order.job
        if (row := rows.get((job.name, places.names[job.turbine]))) is None:
            return order
        is_same_fault = job.since is None or pd.Timestamp(row.since) == job.since
        if pd.notna(row.cleared_at) and order.remote_share == 1 and is_same_fault:
            order = replace(order, cleared_at=np.datetime64(pd.Timestamp(row.cleared_at), "m"))
        if order.remaining_hours and abs(float(row.remaining_hours) - order.remaining_hours) < 1e-5:
            left = float(row.hours_left_before) - done[job.name, job.turbine] / 60
            order = replace(order, hours_left_as_planned=max(left, 0))
        return order

    return orders._replace(unclosed=list(map(updated, orders.unclosed)))
