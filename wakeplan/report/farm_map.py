"""Maps of a plan's routes and of the farm's wakes, in the coordinates of assets/parts.html.

A hindcast's maps are drawn in the browser instead, by assets/week.js, with the same signs.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.report.calls import ShownCall, calls_of, places_of, trip_label
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.calendar import day_in_words

MAP_WIDTH, MAP_HEIGHT = 340, 230
#: A map that shows more places names only those that are visited or stopped.
MOST_NAMED = 40
#: A trip's map reaches so many rotor diameters beyond the turbines that it calls at.
MARGIN_DIAMETERS = 10
#: In the map's units: the furthest that a leg's arrow stands from the leg's start.
ARROW_REACH = 22
#: In the map's units: how far the sign to the port stands inside the frame's sides, and its top.
PORT_INSET = (34, 9)
NOON = pd.Timedelta(hours=12)


class MappedPlace(NamedTuple):
    """A turbine or another place of work, in the map's units."""

    x: float
    y: float
    name: str
    is_stopped: bool
    is_visited: bool
    is_named: bool
    #: On one trip's map, the numbers of the calls that are made at this place: "2, 5".
    turns: str = ""


class Wakes(NamedTuple):
    """A sketch of where the wakes lie at one hour."""

    wind_from_deg: float
    rotor_width: float
    #: The x and y of each turbine that is running.
    origins: list[tuple[float, float]]


class MappedArrow(NamedTuple):
    x: float
    y: float
    #: Where it points, in degrees clockwise from north.
    heading_deg: float


class MappedRoute(NamedTuple):
    trip_name: str
    #: The SVG points of the trip's way, and an arrow on each leg for the direction of travel.
    points: str
    arrows: list[MappedArrow]


class PortSign(NamedTuple):
    """An arrow that points to the port from the edge of a map, or stands on a port inside it."""

    arrow: MappedArrow
    #: The port's distance from the middle of the farm, in words.
    text: str


class FarmMap(NamedTuple):
    places: list[MappedPlace]
    routes: list[MappedRoute]
    #: None if the study does not say where the port is.
    port: PortSign | None
    wakes: Wakes | None = None
    caption: str = ""


class _View:
    """The part of a farm that a map shows, from its lowest x and y in metres to its highest."""

    def __init__(self, farm: dict[str, Any], low: Floats, high: Floats) -> None:
        room = np.array([MAP_WIDTH - 70, MAP_HEIGHT - 50])
        self._middle, self.scale = (low + high) / 2, (room / np.maximum(high - low, 1000)).min()
        self.at = {name: self._drawn(place) for name, place in places_of(farm).items()}
        self._port = [self._drawn(farm["port"])] if "port" in farm else []
        self._farms_middle = self._drawn([(min(farm[xy]) + max(farm[xy])) / 2 for xy in "xy"])

    def _drawn(self, place_m: Sequence[float]) -> tuple[float, float]:
        east, north = ((place_m - self._middle) * self.scale).tolist()
        return round(MAP_WIDTH / 2 + east, 1), round(MAP_HEIGHT / 2 - north, 1)

    def route_of(self, name: str, trip: Any, calls: list[ShownCall]) -> MappedRoute:
        start, end = ([self.at[at]] if at else self._port for at in (trip.starts_at, trip.ends_at))
        way = [*start, *(self.at[call.turbine] for call in calls), *end]
        arrows = [_arrow_on(*leg) for leg in pairwise(way) if leg[0] != leg[1]]
        return MappedRoute(name, " ".join(f"{x},{y}" for x, y in way), arrows)

    def port_sign(self) -> PortSign | None:
        if not self._port:
            return None
        middle = np.array([MAP_WIDTH, MAP_HEIGHT]) / 2
        away = self._port[0] - middle
        # A port beyond the frame is pulled in along its bearing, until it is just inside.
        times_too_far = (np.abs(away) / (middle - PORT_INSET)).max()
        x, y = (middle + away / max(times_too_far, 1)).round(1).tolist()
        km = math.dist(self._port[0], self._farms_middle) / self.scale / 1000
        return PortSign(MappedArrow(x, y, _heading_deg(*away)), f"Port, {km:,.0f} km")

    def places_named(self, always: set[str]) -> set[str]:
        """The places whose names are drawn. On a crowded map they are only those in `always`."""
        if len(self.at) <= MOST_NAMED:
            return set(self.at)
        in_frame = {name for name, point in self.at.items() if _is_in_frame(point)}
        return in_frame if len(in_frame) <= MOST_NAMED else always


