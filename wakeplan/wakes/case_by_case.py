"""The base of engines that answer every question by solving the farm one case at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.parallel import parallel_map
from wakeplan.progress import track
from wakeplan.wakes.model import WakeModel
from wakeplan.wakes.sets import all_sets, as_masks

#: The most stopped-or-running flags (cases times turbines) that are held in memory at once.
FLAGS_AT_ONCE = 20_000_000


class CaseByCase(ABC):
    #: The size of one parallel task, in cases times turbines.
    batch_turbines: int
    runs_in: Literal["threads", "processes"]

    def __init__(self, model: WakeModel, cores: int) -> None:
        self.model = model
        self.cores = cores

    def __reduce__(self) -> tuple[Callable[..., "CaseByCase"], tuple[WakeModel, int]]:
        return type(self), (self.model, 1)  # a worker has one core, and makes its own arrays

    @abstractmethod
    def solve(
        self, direction_deg: Floats, speed: Floats, stopped: Bools, power_left: Floats
    ) -> Floats:
        """Farm power in MW for one batch."""

    def power_mw(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools | None = None,
        power_left: Floats | None = None,
    ) -> Floats:
        if stopped is None:
            stopped = np.zeros((len(speed), len(self.model.farm)), dtype=bool)
        if power_left is None:
            power_left = np.broadcast_to(1.0, stopped.shape)
        size = max(self.batch_turbines // len(self.model.farm), 1)
        parts = [slice(start, start + size) for start in range(0, len(speed), size)]
        batches = [
            (direction_deg[part], speed[part], stopped[part], power_left[part]) for part in parts
        ]
        powers = parallel_map(self.solve, batches, self.cores, self.runs_in)
        if len(batches) > 20 * self.cores:
            powers = track(powers, "Solving wakes", len(batches))
        return np.concatenate([np.empty(0), *powers])

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        each = np.eye(len(self.model.farm), dtype=bool)
        power_mw = np.empty((len(speed), len(each)))
        for part in np.array_split(
            np.arange(len(speed)), len(speed) * each.size // FLAGS_AT_ONCE + 1
        ):
            winds = np.repeat(part, len(each))
            stopped = np.tile(each, (len(part), 1))
            power_mw[part] = self.power_mw(direction_deg[winds], speed[winds], stopped).reshape(
                -1, len(each)
            )
        return power_mw

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        turbines = len(self.model.farm)
        none_stopped = np.zeros((1, turbines), dtype=bool)
        stopped = np.vstack([none_stopped, as_masks(all_sets(turbines, set_size), turbines)])
        each = np.ones(len(stopped))
        for direction in directions_deg:
            power = self.power_mw(direction * each, speed * each, stopped)
            yield power[0], power[1:]
