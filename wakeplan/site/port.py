"""Where the vessels sail from."""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume
from wakeplan.site.farm import Farm
from wakeplan.site.positions import metres_from
from wakeplan.site.projection import is_projected, to_degrees
from wakeplan.site.weather.settings import FARTHEST_KM, PortSettings, SiteSettings


@dataclass(frozen=True, eq=False)
class Port:
    #: To each turbine, in a straight line.
    km: Floats
    #: What a trip counts if it has no route.
    mean_km: float
    #: East and north in the layout's metres, if the study says where it is.
    position_m: tuple[float, float] | None = None


def port_of(site: SiteSettings, farm: Farm) -> Port:
    if site.port is None:
        return Port(np.full(len(farm), float(site.distance_km)), site.distance_km)
    x_m, y_m = _position_m(site.port, site, farm)
    km = np.hypot(farm.x_m - x_m, farm.y_m - y_m) / 1000
    if km.max() > FARTHEST_KM:
        raise InputError(
            f"site.port: it lies {km.max():,.0f} km from the farm, past the limit of "
            f"{FARTHEST_KM:,}. Check its coordinates and their signs"
        )
    assume(
        f"The port is {km.min():.1f} to {km.max():.1f} km from the turbines. A trip with no route "
        f"counts their mean, {km.mean():.1f} km, in place of site.distance_km."
    )
    return Port(km, float(km.mean()), (x_m, y_m))


def _position_m(port: PortSettings, site: SiteSettings, farm: Farm) -> tuple[float, float]:
    if port.x is not None and port.y is not None:
        if farm.centre and farm.crs and is_projected(farm.crs):
            place = to_degrees(farm.crs, np.array(port.x), np.array(port.y), False, "site.port")
            x_m, y_m = metres_from(farm.centre, place[1], place[0])
            return float(x_m), float(y_m)
        if farm.centre:
            assume("The layout is in degrees, so site.port counts metres from the farm's centre.")
        return port.x, port.y
    centre, offset = farm.centre, (0.0, 0.0)
    if centre is None:
        if site.latitude is None or site.longitude is None:
            raise InputError(
                "site.port: it is in degrees, and the layout is in metres. Give the port's x and "
                "y, or the farm's centre as site.latitude and site.longitude"
            )
        assume("To place the port, site.latitude and site.longitude are the farm's centre.")
        centre, offset = (site.latitude, site.longitude), (farm.x_m.mean(), farm.y_m.mean())
    x_m, y_m = metres_from(centre, np.array(port.latitude), np.array(port.longitude))
    return float(x_m + offset[0]), float(y_m + offset[1])
