"""Farm power from FLORIS itself: any of its models, in batches spread over processes."""

import copy

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.errors import InputError
from wakeplan.wakes.case_by_case import CaseByCase
from wakeplan.wakes.model import WakeModel


class FlorisEngine(CaseByCase):
    name = "floris"
    max_cases = 20_000_000
    batch_turbines = 25_000  # FLORIS's rate is flat beyond this, and its memory grows
    runs_in = "processes"

    def solve(
        self, direction_deg: Floats, speed: Floats, stopped: Bools, power_left: Floats
    ) -> Floats:
        return run_floris(self.model, direction_deg, speed, stopped, power_left)


def run_floris(
    model: WakeModel, direction_deg: Floats, speed: Floats, stopped: Bools, power_left: Floats
) -> Floats:
    """Farm power in MW from one FLORIS run."""
    from floris import FlorisModel

    power_mw = np.zeros(len(speed))
    windy = speed > 0  # FLORIS gives NaN in a calm
    if not windy.any():
        return power_mw
    try:
        configuration = model.floris_configuration(direction_deg[windy], speed[windy])
        floris = FlorisModel(copy.deepcopy(configuration))
        floris.set_operation(disable_turbines=stopped[windy])
        with np.errstate(all="ignore"):
            floris.run()
            power_mw[windy] = (floris.get_turbine_powers() * power_left[windy]).sum(axis=1) / 1e6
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
