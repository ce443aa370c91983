"""The rotors' order and which wakes reach which rotors, for winds from nearly one direction."""

import math

from wakeplan.arrays import Floats, Ints
from wakeplan.jit import Record, part, routine
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.elementary import power
from wakeplan.wakes.model import TURBULENCE_REACH, TURBULENCE_SPREAD

#: No near wake is wider than this many diameters.
WIDEST_NEAR_WAKE = 0.355
#: Rows of `cones`: where each rotor is, and the widest that any speed and set can make its wake.
ALONG, ACROSS, WIDTH, GROWTH, NEAR_LENGTH, CONE_ROWS = range(6)


@routine
def face_wind(
    model: Record,
    wind: Record,
    rotors: Record,
    order: Ints,
    links: Record,
    cones: Floats,
    overlap: Floats,
) -> bool:
    """Turn the farm so that each lane's wind blows along +x, and list the wakes on each rotor.

    The list is made for the first lane, with a margin for the others. Returns False if one list
    can't serve all lanes, because two close rotors swap their order from one lane to another.
    """
    spread = 0.0
    for lane in range(wind.count):
        turned = (wind.cosine[lane] - wind.cosine[0]) ** 2 + (wind.sine[lane] - wind.sine[0]) ** 2
        spread = max(spread, turned)
    spread = math.sqrt(spread)
    for turbine in range(len(rotors)):
        _turn_to_wind(rotors[turbine], model, wind)

    for turbine in range(len(rotors)):
        cones[ALONG, turbine], cones[ACROSS, turbine] = (
            rotors[turbine].along[0],
            rotors[turbine].across[0],
        )
        cones[WIDTH, turbine] = -math.inf  # until its turn has come
        cones[GROWTH, turbine] = cones[NEAR_LENGTH, turbine] = 0.0
    _sort_upwind_first(cones[ALONG], order)

    count = 0
    for turbine in order:
        target = rotors[turbine]
        target.first_wake = count
        along, across, quarter = target.along[0], target.across[0], target.diameter / 4
        for other in range(len(rotors)):
            downwind, sideways = along - cones[ALONG, other], abs(across - cones[ACROSS, other])
            slack = spread * (downwind + sideways) + 1e-6
            far = max(downwind + slack - cones[NEAR_LENGTH, other], 0.0)
            widest = cones[WIDTH, other] + cones[GROWTH, other] * far
            overlap[other] = physics.REACH_IN_WIDTHS * widest - (sideways - slack - quarter)
        most_added = 0.0
        # In turbine order, so that sums round alike whatever shares the lanes.
        for other in range(len(rotors)):
            if overlap[other] <= 0:
                continue
            source = rotors[other]
            downwind, sideways = along - cones[ALONG, other], abs(across - cones[ACROSS, other])
            slack = spread * (downwind + sideways) + 1e-6
            if spread > 0 and downwind <= slack:
                return False
            link = links[count]
            count += 1
            link.source = other
            nearest = max(downwind - slack, physics.ABREAST_M) / source.diameter
            link.may_stir = (
                nearest <= TURBULENCE_REACH
                and sideways - slack - quarter < TURBULENCE_SPREAD * source.diameter
            )
            if link.may_stir:
                most_added = max(
                    most_added, source.peak_stirring * power(nearest, model.distance_exponent)
                )
        target.end_wake = count
        peak = math.sqrt(model.ambient_turbulence**2 + most_added**2)
        cones[WIDTH, turbine] = WIDEST_NEAR_WAKE * target.diameter
        cones[GROWTH, turbine] = model.ka * peak + model.kb
        cones[NEAR_LENGTH, turbine] = target.diameter * physics.near_wake_length(
            target.peak_thrust, peak, model.alpha, model.beta
        )
    return True


@part
def _turn_to_wind(rotor: Record, model: Record, wind: Record) -> None:
    east, north = rotor.x - model.centre_x, rotor.y - model.centre_y
    centre_x, centre_y = model.centre_x, model.centre_y
    quarter, reach = rotor.diameter / 4, TURBULENCE_REACH * rotor.diameter
    for lane in range(wind.count):
        along = east * wind.cosine[lane] - north * wind.sine[lane] + centre_x
        across = east * wind.sine[lane] + north * wind.cosine[lane] + centre_y
        rotor.along[lane], rotor.across[lane] = along, across
        rotor.turbulence_axis[lane] = mean_across(across, quarter)
        rotor.turbulence_ends[lane] = reach + mean_along(along)


@part
def mean_along(along: float) -> float:
    """The hub's position, rounded as NumPy rounds the mean of the rotor's nine points.

    On a grid 5 diameters apart, rotors stand exactly at the edge of the turbulence's reach, and the
    last bit decides. FLORIS measures from that mean, so rounding as it does gives its answer.
    """
    return 9 * along / 9


@part
def mean_across(across: float, quarter: float) -> float:
    left, right = across - quarter, across + quarter
    return ((2 * left + (left + across)) + (2 * across + 2 * right) + right) / 9


@part
def _sort_upwind_first(along: Floats, order: Ints) -> None:
    # An insertion sort, since the last direction's order is nearly right.
    for place in range(1, len(order)):
        turbine = order[place]
        slot = place
        while slot > 0 and along[order[slot - 1]] > along[turbine]:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = turbine
