"""Where the vessels sail from, and the places of work that are not turbines."""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume
from wakeplan.site.farm import Farm, turbine_name
from wakeplan.site.positions import metres_from
from wakeplan.site.projection import is_projected, to_degrees
from wakeplan.site.weather.settings import FARTHEST_KM, Position, SiteSettings


@dataclass(frozen=True, eq=False)
class Port:
    #: The straight-line distance from the port to each of the farm's places of work.
    km: Floats
    #: The mean distance from the port to the turbines, which is used for a trip with no route.
    mean_km: float
    #: The port's x and y in the layout's metres, if the study says where it is.
    position_m: tuple[float, float] | None = None


def port_of(site: SiteSettings, farm: Farm) -> Port:
    places = farm.places
    if site.port is None:
        return Port(np.full(len(places), float(site.distance_km)), site.distance_km)
    x_m, y_m = _position_m(site.port, "site.port", site, farm)
    to_places = np.hypot(places.x_m - x_m, places.y_m - y_m) / 1000
    km = to_places[: len(farm)]
    assume(
        f"The port is {km.min():.1f} to {km.max():.1f} km from the turbines. A trip with no route "
        f"uses the mean distance, {km.mean():.1f} km, in place of site.distance_km."
    )
    return Port(to_places, float(km.mean()), (x_m, y_m))


def with_other_places(farm: Farm, others: dict[str, Position], site: SiteSettings) -> Farm:
    """The farm with `farm.places`, which overrule the layout's substations of the same names."""
    named: dict[str, tuple[float, float]] = {}
    for written, position in others.items():
        name = turbine_name(written)
        if not name or name.casefold() in map(str.casefold, (*farm.names, *named)):
            raise InputError(
                f'farm.places: "{name}" is blank, or already the name of a turbine or a place. '
                "Give it a name of its own"
            )
        named[name] = _position_m(position, f"farm.places.{written}", site, farm)
    taken = {name.casefold() for name in named}
    of_layout = {key: at for key, at in farm.other_places.items() if key.casefold() not in taken}
    return farm.with_places(of_layout | named)


def _position_m(given: Position, key: str, site: SiteSettings, farm: Farm) -> tuple[float, float]:
    """Convert a position to x and y in the layout's metres. `key` is its key in the study."""
    if given.x is not None and given.y is not None:
        x_m, y_m = _from_grid(given.x, given.y, key, farm)
    else:
        x_m, y_m = _from_degrees(given, key, site, farm)
    if (km := np.hypot(farm.x_m - x_m, farm.y_m - y_m).max() / 1000) > FARTHEST_KM:
        raise InputError(
            f"{key}: it lies {km:,.0f} km from the farm, past the limit of {FARTHEST_KM:,} km. "
            "Check its coordinates and their signs"
        )
    return x_m, y_m


def _from_grid(x: float, y: float, key: str, farm: Farm) -> tuple[float, float]:
    if farm.centre and farm.crs and is_projected(farm.crs):
        place = to_degrees(farm.crs, np.array(x), np.array(y), False, key)
        x_m, y_m = metres_from(farm.centre, place[1], place[0])
        return float(x_m), float(y_m)
    if farm.centre:
        assume(f"The layout is in degrees, so {key} counts metres from the farm's centre.")
    return x, y


def _from_degrees(given: Position, key: str, site: SiteSettings, farm: Farm) -> tuple[float, float]:
    centre, offset = farm.centre, (0.0, 0.0)
    if centre is None:
        if site.latitude is None or site.longitude is None:
            raise InputError(
                f"{key}: it is in degrees, and the layout is in metres. Give its x and y, or the "
                "farm's centre as site.latitude and site.longitude"
            )
        assume(f"To place {key}, site.latitude and site.longitude are taken as the farm's centre.")
        centre, offset = (site.latitude, site.longitude), (farm.x_m.mean(), farm.y_m.mean())
    x_m, y_m = metres_from(centre, np.array(given.latitude), np.array(given.longitude))
    return float(x_m + offset[0]), float(y_m + offset[1])
