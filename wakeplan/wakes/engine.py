"""The one interface to farm power."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from wakeplan.arrays import Bools, Floats
from wakeplan.wakes.model import WakeModel


class Engine(Protocol):
    """Computes farm power in MW.

    Wind speeds are at hub height, in m/s. Directions are where the wind comes from, in degrees.
    """

    name: str
    model: WakeModel
    cores: int
    #: The most (set, direction) cases that a ranking may ask of it.
    max_cases: int

    def power_mw(
        self,
        direction_deg: Floats,
        speed: Floats,
        stopped: Bools | None = None,
        power_left: Floats | None = None,
    ) -> Floats:
        """Farm power in MW for each case.

        `stopped` is (case, turbine); without it every turbine runs. `power_left`, of the same
        shape, is the share of its power that each turbine gives. A derated turbine keeps its full
        wake.
        """

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        """Farm power in MW with each turbine stopped alone, as (wind, turbine)."""

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        """Yield each direction's farm power in MW with no stop, and with each of `all_sets`."""
