"""Wind directions whose losses are those of another direction, with the turbines relabelled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.site.farm import Farm
from wakeplan.wakes.model import TURBULENCE_REACH, TURBULENCE_SPREAD, WakeModel
from wakeplan.wakes.uncertainty import SAMPLES

#: Positions this close are the same. Anything looser would show in the losses.
TOLERANCE_M = 1e-6


@dataclass(frozen=True, eq=False)
class Symmetry:
    """In direction d, turbine t acts as `turbine_map[d, t]` does in direction `source[d]`."""

    source: Ints
    turbine_map: Ints

    @property
    def computed(self) -> list[int]:
        """The indices of the directions that must be solved. All others are copied from these."""
        return sorted(set(self.source.tolist()))


def find_symmetry(model: WakeModel, directions_deg: Floats) -> Symmetry:
    """Find the wind directions whose losses follow from another's by the farm's symmetry.

    `directions_deg` must go round the compass in equal steps from 0.
    """
    count, turbines = len(directions_deg), len(model.farm)
    source = np.arange(count)
    turbine_map = np.tile(np.arange(turbines), (count, 1))
    # Other models are only roughly symmetric: gch's vortices turn one way.
    moves = list(_moves_onto_itself(model.farm, directions_deg)) if model.is_plain_gauss else []
    for direction in range(count if moves else 0):
        if source[direction] != direction or any(
            _on_a_knife_edge(model.farm, directions_deg[direction] + offset)
            for offset in set(SAMPLES * model.direction_std_deg)
        ):
            continue
        for turn, sense, came_from in moves:
            image = (turn + sense * direction) % count
            if image > direction and source[image] == image:
                source[image], turbine_map[image] = direction, came_from
    return Symmetry(source, turbine_map)


def _compass_positions(farm: Farm) -> np.ndarray:
    """Complex positions about the centre, whose angle is the bearing from north."""
    return (farm.y_m - farm.y_m.mean()) + 1j * (farm.x_m - farm.x_m.mean())


def _moves_onto_itself(farm: Farm, turns_deg: Floats) -> Iterator[tuple[int, int, Ints]]:
    """Yield each rotation or reflection that maps the farm onto itself.

    Each is the index of its turn, its sense (-1 if the farm is mirrored first), and the turbine
    that it brings to each position.
    """
    places, types = _compass_positions(farm), farm.type_index
    outermost = np.abs(places).argmax()
    for sense in (1, -1):
        start = places if sense == 1 else places.conj()
        for turn, rotation in enumerate(np.exp(1j * np.radians(turns_deg))):
            if (turn, sense) == (0, 1) or np.abs(
                places - start[outermost] * rotation
            ).min() > TOLERANCE_M:
                continue
            apart = np.abs(places[:, None] - start * rotation)
            came_from = apart.argmin(axis=1)
            if apart.min(axis=1).max() <= TOLERANCE_M and (types[came_from] == types).all():
                yield turn, sense, came_from


def _on_a_knife_edge(farm: Farm, direction_deg: float) -> bool:
    """Whether a rotor stands exactly where a wake's added turbulence is cut off.

    Rounding then decides on which side it falls, and rounding is not symmetric.
    """
    upwind = _compass_positions(farm) * np.exp(-1j * np.radians(direction_deg))
    apart, diameters = upwind[:, None] - upwind, farm.rotor_diameters_m
    columns = np.array([-0.25, 0, 0.25])[:, None, None] * diameters
    past_end = apart.real - TURBULENCE_REACH * diameters[:, None]
    past_side = np.abs(apart.imag + columns) - TURBULENCE_SPREAD * diameters[:, None]
    on_edge = np.abs(np.maximum(past_end, past_side)) <= 10 * TOLERANCE_M
    return bool((on_edge & (apart.real > 10 * TOLERANCE_M)).any())
