"""The trips known from an earlier plan or from the log. Times are minutes from 1970."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.ledger.timetable import BETWEEN_NAMES, DONE, TIME_COLUMNS
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.voyage import Voyage
from wakeplan.names import known_name
from wakeplan.planner.logistics import Logistics
from wakeplan.work.booking import LoggedWork
from wakeplan.work.work_log import WorkLog

#: The columns that an earlier plan must have. Every release of wakeplan writes them.
NEEDED = {
    "trips": ("date", "vessel", "berth", "technicians", "departs", "returns", "distance_km"),
    "visits": ("date", "berth", "turbine", "work", "technicians", "drop_off", "pick_up", "hours"),
}


class KnownVisit(NamedTuple):
    """The work on one job in one stay."""

    work: LoggedWork
    drop_off: int
    pick_up: int
    technicians: int
    people: tuple[str, ...]
    #: A number that tells apart teams that land on the same turbine in the same minute.
    stay: int = 0
    #: The visit's row in the log; None if it comes from an earlier plan.
    log_row: int | None = None


class KnownTrip(NamedTuple):
    #: The trip's voyage. It has no stays yet, since the visits are not yet matched to open jobs.
    voyage: Voyage
    visits: list[KnownVisit]
    #: Whether the trip was over before the earlier plan began.
    is_from_before: bool = False


def planned_trips(
    tables: Mapping[str, pd.DataFrame], source: str, logistics: Logistics
) -> list[KnownTrip]:
    """Read the trips in an earlier plan's tables, including those that were over when it began."""
    trips: dict[tuple[int, int, int], KnownTrip] = {}
    crews = defaultdict(list)
    for row in _rows(tables, "manifest", source):
        crews[_key(row)].append(str(row["technician"]))
    for row in _rows(tables, "earlier_trips", source) + _rows(tables, "trips", source):
        people = _on_roster(crews.get(_key(row)) or names_in(row.get("people")), logistics)
        trips[_key(row)] = KnownTrip(
            _voyage_of(row, people, logistics), [], "earlier_" in row["table"]
        )
    for row in _rows(tables, "earlier_visits", source) + _rows(tables, "visits", source):
        if (trip := trips.get(_key(row))) is None:
            raise InputError(
                f"{row['place']}: this visit matches none of the plan's trips. Give the earlier "
                "plan's results unchanged"
            )
        turbine, day = (
            logistics.places.index_of(str(row["turbine"]), row["place"]),
            row["date"] // DAY,
        )
        is_done, end_h = row.get("status") == DONE, (row["pick_up"] - row["date"]) / 60
        work = LoggedWork(
            day, turbine, str(row["work"]), row["hours"], is_done, end_h, row["place"], True
        )
        people = _on_roster(names_in(row.get("people")), logistics)
        trip.visits.append(
            KnownVisit(
                work,
                row["drop_off"],
                row["pick_up"],
                row["technicians"],
                people,
                row.get("stay", 0),
            )
        )
    return sorted(trips.values(), key=lambda each: each.voyage.departs)


def _rows(tables: Mapping[str, pd.DataFrame], name: str, source: str) -> list[dict[str, Any]]:
    """A table's rows with their `place`, without their blanks, and with times as minutes."""
    if (table := tables.get(name)) is None:
        return []
    try:
        needed = table[list(NEEDED.get(name.removeprefix("earlier_"), ()))]
        if needed.isna().any(axis=None):
            raise ValueError("a cell is blank")
        numbers = table.columns.intersection(
            ["berth", "trip", "stay", "technicians", "hours", "distance_km"]
        )
        table = table.assign(**{each: pd.to_numeric(table[each]) for each in numbers})
        for column in table.columns.intersection(["date", *TIME_COLUMNS]):
            times = pd.to_datetime(table[column], format="ISO8601").to_numpy("datetime64[m]")
            table[column] = times.astype(np.int64)
    except (KeyError, ValueError, TypeError):
        raise InputError(
            f"{source}: {name}.csv lacks a column or a cell, or has times in another form than "
            "wakeplan wrote. Give that plan's results unchanged, and put corrections in the log"
        ) from None
    return [
        {key: each for key, each in row.items() if pd.notna(each) and each != ""}
        | {"table": name, "place": f"{source}: {name}.csv, line {line}"}
        for line, row in enumerate(table.to_dict("records"), 2)
    ]


def _key(row: Mapping[str, Any]) -> tuple[int, int, int]:
    return row["date"], row["berth"], row.get("trip", 0)


def names_in(cell: Any) -> list[str]:
    """The names in a cell of `people`."""
    return [name.strip() for name in str(cell or "").split(BETWEEN_NAMES.strip()) if name.strip()]


