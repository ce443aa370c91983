"""Forecasts in JSON: those of MET Norway, the US National Weather Service and Open-Meteo."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.sources import publishers
from wakeplan.site.tables.table import frame_table
from wakeplan.site.weather.formats import open_meteo
from wakeplan.site.weather.formats.variables import ISSUE, TIME
from wakeplan.site.weather.grid import Cell
from wakeplan.site.weather.sheet import Request, Sheet

MET_NORWAY, NWS = "MET Norway", "US National Weather Service"
#: The height at which MET Norway and the US National Weather Service give their wind.
WIND_HEIGHT_M = 10
#: The most hours that one layer (one quantity) of a US forecast may span.
MOST_HOURS = 10_000


def recognises(head: str) -> bool:
    return bool(re.match(r"\s*(\[\s*)?\{", head))


def parsed_reply(text: str, source: str) -> Any:
    """Parse a weather service's JSON. Open-Meteo's bare nan, which is invalid, is read as null."""
    try:
        return json.loads(re.sub(r'(?<=":)\s*nan\b', "null", text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: not valid JSON ({error}). Download it again") from None


def sheets(text: str, source: str, request: Request) -> list[Sheet]:
    reply = parsed_reply(text, source)
    content = reply.get("properties", reply) if isinstance(reply, dict) else None
    content = content if isinstance(content, dict) else {}
    if "periods" in content:
        raise InputError(
            f"{source}: this is the {NWS}'s forecast in words, which has no waves. Download its "
            'gridpoint data: the same address without "/forecast"'
        )
    if "detail" in content and "status" in content:
        raise InputError(
            f"{source}: the service refused the request ({content['detail']}). Correct it"
        )
    if "timeseries" in content:
        name, frame_of = MET_NORWAY, _met_norway_frame
    elif "updateTime" in content or "windSpeed" in content:
        name, frame_of = NWS, _nws_frame
    else:
        return [open_meteo.json_sheet(reply, source, request)]
    try:
        frame, cells = frame_of(content, source, request), _cells(reply, request)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(
            f"{source}: this {name} forecast is not whole ({error!r:.80}). Download it again"
        ) from None
    table = frame_table(frame, source, request.wanted)
    columns = [replace(each, height_m=WIND_HEIGHT_M) for each in table.columns]
    return [Sheet(replace(table, columns=columns), publishers()[name], cells=cells)]


def _met_norway_frame(content: dict[str, Any], source: str, request: Request) -> pd.DataFrame:
    """Make a table of MET Norway's Locationforecast or Oceanforecast 2.0, a row for each step."""
    meta, steps = content["meta"], content["timeseries"]
    if not steps:
        raise InputError(
            f"{source}: {MET_NORWAY} has no forecast for this place "
            f"({meta.get('error', 'it gives no reason')}). Check the position that was asked for"
        )
    frame = pd.DataFrame(
        [{TIME: each["time"]} | each["data"]["instant"]["details"] for each in steps]
    )
    if "updated_at" in meta:
        frame[ISSUE] = meta["updated_at"]
    frame.attrs["units"] = dict(meta.get("units", {}))
    return frame


def _nws_frame(content: dict[str, Any], source: str, request: Request) -> pd.DataFrame:
    """Make an hourly table of a US gridpoint forecast, which has a layer for each quantity."""
    layers = {
        name: layer
        for name, layer in content.items()
        if isinstance(layer, dict) and layer.get("values")
    }
    hourly = {name: _by_hour(own["values"]) for name, own in layers.items() if request.wanted(name)}
    frame = pd.DataFrame(hourly, columns=list(layers)).sort_index().rename_axis(TIME).reset_index()
    if "waveHeight" in hourly and (hourly["waveHeight"] == 0).all():
        warn(
            f"{source}: its wave height is 0 throughout, as on land. Check that its point is at sea"
        )
    if "updateTime" in content:
        frame[ISSUE] = content["updateTime"]
    # WMO's codes, such as wmoUnit:km_h-1 and wmoUnit:degree_(angle).
    frame.attrs["units"] = {
        name: re.sub(r"^\w+:|_\(angle\)", "", layers[name].get("uom", "")) for name in hourly
    }
    return frame


def _by_hour(values: list[dict[str, Any]]) -> pd.Series:
    """Spread a US forecast layer's values over their hours. Each has an ISO 8601 interval."""
    by_hour: dict[pd.Timestamp, Any] = {}
    for each in values:
        start, duration = each["validTime"].split("/")
        hours = pd.Timedelta(duration) // pd.Timedelta(hours=1)
        if len(by_hour) + hours > MOST_HOURS:
            raise ValueError(f"over {MOST_HOURS:,} hours")
        times = pd.date_range(pd.to_datetime(start, utc=True), periods=max(hours, 1), freq="h")
        by_hour |= dict.fromkeys(times, each["value"])
    return pd.Series(by_hour, dtype=float)


def _cells(reply: dict[str, Any], request: Request) -> tuple[Cell, ...]:
    """The point or the grid square that a GeoJSON reply is for, if it says."""
    geometry = reply.get("geometry")
    if not isinstance(geometry, dict):
        return ()
    points = np.array(geometry["coordinates"], float)
    longitude, latitude = points.reshape(-1, points.shape[-1]).mean(axis=0)[:2].tolist()
    return (Cell.at(latitude, longitude, request.site),)
