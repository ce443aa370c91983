"""The Gauss-curl hybrid model (King et al. 2021), for rotors that face the wind.

Each rotor's wake spins. The vortex, and its image in the sea, blow across the rotors downwind:
that steers their wakes as a slight yaw would, and stirs them to recover sooner. A vortex fades
slowly, so every rotor acts on every later one, and cases are solved one at a time.
"""

import math
from typing import NamedTuple

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import Record, kernel, part
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.elementary import log, power
from wakeplan.wakes.compiled.flow import FAINT_THRUST, power_and_thrust
from wakeplan.wakes.compiled.geometry import WIDEST_NEAR_WAKE, mean_across, mean_along
from wakeplan.wakes.compiled.vortices import (
    DOWNWIND,
    GAP,
    SIDEWIND,
    UPDRAFT,
    lay_out,
    mean_shear,
    own_sidewinds,
)
from wakeplan.wakes.model import TURBULENCE_REACH, TURBULENCE_SPREAD

RECOVERY_GAIN = 2.0
_TWELFTH, _THIRD = 3 * math.exp(1 / 12), 3 * math.exp(1 / 3)


class Shape(NamedTuple):
    """The shape of the wake of one column of a rotor. Lengths are in rotor diameters."""

    near_length: float
    near_growth: float
    far_growth: float
    #: The wake's axis runs at `slope` for `straight_length`, then bends back (`_deflection`).
    slope: float
    straight_length: float
    bend: float
    bend_growth: float
    tall: float
    wide: float


@kernel
def gch_farm_power(
    along: Floats, across: Floats, order: Ints, cases: Ints, direction_of: Ints, speed: Floats,
    stopped: Bools, power_left: Floats, power_mw: Floats,
    models: Record, curves: Record, rotors: Record, flows: Record, targets: Record, pairs: Floats,
) -> None:  # fmt: skip
    """Fill `power_mw` with the farm power of each of `cases`.

    `along`, `across` and `order` are (direction, turbine). `stopped` and `power_left` are (case,
    turbine). `cases` lists the cases of each direction together.
    """
    model, shear, facing = models[0], mean_shear(rotors), -1
    for turbine in range(len(rotors)):
        flows[turbine].free_share = _share_of_wind(rotors[turbine], flows[turbine])
        flows[turbine].from_hub, flows[turbine].from_tips = own_sidewinds(rotors[turbine], model)
    for case in cases:
        if direction_of[case] != facing:
            facing = direction_of[case]
            lay_out(along[facing], across[facing], order[facing], model, rotors, targets, pairs)
        in_order, wind = order[facing], speed[case]
        _clear(flows, model)
        for place in range(len(rotors)):
            turbine = in_order[place]
            rotor, flow = rotors[turbine], flows[turbine]
            rotor_speed = wind * (_share_of_wind(rotor, flow) if flow.is_waked else flow.free_share)
            made_mw, thrust = power_and_thrust(rotor, rotor_speed, stopped[case, turbine], curves)
            power_mw[case] += made_mw * power_left[case, turbine]
            if thrust < FAINT_THRUST or place == len(rotors) - 1:
                continue
            circulation = (
                math.pi / 8 * rotor.diameter * thrust * rotor_speed / rotor.tip_speed_ratio
            )
            # The yaw whose tip vortices would blow across the rotor as the flow does.
            sine = 2 * (flow.sidewind - circulation * flow.from_hub)
            sine /= flow.from_tips * thrust * wind * shear
            for later in range(place, len(rotors)):
                flows[in_order[later]].sidewind += circulation * pairs[place, SIDEWIND, later]
                flows[in_order[later]].updraft += circulation * pairs[place, UPDRAFT, later]
            _cast_wake(
                place, in_order, wind, thrust, -0.5 * math.asin(min(max(sine, -1.0), 1.0)),
                _mixing(flow, rotor_speed), model, rotors, flows,
                along[facing], across[facing], pairs,
            )  # fmt: skip


@part
def _clear(flows: Record, model: Record) -> None:
    for turbine in range(len(flows)):
        flow = flows[turbine]
        flow.sidewind, flow.updraft, flow.is_waked = 0.0, 0.0, False
        for point in range(9):
            flow.deficit_squared[point] = 0.0
        for column in range(3):
            flow.turbulence[column] = model.ambient_turbulence


@part
def _share_of_wind(rotor: Record, flow: Record) -> float:
    """The cube mean of the wind over the rotor's points, as a share of the free hub wind."""
    cubes = 0.0
    for column in range(3):
        for row in range(3):
            share = rotor.shear[row] * (1 - math.sqrt(flow.deficit_squared[3 * column + row]))
            cubes += share * share * share
    return math.copysign(power(abs(cubes) / 9, 1 / 3), cubes)


@part
def _mixing(flow: Record, rotor_speed: float) -> float:
    """The turbulence intensity that the crossflow at a rotor adds to its wake."""
    turbulence, crossflow = flow.turbulence[0], flow.sidewind**2 + flow.updraft**2
    total = math.sqrt((rotor_speed * turbulence) ** 2 + crossflow / 3) / rotor_speed
    return RECOVERY_GAIN * (total - turbulence)


