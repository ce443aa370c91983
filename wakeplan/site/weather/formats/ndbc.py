"""NOAA's National Data Buoy Center: standard meteorological files, historical and real-time."""

import re

from wakeplan.site.sources import publishers
from wakeplan.site.tables.delimited import text_table
from wakeplan.site.weather.sheet import Request, Sheet

_TIME_HEADERS = re.compile(r"^#?\s*YY(?:YY)?([\s,;]+)MM\1?\s*DD\1?\s*hh(\1?\s*mm)?", re.MULTILINE)
#: A last column that some rows may lack: in the year that NDBC added it, only later rows have it.
LATE_COLUMN = "TIDE"


def recognises(head: str) -> bool:
    return bool(_TIME_HEADERS.search(head)) and ("WSPD" in head or "WVHT" in head)


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    def spelled_out(found: re.Match[str]) -> str:
        names = ["year", "month", "day", "hour", "minute"][: 5 if found[2] else 4]
        return "#" + found[1].join(names)

    text = _TIME_HEADERS.sub(spelled_out, text, count=1)
    table, ndbc = text_table(text, source, request.wanted, LATE_COLUMN), publishers()["NDBC buoy"]
    return [Sheet(ndbc.tidied(table), ndbc)]
