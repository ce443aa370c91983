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


def floris_turbine_mw(x, y, direction, speed, stopped, **farm):
    """(case, turbine)"""
    model = floris_model(x, y, **farm)
    model.set(
        wind_directions=direction,
        wind_speeds=speed,
        turbulence_intensities=np.full(len(speed), 0.06),
        disable_turbines=stopped,
    )
    with np.errstate(all="ignore"):
        model.run()
    return model.get_turbine_powers() / 1e6


def floris_lost_by_stops(x, y, stops, weather, limit_mw=np.inf, **farm):
    """The MWh that rows of stops.csv lose. `weather` has hub winds, and times as its index."""
    start, end = (stops[name].to_numpy("datetime64[m]") for name in ("start", "end"))
    hours = np.arange(start.min().astype("M8[h]"), end.max().astype("M8[h]") + 1).astype("M8[m]")
    edges = np.unique([*start, *end, *hours])
    left = np.ones((len(edges) - 1, len(x)))
    for turbine, share, a, b in zip(stops.turbine, stops.power_left, start, end, strict=True):
        rows = slice(*edges.searchsorted([a, b]))
        left[rows, int(turbine)] = np.minimum(left[rows, int(turbine)], share)
    wind = weather.reindex(edges[:-1].astype("M8[h]").astype("M8[ns]"))
    loses = (left < 1).any(axis=1) & wind.wind_speed_hub.notna().to_numpy()
    left, wind = left[loses], wind[loses]
    case = x, y, wind.wind_direction.to_numpy(), wind.wind_speed_hub.to_numpy()
    running = floris_turbine_mw(*case, left < 0, **farm).sum(axis=1)
    rest = (floris_turbine_mw(*case, left == 0, **farm) * left).sum(axis=1)
    lost_mw = np.minimum(running, limit_mw) - np.minimum(rest, limit_mw)
    return lost_mw @ (np.diff(edges)[loses].astype(int) / 60)


def floris_lost_mw(x, y, direction, speed, turbines, **farm):
    stopped = np.zeros((2, len(speed), len(x)), dtype=bool)
    stopped[1][:, list(turbines)] = True
    power = floris_power_mw(
        x, y, np.tile(direction, 2), np.tile(speed, 2), stopped.reshape(-1, len(x)), **farm
    )
    return power[: len(speed)] - power[len(speed) :]
