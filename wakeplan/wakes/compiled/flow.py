"""The flow through the farm, for up to `LANES` cases at once.

Cases whose winds come from nearly one direction share the rotors' order and the list of wakes, so
each step below is one loop over the lanes, without branches, that the compiler vectorises.

A rotor's state depends only on rotors upwind. So one pass in wind order is enough, and when only
the stopped turbines change it recomputes only what lies downwind of them. A lane's result depends
on its own wind and set alone, to the last bit.
"""

import math

from wakeplan.arrays import Ints
from wakeplan.jit import Record, fma, part, routine
from wakeplan.wakes.compiled import physics
from wakeplan.wakes.compiled.elementary import power
from wakeplan.wakes.compiled.records import LANES
from wakeplan.wakes.model import TURBULENCE_SPREAD

#: A stopped rotor's thrust is mostly below this, where its wake is too faint to count.
FAINT_THRUST = 1e-9
#: The first scratch row for added turbulence. The nine before it are for the rotor's points.
ADDED = 9


@routine
def update(
    turbines: Ints,
    new_wind: bool,
    keeps_wakes: bool,
    model: Record,
    curves: Record,
    wind: Record,
    rotors: Record,
    links: Record,
    wakes: Record,
) -> None:
    """Recompute the flow, power and thrust at `turbines`, in one pass.

    `turbines` are in wind order, and include every turbine upwind of any of them. Unless
    `keeps_wakes` saves the wakes for the next pass, they all share one record, which stays in
    cache.
    """
    for turbine in turbines:
        rotor = rotors[turbine]
        is_stale = new_wind or rotor.is_switched
        for index in range(rotor.first_wake, rotor.first_wake if is_stale else rotor.end_wake):
            is_stale |= rotors[links[index].source].has_changed
        rotor.has_changed, rotor.is_switched = new_wind, False
        if is_stale:
            for row in range(12):
                for lane in range(LANES):
                    wind.scratch[row, lane] = 0.0
            for index in range(rotor.first_wake, rotor.end_wake):
                link, wake = links[index], wakes[index if keeps_wakes else 0]
                source = rotors[link.source]
                if source.has_changed:
                    _cast_wake(wake, source, rotor, model, wind)
                    if link.may_stir:
                        _stir(wake, source, rotor, model, wind)
                _add_wake(wake, link.may_stir, wind)
            _feel_turbulence(rotor, model, wind)
            _turn(rotor, wind, curves)
            if rotor.has_changed:
                _shape_wake(rotor, model, wind)


@part
def _cast_wake(wake: Record, source: Record, target: Record, model: Record, wind: Record) -> None:
    """Set the deficit of the source's wake at the target's nine points.

    In FLORIS each column of a rotor has its own turbulence, and casts its own wake on the same
    column downwind. The three are nearly always alike, and then share most of the work.
    """
    if source.is_uneven or source.hub != target.hub:
        for column in range(3):
            _cast_column(wake, source, target, column, model, wind)
        return
    per_diameter, ka, kb = 1 / source.diameter, model.ka, model.kb
    quarter = target.diameter / 4 * per_diameter
    # Two short loops overlap in the processor better than one long one.
    for lane in range(wind.count):
        wake.deficit[0, lane], wake.deficit[1, lane] = _wake_at(
            source, target, 0, lane, per_diameter, ka, kb
        )
    for lane in range(wind.count):
        depth, per_width = wake.deficit[0, lane], wake.deficit[1, lane]
        sideways = (target.across[lane] - source.across[lane]) * per_diameter
        off_hub = physics.gaussian(quarter * per_width)
        left = depth * physics.gaussian((sideways - quarter) * per_width)
        middle = depth * physics.gaussian(sideways * per_width)
        right = depth * physics.gaussian((sideways + quarter) * per_width)
        wake.deficit[1, lane], wake.deficit[4, lane], wake.deficit[7, lane] = left, middle, right
        wake.deficit[0, lane] = wake.deficit[2, lane] = left * off_hub
        wake.deficit[3, lane] = wake.deficit[5, lane] = middle * off_hub
        wake.deficit[6, lane] = wake.deficit[8, lane] = right * off_hub


@part
def _cast_column(
    wake: Record, source: Record, target: Record, column: int, model: Record, wind: Record
) -> None:
    per_diameter, ka, kb = 1 / source.diameter, model.ka, model.kb
    quarter, rise = target.diameter / 4 * per_diameter, (target.hub - source.hub) * per_diameter
    low, middle, high = (
        wake.deficit[3 * column],
        wake.deficit[3 * column + 1],
        wake.deficit[3 * column + 2],
    )
    for lane in range(wind.count):
        depth, per_width = _wake_at(source, target, column, lane, per_diameter, ka, kb)
        sideways = (target.across[lane] - source.across[lane]) * per_diameter
        depth *= physics.gaussian((sideways + (column - 1) * quarter) * per_width)
        low[lane] = depth * physics.gaussian((rise - quarter) * per_width)
        middle[lane] = depth * physics.gaussian(rise * per_width)
        high[lane] = depth * physics.gaussian((rise + quarter) * per_width)


@part
def _wake_at(
    source: Record,
    target: Record,
    column: int,
    lane: int,
    per_diameter: float,
    ka: float,
    kb: float,
) -> tuple[float, float]:
    """The wake's depth where it passes the target, and the source's diameter over its width."""
    downwind = target.along[lane] - source.along[lane]
    past_near_wake = (
        max(downwind, physics.ABREAST_M) * per_diameter - source.near_length[column, lane]
    )
    far_growth = ka * source.turbulence[column, lane] + kb
    per_width = 1 / physics.wake_width(past_near_wake, source.near_growth[column, lane], far_growth)
    depth = physics.centre_deficit(source.thrust[lane], per_width)
    return depth if downwind > physics.ABREAST_M else 0.0, per_width


