"""Text tables: any separator, with title lines, comments and blank rows."""

import csv
import io
import re

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.other_formats import HEAD_LENGTH, refuse_other_format
from wakeplan.site.tables.header import HEAD_ROWS, data_rows, find_header, with_index_named
from wakeplan.site.tables.table import Column, Table, Wanted, refuse_too_large, table_from

SEPARATORS = (",", ";", "\t", "|")
SPACES = " "
_CLOCK = re.compile(r"\d\d?:\d\d")


def text_table(text: str, source: str, wanted: Wanted, late_column: str = "") -> Table:
    """Read the `wanted` columns of a text table, finding its separator and its header.

    `late_column` names a last column that some rows may lack.
    """
    refuse_other_format(text[:HEAD_LENGTH], source)
    refuse_too_large(source, text.count("\n"), 0)
    if text.startswith("%"):  # the comment mark of SWAN and MATLAB
        text = re.sub("(?m)^%", "#", text)
    lines = text.split("\n")
    separator, at = _find_separator_and_header(lines[:HEAD_ROWS], wanted)
    headers = _split(lines[at], separator)
    while headers and not headers[-1]:
        headers.pop()
    headers = with_index_named(headers, lines[at + 1 : at + 5])

    numbered = _body(lines, at, separator)
    numbers = np.array(numbered, dtype=int) + 1
    body = [lines[index] for index in numbered]
    if separator == SPACES:
        may_lack_last = headers[-1] == late_column
        body = ["\t".join(_split_values(line, len(headers), may_lack_last)) for line in body]
    comments = [line for line in lines[at + 1 : (numbered or [at])[0]] if line.startswith("#")]
    titles = lines[:at] + comments

    def with_columns(wanted: Wanted) -> Table:
        places = [place for place, header in enumerate(headers) if wanted(header)]
        cells = _parse(body, numbers, separator, len(headers), places, source)
        columns = [Column(headers[place], cells[place]) for place in places]
        return Table(source, columns, headers, numbers, "line", titles, separator)

    return data_rows(table_from(with_columns, wanted), wanted)


def _split_values(line: str, width: int, may_lack_last: bool) -> list[str]:
    # A row of units begins as a comment, and may have spaces within its brackets.
    values = re.findall(r"\[[^]]*]|\S+", line[1:]) if line[0] == "#" else line.split()
    if len(values) == width + 1 and _CLOCK.match(values[1]):  # a date and its time, as one value
        return [" ".join(values[:2]), *values[2:]]
    return [*values, ""] if may_lack_last and len(values) == width - 1 else values


def _split(line: str, separator: str) -> list[str]:
    line = line[:50_000].lstrip("# ")
    if separator == SPACES:
        return re.split(r"\s+(?![\s(\[])", line.strip())  # a unit in brackets stays with its name
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _find_separator_and_header(head: list[str], wanted: Wanted) -> tuple[str, int]:
    def attempt(separator: str) -> tuple[bool, int, int, int]:
        """Find the best header row for one separator.

        Returns whether a table follows that row, and the row's score, width and index.
        """
        rows = [_split(line, separator) for line in head]
        at, score = find_header(rows, wanted)
        below = [
            row
            for row, line in zip(rows[at + 1 :], head[at + 1 :], strict=True)
            if line.strip() and not line.startswith("#")
        ]
        heads_table = any(2 * len(row) > max(len(rows[at]), 2) for row in below[:3])
        return heads_table and score > 0, score, len(rows[at]), at

    found = {separator: attempt(separator) for separator in SEPARATORS}
    best = max(SEPARATORS, key=lambda separator: found[separator][:3])
    heads_table, score, _, at = found[best]
    if score < 2 or not heads_table:
        _, spaced_score, _, spaced_at = attempt(SPACES)
        is_sentence = heads_table and spaced_at < at
        is_better = spaced_score >= max(2, score) and not re.search("[,;|]", head[spaced_at])
        if is_better and not is_sentence and (score < 2 or spaced_at != at):
            return SPACES, spaced_at
    return best, at


def _body(lines: list[str], header: int, separator: str) -> list[int]:
    """The indices of the lines that may hold data."""
    columns = lines[header].count(separator)

    def is_comment(index: int) -> bool:
        # "#1,0,0" is a turbine, and "#yr mo dy" straight under a "#" header is its units row.
        if lines[header].startswith("#"):
            return index > header + 1
        return (
            separator == SPACES
            or lines[index].count(separator) != columns
            or lines[index][1:2] == " "
        )

    return [
        index
        for index in range(header + 1, len(lines))
        if lines[index].strip() and not (lines[index][0] == "#" and is_comment(index))
    ]


def _parse(
    body: list[str], numbers: np.ndarray, separator: str, width: int, places: list[int], source: str
) -> dict[int, np.ndarray]:
    """The cells of the columns at `places`."""
    if not body or not places:
        return {place: np.full(len(body), "", dtype=object) for place in places}
    mark = "\t" if separator == SPACES else separator
    counts = np.array([line.count(mark) + 1 for line in body])
    widest = max(int(counts.max()), width)
    refuse_too_large(source, len(body), widest)
    if separator == SPACES and (counts != width).any():
        row = int((counts != width).argmax())
        raise InputError(
            f"{source}, line {numbers[row]}: {counts[row]} values under {width} headers. Complete "
            "the line, or save the file with commas between its columns"
        )
    text = "\n".join([mark * (widest - 1) + '""', *body])  # the first line sets the width
    try:
        frame = pd.read_csv(
            io.StringIO(text),
            sep=mark,
            header=None,
            usecols=[*places, *range(width, widest)],
            dtype=object,  # or a turbine called 007 would become the number 7
            na_filter=False,
            low_memory=False,
            skipinitialspace=True,
            skip_blank_lines=False,
        ).iloc[1:]
    except ValueError:
        frame = None
    if frame is None or len(frame) != len(body):
        return _parse_quoted_breaks(body, numbers, mark, width, places, source)
    for place in range(width, widest):
        spilled = frame[place].astype(str).str.strip().to_numpy() != ""
        if spilled.any():
            raise InputError(
                f"{source}, line {numbers[spilled.argmax()]}: more values than the {width} "
                f'headers. Put values that hold "{mark}" in quotes, or save with another separator'
            )
    return {place: frame[place].to_numpy() for place in places}


def _parse_quoted_breaks(
    body: list[str], numbers: np.ndarray, mark: str, width: int, places: list[int], source: str
) -> dict[int, np.ndarray]:
    """Parse, more slowly, a table whose quoted cells span lines. Their further lines stay blank."""
    cells = {place: np.full(len(body), "", dtype=object) for place in places}
    reader = csv.reader((line + "\n" for line in body), delimiter=mark, strict=True)
    start = 0
    try:
        for row in reader:
            if any(row[width:]) or any(cell.count(mark) >= width for cell in row if "\n" in cell):
                raise csv.Error
            for place in places:
                cells[place][start] = row[place] if place < len(row) else ""
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f"{source}, line {numbers[start]}: a quotation mark is never closed. Close or remove it"
        ) from None
    return cells