def _is_in_frame(point: tuple[float, float]) -> bool:
    return 0 <= point[0] <= MAP_WIDTH and 0 <= point[1] <= MAP_HEIGHT


def _heading_deg(right: float, down: float) -> float:
    return round(math.degrees(math.atan2(right, -down)) % 360)


def _arrow_on(start: tuple[float, float], end: tuple[float, float]) -> MappedArrow:
    """A leg's arrow: near its start, or near its end if it comes in from a port off the map."""
    right, down = end[0] - start[0], end[1] - start[1]
    share = min(ARROW_REACH / math.hypot(right, down), 0.4)
    share = share if _is_in_frame(start) else 1 - 2 * share
    x, y = start[0] + share * right, start[1] + share * down
    return MappedArrow(round(x, 1), round(y, 1), _heading_deg(right, down))


def trip_map(result: PlanFindings, trip: Any, calls: list[ShownCall]) -> FarmMap:
    """The turbines around one trip's calls, with its route if the day is routed."""
    farm = result.run["farm"]
    places = places_of(farm)
    every, visited = np.array([*places.values()]), np.array([places[c.turbine] for c in calls])
    margin = MARGIN_DIAMETERS * max(farm["rotor_diameter_m"])
    low = np.maximum(visited.min(axis=0) - margin, every.min(axis=0))
    view = _View(farm, low, np.minimum(visited.max(axis=0) + margin, every.max(axis=0)))
    stopped = set(result.jobs["turbine"][result.jobs["power_left"] < 1])
    is_routed, called_at = result.strategy.is_routed, {call.turbine for call in calls}
    named, mapped = view.places_named(called_at | stopped), []
    for name, (x, y) in view.at.items():
        turns = [turn for turn, call in enumerate(calls, 1) if is_routed and call.turbine == name]
        flags = name in stopped, name in called_at, name in named
        mapped.append(MappedPlace(x, y, name, *flags, ", ".join(map(str, turns))))
    routes = [view.route_of(trip_label(result, trip), trip, calls)] if is_routed else []
    return FarmMap(mapped, routes, view.port_sign())


def day_map(result: PlanFindings, date: pd.Timestamp) -> FarmMap:
    """The whole farm on one day of a plan: its routes, and its stops and wakes at noon.

    A plan that begins later on that day shows its first minute instead of noon.
    """
    farm, stops = result.run["farm"], result.stops
    every = np.array([*places_of(farm).values()])
    view = _View(farm, every.min(axis=0), every.max(axis=0))
    time = max(date + NOON, pd.Timestamp(result.run.get("now") or date))
    going_on = stops[(stops["start"] <= time) & (stops["end"] > time)]
    stopped, still = set(going_on["turbine"]), set(going_on["turbine"][going_on["power_left"] == 0])
    visited = set(result.visits["turbine"][result.visits["date"] == date])
    named = view.places_named(stopped | visited)
    places = [
        MappedPlace(x, y, name, name in stopped, name in visited, name in named)
        for name, (x, y) in view.at.items()
    ]
    trips = result.trips[result.trips["date"] == date] if result.strategy.is_routed else None
    routes = [
        view.route_of(trip_label(result, trip), trip, calls_of(result, trip))
        for trip in (() if trips is None else trips.itertuples())
    ]
    caption = f"At {time:%H:%M} on {day_in_words(time)}, orange turbines are stopped or derated"
    hour = result.conditions[result.conditions["time"] == time.floor("h")].dropna(
        subset=["wind_direction", "wind_speed_hub"]
    )
    wakes = None
    if len(hour):
        direction, speed = hour[["wind_direction", "wind_speed_hub"]].to_numpy()[0].tolist()
        running = [view.at[name] for name in farm["name"] if name not in still]
        rotor_width = round(max(farm["rotor_diameter_m"]) * view.scale, 1)
        wakes = Wakes(round(direction), rotor_width, running)
        caption += (
            f", and the wind is {speed:.0f} m/s at the hub, from {direction:.0f}\u00b0. The "
            "wakes are sketched; the losses come from the wake model."
        )
    else:
        caption += ". The forecast has no wind for that hour."
    return FarmMap(places, routes, view.port_sign(), wakes, caption)