@part
def _shape(thrust: float, yaw: float, turbulence: float, mixing: float, model: Record) -> Shape:
    """The shape of a yawed rotor's wake (Bastankhah and Porté-Agel 2016)."""
    near_length = physics.near_wake_length(thrust, turbulence + mixing, model.alpha, model.beta)
    cosine, core = math.cos(yaw), math.sqrt(1 - thrust)
    yawed_core = math.sqrt(1 - thrust * cosine)
    erosion = 4 * model.steer_alpha * turbulence + 2 * model.steer_beta * (1 - core)
    skew = model.steer_dm * 0.3 * yaw / cosine * (1 - yawed_core)
    growth = model.steer_ka * turbulence + model.steer_kb
    tall = 0.5 * math.sqrt((1 + yawed_core) / (2 * (1 + core)))
    energy = (1 - core) ** 2 - _TWELFTH * (1 - core) + _THIRD
    return Shape(
        near_length,
        (physics.INITIAL_WIDTH - physics.width_at_rotor(thrust)) / near_length,
        model.ka * (turbulence + mixing) + model.kb,
        math.tan(skew),
        cosine * (1 + yawed_core) / (math.sqrt(2) * erosion),
        skew * energy * tall * math.sqrt(cosine / thrust) / (5.2 * growth),
        growth,
        tall,
        tall * cosine,
    )


@part
def _deflection(downwind: float, thrust: float, shape: Shape) -> float:
    if downwind <= shape.straight_length:
        return shape.slope * downwind
    grown, root = shape.bend_growth * (downwind - shape.straight_length), math.sqrt(thrust)
    spread = 1.6 * math.sqrt(
        (grown + shape.wide) * (grown + shape.tall) / (shape.wide * shape.tall)
    )
    return shape.slope * shape.straight_length + shape.bend * log(
        (1.6 + root) * (spread - root) / ((1.6 - root) * (spread + root))
    )


@part
def _cast_wake(
    place: int, order: Ints, wind: float, thrust: float, yaw: float, mixing: float,
    model: Record, rotors: Record, flows: Record, along: Floats, across: Floats, pairs: Floats,
) -> None:  # fmt: skip
    source, turbulence = rotors[order[place]], flows[order[place]].turbulence
    diameter, per_diameter = source.diameter, 1 / source.diameter
    hub_across = mean_across(across[order[place]], diameter / 4)
    turbulence_ends = TURBULENCE_REACH * diameter + mean_along(along[order[place]])
    most_turbulence = max(turbulence[0], turbulence[1], turbulence[2]) + abs(mixing)
    spreading = physics.REACH_IN_WIDTHS * (model.ka * most_turbulence + model.kb)
    # No wake strays from its axis by more than half its yaw's worth of the way.
    straying = 0.5 * abs(yaw * model.steer_dm)
    near_length = physics.near_wake_length(thrust, most_turbulence, model.alpha, model.beta)
    shaped_for, shape = -1.0, Shape(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for later in range(place + 1, len(order)):
        downwind = pairs[place, DOWNWIND, later]
        reach = physics.REACH_IN_WIDTHS * WIDEST_NEAR_WAKE + straying * downwind
        reach += spreading * max(downwind - near_length, 0.0)
        if pairs[place, GAP, later] > reach or downwind * diameter <= physics.ABREAST_M:
            continue
        target, flow = rotors[order[later]], flows[order[later]]
        quarter, rise, flow.is_waked = target.diameter / 4, target.hub - source.hub, True
        covered, per_width, deflection, by_row = 0, 0.0, 0.0, (0.0, 0.0, 0.0)
        for column in range(3):
            if turbulence[column] != shaped_for:
                shaped_for = turbulence[column]
                shape = _shape(thrust, yaw, shaped_for, mixing, model)
            if column == 0 or turbulence[column] != turbulence[column - 1]:
                per_width = 1 / physics.wake_width(
                    downwind - shape.near_length, shape.near_growth, shape.far_growth
                )
                depth, per_metre = (
                    physics.centre_deficit(thrust, per_width),
                    per_diameter * per_width,
                )
                deflection = _deflection(downwind, thrust, shape)
                above = depth * physics.gaussian((rise + quarter) * per_metre)
                by_row = (above, depth, above)
                if rise:
                    below = depth * physics.gaussian((rise - quarter) * per_metre)
                    by_row = (below, depth * physics.gaussian(rise * per_metre), above)
            sideways = across[order[later]] + (column - 1) * quarter - hub_across
            in_column = physics.gaussian((sideways * per_diameter - deflection) * per_width)
            for row in range(3):
                deficit = in_column * by_row[row]
                flow.deficit_squared[3 * column + row] += deficit * deficit
                covered += deficit * wind * target.shear[row] > physics.NOTICEABLE_DEFICIT
        if covered and along[order[later]] <= turbulence_ends:
            added = covered / 9 * model.turbulence_scale * power(downwind, model.distance_exponent)
            added *= power(physics.axial_induction(thrust), model.induction_exponent)
            stirred = math.sqrt(model.ambient_turbulence**2 + added**2)
            for column in range(3):
                offset = hub_across - (across[order[later]] + (column - 1) * quarter)
                if abs(offset) < TURBULENCE_SPREAD * diameter:
                    flow.turbulence[column] = max(flow.turbulence[column], stirred)
