"""Building a farm from the positions in a layout file, and checking that they are possible."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, mention, run_with_notes, some_of, warn
from wakeplan.site.farm import MAX_TURBINES, Farm, turbine_name
from wakeplan.site.projection import are_same_crs, is_projected, to_degrees
from wakeplan.site.turbine import Turbine

#: No turbine of one farm is this far from its nearest neighbour.
LONELY_M = 100_000
CLOSE_DIAMETERS = 1.9
#: Northings beyond this are taken to be in a map projection, and not from a local origin.
FAR_FROM_ORIGIN_M = 100_000


class Substation(NamedTuple):
    #: The substation's name; blank if the file gives none.
    name: str
    #: The substation's position, in the same coordinates as the layout's turbines.
    east: float
    north: float


@dataclass(frozen=True, eq=False)
class Positions:
    source: str
    names: list[str]
    #: Metres east and north, or degrees of longitude and latitude.
    east: Floats
    north: Floats
    in_degrees: bool = False
    #: The projection of `east` and `north`, which are in its unit unless `are_metres` is set.
    crs: str | None = None
    are_metres: bool = False
    #: Whether logs may refer to the turbines by their numbers, as well as by `names`.
    were_numbered: bool = False
    substations: tuple[Substation, ...] = ()


def placed_farm(positions: Positions, turbines: tuple[Turbine, ...]) -> Farm:
    """Build a farm from a layout's positions and turbine types, refusing an impossible layout."""
    source, names = positions.source, tuple(map(turbine_name, positions.names))
    if not 1 <= len(names) <= MAX_TURBINES:
        raise InputError(
            f"{source}: {len(names):,} turbines, where a layout takes 1 to {MAX_TURBINES:,}. "
            "Check that it is the right file"
        )
    if {np.shape(positions.east), np.shape(positions.north), (len(turbines),)} != {(len(names),)}:
        raise InputError(
            f"{source}: its lists of x, y, names and turbines differ in length. Correct them"
        )
    if not np.abs([positions.east, positions.north]).max() < 1e8:
        raise InputError(
            f"{source}: a coordinate is blank or beyond the Earth. Give metres or degrees"
        )
    if list(names) != positions.names:
        assume("Spaces in turbine names are written as _, since outputs separate names by spaces.")
    repeated = next((name for name in names if names.count(name) > 1), None)
    if repeated is not None:
        raise InputError(f'{source}: two turbines are called "{repeated}". Give each its own name')

    as_given, positions = positions, in_degrees_if_known(positions)
    farm = Farm(
        names, positions.east, positions.north, turbines, were_numbered=positions.were_numbered
    )
    if positions.in_degrees:
        x_m, y_m, centre = _projected(positions)
        farm = replace(farm, x_m=x_m, y_m=y_m, centre=centre, crs=positions.crs)
    _refuse_impossible_spacing(farm, source)
    return _with_substations(farm, as_given)


def _with_substations(farm: Farm, given: Positions) -> Farm:
    """The farm, with the layout's substations as places of work after its turbines."""
    places, left_out = dict[str, tuple[float, float]](), []
    for written, east, north in given.substations:
        taken = {each.casefold() for each in (*farm.names, *places)}
        stem = turbine_name(written) or "substation"
        spellings = chain([stem], (f"{stem}_{number}" for number in count(2)))
        name = next(each for each in spellings if each.casefold() not in taken)
        x_m, y_m = np.array(east), np.array(north)
        if farm.centre and given.crs and not given.in_degrees:
            with suppress(InputError):  # then it is far from the farm too
                (x_m, y_m), _ = run_with_notes(
                    to_degrees, given.crs, x_m, y_m, given.are_metres, name
                )
        if farm.centre:
            x_m, y_m = metres_from(farm.centre, y_m, x_m)
        if np.hypot(farm.x_m - x_m, farm.y_m - y_m).min() <= LONELY_M:
            places[name] = float(x_m), float(y_m)
        else:
            left_out.append(name)
    if left_out:
        mention(f"{given.source}: left out as substations far from the farm: {some_of(left_out)}.")
    if places:
        mention(
            f"{given.source}: read as substations, and not as turbines: {some_of([*places], 30)}."
        )
    return farm.with_places(places)


