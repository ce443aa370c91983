"""Open-Meteo's replies as the files that a study reads, each with its credit and its request."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import httpx

from wakeplan.errors import InputError
from wakeplan.fetching.service import TIMEOUT, OpenMeteo, WeatherQuery
from wakeplan.notes import credit, mention
from wakeplan.progress import track
from wakeplan.site.sources import publishers
from wakeplan.site.weather.formats.open_meteo import NAME

FREE_USE = "Free use of Open-Meteo is non-commercial. A company needs its commercial key."
#: The key under which a saved reply holds the request's parameters, without the commercial key.
REQUEST_KEY = "wakeplan_request"


def downloaded(queries: Mapping[str, WeatherQuery]) -> Iterator[tuple[str, bytes]]:
    """Ask for each query in turn, and give its file's name and content."""
    publisher = publishers()[NAME]
    credit(publisher.credit, publisher.link)
    with httpx.Client(timeout=TIMEOUT) as client:
        service = OpenMeteo(client)
        if not service.key:
            mention(FREE_USE)
        for name, query in track(queries.items(), "Fetching weather", len(queries)):
            reply = service.reply_to(query)
            _require_data(reply, query)
            saved = {"credit": f"{publisher.credit}: {publisher.link}", "terms": FREE_USE}
            yield name, json.dumps(saved | {REQUEST_KEY: query.parameters} | reply).encode()


def is_whole_download(path: Path, query: WeatherQuery) -> bool:
    """Whether `path` already holds the reply to `query`, with data up to its last hour.

    A file that holds anything but a download for that position is refused, so it is never replaced.
    """
    if not path.exists():
        return False
    try:
        saved = json.loads(path.read_bytes())
        asked, values = dict(saved[REQUEST_KEY]), saved["hourly"][query.variables[0]]
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError(
            f"{path}: this is already there, and is not as wakeplan fetch wrote it. Move it, or "
            "choose another --out"
        ) from None
    if any(asked.get(key) != query.parameters[key] for key in ("latitude", "longitude")):
        raise InputError(
            f"{path}: this was fetched for another position, {asked.get('latitude')}, "
            f"{asked.get('longitude')}. Remove the old downloads, or choose another --out"
        )
    return asked == query.parameters and any(each is not None for each in values[-1:])


def _require_data(reply: dict[str, Any], query: WeatherQuery) -> None:
    """Refuse a reply whose chief variable is null throughout, as waves are on land."""
    hourly, variable = reply.get("hourly"), query.variables[0]
    values = hourly.get(variable) if isinstance(hourly, dict) else None
    if not (isinstance(values, list) and any(each is not None for each in values)):
        asked = query.parameters
        dates = f" from {asked['start_date']}" if "start_date" in asked else ""
        raise InputError(
            f"Open-Meteo has no {variable} at {asked['latitude']}, {asked['longitude']}{dates}. "
            "Check that site.latitude and site.longitude are at sea, and their signs: south and "
            "west are negative"
        )
