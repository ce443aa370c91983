"""Reading an order list's optional columns, such as `needs`, `lead_days` and `after`.

All but `after` are also keys of the study's `work`, which an order's own cell overrules.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from pydantic import ValidationError

from wakeplan.errors import InputError
from wakeplan.model.job import Job
from wakeplan.names import known_name
from wakeplan.notes import some_of, warn
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading
from wakeplan.work.kinds import VisitKeys, WorkKind

VISIT_HEADINGS = {
    "needs": Heading("needs", matters=True),
    "remote_share": Heading("remote_share", "share"),
    "remote_hours": Heading("remote_hours", "duration"),
    "diagnosis_hours": Heading("diagnosis_hours", "duration"),
    "lead_days": Heading("lead_days", "days"),
    "max_teams": Heading("max_teams", "count"),
    "setup_minutes": Heading("setup_minutes", "minutes"),
    "split": Heading("split"),
    "daylight": Heading("daylight"),
    "late_cost_per_day": Heading("late_cost_per_day", "money"),
}


def kinds_with_own_keys(fields: Fields, kinds: Sequence[WorkKind | None]) -> Iterator[WorkKind]:
    """Each order's kind of work, or a default one, with the order's cells overriding its keys."""
    columns = {key: _values(fields, key) for key in VISIT_HEADINGS if fields.find(key)}
    plain = WorkKind(name="order", hours=1)
    for row, kind in enumerate(kinds):
        own = {key: cells[row] for key, cells in columns.items() if cells[row] is not None}
        try:
            keys = VisitKeys.model_validate(own)
        except ValidationError as error:
            key, fault = str(error.errors()[0]["loc"][0]), error.errors()[0]["msg"]
            raise InputError(
                f'{fields.table.place(row)}: "{fields.texts(key)[row]}" in column '
                f'"{fields.require(key).header}" can\'t be used: '
                f"{fault.removeprefix('Value error, ').replace('Input', 'it')}. Correct it, or "
                "leave it blank"
            ) from None
        yield (kind or plain).model_copy(update={key: getattr(keys, key) for key in own})


def _values(fields: Fields, key: str) -> list[Any]:
    """A column's cells as that key's values, with None for each blank."""
    texts = fields.texts(key)
    if key in ("split", "daylight"):
        return [
            mark if text else None for text, mark in zip(texts, fields.yes_or_no(key), strict=True)
        ]
    if key == "needs":
        return [text or None for text in texts]
    return [
        None if math.isnan(each) else each
        for each in fields.numbers(key, large=key == "late_cost_per_day").tolist()
    ]


def linked_in_turn(
    jobs: Sequence[Job], afters: Sequence[str], closed: Sequence[str], places: Sequence[str]
) -> list[Job]:
    """The orders, each with the name of the open order that its cell in `afters` waits for.

    `closed` has the names of the list's closed orders, and `places` each order's file and line.
    """
    if not any(afters):
        return list(jobs)
    names = {job.name for job in jobs}
    by_number = {order_number(name): name for name in sorted(names)}
    finished, absent, linked = {order_number(name).casefold() for name in closed}, [], list[Job]()
    for job, written in zip(jobs, afters, strict=True):
        first = written and (known_name(written, names) or by_number.get(order_number(written)))
        if written and not first and order_number(written).casefold() not in finished:
            absent.append(f'{job.name} after "{written}" ({places[len(linked)]})')
        linked.append(replace(job, after=first or None))
    if absent:
        warn(
            "These orders wait for one that is not in the list, which is taken as finished: "
            f"{some_of(absent)}. If it is still open, add it or correct its name"
        )
    _refuse_circles(linked, places)
    return linked


def _refuse_circles(jobs: Sequence[Job], places: Sequence[str]) -> None:
    turns = TopologicalSorter[str]()
    for job in jobs:
        turns.add(job.name, *filter(None, [job.after]))
    try:
        turns.prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        row = next(at for at, job in enumerate(jobs) if [job.name, job.after] == circle[:2])
        raise InputError(
            f"{places[row]}: orders wait for each other in a circle, so none can start: "
            f"{some_of(circle, between=' after ')}. Clear the after cell of the order that "
            "should come first"
        ) from None


def order_number(name: str) -> str:
    """A numbered order as a spreadsheet may have changed it: 000124 and 124.0 are both 124."""
    return re.sub(r"^0*(\d+)(\.0)?$", r"\1", name)
