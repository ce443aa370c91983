"""MET Norway's NORA10 text."""

import re
from dataclasses import replace

from wakeplan.site.tables.delimited import text_table
from wakeplan.site.weather.formats.any_table import sheet_of
from wakeplan.site.weather.sheet import Request, Sheet

_HEADER = re.compile(r"^\s*YEAR\s+M\s+D\s+H\s.*\bW10\b", re.MULTILINE)


def recognises(head: str) -> bool:
    return head.lstrip('#" \n').startswith("NORA") or bool(_HEADER.search(head))


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    table = text_table(text, source, request.wanted)
    # HS and TP come three times: the total sea, then the wind sea and the swell.
    first_of_each = {column.header: column for column in reversed(table.columns)}
    return [sheet_of(replace(table, columns=[*first_of_each.values()][::-1]), request)]
