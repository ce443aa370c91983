"""Farm power from FLORIS itself: any of its models, in batches spread over processes."""

import copy
from collections.abc import Iterator, Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.errors import InputError
from wakeplan.parallel import spread
from wakeplan.progress import track
from wakeplan.wakes.model import WakeModel
from wakeplan.wakes.sets import all_sets, as_masks

#: Cases times turbines in one FLORIS run. Its rate is flat beyond this, and its memory grows.
BATCH_TURBINES = 25_000


class FlorisEngine:
    name = "floris"
    max_cases = 20_000_000

    def __init__(self, model: WakeModel, cores: int) -> None:
        self.model = model
        self.cores = cores

    def power_mw(
        self, direction_deg: Floats, speed: Floats, stopped: Bools | None = None
    ) -> Floats:
        if stopped is None:
            stopped = np.zeros((len(speed), len(self.model.farm)), dtype=bool)
        size = max(BATCH_TURBINES // len(self.model.farm), 1)
        parts = [slice(start, start + size) for start in range(0, len(speed), size)]
        batches = [(self.model, direction_deg[p], speed[p], stopped[p]) for p in parts]
        powers = spread(run_floris, batches, self.cores, "processes")
        if len(batches) > 10 * self.cores:
            powers = track(powers, "Running FLORIS", len(batches))
        return np.concatenate([np.empty(0), *powers])

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        each = np.eye(len(self.model.farm), dtype=bool)
        winds = np.repeat(np.arange(len(speed)), len(each))
        power = self.power_mw(direction_deg[winds], speed[winds], np.tile(each, (len(speed), 1)))
        return power.reshape(len(speed), len(each))

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        turbines = len(self.model.farm)
        none_stopped = np.zeros((1, turbines), dtype=bool)
        stopped = np.vstack([none_stopped, as_masks(all_sets(turbines, set_size), turbines)])
        for direction in directions_deg:
            power = self.power_mw(
                np.full(len(stopped), float(direction)), np.full(len(stopped), speed), stopped
            )
            yield power[0], power[1:]


def run_floris(model: WakeModel, direction_deg: Floats, speed: Floats, stopped: Bools) -> Floats:
    """Farm power in MW from one FLORIS run."""
    from floris import FlorisModel

    power_mw = np.zeros(len(speed))
    windy = speed > 0  # FLORIS gives NaN in a calm
    if not windy.any():
        return power_mw
    try:
        floris = FlorisModel(copy.deepcopy(model.floris_configuration()))
        floris.set(
            wind_directions=direction_deg[windy],
            wind_speeds=speed[windy],
            turbulence_intensities=np.full(windy.sum(), model.turbulence_intensity),
            disable_turbines=stopped[windy],
        )
        with np.errstate(all="ignore"):
            floris.run()
            power_mw[windy] = floris.get_farm_power() / 1e6
    except (ValueError, TypeError, LookupError, AttributeError, NotImplementedError) as error:
        raise InputError(
            f"{model.source}: FLORIS can't run this model ({error}). Correct the file, or set "
            "wakes.model: gauss"
        ) from None
    if np.isnan(power_mw).any():
        case = np.isnan(power_mw).argmax()
        raise InputError(
            f"{model.source}: FLORIS gives no power at {speed[case]:g} m/s from "
            f"{direction_deg[case]:g} degrees. Check the model's parameters, or choose another"
        )
    return power_mw
