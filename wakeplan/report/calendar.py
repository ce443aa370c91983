"""A plan as an iCalendar file."""

import uuid
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.schedule.dates import hours_of
from wakeplan.site.weather.settings import zone_of


def write_calendar(plan: pd.DataFrame, study: dict[str, Any], path: Path) -> None:
    """One event per trip. A date keeps its identity, so a newer plan updates an older one's."""
    from icalendar import Calendar, Event

    calendar = Calendar(version="2.0", prodid="-//wakeplan//plan//EN")
    zone = study["site"]["timezone"]
    for day in plan[plan["decision"] == "go"].itertuples():
        start = day.date.to_pydatetime() + timedelta(hours=hours_of(day.start))
        end = start + timedelta(hours=(hours_of(day.end) - hours_of(day.start)) % 24 or 24)
        if zone:  # else the times float, and show as they are on any clock
            start, end = (
                each.replace(tzinfo=zone_of(zone)).astimezone(UTC) for each in (start, end)
            )
        event = Event()
        event.add(
            "uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"wakeplan {study['name']} {day.date}"))
        )
        event.add("dtstamp", datetime.now(UTC).replace(microsecond=0))
        event.add("dtstart", start)
        event.add("dtend", end)
        event.add("summary", f"{study['name']}: service {day.turbines}")
        event.add("description", f"{day.technicians} technicians. {day.reason}")
        calendar.add_component(event)
    path.write_bytes(calendar.to_ical())
