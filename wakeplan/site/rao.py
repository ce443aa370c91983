"""A table of response amplitude operators: `period_s` and a column per motion."""

from pathlib import Path

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.site.tables.fields import Fields, Heading, wanted_by
from wakeplan.site.tables.read import read_table

TURNS = ("roll", "pitch")


def read_rao(path: Path, motions: set[str], frequencies: Floats) -> dict[str, Floats]:
    """In metres or degrees per metre of wave amplitude, at `frequencies` in rad/s.

    Beyond the table's periods, its first and last rows hold.
    """
    headings = {"period_s": Heading("period", "period")} | {
        name: Heading(name, "turn per metre" if name in TURNS else "shift per metre")
        for name in motions
    }
    fields = Fields(read_table(path, wanted_by(headings)), headings)
    periods = fields.numbers("period_s", required=True)
    columns = {name: fields.numbers(name, required=True) for name in sorted(motions)}
    fields.note_unused()
    if (
        len(set(periods)) < max(len(periods), 2)
        or min(periods.min(), *map(np.min, columns.values())) < 0
    ):
        raise InputError(f"{path}: give two or more rows, each period once, and no negative values")
    order = periods.argsort()
    return {
        name: np.interp(2 * np.pi / frequencies, periods[order], values[order])
        for name, values in columns.items()
    }
