"""What is settled in a shift when it is planned: the vessels' starts, and the teams out."""

from functools import cached_property
from typing import NamedTuple

from wakeplan.model.event import work_events
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import NO_STEERING, Steering
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Stay
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.vessel_start import vessel_start


class TeamOut(NamedTuple):
    """A team that is on a turbine or is sure to land there."""

    stay: Stay
    #: The berth of the vessel that is to fetch the team, if this plan may choose when.
    fetched_by: int | None


class Situation:
    """The jobs, pins, vessels and teams out, as they stand when a shift is planned.

    The shift's voyages that have not yet begun are planned anew, and so are left out.
    """

    def __init__(
        self,
        logistics: Logistics,
        state: SiteState,
        today: ShiftForecast,
        steering: Steering = NO_STEERING,
    ) -> None:
        self.steering = steering
        self.logistics, self.state, self.today, self.now = logistics, state, today, state.time
        starts = (
            vessel_start(logistics, state, today.day, today.shift, at) for at in today.windows
        )
        #: By berth, where and when each vessel that can be planned is next free.
        self.starts = {at: each for at, each in zip(today.windows, starts, strict=True) if each}
        others = (each for each in state.booked if each.key[:2] != (today.day, today.shift))
        #: The voyages that are under way, or booked for another shift.
        self.voyages = [*state.voyages.values(), *others]
        #: By turbine, the teams that are on it or are sure to land.
        self.teams_on: dict[int, list[TeamOut]] = {}
        #: By turbine, the minute from which a further team may land, if that is known.
        change_over = 2 * max(logistics.transfers)
        self.taken_until = {
            at: each.pick_up + change_over for at, each in state.stays.items() if not each.work
        }
        work_to_come = []
        for voyage in self.voyages:
            start = self.starts.get(voyage.berth)
            can_change = start is not None and start.voyage is voyage
            stays = start.out if start and can_change else voyage.stays
            for stay in (each for each in stays if each.pick_up > self.now):
                team = TeamOut(stay, voyage.berth if can_change else None)
                self.teams_on.setdefault(stay.turbine, []).append(team)
                work_to_come += work_events(voyage, stay)
        expected = state.after(self.now, sorted(work_to_come, key=lambda event: event.time))
        #: The jobs that will be left once the teams that are out have done their work; and the pins
        #: that are still in force.
        self.jobs, self.pins = expected.jobs, [p for p in expected.pins if p.end > self.now]

    def teams_at(self, job: Job) -> list[Stay]:
        """The stays of the teams that are out on that job."""
        teams = self.teams_on.get(job.turbine, ())
        return [stay for stay, _ in teams if any(order.job is job for order, _ in stay.work)]

    def room_on(self, turbine: int) -> int:
        """How many more jobs may go on at the turbine, beside those of the teams that are out."""
        going_on = {stay.work[0][0].job for stay, _ in self.teams_on.get(turbine, ())}
        return self.logistics.workload.teams_per_turbine - len(going_on)

    def only_vessel_at(self, turbine: int) -> int | None:
        """The berth of the vessel that can fetch all the teams from the turbine, if any."""
        berths = {each.fetched_by for each in self.teams_on[turbine]}
        return berths.pop() if len(berths) == 1 else None

    def further_teams(self, order: OpenJob) -> int:
        """How many more teams may start on the job now, beside any that are working on it."""
        stays = self.teams_at(order.job)
        if any(len(each.work) > 1 or each.work[0][0].awaits_diagnosis for each in stays):
            return 0
        return order.most_teams - len(stays)

    @cached_property
    def unfinished(self) -> set[str]:
        """The names of the jobs that are not finished by now."""
        return {each.job.name for each in self.state.jobs}
