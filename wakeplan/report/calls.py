"""A plan's trips as the reports name them, and each one's calls in their order."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from wakeplan.ledger.timetable import BETWEEN_NAMES
from wakeplan.results.schedule import PlanFindings
from wakeplan.strategies.strategy import Strategy


class ShownCall(NamedTuple):
    time: str
    is_drop_off: bool
    turbine: str
    #: The team's number on its trip, from 1; its size; and its people, if they have names.
    team: int
    technicians: int
    people: tuple[str, ...]
    #: Each job with its hours.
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
    trips = result.trips
    is_before = (
        (trips["date"] == trip.date) & (trips["berth"] == trip.berth) & (trips["trip"] < trip.trip)
    )
    opens_shift = len(result.study.site.shifts) > 1 and trip.shift not in set(
        trips["shift"][is_before]
    )
    parts = [vessel_label(result.strategy, trip.berth)]
    parts += [f"{trip.shift} shift"] * (len(result.study.site.shifts) > 1)
    return ", ".join(parts + [f"trip {trip.trip + 1}"] * (trip.trip > 0 and not opens_shift))


def rows_of(table: pd.DataFrame, trip: Any) -> pd.DataFrame:
    """The rows of visits or of a manifest that are of one trip."""
    is_its_day = (table["date"] == trip.date) & (table["berth"] == trip.berth)
    return table[is_its_day & (table["trip"] == trip.trip)]


def places_of(farm: Mapping[str, Any]) -> dict[str, tuple[float, float]]:
    """By name, the x and y of each turbine and each other place in the `farm` of a run.json."""
    turbines = dict(zip(farm["name"], zip(farm["x"], farm["y"], strict=True), strict=True))
    return turbines | {name: (x, y) for name, (x, y) in farm.get("places", {}).items()}


def calls_of(visits: pd.DataFrame, trip: Any) -> list[ShownCall]:
    """The trip's calls in their order.

    People who land together again keep their team's number. With no names, a team that is back
    aboard takes the next stay.
    """
    stays: dict[tuple[int, str], list[Any]] = {}
    for job in rows_of(visits, trip).itertuples():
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
        calls.append(ShownCall(f"{time:%H:%M}", is_drop_off, stay[1], team, size, people, work))
    return calls


def length_in_words(hours: float) -> str:
    """Hours of work as a sheet gives them: 4 h 50 min."""
    whole, minutes = divmod(round(60 * hours), 60)
    return " ".join(
        [f"{whole}\u00a0h"] * bool(whole) + [f"{minutes}\u00a0min"] * bool(minutes or not whole)
    )
