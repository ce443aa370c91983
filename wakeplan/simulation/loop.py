"""The site engine's one loop. A hindcast, a plan and a life differ only in their world."""

from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from wakeplan.model.event import Event
from wakeplan.model.plan import Plan
from wakeplan.model.state import SiteState
from wakeplan.planner.interface import Planner

Forecast = TypeVar("Forecast")
GivenForecast = TypeVar("GivenForecast", covariant=True)


class World(Protocol[GivenForecast]):
    """The site as it really is. Only a world knows the true weather and the faults to come."""

    def decision_times(self) -> Iterator[int]:
        """Yield the minutes at which the planner is asked, in order. Any minute is valid."""

    def events_until(self, now: int) -> Sequence[Event]:
        """The events that have become known since the last call, up to minute `now`."""

    def forecast_at(self, now: int) -> GivenForecast:
        """What a planner can know of the coming weather."""

    def follow(self, plan: Plan) -> None:
        """Carry out the plan, as far as the true weather allows."""


def run_site(
    state: SiteState, world: World[Forecast], planner: Planner[Forecast]
) -> Iterator[tuple[SiteState, Plan]]:
    """Run the world under the planner, and yield each plan with the state that it was made in."""
    for now in world.decision_times():
        state = state.after(now, world.events_until(now))
        plan = planner.decide(state, world.forecast_at(now))
        world.follow(plan)
        yield state, plan
