"""GeoJSON and KML, as a table of their points."""

import json
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import assume, counted
from wakeplan.site.xml_file import read_xml
from wakeplan.site.yaml_file import expecting

#: The columns that a map's table has beside the properties of its points.
EAST, NORTH, LAYER, FOLDER = "geometry east", "geometry north", "map layer", "map folder"


class Point(NamedTuple):
    properties: dict[str, Any]
    #: The point's east and north coordinates, and perhaps its height.
    place: list[float]


class MapPoints(NamedTuple):
    frame: pd.DataFrame
    #: The projection that the file names, if any.
    crs: str | None


def geojson_points(text: str, source: str) -> MapPoints:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: not valid JSON ({error}). Save it again") from None
    points, others = [], 0
    with expecting(Path(source), "GeoJSON with a point for each turbine"):
        for feature in content["features"] if content["type"] == "FeatureCollection" else [content]:
            geometry = feature.get("geometry", feature) or {"type": None}
            own = {"id": feature["id"]} if "id" in feature else {}
            own |= feature.get("properties") or {}
            if geometry["type"] == "Point":
                points.append(Point(own, geometry["coordinates"]))
            elif geometry["type"] == "MultiPoint":
                places = geometry["coordinates"]
                points += [Point(own if len(places) == 1 else {}, each) for each in places]
            else:
                others += 1
        crs = content["crs"]["properties"]["name"] if content.get("crs") else None
        return map_points(points, others, crs and str(crs), source)


def kml_points(text: str, source: str) -> MapPoints:
    root = read_xml(text, source)
    # An inner folder comes after the one that holds it, and so names its own placemarks.
    folders = {
        place: folder.findtext("name")
        for folder in root.iter("Folder")
        for place in folder.iter("Placemark")
    }
    places = list(root.iter("Placemark"))
    with expecting(Path(source), "KML with a point for each turbine"):
        points = [
            Point(
                _kml_properties(place) | {FOLDER: folders.get(place)},
                list(map(float, point.split(","))),
            )
            for place in places
            if (point := place.findtext(".//Point/coordinates")) is not None
        ]
        return map_points(points, len(places) - len(points), None, source)


def _kml_properties(place: Element) -> dict[str, Any]:
    own = {each.get("name", ""): each.text for each in place.iter("SimpleData")}
    own |= {each.get("name", ""): each.findtext("value") for each in place.iter("Data")}
    if name := place.findtext("name"):
        return {key: value for key, value in own.items() if key.lower() != "name"} | {"name": name}
    return own


def map_points(points: list[Point], others: int, crs: str | None, source: str) -> MapPoints:
    """Make a table of a map's points. `others` counts its other features, such as cables."""
    if not points:
        raise InputError(f"{source}: it holds no points. Give a point for each turbine")
    if others:
        assume(f"{source}: {counted(others, 'feature')} left out, since only points are read.")
    records = [own | {EAST: float(place[0]), NORTH: float(place[1])} for own, place in points]
    return MapPoints(pd.DataFrame(records, dtype=object).dropna(axis=1, how="all"), crs)
