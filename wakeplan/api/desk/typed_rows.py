"""Cells that a user typed into a form or sent as JSON, as the readers get them."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from wakeplan.api.desk.uploads import read_with_remarks
from wakeplan.errors import InputError
from wakeplan.notes import printable

Read = TypeVar("Read")
#: The most characters of a typed cell.
LONGEST_CELL = 200


def read_typed(
    read: Callable[[pd.DataFrame], Read], rows: Sequence[Mapping[str, str]]
) -> tuple[Read, list[str]]:
    """Run the reader `read` on typed rows, and return its result and its remarks.

    The table's name and the row numbers are removed from the remarks and from any error.
    """
    frame = pd.DataFrame(list(rows), dtype=object).fillna("")
    return read_with_remarks(
        lambda: read(frame),
        lambda text: re.sub(r"^the \w+(, row \d+)?[:,] | \(the \w+, row \d+\)", "", text),
    )


def typed_cell(column: str, typed: object) -> str:
    """A cell from a form or from JSON as one line of text, as a table would hold it."""
    if not isinstance(typed, str | int | float | None):
        raise InputError(f"{column}: a list or an object was given. Give text or a number")
    text = " ".join(as_cell(typed).split())
    if len(text) > LONGEST_CELL:
        raise InputError(
            f"{column}: {len(text):,} characters is past the limit of {LONGEST_CELL}. Shorten it"
        )
    if printable(text) != text or re.search("[\ud800-\udfff]", text):
        raise InputError(f"{column}: it holds a character that can't be shown. Type it again")
    return text


def as_cell(value: object) -> str:
    """A value as the desk writes it in a cell. A time at midnight is written as its date."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[m]")).replace("T", " ").removesuffix(" 00:00")
    if isinstance(value, float):
        # Rounded down, since a plan rounds hours up to a minute: 1.666667 would be 101 minutes.
        return np.format_float_positional(np.floor(1e6 * value + 1e-3) / 1e6, 6, trim="-")
    return "" if value is None else str(value)
