"""Farm power averaged over an uncertain wind direction, as in FLORIS's uncertain model."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.wakes.engine import Engine

#: Directions are sampled at these many standard deviations, with a normal distribution's weights.
SAMPLES = np.array([-2.0, -1.0, 0.0, 1.0, 2.0])
WEIGHTS = np.exp(-(SAMPLES**2) / 2) / np.exp(-(SAMPLES**2) / 2).sum()


class UncertainDirection:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.name, self.model, self.cores = engine.name, engine.model, engine.cores
        self.max_cases = engine.max_cases
        self.offsets_deg = SAMPLES * engine.model.direction_std_deg

    def power_mw(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools | None = None,
        power_left: Floats | None = None,
    ) -> Floats:
        return self._mean(
            lambda turned: self.engine.power_mw(turned, speed, stopped, power_left), direction_deg
        )

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        return self._mean(
            lambda turned: self.engine.power_with_each_alone(turned, speed), direction_deg
        )

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        turned = (np.array(directions_deg)[:, None] + self.offsets_deg) % 360
        powers = self.engine.power_of_every_set(turned.ravel().tolist(), speed, set_size)
        for samples in zip(*[powers] * len(WEIGHTS), strict=True):
            all_running, with_sets = zip(*samples, strict=True)
            yield WEIGHTS @ all_running, (WEIGHTS[:, None] * np.array(with_sets)).sum(axis=0)

    def _mean(self, power_from: Callable[[Floats], Floats], direction_deg: Floats) -> Floats:
        weighted = (
            weight * power_from((direction_deg + offset) % 360)
            for offset, weight in zip(self.offsets_deg, WEIGHTS, strict=True)
        )
        return np.asarray(sum(weighted))
