"""Write and read the CSV files of results, in which no user's text can run as a formula."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.ledger.timetable import TIME_COLUMNS

#: The first characters that make a spreadsheet run a cell as a formula.
_FORMULA = re.compile(r"[=+\-@\t\r]")
#: The cells that need quotes. A line that starts with a bare # could be read back as a comment.
_NEEDS_QUOTES = re.compile(r'[",\r\n]|^#')
ROWS_AT_ONCE = 50_000


def as_text(cell: object) -> object:
    """Make a cell safe for spreadsheets: text that looks like a formula gets an apostrophe."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write a table as CSV. Formatting each distinct value once is far quicker than `to_csv`."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(_quoted(name) for name in table.columns) + "\n")
        columns = [_cells(column) for _, column in table.items()]
        for start in range(0, len(table), ROWS_AT_ONCE):
            rows = zip(
                *(each[start : start + ROWS_AT_ONCE].tolist() for each in columns), strict=True
            )
            file.write("\n".join(map(",".join, rows)) + "\n")


def _cells(column: pd.Series) -> np.ndarray:
    codes, distinct = pd.factorize(column.round(6) if column.dtype.kind == "f" else column)
    if column.dtype.kind == "M" and column.name in TIME_COLUMNS:
        cells = [
            each.replace("T", " ")
            for each in distinct.to_numpy("datetime64[m]").astype(str).tolist()
        ]
    elif column.dtype.kind == "M":
        cells = distinct.astype(str).tolist()
    else:
        cells = list(map(str if column.dtype.kind in "biuf" else _quoted, distinct.tolist()))
    return np.array([*cells, ""], object)[codes]


def _quoted(cell: object) -> str:
    text = str(as_text(cell))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def read_csv(path: Path) -> pd.DataFrame:
    """Read a file that `write_csv` wrote, with every cell as text."""
    try:
        table = pd.read_csv(
            path, dtype=str, keep_default_na=False, na_values=[""], encoding="utf-8-sig"
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{path} can't be read ({error}). Give it as wakeplan wrote it") from None
    return table.replace(f"^'(?={_FORMULA.pattern})", "", regex=True)
