"""For one wind direction: the order of the rotors, and which wakes can reach which rotors."""

import math

from wakeplan.arrays import Ints
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.jit import Record, part
from wakeplan.wakes.model import TURBULENCE_REACH, TURBULENCE_SPREAD


@part
def face_wind(
    cosine: float, sine: float, model: Record, rotors: Record, order: Ints, wakes: Record
) -> None:
    """Turn the farm so that the wind blows along +x, and list the wakes on each rotor."""
    for turbine in range(len(rotors)):
        rotor = rotors[turbine]
        east, north = rotor.x - model.centre_x, rotor.y - model.centre_y
        rotor.along = east * cosine - north * sine + model.centre_x
        rotor.across = east * sine + north * cosine + model.centre_y
    _sort_upwind_first(rotors, order)

    count = 0
    for place in range(len(order)):
        target = rotors[order[place]]
        target.first_wake = count
        most_added = 0.0
        for earlier in range(place):
            source = rotors[order[earlier]]
            if _may_reach(source, target, model):
                wake = wakes[count]
                count += 1
                wake.source = order[earlier]
                _place_wake(wake, source, target, model)
                most_added = max(most_added, source.peak_stirring * wake.turbulence_factor)
        target.end_wake = count
        target.peak_turbulence = math.sqrt(model.ambient_turbulence**2 + most_added**2)
        target.least_near_length = physics.near_wake_length(
            target.peak_thrust, target.peak_turbulence, target.diameter, model
        )


@part
def _sort_upwind_first(rotors: Record, order: Ints) -> None:
    # An insertion sort, since the last hour's order is nearly right.
    for place in range(1, len(order)):
        turbine = order[place]
        key = (rotors[turbine].along, turbine)
        slot = place
        while slot > 0 and (rotors[order[slot - 1]].along, order[slot - 1]) > key:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = turbine


@part
def _may_reach(source: Record, target: Record, model: Record) -> bool:
    """Whether the wake, at the widest that any wind speed and stopped set make it, gets there."""
    downwind = target.along - source.along
    growth = model.ka * source.peak_turbulence + model.kb
    widest = 0.355 * source.diameter + growth * max(downwind - source.least_near_length, 0.0)
    gap = abs(target.across - source.across) - target.diameter / 4
    return (gap < physics.REACH_IN_WIDTHS * widest) & (downwind > physics.ABREAST_M)


@part
def _place_wake(wake: Record, source: Record, target: Record, model: Record) -> None:
    wake.downwind = target.along - source.along
    wake.sideways = target.across - source.across
    wake.turbulence_factor = 0.0
    along, across = _mean_of_rotor_points(source)
    in_reach = target.along <= TURBULENCE_REACH * source.diameter + along
    for column in range(3):
        offset = across - (target.across + (column - 1) * (target.diameter / 4))
        beside = abs(offset) < TURBULENCE_SPREAD * source.diameter
        wake.adds_turbulence[column] = in_reach & beside
    if wake.adds_turbulence[0] | wake.adds_turbulence[1] | wake.adds_turbulence[2]:
        wake.turbulence_factor = physics.turbulence_from_distance(
            wake.downwind, source.diameter, model
        )


@part
def _mean_of_rotor_points(rotor: Record) -> tuple[float, float]:
    """The hub's position, rounded as NumPy rounds the mean of the nine points.

    On a grid 5 diameters apart, rotors stand exactly at the edge of the turbulence's reach, and
    the last bit decides. Rounding as FLORIS does gives FLORIS's answer there too.
    """
    middle = rotor.across
    left, right = middle - rotor.diameter / 4, middle + rotor.diameter / 4
    across = (2 * left + (left + middle)) + (2 * middle + 2 * right) + right
    return 9 * rotor.along / 9, across / 9
