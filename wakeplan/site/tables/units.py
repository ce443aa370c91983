"""The units that weather comes in."""

import math
import re

#: Degrees that the wind blows to, where all else is the degrees that it comes from.
TOWARDS = "degrees-towards"
#: For each dimension: a unit's name, its size in m/s, degrees, m or s, and its other spellings.
UNITS: dict[str, dict[str, tuple[float, tuple[str, ...]]]] = {
    "speed": {
        "m/s": (
            1.0,
            ("ms1", "ms", "mps", "msec", "meterspersecond", "metrespersecond", "metersecond1"),
        ),
        "km/h": (1 / 3.6, ("kmh", "kph", "kmh1", "kmhr", "kmph")),
        "knots": (1852 / 3600, ("knots", "knot", "kn", "kt", "kts")),
        "mph": (0.44704, ("mph", "mih")),
        "ft/s": (0.3048, ("fts", "fps")),
    },
    "angle": {
        "degrees": (
            1.0,
            ("deg", "degree", "degrees", "degt", "degn", "degtrue", "degreetrue", "degreestrue"),
        ),
        TOWARDS: (1.0, ("degreestowards", "degto", "degreesto", "towards", "to", "goingto")),
        "radians": (180 / math.pi, ("rad", "radian", "radians")),
    },
    "length": {
        "m": (1.0, ("m", "meter", "meters", "metre", "metres")),
        "cm": (0.01, ("cm",)),
        "ft": (0.3048, ("ft", "feet", "foot")),
    },
    "duration": {"s": (1.0, ("s", "sec", "secs", "second", "seconds"))},
}

DIMENSION_OF = {
    "wind_speed": "speed",
    "wind_u": "speed",
    "wind_v": "speed",
    "wind_direction": "angle",
    "wave_height": "length",
    "peak_period": "duration",
    "energy_period": "duration",
    "mean_period": "duration",
    "zero_crossing_period": "duration",
}


def find_unit(dimension: str, text: str) -> str | None:
    """The name of the unit that `text` spells."""
    spelled = re.sub(r"[°º]", "deg", text.lower()).replace("\u00b9", "1")
    spelled = re.sub(r"[^a-z0-9]", "", spelled)
    return next((name for name, (_, others) in UNITS[dimension].items() if spelled in others), None)
