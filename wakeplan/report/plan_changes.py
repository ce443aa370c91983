"""What a later plan changes in an earlier one: its trips, who is aboard, and each job's visits."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from wakeplan.report.calls import (
    length_in_words,
    people_aboard,
    time_at_sea,
    trip_label,
    vessel_label,
    visits_of,
)
from wakeplan.report.layout import Grid
from wakeplan.results.schedule import PlanFindings

COLUMNS = {
    "date": ("Date", ""),
    "subject": ("Vessel or job", ""),
    "before": ("Before", ""),
    "now": ("Now", ""),
}
#: A plan's trips and visits in words, keyed by (date, whether the subject is a job, subject).
Entries = dict[tuple[pd.Timestamp, bool, str], str]


class PlanChanges(NamedTuple):
    """The changes on a plan's first day, which call for action now, and those on its later days."""

    first_day: Grid
    later_days: Grid


def changes_between(earlier: PlanFindings, later: PlanFindings) -> PlanChanges:
    """A row for each trip and each job's day that differs, from the later plan's start on."""
    begins = pd.Timestamp(later.run["now"])
    before, now = (_entries(each, begins) for each in (earlier, later))
    last_day_before = earlier.plan["date"].max()
    rows = []
    for key in sorted(before.keys() | now.keys()):
        date, is_job, subject = key
        absent = "no visit" if is_job else "no trip"
        was = before.get(key, absent if date <= last_day_before else "past its last day")
        if was != (becomes := now.get(key, absent)):
            rows.append((date, subject, was, becomes))
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    is_later = table["date"] > max(begins, later.plan["date"].min())
    return PlanChanges(Grid(table[~is_later], COLUMNS), Grid(table[is_later], COLUMNS))


def _entries(result: PlanFindings, begins: pd.Timestamp) -> Entries:
    """Each trip that is not over at `begins`, and the visits of those trips, in words."""
    entries: Entries = {}
    for trip in result.trips[result.trips["returns"] > begins].itertuples():
        words = f"{time_at_sea(trip)}, with {_crew(result, trip)}"
        entries[trip.date, False, trip_label(result, trip)] = words
        for subject, words in _visits(result, trip):
            key = trip.date, True, subject
            entries[key] = f"{entries[key]}; {words}" if key in entries else words
    return entries


def _crew(result: PlanFindings, trip: Any) -> str:
    return ", ".join(sorted(people_aboard(result, trip))) or f"{trip.technicians} technicians"


def _visits(result: PlanFindings, trip: Any) -> Iterator[tuple[str, str]]:
    vessel = vessel_label(result.strategy, trip.berth)
    for visit in visits_of(result, trip):
        yield (
            f"{visit.work} on {visit.turbine}",
            f"{vessel}, {visit.drop_off:%H:%M} to {visit.pick_up:%H:%M}, "
            f"{length_in_words(visit.hours)}",
        )
