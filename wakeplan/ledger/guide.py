"""Quick estimates of what one stopped turbine loses. They guide decisions, and are never summed."""

from functools import partial

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.ledger.losses import LossModel
from wakeplan.memo import Lock
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.store import Store

DIRECTION_STEP_DEG, SPEED_STEP = 2, 0.5
DIRECTIONS = 360 // DIRECTION_STEP_DEG
#: The number of wind speeds in the table. A stronger wind counts as the highest.
SPEEDS = 81
#: The table is solved and stored in sectors of so many cells: all speeds of 15 directions. The
#: compiled engine is quickest on many winds from one direction.
SECTOR_CELLS = 15 * SPEEDS


class LossGuide:
    """A table of single-turbine losses by wind direction and speed, solved a sector at a time.

    Each sector is solved when it is first needed.
    """

    def __init__(self, engine: Engine, store: Store) -> None:
        self.engine, self.store, self._lock = engine, store, Lock()
        #: (cell, 1 + turbine), in MW: the farm's power, and what each turbine's stop takes from it.
        self._table = np.zeros((DIRECTIONS * SPEEDS, 1 + len(engine.model.farm)), np.float32)
        self._means = np.zeros((len(self._table), 2), np.float32)
        self._is_sector_solved = np.zeros(len(self._table) // SECTOR_CELLS, bool)

    def by_hour(
        self, losses: LossModel, hours: Ints, together: int, in_money: bool, by_turbine: bool = True
    ) -> Floats:
        """The estimated loss of stopping each turbine for each of `hours`, in MWh or money.

        Without `by_turbine`, the one column is the mean over turbines. Under an export limit,
        `together` turbines are taken to be stopped at once. Shape: (hour, turbine). An hour with no
        wind data loses 0.
        """
        table, production = self._table if by_turbine else self._means, losses.production
        known = (hours >= 0) & (hours < len(losses.weather))
        known[known] = production.has_wind[hours[known]]
        hours = hours[known]
        direction_deg, speed = production.wind(hours)
        steps = np.minimum(speed / SPEED_STEP, SPEEDS - 1.001)
        direction = np.rint(direction_deg / DIRECTION_STEP_DEG).astype(int) % DIRECTIONS
        cells, above = direction * SPEEDS + steps.astype(int), (steps % 1)[:, None]
        self._solve(cells // SECTOR_CELLS)
        both = (1 - above) * table[cells]
        both += above * table[cells + 1]
        worth = losses.worth_of_drop(both[:, :1], both[:, 1:], hours, together, in_money)
        if known.all():
            return worth
        lost = np.zeros((len(known), worth.shape[1]))
        lost[known] = worth
        return lost

    def _solve(self, sectors: Ints) -> None:
        with self._lock:
            for sector in np.unique(sectors[~self._is_sector_solved[sectors]]).tolist():
                cells = sector * SECTOR_CELLS + np.arange(SECTOR_CELLS)
                key = partial(tuple, ("single losses", sector))
                rows = self.store.get(key, partial(self._rows, cells))
                self._means[cells] = np.column_stack([rows[:, 0], rows[:, 1:].mean(axis=1)])
                self._table[cells], self._is_sector_solved[sector] = rows, True

    def _rows(self, cells: Ints) -> Floats:
        direction_deg, speed = (
            cells // SPEEDS * float(DIRECTION_STEP_DEG),
            cells % SPEEDS * SPEED_STEP,
        )
        rows = np.zeros((len(cells), self._table.shape[1]))
        rows[:, 0] = self.engine.power_mw(direction_deg, speed)
        turns = rows[:, 0] > 0  # in a calm or a storm no turbine turns, and a stop changes nothing
        alone = self.engine.power_with_each_alone(direction_deg[turns], speed[turns])
        rows[turns, 1:] = rows[turns, :1] - alone
        return rows
