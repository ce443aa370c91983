"""Farm power from FLORIS alone. Nothing here uses wakeplan."""

import numpy as np
from floris import FlorisModel

HUB_OVER_10M = np.log(150 / 0.0002) / np.log(10 / 0.0002)


def grid(rows, columns, spacing_m=1920.0):
    index = np.arange(rows * columns)
    return index // rows * spacing_m, index % rows * spacing_m


def floris_model(x, y, turbines=("iea_15MW",), gch=False, reference_height=-1):
    configuration = FlorisModel.get_defaults()
    for term in ("secondary_steering", "yaw_added_recovery", "transverse_velocities"):
        configuration["wake"][f"enable_{term}"] = gch
    configuration["flow_field"]["reference_wind_height"] = reference_height
    configuration["farm"].update(layout_x=list(x), layout_y=list(y), turbine_type=list(turbines))
    model = FlorisModel(configuration)
    model.set_operation_model("mixed")
    return model


def floris_power_mw(x, y, direction, speed, stopped=None, turbulence=0.06, wakes=True, **farm):
    direction, speed = np.broadcast_arrays(np.atleast_1d(direction) * 1.0, speed * 1.0)
    model = floris_model(x, y, **farm)
    model.set(
        wind_directions=direction,
        wind_speeds=speed,
        turbulence_intensities=np.full(len(speed), turbulence),
        disable_turbines=stopped,
    )
    with np.errstate(all="ignore"):
        model.run() if wakes else model.run_no_wake()
        return np.where(speed == 0, 0, model.get_farm_power() / 1e6)


def floris_lost_mw(x, y, direction, speed, turbines, **farm):
    stopped = np.zeros((2, len(speed), len(x)), dtype=bool)
    stopped[1][:, list(turbines)] = True
    power = floris_power_mw(
        x, y, np.tile(direction, 2), np.tile(speed, 2), stopped.reshape(-1, len(x)), **farm
    )
    return power[: len(speed)] - power[len(speed) :]
