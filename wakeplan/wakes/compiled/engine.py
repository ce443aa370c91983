"""The compiled engine: hands the kernels their arrays, on a thread per core."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.jit import Record
from wakeplan.parallel import parallel_map
from wakeplan.wakes.compiled.cases import farm_power
from wakeplan.wakes.compiled.geometry import CONE_ROWS
from wakeplan.wakes.compiled.groups import split_into_groups
from wakeplan.wakes.compiled.records import LANES, LINK, WAKE, WIND, model_record, rotor_records
from wakeplan.wakes.compiled.walk import add_groups, walk_group
from wakeplan.wakes.model import WakeModel

#: The least and the most cases times turbines in one kernel call: enough to be worth a thread, and
#: few enough that Ctrl-C is noticed soon.
LEAST_BATCH, MOST_BATCH = 25_000, 1_000_000


class Workspace(NamedTuple):
    """The arrays that a kernel writes in. Each thread has its own."""

    winds: Record
    rotors: Record
    order: Ints
    links: Record
    wakes: Record
    cones: Floats
    overlap: Floats


class CompiledEngine:
    name = "compiled"
    max_cases = 150_000_000

    def __init__(self, model: WakeModel, cores: int) -> None:
        self.model = model
        self.cores = cores
        self._constants = model_record(model)
        self._rotors, self._curves = rotor_records(model)
        self._free: list[Workspace] = []

    def power_mw(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools | None = None,
        power_left: Floats | None = None,
    ) -> Floats:
        if stopped is None:
            none = np.zeros((1, 1, len(self._rotors)), dtype=bool)
            return self._in_batches(direction_deg, speed, lambda _: none, 1, power_left)[:, 0]
        return self._in_batches(
            direction_deg, speed, lambda cases: stopped[cases, None], 1, power_left
        )[:, 0]

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        each = np.eye(len(self._rotors), dtype=bool)[None]
        return self._in_batches(direction_deg, speed, lambda _: each, len(self._rotors))

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        jobs = [
            (self._every_set, float(direction), float(speed), set_size)
            for direction in directions_deg
        ]
        return parallel_map(self._in_workspace, jobs, self.cores, "threads")

    def _in_batches(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped_in: Callable[[Ints], Bools],
        variants: int,
        power_left: Floats | None = None,
    ) -> Floats:
        by_direction = np.argsort(direction_deg % 360, kind="stable")
        size = self._batch_size(len(speed), variants)
        parts = [by_direction[start : start + size] for start in range(0, len(speed), size)]
        batches = [
            (
                self._batch,
                direction_deg[cases],
                speed[cases],
                stopped_in(cases),
                None if power_left is None else power_left[cases],
            )
            for cases in parts
        ]
        power_mw = np.empty((len(speed), variants))
        for cases, power in zip(
            parts, parallel_map(self._in_workspace, batches, self.cores, "threads"), strict=True
        ):
            power_mw[cases] = power
        return power_mw

    def _batch_size(self, winds: int, variants: int) -> int:
        """The number of winds per kernel call that gives all cores work and fills the lanes."""
        per_wind = variants * len(self._rotors)
        shares = max(min(self.cores, winds * per_wind // LEAST_BATCH), 1)
        return LANES * max(math.ceil(min(winds / shares, MOST_BATCH / per_wind) / LANES), 1)

    def __reduce__(self) -> tuple[Any, ...]:
        return CompiledEngine, (self.model, 1)  # a worker has one core, and makes its own arrays

    def _in_workspace(self, task: Callable[..., Any], *arguments: object) -> Any:
        """Call `task(workspace, *arguments)` with a reused workspace, as one is slow to make."""
        try:
            workspace = self._free.pop()
        except IndexError:
            turbines = len(self._rotors)
            pairs = math.comb(turbines, 2)
            workspace = Workspace(
                np.zeros(1, WIND),
                self._rotors.copy(),
                np.arange(turbines),
                np.empty(pairs, LINK),
                np.empty(pairs, WAKE),
                np.empty((CONE_ROWS, turbines)),
                np.empty(turbines),
            )
        result = task(workspace, *arguments)
        self._free.append(workspace)
        return result

    def _batch(
        self,
        workspace: Workspace,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools,
        power_left: Floats | None = None,
    ) -> Floats:
        from_west = np.radians((np.asarray(direction_deg, dtype=float) - 270) % 360)
        power_mw = np.empty((len(speed), stopped.shape[1]))
        turns: Any = slice(None)
        if stopped.shape[1] > 1 and len(speed):  # neighbours across the wind change the same rotors
            east, north = self._rotors["x"], self._rotors["y"]
            across = east * np.sin(from_west[0]) + north * np.cos(from_west[0])
            turns = np.argsort(stopped[0] @ across)
        farm_power(
            np.cos(from_west),
            np.sin(from_west),
            np.array(speed, dtype=float),
            np.array(stopped[:, turns], dtype=bool, order="C"),
            np.empty((0, 0)) if power_left is None else np.array(power_left, float, order="C"),
            power_mw,
            self._constants,
            self._curves,
            *workspace,
        )
        power_mw[:, turns] = power_mw.copy()
        return power_mw

    def _every_set(
        self, workspace: Workspace, direction_deg: float, speed: float, set_size: int
    ) -> tuple[float, Floats]:
        none_stopped = np.zeros((1, 1, len(self._rotors)), dtype=bool)
        all_running = self._batch(
            workspace, np.full(LANES, direction_deg), np.full(LANES, speed), none_stopped
        )
        winds, rotors, order, links, wakes, *_ = workspace
        groups = split_into_groups(rotors, order, links, set_size)
        table = np.empty(groups.table_size)
        chosen = np.zeros(set_size, dtype=np.int64)
        for group, belongs in enumerate(groups.belongs):
            walk_group(
                order[belongs[order]],
                groups.counted[group],
                groups.stop_counts[group],
                groups.starts[group],
                groups.steps[group],
                table,
                chosen,
                self._constants,
                self._curves,
                winds,
                rotors,
                links,
                wakes,
            )

        power_mw = np.empty(math.comb(len(rotors), set_size))
        index = np.tile(groups.starts, (set_size, 1))
        add_groups(
            groups.belongs, groups.steps, table, power_mw, chosen, index, np.zeros_like(index)
        )
        return all_running[0, 0], power_mw
