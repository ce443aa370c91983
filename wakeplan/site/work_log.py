"""A log of work done: `date,turbines,hours`, or the rows of a schedule.csv or a plan.csv."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.farm import Farm, turbine_name
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Table, named, quoted
from wakeplan.site.tables.times import read_hours_of_day, read_times

COLUMNS = ("date", "turbines", "turbine", "hours", "start", "end", "strategy", "decision")
#: Of doubtful days, so many are named.
MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class WorkLog:
    dates: Dates
    #: (entry, turbine)
    hours: Floats
    #: Whether its rows are those of an earlier plan.
    is_plan: bool = False

    @classmethod
    def empty(cls, farm: Farm) -> "WorkLog":
        return cls(np.empty(0, "datetime64[D]"), np.empty((0, len(farm))))

    def rows(self, keep: Bools) -> "WorkLog":
        return replace(self, dates=self.dates[keep], hours=self.hours[keep])


def read_work_log(
    path: Path, farm: Farm, strategy: str, date_order: DateOrder | None, day_hours: float
) -> WorkLog:
    """`day_hours` is the most that a turbine is expected to get in a day."""
    table = _go_rows(_rows_of_strategy(read_table(path, named(*COLUMNS)), strategy))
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
    _warn_of_repeats(table, days, hours, farm, day_hours)
    return WorkLog(days, hours, is_plan=table.find("decision") is not None)


def _go_rows(table: Table) -> Table:
    column = table.find("decision")
    decisions = [text.lower() for text in column.texts()] if column else []
    if not {"go", "wait"} & set(decisions):  # then it is some other column of that name
        return replace(table, columns=[each for each in table.columns if each is not column])
    for row, decision in enumerate(decisions):
        if decision not in ("go", "wait"):
            raise InputError(f'{table.place(row)}: the decision is "{decision}". Write go or wait')
    assume(f"{table.source} is a plan; its go rows count as work done.")
    return table.rows(np.array(decisions) == "go")


def _warn_of_repeats(
    table: Table, days: Dates, hours: Floats, farm: Farm, day_hours: float
) -> None:
    """Days on which rows add up to more than a day holds, or one row stands twice."""
    starts = table.find("start")
    marks = starts.texts() if starts else [""] * len(table)
    doubts = []
    dates, counts = np.unique(days, return_counts=True)
    for date in dates[counts > 1]:
        rows = np.flatnonzero((days == date) & hours.any(axis=1))
        total = hours[rows].sum(axis=0) * ((hours[rows] > 0).sum(axis=0) > 1)
        is_repeated = len({(marks[row], *hours[row]) for row in rows}) < len(rows)
        if is_repeated or total.max() > day_hours + 1e-6:
            turbine = int(total.argmax())
            lines = ", ".join(map(str, table.lines[rows[hours[rows, turbine] > 0]][:10]))
            doubts.append(
                f"{farm.names[turbine]} gets {total[turbine]:g} hours on {date} "
                f"({table.line_word}s {lines})"
            )
    if doubts:
        more = len(doubts) - MOST_NAMED
        warn(
            f"{table.source}: {'; '.join(doubts[:MOST_NAMED])}"
            + f"; and so on for {counted(more, 'more day')}" * (more > 0)
            + ". All of them count; remove any row that was entered twice"
        )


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
    """Names stand between spaces, commas or semicolons, and may hold any of these themselves."""
    longest, known = max(map(len, farm.names)), set(farm.names)
    if known.issuperset(names.split()):  # as wakeplan writes them
        return [farm.index_of(name, place) for name in names.split()]
    words = list(re.finditer(r"[^\s,;]+|[,;]", names))
    found, at = [], 0
    while at < len(words):
        start = words[at].start()
        ends = range(min(at + longest, len(words)), at, -1)
        end = next(
            (each for each in ends if turbine_name(names[start : words[each - 1].end()]) in known),
            at + 1,
        )
        name = names[start : words[end - 1].end()]
        if name not in ",;":
            found.append(farm.index_of(name, place))
        at = end
    return found
