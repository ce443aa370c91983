"""Farm power for lists of cases: filling the lanes, and reading them out."""

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import Record, kernel, part
from wakeplan.wakes.compiled.flow import update
from wakeplan.wakes.compiled.geometry import face_wind
from wakeplan.wakes.compiled.records import LANES

#: Winds within about this many radians are solved side by side. A wider spread would list many
#: wakes that reach no rotor.
WIDEST_SPREAD = 0.06


@kernel
def farm_power(
    cosine: Floats,
    sine: Floats,
    speed: Floats,
    stopped: Bools,
    power_left: Floats,
    power_mw: Floats,
    models: Record,
    curves: Record,
    winds: Record,
    rotors: Record,
    order: Ints,
    links: Record,
    wakes: Record,
    cones: Floats,
    overlap: Floats,
) -> None:
    """Fill `power_mw`, which is (wind, variant). The winds are sorted by direction.

    `stopped` is (wind, variant, turbine), with one wind if all share their variants. From one
    variant to the next, only the turbines downwind of a difference are recomputed.
    `power_left` is (wind, turbine), with no wind if no turbine is derated.
    """
    model, wind = models[0], winds[0]
    first, has_kept = 0, False
    while first < len(speed):
        lanes = 1
        while lanes < min(LANES, len(speed) - first):
            turned = (cosine[first + lanes] - cosine[first]) ** 2 + (
                sine[first + lanes] - sine[first]
            ) ** 2
            if turned > WIDEST_SPREAD**2:
                break
            lanes += 1
        is_new = (
            _fill_lanes(wind, cosine[first:], sine[first:], speed[first:], lanes) or not has_kept
        )
        while is_new and not face_wind(model, wind, rotors, order, links, cones, overlap):
            lanes //= 2
            _fill_lanes(wind, cosine[first:], sine[first:], speed[first:], lanes)

        after = first + lanes
        has_kept = power_mw.shape[1] > 1 or (after < len(speed) and speed[after] == speed[first])
        for variant in range(power_mw.shape[1]):
            for turbine in range(len(rotors)):
                rotor = rotors[turbine]
                is_shared = variant > 0 and len(stopped) == 1
                if is_shared and stopped[0, variant, turbine] == stopped[0, variant - 1, turbine]:
                    continue
                for lane in range(lanes):
                    is_stopped = stopped[min(first + lane, len(stopped) - 1), variant, turbine]
                    rotor.is_switched |= rotor.stopped[lane] != is_stopped
                    rotor.stopped[lane] = is_stopped
            update(
                order,
                is_new and variant == 0,
                has_kept or not is_new,
                model,
                curves,
                wind,
                rotors,
                links,
                wakes,
            )
            _add_up(rotors, wind)
            for lane in range(lanes):
                power_mw[first + lane, variant] = wind.scratch[0, lane]
                for turbine in range(len(rotors) if len(power_left) else 0):
                    withheld = 1 - power_left[first + lane, turbine]
                    power_mw[first + lane, variant] -= withheld * rotors[turbine].power_mw[lane]
        first += lanes


@part
def _fill_lanes(wind: Record, cosine: Floats, sine: Floats, speed: Floats, lanes: int) -> bool:
    """Put the first `lanes` winds in the lanes. Returns whether they differ from those before."""
    count = (lanes + 7) // 8 * 8
    is_new = count != wind.count
    wind.count = count
    for lane in range(count):
        case = min(lane, lanes - 1)
        is_new |= (
            wind.cosine[lane] != cosine[case]
            or wind.sine[lane] != sine[case]
            or wind.speed[lane] != speed[case]
        )
        wind.cosine[lane], wind.sine[lane], wind.speed[lane] = cosine[case], sine[case], speed[case]
    return is_new


@part
def _add_up(rotors: Record, wind: Record) -> None:
    for lane in range(LANES):
        wind.scratch[0, lane] = 0.0
    for turbine in range(len(rotors)):
        for lane in range(wind.count):
            wind.scratch[0, lane] += rotors[turbine].power_mw[lane]
