"""The compiled engine for the Gauss-curl hybrid model."""

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.wakes.case_by_case import CaseByCase
from wakeplan.wakes.compiled.gch import TURBULENCE, gch_farm_power
from wakeplan.wakes.compiled.records import model_record, rotor_records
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
        from_west = np.radians((np.asarray(direction_deg, dtype=float) - 270) % 360)[:, None]
        centre_x, centre_y = self._constants["centre_x"], self._constants["centre_y"]
        east, north = self._rotors["x"] - centre_x, self._rotors["y"] - centre_y
        along = east * np.cos(from_west) - north * np.sin(from_west) + centre_x
        across = east * np.sin(from_west) + north * np.cos(from_west) + centre_y
        power_mw = np.empty(len(speed))
        gch_farm_power(
            along,
            across,
            # Of two rotors exactly abreast the first blows on the second, so ties must fall as
            # they do in FLORIS, which uses this sort.
            along.argsort(axis=1),
            np.array(speed, dtype=float),
            np.array(stopped, dtype=bool, order="C"),
            np.array(power_left, dtype=float, order="C"),
            power_mw,
            self._constants,
            self._curves,
            self._rotors,
            np.empty((TURBULENCE + 1, 9 * len(self._rotors))),
        )
        return power_mw
