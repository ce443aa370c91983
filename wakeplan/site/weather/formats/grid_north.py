"""Projected and rotated grids: where their cells lie, and which way their y axis points."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from pyproj import CRS

#: The standard names of wind along a grid's own axes.
GRID_WINDS = ("x_wind", "y_wind", "grid_eastward_wind", "grid_northward_wind")
#: Each GRIB grid type's name in CF, and the GRIB keys that hold its CF parameters.
GRIB_GRIDS: dict[str, tuple[str, dict[str, tuple[str, ...]]]] = {
    "regular_ll": ("latitude_longitude", {}),
    "regular_gg": ("latitude_longitude", {}),
    "reduced_gg": ("latitude_longitude", {}),
    "mercator": ("latitude_longitude", {}),  # its y axis points north too
    "lambert": (
        "lambert_conformal_conic",
        {
            "standard_parallel": ("Latin1InDegrees", "Latin2InDegrees"),
            "longitude_of_central_meridian": ("LoVInDegrees",),
            "latitude_of_projection_origin": ("Latin1InDegrees",),
        },
    ),
    "polar_stereographic": (
        "polar_stereographic",
        {
            "standard_parallel": ("LaDInDegrees",),
            "straight_vertical_longitude_from_pole": ("orientationOfTheGridInDegrees",),
        },
    ),
    "rotated_ll": (
        "rotated_latitude_longitude",
        {
            "grid_south_pole_latitude": ("latitudeOfSouthernPoleInDegrees",),
            "grid_south_pole_longitude": ("longitudeOfSouthernPoleInDegrees",),
        },
    ),
}


def follows_grid(attrs: Mapping[Any, Any]) -> bool:
    """Whether a wind component runs along its grid. cfgrib calls even such a wind eastward."""
    return (
        str(attrs.get("GRIB_uvRelativeToGrid")) == "1" or attrs.get("standard_name") in GRID_WINDS
    )


def grid_mapping_of_grib(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    """The CF grid mapping of GRIB's keys, as cfgrib writes them; empty if they give none."""
    try:
        name, parameters = GRIB_GRIDS[attrs["GRIB_gridType"]]
        mapping: dict[str, Any] = {
            parameter: np.squeeze([float(attrs[f"GRIB_{key}"]) for key in keys]).tolist()
            for parameter, keys in parameters.items()
        }
    except KeyError:
        return {}
    if "grid_south_pole_latitude" in mapping:
        mapping = {
            "grid_north_pole_latitude": -mapping["grid_south_pole_latitude"],
            "grid_north_pole_longitude": mapping["grid_south_pole_longitude"] - 180,
        }
    return mapping | {"grid_mapping_name": name}


def crs_of(grid_mapping: Mapping[str, Any]) -> "CRS | None":
    """Make a pyproj CRS from the attributes of a CF grid mapping; None if they are faulty."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return CRS.from_cf(dict(grid_mapping))
    except (CRSError, KeyError, TypeError, ValueError):
        return None


def degrees_on_grid(crs: "CRS", x: Any, y: Any) -> tuple[Any, Any]:
    """The longitude and the latitude of points that are given on the grid's own axes."""
    from pyproj import Transformer

    return Transformer.from_crs(crs, crs.source_crs or crs, always_xy=True).transform(x, y)


def grid_north_deg(crs: "CRS | None", latitude: float, longitude: float) -> float:
    """The bearing of the grid's y axis at a place, clockwise from true north; NaN with no grid."""
    from pyproj import Transformer

    if crs is None or (earth := crs.get_geod()) is None:
        return np.nan
    onto_grid = Transformer.from_crs(crs.source_crs or crs, crs, always_xy=True)
    x, y = onto_grid.transform(longitude, latitude)
    small_step = 1e-4 if crs.is_geographic else 10  # in degrees, or in metres
    return float(earth.inv(longitude, latitude, *degrees_on_grid(crs, x, y + small_step))[0])