def in_studys_crs(positions: Positions, crs: str) -> Positions:
    """Apply the study's `farm.crs` to a layout's positions, overruling the file's projection.

    Positions in degrees stay in degrees if `farm.crs` is projected, and otherwise take its datum.
    """
    if positions.crs and not are_same_crs(positions.crs, crs):
        warn(
            f"{positions.source} names {positions.crs[:60]}, but is read in {crs} because of "
            "farm.crs"
        )
    in_degrees = positions.in_degrees and is_projected(crs)
    if in_degrees:
        assume(
            f"{positions.source} is in degrees, so farm.crs is only for other x and y in the study."
        )
    return replace(positions, crs=crs, in_degrees=in_degrees)


def in_degrees_if_known(positions: Positions) -> Positions:
    """The positions in degrees, if they are so already or their projection is known."""
    source, east, north, crs = positions.source, positions.east, positions.north, positions.crs
    if positions.in_degrees:
        return positions
    if crs is None:
        if np.abs(north).min() > FAR_FROM_ORIGIN_M:
            assume(f"{source} names no projection, so its north is taken as true north (farm.crs).")
        return positions
    longitude, latitude = to_degrees(crs, east, north, positions.are_metres, source)
    if max(np.abs(longitude).max(), np.abs(latitude).max()) < 1 < np.abs([east, north]).max():
        warn(
            f"{source}: its projection puts the farm at 0 north, 0 east, so it is not used, and x "
            "and y are taken as metres. If they are not, set farm.crs"
        )
        return replace(positions, crs=None)
    assume(f"{source} is converted from {crs[:60]} to true distances and true north.")
    return replace(positions, east=longitude, north=latitude, in_degrees=True)


def _projected(positions: Positions) -> tuple[Floats, Floats, tuple[float, float]]:
    longitude, latitude = positions.east, positions.north
    beyond = (np.abs(latitude) > 90) | (np.abs(longitude) > 360)
    if beyond.any():
        at = int(beyond.argmax())
        raise InputError(
            f'{positions.source}: turbine "{positions.names[at]}" is at latitude '
            f"{latitude[at]:g}, longitude {longitude[at]:g}. Give degrees or, if the columns are "
            "in metres, call them x and y"
        )
    centre = (
        float(latitude.mean()),
        float(np.angle(np.exp(1j * np.radians(longitude)).mean(), deg=True)),
    )
    return *metres_from(centre, latitude, longitude), centre


def metres_from(
    centre: tuple[float, float], latitude: Floats, longitude: Floats
) -> tuple[Floats, Floats]:
    """Convert latitudes and longitudes to metres east and north of `centre`.

    The points are projected onto a plane that touches the Earth at `centre`, so north is true.
    """
    x_m, y_m = _plane_at(centre)(longitude, latitude)
    return np.round(x_m, 3), np.round(y_m, 3)


def degrees_at(centre: tuple[float, float], x_m: Floats, y_m: Floats) -> tuple[Floats, Floats]:
    """The latitude and the longitude of points on the plane of `metres_from`."""
    longitude, latitude = _plane_at(centre)(x_m, y_m, inverse=True)
    return latitude, longitude


def _plane_at(centre: tuple[float, float]) -> Any:
    from pyproj import Proj

    return Proj(proj="aeqd", lat_0=centre[0], lon_0=centre[1], ellps="WGS84")


def _refuse_impossible_spacing(farm: Farm, source: str) -> None:
    if len(farm) == 1:
        return
    distances = farm.distances_m()
    clearance = distances - (farm.rotor_diameters_m + farm.rotor_diameters_m[:, None]) / 2
    one, other = np.unravel_index(clearance.argmin(), clearance.shape)
    if np.ptp(farm.x_m) == np.ptp(farm.y_m) == 0:
        raise InputError(
            f"{source}: every turbine is at the same position. Wakes need their true positions"
        )
    if clearance[one, other] < -1e-6:
        raise InputError(
            f'{source}: turbines "{farm.names[one]}" and "{farm.names[other]}" are '
            f"{distances[one, other]:.3g} m apart, so their rotors would touch. Give x and y in "
            "metres, or, if the columns are in degrees, call them latitude and longitude"
        )
    diameters = distances[one, other] / farm.rotor_diameters_m[one]
    if diameters < CLOSE_DIAMETERS:
        warn(
            f'{source}: turbines "{farm.names[one]}" and "{farm.names[other]}" are only '
            f"{diameters:.1f} "
            "diameters apart. Check the coordinates' unit and farm.turbine"
        )
    lonely = int(distances.min(axis=1).argmax())
    if distances[lonely].min() > LONELY_M:
        raise InputError(
            f'{source}: turbine "{farm.names[lonely]}" is {distances[lonely].min() / 1000:,.0f} km '
            "from any other. Check its coordinates"
        )
