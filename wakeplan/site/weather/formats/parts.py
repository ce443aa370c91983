"""Joining the parts of a forecast that comes as one file, or one field, for each step or member."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

import pandas as pd

from wakeplan.notes import counted, warn
from wakeplan.site.tables.table import Table, any_header, frame_table, refuse_too_large
from wakeplan.site.weather.formats.variables import ISSUE, MEMBER, TIME
from wakeplan.site.weather.sheet import Sheet
from wakeplan.site.weather.vocabulary import WIND, meaning_of


def with_parts_joined(sheets: list[Sheet]) -> list[Sheet]:
    """Join the sheets that are steps, members or variables of one forecast.

    Wind and waves are joined apart, because they often come from different runs, or only one has
    members.
    """
    ensembles = {
        (_has_wind(each.table), frozenset(each.members)) for each in sheets if each.members
    }
    groups: dict[Hashable, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        has_wind = _has_wind(sheet.table)
        lacks_members = bool(sheet.members) and any(
            of_wind == has_wind and members.isdisjoint(sheet.members)
            for of_wind, members in ensembles
        )
        has_members = bool(sheet.members) or MEMBER in sheet.table.headers
        groups[(has_wind, has_members) if sheet.is_part or lacks_members else sheet].append(sheet)
    return [key if isinstance(key, Sheet) else _joined(own) for key, own in groups.items()]


def _rows_of(part: Sheet) -> pd.DataFrame:
    rows = pd.DataFrame({column.header: column.cells for column in part.table.columns})
    return rows.assign(**{MEMBER: float(part.members[0])}) if len(part.members) == 1 else rows


def _has_wind(table: Table) -> bool:
    said = (
        name for each in table.columns for name in (each.standard_name, each.variable, each.legend)
    )
    return any(meaning.quantity in WIND for meaning in filter(None, map(meaning_of, said)))


def _joined(parts: list[Sheet]) -> Sheet:
    tables = [part.table for part in parts]
    first, *others = dict.fromkeys(table.source for table in tables)
    source = f"{first} and {counted(len(others), 'more file')}" if others else first
    refuse_too_large(source, sum(map(len, tables)), 0)
    rows = pd.concat(map(_rows_of, parts))
    keys = [each for each in (ISSUE, MEMBER, TIME) if each in rows]
    if ISSUE in keys and (rows[ISSUE] == rows[TIME]).all() and rows[TIME].nunique() > 1:
        keys.remove(ISSUE)  # a reanalysis calls each of its hours the start of a run
        rows = rows.drop(columns=ISSUE)
    by_row = rows.groupby(keys, as_index=False, dropna=False)
    if (by_row.nunique().drop(columns=keys) > 1).any(axis=None):
        warn(f"{source}: some steps come twice, with different values; the first is used")
    table = frame_table(by_row.first(), source, any_header)
    described = {column.header: column for each in reversed(tables) for column in each.columns}
    table = replace(
        table,
        columns=[
            replace(described.get(each.header, each), cells=each.cells) for each in table.columns
        ],
        headers=[*dict.fromkeys(name for each in tables for name in each.headers)],
        clauses=tables[0].clauses,
    )
    return replace(
        parts[0],
        table=table,
        left_out=[*dict.fromkeys(each for part in parts for each in part.left_out)],
        cells=(*dict.fromkeys(cell for part in parts for cell in part.cells),),
    )
