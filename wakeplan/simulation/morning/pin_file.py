"""Reading the planner's pins: a table of `pin, subject, from, to`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, get_args

import numpy as np

from wakeplan.access.roster import Roster
from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.minutes import DAY, minute_number
from wakeplan.model.plan import Pin, PinKind
from wakeplan.names import known_name
from wakeplan.site.farm import Places
from wakeplan.site.tables.fields import Conventions, Fields, read_fields
from wakeplan.site.tables.headings import TIME, Heading
from wakeplan.site.tables.read import TableSource
from wakeplan.site.tables.settings import TimedTableSettings
from wakeplan.site.tables.times import read_hours_of_day
from wakeplan.site.tables.zones import local_clock, to_utc, zone_of
from wakeplan.strategies.strategy import Strategy
from wakeplan.work.order_keys import order_number

HEADINGS = {
    "pin": Heading("pin"),
    "subject": Heading("subject"),
    "from": Heading("from start", TIME, matters=True),
    "to": Heading("to until end", TIME, matters=True),
}
MAX_PINS = 2000
KINDS: tuple[PinKind, ...] = get_args(PinKind)


class PinSettings(TimedTableSettings):
    """The study's `tables.pins` section: how to read the file of the planner's pins."""

    key, headings, is_of_words, may_be_empty = "tables.pins", HEADINGS, True, True


class PinTable(NamedTuple):
    """A file or DataFrame of pins that is not yet read, with the study's keys for reading it."""

    source: TableSource
    settings: PinSettings
    conventions: Conventions


class PinSubjects(NamedTuple):
    """The turbines, jobs, vessels and people that a pin can name."""

    places: Places
    #: The names of the orders and of the routine work.
    job_names: Sequence[str]
    #: The strategy whose vessels are planned.
    strategy: Strategy
    roster: Roster | None


def read_pins(
    given: PinTable, known: PinSubjects, first_day: int, last_shift_closes: int
) -> list[Pin]:
    """Read the table of pins. Each pin's `job` is chosen later.

    A pin with no times holds for `first_day`. A pin with only a start holds until the end of that
    day. A day ends at midnight, or `last_shift_closes` minutes after it began if that is later.
    """
    fields, conventions = read_fields(given.source, given.settings, "the pins"), given.conventions
    table = fields.table
    if not (len(table) or table.headers):
        return []
    if len(table) > MAX_PINS:
        raise InputError(
            f"{table.source}: {len(table):,} pins, past the limit of {MAX_PINS:,}. Keep those of "
            "the forecast's days, and give long absences in the roster"
        )
    kinds, subjects = fields.require("pin").texts(), fields.require("subject").texts()
    starts = _minutes(fields, "from", [first_day] * len(table), conventions)
    days = [first_day if each is None else each // DAY for each in starts]
    ends = _minutes(fields, "to", days, conventions)
    end_cells = fields.texts("to")
    fields.note_unused()
    day_ends, pins = max(DAY, last_shift_closes), []
    for row, (written, subject) in enumerate(zip(kinds, subjects, strict=True)):
        place, start, end = table.place(row), starts[row], ends[row]
        end = DAY * days[row] + day_ends if end is None else end
        start = DAY * min(first_day, (end - 1) // DAY) if start is None else start
        if end <= start < end + DAY and _is_time_of_day(end_cells[row]):
            end += DAY
        if end <= start:
            raise InputError(
                f"{place}: the pin ends before it begins. Swap its times, or give both a date"
            )
        spelled = re.sub(r"[\s_]+", "-", written.lower())
        if (kind := next((each for each in KINDS if each == spelled), None)) is None:
            raise InputError(
                f'{place}: "{written}" is no kind of pin. Write one of {", ".join(KINDS)}'
            )
        pins.append(_with_subject(Pin(kind, subject, start, end), place, known))
    return pins


def _is_time_of_day(cell: str) -> bool:
    return bool(re.fullmatch(r"\d\d?:[\d:]+ ?([ap]m)?", cell.lower()))


def _minutes(
    fields: Fields, key: str, days: list[int], conventions: Conventions
) -> list[int | None]:
    """Each row's time in column `key`, in minutes from 1970; None where the cell is blank.

    A time of day with no date falls on that row's entry in `days`.
    """
    is_clock = np.array(list(map(_is_time_of_day, fields.texts(key))), bool)
    dated, clocks = fields.rows(~is_clock), fields.rows(is_clock)
    times = iter((dated.deadlines if key == "to" else dated.optional_times)(key, conventions))
    hours = iter(read_hours_of_day(clocks.table, clocks.require(key)) if is_clock.any() else ())

    def on_site_clock(minute: int) -> int:
        if not (fields.stated_timezone and conventions.timezone):
            return minute
        utc = to_utc(np.array([60 * minute], "datetime64[s]"), zone_of(fields.stated_timezone))
        local = local_clock(utc, zone_of(conventions.timezone))[0]
        return minute if np.isnat(utc[0]) else minute_number(local)

    def in_turn() -> Iterator[int | None]:
        for day, has_no_date in zip(days, is_clock, strict=True):
            if has_no_date:
                yield on_site_clock(DAY * day + round(60 * next(hours)))
            else:
                yield None if (time := next(times)) is None else minute_number(time)

    return list(in_turn())


def _with_subject(pin: Pin, place: str, known: PinSubjects) -> Pin:
    """The pin with its subject as the site spells it."""
    written, vessels, job_names = pin.subject, known.strategy.vessel, known.job_names

    def one_of(names: Sequence[str], what: str) -> str:
        if (name := known_name(written, names)) is None:
            raise InputError(
                f'{place}: "{written}" is no {what}. {nearest_hint(written, dict.fromkeys(names))}'
            )
        return name

    if pin.kind == "in-port":
        name = one_of(vessels, f"vessel of {known.strategy.name}")
        return pin._replace(
            subject=name, berths=tuple(at for at, each in enumerate(vessels) if each == name)
        )
    if pin.kind == "away":
        if not known.roster:
            raise InputError(
                f'{place}: "{written}" can\'t be pinned as away, since the study names no '
                "technicians. Set crew.roster"
            )
        return pin._replace(subject=one_of(list(known.roster.by_name), "technician of the roster"))
    by_number = {order_number(name): name for name in job_names}
    order = known_name(written, job_names) or by_number.get(order_number(written))
    if (turbine := known.places.name_of(written)) and order:
        raise InputError(f'{place}: "{written}" is both a turbine and an order. Rename the order')
    if order:
        return pin._replace(subject=order)
    turbine = turbine or one_of([*known.places.names, *job_names], "turbine and no order")
    return pin._replace(subject=turbine, turbine=known.places.names.index(turbine))
