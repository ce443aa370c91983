"""The names of a plan's trips in reports, and each trip's drop-offs and pick-ups in order."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

from wakeplan.ledger.timetable import BETWEEN_NAMES
from wakeplan.results.schedule import PlanFindings
from wakeplan.strategies.strategy import Strategy


class ShownCall(NamedTuple):
    time: str
    #: The time at which the stay that this call begins or ends is over.
    pick_up_time: str
    is_drop_off: bool
    turbine: str
    #: The team's number on its trip, from 1. `technicians` is its size, and `people` its names.
    team: int
    technicians: int
    people: tuple[str, ...]
    #: The jobs of the stay in words, each with its hours.
    work: str


def vessel_label(strategy: Strategy, berth: int) -> str:
    """A vessel's name in a report, with a number if the fleet has several of that name."""
    name = strategy.vessel[berth]
    return (
        f"{name} {strategy.vessel[: berth + 1].count(name)}"
        if strategy.vessel.count(name) > 1
        else name
    )


def vessel_labels(strategy: Strategy) -> list[str]:
    return [vessel_label(strategy, berth) for berth in range(len(strategy.vessel))]


def trip_label(result: PlanFindings, trip: Any) -> str:
    """A trip's name in a report: its vessel, its shift if there are several, and its number."""
    earlier = _rows_by_trip(result, "trips")
    shifts_sailed = {
        row.shift for number in range(trip.trip) for row in earlier[trip.date, trip.berth, number]
    }
    has_shifts = len(result.study.site.shifts) > 1
    opens_shift = has_shifts and trip.shift not in shifts_sailed
    parts = [vessel_label(result.strategy, trip.berth), *[f"{trip.shift} shift"] * has_shifts]
    return ", ".join(parts + [f"trip {trip.trip + 1}"] * (trip.trip > 0 and not opens_shift))


def time_on(trip: Any, time: pd.Timestamp) -> str:
    """A time of a trip: 19:00, or 01:30 on Tuesday if it is not on the date of the trip's shift."""
    return f"{time:%H:%M}" + f" on {time:%A}" * (time.normalize() != trip.date)


def hours_at_sea(trip: Any) -> str:
    """A trip's departure and return in words: 19:00 to 06:10 on Tuesday."""
    return f"{time_on(trip, trip.departs)} to {time_on(trip, trip.returns)}"


def time_at_sea(trip: Any) -> str:
    """A trip's hours in words, and whether it is on standby: 07:00 to 19:00, on standby."""
    return hours_at_sea(trip) + ", on standby" * trip.standby


def visits_of(result: PlanFindings, trip: Any) -> list[Any]:
    """The rows of visits.csv that are of one trip."""
    return _rows_by_trip(result, "visits")[trip.date, trip.berth, trip.trip]


def people_aboard(result: PlanFindings, trip: Any) -> list[str]:
    """The names of a trip's technicians; none at a site with no roster."""
    rows = _rows_by_trip(result, "manifest")[trip.date, trip.berth, trip.trip]
    return [row.technician for row in rows]


@lru_cache(maxsize=32)
def _rows_by_trip(result: PlanFindings, name: str) -> dict[tuple[Any, int, int], list[Any]]:
    """A table's rows by date, berth and trip. Filtering a DataFrame for each trip is far slower."""
    rows, table = defaultdict(list), getattr(result, name)
    for row in () if table is None else table.itertuples():
        rows[row.date, row.berth, row.trip].append(row)
    return rows


def places_of(farm: Mapping[str, Any]) -> dict[str, tuple[float, float]]:
    """The x and y in metres of each turbine and other place in a run.json's `farm`, by name."""
    turbines = dict(zip(farm["name"], zip(farm["x"], farm["y"], strict=True), strict=True))
    return turbines | {name: (x, y) for name, (x, y) in farm.get("places", {}).items()}


def calls_of(result: PlanFindings, trip: Any) -> list[ShownCall]:
    """The trip's drop-offs and pick-ups, in order of time.

    People who land together again keep their team's number. With no names, a team that is back
    aboard takes the next stay.
    """
    stays: dict[tuple[int, str], list[Any]] = {}
    for job in visits_of(result, trip):
        stays.setdefault((job.stay, job.turbine), []).append(job)
    events = sorted(
        # Teams are fetched before others land, but not before they have landed themselves.
        (time, is_drop_off + 2 * (not is_drop_off and time == job.drop_off), is_drop_off, stay)
        for stay, (job, *_) in stays.items()
        for time, is_drop_off in ((job.drop_off, True), (job.pick_up, False))
    )
    calls, out, numbers = [], dict[tuple[int, str], int](), dict[tuple[str, ...], int]()
    for time, _, is_drop_off, stay in events:
        jobs = stays[stay]
        people = tuple(filter(None, jobs[0].people.split(BETWEEN_NAMES)))
        if is_drop_off and people:
            out[stay] = numbers.setdefault(people, len(numbers) + 1)
        elif is_drop_off:
            out[stay] = min(set(range(1, len(out) + 2)) - set(out.values()))
        team = out[stay] if is_drop_off else out.pop(stay)
        work = ", ".join(f"{job.work} ({length_in_words(job.hours)})" for job in jobs)
        size = max(job.technicians for job in jobs)
        times = f"{time:%H:%M}", f"{jobs[0].pick_up:%H:%M}"
        calls.append(ShownCall(*times, is_drop_off, stay[1], team, size, people, work))
    return calls


def length_in_words(hours: float) -> str:
    """Hours of work as a sheet gives them: 4 h 50 min."""
    whole, minutes = divmod(round(60 * hours), 60)
    return " ".join(
        [f"{whole}\u00a0h"] * bool(whole) + [f"{minutes}\u00a0min"] * bool(minutes or not whole)
    )
