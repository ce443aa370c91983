"""The Gauss-curl hybrid model (King et al. 2021), for rotors that face the wind.

Each rotor's wake spins. The vortex, and its image in the sea, blow across the rotors downwind:
that steers their wakes as a slight yaw would, and stirs them to recover sooner. A vortex fades
slowly, so every rotor acts on every later one, and cases are solved one at a time. The loops over
rotor points are the ones that vectorise. Rotors are held in wind order, nine points each.
"""

import math

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import Record, kernel, part
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.elementary import exp, log, power
from wakeplan.wakes.compiled.flow import FAINT_THRUST, power_and_thrust
from wakeplan.wakes.compiled.geometry import mean_across, mean_along
from wakeplan.wakes.model import TURBULENCE_REACH, TURBULENCE_SPREAD

#: Rows of the array of points.
ALONG, ACROSS, HEIGHT, FREE_WIND, SHEAR_RATE = range(5)
SIDEWIND, UPDRAFT, DEFICIT_SQUARED, TURBULENCE = range(5, 9)
#: FLORIS adds this many metres to each distance from a vortex, to keep it from zero.
NUDGE_M = 0.001
CORE_DIAMETERS = 0.2
KARMAN = 0.41
RECOVERY_GAIN = 2.0


@kernel
def gch_farm_power(
    along: Floats, across: Floats, order: Ints, speed: Floats, stopped: Bools, power_left: Floats,
    power_mw: Floats, models: Record, curves: Record, rotors: Record, points: Floats,
) -> None:  # fmt: skip
    """Fill `power_mw`. `along`, `across`, `order`, `stopped`, `power_left`: (case, turbine)."""
    model = models[0]
    for case in range(len(speed)):
        power_mw[case] = 0.0
        if speed[case] <= 0:
            continue
        mean_wind = _lay_out(
            along[case], across[case], order[case], speed[case], model, rotors, points
        )
        for place in range(len(rotors)):
            rotor = rotors[order[case, place]]
            rotor_speed = _rotor_speed(points, place)
            made_mw, thrust = power_and_thrust(
                rotor, rotor_speed, stopped[case, order[case, place]], curves
            )
            power_mw[case] += made_mw * power_left[case, order[case, place]]
            if thrust < FAINT_THRUST or place == len(rotors) - 1:
                continue
            induction = physics.axial_induction(thrust)
            circulation = (
                math.pi
                / 2
                * rotor.diameter
                * (induction - induction**2)
                * rotor_speed
                / rotor.tip_speed_ratio
            )
            yaw = _steering_yaw(points, place, rotor, thrust * mean_wind, circulation, model)
            _blow_across(points, place, rotor, circulation, mean_wind)
            mixing = _mixing(points, place, rotor_speed)
            _cast_wake(points, place, rotor, thrust, yaw, mixing, model)


@part
def _lay_out(
    along: Floats,
    across: Floats,
    order: Ints,
    speed: float,
    model: Record,
    rotors: Record,
    points: Floats,
) -> float:
    """Still air across the wind, and no wakes. The answer is the mean wind over all points."""
    total = 0.0
    for place in range(len(order)):
        rotor = rotors[order[place]]
        for index in range(9):
            point, column, row = 9 * place + index, index // 3, index % 3
            points[ALONG, point] = along[order[place]]
            points[ACROSS, point] = across[order[place]] + (column - 1) * (rotor.diameter / 4)
            points[HEIGHT, point] = rotor.hub + (row - 1) * (rotor.diameter / 4)
            points[FREE_WIND, point] = speed * rotor.shear[row]
            points[SHEAR_RATE, point] = (
                abs(model.wind_shear) * points[FREE_WIND, point] / points[HEIGHT, point]
            )
            points[SIDEWIND, point] = points[UPDRAFT, point] = points[DEFICIT_SQUARED, point] = 0.0
            points[TURBULENCE, point] = model.ambient_turbulence
            total += points[FREE_WIND, point]
    return total / (9 * len(order))


@part
def _rotor_speed(points: Floats, place: int) -> float:
    cubes = 0.0
    for point in range(9 * place, 9 * place + 9):
        cubes += (points[FREE_WIND, point] * (1 - math.sqrt(points[DEFICIT_SQUARED, point]))) ** 3
    return math.copysign(power(abs(cubes) / 9, 1 / 3), cubes)


