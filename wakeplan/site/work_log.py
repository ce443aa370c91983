"""A log of work done: `date,turbines,hours`, or a schedule.csv with its `start` and `end`."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wakeplan.arrays import Dates, Floats
from wakeplan.errors import InputError
from wakeplan.site.farm import Farm, turbine_name
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Table, named, quoted
from wakeplan.site.tables.times import read_hours_of_day, read_times


@dataclass(frozen=True, eq=False)
class WorkLog:
    dates: Dates
    #: (entry, turbine)
    hours: Floats

    @classmethod
    def empty(cls, farm: Farm) -> "WorkLog":
        return cls(np.empty(0, "datetime64[D]"), np.empty((0, len(farm))))


def read_work_log(path: Path, farm: Farm, strategy: str, date_order: DateOrder | None) -> WorkLog:
    table = read_table(
        path, named("date", "turbines", "turbine", "hours", "start", "end", "strategy")
    )
    table = _rows_of_strategy(table, strategy)
    dates, listed = table.require("date"), table.require("turbines", "turbine").texts()
    if not len(table):
        return WorkLog.empty(farm)
    days = read_times(table, dates, None, date_order).clock.astype("datetime64[D]")
    lengths = _hours(table)
    hours = np.zeros((len(table), len(farm)))
    for row, names in enumerate(listed):
        if not 0 <= lengths[row] <= 24:
            raise InputError(
                f"{table.place(row)}: {lengths[row]:g} hours. Give each turbine's hours on that "
                "day, 0 to 24"
            )
        if lengths[row] and not names:
            raise InputError(
                f"{table.place(row)}: hours are logged for no turbine. Name the turbines"
            )
        hours[row, _turbines(farm, names, table.place(row))] = lengths[row]
    return WorkLog(days, hours)


def _rows_of_strategy(table: Table, strategy: str) -> Table:
    column = table.find("strategy")
    names = column.texts() if column else []
    if len(set(names)) < 2:
        return table
    if strategy not in names:
        raise InputError(
            f"{table.source}: it holds the schedules of {quoted(dict.fromkeys(names))}. Choose one "
            "with --strategy, or keep one strategy's rows"
        )
    return table.rows(np.array(names) == strategy)


def _hours(table: Table) -> Floats:
    start, end = table.find("start"), table.find("end")
    if table.find("hours") or not (start and end):
        return required_numbers(table, table.require("hours"))
    return 24 - (read_hours_of_day(table, start) - read_hours_of_day(table, end)) % 24


def _turbines(farm: Farm, names: str, place: str) -> list[int]:
    """Names stand between commas, semicolons or spaces, and may hold a space themselves."""
    parts = [names] if turbine_name(names) in farm.names else re.split(r"[,;]", names)
    words = [
        word
        for part in parts
        for word in ([part] if turbine_name(part) in farm.names else part.split())
    ]
    return [farm.index_of(word, place) for word in words]
