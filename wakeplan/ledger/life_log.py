"""The log of a simulated life. Times are hours from the life's start."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats, Ints
from wakeplan.ledger.rates import YEAR_H

#: The `turbine` of an entry that concerns no turbine, such as work on a substation.
NO_TURBINE = -1
#: The days of a simulated year, and the hour at which each of its months begins.
YEAR_DATES = np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]")
MONTH_STARTS_H = 24 * np.flatnonzero(YEAR_DATES.astype("datetime64[M]") == YEAR_DATES)
Row = tuple[Any, ...]


def month_of(hours: Floats) -> Ints:
    """The calendar month, 1 to 12, of each of the `hours` from a life's start."""
    return MONTH_STARTS_H.searchsorted(hours % YEAR_H, side="right")


def month_edges_h(years: int) -> Floats:
    """The hour at which each month of a life begins, and then the hour at which the life ends."""
    return np.append(np.add.outer(YEAR_H * np.arange(years), MONTH_STARTS_H), YEAR_H * years) * 1.0


class LifeEntry(NamedTuple):
    """One event in a life's log. Together the entries account for all its hours and costs."""

    start_h: float
    end_h: float
    event: str
    vessel: str = ""
    turbine: int = NO_TURBINE
    detail: str = ""
    category: str = ""
    cost: float = 0.0
    #: The name of the job that the event belongs to.
    work: str = ""
    #: A replacement's step, counted from 1. The event log shows it in `detail`.
    step: int = 0


class Outage(NamedTuple):
    """A period in which a turbine is stopped or derated. `work` names the job that causes it."""

    turbine: int
    start_h: float
    end_h: float
    power_left: float
    work: str
    is_replacement: bool = False


def frame_of(kind: type[LifeEntry] | type[Outage], rows: Sequence[Row]) -> pd.DataFrame:
    fields = [
        (name, object if each is str else each) for name, each in kind.__annotations__.items()
    ]
    table = np.array(rows, fields)
    return pd.DataFrame({name: pd.Series(table[name], dtype=each) for name, each in fields})


@dataclass(frozen=True, eq=False)
class LifeLog:
    """What happened in a life, or in a part of it that no other part affects."""

    rows: list[Row]
    outages: pd.DataFrame
    #: Each vessel's type, by the vessel's name.
    vessel_types: dict[str, str]
    #: The task counts on which charter decisions were made, for each vessel type.
    workloads: dict[str, set[int]]

    @cached_property
    def events(self) -> pd.DataFrame:
        return frame_of(LifeEntry, self.rows)

    @cached_property
    def sums(self) -> dict[str, Mapping[str, float]]:
        """The "cost" of each category, and the "count" and the "hours" of each event."""
        costs, hours = defaultdict[str, float](float), defaultdict[str, float](float)
        for start_h, end_h, event, _, _, _, category, cost, _, _ in self.rows:
            if cost:
                costs[category] += cost
            hours[event] += end_h - start_h
        return {"cost": costs, "hours": hours, "count": Counter(map(itemgetter(2), self.rows))}
