"""The record arrays that kernels work on, and how a wake model is written into them."""

import numpy as np

from wakeplan.jit import Record
from wakeplan.site.turbine import Turbine
from wakeplan.wakes.compiled.physics import LEAST_THRUST, MOST_THRUST
from wakeplan.wakes.model import WakeModel

MODEL = np.dtype(
    [
        (name, "f8")
        for name in (
            "alpha", "beta", "ka", "kb",
            "ambient_turbulence", "turbulence_scale", "induction_exponent", "distance_exponent",
            "centre_x", "centre_y", "wind_shear",
            "steer_alpha", "steer_beta", "steer_ka", "steer_kb", "steer_dm",
        )
    ]
)  # fmt: skip

#: How many cases are solved side by side. Each case has one lane of an array.
LANES = 32
#: A curve's wind speeds are split into this many equal bins, to find a point without a search.
CURVE_BINS = 512

CURVE_POINT = np.dtype(
    [(name, "f8") for name in ("speed", "power_mw", "thrust", "power_slope", "thrust_slope")]
)

#: The winds of the cases in the lanes. `count` is a multiple of 8; spare lanes repeat a case.
WIND = np.dtype(
    [
        ("count", "i8"),
        *((name, "f8", LANES) for name in ("cosine", "sine", "speed")),
        ("scratch", "f8", (12, LANES)),
    ]
)

#: A rotor is sampled at 3 columns (across the wind) by 3 rows (upward), a quarter diameter apart.
ROTOR = np.dtype(
    [
        # Fixed.
        ("x", "f8"),
        ("y", "f8"),
        ("hub", "f8"),
        ("diameter", "f8"),
        ("shear", "f8", 3),
        ("tip_speed_ratio", "f8"),
        ("density_factor", "f8"),
        ("peak_thrust", "f8"),
        ("peak_stirring", "f8"),
        ("least_speed", "f8"),
        ("most_speed", "f8"),
        ("bins_per_speed", "f8"),
        ("point_in_bin", "i4", CURVE_BINS + 2),
        # Set by the wind direction.
        ("along", "f8", LANES),
        ("across", "f8", LANES),
        ("turbulence_ends", "f8", LANES),
        ("turbulence_axis", "f8", LANES),
        ("first_wake", "i8"),
        ("end_wake", "i8"),
        # Set by the wind speed and by what is stopped.
        ("power_mw", "f8", LANES),
        ("thrust", "f8", LANES),
        ("stirring", "f8", LANES),  # the factor of added turbulence that depends on this rotor
        ("turbulence", "f8", (3, LANES)),
        ("near_length", "f8", (3, LANES)),
        ("near_growth", "f8", (3, LANES)),
        ("stopped", "u1", LANES),
        ("is_switched", "?"),
        ("has_changed", "?"),
        ("is_uneven", "?"),  # its columns differ in turbulence
    ],
    align=True,
)

#: A `LINK` says that one rotor's wake may reach another rotor. A `WAKE` holds that wake's deficit
#: and added turbulence at the rotor that it reaches.
LINK = np.dtype([("source", "i4"), ("may_stir", "?")], align=True)
WAKE = np.dtype(
    [
        ("deficit", "f8", (9, LANES)),
        ("added_turbulence", "f8", (3, LANES)),
    ],
    align=True,
)


#: The flow that one rotor meets in the Gauss-curl hybrid model.
FLOW = np.dtype(
    [
        ("deficit_squared", "f8", 9),
        ("turbulence", "f8", 3),
        *((name, "f8") for name in ("sidewind", "updraft", "from_hub", "from_tips", "free_share")),
        ("is_waked", "?"),
    ],
    align=True,
)


#: `LANES` rotors in wind order, as they meet one rotor's vortex at their three heights.
TARGETS = np.dtype(
    [
        *((name, "f8", LANES) for name in ("along", "across", "hub", "quarter")),
        *((name, "f8", (3, LANES)) for name in ("fading", "in_core", "in_image_core")),
        ("pair", "f8", (4, LANES)),
    ]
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
    record["wind_shear"] = model.flow_field["wind_shear"]
    for name in ("alpha", "beta", "ka", "kb", "dm") if model.is_plain_gch else ():
        record[f"steer_{name}"] = model.parameters("deflection")[name]
    return record


def rotor_records(model: WakeModel) -> tuple[Record, Record]:
    """The `ROTOR` record of each turbine, and the curves of all turbine types end to end."""
    farm, constants = model.farm, model_record(model)[0]
    types = np.zeros(len(farm.types), ROTOR)
    curves = [_curve(turbine) for turbine in farm.types]
    first_point = 0
    for rotor, turbine, curve in zip(types, farm.types, curves, strict=True):
        heights = turbine.hub_height_m + turbine.rotor_diameter_m / 4 * np.array([-1, 0, 1])
        rotor["hub"], rotor["diameter"] = turbine.hub_height_m, turbine.rotor_diameter_m
        rotor["tip_speed_ratio"] = turbine.tip_speed_ratio
        rotor["shear"] = (heights / farm.hub_height_m) ** model.flow_field["wind_shear"]
        rotor["density_factor"] = (model.flow_field["air_density"] / turbine.air_density) ** (1 / 3)
        rotor["peak_thrust"] = np.clip(max(turbine.thrust_coefficient), LEAST_THRUST, MOST_THRUST)
        induction = (1 - np.sqrt(1 - rotor["peak_thrust"])) / 2
        rotor["peak_stirring"] = (
            constants["turbulence_scale"] * induction ** constants["induction_exponent"]
        )
        rotor["least_speed"], rotor["most_speed"] = curve["speed"][[0, -1]]
        rotor["bins_per_speed"] = CURVE_BINS / rotor["most_speed"]
        bin_starts = np.arange(CURVE_BINS + 2) / rotor["bins_per_speed"]
        below = np.searchsorted(curve["speed"], bin_starts) - 1
        rotor["point_in_bin"] = first_point + np.clip(below, 0, len(curve) - 2)
        first_point += len(curve)
    rotors = types[farm.type_index]
    rotors["x"], rotors["y"] = farm.x_m, farm.y_m
    return rotors, np.concatenate(curves)


def _curve(turbine: Turbine) -> Record:
    curve = np.zeros(len(turbine.wind_speed), CURVE_POINT)
    curve["speed"], curve["thrust"] = turbine.wind_speed, turbine.thrust_coefficient
    curve["power_mw"] = np.array(turbine.power_kw) / 1000
    curve["power_slope"][:-1] = np.diff(curve["power_mw"]) / np.diff(curve["speed"])
    curve["thrust_slope"][:-1] = np.diff(curve["thrust"]) / np.diff(curve["speed"])
    return curve
