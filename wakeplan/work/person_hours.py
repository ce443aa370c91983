"""Orders whose work is given in person-hours, as maintenance systems plan it."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.names import known_name
from wakeplan.notes import mention, some_of, warn
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading
from wakeplan.site.tables.table import quoted

_UNIT = r"(man|person|labou?r)[ _-]?h(ou)?rs?"
PERSON_HOURS = Heading("person_hours man_hours labour_hours labor_hours", "duration", known=_UNIT)
_AMOUNT = re.compile(r"[\d.,:]+(e[-+]?\d+)? ?(h|hrs?|std|min)?", re.IGNORECASE)


def with_person_hours_found(fields: Fields, kinds: Collection[str]) -> Fields:
    """Find an order list's column of person-hours where it is headed "Work" or "Hours".

    SAP's "Work" holds amounts, and not the names of `kinds` of work. Other lists mark their hours
    as man-hours.
    """
    chosen, work, hours = fields.settings.chosen_headers, fields.find("work"), fields.find("hours")
    if fields.find("person_hours"):
        return fields
    cells = set(fields.texts("work")) - {""}
    are_amounts = all(_AMOUNT.fullmatch(each) and not known_name(each, kinds) for each in cells)
    if hours and any(re.fullmatch(_UNIT, each, re.IGNORECASE) for each in hours.remarks):
        header = hours.header
    elif work and cells and are_amounts and "work" not in chosen:
        header = work.header
    else:
        return fields
    named = {key: each for key, each in chosen.items() if each != header} | {"person_hours": header}
    return replace(fields, settings=fields.settings.model_copy(update={"columns": named}))


def team_hours(fields: Fields, teams: Floats) -> Floats:
    """Each order's hours for one team: as given, or else its person-hours divided by `teams`."""
    if (column := fields.find("person_hours")) is None:
        return fields.numbers("hours", required=True)
    table, hours = fields.table, fields.numbers("hours")
    is_lacking = ~(hours > 0)  # SAP writes 0 for a duration that was not entered
    hours[is_lacking] = fields.rows(is_lacking).numbers("person_hours") / teams[is_lacking]
    if np.isnan(hours).any():
        raise InputError(
            f"{table.place(np.isnan(hours).argmax())}: the order has no hours, and none under "
            f'"{column.header}". Fill in one of them'
        )
    if is_lacking.any() and not fields.find("technicians") and (unused := fields.unused_headers()):
        warn(
            f"{table.source}: person-hours are divided by the study's usual team. If one of "
            f"{quoted(unused[:10])} gives the team, name it in orders.columns.technicians"
        )
    shared = hours
    with suppress(InputError):  # beside an order's own hours they only serve as a check
        shared = fields.numbers("person_hours") / teams
    mention(
        f'{table.source}: "{column.header}" is read as person-hours. Where an order has no hours, '
        "they are divided by its technicians."
    )
    if (is_short := shared > 1.05 * hours).any():
        names = np.array(fields.texts("order"))[is_short].tolist()
        warn(
            f'{table.source}: "{column.header}" has more person-hours than the team can work in '
            f"the order's hours, for {some_of(names)}. The plan uses the order's hours. Correct "
            "them, or give the order's technicians"
        )
    return hours
