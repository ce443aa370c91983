"""Reading `crew.roster`: a table of `name, skills, rota, first_day, shift, away`."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np

from wakeplan.access.roster import Roster
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.people import Technician
from wakeplan.names import known_name
from wakeplan.site.calendar import WEEKDAYS, absence, weekday
from wakeplan.site.tables.fields import Conventions, Fields, read_fields
from wakeplan.site.tables.headings import TIME, Heading
from wakeplan.site.tables.settings import TimedTableSettings

HEADINGS = {
    "name": Heading("name technician person"),
    "skills": Heading("skills skill certificates tickets", matters=True),
    "rota": Heading("rota rotation", matters=True),
    "first_day": Heading("first_day rota_start", TIME),
    "shift": Heading("shift", matters=True),
    "away": Heading("away absent absences leave", TIME, matters=True),
}
MAX_PEOPLE, MAX_ABSENCES, MAX_ROTA_DAYS = 2000, 500, 366
#: The day number of Monday 5 January 1970, from which a rota of weekdays repeats.
A_MONDAY = 4
_DAY_OF_YEAR = r"\d\d?-\d\d?"


class RosterSettings(TimedTableSettings):
    """The study's `tables.roster` section: how to read the file of technicians."""

    key, headings, is_of_words = "tables.roster", HEADINGS, True


def read_roster(
    path: Path, settings: RosterSettings, shifts: Collection[str], conventions: Conventions
) -> Roster:
    """Read a roster file. `shifts` are the names in the study's `site.shifts`."""
    fields = read_fields(path, settings, "the roster")
    table, names = fields.table, fields.require("name").texts()
    if not 0 < len(names) <= MAX_PEOPLE:
        raise InputError(
            f"{table.source}: {len(names):,} people, where a roster takes 1 to {MAX_PEOPLE:,}. "
            "List the technicians of this site, one in each row"
        )
    _check_names(fields, names)
    first_days, absences = (
        fields.optional_times("first_day", conventions),
        _away(fields, conventions),
    )
    spelling: dict[str, str] = {}
    people = []
    cells = zip(*map(fields.texts, ("name", "skills", "rota", "shift")), strict=True)
    for row, (name, skills, rota, shift) in enumerate(cells):
        place, written = table.place(row), re.findall(r"[^\s,;]+", skills)
        held = frozenset(spelling.setdefault(each.casefold(), each) for each in written)
        days = _rota(rota, first_days[row], place)
        people.append(Technician(name, held, *days, _shift(shift, shifts, place), absences[row]))
    fields.note_unused()
    return Roster(tuple(sorted(people, key=lambda each: each.name)))


def _check_names(fields: Fields, names: list[str]) -> None:
    seen = set()
    for row, name in enumerate(names):
        place = fields.table.place(row)
        if not name:
            raise InputError(f"{place}: the technician has no name. Give one, or remove the row")
        if ";" in name:
            raise InputError(
                f'{place}: "{name}" holds a ";", which separates names in results. Remove it'
            )
        if name.casefold() in seen:
            raise InputError(f'{place}: "{name}" is listed twice. Remove one row, or rename one')
        seen.add(name.casefold())


def _rota(
    written: str, first_day: np.datetime64 | None, place: str
) -> tuple[tuple[bool, ...], int]:
    """Read a rota: which days of its cycle are worked, and a day on which the cycle begins."""
    if not written:
        return (True,), 0
    in_turn = re.fullmatch(
        r"\d{1,3} ?(on)?[ /:,]+\d{1,3} ?(off)?(/\d{1,3}/\d{1,3})*", written.lower()
    )
    lengths = list(map(int, re.findall(r"\d+", written))) if in_turn else []
    if lengths and lengths[0] and sum(lengths) <= MAX_ROTA_DAYS:
        if first_day is None:
            raise InputError(
                f'{place}: nothing says when the rota "{written}" starts. Give the first day of '
                "any of its turns on duty as first_day"
            )
        cycle = (at % 2 == 0 for at, days in enumerate(lengths) for _ in range(days))
        return tuple(cycle), day_number(first_day)
    try:
        return _weekdays(written), A_MONDAY
    except ValueError:
        as_date = " If a spreadsheet turned it into a date, format the column as text."
        raise InputError(
            f'{place}: the rota "{written}" can\'t be read.'
            + as_date * bool(re.search(r"\d{4}|\d-\w{3}", written))
            + " Write days on and off, as 7/7, or weekdays, as Mon-Fri"
        ) from None


def _weekdays(written: str) -> tuple[bool, ...]:
    """Whether a rota such as "Mon-Wed, Fri" works each weekday, from Monday."""
    worked = set()
    for part in re.split(r"[\s,;/]+", re.sub(r"\s*[-\u2013]\s*|\s+to\s+", "-", written)):
        first, *more = (WEEKDAYS.index(weekday(each)) for each in part.split("-", 1))
        worked |= {(first + at) % 7 for at in range(((more or [first])[0] - first) % 7 + 1)}
    return tuple(day in worked for day in range(7))


def _shift(written: str, shifts: Collection[str], place: str) -> str:
    """The site's name for the shift in a roster's cell; blank if the person may work any.

    A site with no `site.shifts` has one shift, which a roster may call day.
    """
    if not written or (not shifts and written.casefold() == "day"):
        return ""
    if not (name := known_name(written, shifts)):
        remedy = nearest_hint(written, shifts) if shifts else "Add site.shifts, or leave it blank"
        raise InputError(f'{place}: the site has no shift "{written}". {remedy}')
    return name


def _away(fields: Fields, conventions: Conventions) -> list[tuple[tuple[str, str], ...]]:
    """The absences of each person on the roster, from the column `away`.

    The dates of all rows are read together, as one column of dates would be.
    """
    listed = [
        (row, re.split(r"\s+(?:to|[-\u2013])\s+|\.\.", part.strip()))
        for row, cell in enumerate(fields.texts("away"))
        for part in re.split(r"[;,\n]", cell)
        if part.strip()
    ]
    dated = [
        (row, end)
        for row, ends in listed
        for end in ends
        if not re.fullmatch(rf"{_DAY_OF_YEAR}|\d\d?:\d\d", end)
    ]
    as_iso = {}
    if dated:
        rows, cells = map(np.array, zip(*dated, strict=True))
        column = replace(fields.require("away"), cells=cells.astype(object))
        parts = replace(fields.table, columns=[column], lines=fields.table.lines[rows])
        times = replace(fields, table=parts).times("away", conventions).astype("datetime64[m]")
        for cell, time in zip(cells.tolist(), times, strict=True):
            is_date = time.astype(int) % DAY == 0 and not re.search("24:00", cell)
            as_iso[cell] = str(time)[:10] if is_date else str(time)
    absences: list[list[tuple[str, str]]] = [[] for _ in range(len(fields.table))]
    for row, ends in listed:
        try:
            absences[row].append(absence(" to ".join(as_iso.get(end, end) for end in ends)))
        except ValueError as fault:
            raise InputError(f"{fields.table.place(row)}: under away, {fault}") from None
        if len(absences[row]) > MAX_ABSENCES:
            raise InputError(
                f"{fields.table.place(row)}: more than {MAX_ABSENCES} absences. Remove those that "
                "are past"
            )
    return list(map(tuple, absences))
