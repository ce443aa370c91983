"""One strategy's trips, visits and stops as the audit reads them. Times are minutes from 1970."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.site.calendar import hours_of
from wakeplan.site.farm import Farm, Places
from wakeplan.site.site_clock import SiteClock
from wakeplan.site.weather.record import Weather
from wakeplan.study.model import Study

DAY = 24 * 60
#: Earlier than any real minute, and near enough to 0 to add to a turbine's number times 2**32.
EARLIEST_MINUTE = -(2**31)
#: The error allowed in a time, in minutes, since times are written to the whole minute.
ROUNDING = 0.5 + 1e-6
NEEDED = {
    "trips": ("date", "vessel", "berth", "technicians", "departs", "returns"),
    "visits": (
        "date", "vessel", "berth", "turbine", "work", "technicians", "drop_off", "pick_up", "hours",
    ),
    "stops": ("turbine", "work", "start", "end", "power_left"),
}  # fmt: skip
#: The columns that an earlier release's tables lack, each with the value that is then assumed.
OPTIONAL: dict[str, dict[str, Any]] = {
    "trips": {"trip": 0, "starts_at": "", "ends_at": "", "standby": False},
    "visits": {"trip": 0, "stay": 0, "people": ""},
    "stops": {},
}
TEXTS = ("vessel", "turbine", "work", "starts_at", "ends_at", "people")
TIMES = ("date", "departs", "returns", "drop_off", "pick_up", "start", "end")


class Breach(NamedTuple):
    rule: str
    #: The name of the table; `rows` marks those that break the rule, and `message` says how.
    table: str
    rows: Bools
    message: str


class Rows(dict[str, Any]):
    """A table's columns as arrays."""

    def __init__(self, name: str, table: pd.DataFrame) -> None:
        if missing := [column for column in NEEDED[name] if column not in table]:
            raise InputError(f'{name} has no column "{missing[0]}". Give {", ".join(NEEDED[name])}')
        table = table.assign(
            **{
                column: table[column].where(table[column].notna(), usual)
                if column in table
                else usual
                for column, usual in OPTIONAL[name].items()
            }
        )
        if name == "trips" and "distance_km" in table:
            # A standby that stayed in port is only a cost: no vessel and no one was at sea.
            has_no_km = pd.to_numeric(table["distance_km"], errors="coerce") == 0
            is_held = _values("standby", table["standby"])
            table = table[~(is_held & has_no_km & (table["starts_at"] == ""))]
        for column in (*NEEDED[name], *OPTIONAL[name]):
            if table[column].isna().any():
                raise InputError(f'{name}: column "{column}" has a blank. Fill it in')
            try:
                self[column] = _values(column, table[column])
            except (ValueError, TypeError):
                kind = "a time, as 2027-06-14 08:00" if column in TIMES else "a number"
                raise InputError(f'{name}: each cell of column "{column}" must be {kind}') from None
        self.count = len(table)


def _values(name: str, column: pd.Series) -> np.ndarray:
    if name in TIMES:
        times = column if column.dtype.kind == "M" else pd.to_datetime(column, format="ISO8601")
        return times.to_numpy("datetime64[m]").astype(np.int64)
    if name == "standby":
        return column.astype(str).str.lower().isin(["true", "yes", "1", "1.0"]).to_numpy(bool)
    if name in TEXTS:
        return column.astype(str).to_numpy(object)
    return column.to_numpy(float if name in ("hours", "power_left") else int)


