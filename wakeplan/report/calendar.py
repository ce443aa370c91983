"""A plan as an iCalendar file (RFC 5545)."""

import json
import re
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.notes import printable
from wakeplan.planner.sailing_windows import MOST_WINDOWS
from wakeplan.report.calls import calls_of, vessel_label, visits_of
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.shifts import shifts_of
from wakeplan.site.tables.zones import zone_of

#: A revision number counts seconds from this time, and so fits the format's integers until 2088.
FIRST_REVISION = datetime(2020, 1, 1, tzinfo=UTC)
_last_revision = 0


def write_calendar(result: PlanFindings, earlier: Path, path: Path) -> None:
    """Write a plan's calendar, as a later revision of the `earlier` file if there is one."""
    now = datetime.now(UTC).replace(microsecond=0)
    path.write_bytes(calendar_of(result, now, _next_revision(now, earlier)))


def revision_at(time: datetime) -> int:
    """The revision number of a calendar that is published at that time."""
    return int((time - FIRST_REVISION).total_seconds())


def empty_calendar() -> Any:
    from icalendar import Calendar

    return Calendar(version="2.0", prodid="-//wakeplan//plan//EN")


def calendar_of(result: PlanFindings, now: datetime, revision: int) -> bytes:
    """A plan's iCalendar file, with one event for each trip that the fleet could make.

    Each event's UID lets a newer plan move or cancel it.

    Any earlier plan may have been imported, so every trip that is not made has a cancelled event.
    """
    from icalendar import Event

    calendar, study = empty_calendar(), result.study
    farm_id = _farm_id(result)
    trips = {(each.date, each.berth, each.trip): each for each in result.trips.itertuples()}
    for day, berth, number in _possible_trips(result):
        trip = trips.get((day.date, berth, number))
        start, end = (each.to_pydatetime() for each in _times(result, day.date, trip))
        if zone := study.site.timezone:  # else the times float, and show as they are on any clock
            start, end = (
                each.replace(tzinfo=zone_of(zone)).astimezone(UTC) for each in (start, end)
            )
        summary, details = _words(result, trip) if trip else ("no trip", "")
        vessel = f", {vessel_label(result.strategy, berth)}" * (len(result.strategy.vessel) > 1)
        event = Event()
        for key, value in {
            "uid": str(
                uuid.uuid5(farm_id, f"{day.date:%Y-%m-%d} {berth}" + f" {number}" * (number > 0))
            ),
            "sequence": revision,
            "dtstamp": now,
            "dtstart": start,
            "dtend": end,
            "status": ("TENTATIVE" if trip.standby else "CONFIRMED") if trip else "CANCELLED",
            "transp": "OPAQUE" if trip else "TRANSPARENT",
            "summary": _text(f"{study.name}{vessel}: {summary}"),
            "description": _text(details + day.reason),
        }.items():
            event.add(key, value)
        calendar.add_component(event)
    return calendar.to_ical()


def _possible_trips(result: PlanFindings) -> Iterator[tuple[Any, int, int]]:
    """Yield the day, berth and number of every trip that could be made and is not yet over."""
    study, trips, earlier = result.study, result.trips, result.earlier_trips
    over = (
        set()
        if earlier is None
        else set(earlier[["date", "berth", "trip"]].itertuples(index=False))
    )
    for day, (berth, name) in product(result.plan.itertuples(), enumerate(result.strategy.vessel)):
        vessel, numbers = study.vessels[name], trips["trip"][trips["berth"] == berth]
        stays_out = vessel.stays_offshore and result.strategy.is_routed
        shifts = max(len(vessel.shifts_worked(shifts_of(study.site.shifts))), 1)
        most = shifts * (MOST_WINDOWS if stays_out else vessel.trips_per_shift)
        for number in range(max([most - 1, *numbers]) + 1):
            if (day.date, berth, number) not in over:
                yield day, berth, number


def _farm_id(result: PlanFindings) -> uuid.UUID:
    """Identify the farm by the study's name, its turbines and its place, and by nothing else.

    Positions are rounded to a metre and to 0.0001 degrees, since a projection's last digits depend
    on the machine. A layout that gives its own place outranks the site's, which may be moved only
    to pick another cell of a weather grid.
    """
    farm, site = result.run["farm"], result.study.site
    turbines = sorted(
        (name, round(x_m), round(y_m))
        for name, x_m, y_m in zip(farm["name"], farm["x"], farm["y"], strict=True)
    )
    place_deg = farm.get("centre") or (site.latitude, site.longitude)
    place = [round(10_000 * degrees) for degrees in place_deg if degrees is not None]
    identity = json.dumps(["wakeplan", result.study.name, turbines, place])
    return uuid.uuid5(uuid.NAMESPACE_OID, identity)


def _times(
    result: PlanFindings, date: pd.Timestamp, trip: Any
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The start and end of a trip's event in the calendar.

    On a routed day they are its departure from port and its return. On a fixed day they are the
    start and end of the work.
    """
    if trip and result.strategy.is_routed:
        return trip.departs, trip.returns
    campaign = result.study.campaign
    start, end = (
        date + pd.Timedelta(hours=h) for h in (campaign.shift_start_h, campaign.shift_end_h)
    )
    if trip:
        end = max((visit.pick_up for visit in visits_of(result, trip)), default=end)
    return start, end


def _words(result: PlanFindings, trip: Any) -> tuple[str, str]:
    calls, turbines = calls_of(result, trip), dict[str, list[str]]()
    for visit in visits_of(result, trip):
        turbines.setdefault(visit.work, []).append(visit.turbine)
    summary = "; ".join(f"{work} {' '.join(own)}" for work, own in turbines.items())
    lines = [
        f"{trip.technicians} technicians. Departs {trip.departs:%H:%M}, back {trip.returns:%H:%M}.",
        *(
            f"{call.time} drop off {call.turbine}: {call.work}"
            if call.is_drop_off
            else f"{call.time} pick up {call.turbine}"
            for call in calls
        ),
    ]
    return "standby for " * trip.standby + summary, "\n".join([*lines, ""])


def _next_revision(now: datetime, earlier: Path) -> int:
    """A revision number above any known. It follows the clock, so it rises on any machine."""
    global _last_revision
    known = [_last_revision]
    with suppress(OSError):
        known += map(int, re.findall(rb"(?m)^SEQUENCE:(\d{1,9})\r?$", earlier.read_bytes()))
    _last_revision = max(revision_at(now), max(known) + 1)
    return _last_revision


def _text(text: str) -> str:
    """`text` made safe for iCalendar, which allows line breaks but no other control characters."""
    return "\n".join(map(printable, text.split("\n")))
