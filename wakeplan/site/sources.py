"""What is known of each publisher's files. The facts are in sources.yaml."""

import re
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
import yaml

from wakeplan.notes import assume, counted
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.table import Table


@dataclass(frozen=True, eq=False)
class Publisher:
    name: str = "table"
    title: str = ""
    headers: list[list[str]] = field(default_factory=list)
    zone: str | None = None
    date_order: DateOrder | None = None
    means: dict[str, str] = field(default_factory=dict)
    means_by_model: dict[str, dict[str, str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    preferred: list[str] = field(default_factory=list)
    missing: dict[str, float] = field(default_factory=dict)
    height_caution: str = ""
    blank_means: str = ""
    left_out: dict[str, list[str]] = field(default_factory=dict)
    credit: str = ""
    link: str = ""

    def fits(self, title: str, headers: list[str]) -> bool:
        return bool(self.title and re.search(self.title, title, re.IGNORECASE)) or any(
            all(
                any(re.fullmatch(form, header, re.IGNORECASE) for header in headers)
                for form in each
            )
            for each in self.headers
        )

    def meaning_in(self, model: str, name: str) -> str | None:
        """What the header `name` means in a weather model's columns; None if it is not listed."""
        return self.means_by_model.get(model, {}).get(name) or self.means.get(name)

    def models_that_redefine(self, name: str) -> list[str]:
        """The weather models in whose columns `name` does not have its usual meaning."""
        return [model for model, means in self.means_by_model.items() if name in means]

    def tidied(self, table: Table) -> Table:
        """Apply what is known of this publisher's files to a table.

        Codes for missing data become NaN, columns get their units, and rows to leave out are
        dropped.
        """
        columns, kept = [], np.ones(len(table), bool)
        for column in table.columns:
            if column.header in self.missing:
                values = numbers_of(table, column)
                is_code = values == self.missing[column.header]
                column = replace(column, cells=np.where(is_code, np.nan, values))
            if column.header in self.units and not (column.legend or column.remarks):
                column = replace(column, stated_unit=self.units[column.header])
            if column.header in self.left_out:
                is_out = np.isin(column.texts(), self.left_out[column.header])
                if 0 < is_out.sum() < len(table):
                    kept &= ~is_out
                    rows, mark = counted(is_out.sum(), "row"), column.cells[is_out.argmax()]
                    assume(f'{table.source}: {rows} of "{mark}" left out.')
            columns.append(column)
        table = replace(table, columns=columns)
        return table if kept.all() else table.rows(kept)


@cache
def publishers() -> dict[str, Publisher]:
    facts = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
    return {name: Publisher(name, **keys) for name, keys in facts.items()}


def publisher_of(table: Table) -> Publisher:
    title = "\n".join(table.title_lines)
    fitting = (each for each in publishers().values() if each.fits(title, table.headers))
    return next(fitting, Publisher())


def has_facts_on(header: str) -> bool:
    """Whether sources.yaml uses this column to leave out rows, or lists it as a preferred one."""
    return any(header in (*each.left_out, *each.preferred) for each in publishers().values())
