"""A log's rows as visits, each with its vessel and its times in minutes from 1970."""

from dataclasses import dataclass, replace

import numpy as np

from wakeplan.model.minutes import DAY
from wakeplan.names import known_name
from wakeplan.notes import some_of, warn
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.morning.known_trips import logged_times, names_in
from wakeplan.work.booking import LoggedWork
from wakeplan.work.work_log import WorkLog


@dataclass(eq=False)
class LoggedVisit:
    """The work on one turbine in one row of the log."""

    work: LoggedWork
    #: The vessel as the row names it, and its berth (None until the berth is known).
    vessel: str
    berth: int | None
    #: The drop-off and the pick-up; None until they are known.
    times: tuple[int, int] | None
    #: The people whom the row names.
    people: tuple[str, ...]

    @property
    def minutes(self) -> int:
        return round(60 * self.work.hours)

    @property
    def latest_end(self) -> int:
        """The pick-up, or for a row with no times the end of its date."""
        return self.times[1] if self.times else DAY * (self.work.day + 1)


def visits_in(log: WorkLog, logistics: Logistics) -> list[LoggedVisit]:
    """The log's work, oldest first, with the berths and times that its rows give."""
    names, visits = logistics.strategy.vessel, []
    log = _with_both_times(log)
    for row in range(len(log.dates)):
        name = known_name(log.vessels[row], names) or str(log.vessels[row])
        fitting = [at for at in logistics.berths if name in ("", names[at])]
        berth = int(log.berths[row]) if log.berths[row] in fitting else None
        times = logged_times(log, row, logistics)
        for work in LoggedWork.of_row(log, row):
            visits.append(LoggedVisit(work, name, berth, times, tuple(names_in(log.people[row]))))
    if unknown := sorted({each.vessel for each in visits} - {"", *names}):
        warn(
            f"The log's vessels {some_of(unknown)} are not those of {logistics.strategy.name}, so "
            "each is costed as one of that strategy's vessels. Give the study's vessels the names "
            "that the log uses"
        )
    return sorted(visits, key=lambda each: (each.work.day, each.latest_end))


def _with_both_times(log: WorkLog) -> WorkLog:
    """The log with a drop-off and a pick-up in each row that gives any time.

    A start counts as the drop-off. A row with only one time is taken to have lasted for its hours.
    """
    hours = log.hours.max(axis=1)
    starts_h = np.where(np.isnan(log.starts_h), log.began_h, log.starts_h)
    starts_h = np.where(np.isnan(starts_h), (log.ends_h - hours) % 24, starts_h)
    ends_h = np.where(np.isnan(log.ends_h), starts_h + hours, log.ends_h)
    return replace(log, starts_h=starts_h, ends_h=ends_h + 24 * (ends_h < starts_h))
