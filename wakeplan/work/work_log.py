"""A log of work done: `date,turbines,hours`, or a visits.csv, schedule.csv or plan.csv."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.site.farm import Places
from wakeplan.site.tables.fields import Conventions, Fields, read_fields
from wakeplan.site.tables.headings import TIME, Heading
from wakeplan.site.tables.read import TableSource
from wakeplan.site.tables.settings import TimedTableSettings
from wakeplan.site.tables.table import header_key, quoted
from wakeplan.site.tables.times import holds_dates, read_hours_of_day
from wakeplan.work.statuses import OrderState, read_statuses

HEADINGS = {
    "date": Heading("date", TIME),
    "turbines": Heading("turbines turbine"),
    "hours": Heading(
        "hours duration",
        "duration",
        r"duration|\bhours\b",
        "per turbine|each|worked|h+ ?: ?mm",
        True,
    ),
    "start": Heading("start", TIME),
    "end": Heading("end", TIME),
    "drop_off": Heading("drop_off", TIME),
    "pick_up": Heading("pick_up", TIME),
    "work": Heading("work order"),
    **{
        name: Heading(name)
        for name in ("strategy", "decision", "vessel", "berth", "status", "people")
    },
}
#: The most doubtful days that one warning names.
MOST_NAMED = 5


class LogSettings(TimedTableSettings):
    """The study's `tables.log` section: how to read the log of work done."""

    key, headings, may_be_empty = "tables.log", HEADINGS, True


@dataclass(frozen=True, eq=False)
class WorkLog:
    dates: Dates
    #: (entry, turbine): the turbines that each entry names, and the hours that it gives them.
    turbines: Bools
    hours: Floats
    #: (entry,): whether the entry's status says that the job is finished.
    is_done: Bools
    #: (entry,): the names of the work and the vessel, or blanks; the berth, or -1; the end, in
    #: hours after the date's midnight, or NaN; and the entry's file and line.
    work: np.ndarray
    vessels: np.ndarray
    berths: Floats
    ends_h: Floats
    places: np.ndarray
    #: (entry,): the drop-off, in hours after the date's midnight, or NaN; and the `people` cell.
    starts_h: Floats
    people: np.ndarray
    #: (entry,): the date's time of day, or else the `start`, in hours after midnight; or NaN.
    began_h: Floats
    #: Whether the rows come from an earlier plan, and whether an order list came with the log.
    is_plan: bool = False
    has_orders: bool = False
    #: The strategy whose hindcast wrote the log; empty if the log does not say.
    strategy: str = ""

    @classmethod
    def empty(cls, farm: Places) -> "WorkLog":
        texts, numbers = np.empty(0, object), np.empty(0)
        dates, hours = np.empty(0, "datetime64[D]"), np.empty((0, len(farm)))
        return cls(
            dates,
            hours > 0,
            hours,
            np.empty(0, bool),
            texts,
            texts,
            numbers,
            numbers,
            texts,
            numbers,
            texts,
            numbers,
        )

    def rows(self, keep: Bools) -> "WorkLog":
        arrays = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        kept: dict[str, Any] = {name: each[keep] for name, each in arrays.items()}
        return replace(self, **kept)

    def copy(self) -> "WorkLog":
        return self.rows(np.ones(len(self.dates), bool))

    def forget(self, rows: list[int], turbine: int | slice = slice(None)) -> None:
        """Remove one turbine, or every one, from those rows of the log."""
        self.turbines[rows, turbine], self.hours[rows, turbine] = False, 0


def read_work_log(
    source: TableSource,
    farm: Places,
    strategy: str,
    conventions: Conventions,
    day_hours: float,
    own_statuses: Mapping[str, OrderState],
    settings: LogSettings,
) -> WorkLog:
    """Read a log of work done. In a hindcast's table, only the rows of `strategy` count.

    `day_hours` is the most that a turbine is expected to get in a day, and `own_statuses` is the
    study's `orders.statuses`.
    """
    fields = read_fields(source, settings, "the log")
    if not (len(fields.table) or fields.table.headers):
        return WorkLog.empty(farm)
    fields = _go_rows(_rows_of_strategy(fields, strategy))
    table = fields.table
    fields.require("date")
    listed = fields.require("turbines").texts()
    if not len(table):
        return WorkLog.empty(farm)
    times = fields.times("date", conventions)
    days = times.astype("datetime64[D]")
    is_done = _rows_marked_done(fields, own_statuses)
    lengths = _hours(fields, is_done)
    fields.note_unused()
    turbines = np.zeros((len(table), len(farm)), bool)
    for row, names in enumerate(listed):
        if not 0 <= lengths[row] <= 24:
            raise InputError(
                f"{table.place(row)}: {lengths[row]:g} hours. Give each turbine's hours on that "
                "day, 0 to 24"
            )
        if (lengths[row] or is_done[row]) and not names:
            raise InputError(
                f"{table.place(row)}: hours are logged for no turbine. Name the turbines"
            )
        turbines[row, _turbines(farm, names, table.place(row))] = True
    hours = turbines * lengths[:, None]
    _warn_of_repeats(fields, days, hours, farm, day_hours)
    # A date that has a time of day says when the work began.
    began_h = (times - days) / np.timedelta64(1, "h")
    ends_h = _times_h(fields, "pick_up" if fields.find("pick_up") else "end", days, conventions)
    ends_h = np.where(np.isnan(ends_h) & (began_h > 0), began_h + lengths, ends_h)
    starts_h = _times_h(fields, "drop_off", days, conventions)
    ends_h = np.where(ends_h < starts_h, ends_h + 24, ends_h)  # a night's stay, by the clock alone
    berths = [int(each) if each.isdecimal() else -1 for each in fields.texts("berth")]
    return WorkLog(
        days,
        turbines,
        hours,
        is_done,
        np.array(fields.texts("work"), object),
        np.array(fields.texts("vessel"), object),
        np.array(berths, float),
        ends_h,
        np.array([table.place(row) for row in range(len(table))], object),
        starts_h,
        np.array(fields.texts("people"), object),
        np.where(began_h > 0, began_h, _times_h(fields, "start", days, conventions)),
        is_plan=fields.find("decision") is not None,
        strategy=fields.texts("strategy")[0],
    )


