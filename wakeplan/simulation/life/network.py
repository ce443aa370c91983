"""The cables and substations of a farm, and the turbines that depend on each."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field, model_validator

from wakeplan.errors import InputError
from wakeplan.ledger.life_log import NO_TURBINE
from wakeplan.settings import Settings
from wakeplan.site.farm import Farm

#: The kinds of place that a component can be in. A cable leads from one turbine towards its
#: substation.
Unit = Literal["turbine", "cable", "substation"]


class NetworkSettings(Settings):
    #: Each string's turbines, from the substation outward.
    strings: tuple[Annotated[tuple[str, ...], Field(min_length=1)], ...] = ()
    #: The turbines on each string, taken in the layout's order, if `strings` is not given.
    turbines_per_string: Annotated[int, Field(ge=1)] = 1
    #: The strings on each substation. Default: one substation has all the strings.
    strings_per_substation: Annotated[int, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _is_strung_one_way(self) -> "NetworkSettings":
        if self.strings and self.turbines_per_string > 1:
            raise ValueError("give strings or turbines_per_string, and remove the other")
        return self

    def substations(self, turbines: int) -> int:
        strings = len(self.strings) or -(-turbines // self.turbines_per_string)
        return -(-strings // (self.strings_per_substation or strings))


class Place(NamedTuple):
    """Where a part is. `number` is its index among the turbines, the cables or the substations."""

    number: int
    #: The turbine that a team goes to; `NO_TURBINE` at a substation.
    turbine: int
    #: The turbines that stop when the part is out.
    behind: tuple[int, ...]


def places_of(network: NetworkSettings, farm: Farm) -> dict[Unit, list[Place]]:
    strings = _strings(network, farm)
    size = network.strings_per_substation or len(strings)
    cables = [
        Place(each, each, string[at:]) for string in strings for at, each in enumerate(string)
    ]
    return {
        "turbine": [Place(each, each, (each,)) for each in range(len(farm))],
        "cable": sorted(cables),
        "substation": [
            Place(first // size, NO_TURBINE, sum(strings[first : first + size], ()))
            for first in range(0, len(strings), size)
        ],
    }


def _strings(network: NetworkSettings, farm: Farm) -> list[tuple[int, ...]]:
    key, turbines, size = "lifetime.network.strings", range(len(farm)), network.turbines_per_string
    if not network.strings:
        return [tuple(turbines[first : first + size]) for first in turbines[::size]]
    strings = [tuple(farm.index_of(name, key) for name in each) for each in network.strings]
    strung = sum(strings, ())
    for turbine in (each for each in turbines if strung.count(each) != 1):
        raise InputError(
            f'{key}: turbine "{farm.names[turbine]}" is listed {strung.count(turbine)} times. '
            "Put each turbine on one string"
        )
    return strings
