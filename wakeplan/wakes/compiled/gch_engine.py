"""The compiled engine for the Gauss-curl hybrid model."""

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.wakes.case_by_case import CaseByCase
from wakeplan.wakes.compiled.gch import gch_farm_power
from wakeplan.wakes.compiled.records import FLOW, LANES, TARGETS, model_record, rotor_records
from wakeplan.wakes.compiled.vortices import PAIR_ROWS
from wakeplan.wakes.model import WakeModel


class GchEngine(CaseByCase):
    name = "compiled"
    max_cases = 5_000_000
    batch_turbines = 100_000
    runs_in = "threads"

    def __init__(self, model: WakeModel, cores: int) -> None:
        super().__init__(model, cores)
        self._constants = model_record(model)
        self._rotors, self._curves = rotor_records(model)

    def solve(
        self, direction_deg: Floats, speed: Floats, stopped: Bools, power_left: Floats
    ) -> Floats:
        distinct, direction_of = np.unique(np.asarray(direction_deg, float), return_inverse=True)
        from_west, turbines = np.radians((distinct - 270) % 360)[:, None], len(self._rotors)
        centre_x, centre_y = self._constants["centre_x"], self._constants["centre_y"]
        east, north = self._rotors["x"] - centre_x, self._rotors["y"] - centre_y
        along = east * np.cos(from_west) - north * np.sin(from_west) + centre_x
        across = east * np.sin(from_west) + north * np.cos(from_west) + centre_y
        power_mw = np.zeros(len(speed))
        cases = direction_of.argsort(kind="stable")
        gch_farm_power(
            along,
            across,
            # Of two rotors exactly abreast the first blows on the second, so ties must fall as
            # they do in FLORIS, which uses this sort.
            along.argsort(axis=1),
            cases[speed[cases] > 0],
            direction_of,
            np.array(speed, dtype=float),
            np.array(stopped, dtype=bool, order="C"),
            np.array(power_left, dtype=float, order="C"),
            power_mw,
            self._constants,
            self._curves,
            self._rotors,
            np.zeros(turbines, FLOW),
            np.zeros(-(-turbines // LANES), TARGETS),
            np.empty((turbines, PAIR_ROWS, turbines)),
        )
        return power_mw
