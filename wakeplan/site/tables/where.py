"""The key `where`: keeping the rows of one series, site or zone in a table that holds several."""

import json
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Ints
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, counted, some_of, warn
from wakeplan.site.tables.settings import TableSettings
from wakeplan.site.tables.table import Column, Table, any_header, named_column, same_header


def kept_rows(table: Table, settings: TableSettings) -> Table:
    """`table` with the rows that have all that the study's `where` asks for."""
    key = f"{settings.section}.where"
    for header, cells in settings.where.items() if table.headers else ():
        alike = replace(table, columns=table.any_columns(partial(same_header, chosen=header)))
        if (column := named_column(alike, header, key)) is None:
            raise InputError(
                f'{table.source}: no column "{header}", which {key} names. '
                + nearest_hint(header, filter(None, table.headers))
            )
        is_kept, asked = _is_one_of(column, cells), " or ".join(f'"{each}"' for each in cells)
        if len(table) and not is_kept.any():
            fault = (
                f'{table.source}: no row has {asked} under "{column.header}", as {key} asks. '
                + nearest_hint(cells[0], dict.fromkeys(column.texts()))
            )
            if not settings.may_be_empty:
                raise InputError(fault)
            warn(fault)
        elif not is_kept.all():
            assume(
                f"{table.source}: {counted((~is_kept).sum(), 'row')} left out, whose "
                f'"{column.header}" is not {asked} ({key}).'
            )
        table = replace(table.rows(is_kept), picked_by=(*table.picked_by, column.header))
    return table


def several_series(table: Table, rows: Ints, groups: np.ndarray, section: str) -> str | None:
    """Advice on the `where` that picks one series, if a column tells apart rows of one group.

    `groups` has the group, such as the time, of each of `rows`.
    """
    found = []
    for column in table.rows(rows).any_columns(any_header):
        labels = pd.Series(column.texts())
        is_numeric = pd.to_numeric(labels.str.replace(",", "."), errors="coerce").notna().any()
        if is_numeric and any(column.header == each.header for each in table.columns):
            continue  # the values themselves
        tells_apart = not pd.MultiIndex.from_arrays([groups, labels]).has_duplicates
        if column.header and tells_apart and 2 * labels.nunique() <= len(rows):
            found.append((is_numeric, labels.nunique(), column.header, labels.unique().tolist()))
    if not found:
        return None
    *_, header, names = min(found, key=lambda each: each[:2])
    return (
        f'it holds several series, which column "{header}" tells apart: {some_of(names)}. Choose '
        f"one, as in {section}.where: {{{_as_yaml(header)}: {_as_yaml(names[0])}}}"
    )


def _is_one_of(column: Column, cells: tuple[str, ...]) -> Bools:
    """Compare in any letter case; and numbers as numbers, since spreadsheets drop leading zeros."""

    def spelling(text: str) -> str | float:
        return float(text) if re.fullmatch(r"-?\d{1,15}(\.\d+)?", text) else text.casefold()

    codes, distinct = pd.factorize(np.array(column.texts(), object))
    asked = set(map(spelling, cells))
    return np.array([spelling(each) in asked for each in distinct], bool)[codes]


def _as_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"(?i)(?!(yes|no|on|off|true|false|null)$)[a-z][\w -]*", text)
    return text if is_plain else json.dumps(text, ensure_ascii=False)
