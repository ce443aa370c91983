"""Rankings as NetCDF files. docs/rankings.md describes the format."""

import errno
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from wakeplan.files import replacing
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking
from wakeplan.wakes.search import Guide, SearchedRanking
from wakeplan.wakes.sets import all_sets
from wakeplan.wakes.symmetry import Symmetry

FORMAT_VERSION = 1
ATTRIBUTES: dict[str, dict[str, Any]] = {
    "loss_pct": {"units": "percent", "scale_factor": LOSS_STEP_PCT},
    **{
        name: {"units": "degree"}
        for name in ("direction", "computed_direction", "source_direction")
    },
    **{name: {"units": "m"} for name in ("x", "y")},
}


class DamagedRankingError(Exception):
    """A ranking file is unreadable, has changed since it was written, or is for other inputs."""


class _Variable(NamedTuple):
    dimensions: tuple[str, ...]
    kind: str
    #: The variable's data: an array, or a list of its rows so that a large one is never copied.
    values: Any


@contextmanager
def _new_file(path: Path) -> Iterator[netCDF4.Dataset]:
    try:
        with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
            yield file
    except RuntimeError as error:  # which is how the library tells of a full disk
        raise OSError(errno.EIO, str(error)) from None


def write_ranking(
    path: Path, ranking: Ranking | SearchedRanking, key: str, inputs: dict[str, Any]
) -> None:
    variables = {
        "direction": _Variable(("direction",), "f8", ranking.directions_deg),
        "x": _Variable(("turbine",), "f8", np.array(inputs["x_m"])),
        "y": _Variable(("turbine",), "f8", np.array(inputs["y_m"])),
    } | _variables(ranking)
    rows = {
        name: each.values if isinstance(each.values, list) else [each.values]
        for name, each in variables.items()
    }
    checksum = _checksum(
        [np.asarray(row, variables[name].kind) for name in variables for row in rows[name]]
    )
    # The classic layout has no internal index that damage could send a reader astray in.
    with replacing(path) as draft, _new_file(draft) as file:
        file.set_fill_off()
        file.title = "wakeplan ranking: farm power lost with each set of turbines stopped"
        file.format_version, file.method = np.int32(FORMAT_VERSION), ranking.method
        file.key, file.inputs, file.checksum = key, json.dumps(inputs, sort_keys=True), checksum
        for name, (dimensions, kind, values) in variables.items():
            for dimension, size in zip(
                dimensions, (len(values), *np.shape(values[0])), strict=True
            ):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            file.createVariable(name, kind, dimensions).setncatts(ATTRIBUTES.get(name, {}))
        file.set_auto_maskandscale(False)
        for name, variable in variables.items():
            for index, row in enumerate(rows[name]):
                file[name][index if isinstance(variable.values, list) else ...] = row


def read_ranking(
    path: Path, key: str, guides: list[Guide] | None = None
) -> Ranking | SearchedRanking:
    """Read the ranking with this `key` from a file, or raise `DamagedRankingError`.

    Give `guides` for a searched ranking, which needs them to search again under a day's
    constraints.
    """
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
            stored = {name: np.asarray(each[:]) for name, each in file.variables.items()}
            if _checksum(list(stored.values())) != file.checksum:
                raise DamagedRankingError("its checksum is wrong")
        directions, members, losses = stored["direction"], stored["turbines"], stored["loss_pct"]
        if guides:
            return SearchedRanking(members.shape[-1], directions, guides, members, losses)
        symmetry = Symmetry(
            np.searchsorted(directions, stored["source_direction"]), stored["turbine_map"]
        )
    except (OSError, RuntimeError, ValueError, LookupError, AttributeError, TypeError) as error:
        raise DamagedRankingError("it is not a readable ranking") from error
    return Ranking(
        members.shape[-1], directions, symmetry, dict(zip(symmetry.computed, losses, strict=True))
    )


def _variables(ranking: Ranking | SearchedRanking) -> dict[str, _Variable]:
    if isinstance(ranking, SearchedRanking):
        return {
            "turbines": _Variable(("direction", "end", "place", "member"), "i2", ranking.members),
            "loss_pct": _Variable(("direction", "end", "place"), "i4", ranking.losses),
        }
    directions, symmetry = ranking.directions_deg, ranking.symmetry
    return {
        "computed_direction": _Variable(
            ("computed_direction",), "f8", directions[symmetry.computed]
        ),
        "source_direction": _Variable(("direction",), "f8", directions[symmetry.source]),
        "turbine_map": _Variable(("direction", "turbine"), "i4", symmetry.turbine_map),
        "turbines": _Variable(
            ("set", "member"), "i2", all_sets(ranking.turbines, ranking.set_size)
        ),
        "loss_pct": _Variable(
            ("computed_direction", "set"),
            "i4",
            [ranking.computed[each] for each in symmetry.computed],
        ),
    }


def _checksum(arrays: list[Any]) -> str:
    crc = 0
    for array in arrays:
        crc = zlib.crc32(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data, crc)
    return f"{crc:08x}"
