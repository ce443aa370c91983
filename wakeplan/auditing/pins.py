"""The rules that a plan's pins set. A `must` pin yields to the limits, so it is not checked."""

import numpy as np

from wakeplan.auditing.crews import crews_of
from wakeplan.auditing.records import Breach, Breaches, Schedule, minutes_of


def pins(schedule: Schedule) -> Breaches:
    trips, visits = schedule.trips, schedule.visits
    crews = crews_of(schedule) if schedule.pins else []
    for pin in schedule.pins:
        kind, subject = pin["pin"], pin["subject"]
        start, end = max(minutes_of(pin["from"]), schedule.now), minutes_of(pin["to"])
        if kind == "not":
            is_its = (visits["turbine"] == subject) | (visits["work"] == subject)
            is_broken = is_its & (visits["drop_off"] < end) & (start < visits["pick_up"])
            yield Breach(
                "pin", "visits", is_broken, f"a pin forbids a visit to {subject} at that time"
            )
        elif kind in ("in-port", "away"):
            is_aboard = np.array([subject in each for each in crews], bool)
            is_its = is_aboard if kind == "away" else trips["vessel"] == subject
            is_broken = is_its & (trips["departs"] < end) & (start < trips["returns"])
            yield Breach("pin", "trips", is_broken, f"a pin keeps {subject} ashore at that time")
