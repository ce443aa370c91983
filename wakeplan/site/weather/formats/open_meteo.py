"""Open-Meteo's forecast, marine, archive and ensemble answers, as CSV or JSON."""

import re
from dataclasses import replace
from typing import Any

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.sources import publishers
from wakeplan.site.tables.delimited import text_table
from wakeplan.site.tables.table import Table, frame_table, header_key, quoted
from wakeplan.site.weather.sheet import Request, Sheet

NAME = "Open-Meteo"
#: A line that starts a block of the CSV: current, 15-minute, hourly or daily values.
_BLOCK_HEADER = re.compile(r'^"?time"?[,;\t]', re.MULTILINE)
_SEVERAL_PLACES = "this holds several places. Download one place per file"


def recognises(head: str) -> bool:
    return "utc_offset_seconds" in head


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    return [_sheet(*_from_csv(text, source, request))]


def workbook_sheet(table: Table) -> Sheet:
    """Read an Open-Meteo workbook, which has its position and UTC offset above the table."""
    rows = [line.split(",") for line in table.title_lines if line.strip(",")]
    at = next((at for at, row in enumerate(rows[:-1]) if "utc_offset_seconds" in row), None)
    place = {} if at is None else dict(zip(rows[at], rows[at + 1], strict=False))
    if "location_id" in place:
        raise InputError(f"{table.source}: {_SEVERAL_PLACES}")
    return _sheet(replace(table, clauses=[]), place)


def _sheet(table: Table, place: dict[str, Any]) -> Sheet:
    try:
        # One offset holds for the whole answer, even across a change to summer time.
        minutes = round(float(place["utc_offset_seconds"]) / 60)
        longitude = float(str(place["longitude"]).replace(",", "."))
        if abs(minutes) > 14 * 60:
            raise ValueError
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(
            f"{table.source}: its longitude or utc_offset_seconds is damaged. Download it again"
        ) from None
    zone = "UTC{}{:02}:{:02}".format("-" if minutes < 0 else "+", *divmod(abs(minutes), 60))
    return Sheet(table, publishers()[NAME], zone if minutes else "UTC", longitude, _by_model(table))


def _by_model(table: Table) -> list[str]:
    """The reason why a reply for several models has no wave height, until the study names one."""
    heights = [each for each in table.headers if header_key(each).startswith("wave_height_")]
    if not heights or any(each.header in heights for each in table.columns):
        return []
    return [
        f"{quoted(heights)} are of different models, and columns.wave_height does not say which "
        "to use"
    ]


def _from_csv(text: str, source: str, request: Request) -> tuple[Table, dict[str, Any]]:
    if "location_id" in text[:2000]:
        raise InputError(f"{source}: {_SEVERAL_PLACES}")
    starts = [found.start() for found in _BLOCK_HEADER.finditer(text)] or [0]
    if len(starts) > 4:
        raise InputError(
            f"{source}: this joins several downloads. Give each {request.settings.more_files}"
        )
    tables = [
        text_table("\n" * text.count("\n", 0, start) + text[start:end], source, request.wanted)
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True)
    ]
    table = max(tables, key=lambda each: (len(each.columns) > 1, len(each)))
    place = text_table(
        text[: starts[0]] or text[:2000],
        source,
        lambda header: header in ("longitude", "utc_offset_seconds"),
    )
    return table, {column.header: column.cells[0] for column in place.columns if len(column.cells)}


def json_sheet(answer: Any, source: str, request: Request) -> Sheet:
    if isinstance(answer, list) and len(answer) == 1:
        answer = answer[0]
    if (
        isinstance(answer, list)
        and answer
        and isinstance(answer[0], dict)
        and "hourly" in answer[0]
    ):
        raise InputError(f"{source}: {_SEVERAL_PLACES}")
    if isinstance(answer, dict) and answer.get("error"):
        raise InputError(
            f"{source}: Open-Meteo refused the request ({answer.get('reason')}). Correct it"
        )
    if isinstance(answer, dict) and answer.get("latitude", 0) is None:
        raise InputError(
            f"{source}: Open-Meteo has no data for this place, as the model that was asked for "
            "does not cover it. Ask for another model"
        )
    try:
        block = "hourly" if "hourly" in answer else "minutely_15"
        frame = pd.DataFrame(answer[block])
        frame.attrs["units"] = dict(answer.get(f"{block}_units", {}))
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f'{source}: this JSON has no "hourly" lists of equal length, as Open-Meteo writes. '
            "Request hourly values. The other JSON that can be read is MET Norway's and the US "
            "National Weather Service's; save any other as a CSV table"
        ) from None
    return _sheet(frame_table(frame, source, request.wanted), answer)
