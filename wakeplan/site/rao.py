"""A table of response amplitude operators: `period_s` and a column per motion."""

from pathlib import Path

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.site.tables.numbers import required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import named


def read_rao(path: Path, motions: set[str], frequencies: Floats) -> dict[str, Floats]:
    """In metres or degrees per metre of wave amplitude, at `frequencies` in rad/s.

    Beyond the table's periods, its first and last rows hold.
    """
    table = read_table(path, named("period_s", "period", *motions))
    periods = required_numbers(table, table.require("period_s", "period"))
    columns = {name: required_numbers(table, table.require(name)) for name in sorted(motions)}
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