def _rows_marked_done(fields: Fields, own_statuses: Mapping[str, OrderState]) -> Bools:
    """Whether each row's status closes its job. "Cancelled" does not, as it may mean the trip."""
    statuses = read_statuses(fields.texts("status"), own_statuses)
    if unclear := {each.written for each in statuses if not each.is_known or each.is_cancelled}:
        warn(
            f"{fields.table.source}: rows with the status {quoted(sorted(unclear)[:10])} count "
            "with their hours, and close no job. Write done where a job is finished, or give the "
            "status a meaning in orders.statuses"
        )
    return np.array([each.is_done for each in statuses], bool)


def _times_h(fields: Fields, key: str, days: Dates, conventions: Conventions) -> Floats:
    """Each row's time in that column, in hours after its date's midnight; NaN if it does not say.

    A log needs no times, so cells that are no times count as blanks.
    """
    ends, rows = np.full(len(days), np.nan), np.flatnonzero(list(map(bool, fields.texts(key))))
    if len(rows):
        with suppress(InputError):
            given = fields.rows(rows)
            day_key = None if holds_dates(given.require(key)) else "date"
            times = given.times(key, conventions, day_key)
            ends[rows] = (times - days[rows]) / np.timedelta64(1, "h")
    return ends


def _go_rows(fields: Fields) -> Fields:
    table, column = fields.table, fields.find("decision")
    decisions = [text.lower() for text in column.texts()] if column else []
    is_named = "decision" in fields.settings.chosen_headers
    if not (is_named or {"go", "wait"} & set(decisions)):  # then it is some other column
        others = [each for each in table.columns if each is not column]
        return replace(fields, table=replace(table, columns=others))
    for row, decision in enumerate(decisions):
        if decision not in ("go", "wait"):
            raise InputError(f'{table.place(row)}: the decision is "{decision}". Write go or wait')
    assume(f"{table.source} is a plan; its go rows count as work done.")
    return fields.rows(np.array(decisions) == "go")


def _warn_of_repeats(
    fields: Fields, days: Dates, hours: Floats, farm: Places, day_hours: float
) -> None:
    """Warn of days on which a turbine gets more than `day_hours`, or a row appears twice."""
    table = fields.table
    marks = list(zip(*map(fields.texts, ("start", "drop_off", "work")), strict=True))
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
            + ". All of these rows are counted. Remove any row that was entered twice"
        )


def _rows_of_strategy(fields: Fields, strategy: str) -> Fields:
    table, names = fields.table, fields.texts("strategy")
    if len(set(names)) < 2:
        return fields
    if strategy not in names:
        raise InputError(
            f"{table.source}: it holds the schedules of {quoted(dict.fromkeys(names))}. Choose one "
            "with --strategy, or keep one strategy's rows"
        )
    return fields.rows(np.array(names) == strategy)


def _hours(fields: Fields, is_done: Bools) -> Floats:
    """Each row's hours, as given or from its start and end. A row that is done needs none."""
    start, end, hours = map(fields.find, ("start", "end", "hours"))
    is_named = "hours" in fields.settings.chosen_headers
    if not (start and end) or is_named or (hours and header_key(hours.header) == "hours"):
        fields.rows(~is_done).numbers("hours", required=True)
        return np.nan_to_num(fields.numbers("hours"))
    starts_h, ends_h = (read_hours_of_day(fields.table, each) for each in (start, end))
    return 24 - (starts_h - ends_h) % 24


def _turbines(farm: Places, names: str, place: str) -> list[int]:
    """The indices of the turbines that a cell names.

    Names are separated by spaces, commas or semicolons, and may also contain them.
    """
    longest, known = max(map(len, farm.names)), set(farm.names)
    if known.issuperset(names.split()):  # as wakeplan writes them
        return [farm.index_of(name, place) for name in names.split()]
    words = list(re.finditer(r"[^\s,;]+|[,;]", names))
    found, at = [], 0
    while at < len(words):
        start = words[at].start()
        ends = range(min(at + longest, len(words)), at, -1)
        end = next(
            (each for each in ends if farm.name_of(names[start : words[each - 1].end()])),
            at + 1,
        )
        name = names[start : words[end - 1].end()]
        if name not in ",;":
            found.append(farm.index_of(name, place))
        at = end
    return found
