"""`wakeplan.farm_power`: the farm's power in given winds, with given turbines stopped."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
import xarray as xr

from wakeplan.api.inputs import Inputs
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.site.farm import Farm
from wakeplan.study.load import StudySource, load_study
from wakeplan.wakes.engine import Engine

MAX_CASES = 100_000_000
#: The most stopped-or-running flags (cases times turbines) that are held in memory at once.
FLAGS_AT_ONCE = 50_000_000
UNITS = {"direction": "degree", "wind_speed": "m/s"}


def farm_power(
    study: StudySource,
    direction_deg: Any,
    wind_speed: Any,
    stopped: Iterable[Any] = (),
    *,
    jobs: int | None = None,
) -> xr.DataArray:
    """Compute the farm's power in MW by the study's wake model, before any export limit.

    - `study`: a YAML file, a dict of its keys, or a `Study`. None gives the default example.
    - `direction_deg`: the direction that the wind comes from, in degrees.
    - `wind_speed`: the wind speed at hub height, in m/s.
    - `stopped`: a list of the names of stopped turbines, or a list of such lists.
    - `jobs`: the number of processor cores to use. The default is all of them.

    `direction_deg`, `wind_speed` and `stopped` broadcast as NumPy arrays do, so `directions[:,
    None]` with `speeds` gives a table. If any of them is a DataArray, each plain list gets a
    dimension of its own.

    Returns a DataArray of the broadcast shape, with NaN where the direction or the speed is NaN.
    """
    with taking_notes():
        inputs = Inputs(load_study(study), jobs=jobs)
        masks, is_one_set = _masks(inputs.farm, stopped)
        given = {
            "direction": direction_deg,
            "wind_speed": wind_speed,
            "set": 0 if is_one_set else np.arange(len(masks)),
        }
        arrays = _labelled({name: _numbers(name, each) for name, each in given.items()})
        try:
            cases = xr.broadcast(*xr.align(*arrays.values(), join="exact", copy=False))
        except ValueError as error:
            raise InputError(f"The arrays do not line up ({error}). Give them one index") from None
        if cases[0].size > MAX_CASES:
            raise InputError(
                f"{cases[0].size:,} cases are past the limit of {MAX_CASES:,}. Ask for them in "
                "parts"
            )
        direction, speed, which = (each.to_numpy().ravel() for each in cases[-3:])
        power_mw = _solved(inputs.engine, direction, speed, masks, which.astype(int))
    coordinates: dict[Any, Any] = {
        name: each for array in cases for name, each in array.coords.items()
    }
    for name, unit in UNITS.items():
        coordinates[name] = (arrays[name].dims, arrays[name].to_numpy(), {"units": unit})
    coordinates["set"] = (
        arrays["set"].dims,
        _labels(inputs.farm, masks).reshape(arrays["set"].shape),
    )
    shaped = power_mw.reshape(cases[0].shape)
    return xr.DataArray(shaped, coordinates, cases[0].dims, "power_mw", {"units": "MW"})


def _solved(engine: Engine, direction: Floats, speed: Floats, masks: Bools, which: Ints) -> Floats:
    power_mw, known = np.full(len(speed), np.nan), np.flatnonzero(~np.isnan(direction + speed))
    for part in np.array_split(known, len(known) * masks.shape[1] // FLAGS_AT_ONCE + 1):
        power_mw[part] = engine.power_mw(direction[part], speed[part], masks[which[part]])
    return power_mw


def _masks(farm: Farm, stopped: Any) -> tuple[Bools, bool]:
    """Flags of the stopped turbines, shaped (set, turbine), and whether only one set was given."""

    def is_list(value: object) -> bool:
        return isinstance(value, Iterable) and not isinstance(value, str)

    given = stopped.tolist() if hasattr(stopped, "tolist") else stopped
    given = list(given) if is_list(given) else [given]
    is_one_set = not any(map(is_list, given))
    if not is_one_set and not all(map(is_list, given)):
        raise InputError(
            "stopped: it mixes names and lists. Give a list of turbine names, or a list of such "
            "lists"
        )
    sets = [given] if is_one_set else [list(each) for each in given]
    index_of = cache(lambda name: farm.index_of(name, "stopped"))
    masks = np.zeros((len(sets), len(farm)), bool)
    rows = np.repeat(np.arange(len(sets)), [len(each) for each in sets])
    masks[rows, [index_of(str(name)) for each in sets for name in each]] = True
    return masks, is_one_set


def _labels(farm: Farm, masks: Bools) -> np.ndarray:
    names = np.array(farm.names, object)[masks.nonzero()[1]].tolist()
    ends = masks.sum(axis=1).cumsum().tolist()
    return np.array([" ".join(names[a:b]) for a, b in zip([0, *ends], ends, strict=False)], object)


def _numbers(name: str, given: Any) -> Any:
    argument = "direction_deg" if name == "direction" else name
    try:
        values = np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError(f"{argument}: {given!r:.60} is not numbers. Give an array") from None
    if np.isinf(values).any() or (name == "wind_speed" and (values < 0).any()):
        least = " of 0 or more" * (name == "wind_speed")
        raise InputError(f"{argument}: a value is out of range. Give finite numbers{least}")
    return given.copy(data=values) if isinstance(given, xr.DataArray) else values


def _labelled(given: dict[str, Any]) -> dict[str, xr.DataArray]:
    if any(isinstance(each, xr.DataArray) for each in given.values()):
        for name, each in given.items():
            if not isinstance(each, xr.DataArray) and each.ndim > 1:
                raise InputError(f"{name}: its axes have no names. Give it as a DataArray too")
        return {
            name: each
            if isinstance(each, xr.DataArray)
            else xr.DataArray(each, dims=[name] * each.ndim)
            for name, each in given.items()
        }
    try:
        shape = np.broadcast_shapes(*(each.shape for each in given.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {each.shape}" for name, each in given.items())
        raise InputError(
            f"These shapes do not broadcast: {shapes}. For every combination, give each an axis "
            "of its own, as in directions[:, None]"
        ) from None
    along = {
        name: [axis for axis in range(-each.ndim, 0) if each.shape[axis] == shape[axis]]
        for name, each in given.items()
    }
    dims = {axis: _axis_name(along, axis, len(shape)) for axis in range(-len(shape), 0)}
    arrays = {
        name: xr.DataArray(
            each.reshape([shape[axis] for axis in along[name]]),
            dims=[dims[axis] for axis in along[name]],
        )
        for name, each in given.items()
    }
    # The first array settles the order of the result's axes.
    return {"axes": xr.DataArray(np.broadcast_to(0, shape), dims=list(dims.values()))} | arrays


def _axis_name(along: dict[str, list[int]], axis: int, count: int) -> str:
    """Name an axis after the only argument that varies along it alone, or else "case"."""
    owners = [name for name, axes in along.items() if axis in axes]
    if len(owners) == 1 and along[owners[0]] == [axis]:
        return owners[0]
    return "case" if count == 1 else f"case_{count + axis}"
