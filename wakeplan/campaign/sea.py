"""What becomes of a day's trips when the forecast is wrong, or a crew can't step across or work."""

from collections.abc import Sequence

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.campaign.backlog import first_of
from wakeplan.campaign.day_loop import CampaignState, Decision
from wakeplan.campaign.mornings import Mornings
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.vessel_day import VesselDay


class CampaignSea:
    """Plays planned trips out against the seasons' true weather and each replication's luck."""

    def __init__(
        self, truths: Sequence[Outlook], years: list[int], replications: int, seed: int
    ) -> None:
        fleet, true_days = truths[0].fleet, Mornings(truths, replications)
        self.strategy, self.team, self.season_of = fleet.strategy, fleet.team, true_days.season_of
        berths, days = range(len(fleet.trips)), len(truths[0].season.dates)
        #: By berth, (day, case): whether the true weather is inside that vessel's limits.
        self.can_sail = [
            true_days.by_case([t.season.can_sail[at] for t in truths]) for at in berths
        ]
        #: Lists by berth: whether the crew can step across, as (day, case); a uniform random draw
        #: for the crew's health, as (day, case); and `Crewing.enough_fit` for each season.
        self.steps_across, self.health, self.enough_fit = [], [], []
        for berth in berths if self.strategy.has_crew_risk else ():
            # Drawn by vessel, replication and day alone, so that every strategy has the same luck.
            draws = (np.random.default_rng([seed, year, berth]) for year in years)
            transfer, health = np.vstack([each.random((replications, days, 2)) for each in draws]).T
            crewings = [each.crewings[berth] for each in truths]
            self.steps_across.append(transfer < true_days.by_case([c.p_transfer for c in crewings]))
            self.health.append(health)
            self.enough_fit.append(np.array([each.enough_fit for each in crewings]))

    def carry_out(
        self, day: int, decision: Decision, state: CampaignState
    ) -> tuple[VesselDay, ...]:
        """The work that each vessel gets done, given the true weather and its crew's fitness.

        If too few teams are fit, they go to the turbines with the most work left.
        """
        planned = decision.vessel_days
        if self.strategy.has_forecast:
            planned = tuple(self._within_limits(day, each) for each in planned)
        if not (planned and self.strategy.has_crew_risk):
            return planned
        served = [self._served(day, each) for each in planned]
        if all((count == each.jobs).all() for count, each in zip(served, planned, strict=True)):
            return planned
        hours: Floats = np.add.reduce([each.hours for each in planned])
        need = np.where(hours > 0, -state.backlog.hours_left, np.inf)
        hours_done = shared_out(first_of(need, np.add.reduce(served)), hours, served)
        return tuple(
            each._replace(hours=own, jobs=count)
            for each, own, count in zip(planned, hours_done, served, strict=True)
        )

    def _within_limits(self, day: int, trip: VesselDay) -> VesselDay:
        """The same trip, with no work done where the true weather is beyond the vessel's limits."""
        can_sail = self.can_sail[trip.berth][day]
        return trip._replace(hours=trip.hours * can_sail[:, None], jobs=trip.jobs * can_sail)

    def _served(self, day: int, trip: VesselDay) -> Ints:
        """How many of the trip's turbines get a fit team. Shape: (case,)."""
        enough_fit = self.enough_fit[trip.berth][self.season_of, day, trip.technicians, 1:]
        fit = (self.health[trip.berth][day, :, None] < enough_fit).sum(axis=1)
        return np.minimum(trip.jobs, fit // self.team) * self.steps_across[trip.berth][day]


def shared_out(chosen: Bools, hours: Floats, counts: Sequence[Ints]) -> list[Floats]:
    """Split the (case, job) `hours` among vessels. Each takes `counts` of the `chosen` jobs."""
    if len(counts) == 1:
        return [hours * chosen]
    place, ends = chosen.cumsum(axis=1), np.cumsum(counts, axis=0)[..., None]
    return [
        hours * (chosen & (place > end - count[:, None]) & (place <= end))
        for count, end in zip(counts, ends, strict=True)
    ]
