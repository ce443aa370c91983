"""A plan as an iCalendar file (RFC 5545)."""

import re
import uuid
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pandas as pd

from wakeplan.notes import printable
from wakeplan.site.calendar import hours_of
from wakeplan.site.weather.settings import zone_of
from wakeplan.study.model import Study

#: Revisions count seconds from here, which fits the format's integers until 2088.
FIRST_REVISION = datetime(2020, 1, 1, tzinfo=UTC)
_last_revision = 0


def write_calendar(plan: pd.DataFrame, study: Study, earlier: Path, path: Path) -> None:
    """One event per day. A date keeps its UID, so a newer plan moves or cancels an older trip.

    Any earlier plan may have been imported, so every day of waiting is cancelled.
    """
    from icalendar import Calendar, Event

    calendar = Calendar(version="2.0", prodid="-//wakeplan//plan//EN")
    campaign, zone = study.campaign, study.site.timezone
    now = datetime.now(UTC).replace(microsecond=0)
    revision = _next_revision(now, earlier)
    for day in plan.itertuples():
        sails = day.decision == "go"
        hours = (hours_of(day.end) - hours_of(day.start)) % 24 if sails else campaign.shift_hours
        start = day.date.to_pydatetime() + timedelta(hours=campaign.shift_start_h)
        end = start + timedelta(hours=hours or 24)
        if zone:  # else the times float, and show as they are on any clock
            start, end = (
                each.replace(tzinfo=zone_of(zone)).astimezone(UTC) for each in (start, end)
            )
        work = f"service {day.turbines}" if sails else "no trip"
        crew = f"{day.technicians} technicians. " if sails else ""
        event = Event()
        for name, value in {
            "uid": str(uuid.uuid5(uuid.NAMESPACE_OID, f"wakeplan {study.name} {day.date}")),
            "sequence": revision,
            "dtstamp": now,
            "dtstart": start,
            "dtend": end,
            "status": "CONFIRMED" if sails else "CANCELLED",
            "transp": "OPAQUE" if sails else "TRANSPARENT",
            "summary": _text(f"{study.name}: {work}"),
            "description": _text(crew + day.reason),
        }.items():
            event.add(name, value)
        calendar.add_component(event)
    path.write_bytes(calendar.to_ical())


def _next_revision(now: datetime, earlier: Path) -> int:
    """By the clock, so that it rises wherever plans are written; and past any that is known."""
    global _last_revision
    known = [_last_revision]
    with suppress(OSError):
        known += map(int, re.findall(rb"(?m)^SEQUENCE:(\d{1,9})\r?$", earlier.read_bytes()))
    _last_revision = max(int((now - FIRST_REVISION).total_seconds()), max(known) + 1)
    return _last_revision


def _text(text: str) -> str:
    """The format has line breaks, and no other control characters."""
    return "\n".join(map(printable, text.split("\n")))
