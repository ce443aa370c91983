"""NOAA's National Data Buoy Center: standard meteorological files, historical and real-time."""

import re
from dataclasses import replace

import numpy as np

from wakeplan.site.tables.delimited import text_table
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.weather.sheet import Request, Sheet

_TIME_HEADERS = re.compile(r"^#?\s*YY(?:YY)?([\s,;]+)MM\1?\s*DD\1?\s*hh(\1?\s*mm)?", re.MULTILINE)
#: Each column has its own code: 99 is a missing wave height, but a true direction.
MISSING_CODE = {"WDIR": 999, "WD": 999, "WSPD": 99, "WVHT": 99, "DPD": 99, "APD": 99}
HEIGHT_CAUTION = (
    "NDBC files leave out the anemometer's height, mostly 4 to 5 m (see the station's page)"
)


def recognises(head: str) -> bool:
    return bool(_TIME_HEADERS.search(head)) and ("WSPD" in head or "WVHT" in head)


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    def spelled_out(found: re.Match[str]) -> str:
        names = ["year", "month", "day", "hour", "minute"][: 5 if found[2] else 4]
        return "#" + found[1].join(names)

    table = text_table(_TIME_HEADERS.sub(spelled_out, text, count=1), source, request.wanted)
    columns = []
    for column in table.columns:
        if column.header in MISSING_CODE:
            values = numbers_of(table, column)
            column = replace(
                column, cells=np.where(values == MISSING_CODE[column.header], np.nan, values)
            )
        columns.append(column)
    return [Sheet(replace(table, columns=columns), "NDBC buoy", "UTC", HEIGHT_CAUTION)]