@part
def _stir(wake: Record, source: Record, target: Record, model: Record, wind: Record) -> None:
    """The turbulence that the wake adds, by the share of the rotor's points that it covers."""
    per_diameter, exponent = 1 / source.diameter, model.distance_exponent
    quarter, spread = target.diameter / 4, TURBULENCE_SPREAD * source.diameter
    shear = (target.shear[0], target.shear[1], target.shear[2])
    for lane in range(wind.count):
        covered = 0.0
        for column in range(3):
            for row in range(3):
                slowed = wake.deficit[3 * column + row, lane] * wind.speed[lane] * shear[row]
                covered += 1 / 9 if slowed > physics.NOTICEABLE_DEFICIT else 0.0
        downwind = (target.along[lane] - source.along[lane]) * per_diameter
        added = covered * source.stirring[lane] * power(downwind, exponent)
        added = added if target.along[lane] <= source.turbulence_ends[lane] else 0.0
        for column in range(3):
            offset = source.turbulence_axis[lane] - (target.across[lane] + (column - 1) * quarter)
            wake.added_turbulence[column, lane] = added if abs(offset) < spread else 0.0


@part
def _add_wake(wake: Record, may_stir: bool, wind: Record) -> None:
    """Add a wake to the scratch rows: deficits add as squares, and the most turbulence counts."""
    total = wind.scratch
    for lane in range(wind.count):
        for point in range(9):
            deficit = wake.deficit[point, lane]
            total[point, lane] = fma(deficit, deficit, total[point, lane])
    if may_stir:
        for lane in range(wind.count):
            for column in range(3):
                total[ADDED + column, lane] = max(
                    total[ADDED + column, lane], wake.added_turbulence[column, lane]
                )


@part
def _feel_turbulence(rotor: Record, model: Record, wind: Record) -> None:
    ambient_squared = model.ambient_turbulence**2
    changes = unevens = 0
    for lane in range(wind.count):
        for column in range(3):
            added = wind.scratch[ADDED + column, lane]
            turbulence = math.sqrt(ambient_squared + added * added)
            changes += turbulence != rotor.turbulence[column, lane]
            unevens += added != wind.scratch[ADDED, lane]
            rotor.turbulence[column, lane] = turbulence
    rotor.has_changed |= changes > 0
    rotor.is_uneven = unevens > 0


@part
def _turn(rotor: Record, wind: Record, curves: Record) -> None:
    """Set the rotor's power and thrust, from the cube mean of the wind on its points."""
    shear = (rotor.shear[0], rotor.shear[1], rotor.shear[2])
    for lane in range(wind.count):
        cubes = 0.0
        for column in range(3):
            for row in range(3):
                share = shear[row] * (1 - math.sqrt(wind.scratch[3 * column + row, lane]))
                cubes += share * share * share
        wind.scratch[0, lane] = wind.speed[lane] * power(cubes * (1 / 9), 1 / 3)

    changes = 0
    for lane in range(wind.count):
        power_mw, thrust = power_and_thrust(
            rotor, wind.scratch[0, lane], rotor.stopped[lane], curves
        )
        changes += thrust != rotor.thrust[lane]
        rotor.power_mw[lane], rotor.thrust[lane] = power_mw, thrust
    rotor.has_changed |= changes > 0


@part
def power_and_thrust(
    rotor: Record, speed: float, is_stopped: bool, curves: Record
) -> tuple[float, float]:
    power_mw, thrust = _read_curves(rotor, speed, curves)
    if rotor.density_factor != 1:
        power_mw, _ = _read_curves(rotor, speed * rotor.density_factor, curves)
    thrust = min(max(thrust, physics.LEAST_THRUST), physics.MOST_THRUST)
    if is_stopped and power_mw > physics.STOPPED_MW:
        thrust *= physics.STOPPED_MW / power_mw
        power_mw = physics.STOPPED_MW
    return power_mw, thrust if thrust >= FAINT_THRUST else 0.0


@part
def _read_curves(rotor: Record, speed: float, curves: Record) -> tuple[float, float]:
    if not rotor.least_speed <= speed <= rotor.most_speed:
        return 0.0, 0.0
    point = rotor.point_in_bin[int(speed * rotor.bins_per_speed)]
    while speed > curves[point + 1].speed:
        point += 1
    below = curves[point]
    past = speed - below.speed
    return below.power_mw + past * below.power_slope, below.thrust + past * below.thrust_slope


@part
def _shape_wake(rotor: Record, model: Record, wind: Record) -> None:
    alpha, beta, scale, exponent = (
        model.alpha,
        model.beta,
        model.turbulence_scale,
        model.induction_exponent,
    )
    for lane in range(wind.count):
        rotor.stirring[lane] = scale * power(physics.axial_induction(rotor.thrust[lane]), exponent)
    for lane in range(wind.count):
        thrust = rotor.thrust[lane]
        widening = physics.INITIAL_WIDTH - physics.width_at_rotor(thrust)
        for column in range(3):
            length = physics.near_wake_length(thrust, rotor.turbulence[column, lane], alpha, beta)
            rotor.near_length[column, lane], rotor.near_growth[column, lane] = (
                length,
                widening / length,
            )
