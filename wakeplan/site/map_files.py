"""GeoJSON and KML, as a table of their points."""

import json
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import assume, counted
from wakeplan.site.tables.table import header_key
from wakeplan.site.xml_file import read_xml
from wakeplan.site.yaml_file import expecting

#: The geometry says where a point is, whatever its properties do.
_COORDINATES = ("longitude", "latitude", "x", "y", "lon", "lat", "long", "lng")


def geojson_points(text: str, source: str) -> tuple[pd.DataFrame, str | None]:
    """And the projection that it names, as older files may."""
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: not valid JSON ({error}). Save it again") from None
    rows, others = [], 0
    with expecting(Path(source), "GeoJSON with a point for each turbine"):
        for feature in content["features"] if content["type"] == "FeatureCollection" else [content]:
            geometry = feature.get("geometry", feature) or {"type": None}
            own = {"id": feature["id"]} if "id" in feature else {}
            own |= feature.get("properties") or {}
            if geometry["type"] == "Point":
                rows.append((own, geometry["coordinates"]))
            elif geometry["type"] == "MultiPoint":
                points = geometry["coordinates"]
                rows += [(own if len(points) == 1 else {}, each) for each in points]
            else:
                others += 1
        crs = content["crs"]["properties"]["name"] if content.get("crs") else None
        return _frame(rows, others, source, in_degrees=crs is None), crs and str(crs)


def kml_points(text: str, source: str) -> pd.DataFrame:
    places = list(read_xml(text, source).iter("Placemark"))
    with expecting(Path(source), "KML with a point for each turbine"):
        rows = [
            (_kml_properties(place), [float(each) for each in point.split(",")])
            for place in places
            if (point := place.findtext(".//Point/coordinates")) is not None
        ]
        return _frame(rows, len(places) - len(rows), source, in_degrees=True)


def _kml_properties(place: Element) -> dict[str, Any]:
    own = {each.get("name", ""): each.text for each in place.iter("SimpleData")}
    own |= {each.get("name", ""): each.findtext("value") for each in place.iter("Data")}
    if name := place.findtext("name"):
        return {key: value for key, value in own.items() if key.lower() != "name"} | {"name": name}
    return own


def _frame(
    rows: list[tuple[dict[str, Any], list[float]]], others: int, source: str, in_degrees: bool
) -> pd.DataFrame:
    if not rows:
        raise InputError(f"{source}: it holds no points. Give a point for each turbine")
    if others:
        assume(f"{source}: {counted(others, 'feature')} left out as no point.")
    east, north = ("longitude", "latitude") if in_degrees else ("x", "y")
    records = [
        {key: value for key, value in own.items() if header_key(key) not in _COORDINATES}
        | {east: float(place[0]), north: float(place[1])}
        for own, place in rows
    ]
    return pd.DataFrame(records, dtype=object).dropna(axis=1, how="all")
