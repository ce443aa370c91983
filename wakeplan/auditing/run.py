"""Every rule, over one strategy's schedule."""

import numpy as np
import pandas as pd

from wakeplan.auditing import voyages, work
from wakeplan.auditing.records import Schedule

CHECKS = (
    voyages.fleet,
    voyages.calendar,
    voyages.hours,
    voyages.people,
    voyages.way,
    work.jobs,
    work.standstills,
)
COLUMNS = ["strategy", "rule", "time", "subject", "message"]
#: For each table, the columns that say when and what a row is.
NAMED_BY = {
    "trips": ("departs", "vessel", "berth"),
    "visits": ("drop_off", "turbine", "work"),
    "stops": ("start", "turbine", "work"),
}


def breaches_of(schedule: Schedule) -> pd.DataFrame:
    found = []
    for rule, table, is_broken, message in (each for check in CHECKS for each in check(schedule)):
        time, what, detail = (getattr(schedule, table)[column] for column in NAMED_BY[table])
        for row in np.flatnonzero(is_broken):
            subject = f"{table}: {what[row]} ({detail[row]})"
            when = np.datetime64(int(time[row]), "m")
            found.append((schedule.strategy.name, rule, when, subject, message))
    return pd.DataFrame(found, columns=COLUMNS).sort_values("time", kind="stable")
