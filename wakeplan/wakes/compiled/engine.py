"""The compiled engine: hands the kernels their arrays, on a thread per core."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.parallel import spread
from wakeplan.wakes.compiled.flow import farm_power
from wakeplan.wakes.compiled.groups import split_into_groups
from wakeplan.wakes.compiled.jit import Record
from wakeplan.wakes.compiled.records import WAKE, model_record, rotor_records
from wakeplan.wakes.compiled.walk import add_groups, walk_group
from wakeplan.wakes.model import WakeModel

#: Cases times turbines in one kernel call: long enough to repay a thread, short enough for Ctrl-C.
BATCH_TURBINES = 400_000


class CompiledEngine:
    name = "compiled"
    max_cases = 150_000_000

    def __init__(self, model: WakeModel, cores: int) -> None:
        self.model = model
        self.cores = cores
        self._constants = model_record(model)
        self._rotors, self._curves = rotor_records(model)

    def power_mw(
        self, direction_deg: Floats, speed: Floats, stopped: Bools | None = None
    ) -> Floats:
        if stopped is None:
            stopped = np.zeros((len(speed), len(self._rotors)), dtype=bool)
        size = BATCH_TURBINES // len(self._rotors)
        parts = [slice(start, start + size) for start in range(0, len(speed), size)]
        batches = [(direction_deg[p], speed[p], stopped[p]) for p in parts]
        return np.concatenate([np.empty(0), *spread(self._batch, batches, self.cores, "threads")])

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        jobs = [(float(direction), float(speed), set_size) for direction in directions_deg]
        return spread(self._every_set, jobs, self.cores, "threads")

    def _workspace(self) -> tuple[Record, Ints, Record]:
        """Rotors, their order and the wakes between them, for one thread to write in."""
        turbines = len(self._rotors)
        return self._rotors.copy(), np.arange(turbines), np.zeros(math.comb(turbines, 2), WAKE)

    def _batch(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools,
        workspace: tuple[Record, Ints, Record] | None = None,
    ) -> Floats:
        from_west = np.radians((np.asarray(direction_deg, dtype=float) - 270) % 360)
        power_mw = np.empty(len(speed))
        farm_power(
            np.cos(from_west),
            np.sin(from_west),
            np.array(speed, dtype=float),
            np.array(stopped, dtype=bool, order="C"),
            power_mw,
            self._constants,
            self._curves,
            *(workspace or self._workspace()),
        )
        return power_mw

    def _every_set(self, direction_deg: float, speed: float, set_size: int) -> tuple[float, Floats]:
        rotors, order, wakes = workspace = self._workspace()
        stopped = np.zeros(len(rotors), dtype=bool)
        all_running = self._batch(
            np.array([direction_deg]), np.array([speed]), stopped[None], workspace
        )

        groups = split_into_groups(rotors, order, wakes, set_size)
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
                speed,
                stopped,
                chosen,
                self._constants,
                self._curves,
                rotors,
                wakes,
            )

        power_mw = np.empty(math.comb(len(rotors), set_size))
        index = np.tile(groups.starts, (set_size, 1))
        add_groups(
            groups.belongs, groups.steps, table, power_mw, chosen, index, np.zeros_like(index)
        )
        return all_running[0], power_mw
