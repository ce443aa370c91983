"""A turbine type."""

from dataclasses import dataclass

import numpy as np

from wakeplan.errors import InputError

#: Rated wind speed and rotor diameter as published (Gaertner et al. 2020), where FLORIS's
#: turbine of that name and diameter differs: its curve has no point at 10.59 m/s.
PUBLISHED = {("iea_15MW", 242.24): (10.59, 240.0)}
#: The knee of a power curve is the first point at which power reaches this share of its peak, and
#: the slope is at most this share of the steepest slope.
KNEE_POWER, KNEE_SLOPE = 0.95, 0.2


@dataclass(frozen=True)
class Turbine:
    """A rotor with its power and thrust against wind speed (m/s)."""

    name: str
    hub_height_m: float
    rotor_diameter_m: float
    wind_speed: tuple[float, ...]
    power_kw: tuple[float, ...]
    thrust_coefficient: tuple[float, ...]
    air_density: float = 1.225
    tip_speed_ratio: float = 8.0
    tilt_deg: float = 5.0

    @property
    def rated_power_kw(self) -> float:
        return max(self.power_kw)

    @property
    def rated_wind_speed(self) -> float:
        """The knee of the power curve, in m/s: where it is near its peak and has levelled off.

        A curve may creep or ripple up to its peak far beyond, where wakes no longer cost anything.
        """
        if published := PUBLISHED.get((self.name, self.rotor_diameter_m)):
            return published[0]
        power = np.array(self.power_kw)
        slopes = np.append(np.diff(power) / np.diff(self.wind_speed), 0)
        # Over 1 m/s, since a table may step up at cut-in between two points that nearly touch.
        steepest = (np.interp(np.add(self.wind_speed, 1), self.wind_speed, power) - power).max()
        is_level = (power >= KNEE_POWER * power.max()) & (slopes <= KNEE_SLOPE * steepest)
        return self.wind_speed[int(is_level.argmax())]

    @property
    def nominal_diameter_m(self) -> float:
        """The diameter that spacings are quoted in. Wakes always use `rotor_diameter_m`."""
        published = PUBLISHED.get((self.name, self.rotor_diameter_m))
        return published[1] if published else self.rotor_diameter_m


def checked(turbine: Turbine, source: str) -> Turbine:
    """Return `turbine`, or raise an InputError if its sizes or curves are impossible."""
    fault = _first_fault(turbine)
    if fault:
        raise InputError(f"{source}: {fault}")
    return turbine


def _first_fault(turbine: Turbine) -> str | None:
    curves = (turbine.wind_speed, turbine.power_kw, turbine.thrust_coefficient)
    if len({len(curve) for curve in curves}) > 1 or len(turbine.wind_speed) < 2:
        return "wind speed, power and thrust need the same number of values, two or more"
    if not np.isfinite(curves).all() or np.min(curves) < 0:
        return "the curves hold a blank or negative value. Give every point a number from 0 up"
    if (np.diff(turbine.wind_speed) <= 0).any():
        return "the wind speeds do not rise from point to point. Sort them and remove repeats"
    if not 10 <= turbine.rotor_diameter_m < 2 * turbine.hub_height_m < 1000:
        return (
            f"a rotor of {turbine.rotor_diameter_m:g} m on a hub at {turbine.hub_height_m:g} m is "
            "not possible. Give both in metres, with the blades clear of the sea"
        )
    watts_per_m2 = 1000 * turbine.rated_power_kw / (np.pi / 4 * turbine.rotor_diameter_m**2)
    if not 30 < watts_per_m2 < 3000:
        return (
            f"{turbine.rated_power_kw:g} kW is not the power of a {turbine.rotor_diameter_m:g} m "
            "rotor. Check the unit of the power curve"
        )
    if max(turbine.thrust_coefficient) > 2:
        return (
            "the thrust curve goes above 2. Give the thrust coefficient, not a force or a "
            "percentage"
        )
    if not (0.5 < turbine.air_density < 2 and turbine.tip_speed_ratio > 0):
        return (
            "the air density or the tip speed ratio is not possible. Give the density in kg/m3, "
            "and a positive ratio"
        )
    return None
