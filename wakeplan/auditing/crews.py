"""The rules for a roster's people: their days, their hours, their teams and their skills."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.auditing.records import DAY, Breach, Breaches, Schedule, minutes_of, trip_keys
from wakeplan.auditing.steps import rules_of
from wakeplan.auditing.voyages import has_day_in_port
from wakeplan.errors import InputError
from wakeplan.site.calendar import is_in_any, part_days_of, whole_days_of

COLUMNS = ["date", "berth", "trip", "technician"]
TRIP_RULES = {
    "manifest": "the manifest does not match the trip's crew, or names someone not on the roster",
    "rota": "someone aboard is off duty, away, or of another shift",
    "two-places": "someone aboard is on another vessel",
    "duty": "someone aboard is on duty for more than crew.max_hours",
    "rest": "someone aboard has not had crew.rest_hours, or works two shifts of one date",
}
VISIT_RULES = {
    "team": "the team's named people are too few, not aboard the vessel, or on another turbine",
    "skills": "the team lacks a skill that the work needs",
}


def named_people(schedule: Schedule) -> Breaches:
    if schedule.roster is None:
        return
    crews = crews_of(schedule)
    for table, rules, found in (
        ("trips", TRIP_RULES, _breaches_by_crews(schedule, crews)),
        ("visits", VISIT_RULES, _breaches_by_teams(schedule, crews)),
    ):
        is_broken = {rule: np.zeros(getattr(schedule, table).count, bool) for rule in rules}
        for rule, row in found:
            is_broken[rule][row] = True
        yield from (Breach(rule, table, is_broken[rule], rules[rule]) for rule in rules)


def crews_of(schedule: Schedule) -> list[list[str]]:
    """The names that the manifest lists for each trip."""
    manifest, names = schedule.manifest, defaultdict(list)
    if manifest is not None:
        try:
            columns = {name: pd.to_numeric(manifest[name]).to_numpy() for name in COLUMNS[1:3]}
            keys = trip_keys(columns | {"date": minutes_of(manifest["date"])})
            for key, name in zip(keys.tolist(), manifest["technician"].astype(str), strict=True):
                names[key].append(name)
        except (KeyError, ValueError):
            raise InputError(
                f"manifest can't be read. Give it the columns {', '.join(COLUMNS)}"
            ) from None
    return [names[key] for key in trip_keys(schedule.trips).tolist()]


def _breaches_by_crews(schedule: Schedule, crews: list[list[str]]) -> Iterator[tuple[str, int]]:
    assert schedule.roster
    trips, rows_of = schedule.trips, defaultdict(list)
    for row in trips["departs"].argsort(kind="stable").tolist():
        if (
            not len(crews[row])
            == len(schedule.roster.keys() & set(crews[row]))
            == trips["technicians"][row]
        ):
            yield "manifest", row
        for name in schedule.roster.keys() & set(crews[row]):
            rows_of[name].append(row)
    for name, rows in rows_of.items():
        yield from (
            ("rota", row) for row in _rows_off_duty(schedule, schedule.roster[name], np.array(rows))
        )
        yield from _breaches_by_duties(schedule, schedule.roster[name], rows)


def _rows_off_duty(schedule: Schedule, person: Any, rows: np.ndarray) -> list[int]:
    trips, days = schedule.trips, schedule.trips["date"][rows] // DAY
    is_off = ~np.take(person.rota, (days - person.first_day) % len(person.rota))
    is_off |= is_in_any(days.astype("datetime64[D]"), whole_days_of(person.away))
    for start, end in part_days_of(person.away):
        is_off |= (trips["departs"][rows] < end) & (start < trips["returns"][rows])
    if person.shift:
        is_off |= schedule.shift[rows] != list(schedule.shifts).index(person.shift)
    return rows[is_off].tolist()


def _breaches_by_duties(
    schedule: Schedule, person: Any, rows: list[int]
) -> Iterator[tuple[str, int]]:
    """The rule and the trip's row of each breach of one person's duty, rest or whereabouts.

    A duty is one person's trips in one shift. Its hours are real, not the clock's.
    """
    trips, crew = schedule.trips, schedule.study.crew

    def hours_between(start: int, end: int) -> float:
        return (end - start + schedule.clock.minutes_put_back(int(start), int(end))) / 60

    for before, row in pairwise(rows):
        if trips["departs"][row] < trips["returns"][before] or _is_left_offshore(
            schedule, person, before, row
        ):
            yield "two-places", row
    duties = [
        list(own) for _, own in groupby(rows, lambda row: (trips["date"][row], schedule.shift[row]))
    ]
    for duty in duties if crew.max_hours else ():
        if (
            hours_between(trips["departs"][duty[0]], trips["returns"][duty[-1]])
            > (crew.max_hours or 0) + 1e-6
        ):
            yield "duty", duty[-1]
    for (*_, before), (row, *_) in pairwise(duties):
        rest = hours_between(trips["returns"][before], trips["departs"][row])
        if rest < crew.rest_hours - 1e-6 or trips["date"][before] == trips["date"][row]:
            yield "rest", row


def _is_left_offshore(schedule: Schedule, person: Any, before: int, row: int) -> bool:
    """Whether someone changes from a vessel that stays out, with no port call and no day off."""
    trips = schedule.trips
    if trips["ends_at"][before] == "" or trips["berth"][before] == trips["berth"][row]:
        return False
    dates = trips["date"][before], trips["date"][row]
    days = np.arange(dates[0] // DAY, dates[1] // DAY + 1)
    has_day_off = not np.take(person.rota, (days - person.first_day) % len(person.rota)).all()
    vessel = schedule.study.vessels.get(trips["vessel"][before])
    return not (has_day_off or vessel is None or has_day_in_port(vessel, *dates))


def _breaches_by_teams(schedule: Schedule, crews: list[list[str]]) -> Iterator[tuple[str, int]]:
    assert schedule.roster
    visits, needs = schedule.visits, rules_of(schedule)["needs"].tolist()
    last_stay: dict[str, tuple[int, int]] = {}
    for row in np.lexsort((schedule.stay, visits["drop_off"])).tolist():
        team = {name.strip() for name in visits["people"][row].split(";")} & schedule.roster.keys()
        stays = [last_stay[name] for name in team & last_stay.keys()]
        is_elsewhere = any(
            stay != schedule.stay[row] and ends > visits["drop_off"][row] for stay, ends in stays
        )
        is_aboard = schedule.trip[row] < 0 or team <= set(crews[schedule.trip[row]])
        if len(team) < visits["technicians"][row] or is_elsewhere or not is_aboard:
            yield "team", row
        last_stay |= dict.fromkeys(team, (schedule.stay[row], visits["pick_up"][row]))
        held = [skill.casefold() for name in team for skill in schedule.roster[name].skills]
        if any(held.count(skill.casefold()) < count for skill, count in needs[row]):
            yield "skills", row
