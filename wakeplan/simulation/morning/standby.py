"""A plan's trips on standby: how its days show them, and whether an earlier plan's have sailed."""

from collections.abc import Iterable, Iterator

import pandas as pd

from wakeplan.model.minutes import minute_in_words
from wakeplan.notes import assume
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.morning.known_trips import KnownTrip
from wakeplan.work.work_log import WorkLog


def with_standby(days: pd.DataFrame, trips: pd.DataFrame) -> pd.DataFrame:
    """Add plan.csv's `standby` column, and start each day's reason with its standby trips."""
    held, sentences = trips[trips["standby"]], dict[pd.Timestamp, str]()
    for date, own in held.groupby("date"):
        sentences[date] = "".join(
            dict.fromkeys(
                f"{trip.vessel} is on standby, and sails at {trip.departs:%H:%M} only if the sea "
                "then allows. "
                for trip in own.itertuples()
            )
        )
    first = [sentences.get(pd.Timestamp(date), "") for date in days["date"]]
    reasons = [each + reason for each, reason in zip(first, days["reason"], strict=True)]
    return days.assign(reason=reasons, standby=list(map(bool, first)))


def those_that_sailed(
    due_out: Iterable[KnownTrip], log: WorkLog, now: int, logistics: Logistics
) -> Iterator[KnownTrip]:
    """The earlier plan's trips that were to leave before `now`, less standbys that stayed in port.

    A standby stayed in port if the log gives 0 hours for each team that should have landed by now,
    or for its first team if none should have yet. A standby that has sailed is a trip like any
    other.
    """
    for trip in due_out:
        voyage = trip.voyage
        if voyage.is_standby:
            by = max(now, min((visit.drop_off for visit in trip.visits), default=now))
            turbines = [visit.work.turbine for visit in trip.visits if visit.drop_off <= by]
            rows = log.dates.astype("datetime64[D]").astype(int) == voyage.day
            is_logged = log.turbines[rows][:, turbines].any(axis=0)
            is_worked = log.hours[rows][:, turbines].any()
            if is_logged.all() and not is_worked:
                continue
            if not is_worked:
                assume(
                    f"{logistics.strategy.vessel[voyage.berth]} was on standby for "
                    f"{minute_in_words(voyage.departs)}, and is taken to have sailed. If it did "
                    "not, log its visits with 0 hours."
                )
        yield trip._replace(voyage=voyage._replace(is_standby=False))
