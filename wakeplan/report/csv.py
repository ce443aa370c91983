"""Tables as CSV that a spreadsheet opens safely."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.schedule.timetable import TIME_COLUMNS

#: A spreadsheet would run a cell that starts like this as a formula.
_FORMULA = re.compile(r"[=+\-@\t\r]")


def as_text(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def write_csv(table: pd.DataFrame, path: Path) -> None:
    table = table.round(dict.fromkeys(table.select_dtypes("float").columns, 6)).rename(
        columns=as_text
    )
    for name in table.select_dtypes(exclude=["number", "bool", "datetime"]).columns:
        table[name] = table[name].map(as_text)
    for name in table.select_dtypes("datetime").columns.intersection(TIME_COLUMNS):
        table[name] = (
            np.char.replace(table[name].to_numpy("datetime64[m]").astype(str), "T", " ")
            if len(table)
            else ""
        )
    table.to_csv(path, index=False, lineterminator="\n", encoding="utf-8")


def read_csv(path: Path) -> pd.DataFrame:
    """What `write_csv` wrote, with every cell as text."""
    try:
        table = pd.read_csv(
            path, dtype=str, keep_default_na=False, na_values=[""], encoding="utf-8-sig"
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{path} can't be read ({error}). Give it as wakeplan wrote it") from None
    return table.replace(f"^'(?={_FORMULA.pattern})", "", regex=True)
