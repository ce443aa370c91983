"""The wake equations, for rotors that face the wind. Lengths are in metres.

Deficit: Bastankhah and Porté-Agel 2016, with growth by Niayifar and Porté-Agel 2016.
Added turbulence: Crespo and Hernández 1996. docs/methods.md writes them out.
"""

import math

from wakeplan.wakes.compiled.jit import Record, part

#: Wake width at the end of the near wake, in rotor diameters.
INITIAL_WIDTH = 1 / math.sqrt(8)
#: A wake is left out from this many widths off its axis, where 2e-9 of its depth is left.
REACH_IN_WIDTHS = 6.3
#: A rotor point counts as inside a wake that slows it by more than this, in m/s.
NOTICEABLE_DEFICIT = 0.05
#: Turbines closer than this along the wind stand abreast.
ABREAST_M = 0.1
LEAST_THRUST, MOST_THRUST = 0.0001, 0.9999
#: FLORIS stops a turbine by holding it to this power.
STOPPED_MW = 1e-9


@part
def near_wake_length(thrust: float, turbulence: float, diameter: float, model: Record) -> float:
    core_speed = math.sqrt(1 - thrust)
    mixing = 4 * model.alpha * turbulence + 2 * model.beta * (1 - core_speed)
    return diameter * (1 + core_speed) / (math.sqrt(2) * mixing)


@part
def wake_width(
    downwind: float,
    near_length: float,
    thrust: float,
    turbulence: float,
    diameter: float,
    model: Record,
) -> float:
    """The Gaussian's standard deviation: a ramp through the near wake, then linear growth."""
    if downwind >= near_length:
        growth = model.ka * turbulence + model.kb
        return INITIAL_WIDTH * diameter + growth * (downwind - near_length)
    along = downwind / near_length
    return diameter * ((1 - along) * 0.501 * math.sqrt(thrust / 2) + along * INITIAL_WIDTH)


@part
def centre_deficit(thrust: float, diameter_in_widths: float) -> float:
    """The share of the free wind that is lost on the wake's axis."""
    return 1 - math.sqrt(max(1 - thrust * diameter_in_widths**2 / 8, 0.0))


@part
def gaussian(offset_in_widths: float) -> float:
    if abs(offset_in_widths) >= REACH_IN_WIDTHS:
        return 0.0
    return 1.0 if offset_in_widths == 0 else math.exp(-0.5 * offset_in_widths**2)


@part
def turbulence_from_thrust(thrust: float, model: Record) -> float:
    """The factor of the added turbulence that depends on the rotor's induction."""
    return (0.5 * (1 - math.sqrt(1 - thrust))) ** model.induction_exponent


@part
def turbulence_from_distance(downwind: float, diameter: float, model: Record) -> float:
    """The rest of the added turbulence."""
    return model.turbulence_scale * (downwind / diameter) ** model.distance_exponent
