"""The lines above a table: what they say about single columns, and about the whole table."""

import re
from dataclasses import replace

from wakeplan.site.tables.table import Table

MAX_LINE = 1000
_NEXT_ENTRY = re.compile(r"[;,]\s*(?=\w+\s*[:=]\s*\S)")
_ENTRY = re.compile(r'[\s#"*%]*(.+?)"?\s*(?:[:=;,\t]| - )(.*)')
_CF_NAME = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)+")
_CARRIES_ON = re.compile(r"\s*(in|at|measured|given)\b", re.IGNORECASE)


def with_legends(table: Table) -> Table:
    """Share out the lines above a table between its columns' legends and its `clauses`.

    A line such as "FF: wind speed in 0.1 m/s" becomes the legend of the column that it names.
    """
    headers = {header.casefold() for header in table.headers}
    legends: dict[str, list[str]] = {}
    clauses = []
    for line in table.title_lines:
        for entry in _NEXT_ENTRY.split(line[:MAX_LINE].rstrip(",;\t ")):
            found = _ENTRY.fullmatch(entry)
            if found and found[1].casefold() in headers:
                legends.setdefault(found[1].casefold(), []).append(found[2].strip())
            else:
                clauses += _clauses(entry.strip('#"*% \t'))
    columns = []
    for column in table.columns:
        legend = "; ".join(legends.get(column.header.casefold(), []))
        first = legend.split(";")[0].strip()
        name = first if _CF_NAME.fullmatch(first) else ""
        columns.append(replace(column, legend=legend, standard_name=name))
    return replace(table, columns=columns, clauses=clauses)


def _clauses(line: str) -> list[str]:
    """Split a line into clauses. A key and its value stay together, as in "Wind unit,knots"."""
    found: list[str] = []
    for part in filter(str.strip, re.split(r"[;|]|,(?!\d)|\.\s+(?=[A-Z])|\band\b", line)):
        is_whole = found and min(map(_count_words, (found[-1], part))) >= 2
        if not found or (is_whole and not _CARRIES_ON.match(part)):
            found.append(part.strip())
        else:
            found[-1] += f", {part.strip()}"
    return found


def _count_words(text: str) -> int:
    return len(re.findall(r"[^\W\d_]\S*", text))