def _on_roster(names: list[str], logistics: Logistics) -> tuple[str, ...]:
    """The given names that are on the roster, in the roster's spelling."""
    known = logistics.roster.by_name if logistics.roster else {}
    return tuple(filter(None, (known_name(each, known) for each in names)))


def _voyage_of(row: Mapping[str, Any], people: tuple[str, ...], logistics: Logistics) -> Voyage:
    berth, names, day = row["berth"], logistics.strategy.vessel, row["date"] // DAY
    if berth not in logistics.berths or names[berth] != str(row["vessel"]):
        raise InputError(
            f'{row["place"]}: {logistics.strategy.name} has no vessel "{row["vessel"]}" in berth '
            f"{berth}. Plan with the same vessels in the same order, or leave out --previous"
        )
    starts_at, ends_at = (
        logistics.places.index_of(str(row[key]), row["place"]) if key in row else None
        for key in ("starts_at", "ends_at")
    )
    return Voyage(
        *(berth, day, row["departs"], row["returns"], row["distance_km"], row["technicians"], ()),
        *(shift_at(logistics, berth, row["departs"] - DAY * day), row.get("trip", 0), people),
        *(starts_at, ends_at, row.get("latest_pick_up", row["returns"])),
        is_standby=str(row.get("standby")).lower() in ("true", "yes", "1", "1.0"),
    )


def shift_at(logistics: Logistics, berth: int, minute: int) -> int:
    """The vessel's last shift to have opened by `minute` after midnight, or else its first."""
    own = [each for each in logistics.vessel_shifts if each.berth == berth]
    return [own[0], *(each for each in own if each.opens <= minute)][-1].shift


def logged_times(log: WorkLog, row: int, logistics: Logistics) -> tuple[int, int] | None:
    """A log row's drop-off and pick-up, in minutes from 1970; None unless it gives both."""
    midnight, start_h, end_h = DAY * day_number(log.dates[row]), log.starts_h[row], log.ends_h[row]
    if not start_h < end_h:
        return None
    last_closes = max(each.closes for each in logistics.vessel_shifts)
    # A time of day before the first shift is of the night that began on the row's date.
    midnight += DAY * bool(60 * start_h < min(last_closes - DAY, logistics.first_opening))
    return midnight + round(60 * start_h), midnight + round(60 * end_h)


def logged_visits(
    log: WorkLog, row: int, logistics: Logistics, planned: KnownVisit | None = None
) -> list[KnownVisit]:
    """The visits in one row of the log. Missing times and people come from the `planned` visit."""
    people = _on_roster(names_in(log.people[row]), logistics)
    if times := logged_times(log, row, logistics):
        drop_off, pick_up = times
    else:
        assert planned
        drop_off, pick_up = planned.drop_off, planned.pick_up
    usual = (
        (planned.technicians, planned.people, planned.stay)
        if planned
        else (logistics.fleet.team, (), 0)
    )
    return [
        KnownVisit(
            work, drop_off, pick_up, len(people) or usual[0], people or usual[1], usual[2], row
        )
        for work in LoggedWork.of_row(log, row)
        if planned is None or work.turbine == planned.work.turbine
    ]


def logged_trips(log: WorkLog, logistics: Logistics) -> Iterator[KnownTrip]:
    """The trips of the log's rows that name a vessel, a drop-off and a pick-up.

    A vessel is taken to have come straight from port, and to go straight back.
    """
    by_trip, names = (
        defaultdict[tuple[int, int, int], list[KnownVisit]](list),
        logistics.strategy.vessel,
    )
    for row in np.flatnonzero((log.starts_h < log.ends_h) & log.hours.any(axis=1)).tolist():
        name = known_name(log.vessels[row], names)
        berths = [at for at in logistics.berths if names[at] == name]
        if log.berths[row] in berths or len(berths) == 1:
            berth, day = (
                int(log.berths[row]) if len(berths) > 1 else berths[0],
                day_number(log.dates[row]),
            )
            visits = logged_visits(log, row, logistics)
            by_trip[day, shift_at(logistics, berth, visits[0].drop_off - DAY * day), berth] += (
                visits
            )
    for (day, shift, berth), visits in sorted(by_trip.items()):
        first, last = min(visits, key=lambda v: v.drop_off), max(visits, key=lambda v: v.pick_up)
        approach, stays_out = logistics.approach[berth], logistics.stays_offshore[berth]
        away = (
            first.drop_off - approach[first.work.turbine],
            last.pick_up + approach[last.work.turbine],
        )
        people = tuple(sorted({name for each in visits for name in each.people}))
        starts_at, ends_at = (v.work.turbine if stays_out else None for v in (first, last))
        yield KnownTrip(
            Voyage(berth, day, *away, 0, 0, (), shift, 0, people, starts_at, ends_at, last.pick_up),
            visits,
        )
