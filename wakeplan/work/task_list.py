"""A task list: `task,turbine,date,hours,spares_cost[,stopped]`."""

from pathlib import Path

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.errors import InputError
from wakeplan.site.farm import Farm
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Column, Table, named
from wakeplan.site.tables.times import read_times
from wakeplan.work.job import Job

MAX_TASKS = 10_000
_YES, _NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0", ""}


def read_tasks(
    path: Path,
    farm: Farm,
    date_order: DateOrder | None,
    technicians: int,
    days: Dates | None = None,
) -> list[Job]:
    """A job for each row. Its date must lie within the weather's `days`, if they are given.

    As in Kontos 2025, only a turbine that is already stopped loses energy.
    """
    table = read_table(path, named("task", "turbine", "date", "hours", "spares_cost", "stopped"))
    names, turbines = table.require("task").texts(), table.require("turbine").texts()
    if not 0 < len(table) <= MAX_TASKS:
        raise InputError(
            f"{path}: {len(table):,} tasks, where a list takes 1 to {MAX_TASKS:,}. Check the file"
        )
    dates = read_times(table, table.require("date"), None, date_order).clock
    hours = required_numbers(table, table.require("hours"))
    spares = np.nan_to_num(numbers_of(table, table.require("spares_cost"), large=True))
    stopped = yes_or_no(table, table.find("stopped"))

    tasks: dict[str, Job] = {}
    for row, name in enumerate(names):
        place = table.place(row)
        if not name or name in tasks:
            fault = f'a second task is called "{name}"' if name else "the task has no name"
            raise InputError(f"{place}: {fault}. Give each task its own name")
        if not 0 < hours[row] <= 24:
            raise InputError(
                f'{place}: task "{name}" has hours {hours[row]:g}. Give over 0 and up to 24; '
                "split longer work"
            )
        if spares[row] < 0:
            raise InputError(
                f'{place}: task "{name}" has a negative spares_cost, {spares[row]:g}. Give 0 '
                "or more"
            )
        turbine = farm.index_of(turbines[row], place)
        date = dates[row].astype("datetime64[D]")
        if days is not None and not days[0] <= date <= days[-1]:
            raise InputError(
                f'{place}: task "{name}" is dated {date}, outside the weather record ({days[0]} to '
                f"{days[-1]}). Correct the date, or add weather for it"
            )
        tasks[name] = Job(
            name,
            turbine,
            float(hours[row]),
            technicians,
            date,
            stops="never",
            spares_cost=float(spares[row]),
            power_left=0.0 if stopped[row] else None,
        )
    return list(tasks.values())


def yes_or_no(table: Table, column: Column | None) -> list[bool]:
    """No, where there is no such column."""
    if column is None:
        return [False] * len(table)
    marks = [text.lower() for text in column.texts()]
    for row, mark in enumerate(marks):
        if mark not in _YES | _NO:
            raise InputError(
                f'{table.place(row)}: "{mark}" in column "{column.header}". Write yes or no'
            )
    return [mark in _YES for mark in marks]
