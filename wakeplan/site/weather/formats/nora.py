"""MET Norway's hindcasts: NORA10 text, and NORA3 as metocean-api saves it."""

import re
from dataclasses import replace

from wakeplan.site.tables.delimited import text_table
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.units import TOWARDS

_NORA10_HEADER = re.compile(r"^\s*YEAR\s+M\s+D\s+H\s.*\bW10\b", re.MULTILINE)


def recognises(head: str) -> bool:
    return head.lstrip('#" \n').startswith("NORA") or bool(_NORA10_HEADER.search(head))


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    table = text_table(text, source, request.wanted)
    title = "\n".join(table.title_lines)
    # NORA10 has HS and TP three times: the total sea, then the wind sea and the swell.
    first_of_each = {column.header: column for column in reversed(table.columns)}
    # The wave model gives the direction that the wind blows to, and its comment line says so.
    towards = re.findall(r"^#(\w+);wind_to_direction", title, re.MULTILINE)
    columns = [
        replace(c, stated_unit=TOWARDS) if c.header in towards else c
        for c in first_of_each.values()
    ]
    east = re.search(r"LONGITUDE:\s*(-?\d+\.?\d*)", title)
    name = "NORA3" if "NORA3" in title else "NORA10"
    return [
        Sheet(
            replace(table, columns=columns[::-1]),
            name,
            "UTC",
            longitude=float(east[1]) if east else None,
        )
    ]
