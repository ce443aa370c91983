"""The one interface to farm power."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from wakeplan.arrays import Bools, Floats
from wakeplan.wakes.model import WakeModel


class Engine(Protocol):
    """Farm power in MW. Wind is at hub height, in m/s and the degrees it comes from."""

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
        """One value per case. `stopped` is (case, turbine); without it every turbine runs.

        `power_left`, of the same shape, is the share of its power that each gives. Its wake stays.
        """

    def power_with_each_alone(self, direction_deg: Floats, speed: Floats) -> Floats:
        """(wind, turbine) values: with that turbine alone stopped."""

    def power_of_every_set(
        self, directions_deg: Sequence[float], speed: float, set_size: int
    ) -> Iterator[tuple[float, Floats]]:
        """For each direction: power with all running, and with each of `all_sets` stopped."""
