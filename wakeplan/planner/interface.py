"""The interface that every planner of the site engine implements."""

from typing import Protocol, TypeVar

from wakeplan.model.plan import Plan
from wakeplan.model.state import SiteState

Forecast = TypeVar("Forecast", contravariant=True)


class Planner(Protocol[Forecast]):
    """A planner sees only the state and the forecast that its world gives it."""

    def decide(self, state: SiteState, forecast: Forecast, /) -> Plan:
        """The voyages to begin from `state.time` on."""
