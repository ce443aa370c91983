"""The unit and the meaning of every output column, from columns.yaml."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml


@cache
def dictionary() -> dict[str, Any]:
    return yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))


def unit_of(column: str, table: str = "") -> str:
    return _entry(column, table)[0]


def meaning_of(column: str, table: str = "") -> str:
    return _entry(column, table)[1]


def _entry(column: str, table: str) -> list[str]:
    """A column's unit and meaning: the table's own entry, else its command's, else the general."""
    columns, command = dictionary()["columns"], table.partition(".")[0]
    text = columns.get(f"{table}.{column}") or columns.get(f"{command}.{column}") or columns[column]
    unit, _, meaning = text.partition(";")
    return ["" if unit == "-" else unit, meaning.strip()]
