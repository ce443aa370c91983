"""FLORIS's heterogeneous inflow: a map of speed multipliers, for each of its file's winds."""

from pathlib import Path
from typing import Any

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.farm import Farm

KEY = "heterogeneous_inflow_config"
#: The key, added beside FLORIS's own, that holds the wind of each row of multipliers.
_WINDS = "winds"


def checked(flow_field: dict[str, Any], farm: Farm, path: Path) -> dict[str, Any]:
    """The heterogeneous inflow section of a FLORIS file, checked, with the wind of each row."""
    config = dict(flow_field[KEY])
    rows, x, y = (np.array(config[key], float) for key in ("speed_multipliers", "x", "y"))
    winds = [flow_field.get(key) or [] for key in ("wind_directions", "wind_speeds")]
    if (
        rows.ndim != 2
        or not rows.shape[1] == len(x) == len(y)
        or (len(rows) > 1 and {len(each) for each in winds} != {len(rows)})
    ):
        raise InputError(
            f"{path}: the speed_multipliers of {KEY} need a value for each x and y, in one row or "
            "in a row for each of the file's winds. Correct them"
        )
    if len(rows) > 1:
        config[_WINDS] = np.array(winds, float).tolist()
    rule = "the row nearest in direction, and then in speed" if len(rows) > 1 else "its one row"
    assume(
        f"Every wind takes the speed multipliers of {path}: {rule}. Energy without wakes is "
        "computed for a uniform wind."
    )
    is_outside = (
        (farm.x_m < x.min()) | (farm.x_m > x.max()) | (farm.y_m < y.min()) | (farm.y_m > y.max())
    )
    if is_outside.any():
        warn(
            f'{path}: turbine "{farm.names[is_outside.argmax()]}" lies outside the points of '
            f"{KEY}, where the wind is unchanged. Give the points in the same x and y, in "
            "metres, that wakeplan check lists for the turbines"
        )
    return config


def in_winds(config: dict[str, Any], direction_deg: Floats, speed: Floats) -> dict[str, Any]:
    """The inflow section as FLORIS takes it, with a row of multipliers for each given wind."""
    directions, speeds = np.array(config.get(_WINDS, [[0], [0]]))
    turn = np.abs((direction_deg[:, None] - directions + 180) % 360 - 180)
    is_nearest = turn == turn.min(axis=1, keepdims=True)
    row = np.where(is_nearest, np.abs(speed[:, None] - speeds), np.inf).argmin(axis=1)
    own = {key: value for key, value in config.items() if key != _WINDS}
    return own | {"speed_multipliers": np.array(config["speed_multipliers"], float)[row]}
