"""Farm power averaged over an uncertain wind direction, as in FLORIS's uncertain model."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.wakes.engine import Engine

#: Directions are sampled at these many standard deviations, with a normal distribution's weights.
SAMPLES = np.array([-2.0, -1.0, 0.0, 1.0, 2.0])
WEIGHTS = np.exp(-(SAMPLES**2) / 2) / np.exp(-(SAMPLES**2) / 2).sum()
#: The direction's standard deviation that best fits the power measured along Horns Rev's rows, in
#: benchmarks/measured_wakes.py. `init` writes it for a real site.
REAL_SITE_DIRECTION_STD_DEG = 6
#: The limit on the size of one call to the engine, before the five samples. It bounds the memory.
MOST_WINDS_TIMES_TURBINES = 1_000_000


def direction_in_words(direction_std_deg: float) -> str:
    """A sentence for results: whether their wakes allow for an uncertain wind direction."""
    if direction_std_deg:
        return (
            "Wakes are averaged over an uncertain wind direction, with a standard deviation of "
            f"{direction_std_deg:g} degrees (wakes.direction_std_deg)."
        )
    return (
        "Wakes take the wind direction as exact, which makes them deeper and narrower than "
        "measured ones. For a real site, set wakes.direction_std_deg: "
        f"{REAL_SITE_DIRECTION_STD_DEG}."
    )


class UncertainDirection:
    """An `Engine` that gives the weighted mean of another engine's answers in turned winds."""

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
        def power_from(turned_deg: Floats, winds: Ints) -> Floats:
            return self.engine.power_mw(
                turned_deg,
                speed[winds],
                None if stopped is None else stopped[winds],
                None if power_left is None else power_left[winds],
            )

        return self._mean_over_samples(power_from, direction_deg)

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        return self._mean_over_samples(
            lambda turned_deg, winds: self.engine.power_with_each_alone(turned_deg, speed[winds]),
            direction_deg,
        )

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        turned = (np.array(directions_deg)[:, None] + self.offsets_deg) % 360
        powers = self.engine.power_of_every_set(turned.ravel().tolist(), speed, set_size)
        for samples in zip(*[powers] * len(WEIGHTS), strict=True):
            all_running, with_sets = zip(*samples, strict=True)
            yield WEIGHTS @ all_running, (WEIGHTS[:, None] * np.array(with_sets)).sum(axis=0)

    def _mean_over_samples(
        self, power_from: Callable[[Floats, Ints], Floats], direction_deg: Floats
    ) -> Floats:
        """The power in each wind, as a weighted mean over five directions around its own.

        `power_from` takes directions, and the index of the wind that each belongs to.
        All samples of neighbouring winds go in one call, since the compiled engine solves winds
        from nearly one direction side by side.
        """
        by_direction = np.argsort(direction_deg % 360, kind="stable")
        calls = len(by_direction) * len(self.model.farm) // MOST_WINDS_TIMES_TURBINES + 1
        means = []
        for winds in np.array_split(by_direction, calls):
            turned_deg = (direction_deg[winds] + self.offsets_deg[:, None]) % 360
            power_mw = power_from(turned_deg.ravel(), np.tile(winds, len(SAMPLES)))
            by_sample = np.split(power_mw, len(SAMPLES))
            means.append(sum(w * each for w, each in zip(WEIGHTS, by_sample, strict=True)))
        return np.concatenate(means)[np.argsort(by_direction)]
