"""A farm: named turbines and where they stand."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import InputError, nearest_hint
from wakeplan.names import known_name
from wakeplan.notes import assume
from wakeplan.site.turbine import Turbine

MAX_TURBINES = 1000


@dataclass(frozen=True, eq=False)
class Places:
    """Named places at which work can be done. x runs east and y north."""

    names: tuple[str, ...]
    x_m: Floats
    y_m: Floats
    #: Whether logs and studies may also name a turbine by its place in the layout, from 0.
    were_numbered: bool = field(default=False, kw_only=True)

    def __len__(self) -> int:
        return len(self.names)

    def name_of(self, written: str) -> str | None:
        """The farm's own spelling of a turbine's name; None if the farm has no such turbine."""
        name = turbine_name(written)  # pandas writes a column of numbers with gaps as 2.0
        return known_name(name, self.names) or known_name(name.removesuffix(".0"), self.names)

    def index_of(self, written: str, place: str) -> int:
        """The index of the turbine or place called `written`.

        An error message starts with `place`.
        """
        name = self.name_of(written) or turbine_name(written)
        if name not in self.names and self.were_numbered and name in map(str, range(len(self))):
            assume(
                "A turbine that is named by a number is the one at that place in the layout, "
                "counting from 0."
            )
            return int(name)
        if name not in self.names:
            raise InputError(
                f'{place}: the farm has no turbine "{written}". {nearest_hint(name, self.names)}'
            )
        return self.names.index(name)

    def name_set(self, members: Ints) -> str:
        """The names of the turbines at the indices `members`, joined by spaces as in outputs."""
        return " ".join(self.names[index] for index in members)


@dataclass(frozen=True, eq=False)
class Farm(Places):
    """A wind farm: the name, the position and the type of each turbine."""

    turbines: tuple[Turbine, ...]
    #: The latitude and longitude of the farm's centre, if the layout says where it is.
    centre: tuple[float, float] | None = None
    #: The projection that the layout was in, if it is known.
    crs: str | None = None
    #: The turbines followed by the substations and `farm.places`, if there are any.
    with_other_places: Places | None = None

    @property
    def places(self) -> Places:
        """Every place of work: the turbines, and after them any others, such as a substation."""
        return self.with_other_places or self

    def with_places(self, others: Mapping[str, tuple[float, float]]) -> "Farm":
        """A copy of the farm whose other places of work, such as substations, are `others`.

        `others` gives each place's x and y in metres, by its name.
        """
        if not others:
            return self
        x_m, y_m = np.transpose(list(others.values()))
        places = Places(
            (*self.names, *others),
            np.append(self.x_m, x_m),
            np.append(self.y_m, y_m),
            were_numbered=self.were_numbered,
        )
        return replace(self, with_other_places=places)

    @property
    def other_places(self) -> dict[str, tuple[float, float]]:
        """The x and y in metres of each place of work that is not a turbine, by its name."""
        places = self.places
        every = zip(places.x_m.tolist(), places.y_m.tolist(), strict=True)
        return dict(list(zip(places.names, every, strict=True))[len(self) :])

    @property
    def types(self) -> list[Turbine]:
        """The distinct turbine types, in the order that they first appear."""
        return list(dict.fromkeys(self.turbines))

    @property
    def type_index(self) -> Ints:
        """The index of each turbine's type in `types`."""
        types = self.types
        return np.array([types.index(turbine) for turbine in self.turbines])

    @property
    def hub_height_m(self) -> float:
        """The hub height of the commonest turbine type. The farm's wind is given at this height."""
        return self.commonest_type.hub_height_m

    @property
    def commonest_type(self) -> Turbine:
        return self.types[int(np.bincount(self.type_index).argmax())]

    @property
    def rotor_diameters_m(self) -> Floats:
        return np.array([turbine.rotor_diameter_m for turbine in self.turbines])

    @property
    def rated_mw(self) -> Floats:
        return np.array([turbine.rated_power_kw / 1000 for turbine in self.turbines])

    def distances_m(self) -> Floats:
        """The distances in metres, shaped (turbine, turbine); infinite from a turbine to itself."""
        distances = np.hypot(self.x_m - self.x_m[:, None], self.y_m - self.y_m[:, None])
        np.fill_diagonal(distances, np.inf)
        return distances


def turbine_name(text: str) -> str:
    """A turbine's name with `_` in place of spaces, since outputs separate names by spaces."""
    return re.sub(r"\s+", "_", text.strip())


def grid_farm(rows: int, columns: int, spacing_diameters: float, turbine: Turbine) -> Farm:
    """Lay out a farm as a rectangular grid of one turbine type.

    Turbine i stands in column `i // rows` from the west and row `i % rows` from the south.
    """
    column, row = np.divmod(np.arange(rows * columns), rows)
    spacing_m = spacing_diameters * turbine.nominal_diameter_m
    names = tuple(str(index) for index in range(rows * columns))
    return Farm(names, column * spacing_m, row * spacing_m, (turbine,) * len(names))
