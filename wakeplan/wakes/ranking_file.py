"""A ranking as a NetCDF file. docs/rankings.md describes the format."""

import json
import zlib
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from wakeplan.arrays import Ints
from wakeplan.files import replacing
from wakeplan.site.farm import Farm
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking
from wakeplan.wakes.sets import all_sets
from wakeplan.wakes.symmetry import Symmetry

FORMAT_VERSION = 1
#: The variables that a ranking is rebuilt from, and that the checksum covers.
_CHECKED = ("direction", "source_direction", "turbine_map", "loss_pct")


class DamagedRankingError(Exception):
    """The file is not what was written."""


def write_ranking(
    path: Path, ranking: Ranking, farm: Farm, key: str, inputs: dict[str, Any]
) -> None:
    directions, symmetry = ranking.directions_deg, ranking.symmetry
    variables: dict[str, tuple[tuple[str, ...], str, Any, dict[str, Any]]] = {
        "direction": (("direction",), "f8", directions, {"units": "degree"}),
        "computed_direction": (
            ("computed_direction",),
            "f8",
            directions[symmetry.computed],
            {"units": "degree"},
        ),
        "source_direction": (
            ("direction",),
            "f8",
            directions[symmetry.source],
            {"units": "degree"},
        ),
        "turbine_map": (("direction", "turbine"), "i4", symmetry.turbine_map, {}),
        "x": (("turbine",), "f8", farm.x_m, {"units": "m"}),
        "y": (("turbine",), "f8", farm.y_m, {"units": "m"}),
        "turbines": (("set", "member"), "i2", all_sets(len(farm), ranking.set_size), {}),
        "loss_pct": (
            ("computed_direction", "set"),
            "i4",
            [ranking.computed[direction] for direction in symmetry.computed],
            {"units": "percent", "scale_factor": LOSS_STEP_PCT},
        ),
    }
    checksum = _checksum(
        [
            np.asarray(row, variables[name][1])
            for name in _CHECKED
            for row in _rows(variables[name][2])
        ]
    )
    # The classic layout has no internal index that damage could send a reader astray in.
    with (
        replacing(path) as draft,
        netCDF4.Dataset(draft, "w", format="NETCDF3_64BIT_OFFSET") as file,
    ):
        file.set_fill_off()
        file.setncatts(
            {
                "title": "wakeplan ranking: farm power lost with each set of turbines stopped",
                "format_version": np.int32(FORMAT_VERSION),
                "key": key,
                "inputs": json.dumps(inputs, sort_keys=True),
                "checksum": checksum,
            }
        )
        for name, (dimensions, kind, values, attributes) in variables.items():
            shape = (len(values), *np.shape(values[0]))
            for dimension, size in zip(dimensions, shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            file.createVariable(name, kind, dimensions).setncatts(attributes)
        file.set_auto_maskandscale(False)
        for name, (_, _, values, _) in variables.items():
            if isinstance(values, list):
                for index, row in enumerate(values):
                    file[name][index] = row
            else:
                file[name][:] = values


def read_ranking(path: Path, key: str) -> Ranking:
    try:
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            if (file.format_version, file.key) != (FORMAT_VERSION, key):
                raise DamagedRankingError("it is of another format or for other inputs")
            if (
                sum(each.size * each.dtype.itemsize for each in file.variables.values())
                > path.stat().st_size
            ):
                raise DamagedRankingError("it is cut short")
            stored = [np.asarray(file[name][:]) for name in _CHECKED]
            if _checksum(stored) != file.checksum:
                raise DamagedRankingError("its checksum is wrong")
            set_size = len(file.dimensions["member"])
    except (OSError, RuntimeError, ValueError, LookupError, AttributeError, TypeError) as error:
        raise DamagedRankingError("it is not a readable ranking") from error
    directions, source_directions, turbine_map, losses = stored
    symmetry = Symmetry(np.searchsorted(directions, source_directions), turbine_map)
    return Ranking(
        set_size, directions, symmetry, dict(zip(symmetry.computed, losses, strict=True))
    )


def _rows(values: Any) -> list[Ints]:
    return values if isinstance(values, list) else [values]


def _checksum(arrays: list[Any]) -> str:
    crc = 0
    for array in arrays:
        crc = zlib.crc32(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data, crc)
    return f"{crc:08x}"
