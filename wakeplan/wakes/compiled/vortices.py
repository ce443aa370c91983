"""The crossflow that each rotor's vortex causes at the rotors downwind (King et al. 2021).

Per unit of circulation, the crossflow depends on the wind direction alone, so it is computed once
for all the cases of one direction. Rotors are indexed by their place in wind order.
"""

import math

from wakeplan.arrays import Floats, Ints
from wakeplan.jit import Record, part
from wakeplan.wakes.compiled.elementary import exp, power
from wakeplan.wakes.compiled.geometry import mean_across, mean_along
from wakeplan.wakes.compiled.records import LANES

#: Rows of the array of pairs, which is (source, row, target).
SIDEWIND, UPDRAFT, DOWNWIND, GAP, PAIR_ROWS = range(5)
#: FLORIS adds this many metres to each distance from a vortex, to keep it from zero.
NUDGE_M = 0.001
CORE_DIAMETERS = 0.2
KARMAN = 0.41


@part
def lay_out(
    along: Floats, across: Floats, order: Ints, model: Record, rotors: Record,
    targets: Record, pairs: Floats,
) -> None:  # fmt: skip
    count = len(order)
    for at in range(len(targets) * LANES):  # the last first, so that those downwind lead
        turbine, block, lane = order[max(count - 1 - at, 0)], targets[at // LANES], at % LANES
        block.along[lane], block.across[lane] = along[turbine], across[turbine]
        block.hub[lane], block.quarter[lane] = rotors[turbine].hub, rotors[turbine].diameter / 4
    for place in range(count):
        rotor, before = rotors[order[place]], rotors[order[max(place - 1, 0)]]
        if place == 0 or rotor.hub != before.hub or rotor.diameter != before.diameter:
            _by_height(rotor, order, model, rotors, targets)
        hub_along = mean_along(along[order[place]])
        hub_across = mean_across(across[order[place]], rotor.diameter / 4)
        for first in range(0, count - place, LANES):
            block, lanes = targets[first // LANES], min(count - place - first, LANES)
            # Whole vectors of 8 are quicker than fewer lanes.
            _blow_across(block, (lanes + 7) // 8 * 8, rotor, hub_along, hub_across)
            for row in range(PAIR_ROWS):
                for lane in range(lanes):
                    pairs[place, row, count - 1 - first - lane] = block.pair[row, lane]


@part
def mean_shear(rotors: Record) -> float:
    """The mean wind over all rotors' points, as a share of that at the hub."""
    total = 0.0
    for turbine in range(len(rotors)):
        total += rotors[turbine].shear[0] + rotors[turbine].shear[1] + rotors[turbine].shear[2]
    return total / (3 * len(rotors))


@part
def _by_height(source: Record, order: Ints, model: Record, rotors: Record, targets: Record) -> None:
    """How fast the source's vortex fades at each height, and how deep in its core that lies."""
    per_core_squared, longest_eddy = (CORE_DIAMETERS * source.diameter) ** -2, source.diameter / 8
    scale = 4 * abs(model.wind_shear) * per_core_squared / mean_shear(rotors)
    for at in range(len(targets) * LANES):
        target = rotors[order[max(len(order) - 1 - at, 0)]]
        block, lane = targets[at // LANES], at % LANES
        is_like_first = lane and (block.hub[lane], block.quarter[lane]) == (
            block.hub[0],
            block.quarter[0],
        )
        for row in range(3):
            if is_like_first:
                block.fading[row, lane] = block.fading[row, 0]
                block.in_core[row, lane] = block.in_core[row, 0]
                block.in_image_core[row, lane] = block.in_image_core[row, 0]
                continue
            height = target.hub + (row - 1) * (target.diameter / 4)
            eddy = KARMAN * height * longest_eddy / (longest_eddy + KARMAN * height)
            block.fading[row, lane] = scale * eddy * eddy * target.shear[row] / height
            block.in_core[row, lane] = _in_core(height - source.hub + NUDGE_M, per_core_squared)
            block.in_image_core[row, lane] = _in_core(
                height + source.hub + NUDGE_M, per_core_squared
            )


@part
def _in_core(distance: float, per_core_squared: float) -> float:
    return exp(max(-distance * distance * per_core_squared, -40.0))


@part
def _blow_across(
    block: Record, lanes: int, rotor: Record, hub_along: float, hub_across: float
) -> None:
    """Set the mean crossflow at each target from a Lamb-Oseen vortex and its image in the sea.

    The rotor's own points get them only if rounding leaves them not upwind of it.
    """
    hub, per_diameter = rotor.hub, 1 / rotor.diameter
    per_core_squared = (per_diameter / CORE_DIAMETERS) ** 2
    for lane in range(lanes):
        downwind, offset = block.along[lane] - hub_along, block.across[lane] - hub_across
        quarter = block.quarter[lane]
        left, middle, right = (
            offset - quarter + NUDGE_M,
            offset + NUDGE_M,
            offset + quarter + NUDGE_M,
        )
        columns = (
            (left, _in_core(left, per_core_squared)),
            (middle, _in_core(middle, per_core_squared)),
            (right, _in_core(right, per_core_squared)),
        )
        low = _at_height(block, lane, 0, columns, hub, downwind)
        level = _at_height(block, lane, 1, columns, hub, downwind)
        high = _at_height(block, lane, 2, columns, hub, downwind)
        share = 1 / (2 * math.pi * 9) if downwind >= 0 else 0.0
        block.pair[SIDEWIND, lane] = share * (low[0] + level[0] + high[0])
        block.pair[UPDRAFT, lane] = share * (low[1] + level[1] + high[1])
        block.pair[DOWNWIND, lane] = downwind * per_diameter
        block.pair[GAP, lane] = (abs(offset) - quarter) * per_diameter


@part
def _at_height(
    block: Record, lane: int, row: int, columns: Record, hub: float, downwind: float
) -> tuple[float, float]:
    height = block.hub[lane] + (row - 1) * block.quarter[lane]
    real = (height - hub + NUDGE_M, block.in_core[row, lane])
    image = (height + hub + NUDGE_M, block.in_image_core[row, lane])
    left, middle, right = (
        _at_point(columns[0], real, image),
        _at_point(columns[1], real, image),
        _at_point(columns[2], real, image),
    )
    strength = 1 / (1 + block.fading[row, lane] * downwind)
    return strength * (left[0] + middle[0] + right[0]), strength * (left[1] + middle[1] + right[1])


@part
def _at_point(column: Record, real: Record, image: Record) -> tuple[float, float]:
    """The sidewind and updraft at one point, from a vortex and its image.

    Each argument pairs a distance with that distance's factor of the core's Gaussian.
    """
    sideways = column[0]
    to_real, to_image = sideways**2 + real[0] ** 2, sideways**2 + image[0] ** 2
    per_both = 1 / (to_real * to_image)
    of_real = (1 - column[1] * real[1]) * to_image * per_both
    of_image = (1 - column[1] * image[1]) * to_real * per_both
    return real[0] * of_real - image[0] * of_image, max(sideways * (of_image - of_real), 0.0)


@part
def own_sidewinds(rotor: Record, model: Record) -> tuple[float, float]:
    """The sidewinds that a rotor's own vortices blow across it.

    The first is from the hub's vortex, per unit of circulation. The second is from the tips'
    vortices, per unit of thrust coefficient times wind speed.
    """
    radius, per_core_squared = rotor.diameter / 2, 1 / (CORE_DIAMETERS * rotor.diameter) ** 2
    top = bottom = hub = 0.0
    for index in range(9):
        sideways = (index // 3 - 1) * radius / 2 + NUDGE_M
        upward = (index % 3 - 1) * radius / 2 + NUDGE_M
        top += _sidewind(sideways, upward - radius, per_core_squared) / 9
        bottom += _sidewind(sideways, upward + radius, per_core_squared) / 9
        hub += _sidewind(sideways, upward, per_core_squared) / 9
    top *= power(1 + radius / rotor.hub, model.wind_shear)
    bottom *= power(1 - radius / rotor.hub, model.wind_shear)
    return hub, math.pi / 8 * rotor.diameter * (top - bottom)


@part
def _sidewind(sideways: float, upward: float, per_core_squared: float) -> float:
    in_core = _in_core(sideways, per_core_squared) * _in_core(upward, per_core_squared)
    return upward * (1 - in_core) / (2 * math.pi * (sideways * sideways + upward * upward))
