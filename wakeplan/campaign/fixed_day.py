"""The fixed day of the source papers: all the turbines served stand still for the same shift."""

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.campaign.day_loop import CampaignState, Decision
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.due import DueDates
from wakeplan.campaign.rules.table import SET_RULES, go_rule
from wakeplan.campaign.sea import shared_out
from wakeplan.campaign.vessel_day import VesselDay


class FixedDay:
    """A strategy's rules as one policy: whether to sail, with whom, and to which turbines."""

    def __init__(self, context: CampaignContext) -> None:
        strategy, campaign = context.strategy, context.fleet.campaign
        self.go = go_rule(strategy)(context)
        self.sets = self.go.own_sets or SET_RULES[strategy.sets](context)
        self.due_dates, self.set_size = DueDates(context), strategy.set_size
        self.start, self.dates = self.go.start(), context.dates
        self.max_technicians = context.fleet.hire.crew.technicians
        #: A (turbine,) mask for each day: the turbines on which the work log already has a team.
        self.taken: dict[int, Bools] = {}
        #: By vessel, the hours after midnight at which it leaves port and is back.
        self.times = [
            (campaign.shift_start_h - trip.transit_hours, campaign.shift_end_h + trip.transit_hours)
            for trip in context.fleet.trips
        ]

    def decide(self, day: CampaignDay, state: CampaignState) -> Decision:
        backlog = state.backlog
        if backlog.is_done:
            return Decision((), "The season's work is done.")
        if day.number < self.start:
            return Decision((), self._not_started)
        if not np.count_nonzero(day.capacity):
            return Decision((), day.obstacle)
        due = np.minimum(self.due_dates.urgent(day.number, backlog), day.capacity)
        verdict = self.go.decide(day, backlog, due)
        if day.number in self.taken:
            backlog = backlog.after(backlog.hours_left * self.taken[day.number])
            verdict = verdict._replace(
                turbines=np.minimum(verdict.turbines, backlog.unfinished_count)
            )
        if not np.count_nonzero(verdict.turbines):
            return Decision((), verdict.reason)
        if not (crews := self._crews(day, verdict.turbines)):
            return Decision(
                (),
                lambda: (
                    "No crew size passes the cost-loss rule: a trip is too likely to fail for its "
                    f"cost. The chance of stepping across to a turbine is {day.p_transfer:.0%}."
                ),
            )
        counts = [count for _, _, count in crews]
        chosen = self.sets.choose(day, backlog, sum(counts[1:], counts[0]))
        hours = shared_out(chosen, backlog.hours_on(chosen), counts)
        vessel_days = (
            VesselDay(berth, *self.times[berth], technicians, own, count)
            for (berth, technicians, count), own in zip(crews, hours, strict=True)
        )
        return Decision(tuple(vessel_days), verdict.reason)

    def _not_started(self) -> str:
        first = self.dates[self.start].item()
        return f"The campaign starts on {first.day} {first:%B}."

    def _crews(self, day: CampaignDay, turbines: Ints) -> list[tuple[int, Ints, Ints]]:
        """Fill the vessels in order. Returns (berth, crew, turbine count) of each that sails."""
        crews: list[tuple[int, Ints, Ints]] = []
        for berth in range(len(self.times)):
            share = np.minimum(turbines, self.set_size)
            technicians = day.crew_for(berth, share)
            if self.max_technicians and crews:  # earlier vessels may have taken spare hands
                ashore = self.max_technicians - sum(aboard for _, aboard, _ in crews)
                while (is_short := technicians > ashore).any():
                    share = share - is_short
                    technicians = day.crew_for(berth, share)
            if np.count_nonzero(technicians):
                crews.append((berth, technicians, share * (technicians > 0)))
                turbines = turbines - crews[-1][2]
        return crews
