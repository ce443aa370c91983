"""The wake equations, for rotors that face the wind.

Deficit: Bastankhah and Porté-Agel 2016, with growth by Niayifar and Porté-Agel 2016.
Added turbulence: Crespo and Hernández 1996. docs/methods.md writes them out.
"""

import math

from wakeplan.jit import part
from wakeplan.wakes.compiled.elementary import exp

#: Wake width at the end of the near wake, in rotor diameters.
INITIAL_WIDTH = 1 / math.sqrt(8)
#: A wake is left out from this many widths off its axis, where 2e-9 of its depth is left.
REACH_IN_WIDTHS = 6.3
#: A rotor point counts as inside a wake that slows it by more than this, in m/s.
NOTICEABLE_DEFICIT = 0.05
#: Turbines closer than this along the wind stand abreast.
ABREAST_M = 0.1
LEAST_THRUST, MOST_THRUST = 0.0001, 0.9999
#: The power to which FLORIS holds a turbine in order to stop it.
STOPPED_MW = 1e-9


@part
def near_wake_length(thrust: float, turbulence: float, alpha: float, beta: float) -> float:
    """The length of the near wake, in rotor diameters."""
    core_speed = math.sqrt(1 - thrust)
    return (1 + core_speed) / (
        math.sqrt(2) * (4 * alpha * turbulence + 2 * beta * (1 - core_speed))
    )


@part
def width_at_rotor(thrust: float) -> float:
    """The width of the wake at the rotor, in rotor diameters."""
    return 0.501 * math.sqrt(thrust / 2)


@part
def wake_width(past_near_wake: float, near_growth: float, far_growth: float) -> float:
    """The wake's standard deviation in rotor diameters, linear in the near and the far wake."""
    return INITIAL_WIDTH + past_near_wake * (far_growth if past_near_wake >= 0 else near_growth)


@part
def centre_deficit(thrust: float, diameter_in_widths: float) -> float:
    """The share of the free wind that is lost on the wake's axis."""
    return 1 - math.sqrt(max(1 - thrust * diameter_in_widths * diameter_in_widths * 0.125, 0.0))


@part
def gaussian(offset_in_widths: float) -> float:
    square = min(offset_in_widths * offset_in_widths, REACH_IN_WIDTHS**2)
    return exp(-0.5 * square) if square < REACH_IN_WIDTHS**2 else 0.0


@part
def axial_induction(thrust: float) -> float:
    return 0.5 * (1 - math.sqrt(1 - thrust))