@part
def _rotor_mean(points: Floats, row: int, place: int) -> float:
    total = 0.0
    for point in range(9 * place, 9 * place + 9):
        total += points[row, point]
    return total / 9


@part
def _swirl(sideways: float, upward: float, core_squared: float) -> float:
    """A Lamb-Oseen vortex's speed over distance, per unit of circulation."""
    squared = sideways * sideways + upward * upward
    return (1 - exp(max(-squared / core_squared, -40.0))) / (2 * math.pi * squared)


@part
def _steering_yaw(
    points: Floats, place: int, rotor: Record, loading: float, circulation: float, model: Record
) -> float:
    """The yaw, in radians, whose tip vortices would blow across the rotor as the flow does."""
    radius, core_squared = rotor.diameter / 2, (CORE_DIAMETERS * rotor.diameter) ** 2
    top = bottom = hub = 0.0
    for index in range(9):
        sideways, upward = (
            (index // 3 - 1) * radius / 2 + NUDGE_M,
            (index % 3 - 1) * radius / 2 + NUDGE_M,
        )
        top += (upward - radius) * _swirl(sideways, upward - radius, core_squared) / 9
        bottom += (upward + radius) * _swirl(sideways, upward + radius, core_squared) / 9
        hub += upward * _swirl(sideways, upward, core_squared) / 9
    top *= power(1 + radius / rotor.hub, model.wind_shear)
    bottom *= power(1 - radius / rotor.hub, model.wind_shear)
    from_tips = math.pi / 8 * rotor.diameter * loading * (top - bottom)
    sine = 2 * (_rotor_mean(points, SIDEWIND, place) - circulation * hub) / from_tips
    return -0.5 * math.asin(min(max(sine, -1.0), 1.0))


@part
def _blow_across(
    points: Floats, place: int, rotor: Record, circulation: float, mean_wind: float
) -> None:
    """The rotor's own points get its vortex only if rounding leaves them not upwind of it."""
    hub, first = rotor.hub, 9 * place
    hub_along, hub_across = (
        mean_along(points[ALONG, first]),
        mean_across(points[ACROSS, first + 4], rotor.diameter / 4),
    )
    core_squared, longest_eddy = (CORE_DIAMETERS * rotor.diameter) ** 2, rotor.diameter / 8
    along, across = points[ALONG][first:], points[ACROSS][first:]
    height, shear_rate = points[HEIGHT][first:], points[SHEAR_RATE][first:]
    sidewind, updraft = points[SIDEWIND][first:], points[UPDRAFT][first:]
    for point in range(len(along)):
        downwind, sideways = along[point] - hub_along, across[point] - hub_across + NUDGE_M
        above, above_image = height[point] - hub + NUDGE_M, height[point] + hub + NUDGE_M
        eddy = KARMAN * height[point] * longest_eddy / (longest_eddy + KARMAN * height[point])
        strength = (
            circulation
            * core_squared
            * mean_wind
            / (4 * eddy * eddy * shear_rate[point] * downwind + core_squared * mean_wind)
        )
        strength = strength if downwind >= 0 else 0.0
        real, image = (
            _swirl(sideways, above, core_squared),
            _swirl(sideways, above_image, core_squared),
        )
        sidewind[point] += strength * (above * real - above_image * image)
        updraft[point] += max(strength * sideways * (image - real), 0.0)


@part
def _mixing(points: Floats, place: int, rotor_speed: float) -> float:
    """The turbulence that the flow across the rotor adds to it."""
    turbulence = points[TURBULENCE, 9 * place]
    crossflow = _rotor_mean(points, SIDEWIND, place) ** 2 + _rotor_mean(points, UPDRAFT, place) ** 2
    total = math.sqrt((rotor_speed * turbulence) ** 2 + crossflow / 3) / rotor_speed
    return RECOVERY_GAIN * (total - turbulence)


@part
def _deflection(
    downwind: float, thrust: float, yaw: float, turbulence: float, model: Record
) -> float:
    """Of a yawed rotor's wake, by Bastankhah and Porté-Agel 2016. Lengths are in diameters."""
    cosine, core, yawed_core = (
        math.cos(yaw),
        math.sqrt(1 - thrust),
        math.sqrt(1 - thrust * math.cos(yaw)),
    )
    near_length = (
        cosine
        * (1 + yawed_core)
        / (math.sqrt(2) * (4 * model.steer_alpha * turbulence + 2 * model.steer_beta * (1 - core)))
    )
    skew = model.steer_dm * 0.3 * yaw / cosine * (1 - yawed_core)
    if downwind <= near_length:
        return math.tan(skew) * downwind
    growth, root = model.steer_ka * turbulence + model.steer_kb, math.sqrt(thrust)
    tall = 0.5 * math.sqrt((1 + yawed_core) / (2 * (1 + core)))
    grown = growth * (downwind - near_length)
    spread = 1.6 * math.sqrt((grown + tall * cosine) * (grown + tall) / (tall * tall * cosine))
    energy = (1 - core) ** 2 - 3 * math.exp(1 / 12) * (1 - core) + 3 * math.exp(1 / 3)
    far = energy / 5.2 * tall * math.sqrt(cosine) / (growth * root)
    return math.tan(skew) * near_length + skew * far * log(
        (1.6 + root) * (spread - root) / ((1.6 - root) * (spread + root))
    )


@part
def _cast_wake(
    points: Floats,
    place: int,
    rotor: Record,
    thrust: float,
    yaw: float,
    mixing: float,
    model: Record,
) -> None:
    own, diameter = 9 * place, rotor.diameter
    hub_along, hub_across = (
        mean_along(points[ALONG, own]),
        mean_across(points[ACROSS, own + 4], diameter / 4),
    )
    stirring = model.turbulence_scale * power(
        physics.axial_induction(thrust), model.induction_exponent
    )
    widening = physics.INITIAL_WIDTH - physics.width_at_rotor(thrust)
    most_turbulence = max(
        points[TURBULENCE, own], points[TURBULENCE, own + 3], points[TURBULENCE, own + 6]
    )
    for first in range(own + 9, points.shape[1], 9):
        downwind = (points[ALONG, first] - hub_along) / diameter
        gap = (
            min(
                abs(points[ACROSS, first] - hub_across), abs(points[ACROSS, first + 6] - hub_across)
            )
            / diameter
        )
        widest = 0.36 + (model.ka * (most_turbulence + abs(mixing)) + model.kb) * downwind
        # No wake strays from its axis by more than half its yaw's worth of the way.
        if (
            downwind * diameter <= physics.ABREAST_M
            or gap - 0.5 * abs(yaw * model.steer_dm) * downwind > physics.REACH_IN_WIDTHS * widest
        ):
            continue
        covered, depth, per_width, deflection = 0, 0.0, 0.0, 0.0
        for column in range(3):
            before = points[TURBULENCE, own + 3 * column]
            if column == 0 or before != points[TURBULENCE, own + 3 * column - 3]:
                near_length = physics.near_wake_length(
                    thrust, before + mixing, model.alpha, model.beta
                )
                per_width = 1 / physics.wake_width(
                    downwind - near_length,
                    widening / near_length,
                    model.ka * (before + mixing) + model.kb,
                )
                depth = physics.centre_deficit(thrust, per_width)
                deflection = _deflection(downwind, thrust, yaw, before, model)
            sideways = (points[ACROSS, first + 3 * column] - hub_across) / diameter - deflection
            in_column = depth * physics.gaussian(sideways * per_width)
            for point in range(first + 3 * column, first + 3 * column + (3 if in_column else 0)):
                deficit = in_column * physics.gaussian(
                    (points[HEIGHT, point] - rotor.hub) / diameter * per_width
                )
                points[DEFICIT_SQUARED, point] += deficit * deficit
                covered += deficit * points[FREE_WIND, point] > physics.NOTICEABLE_DEFICIT
        if covered and points[ALONG, first] <= TURBULENCE_REACH * diameter + hub_along:
            added = covered / 9 * stirring * power(downwind, model.distance_exponent)
            for point in range(first, first + 9):
                if abs(hub_across - points[ACROSS, point]) < TURBULENCE_SPREAD * diameter:
                    points[TURBULENCE, point] = max(
                        points[TURBULENCE, point], math.hypot(model.ambient_turbulence, added)
                    )
