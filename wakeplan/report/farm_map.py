"""Maps of a plan's routes and of the farm's wakes, in the coordinates of assets/parts.html."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.report.calls import ShownCall, calls_of, places_of, trip_label
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.calendar import day_in_words

MAP_WIDTH, MAP_HEIGHT = 340, 230
#: A farm with more places names only those that are visited or stopped.
MOST_NAMED = 40
#: A trip's map reaches so many rotor diameters beyond the turbines that it calls at.
MARGIN_DIAMETERS = 10
NOON = pd.Timedelta(hours=12)


class MappedPlace(NamedTuple):
    x: float
    y: float
    name: str
    is_stopped: bool
    is_visited: bool
    is_named: bool
    #: On one trip's map, its turns among the calls: "2, 5".
    turns: str = ""


class Wakes(NamedTuple):
    """A sketch of where the wakes lie at one hour."""

    wind_from_deg: float
    rotor_width: float
    #: The x and y of each turbine that is running.
    origins: list[tuple[float, float]]


class FarmMap(NamedTuple):
    places: list[MappedPlace]
    #: Each trip's name, and the SVG points of its way.
    routes: list[tuple[str, str]]
    wakes: Wakes | None = None
    caption: str = ""


class _View:
    """The part of a farm that a map shows, from its lowest x and y in metres to its highest."""

    def __init__(self, farm: dict[str, Any], low: Floats, high: Floats) -> None:
        room = np.array([MAP_WIDTH - 70, MAP_HEIGHT - 50])
        self._middle, self.scale = (low + high) / 2, (room / np.maximum(high - low, 1000)).min()
        self.at = {name: self._drawn(place) for name, place in places_of(farm).items()}
        self._port = [self._drawn(farm["port"])] if "port" in farm else []

    def _drawn(self, place_m: Sequence[float]) -> tuple[float, float]:
        east, north = ((place_m - self._middle) * self.scale).tolist()
        return round(MAP_WIDTH / 2 + east, 1), round(MAP_HEIGHT / 2 - north, 1)

    def way_of(self, trip: Any, calls: list[ShownCall]) -> str:
        start, end = ([self.at[at]] if at else self._port for at in (trip.starts_at, trip.ends_at))
        way = [*start, *(self.at[call.turbine] for call in calls), *end]
        return " ".join(f"{x},{y}" for x, y in way)


def trip_map(result: PlanFindings, trip: Any, calls: list[ShownCall]) -> FarmMap:
    """One trip's route with the turbines around it, and so no more of a large farm than that."""
    farm = result.run["farm"]
    places = places_of(farm)
    every, visited = np.array([*places.values()]), np.array([places[c.turbine] for c in calls])
    margin = MARGIN_DIAMETERS * max(farm["rotor_diameter_m"])
    low = np.maximum(visited.min(axis=0) - margin, every.min(axis=0))
    view = _View(farm, low, np.minimum(visited.max(axis=0) + margin, every.max(axis=0)))
    stopped = set(result.jobs["turbine"][result.jobs["power_left"] < 1])
    mapped = []
    for name, (x, y) in view.at.items():
        turns = ", ".join(str(turn) for turn, call in enumerate(calls, 1) if call.turbine == name)
        mapped.append(MappedPlace(x, y, name, name in stopped, bool(turns), bool(turns), turns))
    return FarmMap(mapped, [(trip_label(result, trip), view.way_of(trip, calls))])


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
    named = view.at if len(view.at) <= MOST_NAMED else stopped | visited
    places = [
        MappedPlace(x, y, name, name in stopped, name in visited, name in named)
        for name, (x, y) in view.at.items()
    ]
    trips = result.trips[result.trips["date"] == date] if result.strategy.day == "routed" else None
    routes = [
        (trip_label(result, trip), view.way_of(trip, calls_of(result, trip)))
        for trip in (() if trips is None else trips.itertuples())
    ]
    caption = f"At {time:%H:%M} on {day_in_words(time)}, orange turbines are stopped or derated"
    hour = result.conditions[result.conditions["time"] == time.floor("h")].dropna(
        subset=["wind_direction", "wind_speed_hub"]
    )
    if not len(hour):
        return FarmMap(places, routes, None, f"{caption}. The forecast has no wind for that hour.")
    direction, speed = hour[["wind_direction", "wind_speed_hub"]].to_numpy()[0].tolist()
    running = [view.at[name] for name in farm["name"] if name not in still]
    wakes = Wakes(round(direction), round(max(farm["rotor_diameter_m"]) * view.scale, 1), running)
    return FarmMap(
        places,
        routes,
        wakes,
        f"{caption}, and the wind is {speed:.0f} m/s at the hub, from {direction:.0f}\u00b0. The "
        "wakes are sketched; the losses come from the wake model.",
    )