@dataclass(frozen=True, eq=False)
class Schedule:
    """One strategy's trips, visits and stops, with all that the audit checks them against."""

    study: Study
    #: The strategy of the study that made this schedule.
    strategy: Any
    farm: Farm
    #: The distance from the port to each place of work, in km.
    port_km: Floats
    #: The weather to check trips against; None to skip those checks.
    weather: Weather | None
    trips: Rows
    visits: Rows
    stops: Rows
    clock: SiteClock
    #: A plan's table of jobs, which has its orders and what the log has left of each job.
    jobs: pd.DataFrame | None = None
    #: The roster's people by name, and who was aboard; None for a site with no roster.
    roster: Mapping[str, Any] | None = None
    manifest: pd.DataFrame | None = None
    #: A plan's pins, as run.json records them.
    pins: Sequence[Mapping[str, str]] = ()
    #: The minute before which a plan could change nothing.
    now: int = EARLIEST_MINUTE
    #: A cache of results that several rules need, filled by the first rule to compute them.
    found: dict[str, Any] = field(default_factory=dict)

    @property
    def places(self) -> Places:
        return self.farm.places

    @property
    def is_routed(self) -> bool:
        return self.strategy.is_routed

    def turbines_of(self, rows: Rows) -> Ints:
        """The index of each row's turbine among the farm's places; -1 if there is no such place."""
        return pd.Index(self.places.names).get_indexer(rows["turbine"])

    @cached_property
    def turbine(self) -> Ints:
        """The index of each visit's turbine among the farm's places; -1 if it is unknown."""
        return self.turbines_of(self.visits)

    @cached_property
    def trip(self) -> Ints:
        """The row in `trips` of each visit's trip; -1 if the visit has no trip."""
        trips, visits = map(trip_keys, (self.trips, self.visits))
        keys, first = np.unique(trips, return_index=True)
        return np.append(first, -1)[pd.Index(keys).get_indexer(visits)]

    @cached_property
    def stay(self) -> Ints:
        """The number of each visit's stay. Jobs done in one stay on a turbine share a number."""
        keys = [
            self.trip,
            self.turbine,
            self.visits["drop_off"],
            self.visits["pick_up"],
            self.visits["stay"],
        ]
        order = np.lexsort(keys)
        stay = np.empty(len(order), int)
        stay[order] = np.diff(np.array(keys)[:, order], prepend=-2).any(axis=0).cumsum() - 1
        return stay

    @cached_property
    def shifts(self) -> dict[str, tuple[int, int]]:
        """The minutes after midnight at which each shift opens and closes, by shift name."""
        shifts = {}
        for name, times in (self.study.site.shifts or {"": self.study.campaign.window}).items():
            opens, closes = (round(60 * hours_of(each)) for each in times)
            shifts[name] = opens, closes if closes > opens else closes + DAY
        return shifts

    @cached_property
    def shift(self) -> Ints:
        """The index in `shifts` of each trip's shift; -1 if the trip fits in none."""
        trips, found = self.trips, np.full(self.trips.count, -1 if self.is_routed else 0)
        for berth, at, (opens, closes) in self._shifts_worked():
            is_inside = trips["date"] + opens <= trips["departs"]
            is_inside &= trips["returns"] <= trips["date"] + closes
            found[is_inside & (trips["berth"] == berth)] = at
        return found

    @property
    def first_opening(self) -> int:
        return min(opens for *_, (opens, _) in self._shifts_worked())

    def _shifts_worked(self) -> Iterator[tuple[int, int, tuple[int, int]]]:
        """Each berth, with the index and the times of each shift that its vessel works."""
        for berth, name in enumerate(self.strategy.vessel):
            vessel = self.study.vessels[name]
            listed = [each.casefold() for each in vessel.shifts]
            for at, (shift, times) in enumerate(self.shifts.items()):
                if shift.casefold() in listed if listed else at == 0 or vessel.round_the_clock:
                    yield berth, at, times

    def of_vessel(self, key: str) -> Floats:
        """The value of a vessel's `key`, such as "seats", for the vessel of each trip."""
        values = [getattr(self.study.vessels[name], key) for name in self.strategy.vessel]
        return np.array(values).take(self.trips["berth"], mode="clip")

    def worst(self, series: Floats, start: Ints, end: Ints) -> Floats:
        """The highest sample of a weather `series` in each span's hours; NaN if any is missing."""
        assert self.weather
        origin = 24 * int(self.weather.first_day.astype("datetime64[D]").astype(int))
        first, last = start // 60 - origin, np.maximum(-(-end // 60) - 1, start // 60) - origin
        samples = np.concatenate([[np.nan], series, [np.nan]])
        worst = np.full(len(start), -np.inf)
        for step in range(min(int((last - first).max(initial=0)) + 1, 24 * 40)):
            worst = np.maximum(worst, samples.take(np.minimum(first + step, last) + 1, mode="clip"))
        return worst


def trip_keys(rows: Mapping[str, Any]) -> Ints:
    """A number that identifies the trip of each row of trips, visits or a manifest."""
    return (rows["date"] // DAY * 100 + rows["berth"]) * 10_000 + rows["trip"]


def minutes_of(times: Any) -> Ints:
    """A column of times as minutes from 1970. A blank counts as earlier than any time."""
    return np.asarray(pd.to_datetime(times, format="ISO8601"), "datetime64[m]").astype(np.int64)


def overlapping(group: Ints, start: Ints, end: Ints) -> Bools:
    """Whether each span begins before an earlier span of its group has ended."""
    order = np.lexsort((start, group))
    shift = group[order] * 2**32
    reached = np.maximum.accumulate(shift + end[order])
    found = np.zeros(len(order), bool)
    found[order[1:]] = (shift + start[order])[1:] < reached[:-1]
    return found


def most_at_once(group: Ints, start: Ints, end: Ints, amount: Ints) -> Ints:
    """The total `amount` of its group's spans that are under way as each span starts."""
    change = np.concatenate([amount, -amount])
    order = np.lexsort((change, np.concatenate([start, end]), np.tile(group, 2)))
    total = np.empty(len(order), int)
    total[order] = change[order].cumsum()
    return total[: len(start)]


Breaches = Iterator[Breach]
