"""The key `where`: keeping the rows of one series, site or zone in a table that holds several."""

import json
import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import chain, combinations

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Dates
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, counted, some_of, warn
from wakeplan.site.tables.settings import TableSettings
from wakeplan.site.tables.table import Column, Table, any_header, named_column, same_header


def kept_rows(table: Table, settings: TableSettings) -> Table:
    """Keep the rows of `table` that match every entry of the study's `where`."""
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


def several_series(
    table: Table, times: Dates, value_headers: Collection[str], section: str
) -> str | None:
    """Suggest a `where` that picks one series, if some columns tell apart the rows of each time.

    `table` has only the rows that share their time with another. `value_headers` are the columns
    that hold the series' values.
    """
    labels, is_numeric = {}, {}
    for column in table.any_columns(any_header):
        texts, header = pd.Series(column.texts()), column.header
        is_numeric[header] = (
            pd.to_numeric(texts.str.replace(",", "."), errors="coerce").notna().any()
        )
        is_label = header and not (is_numeric[header] and header in value_headers)
        if is_label and 1 < texts.nunique() <= len(table) / 2:
            labels[header] = texts
    likeliest = sorted(labels, key=lambda each: (is_numeric[each], labels[each].nunique()))[:10]
    for headers in chain(combinations(likeliest, 1), combinations(likeliest, 2)):
        if not pd.MultiIndex.from_arrays([times, *(labels[h] for h in headers)]).has_duplicates:
            told = " and ".join(f'"{h}" ({some_of(labels[h].unique().tolist())})' for h in headers)
            first = ", ".join(f"{_as_yaml(h)}: {_as_yaml(labels[h][0])}" for h in headers)
            return (
                f"it holds several series, told apart by {told}. Choose one, as in "
                f"{section}.where: {{{first}}}"
            )
    return None


def _is_one_of(column: Column, cells: tuple[str, ...]) -> Bools:
    """Which rows of the column hold one of `cells`.

    Letter case is ignored, and numbers are compared as numbers, since spreadsheets drop leading
    zeros.
    """

    def spelling(text: str) -> str | float:
        return float(text) if re.fullmatch(r"-?\d{1,15}(\.\d+)?", text) else text.casefold()

    codes, distinct = pd.factorize(np.array(column.texts(), object))
    asked = set(map(spelling, cells))
    return np.array([spelling(each) in asked for each in distinct], bool)[codes]


def _as_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"(?i)(?!(yes|no|on|off|true|false|null)$)[a-z][\w -]*", text)
    return text if is_plain else json.dumps(text, ensure_ascii=False)
