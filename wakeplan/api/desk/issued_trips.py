"""The trips that the desk assumes will sail: those of the issued plan, unless called off.

A record of `called_off` is kept under an issued plan's number. Its `trips` lists the trips that did
not sail, each as its date, its berth (the vessel's index in the fleet) and its number.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from wakeplan.api.desk.clock import time_as_text
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.plans import earlier_and_own_rows, findings_of, issued_plan
from wakeplan.report.calls import vessel_label
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.calendar import day_in_words
from wakeplan.store.errors import ConflictError
from wakeplan.store.records import Record, Records

#: A trip's date, berth and number.
TripKey = tuple[str, int, int]
#: The tables of a plan that have a row for each trip, or rows that belong to one.
TRIP_TABLES = ("trips", "visits", "manifest", "earlier_trips", "earlier_visits")


class AssumedTrip(NamedTuple):
    """A trip that is taken to have sailed only because the issued `plan` has it."""

    plan: int
    key: TripKey
    vessel: str
    departs: str
    was_on_standby: bool


def trip_key(row: Any) -> TripKey:
    return f"{row.date:%Y-%m-%d}", int(row.berth), int(row.trip)


def called_off(records: Records, plan: Record) -> list[TripKey]:
    record = records.get("called_off", plan.key)
    return [(date, berth, trip) for date, berth, trip in (record.value["trips"] if record else ())]


def sailed_tables(records: Records, plan: Record) -> dict[str, pd.DataFrame]:
    """An issued plan's tables of trips and visits, without the trips that did not sail."""
    tables, absent = findings_of(records, plan).tables, called_off(records, plan)
    return {
        name: table[[trip_key(row) not in absent for row in table.itertuples()]]
        if absent and len(table)
        else table
        for name, table in tables.items()
        if name in TRIP_TABLES
    }


def sailed_plan(records: Records, plan: Record) -> PlanFindings:
    """An issued plan without the trips that did not sail."""
    made = findings_of(records, plan)
    tables: dict[str, Any] = sailed_tables(records, plan)
    return replace(made, **tables) if called_off(records, plan) else made


def issued_rows(records: Records, plan: Record, name: str) -> list[Any]:
    """The rows of an issued plan's "trips" or "visits", whether they sailed or not."""
    return earlier_and_own_rows(findings_of(records, plan), name)


def trips_to_confirm(records: Records, date: str, now: str) -> list[AssumedTrip]:
    """The issued trips of `date` that were due to leave by `now`, and are not yet in the log."""
    if (plan := issued_plan(records)) is None:
        return []
    strategy, day = findings_of(records, plan).strategy, records.value_of("log", date)
    settled = {tuple(row.get("trip_key", ())) for row in (day["rows"] if day else ())}
    settled |= set(called_off(records, plan))
    return [
        AssumedTrip(
            plan.key,
            key,
            vessel_label(strategy, trip.berth),
            f"{trip.departs:%H:%M}",
            getattr(trip, "standby", False),  # the table of earlier trips does not say
        )
        for trip in issued_rows(records, plan, "trips")
        if (key := trip_key(trip))[0] == date
        and key not in settled
        and time_as_text(trip.departs) <= now
    ]


def call_off_trip(desk: Desk, plan_number: int, key: TripKey) -> int:
    """Record that a trip of the issued plan did not sail, and return the event's number."""
    with desk.writing() as records:
        assumed = trips_to_confirm(records, key[0], records.site_time)
        trip = next((each for each in assumed if each[:2] == (plan_number, key)), None)
        if trip is None:
            raise ConflictError(
                "That trip is in the log already, or no longer in the issued plan. Check the day"
            )
        absent = called_off(records, records.require("plans", plan_number))
        return records.append(
            f"{trip.vessel} did not sail at {trip.departs} on {day_in_words(key[0])}.",
            {("called_off", plan_number): {"trips": [*absent, key]}},
        )
