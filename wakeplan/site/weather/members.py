"""The runs of an ensemble: rows marked with a member, or columns that end in one."""

from collections.abc import Iterator

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.errors import InputError
from wakeplan.site.tables.table import Table
from wakeplan.site.weather.columns import Measured
from wakeplan.site.weather.vocabulary import MEMBER_NAMES, Member

MAX_MEMBERS = 200


def split_members(
    table: Table, columns: list[Measured]
) -> Iterator[tuple[Member, Bools, list[Measured]]]:
    """Yield each ensemble member of a table, with a mask of its rows and a list of its columns."""
    marker = table.find(*MEMBER_NAMES)
    marks = np.array(marker.texts()) if marker else np.zeros(1)
    names = sorted(set(marks.tolist()), key=lambda name: (len(str(name)), name))
    if 1 < len(names) < len(table):  # else the column only numbers the rows
        if len(names) > MAX_MEMBERS:
            raise InputError(
                f"{table.source}: more than {MAX_MEMBERS} ensemble members. Keep fewer"
            )
        for number, name in enumerate(names):
            yield Member("", number), marks == name, columns
        return
    for member in sorted({column.member for column in columns}) or [Member()]:
        yield member, np.ones(len(table), bool), [c for c in columns if c.member == member]
