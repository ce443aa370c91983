"""The issued plan as the `previous` of the next one, brought up to date with the desk's records."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from wakeplan.api.desk.issued_trips import sailed_tables
from wakeplan.api.desk.known_work import issued_visits
from wakeplan.api.desk.plans import findings_of
from wakeplan.notes import some_of
from wakeplan.store.records import Record, Records
from wakeplan.strategies.strategy import Strategy

Tables = dict[str, pd.DataFrame]


def previous_tables(records: Records, issued: Record, strategy: Strategy, since: str) -> Tables:
    """The issued plan's tables, as the `previous` input of the next plan.

    Each vessel gets its berth in the fleet of `strategy`, or -1 if it is no longer in that fleet.
    Trips from before `since` are left out once their days are closed, so that they don't pile up.
    """
    made, tables = findings_of(records, issued), sailed_tables(records, issued)
    visits = pd.DataFrame(issued_visits(records), columns=["work", "status"])
    earlier_count = len(tables.get("earlier_visits", ()))
    for name, own in (
        ("earlier_visits", visits[:earlier_count]),
        ("visits", visits[earlier_count:]),
    ):
        if name in tables:
            tables[name] = tables[name].assign(**{key: own[key].to_numpy() for key in own})
    if (trips := tables.get("earlier_trips")) is not None:
        is_unclosed = trips["date"].isin(tables["earlier_visits"]["date"])
        tables["earlier_trips"] = trips[(trips["returns"] >= pd.Timestamp(since)) | is_unclosed]
    berths = _berths_now(made.strategy, strategy)
    tables = {name: each.assign(berth=berths[each["berth"]]) for name, each in tables.items()}
    # The desk gives each order the hours that are left now, so none is to come off them again.
    return tables | {"jobs": made.jobs.assign(remaining_hours=np.nan)}


def what_is_gone(tables: Mapping[str, pd.DataFrame], places: Collection[str]) -> str:
    """The vessels and places of `previous_tables` that the study no longer has, in words."""
    gone: set[str] = set()
    for table in (each for name, each in tables.items() if name != "jobs"):
        gone |= set(table["vessel"][table["berth"] < 0])
        for column in table.columns.intersection(["turbine", "starts_at", "ends_at"]):
            gone |= set(table[column]) - {"", *places}
    return some_of(sorted(gone))


def _berths_now(earlier: Strategy, present: Strategy) -> np.ndarray:
    """Map each berth of the earlier fleet to the same vessel's berth now, or -1 if it is gone.

    Vessels that share a name are matched in order.
    """
    berths = []
    for berth, name in enumerate(earlier.vessel):
        namesakes = [at for at, each in enumerate(present.vessel) if each == name]
        turn = earlier.vessel[:berth].count(name)
        berths.append(namesakes[turn] if turn < len(namesakes) else -1)
    return np.array(berths)
