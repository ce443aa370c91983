"""The record arrays that kernels work on, and how a wake model is written into them."""

import numpy as np

from wakeplan.wakes.compiled.jit import Record
from wakeplan.wakes.compiled.physics import LEAST_THRUST, MOST_THRUST
from wakeplan.wakes.model import WakeModel

MODEL = np.dtype(
    [
        (name, "f8")
        for name in (
            "alpha", "beta", "ka", "kb",
            "ambient_turbulence", "turbulence_scale", "induction_exponent", "distance_exponent",
            "centre_x", "centre_y",
        )
    ]
)  # fmt: skip

CURVE_POINT = np.dtype([("speed", "f8"), ("power_mw", "f8"), ("thrust", "f8")])

#: A rotor is sampled at 3 columns (across the wind) by 3 rows (upward), a quarter diameter apart.
ROTOR = np.dtype(
    [
        # Fixed.
        ("x", "f8"),
        ("y", "f8"),
        ("hub", "f8"),
        ("diameter", "f8"),
        ("shear", "f8", 3),
        ("density_factor", "f8"),
        ("free_wind", "f8"),  # the rotor's mean speed in no wake, over the farm's wind speed
        ("peak_thrust", "f8"),
        ("peak_stirring", "f8"),  # `turbulence_from_thrust` at the peak thrust
        ("first_point", "i8"),
        ("last_point", "i8"),
        # Set by the wind direction.
        ("along", "f8"),
        ("across", "f8"),
        ("peak_turbulence", "f8"),
        ("least_near_length", "f8"),
        ("first_wake", "i8"),
        ("end_wake", "i8"),
        # Set by the wind speed and by what is stopped.
        ("power_mw", "f8"),
        ("thrust", "f8"),
        ("turbulence", "f8", 3),
        ("near_length", "f8", 3),
        ("point", "i8"),
        ("stopped", "?"),
        ("changed", "?"),
    ],
    align=True,
)

#: One rotor's wake where it meets another rotor.
WAKE = np.dtype(
    [
        ("source", "i8"),
        ("downwind", "f8"),
        ("sideways", "f8"),
        ("turbulence_factor", "f8"),
        ("adds_turbulence", "u1", 3),
        ("added_turbulence", "f8"),
        ("deficit_squared", "f8", 9),
    ],
    align=True,
)


def model_record(model: WakeModel) -> Record:
    deficit, turbulence = model.parameters("velocity"), model.parameters("turbulence")
    record = np.zeros(1, MODEL)
    for name in ("alpha", "beta", "ka", "kb"):
        record[name] = deficit[name]
    ambient = record["ambient_turbulence"] = model.turbulence_intensity
    record["turbulence_scale"] = turbulence["constant"] * ambient ** turbulence["initial"]
    record["induction_exponent"] = turbulence["ai"]
    record["distance_exponent"] = turbulence["downstream"]
    record["centre_x"] = (model.farm.x_m.min() + model.farm.x_m.max()) / 2
    record["centre_y"] = (model.farm.y_m.min() + model.farm.y_m.max()) / 2
    return record


def rotor_records(model: WakeModel) -> tuple[Record, Record]:
    """The rotors, and the curves of all their types end to end."""
    farm = model.farm
    types = np.zeros(len(farm.types), ROTOR)
    points: list[tuple[float, ...]] = []
    for rotor, turbine in zip(types, farm.types, strict=True):
        heights = turbine.hub_height_m + turbine.rotor_diameter_m / 4 * np.array([-1, 0, 1])
        rotor["hub"], rotor["diameter"] = turbine.hub_height_m, turbine.rotor_diameter_m
        rotor["shear"] = (heights / farm.hub_height_m) ** model.flow_field["wind_shear"]
        rotor["density_factor"] = (model.flow_field["air_density"] / turbine.air_density) ** (1 / 3)
        rotor["peak_thrust"] = np.clip(max(turbine.thrust_coefficient), LEAST_THRUST, MOST_THRUST)
        rotor["free_wind"] = np.cbrt(np.mean(rotor["shear"] ** 3))
        rotor["peak_stirring"] = (1 - np.sqrt(1 - rotor["peak_thrust"])) / 2
        rotor["first_point"] = rotor["point"] = len(points)
        power_mw = np.array(turbine.power_kw) / 1000
        points += zip(turbine.wind_speed, power_mw, turbine.thrust_coefficient, strict=True)
        rotor["last_point"] = len(points) - 1
    types["peak_stirring"] **= model.parameters("turbulence")["ai"]
    rotors = types[farm.type_index]
    rotors["x"], rotors["y"] = farm.x_m, farm.y_m
    return rotors, np.array(points, CURVE_POINT)
