"""The technicians of a life, where their number is limited."""

from collections.abc import Callable

from wakeplan.lifecycle.settings import StaffType


class Staff:
    """A team is taken from when a vessel claims its job until it leaves the turbine."""

    def __init__(self, types: dict[str, StaffType]) -> None:
        self.free = {name: each.count for name, each in types.items()}
        self.first_type = next(iter(types), None)
        #: Called when technicians come free.
        self.listeners: list[Callable[[], None]] = []

    def take(self, kind: str, technicians: int) -> None:
        self.free[kind] -= technicians

    def give_back(self, kind: str, technicians: int) -> None:
        self.free[kind] += technicians
        for listener in self.listeners:
            listener()
