"""The flow through the farm, brought up to date when the stopped turbines change.

A rotor's state depends only on rotors upwind. So one pass in wind order is enough, and it need
only recompute a wake whose source changed, and a rotor that such a wake meets. What it computes
depends on the wind and the stopped set alone, never on what came before.
"""

import math

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.geometry import face_wind
from wakeplan.wakes.compiled.jit import Record, kernel, part

#: A stopped rotor's thrust is mostly below this, where its wake is too faint to compute.
FAINT_THRUST = 1e-9


@kernel
def farm_power(
    cosine: Floats,
    sine: Floats,
    speed: Floats,
    stopped: Bools,
    power_mw: Floats,
    models: Record,
    curves: Record,
    rotors: Record,
    order: Ints,
    wakes: Record,
) -> None:
    """Fill `power_mw`, one value per case."""
    model = models[0]
    for case in range(len(speed)):
        turned = case == 0 or cosine[case] != cosine[case - 1] or sine[case] != sine[case - 1]
        if turned:
            face_wind(cosine[case], sine[case], model, rotors, order, wakes)
        new_wind = turned or speed[case] != speed[case - 1]
        update(order, stopped[case], speed[case], new_wind, model, curves, rotors, wakes)
        total = 0.0
        for turbine in range(len(rotors)):
            total += rotors[turbine].power_mw
        power_mw[case] = total


@part
def update(
    turbines: Ints,
    stopped: Bools,
    speed: float,
    new_wind: bool,
    model: Record,
    curves: Record,
    rotors: Record,
    wakes: Record,
) -> None:
    """One pass over `turbines`, which are in wind order and include all that are upwind of any."""
    for turbine in turbines:
        rotor = rotors[turbine]
        stale = new_wind or rotor.stopped != stopped[turbine]
        for index in range(rotor.first_wake, rotor.end_wake):
            wake = wakes[index]
            if rotors[wake.source].changed:
                _cast_wake(wake, rotors[wake.source], rotor, speed, model)
                stale = True
        rotor.changed = new_wind
        if stale:
            rotor.stopped = stopped[turbine]
            _feel_turbulence(rotor, model, wakes)
            _turn(rotor, _rotor_speed(rotor, speed, wakes), curves)
            if rotor.changed:
                _shape_near_wake(rotor, model)


@part
def _cast_wake(wake: Record, source: Record, target: Record, speed: float, model: Record) -> None:
    wake.added_turbulence = 0.0
    if source.thrust < FAINT_THRUST:
        for point in range(9):
            wake.deficit_squared[point] = 0.0
        return
    quarter = target.diameter / 4
    rise = target.hub - source.hub
    gap = abs(wake.sideways) - quarter
    per_width, rows = 0.0, (0.0, 0.0, 0.0)
    points_in_wake = 0
    for column in range(3):
        # In FLORIS each column of a rotor has its own turbulence and casts its own wake on the
        # same column downwind. The three are nearly always alike.
        turbulence = source.turbulence[column]
        if column == 0 or turbulence != source.turbulence[column - 1]:
            near_length = source.near_length[column]
            per_width = 1 / physics.wake_width(
                wake.downwind, near_length, source.thrust, turbulence, source.diameter, model
            )
            rows = (0.0, 0.0, 0.0)
            if gap * per_width < physics.REACH_IN_WIDTHS:
                depth = physics.centre_deficit(source.thrust, source.diameter * per_width)
                low = physics.gaussian((rise - quarter) * per_width)
                high = low if rise == 0 else physics.gaussian((rise + quarter) * per_width)
                rows = (depth * low, depth * physics.gaussian(rise * per_width), depth * high)
        sideways = physics.gaussian((wake.sideways + (column - 1) * quarter) * per_width)
        for row in range(3):
            deficit = rows[row] * sideways
            wake.deficit_squared[3 * column + row] = deficit * deficit
            points_in_wake += deficit * speed * target.shear[row] > physics.NOTICEABLE_DEFICIT
    if points_in_wake > 0 and wake.turbulence_factor > 0:
        added = physics.turbulence_from_thrust(source.thrust, model) * wake.turbulence_factor
        wake.added_turbulence = added * points_in_wake / 9


@part
def _rotor_speed(rotor: Record, speed: float, wakes: Record) -> float:
    """The cube mean over the rotor's points, with deficits added as squares."""
    if rotor.first_wake == rotor.end_wake:
        return speed * rotor.free_wind
    cubes = 0.0
    for column in range(3):
        low = middle = high = 0.0
        for index in range(rotor.first_wake, rotor.end_wake):
            squares = wakes[index].deficit_squared
            low += squares[3 * column]
            middle += squares[3 * column + 1]
            high += squares[3 * column + 2]
        cubes += (rotor.shear[0] * (1 - math.sqrt(low))) ** 3
        cubes += (rotor.shear[1] * (1 - math.sqrt(middle))) ** 3
        cubes += (rotor.shear[2] * (1 - math.sqrt(high))) ** 3
    return speed * math.copysign(abs(cubes / 9) ** (1 / 3), cubes)


@part
def _feel_turbulence(rotor: Record, model: Record, wakes: Record) -> None:
    """The strongest wake sets each column's turbulence."""
    for column in range(3):
        added = 0.0
        for index in range(rotor.first_wake, rotor.end_wake):
            wake = wakes[index]
            added = max(added, wake.added_turbulence * wake.adds_turbulence[column])
        turbulence = math.sqrt(model.ambient_turbulence**2 + added**2)
        rotor.changed |= turbulence != rotor.turbulence[column]
        rotor.turbulence[column] = turbulence


@part
def _turn(rotor: Record, speed: float, curves: Record) -> None:
    """Set the rotor's power and thrust from the wind speed on it."""
    power_mw, thrust = _read_curves(rotor, speed, curves)
    if rotor.density_factor != 1:
        power_mw, _ = _read_curves(rotor, speed * rotor.density_factor, curves)
    thrust = min(max(thrust, physics.LEAST_THRUST), physics.MOST_THRUST)
    if rotor.stopped and power_mw > physics.STOPPED_MW:
        thrust *= physics.STOPPED_MW / power_mw
        power_mw = physics.STOPPED_MW
    if thrust < FAINT_THRUST:
        thrust = 0.0
    rotor.changed |= thrust != rotor.thrust
    rotor.power_mw, rotor.thrust = power_mw, thrust


@part
def _read_curves(rotor: Record, speed: float, curves: Record) -> tuple[float, float]:
    if not curves[rotor.first_point].speed <= speed <= curves[rotor.last_point].speed:
        return 0.0, 0.0
    point = rotor.point  # start from the last reading, which is seldom far
    while point > rotor.first_point and speed <= curves[point].speed:
        point -= 1
    while speed > curves[point + 1].speed:
        point += 1
    rotor.point = point
    below, above = curves[point], curves[point + 1]
    share = (speed - below.speed) / (above.speed - below.speed)
    return (
        below.power_mw + share * (above.power_mw - below.power_mw),
        below.thrust + share * (above.thrust - below.thrust),
    )


@part
def _shape_near_wake(rotor: Record, model: Record) -> None:
    for column in range(3):
        rotor.near_length[column] = physics.near_wake_length(
            rotor.thrust, rotor.turbulence[column], rotor.diameter, model
        )
